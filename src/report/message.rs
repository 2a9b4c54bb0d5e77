//! A finished error or warning.

use super::{Edit, Fix, Label, Location};

/// Whether a [`Message`] stops the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// No result was made.
    Error,
    /// There is a result, but probably not the one intended.
    Warning,
}

/// An error or a warning. It displays as one line, `FILE:LINE:COLUMN: warning[name]: text`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub(crate) severity: Severity,
    pub(crate) name: Option<String>,
    pub(crate) text: String,
    pub(crate) place: Option<Label>,
    pub(crate) related: Vec<Label>,
    pub(crate) notes: Vec<String>,
    pub(crate) help: Option<String>,
    pub(crate) fixes: Vec<Fix>,
}

impl Message {
    /// A warning that no place in a text is to blame for.
    pub fn warning(text: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning,
            name: None,
            text: text.into(),
            place: None,
            related: Vec::new(),
            notes: Vec::new(),
            help: None,
            fixes: Vec::new(),
        }
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The name by which a warning can be allowed.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// What is wrong.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where it is wrong, if in a text.
    pub fn location(&self) -> Option<&Location> {
        self.place.as_ref().map(|place| &place.location)
    }

    /// Other places that bear on the mistake.
    pub fn related(&self) -> &[Label] {
        &self.related
    }

    /// Further facts.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The likely fix.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The likely fix as changes to the sources, where it is that definite. They do not overlap, and
    /// each refers to the text as it was before any of them.
    pub fn edits(&self) -> &[Edit] {
        self.fixes.first().map_or(&[], |fix| &fix.edits)
    }

    /// The ways to mend it that are definite, the likeliest first.
    pub fn fixes(&self) -> &[Fix] {
        &self.fixes
    }
}
