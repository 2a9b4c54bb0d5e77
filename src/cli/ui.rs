//! Standard error, and the options that every command shares.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal, Read, Write};
use std::num::NonZeroUsize;
use std::sync::{Arc, OnceLock};

use crate::compile::StandardInput;
use crate::source::{Encoding, Message, Severity};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum MessageFormat {
    /// The source line with the place underlined, and a likely fix
    Human,
    /// One line each: FILE:LINE:COLUMN: warning[name]: text
    Short,
    /// One JSON object a line
    Json,
}

pub(super) struct Ui {
    pub(super) format: MessageFormat,
    pub(super) encoding: Option<Encoding>,
    pub(super) threads: usize,
    pub(super) standard_input: StandardInput,
}

impl Ui {
    const MOST_THREADS: usize = 256;

    pub(super) fn new(format: MessageFormat, threads: Option<NonZeroUsize>) -> Self {
        let threads = threads.or_else(|| std::thread::available_parallelism().ok());
        let threads = threads.map_or(1, NonZeroUsize::get).min(Self::MOST_THREADS);
        let bytes = OnceLock::new();
        let standard_input = Arc::new(move || {
            let read = || {
                io::stdin()
                    .lock()
                    .bytes()
                    .collect::<io::Result<Vec<u8>>>()
                    .map_err(|cause| cause.kind())
            };
            bytes.get_or_init(read).clone().map_err(io::Error::from)
        });
        Self { format, encoding: None, threads, standard_input }
    }

    /// Whether text written to `stream` may be coloured.
    pub(super) fn colour(stream: &impl IsTerminal) -> bool {
        stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
    }

    pub(super) fn report(&self, messages: &[Message]) {
        let colour = Self::colour(&io::stderr());
        let mut text = String::new();
        let (shown, folded) = if self.format == MessageFormat::Human {
            fold(messages)
        } else {
            (messages.iter().collect(), Vec::new())
        };
        for message in shown.into_iter().chain(&folded) {
            text += &match self.format {
                MessageFormat::Human if message.location().is_some() => {
                    message.render(colour) + "\n"
                }
                MessageFormat::Human => message.render(colour),
                MessageFormat::Short => message.to_string(),
                MessageFormat::Json => message.to_json(),
            };
            text.push('\n');
        }
        // With standard error gone there is nobody left to tell.
        let _ = io::stderr().write_all(text.as_bytes());
    }

    /// A warning that no place in a source is to blame for.
    pub(super) fn warn(&self, text: impl Into<String>) {
        self.report(&[Message::unplaced(Severity::Warning, text.into())]);
    }
}

/// The messages that a person should read, and for each kind of warning that has many more, a count.
fn fold(messages: &[Message]) -> (Vec<&Message>, Vec<Message>) {
    const MOST_OF_A_KIND: usize = 10;
    let mut counts = BTreeMap::new();
    let mut is_shown = |name| {
        let count = counts.entry(name).or_insert(0);
        *count += 1;
        *count <= MOST_OF_A_KIND
    };
    let shown =
        messages.iter().filter(|message| message.name().is_none_or(&mut is_shown)).collect();
    let folded =
        counts.into_iter().filter(|&(_, count)| count > MOST_OF_A_KIND).map(|(name, count)| {
            let text = format!(
                "{} more `{name}` warnings; `--message-format short` lists them all",
                count - MOST_OF_A_KIND
            );
            Message::unplaced(Severity::Warning, text)
        });
    (shown, folded.collect())
}
