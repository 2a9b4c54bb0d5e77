//! The rules that foma and HFST read differently.
//!
//! With no dialect, a rule that touches one of these points is built in the other tool's way too. It
//! is warned of only if some input then has other outputs.

use crate::compile::graph::Evaluated;
use crate::fst::replace::{Direction, Mapping, RuleGroup, Strategy};
use crate::fst::{Arc, Budget, FlagMode, Fst, OperationError, Replacement, Side, Sym, Witnesses};
use crate::source::{Diagnostic, Span};
use crate::syntax::xfst::excerpt;
use crate::syntax::{Dialect, dialect_difference};

/// A point on which one tool departs from the default reading.
#[derive(Clone, Copy)]
enum Departure {
    MatchesFromTheLeft,
    CompetesSeparately,
    ContextsOnTheUpperSide,
    FirstArrowGoverns,
    InsertsOnce,
}

use Departure::*;

impl Departure {
    const ALL: [Self; 5] = [
        MatchesFromTheLeft,
        CompetesSeparately,
        ContextsOnTheUpperSide,
        FirstArrowGoverns,
        InsertsOnce,
    ];

    fn tool(self) -> Dialect {
        match self {
            MatchesFromTheLeft | CompetesSeparately | ContextsOnTheUpperSide => Dialect::Foma,
            FirstArrowGoverns | InsertsOnce => Dialect::Hfst,
        }
    }

    fn apply(self, rules: &mut Replacement<usize>) {
        match self {
            CompetesSeparately => rules.competes_separately = true,
            InsertsOnce => rules.inserts_once = true,
            MatchesFromTheLeft => {
                for mapping in rules.groups.iter_mut().flat_map(|group| &mut group.mappings) {
                    mapping.strategy = match mapping.strategy {
                        Strategy::RightLongest => Strategy::LeftLongest,
                        Strategy::RightShortest => Strategy::LeftShortest,
                        other => other,
                    };
                }
            }
            ContextsOnTheUpperSide => {
                for group in rules.groups.iter_mut().filter(|group| points_left(group)) {
                    group.sides = (group.sides.0.other(), group.sides.1.other());
                }
            }
            FirstArrowGoverns => {
                for group in &mut rules.groups {
                    let Mapping { direction, strategy, optional, .. } = group.mappings[0];
                    for mapping in
                        group.mappings.iter_mut().filter(|each| each.direction == direction)
                    {
                        (mapping.strategy, mapping.optional) = (strategy, optional);
                    }
                }
            }
        }
    }

    /// False only where it cannot matter, which spares most rules a second construction.
    fn concerns(self, rules: &Replacement<usize>, operands: &[&Fst]) -> bool {
        let arrow = |mapping: &Mapping<usize>| (mapping.strategy, mapping.optional);
        match self {
            MatchesFromTheLeft => rules.mappings().any(|mapping| {
                matches!(mapping.strategy, Strategy::RightLongest | Strategy::RightShortest)
            }),
            CompetesSeparately => {
                rules.mappings().nth(1).is_some()
                    && rules.mappings().any(|mapping| mapping.strategy != Strategy::Every)
            }
            ContextsOnTheUpperSide => {
                rules.groups.iter().any(|group| points_left(group) && !group.contexts.is_empty())
            }
            FirstArrowGoverns => rules.groups.iter().any(|group| {
                group.mappings.iter().any(|mapping| arrow(mapping) != arrow(&group.mappings[0]))
            }),
            InsertsOnce => rules.mappings().any(|mapping| {
                let pattern = operands[mapping.pattern];
                let pads =
                    pattern.arcs(Fst::START).first().is_some_and(|arc| arc.upper == Sym::EPSILON);
                !mapping.dotted && (pads || pattern.is_final(Fst::START))
            }),
        }
    }

    /// How the readings differ, and a spelling that both tools read alike.
    fn describe(self) -> (&'static str, &'static str) {
        match self {
            MatchesFromTheLeft => (
                "matches from the right here and in HFST, but from the left in foma",
                "reverse the rule's parts, use `@->` or `@>`, and reverse the whole with `.r`",
            ),
            CompetesSeparately => (
                "has rules that compete for a match here and in HFST, but not in foma",
                "keep the patterns from overlapping, or apply the rules in turn with `.o.`",
            ),
            ContextsOnTheUpperSide => (
                "reads its contexts on one side here and in HFST, and on the other in foma",
                "write the rule with `->`, and invert it with `.i`",
            ),
            FirstArrowGoverns => (
                "has different arrows, and HFST uses the first for all",
                "use one kind of arrow in a rule, and join the rules with `.o.`",
            ),
            InsertsOnce => (
                "inserts without end here and in foma, but once in HFST",
                "write `[..] -> x` to insert once, and `[. A .] -> x` if A can be empty",
            ),
        }
    }
}

fn points_left(group: &RuleGroup<usize>) -> bool {
    group.mappings.iter().all(|mapping| mapping.direction == Direction::Up)
}

/// Makes `rules` mean what they do in `dialect`.
pub(super) fn adopt(rules: &mut Replacement<usize>, dialect: Dialect) {
    for departure in Departure::ALL.into_iter().filter(|each| each.tool() == dialect) {
        departure.apply(rules);
    }
}

pub(super) fn differences(
    node: &Evaluated<'_>,
    rules: &Replacement<usize>,
    span: Span,
) -> Vec<Diagnostic> {
    let input_side = if rules.groups.iter().all(points_left) { Side::Lower } else { Side::Upper };
    let warning = |tool: Dialect| {
        let mut other = rules.clone();
        let mut departures = Departure::ALL
            .into_iter()
            .filter(|each| each.tool() == tool && each.concerns(rules, node.operands));
        departures.find_map(|departure| {
            departure.apply(&mut other);
            let other = other.map(|&operand| node.operands[operand]).compile(node.budget).ok()?;
            let input = telling_input(node, &other, input_side).ok()??;
            let (problem, advice) = departure.describe();
            let text = format!("`{}` {problem}", excerpt(node.sources.slice(span)));
            Some(dialect_difference(problem, span, text, advice).label(input))
        })
    };
    [Dialect::Foma, Dialect::Hfst].into_iter().filter_map(warning).collect()
}

/// A restriction's context in which a wildcard matches the edge of the word too.
pub(super) fn matching_the_edge(context: &Fst) -> Fst {
    context.rewritten(context.alphabet().to_vec(), |arc, rows| {
        rows.push(arc);
        if arc.upper == Sym::IDENTITY {
            rows.push(Arc { upper: Sym::BOUNDARY, lower: Sym::BOUNDARY, ..arc });
        }
    })
}

pub(super) fn restriction_difference(node: &Evaluated<'_>, span: Span) -> Option<Diagnostic> {
    let (centre, sides) = node.operands.split_first()?;
    sides.iter().find(|side| side.has_wildcards())?;
    let read: Vec<Fst> = sides.iter().map(|side| matching_the_edge(side)).collect();
    let contexts: Vec<_> = read.chunks_exact(2).map(|pair| (&pair[0], &pair[1])).collect();
    let other = centre.restrict(&contexts, node.budget).ok()?;
    let input = telling_input(node, &other, Side::Upper).ok()??;
    let text = format!(
        "in `{}`, a wildcard needs a real symbol here and in foma, but matches the edge of the word in HFST",
        excerpt(node.sources.slice(span))
    );
    let advice = "add a context with `.#.` if the edge is meant, or else list the symbols";
    Some(dialect_difference("restriction", span, text, advice).label(input))
}

/// Words about a short input on `side` for which `other` has other outputs than the node's result.
///
/// Nets that differ may only align the same strings differently, so each candidate is looked up.
fn telling_input(
    node: &Evaluated<'_>,
    other: &Fst,
    side: Side,
) -> Result<Option<String>, OperationError> {
    const MAX_CANDIDATES: usize = 100;
    let budget = node.budget;
    let oriented = |fst: &Fst| if side == Side::Upper { fst.clone() } else { fst.invert() };
    let nets = [oriented(node.result), oriented(other)];
    let difference = symmetric_difference(&nets[0], &nets[1], budget)?;
    for path in Witnesses::of(&difference).paths().take(MAX_CANDIDATES) {
        let letter = |arc: &Arc| if arc.upper.is_wildcard() { Sym::IDENTITY } else { arc.upper };
        let pairs: Vec<_> = path.iter().map(|arc| (letter(arc), letter(arc))).collect();
        let input = Fst::path(&pairs).knowing(difference.alphabet());
        let outputs = |net| {
            input.compose(net, FlagMode::Ordinary, budget).map(|paths| paths.project(Side::Lower))
        };
        if !symmetric_difference(&outputs(&nets[0])?, &outputs(&nets[1])?, budget)?.is_empty() {
            return Ok(Some(match node.symbols.spell(&path, Side::Upper) {
                word if word.is_empty() => "they differ on the empty word".to_owned(),
                word => format!("they differ on `{word}`"),
            }));
        }
    }
    Ok(None)
}

fn symmetric_difference(left: &Fst, right: &Fst, budget: &Budget) -> Result<Fst, OperationError> {
    let only = [left.subtract(right, budget)?, right.subtract(left, budget)?];
    Fst::union(&[&only[0], &only[1]], budget)?.unweighted().into_owned().minimize(budget)
}
