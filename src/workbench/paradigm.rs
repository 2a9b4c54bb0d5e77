//! The forms of a lemma.

use hashbrown::HashSet;
use unicode_normalization::UnicodeNormalization;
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
    /// Analyses and their forms: the lemma's own inflection, then derivations, then compounds, each sorted.
    pub rows: Vec<(String, String)>,
    /// False if there are more than these, which then are the plainest.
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
        let text = format!("only the {} forms that are plainest are listed", self.rows.len());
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

/// What may follow a lemma's first tag. Each includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Inflection,
    Derivation,
    Compounds,
}

/// GiellaLT, Apertium and others mark derivation with tags such as `+Der/ful`, `<der_er>` and `^DB`.
fn marks_derivation(tag: &str) -> bool {
    let name = tag.trim_start_matches(|letter: char| !letter.is_alphabetic()).to_lowercase();
    let word = name.split(|letter: char| !letter.is_alphabetic()).next();
    matches!(word, Some("der" | "deriv" | "drv" | "db"))
}

/// At most `limit` forms of the analyses that begin with `lemma` and go on with a tag. If there are
/// none, as in a grammar that puts tags first, then of those where tags precede it too.
///
/// `lemma` may include tags, to ask for a part of the paradigm.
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
    let (tags, mut rows, mut seen) = (analyzer.tags(), Vec::new(), HashSet::new());
    let mut spellings = vec![lemma.to_owned(), lemma.nfc().collect(), lemma.nfd().collect()];
    spellings.dedup();
    let besides = [Beside::TagsAfter, Beside::TagsAround, Beside::SignAfter].into_iter();
    for (beside, lemma) in
        besides.flat_map(|beside| spellings.iter().map(move |lemma| (beside, lemma)))
    {
        for reach in [Reach::Inflection, Reach::Derivation, Reach::Compounds] {
            if rows.len() > limit {
                break;
            }
            let analyses = analyses_of(lemma, beside, reach, tags, fst, symbols);
            let paths = analyses.compose(fst, FlagMode::InvisibleUnlessKnown, budget)?.trim();
            // An analysis that lookup splits another way has no form, and there may be no end of those.
            let most = limit.saturating_mul(100).saturating_add(1);
            for word in shortest_first(&paths, symbols, Listing::UPPER, budget).take(most) {
                let analysis = word?.upper;
                if seen.insert(analysis.clone()) {
                    let forms = searcher.look_up(&analysis).outputs();
                    rows.extend(forms.map(|form| (reach, analysis.clone(), form.to_owned())));
                }
                if rows.len() > limit {
                    break;
                }
            }
        }
        if !rows.is_empty() {
            break;
        }
    }
    let complete = rows.len() <= limit;
    rows.truncate(limit);
    rows.indirect_sort_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
    Ok(Paradigm {
        rows: rows.into_iter().map(|(_, analysis, form)| (analysis, form)).collect(),
        complete,
    })
}

/// `lemma`, in any of the net's symbols, then nothing or a tag and what `reach` allows.
fn analyses_of(
    lemma: &str,
    beside: Beside,
    reach: Reach,
    tags: &TagSet,
    fst: &Fst,
    symbols: &Symbols,
) -> Fst {
    let mut builder = Builder::with_states(lemma.len() + 1);
    let (end, rest) = (StateId::new(lemma.len()), builder.add_state());
    let takes_signs = beside == Beside::SignAfter || tags.is_empty();
    builder.set_final(end, 0.0);
    builder.set_final(rest, 0.0);
    if reach == Reach::Compounds {
        builder.add_arc(rest, Arc::new(Sym::IDENTITY, Sym::IDENTITY, rest));
    }
    for &symbol in fst.alphabet().iter().filter(|symbol| !symbol.is_flag()) {
        let name = symbols.name(symbol);
        let is_tag = tags.contains(name);
        let mut add = |from, to| builder.add_arc(from, Arc::new(symbol, symbol, to));
        for (at, _) in lemma.char_indices().filter(|&(at, _)| lemma[at..].starts_with(name)) {
            add(StateId::new(at), StateId::new(at + name.len()));
        }
        let least = match is_tag {
            true if marks_derivation(name) => Reach::Derivation,
            true => Reach::Inflection,
            // Where tags are spelt out, only the mark between a compound's parts tells them.
            false if takes_signs && name != "#" => Reach::Inflection,
            false => Reach::Compounds,
        };
        if reach < least {
            continue;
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
