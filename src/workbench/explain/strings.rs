//! Small languages of strings, and paths chosen from them.

use super::Tracer;
use crate::algorithms::{Dense, Dijkstra, LongestMatch};
use crate::fst::{
    Arc, Builder, Flag, FlagMode, Fst, OperationError, Side, StateId, Sym, joint_alphabet,
};

pub(super) type Pair = (Sym, Sym);

#[derive(Clone, Copy)]
pub(super) enum Splitting {
    /// By the longest of the symbols on this side of the net.
    AsLookup(Side),
    /// As an analysis is meant: also by the tags that are declared and in no word.
    AsDeclared,
    Any,
}

fn symbols_on(path: &[Pair], side: Side) -> impl Iterator<Item = Sym> {
    let symbols =
        path.iter().map(move |&(upper, lower)| if side == Side::Upper { upper } else { lower });
    symbols.filter(|&symbol| symbol != Sym::EPSILON)
}

/// One side of a path, without its epsilons.
pub(super) fn side_of(path: &[Pair], side: Side) -> Vec<Sym> {
    symbols_on(path, side).collect()
}

/// One side of a path, without its epsilons and flags.
pub(super) fn visible(path: &[Pair], side: Side) -> impl Iterator<Item = Sym> {
    symbols_on(path, side).filter(|symbol| !symbol.is_flag())
}

pub(super) fn acceptor(string: &[Sym]) -> Fst {
    let known = |symbol: Sym| if symbol == Sym::UNKNOWN { Sym::IDENTITY } else { symbol };
    Fst::path(&string.iter().map(|&symbol| (known(symbol), known(symbol))).collect::<Vec<_>>())
}

/// One string of `language`, its flags included. Flags that the language does not know are dropped:
/// they belong to a later step.
pub(super) fn exactly(string: &[Sym], language: &Fst) -> Fst {
    let kept: Vec<Sym> = string
        .iter()
        .copied()
        .filter(|&symbol| !symbol.is_flag() || language.knows(symbol))
        .collect();
    let path = acceptor(&kept);
    path.rewritten(joint_alphabet([&path, language]), |arc, rows| rows.push(arc))
}

/// Where a deterministic acceptor goes on a symbol.
pub(super) fn step(language: &Fst, state: StateId, symbol: Sym) -> Option<StateId> {
    let symbol = if language.knows(symbol) { symbol } else { Sym::IDENTITY };
    let arcs = language.arcs(state);
    arcs.binary_search_by_key(&symbol, |arc| arc.upper).ok().map(|found| arcs[found].target)
}

/// A light path from `from` to a final state, of those the one that changes least, then the shortest.
///
/// Dijkstra's search; with negative weights it finds a path, not always the lightest.
pub(super) fn lightest_path(fst: &Fst, from: StateId) -> Option<Vec<Pair>> {
    let millis = |weight: f32| (f64::from(weight) * 1000.0) as i64;
    let end = StateId::new(fst.state_count());
    let mut came_by: Vec<Option<(StateId, Pair)>> = vec![None; fst.state_count() + 1];
    let nothing = (Sym::EPSILON, Sym::EPSILON);
    // The last step is part of a distance, so that ties go the same way on every run.
    let mut search = Dijkstra::<StateId, _, Dense>::new();
    search.relax(from, ((0i64, 0u32, 0u32), (from, nothing)));
    while let Some((state, ((weight, changes, length), before))) = search.next() {
        came_by[state] = Some(before);
        if state == end {
            break;
        } else if fst.is_final(state) {
            let weight = weight.saturating_add(millis(fst.final_weight(state)));
            search.relax(end, ((weight, changes, length), (state, nothing)));
        }
        for arc in fst.arcs(state) {
            let weight = weight.saturating_add(millis(arc.weight));
            let cost = (weight, changes + u32::from(arc.upper != arc.lower), length + 1);
            search.relax(arc.target, (cost, (state, (arc.upper, arc.lower))));
        }
    }
    let (mut path, mut state) = (Vec::new(), end);
    while state != from {
        let (before, pair) = came_by[state]?;
        path.extend((pair != nothing).then_some(pair));
        state = before;
    }
    path.reverse();
    Some(path)
}

impl Tracer<'_> {
    /// `text` as a deterministic acceptor.
    pub(super) fn spelt(&mut self, text: &str, splitting: Splitting) -> Fst {
        let every_symbol;
        let (names, matches_per_place) = match splitting {
            Splitting::AsLookup(side) => (&self.lookup_symbols[side as usize], 1),
            Splitting::AsDeclared => (&self.declared_symbols, 1),
            Splitting::Any => {
                every_symbol = LongestMatch::new(
                    self.analyzer.alphabet().filter(|name| Flag::parse(name).is_none()),
                );
                (&every_symbol, usize::MAX)
            }
        };
        let mut builder = Builder::with_states(text.len() + 1);
        builder.set_final(StateId::new(text.len()), 0.0);
        for (at, letter) in text.char_indices() {
            let matches = names.prefixes(&text[at..]).chain([&text[at..at + letter.len_utf8()]]);
            for name in matches.take(matches_per_place) {
                let symbol = self.cx.symbols.intern(name);
                builder.add_arc(
                    StateId::new(at),
                    Arc::new(symbol, symbol, StateId::new(at + name.len())),
                );
            }
        }
        builder.finish(&[]).trim()
    }

    pub(super) fn spelt_or_any(&mut self, form: Option<&str>) -> Fst {
        form.map_or_else(Fst::universal, |form| self.spelt(form, Splitting::Any))
    }

    /// An analysis in its symbols.
    pub(super) fn split(&mut self, analysis: &str) -> Vec<Sym> {
        self.declared_symbols.split(analysis).map(|name| self.cx.symbols.intern(name)).collect()
    }

    /// The paths of `net` whose upper side is in `language`. Where flags first come in, they are obeyed.
    pub(super) fn feed_net(
        &self,
        language: &Fst,
        net: &Fst,
        flags: FlagMode,
    ) -> Result<Fst, OperationError> {
        let budget = &self.cx.options.budget;
        if language.has_flags() || !net.has_flags() {
            return Ok(language.compose(net, flags, budget)?.trim());
        }
        let paths = language.compose(net, FlagMode::InvisibleUnlessKnown, budget)?.trim();
        Ok(paths.obeying_flags(self.input_side, &self.cx.symbols, budget)?.trim())
    }

    pub(super) fn language(&self, paths: &Fst, side: Side) -> Result<Fst, OperationError> {
        paths.unweighted().project(side).minimize(&self.cx.options.budget)
    }

    /// The paths whose lower side is in `wanted`. Flags that it does not know are overlooked.
    pub(super) fn ending_in(&self, paths: &Fst, wanted: &Fst) -> Result<Fst, OperationError> {
        Ok(paths.compose(wanted, FlagMode::InvisibleUnlessKnown, &self.cx.options.budget)?.trim())
    }

    pub(super) fn best_path(
        &self,
        paths: &Fst,
        wanted: &Fst,
    ) -> Result<Option<Vec<Pair>>, OperationError> {
        Ok(lightest_path(&self.ending_in(paths, wanted)?, Fst::START))
    }

    pub(super) fn without_flags(&self, language: &Fst) -> Result<Fst, OperationError> {
        let alphabet =
            language.alphabet().iter().copied().filter(|symbol| !symbol.is_flag()).collect();
        let plain = language.rewritten(alphabet, |arc, rows| {
            rows.push(if arc.upper.is_flag() { Arc::epsilon(arc.weight, arc.target) } else { arc });
        });
        plain.minimize(&self.cx.options.budget)
    }
}
