//! What a picture shows, before anything has a place: numbered states and labelled arrows.

use std::fmt;

use hashbrown::HashMap;

use crate::algorithms::IndirectSort;
use crate::fst::{Arc, Fst, Interner, Sym, Symbols, Weight};
use crate::workbench::inspect::display;

pub(super) struct Diagram {
    /// The final weight of each state that is final. State 0 is the start.
    pub(super) finals: Vec<Option<Weight>>,
    /// Sorted by source. Arcs between the same two states share an arrow.
    pub(super) arrows: Vec<Arrow>,
}

pub(super) struct Arrow {
    pub(super) source: usize,
    pub(super) target: usize,
    pub(super) labels: Vec<Label>,
}

pub(super) struct Label {
    pub(super) upper: String,
    /// `None` if it is the same symbol.
    pub(super) lower: Option<String>,
    pub(super) weight: Weight,
    pub(super) is_flag: bool,
}

impl Diagram {
    /// Numbers the states breadth first, taking arcs in the order of their symbols' names.
    pub(super) fn new(fst: &Fst, symbols: &Symbols) -> Self {
        let mut states = Interner::<_>::starting_with(Fst::START);
        let (mut finals, mut arrows) = (Vec::new(), Vec::new());
        while let Some(state) = states.get(finals.len()) {
            let source = finals.len();
            let mut arcs = fst.arcs(state).to_vec();
            let order = |symbol: Sym| (symbol.is_wildcard(), symbols.name(symbol));
            arcs.indirect_sort_by_key(|arc| (order(arc.upper), order(arc.lower)));
            let mut by_target = HashMap::new();
            for arc in &arcs {
                let target = states.intern(arc.target) as usize;
                let position = *by_target.entry(target).or_insert_with(|| {
                    arrows.push(Arrow { source, target, labels: Vec::new() });
                    arrows.len() - 1
                });
                arrows[position].labels.push(Label::new(arc, symbols));
            }
            finals.push(fst.is_final(state).then(|| fst.final_weight(state)));
        }
        Self { finals, arrows }
    }
}

impl Label {
    fn new(arc: &Arc, symbols: &Symbols) -> Self {
        let differs = arc.upper != arc.lower || arc.upper == Sym::UNKNOWN;
        Self {
            upper: display::symbol(arc.upper, symbols),
            lower: differs.then(|| display::symbol(arc.lower, symbols)),
            weight: arc.weight,
            is_flag: arc.upper.is_flag(),
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.upper)?;
        if let Some(lower) = &self.lower {
            write!(f, ":{lower}")?;
        }
        f.write_str(&weight_suffix(self.weight))
    }
}

pub(super) fn weight_suffix(weight: Weight) -> String {
    if weight == 0.0 { String::new() } else { format!("/{weight}") }
}
