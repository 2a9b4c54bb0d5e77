//! The programs that make nets from nets.

use std::collections::HashMap;

use morfa::models::{self, Semiring};
use morfa::steps::{self, FlagMode, Operation};
use morfa::{Arc, Error, Side, Symbol, Transducer};

use super::compilers::composition;
use super::nets::{Content, Nets, each_net, paired, write_bytes};
use super::{Arguments, Outcome, compiler};

fn each_pair(
    arguments: &Arguments,
    mut combine: impl FnMut([Transducer; 2]) -> Result<Transducer, Error>,
) -> Outcome {
    let [first, second] = arguments.two_inputs()?;
    // The file is read while a pipe still fills.
    let (first, second) = match first == "-" {
        true => Nets::read(second).and_then(|second| Ok((Nets::read(first)?, second)))?,
        false => (Nets::read(first)?, Nets::read(second)?),
    };
    let (format, pairs) = paired(first, second)?;
    Nets::unnamed(format, pairs.into_iter().map(&mut combine).collect::<Result<Vec<_>, _>>()?)
        .write(arguments)
}

fn binary(arguments: &Arguments, operation: &Operation) -> Outcome {
    each_pair(arguments, |nets| steps::apply(&compiler(), operation, nets.into()))
}

fn unary(arguments: &Arguments, operation: &Operation) -> Outcome {
    each_net(arguments, |net| steps::apply(&compiler(), operation, vec![net]))
}

pub(super) fn concatenate(arguments: &Arguments) -> Outcome {
    binary(arguments, &Operation::Concatenate)
}

pub(super) fn intersect(arguments: &Arguments) -> Outcome {
    binary(arguments, &Operation::Intersect)
}

pub(super) fn union(arguments: &Arguments) -> Outcome {
    binary(arguments, &Operation::Union)
}

pub(super) fn subtract(arguments: &Arguments) -> Outcome {
    binary(arguments, &Operation::Subtract)
}

/// With `-F`, each net's flags pass the other. If both have flags, their features are renamed apart.
pub(super) fn compose(arguments: &Arguments) -> Outcome {
    if !arguments.has("harmonize-flags") {
        return binary(arguments, &Operation::Compose(composition(arguments)?));
    }
    each_pair(arguments, |[first, second]| {
        let renamings = [renamed_flags(&first, "_1"), renamed_flags(&second, "_2")];
        let nets = match renamings.iter().all(|renaming| !renaming.is_empty()) {
            true => vec![renamed(&first, &renamings[0])?, renamed(&second, &renamings[1])?],
            false => vec![first, second],
        };
        steps::apply(&compiler(), &Operation::Compose(FlagMode::Invisible), nets)
    })
}

fn renamed_flags(net: &Transducer, suffix: &str) -> HashMap<String, String> {
    let rename = |name: &str| {
        let end = name[3..].find(['.', '@']).map_or(name.len(), |length| 3 + length);
        (name.to_owned(), format!("{}{suffix}{}", &name[..end], &name[end..]))
    };
    net.alphabet().filter(|&name| Symbol::Named(name).is_flag()).map(rename).collect()
}

fn renamed(net: &Transducer, names: &HashMap<String, String>) -> Result<Transducer, Error> {
    let rename = |symbol| match symbol {
        Symbol::Named(name) if name.starts_with('@') => {
            names.get(name).map_or(symbol, |new| Symbol::Named(new))
        }
        _ => symbol,
    };
    net.map_arcs(|arc| {
        Arc::new(rename(arc.upper), rename(arc.lower), arc.target).weighing(arc.weight)
    })
}

pub(super) fn compose_intersect(arguments: &Arguments) -> Outcome {
    let [lexicons, rules] = arguments.two_inputs()?;
    let (rules, lexicons) = match lexicons == "-" {
        true => (Content::read(rules)?, Nets::read(lexicons)?),
        false => Nets::read(lexicons).and_then(|lexicons| Ok((Content::read(rules)?, lexicons)))?,
    };
    let results = match rules {
        Content::Rules(rules) => lexicons.map(|lexicon| {
            let result = rules.apply(&compiler(), lexicon)?;
            arguments.warn(&result.warnings);
            Ok(result.value)
        })?,
        Content::Nets(rules) => {
            let format = if rules.format == lexicons.format {
                rules.format
            } else {
                morfa::convert::Format::Hfst
            };
            let (mut rules, mut left) = (rules.into_transducers(), lexicons.nets.len());
            Nets { format, ..lexicons }.map(|lexicon| {
                left -= 1;
                let rules = if left == 0 { std::mem::take(&mut rules) } else { rules.clone() };
                steps::apply(
                    &compiler(),
                    &Operation::ComposeIntersect,
                    [lexicon].into_iter().chain(rules).collect(),
                )
            })?
        }
    };
    results.write(arguments)
}

/// A minimal net is also deterministic, and free of epsilons.
pub(super) fn minimize(arguments: &Arguments) -> Outcome {
    each_net(arguments, |net| net.minimize())
}

pub(super) fn eliminate_flags(arguments: &Arguments) -> Outcome {
    unary(arguments, &Operation::EliminateFlags(arguments.value("flag").map(str::to_owned)))
}

pub(super) fn invert(arguments: &Arguments) -> Outcome {
    each_net(arguments, |net| Ok(net.swap_sides()))
}

pub(super) fn project(arguments: &Arguments) -> Outcome {
    let level = arguments.value("project").unwrap_or("input").to_ascii_lowercase();
    let names =
        |all: [&str; 4]| !level.is_empty() && all.iter().any(|name| name.starts_with(&level));
    match (
        names(["upper", "input", "first", "analysis"]),
        names(["lower", "output", "second", "generation"]),
    ) {
        (true, _) => unary(arguments, &Operation::Project(Side::Upper)),
        (_, true) => unary(arguments, &Operation::Project(Side::Lower)),
        _ => Err(Error::new(format!("`{level}` is no side of a net"))
            .with_help("write `upper` or `lower`")),
    }
}

pub(super) fn prune_alphabet(arguments: &Arguments) -> Outcome {
    unary(arguments, &Operation::PruneAlphabet)
}

pub(super) fn push_weights(arguments: &Arguments) -> Outcome {
    let direction = arguments.value("push").unwrap_or("final").to_ascii_lowercase();
    let pushed = |net: &Transducer| models::push_weights(net, Semiring::Tropical, false);
    match direction.as_str() {
        "start" | "initial" | "begin" => each_net(arguments, |net| pushed(&net)),
        "end" | "final" => {
            each_net(arguments, |net| pushed(&net.reverse_arcs())?.reverse_arcs().minimize())
        }
        _ => Err(Error::new(format!("`{direction}` is no direction"))
            .with_help("write `initial` or `final`")),
    }
}

pub(super) fn repeat(arguments: &Arguments) -> Outcome {
    let is_unbounded =
        arguments.value("to").is_some_and(|most| most.to_ascii_lowercase().starts_with("inf"));
    let most = if is_unbounded { None } else { arguments.number("to")? };
    match arguments.number("from")?.unwrap_or(0) {
        least if most.is_some_and(|most| most < least) => {
            Err(Error::new("`--from` is greater than `--to`"))
        }
        least => unary(arguments, &Operation::Repeat(least, most)),
    }
}

pub(super) fn reverse(arguments: &Arguments) -> Outcome {
    match Content::read(arguments.input()?)? {
        Content::Rules(rules) => write_bytes(arguments.output(), &rules.reverse().to_bytes()),
        Content::Nets(nets) => nets.map(|net| Ok(net.reverse_arcs()))?.write(arguments),
    }
}
