//! A finished error or warning, and its three wordings.

use std::fmt;
use std::ops::Range;
use std::path::PathBuf;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use serde_json::{Value, json};

/// Whether a [`Message`] stops the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// No result was made.
    Error,
    /// There is a result, but probably not the one intended.
    Warning,
}

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file, as it was named.
    pub path: PathBuf,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in letters as a reader sees them (graphemes).
    pub column: usize,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.path.display(), self.line, self.column)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Excerpt {
    pub(super) location: Location,
    pub(super) text: String,
    pub(super) marked: Range<usize>,
    pub(super) label: String,
}

/// An error or a warning. It displays as one line, `FILE:LINE:COLUMN: warning[name]: text`.
#[derive(Clone, Debug)]
pub struct Message {
    pub(super) severity: Severity,
    pub(super) name: Option<&'static str>,
    pub(super) text: String,
    pub(super) place: Option<Excerpt>,
    pub(super) related: Vec<Excerpt>,
    pub(super) notes: Vec<String>,
    pub(super) help: Option<String>,
}

impl Message {
    pub(crate) fn unplaced(severity: Severity, text: String) -> Self {
        let (related, notes) = (Vec::new(), Vec::new());
        Self { severity, name: None, text, place: None, related, notes, help: None }
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The name by which a warning can be allowed.
    pub fn name(&self) -> Option<&str> {
        self.name
    }

    /// What is wrong.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where it is wrong, if in a text.
    pub fn location(&self) -> Option<&Location> {
        self.place.as_ref().map(|place| &place.location)
    }

    /// The likely fix.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The message for people: the source line with the place underlined, and a likely fix.
    pub fn render(&self, colour: bool) -> String {
        let level = if self.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
        let mut title = level.primary_title(&self.text);
        if let Some(name) = self.name {
            title = title.id(name);
        }
        let places = self.place.iter().map(|place| (place, AnnotationKind::Primary));
        let related = self.related.iter().map(|place| (place, AnnotationKind::Context));
        let snippets = places.chain(related).map(|(place, kind)| {
            let label = Some(place.label.as_str()).filter(|label| !label.is_empty());
            Snippet::source(&place.text)
                .path(place.location.path.to_string_lossy())
                .line_start(place.location.line)
                .annotation(kind.span(place.marked.clone()).label(label))
        });
        let group = Group::with_title(title)
            .elements(snippets)
            .elements(self.notes.iter().map(|note| Level::NOTE.message(note)))
            .elements(self.help.iter().map(|help| Level::HELP.message(help)));
        if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }

    /// The message for programs, as one line of JSON.
    pub fn to_json(&self) -> String {
        fn place(Excerpt { location, text, marked, label }: &Excerpt) -> Value {
            json!({
                "file": location.path.to_string_lossy(),
                "line": location.line,
                "column": location.column,
                "token": text[marked.clone()],
                "label": label,
            })
        }
        json!({
            "severity": self.level(),
            "name": self.name,
            "message": self.text,
            "place": self.place.as_ref().map(place),
            "related": self.related.iter().map(place).collect::<Vec<_>>(),
            "notes": self.notes,
            "help": self.help,
        })
        .to_string()
    }

    fn level(&self) -> &'static str {
        if self.severity == Severity::Error { "error" } else { "warning" }
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(location) = self.location() {
            write!(f, "{location}: ")?;
        }
        f.write_str(self.level())?;
        if let Some(name) = self.name {
            write!(f, "[{name}]")?;
        }
        write!(f, ": {}", self.text.replace(char::is_control, " "))?;
        match &self.help {
            Some(help) => write!(f, "; {}", help.replace(char::is_control, " ")),
            None => Ok(()),
        }
    }
}
