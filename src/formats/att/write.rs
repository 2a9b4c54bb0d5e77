//! Writing AT&T text.

use super::{EPSILON, ESCAPES, OTHER_EPSILONS, ends_in_stray_space};
use crate::formats::Problem;
use crate::formats::bytes::push_decimal;
use crate::formats::spelling::{self, Numbering, Unused};
use crate::fst::{Fst, StateId, Sym, Symbols, Weight};

fn field(symbol: Sym, symbols: &Symbols, for_foma: bool) -> Result<String, Problem> {
    let name = spelling::name(symbol, symbols);
    if symbol == Sym::EPSILON {
        Ok(EPSILON.to_owned())
    } else if name == EPSILON || ESCAPES.iter().any(|(escape, _)| name.contains(escape)) {
        Err(spelling::unwritable(name, "has a special meaning there"))
    } else if name.contains(['\n', '\r']) {
        Err(spelling::unwritable(name, "holds a line break"))
    } else if for_foma && name.contains('\t') {
        Err(spelling::unwritable(name, "holds a tab"))
    } else if for_foma {
        Ok(name.to_owned())
    } else {
        Ok(name.replace(' ', "@_SPACE_@").replace('\t', "@_TAB_@"))
    }
}

pub(in crate::formats) fn write(
    fst: &Fst,
    symbols: &Symbols,
    for_foma: bool,
    out: &mut Vec<u8>,
) -> Result<(), Problem> {
    let numbering = Numbering::of(fst, symbols, Unused::Dropped)?;
    let fields = numbering.order.iter().map(|&symbol| field(symbol, symbols, for_foma));
    let fields = fields.collect::<Result<Vec<_>, _>>()?;
    let weighted = fst.is_weighted() && !for_foma;
    let mut line = |state: StateId, arc: Option<(StateId, u32, u32)>, weight: Weight| {
        push_decimal(out, state.bits());
        if let Some((target, upper, lower)) = arc {
            out.push(b'\t');
            push_decimal(out, target.bits());
            for side in [upper, lower] {
                out.push(b'\t');
                out.extend_from_slice(fields[side as usize].as_bytes());
            }
            out.extend(ends_in_stray_space(&fields[lower as usize]).then_some(b'\t'));
        }
        if weighted {
            out.extend_from_slice(format!("\t{weight}").as_bytes());
        }
        out.push(b'\n');
    };
    let spare = StateId::new(fst.state_count());
    if fst.arcs(Fst::START).is_empty() && !fst.is_final(Fst::START) {
        // A file with no lines could not be told from any other empty file.
        line(Fst::START, Some((spare, 0, 0)), 0.0);
    }
    let mut row = Vec::new();
    for state in fst.states() {
        numbering.row(fst.arcs(state), &mut row);
        for arc in &row {
            line(state, Some((arc.target, arc.input, arc.output)), arc.weight);
        }
        if fst.is_final(state) {
            line(state, None, fst.final_weight(state));
        }
    }
    // The format has no alphabet, so a symbol that wildcards must not match goes on a dead arc.
    let used = spelling::used(fst, symbols, |arc| [arc.upper, arc.lower]);
    for (symbol, number) in numbering.order.iter().zip(0..) {
        if symbol.is_ordinary() && !used[symbol.index()] {
            line(spare, Some((spare, number, number)), 0.0);
        }
    }
    // With an `@0@` in the file, nobody takes these for the empty string.
    if fields.iter().any(|field| OTHER_EPSILONS.contains(&field.as_str())) {
        line(spare, Some((spare, 0, 0)), 0.0);
    }
    Ok(())
}
