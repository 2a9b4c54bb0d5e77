//! Parts of a replace rule that can never match.

use crate::compile::IDLE_RULE;
use crate::compile::graph::Evaluated;
use crate::fst::replace::Output;
use crate::fst::{Fst, Replacement, Side, StateId, Sym};
use crate::source::{Diagnostic, Span};
use crate::syntax::xfst::excerpt;

const EDGE_HELP: &str = "`.#.` belongs in a context, as in `a b -> c || _ .#.`";

/// Where a string may have the edge of the word.
#[derive(Clone, Copy, PartialEq)]
enum Edge {
    Nowhere,
    First,
    Last,
}

/// `places` says where each operand is written.
pub(super) fn check(
    node: &Evaluated<'_>,
    rules: &Replacement<usize>,
    places: &[Span],
) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let mut warn = |operand: usize, problem: &str, help: &str| {
        let text = format!("`{}` {problem}", excerpt(node.sources.slice(places[operand])));
        warnings.push(Diagnostic::warning(IDLE_RULE, places[operand], text).help(help));
    };
    for mapping in rules.mappings() {
        let pattern = node.operands[mapping.pattern];
        if pattern.is_empty() {
            let help = match node.sources.slice(places[mapping.pattern]).contains('∅') {
                true => "`∅` is no string at all: write `[..]` to insert, or `%∅` for the letter",
                false => "look for an `&`, a `-` or a `~` that leaves nothing",
            };
            warn(mapping.pattern, "matches no string, so the rule can never apply", help);
        } else if !can_match(pattern, Edge::Nowhere) {
            warn(
                mapping.pattern,
                "would replace the edge of the word, so the rule can never apply",
                EDGE_HELP,
            );
        } else if has_edge(pattern) {
            warn(mapping.pattern, "can never match where it has the edge of the word", EDGE_HELP);
        } else if let Output::Language(output) = mapping.output
            && has_edge(node.operands[output])
        {
            warn(output, "writes `.#.` into the word as a symbol", EDGE_HELP);
        }
    }
    for &(left, right) in rules.groups.iter().flat_map(|group| &group.contexts) {
        for (side, edge) in [(left, Edge::First), (right, Edge::Last)] {
            if node.operands[side].is_empty() {
                let help = "look for an `&`, a `-` or a `~` that leaves nothing";
                warn(side, "matches no string, so the rule can never apply in this context", help);
            } else if !can_match(node.operands[side], edge) {
                let help = "`.#.` comes first in a left context, and last in a right one";
                warn(
                    side,
                    "looks past the edge of the word, so the rule can never apply in this context",
                    help,
                );
            }
        }
    }
    warnings
}

pub(super) fn ignored_edge(written: &str, span: Span) -> Diagnostic {
    let text = format!(
        "HFST ignores the `.#.` in `{}`, so the rule is not tied to the edge",
        excerpt(written)
    );
    Diagnostic::warning(IDLE_RULE, span, text).help(EDGE_HELP)
}

fn has_edge(fst: &Fst) -> bool {
    fst.all_arcs().iter().any(|arc| Side::BOTH.iter().any(|&side| arc.on(side) == Sym::BOUNDARY))
}

/// Whether the trimmed `fst` has a string with the edge only where it `may_be`. Linear.
fn can_match(fst: &Fst, may_be: Edge) -> bool {
    let past_edge = |state: StateId| {
        fst.arcs(state).iter().filter(|arc| arc.upper == Sym::BOUNDARY).map(|arc| arc.target)
    };
    let mut pending = vec![Fst::START];
    pending.extend(past_edge(Fst::START).filter(|_| may_be == Edge::First));
    let mut seen = vec![false; fst.state_count()];
    while let Some(state) = pending.pop() {
        if fst.is_final(state)
            || (may_be == Edge::Last && past_edge(state).any(|end| fst.is_final(end)))
        {
            return true;
        } else if !std::mem::replace(&mut seen[state], true) {
            let inside = fst.arcs(state).iter().filter(|arc| arc.upper != Sym::BOUNDARY);
            pending.extend(inside.map(|arc| arc.target));
        }
    }
    false
}
