//! Every lemma that has a changed word.
//!
//! **Invariant.** Each lemma found has a change that lookup has confirmed. Each change is a path of the
//! candidates, so once those with no lemma found are all false, or none is left, the list is complete.
//!
//! Simple words are tried first, so that a compound counts under a part that has changed by itself.

use hashbrown::HashMap;

use super::Lookups;
use super::parts::{Dictionary, Parts, Phase};
use super::survey::{MANY_LEMMAS, Scope, Survey};
use crate::fst::OperationError;
use crate::symbols::TagSet;
use crate::workbench::diff::approximation::Candidates;
use crate::workbench::diff::lemmas::lemmas_in;
use crate::workbench::diff::search::{End, Findings, search};
use crate::workbench::diff::{Change, View};

const MAX_ROUNDS: usize = 10;
/// How often, and how far, the remaining candidates are tried one by one.
const MAX_SEARCHES: usize = 2;
/// So few lemmas in all the listed changes, such as a clitic, are taken to be what changed.
const MAX_COVER: usize = 3;
const SAMPLE: usize = 100;

pub(in crate::workbench::diff) type Lemmas = HashMap<String, Vec<Change>>;

/// Adds to `lemmas`, and tells whether every change among the candidates now has one of them.
/// Each round is about linear in the candidates' net.
pub(super) fn take(
    view: &View,
    (candidates, listed): &(Candidates, Findings),
    tags: &TagSet,
    lookups: &mut Lookups<'_>,
    lemmas: &mut Lemmas,
) -> Result<bool, OperationError> {
    let (mut hash_joins, mut searches, mut astray) = (false, 0, None);
    let (mut has_passed_over, mut arcs_built) = (false, 0);
    for _ in 0..MAX_ROUNDS {
        let parts = match Parts::of(
            view,
            &candidates.net,
            tags,
            &Dictionary::new(view, lemmas.keys())?,
            hash_joins,
        ) {
            Err(OperationError::TooLarge { .. }) => return Ok(false),
            parts => parts?,
        };
        if parts.net.is_empty() {
            return Ok(true);
        }
        arcs_built += parts.net.arc_count();
        if arcs_built > 3 * candidates.net.arc_count() + view.settings.effort / 25 {
            return Ok(false);
        }
        let cycles = parts.net.components(|arc| parts.phase(arc.target) == Phase::Lemma);
        let is_endless = |state| cycles.cyclic[cycles.of_node[state] as usize];
        let loops_on_hash = |state| {
            let is_hash = |arc: &crate::fst::Arc| {
                view.symbols.name(arc.upper) == "#" && is_endless(arc.target)
            };
            is_endless(state) && parts.net.arcs(state).iter().any(is_hash)
        };
        if !hash_joins && parts.net.states().any(loops_on_hash) {
            hash_joins = true;
            continue;
        }
        let before = lemmas.len();
        let survey = Survey::new(view, &parts, &cycles);
        if has_passed_over && survey.has_simple_words() {
            return Ok(false);
        }
        let passed_over = survey.run(Scope::SimpleWords, lookups, lemmas);
        has_passed_over |= passed_over.compounding;
        // No list holds a guesser's lemmas, and with so many found the proof of that is dear.
        if passed_over.a_loop && lemmas.len() > MANY_LEMMAS {
            return Ok(false);
        }
        if lemmas.len() == before {
            has_passed_over |= survey
                .run(
                    Scope::FirstParts(astray.get_or_insert_with(|| candidates.astray())),
                    lookups,
                    lemmas,
                )
                .compounding;
        }
        if lemmas.len() == before {
            lemmas.extend(cover(listed, tags, lemmas, MAX_COVER).unwrap_or_default());
        }
        // Beside simple words that changed, a compound has more likely changed in its last part.
        if lemmas.len() == before && before <= MAX_COVER * MAX_ROUNDS {
            has_passed_over |= survey.run(Scope::TwoParts, lookups, lemmas).compounding;
        }
        if lemmas.len() == before {
            let found = search(view, &parts.net.trim(), Some(SAMPLE), view.settings.effort / 50);
            lemmas.extend(cover(&found, tags, lemmas, SAMPLE).unwrap_or_default());
            searches += 1;
            if found.end != End::Full || searches == MAX_SEARCHES {
                return Ok(found.gaps().next().is_none());
            }
        }
    }
    Ok(false)
}

/// Greedy set cover of the changes with none of the `known` lemmas: the lemma that the most of them
/// share, until each has one. `None` if that takes more than `most`.
fn cover(found: &Findings, tags: &TagSet, known: &Lemmas, most: usize) -> Option<Lemmas> {
    let mut left = Vec::from_iter(
        found.changes.iter().map(|change| (lemmas_in(&change.0.upper, tags), change)),
    );
    left.retain(|(own, _)| own.iter().all(|lemma| !known.contains_key(lemma)));
    let mut cover = Lemmas::new();
    while !left.is_empty() {
        let mut shares: HashMap<&String, usize> = HashMap::new();
        left.iter()
            .flat_map(|(own, _)| own)
            .for_each(|lemma| *shares.entry(lemma).or_default() += 1);
        let lemma =
            left.iter().flat_map(|(own, _)| own).rev().max_by_key(|lemma| shares[lemma])?.clone();
        drop(shares);
        let covered = left.extract_if(.., |(own, _)| own.contains(&lemma));
        let covered = Vec::from_iter(
            covered
                .map(|(_, (word, &weights))| Change::new(&word.upper, &word.lower, weights, None)),
        );
        if cover.len() == most {
            return None;
        }
        cover.insert(lemma, covered);
    }
    Some(cover)
}
