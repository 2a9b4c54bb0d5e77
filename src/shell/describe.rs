//! What `print` tells of nets and definitions, in foma's layout.

use std::collections::{BTreeMap, VecDeque};

use super::request::{Done, Request};
use crate::algorithms::IndirectSort;
use crate::fst::{Arc, Fst, Side, StateId, Sym, Symbols};
use crate::syntax::xfst::Print;
use crate::words::{PathCount, count_paths};

pub(super) fn print(what: Print, request: &mut Request) -> Done {
    let lines = match what {
        Print::Stack | Print::Name | Print::Defined | Print::Lists => of_session(what, request)?,
        Print::Shortest | Print::ShortestSize | Print::Longest | Print::LongestSize => {
            extremes(what, request)?
        }
        _ => of_net(what, &*request.named_net()?, &request.cx.symbols),
    };
    for line in lines {
        request.cx.options.budget.check(0)?;
        writeln!(request.out, "{line}")?;
    }
    Ok(())
}

pub(super) fn size(fst: &Fst) -> String {
    let counted =
        |count: u128, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let paths = match count_paths(fst) {
        PathCount::Exactly(count) => counted(count, "path"),
        PathCount::Countless => format!("more than {} paths", u128::MAX),
        PathCount::Cyclic => "Cyclic".to_owned(),
    };
    let (states, arcs) = (fst.state_count() as u128, fst.arc_count() as u128);
    format!("{}, {}, {paths}.", counted(states, "state"), counted(arcs, "arc"))
}

/// A pair as foma writes it, where `@` is any unknown symbol left as it is.
pub(super) fn label(upper: Sym, lower: Sym, symbols: &Symbols) -> String {
    let name = |symbol| match symbol {
        Sym::EPSILON => "0",
        Sym::UNKNOWN => "?",
        Sym::IDENTITY => "@",
        _ => symbols.name(symbol),
    };
    if upper == lower && upper != Sym::UNKNOWN {
        name(upper).to_owned()
    } else {
        format!("{}:{}", name(upper), name(lower))
    }
}

fn of_session(what: Print, request: &mut Request) -> Done<Vec<String>> {
    let (session, mut lines) = (request.session, Vec::new());
    match what {
        Print::Name => {
            session.top_nets(request.cx, 1, request.span)?;
            lines.extend(session.stack.last().map(|top| top.name.clone()));
        }
        Print::Stack => {
            for (depth, each) in session.stack.iter().rev().enumerate() {
                let size = size(&*request.cx.force(each.net)?);
                lines.push(format!("{depth}: {size} {}", each.name).trim_end().to_owned());
            }
        }
        Print::Defined => {
            for (name, &net) in &session.scope.nets {
                lines.push(format!("{name}\t{}", size(&*request.cx.force(net)?)));
            }
            for (name, namesakes) in &session.scope.functions {
                lines.extend(namesakes.iter().map(|function| {
                    let body = function
                        .body
                        .as_ref()
                        .map_or("", |body| request.cx.sources.slice(body.span));
                    format!("{name}({})\t{body}", function.parameters.join(", "))
                }));
            }
        }
        _ => {
            let (symbols, wanted) = (&request.cx.symbols, request.text());
            for (&list, members) in &session.scope.lists {
                let members: Vec<&str> =
                    members.iter().map(|&member| symbols.name(member)).collect();
                if wanted.is_empty() || wanted == symbols.name(list) {
                    lines.push(format!("{}\t{}", symbols.name(list), members.join(" ")));
                }
            }
        }
    }
    Ok(lines)
}

fn of_net(what: Print, fst: &Fst, symbols: &Symbols) -> Vec<String> {
    let names = |wanted: fn(&&Sym) -> bool| {
        let mut names: Vec<&str> =
            fst.alphabet().iter().filter(wanted).map(|&s| symbols.name(s)).collect();
        names.indirect_sort();
        names
    };
    let sigma = || {
        let has =
            |symbol| fst.all_arcs().iter().any(|arc| arc.upper == symbol || arc.lower == symbol);
        let wildcards =
            [(Sym::UNKNOWN, "?"), (Sym::IDENTITY, "@")].into_iter().filter(|each| has(each.0));
        let all: Vec<&str> = wildcards.map(|each| each.1).chain(names(|_| true)).collect();
        vec![format!("Sigma: {}", all.join(" ")), format!("Size: {}.", fst.alphabet().len())]
    };
    let tally = || {
        let mut tally: BTreeMap<String, usize> = BTreeMap::new();
        for arc in fst.all_arcs() {
            *tally.entry(label(arc.upper, arc.lower, symbols)).or_default() += 1;
        }
        tally
    };
    match what {
        Print::Sigma => sigma(),
        Print::Flags => names(|symbol| symbol.is_flag()).into_iter().map(str::to_owned).collect(),
        Print::Labels => {
            let labels: Vec<String> = tally().into_keys().collect();
            vec![format!("Labels: {}", labels.join(" ")), format!("Size: {}.", labels.len())]
        }
        Print::LabelTally => {
            tally().iter().map(|(label, count)| format!("{label}\t{count}")).collect()
        }
        Print::Net => {
            let arity = format!("Arity: {}", if fst.is_acceptor() { 1 } else { 2 });
            let states = fst.states().map(|state| state_line(fst, state, symbols));
            sigma().into_iter().chain([arity]).chain(states).collect()
        }
        _ => vec![size(fst)],
    }
}

fn state_line(fst: &Fst, state: StateId, symbols: &Symbols) -> String {
    let weighing = |weight| if weight == 0.0 { String::new() } else { format!("::{weight}") };
    let name = |state| format!("{}s{state}", if fst.is_final(state) { "f" } else { "" });
    let arc_text = |arc: &Arc| {
        let mut label = label(arc.upper, arc.lower, symbols);
        if arc.upper != arc.lower || arc.upper == Sym::UNKNOWN {
            label = format!("<{label}>");
        }
        format!("{label}{} -> {}", weighing(arc.weight), name(arc.target))
    };
    let mut arcs: Vec<String> = fst.arcs(state).iter().map(arc_text).collect();
    arcs.indirect_sort();
    let arcs = if arcs.is_empty() { "(no arcs)".to_owned() } else { arcs.join(", ") };
    let start = if state == Fst::START { "S" } else { "" };
    let weight =
        if fst.is_final(state) { weighing(fst.final_weight(state)) } else { String::new() };
    format!("{start}{}{weight}:\t{arcs}.", name(state))
}

/// A shortest or longest string of each side, or its length in symbols.
fn extremes(what: Print, request: &mut Request) -> Done<Vec<String>> {
    let fst = request.named_net()?;
    let (symbols, budget) = (&request.cx.symbols, &request.cx.options.budget);
    let sides = [("Upper: ", Side::Upper), ("Lower: ", Side::Lower)];
    let sides = if fst.is_acceptor() { &[("", Side::Upper)][..] } else { &sides[..] };
    let mut lines = Vec::new();
    for &(heading, side) in sides {
        let strings = fst
            .unweighted()
            .project(side)
            .eliminate_flags(None, symbols, budget)?
            .minimize(budget)?;
        let is_shortest = matches!(what, Print::Shortest | Print::ShortestSize);
        let text = match if is_shortest { shortest(&strings) } else { longest(&strings) } {
            _ if strings.is_empty() => "(there is no string)".to_owned(),
            None => "(there is no longest string)".to_owned(),
            Some(string) if matches!(what, Print::Shortest | Print::Longest) => string
                .iter()
                .map(|&s| if s.is_wildcard() { "?" } else { symbols.name(s) })
                .collect(),
            Some(string) => string.len().to_string(),
        };
        lines.push(format!("{heading}{text}"));
    }
    Ok(lines)
}

/// By a breadth-first search of an acceptor with no epsilons.
fn shortest(fst: &Fst) -> Option<Vec<Sym>> {
    let mut came_from = vec![None; fst.state_count()];
    let mut waiting = VecDeque::from([Fst::START]);
    while let Some(mut state) = waiting.pop_front() {
        if fst.is_final(state) {
            let mut string = Vec::new();
            while let Some((before, symbol)) = came_from[state] {
                string.push(symbol);
                state = before;
            }
            string.reverse();
            return Some(string);
        }
        for arc in fst.arcs(state) {
            if arc.target != Fst::START && came_from[arc.target].is_none() {
                came_from[arc.target] = Some((state, arc.upper));
                waiting.push_back(arc.target);
            }
        }
    }
    None
}

/// Of a trimmed acceptor with no epsilons, unless it has a cycle.
fn longest(fst: &Fst) -> Option<Vec<Sym>> {
    let components = fst.components(|_| true);
    if components.has_cycle() {
        return None;
    }
    let mut ends_first: Vec<StateId> = fst.states().collect();
    ends_first.indirect_sort_by_key(|&state| components.of_node[state]);
    let mut onward: Vec<(usize, Option<&Arc>)> = vec![(0, None); fst.state_count()];
    for state in ends_first {
        let ways = fst.arcs(state).iter().map(|arc| (onward[arc.target].0 + 1, Some(arc)));
        onward[state] = ways.max_by_key(|way| way.0).unwrap_or_default();
    }
    let arcs = std::iter::successors(onward[0].1, |arc| onward[arc.target].1);
    Some(arcs.map(|arc| arc.upper).collect())
}
