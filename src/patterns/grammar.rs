//! A lexd grammar with its names resolved.

use std::rc::Rc;

use super::{Filter, TagId};
use crate::algorithms::id_type;
use crate::fst::{Sym, Weight};
use crate::source::Span;
use crate::syntax::lexd::{Line, Quantifier};

id_type!(pub(crate) TableId);
id_type!(pub(crate) PatternId);

/// No pattern leads back to itself, every column that is named exists, and paired tables are equally long.
#[derive(Default)]
pub(crate) struct Grammar {
    pub(crate) tables: Vec<Rc<Table>>,
    /// The first is `PATTERNS`. Each bracketed group is one too.
    pub(crate) patterns: Vec<Pattern>,
    /// The names, by [`TagId`].
    pub(crate) tags: Vec<String>,
}

impl Grammar {
    pub(crate) const ROOT: PatternId = PatternId::new(0);
}

/// What lexd calls a lexicon: rows of equally many columns.
#[derive(Clone)]
pub(crate) struct Table {
    /// Empty for an entry that is written in a pattern line.
    pub(crate) name: String,
    pub(crate) span: Span,
    pub(crate) width: usize,
    pub(crate) rows: Vec<Rc<Row>>,
}

pub(crate) struct Row {
    pub(crate) span: Span,
    pub(crate) cells: Vec<Cell>,
}

#[derive(Default)]
pub(crate) struct Cell {
    /// Upper and lower.
    pub(crate) sides: [Vec<Sym>; 2],
    /// In place of the sides: a position among the operands of the lexicon's node.
    pub(crate) regex: Option<u32>,
    pub(crate) tags: Vec<TagId>,
    pub(crate) weight: Weight,
}

pub(crate) struct Pattern {
    /// `PATTERNS` or `PATTERN` and a name; empty for a group.
    pub(crate) header: String,
    pub(crate) span: Span,
    pub(crate) lines: Vec<Line<Element>>,
}

pub(crate) struct Element {
    pub(crate) span: Span,
    pub(crate) target: Target,
    /// Alternatives. With no filter written, there is one that passes everything.
    pub(crate) filters: Vec<Filter>,
    pub(crate) quantifier: Quantifier,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    Columns(Columns),
    /// And whether each side is kept.
    Pattern(PatternId, [bool; 2]),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Columns {
    /// The table and column that give the upper side, and those that give the lower. At least one is there.
    pub(crate) sides: [Option<(TableId, usize)>; 2],
    /// One more row, which is empty and passes every filter.
    pub(crate) has_empty_row: bool,
}

impl Columns {
    pub(crate) fn tables(self) -> impl Iterator<Item = TableId> {
        self.sides.into_iter().flatten().map(|(table, _)| table)
    }

    /// The lower side's, if there are two.
    pub(super) fn table(self) -> TableId {
        self.tables().last().unwrap_or_default()
    }
}

impl Pattern {
    pub(crate) fn elements(&self) -> impl Iterator<Item = &Element> {
        self.lines.iter().flat_map(|line| &line.slots).flat_map(|slot| &slot.alternatives)
    }
}
