//! The pairs of analysis and form that two nets disagree on.
//!
//! A net holds a pair if lookup gives it, so only text counts: not alignment, symbols or flags.
//! Equivalence is undecidable, so the work is split between a sieve and a check. The `sieve` makes a
//! net of candidates that is sure to hold every difference, and the `search` tries these, shortest
//! first, in both nets. When false candidates do not run out, a finer and dearer sieve takes over.

mod aligned;
mod delayed;
mod matcher;
mod readable;
mod rewrite;
mod search;
mod sieve;
#[cfg(test)]
mod tests;
mod wildcards;

use std::collections::BTreeSet;

use self::matcher::Matcher;
use self::search::{End, Findings};
use self::wildcards::Wildcards;
use crate::fst::{Arc, Budget, Fst, Net, Refusal, Symbols, Weight};
use crate::runtime::Direction;
use crate::runtime::words::Word;

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    /// The most changes of each kind to list. By default many, or fewer if they may be endless.
    pub(crate) limit: Option<usize>,
    pub(crate) ignore_weights: bool,
    /// The steps to spend on what is not proven. Steps, not time, give the same result every run.
    pub(crate) effort: usize,
    pub(crate) budget: Budget,
}

impl Settings {
    pub(crate) const DEFAULT_EFFORT: usize = 100_000_000;
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Change {
    pub(crate) analysis: String,
    pub(crate) form: String,
    /// The pair's weight in each net, or `None` if that lacks it.
    pub(crate) old: Option<Weight>,
    pub(crate) new: Option<Weight>,
    /// Set if the other direction of lookup does not show the same change.
    pub(crate) only: Option<Direction>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Same,
    Different,
    Unproven,
}

/// Each list is sorted by length, then by text.
#[derive(Debug, Default)]
pub(crate) struct Difference {
    pub(crate) added: Vec<Change>,
    pub(crate) removed: Vec<Change>,
    pub(crate) reweighted: Vec<Change>,
    /// `None` if the lists are proven to hold every change.
    pub(crate) gap: Option<Gap>,
}

/// Why changes may be missing from the lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Gap {
    /// Every changed pair with fewer characters than this, both sides together, is listed.
    pub(crate) from_length: usize,
    /// Whether more changes are known to exist.
    pub(crate) more: bool,
}

impl Difference {
    pub(crate) fn changes(&self) -> impl Iterator<Item = &Change> {
        self.removed.iter().chain(&self.added).chain(&self.reweighted)
    }

    pub(crate) fn verdict(&self) -> Verdict {
        match (self.changes().next(), self.gap) {
            (Some(_), _) => Verdict::Different,
            (None, None) => Verdict::Same,
            (None, Some(_)) => Verdict::Unproven,
        }
    }

    fn widen_gap(&mut self, gap: Gap) {
        let Gap { from_length, more } = self.gap.unwrap_or(gap);
        self.gap =
            Some(Gap { from_length: from_length.min(gap.from_length), more: more || gap.more });
    }
}

/// The old and the new net as one direction of lookup reads them, with letters for wildcards.
struct View<'a> {
    direction: Direction,
    nets: [&'a Fst; 2],
    symbols: &'a Symbols,
    wildcards: &'a Wildcards,
    settings: &'a Settings,
}

fn length(word: &Word) -> usize {
    word.upper.chars().count() + word.lower.chars().count()
}

fn on_both<T: Send, R: Send>([a, b]: [T; 2], work: impl Fn(T) -> R + Sync) -> [R; 2] {
    rayon::join(|| work(a), || work(b)).into()
}

fn try_both<T: Send, R: Send>(
    both: [T; 2],
    work: impl Fn(T) -> Result<R, Refusal> + Sync,
) -> Result<[R; 2], Refusal> {
    let [a, b] = on_both(both, work);
    Ok([a?, b?])
}

/// Both nets are trimmed. Near linear in them, if they are minimal and differ by a local edit;
/// otherwise bounded by the settings.
pub(crate) fn compare(old: Net, new: &Net, settings: &Settings) -> Result<Difference, Refusal> {
    let Net { fst: old, mut symbols } = old;
    let new = new.fst.translated(&new.symbols, &mut symbols);
    let wildcards = Wildcards::new([&old, &new], &mut symbols);
    let symbols = &symbols;
    let nets = try_both([old, new], |mut net| {
        if settings.ignore_weights && net.is_weighted() {
            net = net.unweighted().into_owned().minimize(&settings.budget)?;
        }
        wildcards.replace(net, &settings.budget)
    })?;

    let directions = [Direction::Generate, Direction::Analyze];
    let narrowed = try_both(directions, |direction| {
        let side = direction.input_side();
        try_both(nets.each_ref(), |net| readable::paths(net, side, symbols, &settings.budget))
    })?;
    let views = [0, 1].map(|way| View {
        direction: directions[way],
        nets: [0, 1].map(|net| narrowed[way][net].as_ref().unwrap_or(&nets[net])),
        symbols,
        wildcards: &wildcards,
        settings,
    });
    let is_one_sided = |arc: &Arc| arc.upper != arc.lower && arc.upper.max(arc.lower).is_flag();
    let directions_agree = narrowed.iter().flatten().all(Option::is_none)
        && !nets.iter().flat_map(Fst::all_arcs).any(is_one_sided);
    Ok(if directions_agree {
        gather(&views[..1], sieve::sift(&views[0]).into())
    } else {
        gather(&views, on_both(views.each_ref(), sieve::sift).into_iter().flatten().collect())
    })
}

/// Sorts the pairs found into kinds. Each view's findings are two in a row.
fn gather(views: &[View], findings: Vec<Findings>) -> Difference {
    let mut difference = Difference::default();
    let limit =
        findings.iter().filter(|found| found.end == End::Full).map(|found| found.limit).min();
    let mut pairs = BTreeSet::new();
    for found in &findings {
        found.gaps().for_each(|gap| difference.widen_gap(gap));
        pairs.extend(found.changes.keys().map(|word| (length(word), word)));
    }
    let mut matchers: Vec<[Matcher; 2]> = views.iter().map(Matcher::both).collect();
    for (length, word) in pairs {
        let mut changes = Vec::new();
        for (way, view) in views.iter().enumerate() {
            let known = findings[2 * way..][..2].iter().find_map(|found| found.changes.get(word));
            let weights = known.copied().or_else(|| search::weigh(&mut matchers[way], word));
            let Some([old, new]) = weights.filter(search::differ) else { continue };
            let (analysis, form) = (word.upper.clone(), word.lower.clone());
            let only = (views.len() > 1).then_some(view.direction);
            changes.push(Change { analysis, form, old, new, only });
        }
        if let [first, second] = &mut changes[..]
            && (first.old, first.new) == (second.old, second.new)
        {
            first.only = None;
            changes.pop();
        }
        for change in changes {
            let list = match (change.old, change.new) {
                (None, _) => &mut difference.added,
                (_, None) => &mut difference.removed,
                _ => &mut difference.reweighted,
            };
            if views[0].settings.limit.or(limit).is_none_or(|limit| list.len() < limit) {
                list.push(change);
            } else {
                difference.widen_gap(Gap { from_length: length, more: true });
            }
        }
    }
    difference
}
