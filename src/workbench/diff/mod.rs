//! The pairs of analysis and form that two nets disagree on.
//!
//! A net holds a pair if lookup gives it, so only text counts: not alignment, symbols or flags.
//! Equivalence is undecidable (Griffiths 1968), so the work is split in two. An over-`approximation`
//! is a net of candidates that is sure to hold every difference, and the `search` tries these, shortest
//! first, in both nets. When false candidates do not run out, a tighter and dearer one takes over.
//! The `summary` is read from the same candidates.

mod aligned;
mod approximation;
mod delayed;
mod difference;
mod json;
mod lemmas;
mod matcher;
mod readable;
mod renaming;
mod rewrite;
mod search;
mod summary;
#[cfg(test)]
mod tests;
mod wildcards;

use std::collections::BTreeSet;

pub use self::difference::{Change, DiffOptions, Difference, Gap, Lemma, Pattern, Verdict};
pub use self::lemmas::LemmaChanges;
use self::matcher::Matcher;
use self::search::{End, Findings};
use self::wildcards::Wildcards;
use crate::fst::{Arc, Budget, Fst, Net, OperationError, Side, Symbols};
use crate::report::Error;
use crate::runtime::{Analyzer, Direction};
use crate::symbols::TagSet;
use crate::words::Word;

/// The old and the new net as one direction of lookup reads them, with letters for wildcards.
struct View<'a> {
    direction: Direction,
    nets: [&'a Fst; 2],
    symbols: &'a Symbols,
    wildcards: &'a Wildcards,
    settings: &'a DiffOptions,
    budget: &'a Budget,
}

fn length(word: &Word) -> usize {
    word.upper.chars().count() + word.lower.chars().count()
}

fn on_both<T: Send, R: Send>([a, b]: [T; 2], work: impl Fn(T) -> R + Sync) -> [R; 2] {
    rayon::join(|| work(a), || work(b)).into()
}

fn try_both<T: Send, R: Send>(
    both: [T; 2],
    work: impl Fn(T) -> Result<R, OperationError> + Sync,
) -> Result<[R; 2], OperationError> {
    let [a, b] = on_both(both, work);
    Ok([a?, b?])
}

/// Both nets are trimmed. Near linear in them, if they are minimal and differ by a local edit;
/// otherwise bounded by the settings.
pub(crate) fn compare(
    old: &Net,
    new: &Net,
    settings: &DiffOptions,
    budget: &Budget,
) -> Result<Difference, Error> {
    let given = [old, new];
    let tags = TagSet::new(given.into_iter().flat_map(|net| {
        net.fst.symbols_on(&[Side::Upper]).into_iter().map(|symbol| net.symbols.name(symbol))
    }));
    let Net { fst: old, mut symbols } = old.clone();
    let new = new.fst.translated(&new.symbols, &mut symbols);
    let wildcards = Wildcards::new([&old, &new], &mut symbols);
    let symbols = &symbols;
    let nets = try_both([old, new], |mut net| {
        if settings.ignore_weights && net.is_weighted() {
            net = net.unweighted().into_owned().minimize(budget)?;
        }
        wildcards.replace(net, budget)
    })?;

    let directions = [Direction::Generate, Direction::Analyze];
    let narrowed = try_both(directions, |direction| {
        let side = direction.input_side();
        try_both(nets.each_ref(), |net| readable::paths(net, side, symbols, budget))
    })?;
    let views = [0, 1].map(|way| View {
        direction: directions[way],
        nets: [0, 1].map(|net| narrowed[way][net].as_ref().unwrap_or(&nets[net])),
        symbols,
        wildcards: &wildcards,
        settings,
        budget,
    });
    let is_one_sided = |arc: &Arc| arc.upper != arc.lower && arc.upper.max(arc.lower).is_flag();
    let directions_agree = narrowed.iter().flatten().all(Option::is_none)
        && !nets.iter().flat_map(Fst::all_arcs).any(is_one_sided);
    let views = &views[..if directions_agree { 1 } else { 2 }];
    let search = || match views {
        [one, other] => on_both([one, other], approximation::differences).into(),
        _ => vec![approximation::differences(&views[0])],
    };
    let lay_out = || on_both(given, |net| Analyzer::from_fst(&net.fst, &net.symbols));
    // Often one net has no candidates, which leaves a core free. Nets of one size may well be the same.
    let sizes_differ = nets[0].arc_count() != nets[1].arc_count();
    let (searches, analyzers) = rayon::join(search, || sizes_differ.then(lay_out));
    let findings = Vec::from_iter(searches.iter().flatten().map(|(_, findings)| findings));
    let mut difference = gather(views, &findings);
    if difference.verdict() == Verdict::Same {
        return Ok(Difference { lemmas_complete: true, forms_changed: Some(false), ..difference });
    }
    let [old, new] = analyzers.unwrap_or_else(lay_out);
    let analyzers = [old?, new?];
    difference.tags = tags;

    let mut lookups = summary::Lookups::new(&analyzers, settings);
    let alphabets = analyzers.each_ref().map(|analyzer| analyzer.symbols_on(Side::Upper));
    let renamed = summary::renamed_tags(&difference, &alphabets, &mut lookups);
    let rest = match renamed.is_empty() {
        true => None,
        false => Some(compare(
            &renaming::apply(given[0], &renamed, budget)?,
            given[1],
            settings,
            budget,
        )?),
    };
    // If only tags were renamed, the new net would show the same lemmas again.
    let old_suffices = rest.as_ref().is_some_and(|rest| rest.verdict() == Verdict::Same);
    summary::add_lemmas(&mut difference, views, &searches, &analyzers, old_suffices)?;
    if let Some(rest) = rest {
        return Ok(renaming::merge(difference, renamed, rest));
    }
    summary::classify(&mut difference, &mut lookups);
    let has_changed_form =
        difference.all_changes().any(|change| lookups.is_changed_form(&change.form));
    difference.forms_changed =
        (has_changed_form || difference.gap.is_none()).then_some(has_changed_form);
    Ok(difference)
}

/// Sorts the pairs found into kinds. Each view's findings are two in a row.
fn gather(views: &[View], findings: &[&Findings]) -> Difference {
    let mut difference = Difference::default();
    let limit =
        findings.iter().filter(|found| found.end == End::Full).map(|found| found.limit).min();
    let mut pairs = BTreeSet::new();
    for found in findings {
        found.gaps().for_each(|gap| difference.widen_gap(gap));
        pairs.extend(found.changes.keys().map(|word| (length(word), word)));
    }
    let mut matchers: Vec<[Matcher; 2]> = views.iter().map(Matcher::both).collect();
    for (length, word) in pairs {
        let mut changes = Vec::new();
        for (way, view) in views.iter().enumerate() {
            let known = findings[2 * way..][..2].iter().find_map(|found| found.changes.get(word));
            let weights = known.copied().or_else(|| search::weigh(&mut matchers[way], word));
            let Some(weights) = weights.filter(search::differ) else { continue };
            let only = (views.len() > 1).then_some(view.direction);
            changes.push(Change::new(&word.upper, &word.lower, weights, only));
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
