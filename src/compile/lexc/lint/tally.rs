//! Folds the repeats of one kind of warning.

use hashbrown::HashMap;

use crate::source::{Diagnostic, Span, Warning};

/// The most culprits that get a message of their own.
const SHOWN: usize = 5;
/// The most further ones that the last message names.
const LISTED: usize = 24;

pub(super) struct Tally {
    kind: Warning,
    /// Each culprit's position in order of discovery.
    culprits: HashMap<String, usize>,
    /// With the number of repeats.
    shown: Vec<(Diagnostic, usize)>,
    listed: Vec<String>,
}

/// A warning of the tally's kind that is yet to be worded.
pub(super) struct Blank(Warning);

impl Blank {
    pub(super) fn at(self, span: Span, text: String) -> Diagnostic {
        Diagnostic::warning(self.0, span, text)
    }
}

impl Tally {
    pub(super) fn new(kind: Warning) -> Self {
        Self { kind, culprits: HashMap::new(), shown: Vec::new(), listed: Vec::new() }
    }

    /// Counts one finding. `word` is called only if it is to be shown, and so may be slow.
    pub(super) fn add(&mut self, culprit: &str, word: impl FnOnce(Blank) -> Diagnostic) {
        let fresh = self.culprits.len();
        let position = *self.culprits.entry_ref(culprit).or_insert(fresh);
        if position == fresh && position < SHOWN {
            return self.shown.push((word(Blank(self.kind)).about(culprit), 0));
        }
        if position == fresh && self.listed.len() < LISTED {
            self.listed.push(format!("`{culprit}`"));
        }
        self.shown[position.min(SHOWN - 1)].1 += 1;
    }

    pub(super) fn finish(self) -> Vec<Diagnostic> {
        let mut warnings: Vec<_> =
            self.shown.into_iter().map(|(warning, more)| warning.repeated(more)).collect();
        if let Some(last) = warnings.get_mut(SHOWN - 1).filter(|_| !self.listed.is_empty()) {
            let rest = match self.culprits.len() - SHOWN - self.listed.len() {
                0 => String::new(),
                count => format!(" and {count} more"),
            };
            last.notes.push(format!("the same goes for {}{rest}", self.listed.join(", ")));
        }
        warnings
    }
}
