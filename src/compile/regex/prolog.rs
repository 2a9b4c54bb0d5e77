//! Nets as Prolog facts, the text format of `read prolog` and `write prolog`.

use std::fmt::Write;

use hashbrown::HashMap;

use crate::fst::{Arc, Builder, Fst, StateId, Sym, Symbols, Weight};
use crate::source::{Diagnostic, Span};
use crate::syntax::Dialect;
use crate::syntax::xfst::excerpt;

struct Draft {
    name: String,
    builder: Builder,
    states: HashMap<u64, StateId>,
    known: Vec<Sym>,
}

/// The nets in `text`, which stands at `span`. There is at least one.
pub(super) fn read_prolog(
    text: &str,
    span: Span,
    dialect: Dialect,
    symbols: &mut Symbols,
) -> Result<Vec<(String, Fst)>, Diagnostic> {
    let (mut drafts, is_foma) = (Vec::new(), dialect == Dialect::Foma || has_lone_backslash(text));
    let mut start = span.start as usize;
    for line in text.split_inclusive('\n') {
        let fact = line.trim();
        let is_blank = fact.is_empty() || fact.starts_with(['#', '%']);
        if !is_blank && read_fact(fact, is_foma, &mut drafts, symbols).is_none() {
            let place = Span::new(span.file, start, start + line.trim_end().len());
            return Err(Diagnostic::error(
                place,
                format!("`{}` is not part of a net", excerpt(fact)),
            )
            .help(r#"a net reads `network(N).`, `arc(N, 0, 1, "a":"b").`, `final(N, 1).`"#));
        }
        start += line.len();
    }
    if drafts.is_empty() {
        return Err(Diagnostic::error(span, "there is no `network` in this text"));
    }
    Ok(drafts.into_iter().map(|draft| (draft.name, draft.builder.finish(&draft.known))).collect())
}

fn read_fact(
    fact: &str,
    is_foma: bool,
    drafts: &mut Vec<Draft>,
    symbols: &mut Symbols,
) -> Option<()> {
    let (predicate, arguments) = fact.strip_suffix(").")?.split_once('(')?;
    if predicate == "network" {
        let (name, states) = (arguments.to_owned(), HashMap::from([(0, Fst::START)]));
        drafts.push(Draft { name, builder: Builder::default(), states, known: Vec::new() });
        return Some(());
    }
    let draft = drafts.last_mut()?;
    let mut rest = arguments.split_once(',')?.1;
    let mut state = |rest: &mut &str| {
        let (number, after) = rest.split_once(',').unwrap_or((rest, ""));
        *rest = after;
        let state = draft.states.entry(number.trim().parse().ok()?);
        Some(*state.or_insert_with(|| draft.builder.add_state()))
    };
    let weight = |rest: &str| match rest.trim_matches([',', ' ']) {
        "" => Some(0.0),
        number => number.parse().ok().filter(|weight: &Weight| weight.is_finite()),
    };
    match predicate {
        "symbol" => draft.known.push(read_symbol(&mut rest, is_foma, symbols)?),
        "final" => {
            let state = state(&mut rest)?;
            draft.builder.set_final(state, weight(rest)?);
        }
        "arc" => {
            let (source, target) = (state(&mut rest)?, state(&mut rest)?);
            let (upper, lower) =
                match (read_symbol(&mut rest, is_foma, symbols)?, rest.strip_prefix(':')) {
                    (Sym::UNKNOWN, None) => (Sym::IDENTITY, Sym::IDENTITY),
                    (both, None) => (both, both),
                    (upper, Some(after)) => {
                        rest = after;
                        (upper, read_symbol(&mut rest, is_foma, symbols)?)
                    }
                };
            draft.builder.add_arc(source, Arc { upper, lower, weight: weight(rest)?, target });
        }
        _ => return None,
    }
    Some(())
}

/// The text between the quotes of the symbol that `rest` begins with, and what follows it. foma
/// escapes no backslash, so a quote closes the symbol only where the fact can go on.
fn split_symbol(rest: &str) -> Option<(&str, &str)> {
    let rest = rest.trim_start().strip_prefix('"')?;
    let closes = |&end: &usize| {
        let after = &rest[end + 1..];
        let is_last = |text: &str| {
            text.is_empty()
                || text
                    .strip_prefix(',')
                    .is_some_and(|weight| weight.trim().parse::<Weight>().is_ok())
        };
        is_last(after.trim_end())
            || after.strip_prefix(":\"").is_some_and(|other| other.contains('"'))
    };
    let end = rest.match_indices('"').map(|(end, _)| end).find(closes)?;
    Some((&rest[..end], &rest[end + 1..]))
}

/// HFST doubles each backslash, so one that escapes nothing shows that foma wrote the text.
fn has_lone_backslash(text: &str) -> bool {
    let is_lone = |name: &str| {
        name.replace(r"\\", "").split('\\').skip(1).any(|escaped| !escaped.starts_with(['"', 'n']))
    };
    text.lines().filter(|line| line.contains('\\')).any(|line| {
        let label = line.trim().strip_suffix(").").and_then(|fact| fact.get(fact.find('"')?..));
        label.and_then(split_symbol).is_some_and(|(upper, rest)| {
            is_lone(upper)
                || rest
                    .strip_prefix(':')
                    .and_then(split_symbol)
                    .is_some_and(|(lower, _)| is_lone(lower))
        })
    })
}

fn read_symbol(rest: &mut &str, is_foma: bool, symbols: &mut Symbols) -> Option<Sym> {
    let (written, after) = split_symbol(rest)?;
    *rest = after;
    let unescape = |part: &str| part.replace("\\\"", "\"").replace(r"\n", "\n");
    let name = match is_foma {
        true => written.replace("\\\"", "\""),
        false => written.split(r"\\").map(unescape).collect::<Vec<_>>().join("\\"),
    };
    Some(match name.as_str() {
        "0" => Sym::EPSILON,
        "?" => Sym::UNKNOWN,
        ".#." => Sym::BOUNDARY,
        "%0" | "%?" => symbols.intern(&name[1..]),
        _ => symbols.intern(&name),
    })
}

pub(crate) fn write_prolog(name: &str, fst: &Fst, symbols: &Symbols) -> String {
    let quoted = |symbol: Sym| match symbols.name(symbol) {
        _ if symbol.is_wildcard() => "\"?\"".to_owned(),
        "" => "\"0\"".to_owned(),
        special @ ("0" | "?") => format!("\"%{special}\""),
        name => {
            format!("\"{}\"", name.replace('\\', r"\\").replace('"', "\\\"").replace('\n', r"\n"))
        }
    };
    let weighing =
        |weight: Weight| if weight == 0.0 { String::new() } else { format!(", {weight}") };
    let mut text = format!("network({name}).\n");
    let mut on_arc = vec![false; symbols.len()];
    for symbol in fst.all_arcs().iter().flat_map(|arc| [arc.upper, arc.lower]) {
        on_arc[symbol.index()] = true;
    }
    // Writing to a string cannot fail.
    for &symbol in fst.alphabet().iter().filter(|symbol| !on_arc[symbol.index()]) {
        let _ = writeln!(text, "symbol({name}, {}).", quoted(symbol));
    }
    for state in fst.states() {
        for arc in fst.arcs(state) {
            let mut label = quoted(arc.upper);
            if arc.upper != arc.lower || arc.upper == Sym::UNKNOWN {
                label = format!("{label}:{}", quoted(arc.lower));
            }
            let (target, weight) = (arc.target, weighing(arc.weight));
            let _ = writeln!(text, "arc({name}, {state}, {target}, {label}{weight}).");
        }
    }
    for state in fst.states().filter(|&state| fst.is_final(state)) {
        let _ = writeln!(text, "final({name}, {state}{}).", weighing(fst.final_weight(state)));
    }
    text
}
