//! The forms of a lemma.

use crate::fst::{Arc, Budget, Builder, FlagMode, Fst, Refusal, StateId, Sym, Symbols};
use crate::runtime::words::{Listing, shortest_first};
use crate::runtime::{Analyzer, Direction, LookupOptions};

/// What follows the lemma in an analysis begins with one of these, or is a multichar symbol.
const TAG_STARTS: [char; 4] = ['+', '<', '[', '('];

pub(crate) struct Paradigm {
    /// Analyses and their forms, sorted.
    pub(crate) rows: Vec<(String, String)>,
    /// False if there are more than these, which are then the shortest.
    pub(crate) complete: bool,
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
) -> Result<Paradigm, Refusal> {
    let mut searcher = analyzer.searcher(
        Direction::Generate,
        LookupOptions::default().exact(true).limit(limit.saturating_add(1)),
    );
    let mut rows = Vec::new();
    for tags_first in [false, true] {
        let paths = analyses_of(lemma, tags_first, fst, symbols)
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
    rows.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(Paradigm { rows, complete })
}

/// `lemma`, in any of the net's symbols, then nothing or a tag and anything.
fn analyses_of(lemma: &str, tags_first: bool, fst: &Fst, symbols: &Symbols) -> Fst {
    let mut builder = Builder::with_states(lemma.len() + 1);
    let (end, rest) = (lemma.len() as StateId, builder.add_state());
    builder.set_final(end, 0.0);
    builder.set_final(rest, 0.0);
    builder.add_arc(rest, Arc::new(Sym::IDENTITY, Sym::IDENTITY, rest));
    for &symbol in fst.alphabet().iter().filter(|symbol| !symbol.is_flag()) {
        let name = symbols.name(symbol);
        let is_multichar_tag =
            name.chars().nth(1).is_some() && !name.chars().all(char::is_alphabetic);
        let mut add = |from, to| builder.add_arc(from, Arc::new(symbol, symbol, to));
        for (at, _) in lemma.char_indices().filter(|&(at, _)| lemma[at..].starts_with(name)) {
            add(at as StateId, (at + name.len()) as StateId);
        }
        add(rest, rest);
        if is_multichar_tag || name.starts_with(TAG_STARTS) {
            add(end, rest);
        }
        if is_multichar_tag && tags_first {
            add(Fst::START, Fst::START);
        }
    }
    builder.finish(&[])
}
