//! A mistake and its place, before it is worded for a terminal.

use super::Span;
use crate::report::{Error, Severity};

/// A kind of warning, which users allow by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Warning(pub(crate) &'static str);

/// Boxed, so that a `Result` that may hold one stays small.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Details {
    pub(crate) severity: Severity,
    pub(crate) name: Option<&'static str>,
    /// One line that quotes the offending token: short messages show nothing else.
    pub(crate) text: String,
    pub(crate) span: Option<Span>,
    pub(crate) label: String,
    pub(crate) related: Vec<(Span, String)>,
    pub(crate) notes: Vec<String>,
    pub(crate) help: Option<String>,
    /// What `help` asks for, the likeliest first.
    pub(crate) remedies: Vec<Remedy>,
    /// What a warning is about. Those of one kind and subject are folded into the first.
    pub(crate) subject: Option<String>,
    /// What to call this one if it is folded into another, in place of its location.
    pub(crate) mention: Option<String>,
    /// How many further occurrences this one stands for.
    pub(crate) repeats: usize,
}

/// A [`Fix`](crate::Fix) whose places are still spans.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Remedy {
    pub(crate) title: String,
    /// Each span's new text.
    pub(crate) edits: Vec<(Span, String)>,
    /// The one edit is of this name within its span, and is void unless the span holds it just once.
    pub(crate) only: Option<String>,
    pub(crate) is_certain: bool,
}

impl std::ops::Deref for Diagnostic {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl std::ops::DerefMut for Diagnostic {
    fn deref_mut(&mut self) -> &mut Details {
        &mut self.0
    }
}

impl Diagnostic {
    /// An error that no place in a text is to blame for.
    pub(crate) fn unplaced(text: impl Into<String>) -> Self {
        Self(Box::new(Details {
            severity: Severity::Error,
            name: None,
            text: text.into(),
            span: None,
            label: String::new(),
            related: Vec::new(),
            notes: Vec::new(),
            help: None,
            remedies: Vec::new(),
            subject: None,
            mention: None,
            repeats: 0,
        }))
    }

    pub(crate) fn error(span: Span, text: impl Into<String>) -> Self {
        let mut error = Self::unplaced(text);
        error.span = Some(span);
        error
    }

    pub(crate) fn too_deep(span: Span) -> Self {
        Self::error(span, "this expression is nested too deeply")
            .help("raise the limit with `max-depth = N`")
    }

    pub(crate) fn warning(kind: Warning, span: Span, text: impl Into<String>) -> Self {
        Self::warning_at(kind, Some(span), text)
    }

    /// A warning that may have no place in a text.
    pub(crate) fn warning_at(kind: Warning, span: Option<Span>, text: impl Into<String>) -> Self {
        let mut warning = Self::unplaced(text);
        warning.span = span;
        warning.severity = Severity::Warning;
        warning.name = Some(kind.0);
        warning
    }

    /// Words to stand beside the underline.
    pub(crate) fn label(mut self, label: impl Into<String>) -> Self {
        self.0.label = label.into();
        self
    }

    /// A second place that bears on the mistake.
    pub(crate) fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.0.related.push((span, label.into()));
        self
    }

    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    /// The likely fix.
    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Offers a definite fix: each span is to become its text. With no edit it offers nothing.
    pub(crate) fn fix(
        mut self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = (Span, String)>,
    ) -> Self {
        let (title, edits) = (title.into(), Vec::from_iter(edits));
        if !edits.is_empty() {
            self.0.remedies.push(Remedy { title, edits, only: None, is_certain: false });
        }
        self
    }

    /// Offers to put `meant` for the name `written`, if the diagnostic's span holds that just once.
    pub(crate) fn respell(mut self, written: &str, meant: &str) -> Self {
        let remedy = self.span.map(|span| Remedy {
            title: format!("Change `{written}` to `{meant}`"),
            edits: vec![(span, meant.to_owned())],
            only: Some(written.to_owned()),
            is_certain: false,
        });
        self.0.remedies.extend(remedy);
        self
    }

    /// Offers to put a `;` after `last`.
    pub(crate) fn add_semicolon(self, last: Span) -> Self {
        self.fix("Add `;`", [(last.after(), " ;".to_owned())])
    }

    /// Says whether the first fix is all that can have been meant.
    pub(crate) fn certain_if(mut self, is_certain: bool) -> Self {
        if let Some(first) = self.0.remedies.first_mut() {
            first.is_certain = is_certain;
        }
        self
    }

    /// The help and the edit for a misspelt name.
    pub(crate) fn did_you_mean(self, written: &str, meant: &str) -> Self {
        self.help(format!("did you mean `{meant}`?")).respell(written, meant)
    }

    /// Folds `more` further occurrences into this one.
    pub(crate) fn repeated(mut self, more: usize) -> Self {
        self.0.repeats += more;
        self
    }

    pub(crate) fn about(mut self, subject: impl Into<String>) -> Self {
        self.0.subject = Some(subject.into());
        self
    }

    pub(crate) fn mentioned_as(mut self, mention: String) -> Self {
        self.0.mention = Some(mention);
        self
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub(super) fn into_details(self) -> Details {
        *self.0
    }
}

impl Error {
    /// The errors again as diagnostics, blamed on `span`. A place of their own stays in their text.
    pub(crate) fn diagnostics(&self, span: Option<Span>) -> impl Iterator<Item = Diagnostic> {
        let errors = self.messages.iter().filter(|message| message.severity == Severity::Error);
        errors.map(move |message| {
            let place = message.location().map(|place| format!("{place}: ")).unwrap_or_default();
            let mut diagnostic = Diagnostic::unplaced(place + &message.text);
            (diagnostic.span, diagnostic.help) = (span, message.help.clone());
            diagnostic
        })
    }
}
