//! The library's one error type.

use std::path::Path;
use std::{fmt, io};

use super::{Message, Severity};

/// Why something could not be done: at least one error, and any warnings met on the way.
#[derive(Clone, Debug)]
pub struct Error {
    pub(crate) messages: Vec<Message>,
    pub(crate) io_kind: Option<io::ErrorKind>,
}

impl Error {
    /// An error that no place in a text is to blame for.
    pub fn new(text: impl Into<String>) -> Self {
        let message = Message { severity: Severity::Error, ..Message::warning(text) };
        Self { messages: vec![message], io_kind: None }
    }

    /// "cannot `verb` `path`: `cause`".
    pub fn io(verb: &str, path: &Path, cause: &io::Error) -> Self {
        let error = Self::new(format!("cannot {verb} `{}`: {cause}", path.display()));
        Self { io_kind: Some(cause.kind()), ..error }
    }

    /// For a compiled file, which messages call `name`, in a format that this release does not know.
    pub(crate) fn other_version(name: &str, found: u32, known: u32) -> Self {
        Self::new(format!(
            "{name} has format version {found}, and this morfa reads version {known}"
        ))
        .with_help("compile it again, or upgrade morfa")
    }

    /// Gives the last message a likely fix.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        if let Some(last) = self.messages.last_mut() {
            last.help = Some(help.into());
        }
        self
    }

    /// Adds a last message, which says what could not be done because of the others.
    #[must_use]
    pub fn with_context(mut self, text: impl Into<String>) -> Self {
        self.messages.extend(Self::new(text).messages);
        self
    }

    /// The errors and warnings, in reading order.
    pub fn messages(&self) -> &[Message] {
        &self.messages
    }

    /// The kind of the failed read or write behind this error, if there was one.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.io_kind
    }
}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        Self { io_kind: Some(cause.kind()), ..Self::new(cause.to_string()) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.messages.iter().map(Message::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Error {}
