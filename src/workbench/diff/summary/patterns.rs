//! What became of each changed pair, and which of those answers many lemmas share.

use hashbrown::{HashMap, HashSet};

use super::Lookups;
use crate::algorithms::{IndirectSort, common_ends};
use crate::fst::Side;
use crate::symbols::{Segment, TagSet};
use crate::workbench::diff::{Change, Difference, Pattern};

/// A rewriting that only one lemma shows is no pattern.
const MIN_LEMMAS: usize = 2;
/// How many of the commonest patterns are tried at several places in one word.
const MAX_REPEATED: usize = 20;

/// A side, and what stood there before and after.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Rewriting(Side, String, String);

/// The rewriting, and the old and the new text that it was read from.
fn rewriting(
    change: &Change,
    tags: &TagSet,
    lookups: &mut Lookups<'_>,
) -> Option<(Rewriting, [String; 2])> {
    let is_removed = change.new.is_none();
    if !is_removed && change.old.is_some() {
        return None;
    }
    [Side::Lower, Side::Upper].into_iter().find_map(|side| {
        let mut others = lookups.changes(side.other(), change.text(side.other()))?;
        others.retain(|other| if is_removed { other.old.is_none() } else { other.new.is_none() });
        let own = change.text(side);
        let distance =
            |other: &&str| if others.len() > 1 { strsim::levenshtein(own, other) } else { 0 };
        let nearest = others.iter().map(|other| other.text(side)).min_by_key(distance)?;
        let texts = if is_removed { [own, nearest] } else { [nearest, own] };
        let [from, to] = differing(texts, side, tags);
        Some((Rewriting(side, from, to), texts.map(str::to_owned)))
    })
}

/// The two texts without the ends that they share. A tag is never cut.
fn differing(texts: [&str; 2], side: Side, tags: &TagSet) -> [String; 2] {
    let [old, new] = texts.map(|text| {
        let segments = if side == Side::Upper {
            tags.split(text).segments().to_vec()
        } else {
            vec![Segment::Text(text)]
        };
        let mut pieces = Vec::new();
        for segment in segments {
            match segment {
                Segment::Tag(tag) => pieces.push(tag),
                Segment::Text(text) => pieces.extend(text.split_inclusive(|_| true)),
            }
        }
        pieces
    });
    let (before, after) = common_ends(&old, &new);
    [old, new].map(|pieces| pieces[before..pieces.len() - after].concat())
}

/// Gives `difference` its patterns, and each change the one that it fits. A few lookups for each change.
pub(in crate::workbench::diff) fn classify(difference: &mut Difference, lookups: &mut Lookups<'_>) {
    let mut read: HashMap<(String, String), Option<Rewriting>> = HashMap::new();
    let mut tallies: HashMap<Rewriting, (HashSet<usize>, [String; 2])> = HashMap::new();
    for (lemma, group) in difference.by_lemma().iter().enumerate() {
        for change in &group.changes {
            let found = rewriting(change, &difference.tags, lookups).map(|(rewriting, example)| {
                tallies
                    .entry(rewriting.clone())
                    .or_insert((HashSet::new(), example))
                    .0
                    .insert(lemma);
                rewriting
            });
            read.insert((change.analysis.clone(), change.form.clone()), found);
        }
    }
    let mut tallies = Vec::from_iter(tallies);
    tallies.indirect_sort_by(|a, b| b.1.0.len().cmp(&a.1.0.len()).then(a.0.cmp(&b.0)));
    let (mut numbers, mut shared) = (HashMap::new(), Vec::<(Rewriting, HashSet<usize>, _)>::new());
    for (own, (lemmas, example)) in tallies {
        let repeats = |(Rewriting(side, from, to), ..): &(Rewriting, _, _)| {
            *side == own.0 && !from.is_empty() && own.1.replace(from, to) == own.2
        };
        if let Some(number) = shared.iter().take(MAX_REPEATED).position(repeats) {
            shared[number].1.extend(lemmas);
            numbers.insert(own, number);
        } else if lemmas.len() >= MIN_LEMMAS {
            numbers.insert(own.clone(), shared.len());
            shared.push((own, lemmas, example));
        }
    }
    difference.assign_patterns(|change| {
        let rewriting = read.get(&(change.analysis.clone(), change.form.clone()))?;
        numbers.get(rewriting.as_ref()?).copied()
    });
    let pattern = |(Rewriting(side, from, to), lemmas, example): (_, HashSet<_>, _)| Pattern {
        side,
        from,
        to,
        lemmas: lemmas.len(),
        example,
    };
    difference.patterns = shared.into_iter().map(pattern).collect();
}

/// The tags that seem to have been renamed, by the changes that are listed. `alphabets` are the nets' upper
/// symbols. Their lemmas are not yet counted.
pub(in crate::workbench::diff) fn renamed_tags(
    difference: &Difference,
    alphabets: &[Vec<&str>; 2],
    lookups: &mut Lookups<'_>,
) -> Vec<Pattern> {
    const TRIES: usize = 20;
    let mut renamed = Vec::new();
    for &tag in alphabets[0]
        .iter()
        .filter(|&tag| difference.tags.contains(tag) && !alphabets[1].contains(tag))
    {
        let examples = difference.removed.iter();
        let has_it = |change: &&Change| change.analysis.contains(tag);
        renamed.extend(examples.filter(has_it).take(TRIES).find_map(|change| {
            let (Rewriting(side, from, to), example) =
                rewriting(change, &difference.tags, lookups)?;
            let is_renaming = side == Side::Upper && from == tag && alphabets[1].contains(&&*to);
            is_renaming.then_some(Pattern { side, from, to, lemmas: 0, example })
        }));
    }
    renamed
}
