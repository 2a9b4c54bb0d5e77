//! `hfst-fst2strings`.

use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::process::ExitCode;

use morfa::inspect::{Listing, WordWeights};
use morfa::{Arc, Error, State, Symbol, Transducer};

use super::arguments::unsupported;
use super::nets::{Nets, write_bytes};
use super::strings::name;
use super::{Arguments, Outcome};

struct Style<'a> {
    epsilon: &'a str,
    shows_flags: bool,
    shows_pairs: bool,
    separator: &'a str,
    shows_weights: bool,
}

fn pair(upper: &str, lower: &str) -> String {
    if upper == lower { upper.to_owned() } else { format!("{upper}:{lower}") }
}

impl Style<'_> {
    fn spell(&self, path: &[Arc<'_>]) -> String {
        let spell = |symbol| match symbol {
            Symbol::Epsilon => self.epsilon,
            _ if symbol.is_flag() && !self.shows_flags => "",
            _ => name(symbol),
        };
        let joined = |parts: Vec<String>| {
            Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join(self.separator)
        };
        if self.shows_pairs {
            return joined(
                path.iter().map(|arc| pair(spell(arc.upper), spell(arc.lower))).collect(),
            );
        }
        let upper = joined(path.iter().map(|arc| spell(arc.upper).to_owned()).collect());
        let lower = joined(path.iter().map(|arc| spell(arc.lower).to_owned()).collect());
        if upper == lower { upper } else { format!("{upper}{0}:{0}{lower}", self.separator) }
    }

    fn write(&self, text: &str, weight: f32, out: &mut dyn Write) -> io::Result<()> {
        if self.shows_weights { writeln!(out, "{text}\t{weight}") } else { writeln!(out, "{text}") }
    }
}

/// Depth first, through each path that comes to no state more than `cycles` times again.
fn each_path<'a>(
    net: &'a Transducer,
    cycles: usize,
    visit: &mut dyn FnMut(&[Arc<'a>], f32) -> ControlFlow<()>,
) {
    let (mut visits, mut path) = (vec![0; net.state_count()], Vec::<Arc<'_>>::new());
    let (mut stack, mut entered) = (Vec::new(), Some(State::START));
    loop {
        if let Some(state) = entered.take() {
            visits[state.index()] += 1;
            stack.push((state, net.arcs(state)));
            let weight = net
                .final_weight(state)
                .map(|last| last + path.iter().map(|arc| arc.weight).sum::<f32>());
            if weight.is_some_and(|weight| visit(&path, weight).is_break()) {
                return;
            }
        }
        let Some((state, arcs)) = stack.last_mut() else { return };
        match arcs.next() {
            Some(arc) if visits[arc.target.index()] > cycles => {}
            Some(arc) => {
                path.push(arc);
                entered = Some(arc.target);
            }
            None => {
                visits[state.index()] -= 1;
                stack.pop();
                path.pop();
            }
        }
    }
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let known = ["obey-flags", "print-flags", "print-pairs", "print-space"];
    if let Some(other) = arguments.values("xfst").find(|variable| !known.contains(variable)) {
        return Err(unsupported(&format!("`-X {other}`")));
    }
    let [obeys_flags, shows_flags, shows_pairs, has_spaces] =
        known.map(|name| arguments.values("xfst").any(|variable| variable == name));
    if obeys_flags && shows_flags {
        return Err(unsupported("`-X print-flags` with `-X obey-flags`"));
    }
    let (epsilon, separator) =
        (arguments.value("epsilon-format").unwrap_or(""), if has_spaces { " " } else { "" });
    let style = Style {
        epsilon,
        shows_flags,
        shows_pairs,
        separator,
        shows_weights: arguments.has("print-weights"),
    };
    let (mut held, mut stream) = (Vec::new(), BufWriter::new(io::stdout()));
    let out: &mut dyn Write = if arguments.output() == "-" { &mut stream } else { &mut held };
    for (position, net) in
        Nets::read(arguments.input()?)?.into_transducers().into_iter().enumerate()
    {
        if position > 0 && arguments.has("print-separator") {
            writeln!(out, "--")?;
        }
        list(&if obeys_flags { net.eliminate_flags()? } else { net }, arguments, &style, out)?;
    }
    stream.flush()?;
    if arguments.output() == "-" {
        Ok(ExitCode::SUCCESS)
    } else {
        write_bytes(arguments.output(), &held)
    }
}

fn list(
    net: &Transducer,
    arguments: &Arguments,
    style: &Style<'_>,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let (cycles, mut left) = (
        arguments.number("cycles")?,
        arguments.number::<usize>("max-strings")?.unwrap_or(usize::MAX),
    );
    if let Some(count) = arguments.number("nbest")? {
        let paths = morfa::models::Scorer::new(net, false).best_paths(None, count)?;
        return Ok(paths.iter().try_for_each(|path| {
            style.write(&pair(&path.upper, &path.lower), path.weight as f32, out)
        })?);
    }
    let is_endless = cycles.is_none() && net.path_count() == morfa::inspect::PathCount::Cyclic;
    let words: Box<dyn Iterator<Item = _>> = match arguments.number("random")? {
        Some(count) => Box::new(net.random_words(Listing::PAIRS, fastrand::u64(..)).take(count)),
        None if is_endless && left < usize::MAX => Box::new(net.words(Listing::PAIRS).take(left)),
        None if is_endless => {
            return Err(Error::new("the net has endless paths")
                .with_help("limit them with `-n`, `-N`, `-r` or `-c`"));
        }
        None => {
            let mut written = Ok(());
            each_path(net, cycles.unwrap_or(0), &mut |path, weight| {
                if left == 0 || written.is_err() {
                    return ControlFlow::Break(());
                }
                (written, left) = (style.write(&style.spell(path), weight, out), left - 1);
                ControlFlow::Continue(())
            });
            return Ok(written?);
        }
    };
    let weights = style.shows_weights.then(|| WordWeights::new(net, Listing::PAIRS)).transpose()?;
    for word in words {
        let word = word?;
        let weight = weights.as_ref().and_then(|weights| weights.of(&word));
        style.write(&pair(&word.upper, &word.lower), weight.unwrap_or(0.0), out)?;
    }
    Ok(())
}
