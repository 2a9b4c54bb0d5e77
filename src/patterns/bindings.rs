//! The mentions of a line that take one row together, and how that row is remembered.

use hashbrown::{HashMap, HashSet};

use super::TableId;
use super::expansion::{Agreement, Expander};
use super::letters::Selection;
use super::variants::{Mention, Source};

/// Up to so many entries, a line is spelt out for each row. Lookup is quicker without flags.
const MAX_COPIED_ENTRIES: usize = 20_000;

/// Mentions of one table, or of tables that the line pairs.
pub(super) struct Binding {
    /// At least two, in order. Each has just the one mention.
    pub(super) slots: Vec<usize>,
    /// By row: how many of the mentions, from the first on, let it pass.
    pub(super) reach: Vec<usize>,
    pub(super) is_in_flags: bool,
}

impl Binding {
    pub(super) fn first(&self) -> usize {
        self.slots[0]
    }

    pub(super) fn last(&self) -> usize {
        self.slots[self.slots.len() - 1]
    }

    /// Whether the row passes at `slot` and at all the mentions before it.
    pub(super) fn keeps(&self, row: usize, slot: usize) -> bool {
        self.slots.get(self.reach[row]).is_none_or(|&failing| failing > slot)
    }

    pub(super) fn rows_at(&self, slot: usize) -> impl Iterator<Item = usize> {
        (0..self.reach.len()).filter(move |&row| self.keeps(row, slot))
    }
}

pub(super) fn selection<'m>(slot: &'m [Mention<'_>]) -> Option<&'m Selection> {
    if let [Mention { source: Source::Rows(selection), .. }] = slot {
        Some(selection)
    } else {
        None
    }
}

impl Expander<'_> {
    /// Also leaves each column's weight to its first mention alone.
    pub(super) fn bindings(&self, slots: &mut [Vec<Mention<'_>>]) -> Vec<Binding> {
        let (mut groups, mut group_of) =
            (Vec::<Vec<usize>>::new(), HashMap::<TableId, usize>::new());
        let mut weighed = HashSet::new();
        for (position, slot) in slots.iter_mut().enumerate() {
            let [Mention { source: Source::Rows(selection), .. }] = &mut slot[..] else { continue };
            selection.weighs = selection.columns.sides.map(|column| weighed.insert(column));
            let mut joined = vec![position];
            for table in selection.columns.tables() {
                if let Some(earlier) =
                    group_of.insert(table, groups.len()).filter(|&group| group < groups.len())
                {
                    joined.append(&mut groups[earlier]);
                    group_of
                        .values_mut()
                        .filter(|group| **group == earlier)
                        .for_each(|group| *group = groups.len());
                }
            }
            joined.sort_unstable();
            groups.push(joined);
        }
        let binding = |members: Vec<usize>| {
            let selections =
                Vec::from_iter(members.iter().filter_map(|&slot| selection(&slots[slot])));
            let reach = |row| {
                selections
                    .iter()
                    .take_while(|selection| self.letters.passes(selection, row))
                    .count()
            };
            let reach = (0..self.letters.row_count(selections[0].columns)).map(reach).collect();
            Binding { slots: members, reach, is_in_flags: false }
        };
        groups.into_iter().filter(|members| members.len() > 1).map(binding).collect()
    }
}

/// Moves bindings to flags, the one that saves most first, for as long as the line is large and each
/// at least halves it. `sizes` are the entries of each slot. Quadratic in the bindings.
pub(super) fn choose_flags(bindings: &mut [Binding], sizes: &[usize], agreement: Agreement) {
    if agreement != Agreement::InFlagsIfLarge {
        return bindings
            .iter_mut()
            .for_each(|binding| binding.is_in_flags = agreement == Agreement::ForExplaining);
    }
    let rows =
        Vec::from_iter(bindings.iter().map(|binding| binding.rows_at(binding.first()).count()));
    let entries = |bindings: &[Binding], moved: usize| {
        let mut sizes = Vec::from_iter(sizes.iter().map(|&size| size as f64));
        for (number, binding) in bindings
            .iter()
            .enumerate()
            .filter(|(number, binding)| !binding.is_in_flags && *number != moved)
        {
            // At its own mentions a binding adds no copies: there is one row for each.
            let between = (binding.first()..binding.last())
                .filter(|slot| binding.slots.binary_search(slot).is_err());
            between.for_each(|slot| sizes[slot] *= rows[number] as f64);
        }
        sizes.iter().sum::<f64>()
    };
    loop {
        let now = entries(bindings, usize::MAX);
        if now <= MAX_COPIED_ENTRIES as f64 {
            return;
        }
        let after = (0..bindings.len()).map(|moved| (entries(bindings, moved), moved));
        match after.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((after, moved)) if 2.0 * after < now => bindings[moved].is_in_flags = true,
            _ => return,
        }
    }
}
