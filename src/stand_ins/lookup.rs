//! `hfst-lookup` and `hfst-optimized-lookup`. They read a net's upper side.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;

use morfa::stream::Notice;
use morfa::{Direction, Error, LookupOptions, Reading, TextReader};

use super::arguments::unsupported;
use super::nets::{Nets, open, write_bytes};
use super::running_text::notifier;
use super::{Arguments, Outcome, compiler};

/// Writes one input's results, which may be none.
type Printer<'a> = &'a dyn Fn(&str, &[Reading<'_>], &mut Vec<u8>) -> io::Result<()>;

pub(super) fn lookup(arguments: &Arguments) -> Outcome {
    if let Some(other) = arguments.value("output-format").filter(|&name| name != "xerox") {
        return Err(unsupported(&format!("the output format `{other}`")));
    }
    answer(arguments, arguments.number("max-number")?, &|input, readings, out| {
        if readings.is_empty() {
            writeln!(out, "{input}\t{input}+?\tinf")?;
        }
        readings.iter().try_for_each(|reading| {
            writeln!(out, "{input}\t{}\t{:.6}", reading.output, reading.weight)
        })
    })
}

pub(super) fn optimized_lookup(arguments: &Arguments) -> Outcome {
    let (echoes, shows_weights) = (arguments.has("echo"), arguments.has("show-weights"));
    answer(arguments, arguments.number("analyses")?, &|input, readings, out| {
        if echoes {
            writeln!(out, "{input}")?;
        }
        if readings.is_empty() {
            writeln!(out, "{input}\t{input}\t+?")?;
        }
        readings.iter().try_for_each(|Reading { output, weight, .. }| match shows_weights {
            true => writeln!(out, "{input}\t{output}\t{weight}"),
            false => writeln!(out, "{input}\t{output}"),
        })
    })
}

/// The nets of one file are alternatives. Each line is answered as soon as it has come.
fn answer(arguments: &Arguments, limit: Option<usize>, print: Printer<'_>) -> Outcome {
    let (path, words) =
        (arguments.input()?, Path::new(arguments.value("input-strings").unwrap_or("-")));
    if path == "-" && words == "-" {
        return Err(Error::new("name the file of the net, as the words come on standard input"));
    }
    let net = match Nets::read(path)?.into_transducers() {
        mut nets if nets.len() == 1 => nets.remove(0),
        nets => morfa::steps::apply(&compiler(), &morfa::steps::Operation::Union, nets)?,
    };
    let (analyzer, beam) = (net.analyzer()?, arguments.number("beam")?.unwrap_or(f32::INFINITY));
    let options =
        limit.into_iter().fold(LookupOptions::default().exact(true), LookupOptions::limit);
    let mut searcher = analyzer.searcher(Direction::Generate, options);
    let (mut reader, mut out) = (TextReader::new(open(words)?, None), Vec::new());
    let mut notify = notifier(arguments);
    while let Some(block) = reader.next_block()? {
        block.undecodable.iter().for_each(|&line| notify(Notice::Undecodable(line)));
        let failure =
            searcher.look_up_each(&Vec::from_iter(block.text.lines()), |input, results| {
                let best = results.iter().next().map_or(0.0, |reading| reading.weight);
                let readings = Vec::from_iter(
                    results.iter().take_while(|reading| reading.weight <= best + beam),
                );
                if results.is_truncated() {
                    notify(Notice::Truncated(input, results.len()));
                }
                print(input, &readings, &mut out)
                    .and_then(|()| writeln!(out))
                    .err()
                    .map_or(ControlFlow::Continue(()), ControlFlow::Break)
            });
        failure.break_value().map_or(Ok(()), Err)?;
        if arguments.output() == "-" {
            write_bytes(arguments.output(), &std::mem::take(&mut out))?;
        }
    }
    write_bytes(arguments.output(), &out)
}
