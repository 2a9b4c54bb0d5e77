//! The forms of a lemma.

use unicode_width::UnicodeWidthStr;

use crate::algorithms::IndirectSort;
use crate::fst::{Arc, Budget, Builder, FlagMode, Fst, OperationError, StateId, Sym, Symbols};
use crate::report::Message;
use crate::runtime::{Analyzer, Direction, LookupOptions};
use crate::symbols::TagSet;
use crate::words::{Listing, shortest_first};

/// The forms of a lemma.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Paradigm {
    /// Analyses and their forms, sorted.
    pub rows: Vec<(String, String)>,
    /// False if there are more than these, which then have the shortest analyses.
    pub complete: bool,
}

impl Paradigm {
    /// A limit that most paradigms fit in, and a screen or two can show.
    pub const DEFAULT_LIMIT: usize = 200;

    /// A line for each row: `in_columns` for people, or else with a tab between analysis and form.
    pub fn to_text(&self, in_columns: bool) -> String {
        let width = self.rows.iter().map(|row| row.0.width()).max().unwrap_or(0);
        let line = |(analysis, form): &(String, String)| match in_columns {
            true => format!("{analysis}{}{form}\n", " ".repeat(width + 2 - analysis.width())),
            false => format!("{analysis}\t{form}\n"),
        };
        self.rows.iter().map(line).collect()
    }

    /// What to tell the user who asked for `lemma`, if the rows are none or not all.
    pub fn warning(&self, lemma: &str) -> Option<Message> {
        if self.complete {
            return self
                .rows
                .is_empty()
                .then(|| Message::warning(format!("the grammar has no lemma `{lemma}`")));
        }
        let text =
            format!("only the {} forms with the shortest analyses are listed", self.rows.len());
        let help = "add tags to the lemma, or raise `limit = N`".to_owned();
        Some(Message { help: Some(help), ..Message::warning(text) })
    }
}

/// What may stand beside a lemma. Each is tried only if those before it give no form.
#[derive(Clone, Copy, PartialEq)]
enum Beside {
    TagsAfter,
    TagsAround,
    /// For a tag that is spelt out, having never been declared.
    SignAfter,
}

/// At most `limit` forms of the analyses that begin with `lemma` and go on with a tag. If there are
/// none, as in a grammar that puts tags first, then of those where tags precede it too.
///
/// `lemma` may include tags, to ask for a part of the paradigm. Compounds and derivations come last,
/// since they are longer.
pub(crate) fn paradigm(
    fst: &Fst,
    symbols: &Symbols,
    analyzer: &Analyzer,
    lemma: &str,
    limit: usize,
    budget: &Budget,
) -> Result<Paradigm, OperationError> {
    let mut searcher = analyzer.searcher(
        Direction::Generate,
        LookupOptions::default().exact(true).limit(limit.saturating_add(1)),
    );
    let mut rows = Vec::new();
    for beside in [Beside::TagsAfter, Beside::TagsAround, Beside::SignAfter] {
        let paths = analyses_of(lemma, beside, analyzer.tags(), fst, symbols)
            .compose(fst, FlagMode::InvisibleUnlessKnown, budget)?
            .trim();
        // An analysis that lookup splits another way has no form, and there may be no end of those.
        for word in shortest_first(&paths, symbols, Listing::UPPER, budget)
            .take(limit.saturating_mul(100).saturating_add(1))
        {
            let analysis = word?.upper;
            rows.extend(
                searcher
                    .look_up(&analysis)
                    .outputs()
                    .map(|form| (analysis.clone(), form.to_owned())),
            );
            if rows.len() > limit {
                break;
            }
        }
        if !rows.is_empty() {
            break;
        }
    }
    let complete = rows.len() <= limit;
    rows.truncate(limit);
    rows.indirect_sort_by(|a, b| a.0.cmp(&b.0));
    Ok(Paradigm { rows, complete })
}

/// `lemma`, in any of the net's symbols, then nothing or a tag and anything.
fn analyses_of(lemma: &str, beside: Beside, tags: &TagSet, fst: &Fst, symbols: &Symbols) -> Fst {
    let mut builder = Builder::with_states(lemma.len() + 1);
    let (end, rest) = (StateId::new(lemma.len()), builder.add_state());
    let takes_signs = beside == Beside::SignAfter || tags.is_empty();
    builder.set_final(end, 0.0);
    builder.set_final(rest, 0.0);
    builder.add_arc(rest, Arc::new(Sym::IDENTITY, Sym::IDENTITY, rest));
    for &symbol in fst.alphabet().iter().filter(|symbol| !symbol.is_flag()) {
        let name = symbols.name(symbol);
        let is_tag = tags.contains(name);
        let mut add = |from, to| builder.add_arc(from, Arc::new(symbol, symbol, to));
        for (at, _) in lemma.char_indices().filter(|&(at, _)| lemma[at..].starts_with(name)) {
            add(StateId::new(at), StateId::new(at + name.len()));
        }
        add(rest, rest);
        if is_tag || (takes_signs && name.starts_with(['+', '<', '[', '('])) {
            add(end, rest);
        }
        if is_tag && beside == Beside::TagsAround {
            add(Fst::START, Fst::START);
        }
    }
    builder.finish(&[])
}
