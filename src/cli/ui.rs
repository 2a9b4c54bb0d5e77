//! Standard error, and the options that every command shares.

use std::io::{self, IsTerminal, Write};

use morfa::{Budget, Encoding, Error, Loaded, Message};

use super::progress::Progress;

/// After this many warnings of one kind, the rest are only counted.
pub(super) const MAX_PER_KIND: usize = 10;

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
    /// `None` if the user has not asked for one.
    format: Option<MessageFormat>,
    pub(super) encoding: Option<Encoding>,
    /// 0 for one a core.
    pub(super) threads: usize,
    pub(super) progress: Progress,
}

impl Ui {
    pub(super) fn new(format: Option<MessageFormat>, threads: usize) -> Self {
        Self { format, encoding: None, threads, progress: Progress::default() }
    }

    pub(super) fn set_encoding(&mut self, name: Option<String>) -> Result<(), Error> {
        self.encoding = name.as_deref().map(Encoding::named).transpose()?;
        Ok(())
    }

    pub(super) fn budget(&self) -> Budget {
        Budget::default().threads(self.threads)
    }

    /// Whether text written to `stream` may be coloured.
    pub(super) fn colour(stream: &impl IsTerminal) -> bool {
        stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
    }

    pub(super) fn report(&self, messages: &[Message]) {
        let format = self.format.unwrap_or(MessageFormat::Human);
        let max_per_kind = if format == MessageFormat::Human { MAX_PER_KIND } else { usize::MAX };
        let (shown, left_out) = morfa::abridge(messages, max_per_kind);
        let counts = left_out.into_iter().map(|(name, count)| {
            Message::warning(format!(
                "{count} more `{name}` warnings; `--message-format short` lists them all"
            ))
        });
        write(shown.into_iter().cloned().chain(counts), format);
    }

    /// A grammar's warnings in one line, unless a format was asked for.
    pub(super) fn report_briefly(&self, warnings: &[Message]) {
        match (warnings, self.format) {
            (_, Some(_)) => self.report(warnings),
            ([] | [_], None) => write(warnings.iter().cloned(), MessageFormat::Short),
            (_, None) => self.warn(format!(
                "the grammar has {} warnings; `morfa check` lists them",
                warnings.len()
            )),
        }
    }

    /// A warning that no place in a source is to blame for.
    pub(super) fn warn(&self, text: impl Into<String>) {
        self.report(&[Message::warning(text)]);
    }

    /// Runs `work`, showing on a terminal that it is alive.
    pub(super) fn compiling<T>(&self, work: impl FnOnce() -> T) -> T {
        self.progress.show(true);
        let result = work();
        self.progress.show(false);
        result
    }

    /// As [`Self::compiling`], for a command that is not about the grammar's warnings.
    pub(super) fn load<T>(
        &self,
        work: impl FnOnce() -> Result<Loaded<T>, Error>,
    ) -> Result<Loaded<T>, Error> {
        self.compiling(work).inspect(|loaded| self.report_briefly(&loaded.warnings))
    }
}

fn write(messages: impl Iterator<Item = Message>, format: MessageFormat) {
    let colour = Ui::colour(&io::stderr());
    let mut text = String::new();
    for message in messages.map(|message| message.spell_settings(as_flag)) {
        text += &match format {
            MessageFormat::Human if message.location().is_some() => message.render(colour) + "\n",
            MessageFormat::Human => message.render(colour),
            MessageFormat::Short => message.to_string(),
            MessageFormat::Json => message.to_json(),
        };
        text.push('\n');
    }
    // With standard error gone there is nobody left to tell.
    let _ = io::stderr().write_all(text.as_bytes());
}

fn as_flag(name: &str, value: &str) -> String {
    if value == "true" { format!("--{name}") } else { format!("--{name} {value}") }
}
