//! Every lemma that has a changed word.
//!
//! **Invariant.** Each lemma found has a change that lookup has confirmed. Each change is a path of the
//! candidates, so once those with no lemma found are all false, or none is left, the list is complete.
//!
//! Simple words are tried first, so that a compound counts under a part that has changed by itself.

use hashbrown::HashMap;

use super::Lookups;
use super::parts::{Parts, Phase, Trie};
use super::survey::{Scope, Survey};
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
    let mut has_passed_over = false;
    for _ in 0..MAX_ROUNDS {
        let parts =
            match Parts::of(view, &candidates.net, tags, &Trie::new(lemmas.keys()), hash_joins) {
                Err(OperationError::TooLarge { .. }) => return Ok(false),
                parts => parts?,
            };
        if parts.net.is_empty() {
            return Ok(true);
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
        has_passed_over |= survey.run(Scope::SimpleWords, lookups, lemmas);
        if lemmas.len() == before {
            has_passed_over |= survey.run(
                Scope::FirstParts(astray.get_or_insert_with(|| candidates.astray())),
                lookups,
                lemmas,
            );
        }
        if lemmas.len() == before {
            lemmas.extend(cover(listed, tags, lemmas, MAX_COVER).unwrap_or_default());
        }
        if lemmas.len() == before {
            has_passed_over |= survey.run(Scope::TwoParts, lookups, lemmas);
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
