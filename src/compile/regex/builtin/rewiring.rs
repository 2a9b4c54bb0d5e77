//! Operations that keep a net's states, and add or drop arcs. Each is linear in its result.

use hashbrown::HashSet;

use super::{Built, accepted};
use crate::fst::{Arc, Budget, Builder, Fst, Sym, joint_alphabet};

/// The states of `fst`, final as they are there, with no arcs.
pub(super) fn states_of(fst: &Fst) -> Builder {
    let mut builder = Builder::default();
    for state in fst.states() {
        if state != Fst::START {
            builder.add_state();
        }
        builder.set_final(state, fst.final_weight(state));
    }
    builder
}

fn copy_of(fst: &Fst) -> Builder {
    let mut builder = states_of(fst);
    for state in fst.states() {
        fst.arcs(state).iter().for_each(|&arc| builder.add_arc(state, arc));
    }
    builder
}

fn make_all_final(builder: &mut Builder, fst: &Fst) {
    fst.states()
        .filter(|&state| !fst.is_final(state))
        .for_each(|state| builder.set_final(state, 0.0));
}

pub(super) fn all_final(fst: &Fst) -> Fst {
    let mut builder = copy_of(fst);
    make_all_final(&mut builder, fst);
    builder.finish(fst.alphabet())
}

/// Every stretch of a path of the trimmed `fst`.
pub(crate) fn substrings(fst: &Fst) -> Fst {
    if fst.is_empty() {
        return fst.clone();
    }
    let mut builder = Builder::default();
    let exit = builder.add_state();
    builder.set_final(exit, 0.0);
    let base = builder.embed(&all_final(fst), exit);
    fst.states()
        .for_each(|state| builder.add_arc(Fst::START, Arc::epsilon(0.0, state.after(base))));
    builder.finish(fst.alphabet())
}

/// Loops the arcs of `marks` on each state whose finality is `wanted`.
pub(super) fn add_loops(
    fst: &Fst,
    marks: &Fst,
    wanted: fn(bool) -> bool,
    budget: &Budget,
) -> Built {
    let alphabet = joint_alphabet([fst, marks]);
    let (fst, marks) = (fst.extended(&alphabet, budget)?, marks.extended(&alphabet, budget)?);
    let mut builder = copy_of(&fst);
    for state in fst.states().filter(|&state| wanted(fst.is_final(state))) {
        marks
            .all_arcs()
            .iter()
            .for_each(|&arc| builder.add_arc(state, Arc { target: state, ..arc }));
        budget.check(builder.bytes())?;
    }
    Ok(builder.finish(&alphabet))
}

/// Leads each symbol that a state lacks to a final state that accepts whatever follows.
pub(super) fn add_sink(fst: &Fst, budget: &Budget) -> Built {
    let mut builder = copy_of(fst);
    let sink = builder.add_state();
    builder.set_final(sink, 0.0);
    for state in fst.states().chain([sink]) {
        let arcs = if state == sink { &[] } else { fst.arcs(state) };
        for &symbol in fst.alphabet().iter().chain(&[Sym::IDENTITY]) {
            if arcs.binary_search_by_key(&symbol, |arc| arc.upper).is_err() {
                builder.add_arc(state, Arc::new(symbol, symbol, sink));
            }
        }
        budget.check(builder.bytes())?;
    }
    Ok(builder.finish(fst.alphabet()))
}

/// Puts `mark` after each arc into a final state, and makes every old state final.
pub(super) fn mark_tail(fst: &Fst, mark: &Fst, budget: &Budget) -> Built {
    let alphabet = joint_alphabet([fst, mark]);
    let (fst, mark) = (fst.extended(&alphabet, budget)?, mark.extended(&alphabet, budget)?);
    let mut builder = states_of(&fst);
    make_all_final(&mut builder, &fst);
    let mut entries = Vec::new();
    for state in fst.states() {
        entries.push(if fst.is_final(state) { builder.embed(&mark, state) } else { state });
        budget.check(builder.bytes())?;
    }
    for state in fst.states() {
        for &arc in fst.arcs(state) {
            builder.add_arc(state, Arc { target: entries[arc.target], ..arc });
        }
    }
    Ok(builder.finish(&alphabet))
}

/// An acceptor with each pair's upper and lower symbol in turn, and `filler` for epsilon.
pub(super) fn flatten(fst: &Fst, filler: Sym, budget: &Budget) -> Built {
    let fst = fst.extended(&[filler], budget)?;
    let shown = |symbol| if symbol == Sym::EPSILON { filler } else { accepted(symbol) };
    let mut builder = states_of(&fst);
    for state in fst.states() {
        for arc in fst.arcs(state) {
            let (upper, lower, middle) = (shown(arc.upper), shown(arc.lower), builder.add_state());
            builder.add_arc(state, Arc { upper, lower: upper, weight: arc.weight, target: middle });
            builder.add_arc(middle, Arc::new(lower, lower, arc.target));
        }
    }
    Ok(builder.finish(fst.alphabet()))
}

/// Drops the arcs with an `unwanted` symbol on either side.
pub(super) fn without(fst: &Fst, unwanted: impl Fn(Sym) -> bool) -> Fst {
    fst.rewritten(fst.alphabet().to_vec(), |arc, rows| {
        if !unwanted(arc.upper) && !unwanted(arc.lower) {
            rows.push(arc);
        }
    })
}

/// Accepts each pair that is on an arc.
pub(crate) fn labels(fst: &Fst) -> Fst {
    let mut builder = Builder::default();
    let end = builder.add_state();
    builder.set_final(end, 0.0);
    for arc in fst.all_arcs() {
        builder.add_arc(Fst::START, Arc::new(arc.upper, arc.lower, end));
    }
    builder.finish(fst.alphabet())
}

/// Forgets the symbols that only ever go where the identity wildcard goes.
pub(crate) fn compact_alphabet(fst: &Fst) -> Fst {
    if fst.all_arcs().iter().any(|arc| arc.upper == Sym::UNKNOWN || arc.lower == Sym::UNKNOWN) {
        return fst.clone();
    }
    let mut needed = HashSet::new();
    for arcs in fst.states().map(|state| fst.arcs(state)) {
        let wildcards: Vec<&Arc> = arcs.iter().filter(|arc| arc.upper == Sym::IDENTITY).collect();
        let twin = |arc: &Arc, symbol| Arc { upper: symbol, lower: symbol, ..*arc };
        for arc in arcs {
            if arc.upper != arc.lower || !wildcards.contains(&&twin(arc, Sym::IDENTITY)) {
                needed.extend([arc.upper, arc.lower]);
            }
        }
        for wildcard in wildcards {
            let lacks = |&&symbol: &&Sym| {
                arcs.binary_search_by_key(&twin(wildcard, symbol).key(), Arc::key).is_err()
            };
            needed.extend(fst.alphabet().iter().filter(lacks));
        }
    }
    let is_kept = |symbol: &Sym| !symbol.is_ordinary() || needed.contains(symbol);
    fst.rewritten(fst.alphabet().iter().copied().filter(is_kept).collect(), |arc, rows| {
        if is_kept(&arc.upper) {
            rows.push(arc);
        }
    })
}
