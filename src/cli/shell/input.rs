//! Lines from a terminal, with editing and history, or from a pipe.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};
use std::path::PathBuf;

use morfa::{Encoding, Error, TextReader};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use super::completion::Completion;
use crate::cli::Ui;

pub(super) enum Line {
    Text(String),
    /// Ctrl-C
    Cancelled,
    /// Ctrl-D, or the end of a pipe.
    End,
}

pub(super) struct Input {
    editor: Option<Editor<Completion, FileHistory>>,
    encoding: Option<Encoding>,
    /// The rest of what was pasted, or read at one go.
    waiting: VecDeque<String>,
    /// How many lines have been given out.
    count: usize,
}

impl Input {
    const HISTORY: usize = 5_000;

    pub(super) fn piped(ui: &Ui) -> Self {
        Self { editor: None, encoding: ui.encoding, waiting: VecDeque::new(), count: 0 }
    }

    pub(super) fn terminal(ui: &Ui) -> Result<Self, Error> {
        let config =
            Config::builder().completion_type(CompletionType::List).max_history_size(Self::HISTORY);
        let mut editor =
            config.and_then(|config| Editor::with_config(config.build())).map_err(unusable)?;
        editor.set_helper(Some(Completion::default()));
        // The shell works as well with no history, so failing to keep one is no error.
        if let Some(path) = history_file() {
            let _ = editor.load_history(&path);
        }
        Ok(Self { editor: Some(editor), ..Self::piped(ui) })
    }

    pub(super) fn completion(&mut self) -> Option<&mut Completion> {
        self.editor.as_mut()?.helper_mut()
    }

    pub(super) fn read(&mut self, prompt: &str) -> Result<Line, Error> {
        if self.waiting.is_empty() {
            let line = match &mut self.editor {
                Some(editor) => typed(editor, prompt)?,
                None => self.read_pipe()?,
            };
            let Line::Text(text) = line else { return Ok(line) };
            self.waiting.extend(text.lines().map(str::to_owned));
        }
        self.count += 1;
        Ok(Line::Text(self.waiting.pop_front().unwrap_or_default()))
    }

    /// Drops the rest of what was pasted.
    pub(super) fn discard(&mut self) {
        self.waiting.clear();
    }

    fn read_pipe(&mut self) -> Result<Line, Error> {
        let (mut stdin, mut bytes) = (io::stdin().lock(), Vec::new());
        if stdin.read_until(b'\n', &mut bytes)? == 0 {
            return Ok(Line::End);
        }
        // A line of UTF-16 does not end at a byte.
        if self.count == 0
            && (bytes.contains(&0) || matches!(bytes[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]))
        {
            stdin.read_to_end(&mut bytes)?;
        }
        let (mut reader, mut text) = (TextReader::new(&bytes[..], self.encoding), String::new());
        while let Some(block) = reader.next_block()? {
            if let Some(line) = block.undecodable.first() {
                let error = Error::new(format!(
                    "cannot read line {} of the input: it is not Unicode text",
                    self.count as u64 + line
                ));
                return Err(
                    error.with_help("if it is in a legacy code page, name that with `--encoding`")
                );
            }
            text += block.text;
        }
        Ok(Line::Text(text))
    }
}

fn typed(editor: &mut Editor<Completion, FileHistory>, prompt: &str) -> Result<Line, Error> {
    match editor.readline(prompt) {
        Ok(text) => {
            let is_new = editor.add_history_entry(&text).unwrap_or(false);
            if let Some(path) = history_file().filter(|_| is_new) {
                let _ = path.parent().map(std::fs::create_dir_all);
                let _ = editor.append_history(&path);
            }
            Ok(Line::Text(text))
        }
        Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
        Err(ReadlineError::Eof) => Ok(Line::End),
        Err(cause) => Err(unusable(cause)),
    }
}

fn unusable(cause: ReadlineError) -> Error {
    Error::new(format!("cannot read from the terminal: {cause}"))
}

fn history_file() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").filter(|folder| !folder.is_empty());
    let state =
        state.map(PathBuf::from).or_else(|| Some(std::env::home_dir()?.join(".local/state")));
    Some(state?.join("morfa/history"))
}
