//! foma's "binary" format, which under its gzip packing is text in sections.
//!
//! A line of `##states##` is `[state] in [out] target [final]`: `state` and `final` stand on a
//! state's first line only, `out` is left out when it equals `in`, and -1 stands for "no arc".

use super::bytes::{Input, push_decimal};
use super::draft::Draft;
use super::spelling::{self, Numbering, Unused};
use super::{Named, Problem};
use crate::fst::{Arc, Fst, StateId, Sym, Symbols};
use crate::words::{PathCount, count_paths};

pub(super) const MAGIC: &str = "##foma-net ";

/// foma numbers symbols in 16 signed bits, and has fixed buffers for lines and names.
const MAX_SYMBOLS: usize = 1 << 15;
const MAX_SYMBOL_LENGTH: usize = 4000;
const MAX_NAME_LENGTH: usize = 39;

pub(super) fn read(input: &mut Input, symbols: &mut Symbols) -> Result<Named, Problem> {
    if input.until(b'\n')? != b"##foma-net 1.0##" {
        return Err("it is not in version 1.0 of foma's format, the only one known".into());
    }
    expect(input, "##props##")?;
    let properties = String::from_utf8_lossy(input.until(b'\n')?);
    let properties: Vec<&str> = properties.splitn(13, ' ').collect();
    let count = |position: usize| properties.get(position)?.parse::<u64>().ok();
    let (Some(states), Some(lines)) = (count(2), count(3)) else {
        return Err(input.damaged_line("the numbers of states and lines are missing"));
    };
    let name = properties.get(12).copied().unwrap_or_default().to_owned();
    let mut draft = Draft::with_states(input.room_for(states, 4, "states")?);
    expect(input, "##sigma##")?;
    let sigma = read_sigma(input, symbols)?;
    let mut state = None;
    let mut lines_read = 1;
    draft.reserve(input.room_for(lines, 4, "lines").unwrap_or(0));
    let mut numbers = [0; 5];
    while !input.rest().starts_with(b"-1") {
        let count = input.numbers(&mut numbers)?.unwrap_or(0);
        read_arc(&numbers[..count], &sigma, &mut state, &mut draft)
            .map_err(|what| input.damaged_line(what))?;
        lines_read += 1;
    }
    input.until(b'\n')?;
    if lines_read != lines {
        let what = format!("{lines} lines of states were announced, and there are {lines_read}");
        return Err(input.damaged_line(what));
    }
    // A confusion matrix may follow, which is no part of the net.
    while input.until(b'\n')? != b"##end##" {}
    Ok((name, draft.finish(&sigma.into_iter().flatten().collect::<Vec<_>>(), symbols)?))
}

fn expect(input: &mut Input, heading: &str) -> Result<(), Problem> {
    if input.until(b'\n')? == heading.as_bytes() {
        return Ok(());
    }
    Err(input.damaged_line(format!("expected `{heading}`")))
}

fn read_sigma(input: &mut Input, symbols: &mut Symbols) -> Result<Vec<Option<Sym>>, Problem> {
    let mut sigma = vec![Some(Sym::EPSILON), Some(Sym::UNKNOWN), Some(Sym::IDENTITY)];
    loop {
        let line = input.until(b'\n')?;
        let line = input.text(line)?;
        if line == "##states##" {
            return Ok(sigma);
        }
        let entry = line.split_once(' ').map(|(number, name)| (number.parse::<u16>(), name));
        let Some((Ok(number), mut name)) = entry else {
            return Err(input.damaged_line("expected a symbol's number and name"));
        };
        if name.is_empty() {
            expect(input, "")?;
            name = "\n";
        }
        let number = usize::from(number);
        sigma.resize(sigma.len().max(number + 1), None);
        if number > 2 && sigma[number].replace(spelling::symbol(name, symbols)).is_some() {
            return Err(input.damaged_line(format!("two symbols have the number {number}")));
        }
    }
}

#[inline]
fn read_arc(
    numbers: &[i32],
    sigma: &[Option<Sym>],
    state: &mut Option<StateId>,
    draft: &mut Draft,
) -> Result<(), Problem> {
    let (start, upper, lower, target) = match *numbers {
        [both, target] => (None, both, both, target),
        [upper, lower, target] => (None, upper, lower, target),
        [state, both, target, last] => (Some((state, last)), both, both, target),
        [state, upper, lower, target, last] => (Some((state, last)), upper, lower, target),
        _ => return Err("expected two to five numbers".to_owned()),
    };
    if let Some((number, is_final)) = start {
        *state = Some(StateId::new(number as usize));
        if is_final == 1 {
            draft.set_final(StateId::new(number as usize), 0.0)?;
        }
    }
    if target == -1 {
        return Ok(());
    }
    let symbol = |number: i32| {
        let symbol = sigma.get(number as usize).copied().flatten();
        symbol.ok_or_else(|| format!("there is no symbol {number}"))
    };
    let source = state.ok_or("an arc comes before any state")?;
    draft.add_arc(source, Arc::new(symbol(upper)?, symbol(lower)?, StateId::new(target as usize)))
}

pub(super) fn write(
    name: &str,
    fst: &Fst,
    symbols: &Symbols,
    unused: Unused,
    out: &mut Vec<u8>,
) -> Result<(), Problem> {
    let numbering = Numbering::of(fst, symbols, unused)?;
    if numbering.order.len() > MAX_SYMBOLS {
        let (count, most) = (numbering.order.len() - 3, MAX_SYMBOLS - 3);
        return Err(format!("it has {count} symbols, and there is room for {most}"));
    } else if name.len() > MAX_NAME_LENGTH || name.contains(['\n', '\0']) {
        return Err(format!(
            "the name `{name}` is not one line of at most {MAX_NAME_LENGTH} bytes"
        ));
    }
    out.extend_from_slice(b"##foma-net 1.0##\n##props##\n");
    out.extend_from_slice(properties(name, fst).as_bytes());
    out.extend_from_slice(b"##sigma##\n");
    let used = spelling::used(fst, symbols, |arc| [arc.upper, arc.lower]);
    for (number, &symbol) in numbering.order.iter().enumerate() {
        let name = spelling::name(symbol, symbols);
        if name.contains('\n') && name != "\n" {
            return Err(spelling::unwritable(name, "holds a line break"));
        } else if name.len() > MAX_SYMBOL_LENGTH {
            return Err(spelling::unwritable(name, "is too long"));
        } else if symbol.is_ordinary() || used[symbol.index()] {
            out.extend_from_slice(format!("{number} {name}\n").as_bytes());
        }
    }
    out.extend_from_slice(b"##states##\n");
    out.reserve(12 * (fst.arc_count() + fst.state_count()));
    let mut row = Vec::new();
    for state in fst.states() {
        numbering.row(fst.arcs(state), &mut row);
        let ending: &[u8] = if fst.is_final(state) { b" 1\n" } else { b" 0\n" };
        push_decimal(out, state.bits());
        out.push(b' ');
        if row.is_empty() {
            out.extend_from_slice(b"-1 -1");
            out.extend_from_slice(ending);
        }
        for (position, arc) in row.iter().enumerate() {
            push_decimal(out, arc.input);
            out.push(b' ');
            if arc.output != arc.input {
                push_decimal(out, arc.output);
                out.push(b' ');
            }
            push_decimal(out, arc.target.bits());
            out.extend_from_slice(if position == 0 { ending } else { b"\n" });
        }
    }
    out.extend_from_slice(b"-1 -1 -1 -1 -1\n##end##\n");
    Ok(())
}

/// Arity and counts; then whether the net is deterministic, trimmed, minimal, free of epsilons and
/// free of loops, where 0 ("no") makes foma find out for itself; then whether it is complete.
fn properties(name: &str, fst: &Fst) -> String {
    let arity = if fst.is_acceptor() { 1 } else { 2 };
    let (arcs, states) = (fst.arc_count(), fst.state_count());
    let lines = fst.states().map(|state| fst.arcs(state).len().max(1)).sum::<usize>() + 1;
    let finals = fst.states().filter(|&state| fst.is_final(state)).count();
    let paths = match count_paths(fst) {
        PathCount::Exactly(count) => i64::try_from(count).unwrap_or(-2),
        PathCount::Countless => -2,
        PathCount::Cyclic => -1,
    };
    let loop_free = u8::from(paths != -1);
    let name = if name.is_empty() { "morfa" } else { name };
    format!("{arity} {arcs} {states} {lines} {finals} {paths} 0 0 0 0 {loop_free} 2 {name}\n")
}
