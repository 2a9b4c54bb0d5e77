//! `hfst-proc`, `hfst-pmatch2fst` and `hfst-tokenise`.

use std::io::{self, Read};
use std::path::Path;
use std::process::ExitCode;

use morfa::stream::{ApertiumStream, Case, Format, Marks, Notice, PmatchStream};
use morfa::{Direction, Error, LookupOptions, Message, Pmatch, Results, steps};

use super::arguments::unsupported;
use super::nets::{Nets, open, read_bytes, read_source, shown, write_bytes};
use super::{Arguments, MAX_PER_KIND, Outcome, compiler};

/// A text may have any number of tokens with countless analyses, so each gets a fraction of a second.
const MAX_STEPS: usize = 2_000_000;

fn options(arguments: &Arguments, classes: Option<usize>) -> Result<LookupOptions, Error> {
    let options = LookupOptions::default().max_steps(MAX_STEPS);
    let options = arguments
        .number("weight-classes")?
        .or(classes)
        .into_iter()
        .fold(options, LookupOptions::weight_classes);
    Ok(arguments.number("analyses")?.into_iter().fold(options, LookupOptions::limit))
}

pub(super) fn notifier(arguments: &Arguments) -> impl FnMut(Notice<'_>) {
    let mut count = 0;
    move |notice| {
        let text = match notice {
            Notice::Truncated(form, _) => format!("`{form:.60}` has more results than are shown"),
            Notice::Undecodable(line) => format!("line {line} of the input is not UTF-8"),
            _ => return,
        };
        count += 1;
        if count <= MAX_PER_KIND {
            arguments.warn(&[Message::warning(text)]);
        }
    }
}

pub(super) fn pmatch2fst(arguments: &Arguments) -> Outcome {
    let tokeniser = steps::pmatch(&compiler(), read_source(arguments.input()?)?)?;
    arguments.warn(&tokeniser.warnings);
    write_bytes(arguments.output(), &tokeniser.value.to_bytes())
}

pub(super) fn tokenise(arguments: &Arguments) -> Outcome {
    let [path] = arguments.files()[..] else {
        return Err(Error::new("name one tokeniser; the text comes on standard input"));
    };
    let format = match ["giella-cg", "cg", "xerox"].map(|name| arguments.has(name)) {
        [true, ..] => Format::GiellaCg,
        [_, true, _] => return Err(unsupported("`--cg` without `--giella-cg`")),
        [.., true] => Format::Plain,
        _ => Format::Tokens,
    };
    let is_giella = format == Format::GiellaCg;
    let weights = (is_giella || arguments.has("print-weight")) && !arguments.has("no-weights");
    if (arguments.has("print-all") && !is_giella) || (weights && format == Format::Tokens) {
        return Err(unsupported("`--print-all` or `--print-weight` in this format"));
    }
    let tokeniser = Pmatch::from_bytes(shown(path), &read_bytes(path)?)?;
    PmatchStream::new(&tokeniser)
        .options(options(arguments, is_giella.then_some(2))?)
        .format(format)
        .weights(weights)
        .by_paragraph(!is_giella && !arguments.has("newline"))
        .by_symbol(arguments.has("tokenize-multichar"))
        .superblanks(arguments.has("superblanks"))
        .answer(&mut io::stdin(), &mut io::stdout(), &mut notifier(arguments))?;
    Ok(ExitCode::SUCCESS)
}

pub(super) fn proc(arguments: &Arguments) -> Outcome {
    let standard = Path::new("-");
    let (path, input, output) = match arguments.files()[..] {
        [net] => (net, standard, standard),
        [net, input] => (net, input, standard),
        [net, input, output] => (net, input, output),
        _ => return Err(Error::new("name the net, and then if you like the input and the output")),
    };
    let modes = [
        ("generation", Marks::Lemma),
        ("non-marked-gen", Marks::None),
        ("debugged-gen", Marks::Tags),
    ];
    let marks = modes.into_iter().find(|(name, _)| arguments.has(name)).map(|(_, marks)| marks);
    let net = Nets::read(path)?.into_transducers().into_iter().next();
    let net = net.ok_or_else(|| Error::new(format!("`{}` has no net", shown(path).display())))?;
    // HFST reads the upper side both ways.
    let (net, direction) = match marks {
        Some(_) => (net.analyzer()?, Direction::Generate),
        None => (net.swap_sides().analyzer()?, Direction::Analyze),
    };
    let case = match (
        arguments.has("case-sensitive"),
        arguments.has("dictionary-case") || arguments.has("cg"),
    ) {
        (true, false) => Case::Sensitive,
        (_, true) => Case::Dictionary,
        _ => Case::Surface,
    };
    let weights = arguments.has("show-weights");
    let xerox =
        |form: &str, results: &Results, out: &mut Vec<u8>| print_xerox(form, results, weights, out);
    let mut stream =
        ApertiumStream::new(&net, direction).options(options(arguments, None)?).letters(is_letter);
    stream = stream.case(case).marks(marks.unwrap_or_default());
    if arguments.has("cg") {
        stream = stream.write_units_by(&print_cohort);
    } else if arguments.has("xerox") {
        stream = stream.write_units_by(&xerox).plain_input(true);
    } else if weights {
        stream = stream.weights(|weight| format!("~{weight}~"));
    }
    let (input, notify): (&mut dyn Read, _) = (&mut open(input)?, &mut notifier(arguments));
    if output == standard {
        return stream.answer(input, &mut io::stdout(), notify).map(|()| ExitCode::SUCCESS);
    }
    let mut bytes = Vec::new();
    stream.answer(input, &mut bytes, notify)?;
    write_bytes(output, &bytes)
}

/// hfst-proc takes all for letters but spaces and the commonest punctuation.
fn is_letter(letter: char) -> bool {
    !(letter.is_ascii_punctuation()
        || matches!(letter, '\t'..='\r' | ' ' | '\u{a0}'..='¿' | '×' | '÷' | '\u{1680}' | '\u{180e}' | '\u{3000}' | '\u{feff}')
        || matches!(letter, '\u{2002}'..='\u{200d}' | '\u{2010}'..='\u{2060}' | '₠'..='₸' | '∀'..='⋿'))
}

fn print_xerox(form: &str, results: &Results, weights: bool, out: &mut Vec<u8>) {
    let weight = |weight: f32| if weights { format!("\t{weight}") } else { String::new() };
    let lines = results
        .iter()
        .map(|reading| format!("{form}\t{}{}\n", reading.output, weight(reading.weight)));
    let unknown = results.is_empty().then(|| format!("{form}\t+?\n"));
    out.extend(lines.chain(unknown).flat_map(String::into_bytes).chain([b'\n']));
}

/// The lemmas of all parts are joined by `#`, and only the last part's tags are shown.
fn print_cohort(form: &str, results: &Results, out: &mut Vec<u8>) {
    let mut text = format!("\"<{form}>\"\n");
    text.extend(results.is_empty().then(|| format!("\t\"*{form}\"\n")));
    for analysis in results.outputs() {
        let (mut lemma, mut tags, mut rest) = (String::new(), Vec::new(), analysis);
        while let Some(letter) = rest.chars().next() {
            match rest
                .strip_prefix('<')
                .and_then(|rest| rest.split_once('>'))
                .filter(|_| !lemma.is_empty())
            {
                Some((tag, after)) => {
                    tags.push(tag);
                    rest = after;
                }
                None => {
                    lemma.push(if letter == '+' && !tags.is_empty() { '#' } else { letter });
                    tags.clear();
                    rest = &rest[letter.len_utf8()..];
                }
            }
        }
        text += &format!(
            "\t\"{lemma}\"{}{}\n",
            if tags.is_empty() { "" } else { "\t" },
            tags.join(" ")
        );
    }
    out.extend_from_slice(text.as_bytes());
}
