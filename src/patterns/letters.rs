//! Sets of entries, as the letters of a pattern's automaton.

use std::rc::Rc;

use hashbrown::HashMap;

use super::{Cell, Columns, Filter, Table, TableId};
use crate::fst::{SliceInterner, Sym, Symbols, Weight, times};
use crate::lexicon::Pair;
use crate::source::{Diagnostic, Span};

/// What one row adds to a word at one mention.
#[derive(Clone, Copy)]
pub(super) struct Morph {
    /// The row.
    pub(super) span: Span,
    /// Its number in [`Letters::strings`].
    pub(super) pairs: u32,
    /// It follows the pairs.
    pub(super) regex: Option<u32>,
    pub(super) weight: Weight,
}

/// Where a letter comes from, for explanations.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Origin {
    pub(super) name: String,
    pub(super) header: Span,
    pub(super) mention: Span,
}

pub(super) struct Letter {
    pub(super) morphs: Vec<Morph>,
    pub(super) origin: Option<Origin>,
}

/// A mention of one or two columns, as it stands after the filters and sides of the patterns around it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Selection {
    pub(super) columns: Columns,
    pub(super) filter: Filter,
    pub(super) kept_sides: [bool; 2],
    /// By side: whether the weight of that column is added here.
    pub(super) weighs: [bool; 2],
}

/// Each morph's pairs, regex and the bits of its weight.
type Content = Vec<(u32, Option<u32>, u32)>;

#[derive(Default)]
pub(super) struct Letters {
    /// The grammar's, and then the strings of patterns that agree.
    pub(super) tables: Vec<Rc<Table>>,
    pub(super) strings: SliceInterner<Pair>,
    /// Stand-ins that let letters be the symbols of a net.
    labels: Symbols,
    /// By [`Sym::index`], less the reserved symbols.
    letters: Vec<Letter>,
    known: HashMap<(Content, Option<Origin>), Sym>,
    pub(super) errors: Vec<Diagnostic>,
    scratch: Vec<Pair>,
}

impl Letters {
    /// Equal sets get one letter, unless their origins differ.
    pub(super) fn intern(&mut self, morphs: Vec<Morph>, origin: Option<Origin>) -> Sym {
        let content = morphs.iter().map(|morph| (morph.pairs, morph.regex, morph.weight.to_bits()));
        *self.known.entry((content.collect(), origin.clone())).or_insert_with(|| {
            self.letters.push(Letter { morphs, origin });
            self.labels.intern(&self.letters.len().to_string())
        })
    }

    pub(super) fn get(&self, label: Sym) -> &Letter {
        &self.letters[label.index() + self.letters.len() - self.labels.len()]
    }

    pub(super) fn table(&self, table: TableId) -> &Table {
        &self.tables[table]
    }

    /// With the empty row, if there is one, which is the last.
    pub(super) fn row_count(&self, columns: Columns) -> usize {
        self.table(columns.table()).rows.len() + usize::from(columns.has_empty_row)
    }

    pub(super) fn passes(&self, selection: &Selection, row: usize) -> bool {
        let cells = cells(&self.tables, selection.columns, row);
        let has = |tag: &_| cells.iter().flatten().any(|cell| cell.tags.contains(tag));
        match cells {
            [None, None] => selection.filter.contradiction().is_none(),
            _ => selection.filter.passes(has),
        }
    }

    pub(super) fn passing_rows(&self, selection: &Selection) -> Vec<usize> {
        (0..self.row_count(selection.columns)).filter(|&row| self.passes(selection, row)).collect()
    }

    /// `flags` and nothing else.
    pub(super) fn flags_alone(&mut self, flags: &[Sym], span: Span) -> Morph {
        let pairs = self.strings.intern(&Vec::from_iter(flags.iter().map(|&flag| (flag, flag))));
        Morph { span, pairs, regex: None, weight: 0.0 }
    }

    /// `flags`, and then the row's symbols paired up from the left.
    pub(super) fn morph(
        &mut self,
        selection: &Selection,
        row: usize,
        flags: &[Sym],
        mention: Span,
    ) -> Morph {
        let Selection { columns, kept_sides, weighs, .. } = *selection;
        let cells = cells(&self.tables, columns, row);
        let span = self.tables[columns.table()].rows.get(row).map_or(mention, |row| row.span);
        let regex = cells.iter().flatten().find_map(|cell| cell.regex);
        if regex.is_some() && (columns.sides[0] != columns.sides[1] || kept_sides != [true; 2]) {
            let error =
                Diagnostic::error(mention, "this takes one side of a column that is a regex");
            self.errors
                .push(error.related(span, "the regex").help("a regex can only be used whole"));
        }
        let [upper, lower] = [0, 1].map(|side| {
            cells[side].filter(|_| kept_sides[side]).map_or(&[][..], |cell| &cell.sides[side])
        });
        let at = |string: &[Sym], index: usize| string.get(index).copied().unwrap_or(Sym::EPSILON);
        self.scratch.clear();
        self.scratch.extend(flags.iter().map(|&flag| (flag, flag)));
        self.scratch.extend(
            (0..upper.len().max(lower.len())).map(|index| (at(upper, index), at(lower, index))),
        );
        let weighed = cells.iter().zip(weighs).filter_map(|(cell, weighs)| cell.filter(|_| weighs));
        let weight = weighed.fold(0.0, |sum, cell| times(sum, cell.weight));
        Morph { span, pairs: self.strings.intern(&self.scratch), regex, weight }
    }
}

/// None for the empty row.
fn cells(tables: &[Rc<Table>], columns: Columns, row: usize) -> [Option<&Cell>; 2] {
    columns.sides.map(|side| {
        side.and_then(|(table, column)| Some(&tables[table].rows.get(row)?.cells[column]))
    })
}
