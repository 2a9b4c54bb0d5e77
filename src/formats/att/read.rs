//! Reading AT&T text.

use hashbrown::HashMap;

use super::conventions::Conventions;
use super::line::{Line, quoted};
use super::{BETWEEN_NETS, EPSILON, ESCAPES, ends_in_stray_space};
use crate::formats::draft::Draft;
use crate::formats::{Archive, Problem, TextOptions, spelling};
use crate::fst::{Arc, Fst, StateId, Sym, Symbols};
use crate::source::decode;

/// Goes by the first lines, which must not also pass for a regular expression or a list of words.
pub(in crate::formats) fn recognises(bytes: &[u8]) -> bool {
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

pub(in crate::formats) fn read(
    bytes: &[u8],
    options: TextOptions<'_>,
    symbols: &mut Symbols,
) -> Result<Archive, Problem> {
    let text = decode(bytes, options.encoding).map_err(|failure| {
        let line = failure.before.matches('\n').count() + 1;
        format!("line {line}: {}; name its encoding, or save it as UTF-8", failure.problem)
    })?;
    let mut conventions = Conventions::of(&text, options);
    let mut nets = Vec::new();
    let mut lines = text.lines().zip(1usize..).filter(|(line, _)| !line.trim().is_empty());
    loop {
        let section = lines.clone().take_while(|&(line, _)| line != BETWEEN_NETS);
        let start = conventions.start(section.filter_map(|(line, _)| Line::parse(line).ok()));
        let mut net = Reader::default();
        net.states.extend(start.map(|start| (start, Fst::START)));
        let mut more = false;
        for (line, number) in lines.by_ref() {
            if line == BETWEEN_NETS {
                more = true;
                break;
            }
            net.add(line, &conventions, symbols)
                .map_err(|problem| format!("line {number}: {problem}"))?;
        }
        nets.push((String::new(), net.draft.finish(&[], symbols)?));
        if !more {
            return Ok(Archive { nets, writer: conventions.writer, guesses: conventions.guesses });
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
        *self.states.entry(number).or_insert_with(|| self.draft.add_state())
    }

    fn add(
        &mut self,
        line: &str,
        conventions: &Conventions<'_>,
        symbols: &mut Symbols,
    ) -> Result<(), Problem> {
        let Line { state, arc, mut weight, field_count } = Line::parse(line)?;
        let state = self.state(state);
        let Some((target, upper, mut lower)) = arc else {
            return self.draft.set_final(state, weight);
        };
        if let Some(number) =
            lower.parse().ok().filter(|_| conventions.is_acceptor && field_count == 4)
        {
            (lower, weight) = (upper, number);
        }
        // foma would keep such a space and HFST would drop it.
        if line.ends_with(lower) && ends_in_stray_space(lower) && upper != lower {
            return Err(format!(
                "{} ends in a space; remove it, or write `@_SPACE_@` if it is meant",
                quoted(lower)
            ));
        }
        let [upper, lower] = [upper, lower].map(|field| match conventions.epsilon == Some(field) {
            true => Sym::EPSILON,
            false => symbol(field, symbols),
        });
        let target = self.state(target);
        self.draft.add_arc(state, Arc { upper, lower, weight, target })
    }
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
