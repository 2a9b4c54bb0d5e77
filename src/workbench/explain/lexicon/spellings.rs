//! The edits that respell one side of an entry.

use super::lattice::{Edge, Hypothesis, Lattice, NodeId};
use super::near_matches::near_prefixes;
use super::{Edit, Editor};
use crate::algorithms::{IndirectSort, common_ends};
use crate::fst::{Side, StateId, Sym};
use crate::lexicon::Continuation;
use crate::workbench::explain::costs::{self, Cost, Precedent};
use crate::workbench::explain::strings::{Pair, side_of, visible};
use hashbrown::HashSet;

/// The most symbols of a lower side that one edit takes out, or puts in.
const MAX_STRETCH: usize = 5;

/// An entry that is near the analysis: its number, its upper side as it should be, and the distance.
type NearMatch = (u32, Vec<Sym>, usize);

impl Editor<'_, '_> {
    fn add(&mut self, source: NodeId, entry: u32, pairs: Vec<Pair>, edit: Edit, cost: Cost) {
        let next = self.lattice.entries.entry(entry).next;
        if let Some(after) = self.lattice.cross(self.lattice.node(source).1, &pairs) {
            let target = self.lattice.nodes.intern((next, after));
            let edge = Edge { entry: Some(entry), pairs: pairs.into(), target };
            self.lattice.hypotheses.push(Hypothesis { source, edge, edit, cost });
        }
    }

    /// The entries whose upper side is a letter or two, or one tag, from the beginning of `rest`.
    pub(super) fn near_matches(&self, sublexicon: u32, rest: &[Sym]) -> Vec<NearMatch> {
        /// One tag for another is seldom a slip.
        const OTHER_TAG: usize = 3;
        let Lattice { entries, names, .. } = *self.lattice;
        let letters_of = |symbol: Sym| names.symbols.name(symbol).chars();
        let (mut letters, mut ends) = (Vec::new(), vec![0]);
        for &symbol in rest {
            letters.extend(letters_of(symbol));
            ends.push(letters.len());
        }
        let (mut matches, mut row) = (Vec::new(), Vec::new());
        for number in entries.numbers(sublexicon) {
            let upper = || visible(entries.pairs(number), Side::Upper);
            let spelt = || upper().flat_map(letters_of);
            let by_letters = near_prefixes(spelt(), &letters, 2, &mut row).into_iter();
            let by_letters = by_letters
                .filter(|&(_, distance)| distance > 0 && distance < spelt().count())
                .filter_map(|(length, distance)| {
                    Some((ends.binary_search(&length).ok()?, distance))
                });
            let by_tags = near_prefixes(upper(), rest, 1, &mut row).into_iter();
            let by_tags =
                by_tags.filter(|&(_, distance)| distance > 0).map(|each| (each.0, OTHER_TAG));
            let mut found = Vec::from_iter(by_letters.chain(by_tags));
            found.indirect_sort();
            found.dedup_by_key(|each| each.0);
            for (length, distance) in found {
                let (old, new) = (Vec::from_iter(upper()), &rest[..length]);
                let (before, after) = common_ends(&old, new);
                let [taken, put] = [&old[..], new].map(|side| &side[before..side.len() - after]);
                let has_tag = |stretch: &[Sym]| stretch.iter().any(|&symbol| names.is_tag(symbol));
                let is_tags = |stretch: &[Sym]| stretch.iter().all(|&symbol| names.is_tag(symbol));
                let is_swap =
                    distance == 2 && strsim::osa_distance(&names.text(&old), &names.text(new)) == 1;
                let distance = distance - usize::from(is_swap);
                // Two tags that look alike are still two tags.
                let distance = if is_tags(taken) && is_tags(put) { OTHER_TAG } else { distance };
                let shares_something = before + after > 0 || old.len() == 1 && length == 1;
                let is_slip = distance < OTHER_TAG && 2 * distance <= spelt().count();
                if is_slip || shares_something && (has_tag(taken) || has_tag(put)) {
                    matches.push((number, new.to_vec(), distance));
                }
            }
        }
        matches
    }

    /// `left` symbols of the analysis follow the entry. No path as it stands leaves under `shortest_rest`.
    pub(super) fn change_upper(
        &mut self,
        node: NodeId,
        found: &NearMatch,
        left: usize,
        shortest_rest: usize,
    ) {
        let (Lattice { entries, names, .. }, &(number, ref new, distance)) =
            (&*self.lattice, found);
        let (pairs, names) = (entries.pairs(number), *names);
        let [old, lower] = Side::BOTH.map(|side| Vec::from_iter(visible(pairs, side)));
        let (before, after) = common_ends(&old, new);
        let is_missing = left < shortest_rest;
        // Another entry may have the lemma, and this one still be meant if its lower side spells it.
        let is_needless = !is_missing && common_ends(new, &lower).0 <= before;
        let edit = Edit::Upper { old: names.text(&old), new: names.text(new), is_missing };
        // Of two as small, the later change leaves more of the analysis explained.
        let cost = |lower_follows| {
            let points = costs::upper_side(distance, lower_follows, is_needless);
            (points, (left + new.len() - before) as u32)
        };
        let respelt_upper = respelt(pairs, Side::Upper, new);
        let stretch = &old[..(old.len() - after).max(1).min(old.len())];
        if let Some(tail) = lower.strip_prefix(stretch).filter(|_| !stretch.is_empty()) {
            let lower = [&new[..new.len() + stretch.len() - old.len()], tail].concat();
            let both = respelt(&respelt_upper, Side::Lower, &lower);
            self.add(node, number, both, edit.clone(), cost(true));
        }
        self.add(node, number, respelt_upper, edit, cost(false));
    }

    /// What an edit may put into a lower side.
    pub(super) fn lower_symbols(&self) -> Vec<Sym> {
        let lexicon = &self.lattice.entries.lexicon;
        let is_used = |symbol: &&Sym| lexicon.first_use(**symbol, Side::Lower).is_some();
        let mut symbols = Vec::from_iter(lexicon.used.iter().filter(is_used).copied());
        symbols.extend(self.lattice.languages[1].alphabet());
        symbols.retain(|symbol| !symbol.is_flag());
        symbols.sort_unstable();
        symbols.dedup();
        symbols
    }

    /// Replaces a stretch of the lower side by nothing, by one symbol, or by some letters of the form
    /// or the lemma. An entry with no text can gain only a symbol that sets a rule off.
    pub(super) fn change_lower(
        &mut self,
        node: NodeId,
        number: u32,
        live: &HashSet<(Continuation, StateId)>,
        symbols: &[Sym],
    ) {
        let (entries, names, at) =
            (self.lattice.entries, self.lattice.names, self.lattice.node(node).1);
        let (entry, pairs) = (entries.entry(number), entries.pairs(number));
        let [upper, old] = Side::BOTH.map(|side| Vec::from_iter(visible(pairs, side)));
        let walk = |side, state, string: &[Sym]| {
            string.iter().try_fold(state, |state, &symbol| self.lattice.read(side, state, symbol))
        };
        let fits =
            walk(Side::Upper, at[0], &upper).is_some_and(|end| live.contains(&(entry.next, end)));
        if !fits || entry.is_regex() {
            return;
        }
        let is_bare = upper.is_empty() && old.is_empty();
        let is_trigger = |put: &[Sym]| matches!(put, &[symbol] if !names.symbols.name(symbol).chars().all(char::is_alphabetic));
        let lemma = upper.split(|&symbol| names.is_tag(symbol)).next().unwrap_or_default();
        let stretches = (2..=MAX_STRETCH)
            .flat_map(|length| self.form.windows(length).chain(lemma.windows(length)));
        let replacements =
            Vec::from_iter([&[][..]].into_iter().chain(symbols.chunks(1)).chain(stretches));
        let mut spellings: Vec<(Vec<Sym>, usize)> = Vec::new();
        for start in 0..=old.len() {
            let Some(state) = walk(Side::Lower, at[1], &old[..start]) else { break };
            for &put in replacements.iter().filter(|put| !is_bare || is_trigger(put)) {
                let Some(state) = walk(Side::Lower, state, put) else { continue };
                for end in start..=old.len().min(start + MAX_STRETCH) {
                    let taken = &old[start..end];
                    let is_minimal = taken.first() != put.first() && taken.last() != put.last();
                    if is_minimal && walk(Side::Lower, state, &old[end..]).is_some() {
                        let in_letters = strsim::osa_distance(&names.text(taken), &names.text(put));
                        let is_one_trigger = is_trigger(&[taken, put].concat());
                        let in_symbols =
                            if is_one_trigger { 1 } else { 1 + taken.len().max(put.len()) };
                        let distance = in_letters.min(in_symbols).max(1);
                        // A trigger is written once, and as a rule at an end of its entry.
                        let is_odd = taken.is_empty()
                            && is_trigger(put)
                            && (old.contains(&put[0]) || start > 0 && start < old.len());
                        let distance = distance + usize::from(is_odd);
                        spellings.push(([&old[..start], put, &old[end..]].concat(), distance));
                    }
                }
            }
        }
        spellings.indirect_sort();
        spellings.dedup_by(|a, b| a.0 == b.0);
        let (is_stem, namesakes) =
            (entries.is_stem(number, names), entries.namesakes(number, names));
        let is_shared = |lower: &[Sym]| {
            let has_it =
                |&other: &u32| visible(entries.pairs(other), Side::Lower).eq(lower.iter().copied());
            namesakes.iter().any(has_it)
        };
        let (old_is_shared, agreement) =
            (is_shared(&old), |lower: &[Sym]| common_ends(&upper, lower).0);
        for (new, distance) in spellings {
            // A stem is as a rule spelt like its lemma, and an affix like others of its meaning.
            let precedent = match is_stem {
                true => Precedent {
                    for_old: agreement(&old) > agreement(&new) || agreement(&old) == upper.len(),
                    for_new: agreement(&new) > agreement(&old),
                },
                false => Precedent { for_old: old_is_shared, for_new: is_shared(&new) },
            };
            let edit = Edit::Lower { old: names.text(&old), new: names.text(&new) };
            let cost = (costs::lower_side(distance, precedent), u32::from(is_stem || is_bare));
            self.add(node, number, respelt(pairs, Side::Lower, &new), edit, cost);
        }
    }
}

/// An entry's pairs with `letters` for all but the flags of one side.
fn respelt(pairs: &[Pair], side: Side, letters: &[Sym]) -> Vec<Pair> {
    let mut sides = Side::BOTH.map(|side| side_of(pairs, side));
    let own = &mut sides[side as usize];
    let start = own.iter().take_while(|symbol| symbol.is_flag()).count();
    own.retain(|symbol| symbol.is_flag());
    own.splice(start..start, letters.iter().copied());
    let [upper, lower] = sides;
    let upper = upper.into_iter().map(|symbol| (symbol, Sym::EPSILON));
    upper.chain(lower.into_iter().map(|symbol| (Sym::EPSILON, symbol))).collect()
}
