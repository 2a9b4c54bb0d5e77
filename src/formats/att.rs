//! AT&T text: `source target upper lower [weight]` for an arc, `state [weight]` for a final state.

use hashbrown::HashMap;

use super::bytes::push_decimal;
use super::draft::Draft;
use super::spelling::{self, Numbering};
use super::{Named, Problem};
use crate::fst::{Arc, Fst, StateId, Sym, Symbols, Weight};
use crate::source::decode;

const EPSILON: &str = "@0@";
const ESCAPES: [(&str, &str); 3] = [("@_SPACE_@", " "), ("@_TAB_@", "\t"), ("@_COLON_@", ":")];
const BETWEEN_NETS: &str = "--";

struct Line<'a> {
    state: u64,
    arc: Option<(u64, &'a str, &'a str)>,
    weight: Weight,
}

impl<'a> Line<'a> {
    fn parse(line: &'a str) -> Result<Self, Problem> {
        let mut fields = [""; 5];
        let mut count = 0;
        let mut push = |field| {
            if let Some(slot) = fields.get_mut(count) {
                *slot = field;
            }
            count += 1;
        };
        if line.contains('\t') {
            let mut pieces = line.split('\t');
            while let Some(piece) = pieces.next() {
                // foma writes a tab as itself, which shows as two empty fields.
                match piece {
                    "" => match pieces.next() {
                        Some("") => push("\t"),
                        Some(_) => return Err("a field is empty".into()),
                        None => {}
                    },
                    _ => push(piece),
                }
            }
        } else {
            line.split(' ').filter(|piece| !piece.is_empty()).for_each(push);
        }
        let state = |field: &str| {
            field.trim().parse().map_err(|_| format!("{} is not a state's number", quoted(field)))
        };
        let weight = |field: &str| match field.trim() {
            "" => Ok(0.0),
            text => text.parse().map_err(|_| format!("{} is not a weight", quoted(text))),
        };
        let (arc, weight) = match count {
            ..=2 => (None, weight(fields[1])?),
            3 => (Some((state(fields[1])?, fields[2], fields[2])), 0.0),
            4 | 5 => (Some((state(fields[1])?, fields[2], fields[3])), weight(fields[4])?),
            _ => return Err(format!("there are {count} fields, and an arc has at most 5")),
        };
        Ok(Self { state: state(fields[0])?, arc, weight })
    }
}

fn quoted(field: &str) -> String {
    format!("`{}`", field.chars().take(40).flat_map(char::escape_debug).collect::<String>())
}

/// Goes by the first lines, which must not also pass for a regular expression or a list of words.
pub(super) fn recognises(bytes: &[u8]) -> bool {
    let head = bytes[..bytes.len().min(4096)].to_vec();
    let head = decode(&head, None).unwrap_or_else(|failure| failure.before.into());
    let mut lines = head.lines().filter(|&line| !line.trim().is_empty() && line != BETWEEN_NETS);
    let Some(first) = lines.next() else { return false };
    let mut numeric = first.split('\t').map(|field| field.parse::<u64>().is_ok());
    if numeric.next() == Some(true) && numeric.next() == Some(true) {
        return true;
    }
    let fits = |line: &str| Line::parse(line).is_ok() && !line.trim_end().ends_with(" ;");
    Line::parse(first).is_ok_and(|line| line.state == 0) && fits(first) && lines.take(1).all(fits)
}

pub(super) fn read(bytes: &[u8], symbols: &mut Symbols) -> Result<Vec<Named>, Problem> {
    let text = decode(bytes, None).map_err(|failure| {
        let line = failure.before.matches('\n').count() + 1;
        format!("line {line}: {}; save the file as UTF-8", failure.problem)
    })?;
    let mut nets = Vec::new();
    let mut lines = text.lines().zip(1usize..).filter(|(line, _)| !line.trim().is_empty());
    loop {
        // As in foma and HFST the start is state 0; without one it is the first, as in OpenFst.
        let has_zero = (lines.clone().take_while(|&(line, _)| line != BETWEEN_NETS))
            .any(|(line, _)| Line::parse(line).is_ok_and(|line| line.state == 0));
        let mut net = Reader::default();
        net.states.extend(has_zero.then_some((0, Fst::START)));
        let mut more = false;
        for (line, number) in lines.by_ref() {
            if line == BETWEEN_NETS {
                more = true;
                break;
            }
            net.add(line, symbols).map_err(|problem| format!("line {number}: {problem}"))?;
        }
        nets.push((String::new(), net.draft.finish(&[])));
        if !more {
            return Ok(nets);
        }
    }
}

#[derive(Default)]
struct Reader {
    draft: Draft,
    /// The file's numbers may be sparse and huge.
    states: HashMap<u64, StateId>,
}

impl Reader {
    fn state(&mut self, number: u64) -> StateId {
        let first = self.states.is_empty();
        let fresh = || if first { Fst::START } else { self.draft.add_state() };
        *self.states.entry(number).or_insert_with(fresh)
    }

    fn add(&mut self, line: &str, symbols: &mut Symbols) -> Result<(), Problem> {
        let Line { state, arc, weight } = Line::parse(line)?;
        let state = self.state(state);
        let Some((target, upper, lower)) = arc else { return self.draft.set_final(state, weight) };
        // foma would keep such a space and HFST would drop it.
        if line.ends_with(lower) && ends_in_stray_space(lower) && upper != lower {
            return Err(format!(
                "{} ends in a space; remove it, or write `@_SPACE_@` if it is meant",
                quoted(lower)
            ));
        }
        let (upper, lower) = (symbol(upper, symbols), symbol(lower, symbols));
        let target = self.state(target);
        self.draft.add_arc(state, Arc { upper, lower, weight, target })
    }
}

fn ends_in_stray_space(field: &str) -> bool {
    field.len() > 1 && field.ends_with(' ')
}

fn symbol(field: &str, symbols: &mut Symbols) -> Sym {
    if field == EPSILON {
        Sym::EPSILON
    } else if field.contains("@_") {
        let unescape = |name: String, &(escape, plain): &(&str, &str)| name.replace(escape, plain);
        spelling::symbol(&ESCAPES.iter().fold(field.to_owned(), unescape), symbols)
    } else {
        spelling::symbol(field, symbols)
    }
}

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

pub(super) fn write(
    fst: &Fst,
    symbols: &Symbols,
    for_foma: bool,
    out: &mut Vec<u8>,
) -> Result<(), Problem> {
    let numbering = Numbering::of(fst, symbols)?;
    let fields = numbering.order.iter().map(|&symbol| field(symbol, symbols, for_foma));
    let fields = fields.collect::<Result<Vec<_>, _>>()?;
    let weighted = fst.is_weighted() && !for_foma;
    let mut line = |state, arc: Option<(StateId, u32, u32)>, weight: Weight| {
        push_decimal(out, state);
        if let Some((target, upper, lower)) = arc {
            out.push(b'\t');
            push_decimal(out, target);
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
    let spare = fst.state_count() as StateId;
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
    Ok(())
}
