//! The library's one error type.

use std::path::Path;
use std::{fmt, io};

use super::{Diagnostic, Message, Severity, Span};

/// Why something could not be done: at least one error, and any warnings met on the way.
#[derive(Clone, Debug)]
pub struct Error {
    messages: Vec<Message>,
    io_kind: Option<io::ErrorKind>,
}

impl Error {
    pub(crate) fn new(text: impl Into<String>) -> Self {
        Self::from_messages(vec![Message::unplaced(Severity::Error, text.into())])
    }

    pub(crate) fn from_messages(messages: Vec<Message>) -> Self {
        Self { messages, io_kind: None }
    }

    /// "cannot `verb` `path`: `cause`".
    pub(crate) fn io(verb: &str, path: &Path, cause: &io::Error) -> Self {
        let error = Self::new(format!("cannot {verb} `{}`: {cause}", path.display()));
        Self { io_kind: Some(cause.kind()), ..error }
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        if let Some(last) = self.messages.last_mut() {
            last.help = Some(help.into());
        }
        self
    }

    /// The errors again as diagnostics, blamed on `span`. A place of their own stays in their text.
    pub(crate) fn diagnostics(&self, span: Option<Span>) -> impl Iterator<Item = Diagnostic> {
        self.messages.iter().filter(|message| message.severity == Severity::Error).map(
            move |message| {
                let place =
                    message.location().map(|place| format!("{place}: ")).unwrap_or_default();
                let mut diagnostic = Diagnostic::unplaced(place + &message.text);
                diagnostic.span = span;
                diagnostic.help = message.help.clone();
                diagnostic
            },
        )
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
