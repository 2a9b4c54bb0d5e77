//! The programs that change a net arc by arc.

use std::collections::HashMap;
use std::path::Path;

use morfa::steps::{self, Operation};
use morfa::{Arc, Error, State, Symbol, Transducer, TransducerBuilder};

use super::arguments::unsupported;
use super::nets::{Nets, at_line, each_net, read_lines};
use super::strings::symbol;
use super::{Arguments, Outcome, compiler};

/// A symbol, or a pair of them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Label<'a> {
    Symbol(Symbol<'a>),
    Pair(Symbol<'a>, Symbol<'a>),
}

impl<'a> Label<'a> {
    /// A colon at either end is part of a symbol.
    fn parse(text: &'a str) -> Result<Self, Error> {
        let colon = text
            .match_indices(':')
            .map(|(at, _)| at)
            .find(|&at| at > 0 && at + 1 < text.len() && !text[..at].ends_with('\\'));
        match colon {
            _ if text.is_empty() => {
                Err(Error::new("a label is empty").with_help("the empty string is written @0@"))
            }
            Some(at) => Ok(Self::Pair(symbol(&text[..at]), symbol(&text[at + 1..]))),
            None => Ok(Self::Symbol(symbol(text))),
        }
    }
}

/// All at once: the pairs, and then the symbols.
fn substituted<'a>(net: &'a Transducer, changes: &[[&'a str; 2]]) -> Result<Transducer, Error> {
    let mut table = HashMap::new();
    for &[from, to] in changes {
        match (Label::parse(from)?, Label::parse(to)?) {
            (from @ Label::Pair(..), to @ Label::Pair(..)) => table.insert(from, to),
            _ => table.insert(Label::Symbol(symbol(from)), Label::Symbol(symbol(to))),
        };
    }
    let renamed = |old| {
        if let Some(&Label::Symbol(new)) = table.get(&Label::Symbol(old)) { new } else { old }
    };
    net.map_arcs(|arc| {
        let (upper, lower) = (renamed(arc.upper), renamed(arc.lower));
        match table.get(&Label::Pair(upper, lower)) {
            Some(&Label::Pair(upper, lower)) => Arc::new(upper, lower, arc.target),
            _ => Arc::new(upper, lower, arc.target),
        }
        .weighing(arc.weight)
    })
}

pub(super) fn substitute(arguments: &Arguments) -> Outcome {
    const PLACEHOLDER: &str = "@_SUBSTITUTED_@";
    match ["from-label", "to-label", "to-transducer", "from-file"].map(|name| arguments.value(name))
    {
        [Some(from), Some(to), None, None] => {
            each_net(arguments, |net| substituted(&net, &[[from, to]]))
        }
        [Some(from), None, Some(path), None] => {
            let pair = match Label::parse(from)? {
                Label::Symbol(symbol) => (symbol, symbol),
                Label::Pair(upper, lower) => (upper, lower),
            };
            let (inserted, mark) =
                (Nets::read(Path::new(path))?.into_transducers(), Symbol::Named(PLACEHOLDER));
            each_net(arguments, |net| {
                let marked = net.map_arcs(|arc| {
                    if (arc.upper, arc.lower) == pair {
                        Arc::new(mark, mark, arc.target).weighing(arc.weight)
                    } else {
                        arc
                    }
                })?;
                let nets = [marked].into_iter().chain(inserted.first().cloned()).collect();
                steps::apply(&compiler(), &Operation::Substitute(PLACEHOLDER.to_owned()), nets)
            })
        }
        [None, None, None, Some(path)] => {
            let lines = read_lines(Path::new(path))?;
            let changes = Vec::from_iter(
                table(Path::new(path), &lines)?.into_iter().map(|(_, change)| change),
            );
            let together = if arguments.has("in-order") { 1 } else { changes.len().max(1) };
            each_net(arguments, |net| {
                changes.chunks(together).try_fold(net, |net, changes| substituted(&net, changes))
            })
        }
        _ => Err(Error::new("give `-f` with either `-t` or `-T`, or else `-F`")),
    }
}

/// The two fields of each line, with its number. Empty lines and comments have none.
fn table<'a>(path: &Path, lines: &'a [String]) -> Result<Vec<(usize, [&'a str; 2])>, Error> {
    let rows = (1..).zip(lines).filter_map(|(number, line)| match line.split_once('\t') {
        Some((first, second)) if !first.starts_with('#') || first == "#" => {
            Some(Ok((number, [first, second])))
        }
        _ if line.is_empty() || line.starts_with('#') => None,
        _ => Some(Err(at_line(path, number, "a tab must part the two fields"))),
    });
    rows.collect()
}

pub(super) fn reweight(arguments: &Arguments) -> Outcome {
    let function: fn(f32) -> f32 = match arguments.value("function").unwrap_or("id") {
        "id" => |weight| weight,
        "log" => f32::ln,
        "log10" => f32::log10,
        "exp" => f32::exp,
        "sqrt" => f32::sqrt,
        "floor" => f32::floor,
        "ceil" => f32::ceil,
        other => return Err(unsupported(&format!("the function `{other}`"))),
    };
    let bounds = arguments.number("lower-bound")?.unwrap_or(0.0)
        ..=arguments.number("upper-bound")?.unwrap_or(f32::MAX);
    let (mut addition, mut multiplier) = (
        arguments.number("addition")?.unwrap_or(0.0),
        arguments.number("multiplier")?.unwrap_or(1.0),
    );
    let path = arguments.value("tsv-file").map(Path::new);
    let lines = path.map(read_lines).transpose()?.unwrap_or_default();
    // As in HFST, a line of the file sets one of the two numbers, and the other stays as it was.
    let mut rules = Vec::from_iter(
        path.is_none().then(|| (arguments.value("symbol").map(symbol), multiplier, addition)),
    );
    for (number, [name, amount]) in table(path.unwrap_or(Path::new("")), &lines)? {
        let parsed = amount.trim().parse().map_err(|_| {
            at_line(path.unwrap_or(Path::new("")), number, &format!("`{amount}` is not a number"))
        })?;
        *(if amount.starts_with('+') { &mut addition } else { &mut multiplier }) = parsed;
        rules.push((Some(symbol(name)), multiplier, addition));
    }
    let changed =
        |weight: f32, &(_, multiplier, addition): &(Option<Symbol<'_>>, f32, f32)| match bounds
            .contains(&weight)
        {
            true => multiplier * function(weight) + addition,
            false => weight,
        };
    let [upper, lower] =
        ["input-symbol", "output-symbol"].map(|name| arguments.value(name).map(symbol));
    each_net(arguments, |mut net| {
        if !arguments.has("end-states-only") {
            let mut applying = HashMap::new();
            net = net.map_arcs(|arc| {
                let is_chosen = upper.is_none_or(|upper| upper == arc.upper)
                    && lower.is_none_or(|lower| lower == arc.lower);
                let applies = |rule: &&(Option<Symbol<'_>>, f32, f32)| {
                    is_chosen
                        && rule.0.is_none_or(|symbol| [arc.upper, arc.lower].contains(&symbol))
                };
                let own = applying
                    .entry((arc.upper, arc.lower))
                    .or_insert_with(|| Vec::from_iter(rules.iter().filter(applies)));
                arc.weighing(own.iter().copied().fold(arc.weight, changed))
            })?;
        }
        if arguments.has("arcs-only") {
            Ok(net)
        } else {
            net.map_final_weights(|weight| rules.iter().fold(weight, changed))
        }
    })
}

/// Joins a deletion and an insertion into one pair, where the second is all that can follow the first.
/// HFST moves symbols further; the words are the same.
pub(super) fn realign(arguments: &Arguments) -> Outcome {
    let boundary = symbol(arguments.value("boundary").unwrap_or(">"));
    let can_move = |symbol: Symbol<'_>| {
        matches!(symbol, Symbol::Named(_)) && !symbol.is_flag() && symbol != boundary
    };
    each_net(arguments, |net| {
        let mut builder = TransducerBuilder::new();
        net.states().skip(1).for_each(|_| _ = builder.add_state());
        net.alphabet().for_each(|name| builder.add_symbol(name));
        let only_arc = |state: State| {
            net.arcs(state)
                .next()
                .filter(|_| net.arcs(state).len() == 1 && net.final_weight(state).is_none())
        };
        for state in net.states() {
            for arc in net.arcs(state) {
                let joined = only_arc(arc.target).and_then(|next| {
                    match [arc.upper, arc.lower, next.upper, next.lower] {
                        [upper, Symbol::Epsilon, Symbol::Epsilon, lower]
                        | [Symbol::Epsilon, lower, upper, Symbol::Epsilon]
                            if can_move(upper) && can_move(lower) =>
                        {
                            Some(
                                Arc::new(upper, lower, next.target)
                                    .weighing(arc.weight + next.weight),
                            )
                        }
                        _ => None,
                    }
                });
                builder.add_arc(state, joined.unwrap_or(arc))?;
            }
            net.final_weight(state)
                .into_iter()
                .try_for_each(|weight| builder.set_final(state, weight))?;
        }
        Ok(builder.build())
    })
}
