//! A pattern under a filter, as a minimal automaton over letters.

use std::rc::Rc;

use hashbrown::HashMap;

use super::letters::{Letters, Selection};
use super::{Cell, Element, Filter, Grammar, PatternId, Row, Table, TableId, Target};
use crate::fst::{Budget, Builder, Fst, OperationError, Sym, Symbols, times};
use crate::lexicon::FlagMeaning;
use crate::source::{Diagnostic, Span};

/// How a line remembers the row that two of its mentions share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Agreement {
    /// What lies between the mentions is copied for each row.
    InStates,
    /// By flag diacritics where those copies would be large.
    InFlagsIfLarge,
    /// Always by flags. The rows that a filter leaves out are kept too, behind a flag that fails, and
    /// each line is an entry of its own. So a path shows where it comes from, and what stops it.
    ForExplaining,
}

/// A pattern as a line calls for it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Call {
    pub(super) pattern: PatternId,
    pub(super) filter: Filter,
    pub(super) kept_sides: [bool; 2],
    pub(super) agreement: Agreement,
}

pub(super) struct Expansion {
    pub(super) net: Fst,
    /// How many entries its arcs stand for.
    pub(super) size: usize,
    /// Whether it has a word. Flags may keep the net from showing that.
    pub(super) has_words: bool,
}

pub(crate) struct Expander<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) symbols: &'a mut Symbols,
    pub(super) budget: &'a Budget,
    pub(super) letters: Letters,
    pub(super) flag_meanings: HashMap<Sym, FlagMeaning>,
    /// The letter of a mention that agrees with none, and whether any row passes. To explain, by place too.
    pub(super) selections: HashMap<(Selection, Option<Span>), (Sym, bool)>,
    expansions: HashMap<Call, Rc<Expansion>>,
    listings: HashMap<(PatternId, Filter), TableId>,
    /// The bytes that are kept, and a charge for the work so far.
    pub(super) spent: usize,
}

impl<'a> Expander<'a> {
    pub(crate) fn new(grammar: &'a Grammar, symbols: &'a mut Symbols, budget: &'a Budget) -> Self {
        let mut letters = Letters::default();
        letters.tables.clone_from(&grammar.tables);
        let (flag_meanings, selections, expansions, listings) = Default::default();
        Self {
            grammar,
            symbols,
            budget,
            letters,
            flag_meanings,
            selections,
            expansions,
            listings,
            spent: 0,
        }
    }

    /// The mistakes that only expanding shows.
    pub(crate) fn take_errors(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.letters.errors)
    }

    /// Whether `element`, taken once, gives anything under `filter` alone.
    pub(crate) fn has_words(
        &mut self,
        element: &Element,
        filter: Filter,
        agreement: Agreement,
    ) -> Result<bool, Diagnostic> {
        Ok(match element.target {
            Target::Pattern(pattern, kept_sides) => {
                self.expand(Call { pattern, filter, kept_sides, agreement })?.has_words
            }
            Target::Columns(columns) => {
                let selection =
                    Selection { columns, filter, kept_sides: [true; 2], weighs: [true; 2] };
                (0..self.letters.row_count(columns)).any(|row| self.letters.passes(&selection, row))
            }
        })
    }

    /// Each call is expanded once. Recurses as deep as patterns nest.
    pub(super) fn expand(&mut self, call: Call) -> Result<Rc<Expansion>, Diagnostic> {
        if let Some(known) = self.expansions.get(&call) {
            return Ok(known.clone());
        }
        let pattern = &self.grammar.patterns[call.pattern];
        let (mut builder, mut has_words) = (Builder::default(), false);
        for line in &pattern.lines {
            has_words |= self.add_line(line, &call, &mut builder)?;
        }
        let net = builder
            .finish(&[])
            .minimize(self.budget)
            .map_err(|cause| too_large(cause, pattern.span))?;
        let size = net.all_arcs().iter().map(|arc| self.letters.get(arc.upper).morphs.len()).sum();
        self.spent += size_of_val(net.all_arcs());
        let expansion = Rc::new(Expansion { net, size, has_words });
        self.expansions.insert(call, expansion.clone());
        Ok(expansion)
    }

    /// A table of the pattern's strings, so that its mentions can agree. Linear in their total length.
    pub(super) fn listing(
        &mut self,
        pattern: PatternId,
        filter: Filter,
        mention: Span,
    ) -> Result<TableId, Diagnostic> {
        let key = (pattern, filter.clone());
        if let Some(&known) = self.listings.get(&key) {
            return Ok(known);
        }
        let call = Call { pattern, filter, kept_sides: [true; 2], agreement: Agreement::InStates };
        let (net, source) = (&self.expand(call)?.net, &self.grammar.patterns[pattern]);
        let (mut rows, mut pending) = (Vec::new(), vec![(Fst::START, 0, Cell::default())]);
        while let Some((state, length, cell)) = pending.pop() {
            for arc in net.arcs(state) {
                for morph in &self.letters.get(arc.upper).morphs {
                    if morph.regex.is_some() || length == net.state_count() {
                        let text = format!(
                            "`{}` has a loop or a regex, so its mentions in this line cannot agree",
                            source.header
                        );
                        return Err(Diagnostic::error(mention, text)
                            .help("put one of the mentions in brackets, if they need not agree"));
                    }
                    let mut longer = Cell {
                        sides: cell.sides.clone(),
                        weight: times(cell.weight, morph.weight),
                        ..Cell::default()
                    };
                    for &(upper, lower) in self.letters.strings.get(morph.pairs) {
                        longer.sides[0]
                            .extend(Some(upper).filter(|&symbol| symbol != Sym::EPSILON));
                        longer.sides[1]
                            .extend(Some(lower).filter(|&symbol| symbol != Sym::EPSILON));
                    }
                    self.spent += 2 * size_of::<Cell>()
                        + 8 * longer.sides.iter().map(Vec::len).sum::<usize>();
                    pending.push((arc.target, length + 1, longer));
                }
            }
            if net.is_final(state) {
                rows.push(Rc::new(Row { span: source.span, cells: vec![cell] }));
            }
            self.budget.check(self.spent).map_err(|cause| too_large(cause, mention))?;
        }
        let name = source.header.trim_start_matches("PATTERN ").to_owned();
        self.letters.tables.push(Rc::new(Table { name, span: source.span, width: 1, rows }));
        Ok(*self.listings.entry(key).or_insert(TableId::new(self.letters.tables.len() - 1)))
    }
}

pub(super) fn too_large(cause: OperationError, span: Span) -> Diagnostic {
    cause.at(span, "this pattern")
}
