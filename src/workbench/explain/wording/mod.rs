//! Each kind of cause, as a sentence that says what to change and where.

mod entries;
mod rules;

use super::diagnosis::Finding;
use super::{CauseKind, Tracer, costs};
use crate::compile::lint::place_of;
use crate::fst::Sym;
use crate::source::Span;

fn finding(
    points: u32,
    kind: CauseKind,
    analysis: &str,
    text: String,
    places: Vec<Span>,
) -> Finding {
    let (analysis, detail) = (analysis.to_owned(), String::new());
    Finding {
        cost: (points, 0),
        kind,
        analysis,
        text,
        detail,
        places,
        is_verified: false,
        is_continuation: false,
    }
}

impl Tracer<'_> {
    pub(super) fn hidden_word_finding(&self, analysis: &str, input: &str, symbol: Sym) -> Finding {
        let (name, place) = (self.symbol(symbol), place_of(self.cx, self.root, symbol));
        let text = format!(
            "the grammar spells `{input}` letter by letter, but lookup reads `{name}` as one symbol ({})",
            self.place(place)
        );
        Finding {
            is_verified: true,
            ..finding(costs::HIDDEN_WORD, CauseKind::Symbol, analysis, text, vec![place])
        }
    }

    pub(super) fn no_finding(&self, analysis: &str, detail: String) -> Finding {
        let text = "the cause is not known: no change to one entry, or to one or two rules, was found to give it";
        Finding {
            detail,
            ..finding(costs::UNKNOWN, CauseKind::Unknown, analysis, text.to_owned(), Vec::new())
        }
    }
}
