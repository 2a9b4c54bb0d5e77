//! Folds the repeats of one kind of warning.

use hashbrown::HashMap;

use crate::source::{Diagnostic, Span, Warning};

/// The most culprits that get a message of their own, and the most messages for each: in a report,
/// and where each place is marked.
const FOLDED: (usize, usize) = (5, 1);
const UNFOLDED: (usize, usize) = (300, 30);
/// The most further culprits that the last message names.
const MAX_LISTED: usize = 24;

pub(super) struct Tally {
    kind: Warning,
    max_culprits: usize,
    max_places: usize,
    /// Each culprit's position in order of discovery.
    culprits: HashMap<String, usize>,
    /// By culprit. The last of each counts those that are not shown.
    shown: Vec<Vec<Diagnostic>>,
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
    pub(super) fn new(kind: Warning, marks_each_place: bool) -> Self {
        let (max_culprits, max_places) = if marks_each_place { UNFOLDED } else { FOLDED };
        let (culprits, shown, listed) = Default::default();
        Self { kind, max_culprits, max_places, culprits, shown, listed }
    }

    /// Counts one finding. `word` is called only if it is to be shown, and so may be slow.
    pub(super) fn add(&mut self, culprit: &str, word: impl FnOnce(Blank) -> Diagnostic) {
        let fresh = self.culprits.len();
        let position = *self.culprits.entry_ref(culprit).or_insert(fresh);
        if position == fresh && position < self.max_culprits {
            self.shown.push(Vec::new());
        } else if position == fresh && self.listed.len() < MAX_LISTED {
            self.listed.push(format!("`{culprit}`"));
        }
        let places = &mut self.shown[position.min(self.max_culprits - 1)];
        if position < self.max_culprits && places.len() < self.max_places {
            places.push(word(Blank(self.kind)).about(culprit));
        } else if let Some(last) = places.last_mut() {
            last.repeats += 1;
        }
    }

    pub(super) fn finish(self) -> Vec<Diagnostic> {
        let mut warnings = self.shown.concat();
        if let Some(last) = warnings.last_mut().filter(|_| !self.listed.is_empty()) {
            let rest = match self.culprits.len() - self.max_culprits - self.listed.len() {
                0 => String::new(),
                count => format!(" and {count} more"),
            };
            last.notes.push(format!("the same goes for {}{rest}", self.listed.join(", ")));
        }
        warnings
    }
}
