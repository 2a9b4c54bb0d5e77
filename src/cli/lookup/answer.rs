//! Running a stream on the terminal's input and output, and wording its notices.

use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use morfa::stream::{Notice, Stream};
use morfa::{Error, Grammar, GrammarKind, TextReader};

use crate::cli::input::is_standard_input;
use crate::cli::ui::MAX_PER_KIND;
use crate::cli::{Outcome, Ui};

/// For a command that is about to read its words from standard input.
pub(super) fn keep_standard_input_for_words(grammar: Option<&Path>) -> Result<(), Error> {
    if grammar.is_some_and(is_standard_input) {
        let error = Error::new("standard input cannot hold both the net and the words");
        return Err(error.with_help("name a file for the net, or give the words as arguments"));
    }
    Ok(())
}

/// Answers `arguments` or, if there are none, standard input.
pub(super) fn answer(
    stream: Stream<'_>,
    grammar: &Grammar,
    is_inverted: bool,
    arguments: &[String],
    ui: &Ui,
) -> Outcome {
    let stream = stream
        .encoding(ui.encoding)
        .budget(grammar.budget().clone())
        .check_side(grammar.kind() == GrammarKind::ForeignNet);
    with_notices(is_inverted, ui, |notify| {
        match Vec::from_iter(arguments.iter().map(String::as_str))[..] {
            [] => stream.answer(&mut io::stdin(), &mut io::stdout(), notify),
            ref inputs => stream.answer_each(inputs, &mut io::stdout(), notify),
        }
    })
}

/// Has `run` answer `arguments` as one line of text or, if there are none, standard input.
pub(super) fn answer_text(
    arguments: &[String],
    ui: &Ui,
    run: impl FnOnce(&mut dyn Read, &mut dyn Write, &mut dyn FnMut(Notice<'_>)) -> Result<(), Error>,
) -> Outcome {
    with_notices(false, ui, |notify| match arguments {
        [] => run(&mut io::stdin(), &mut io::stdout(), notify),
        _ => run(&mut (arguments.join(" ") + "\n").as_bytes(), &mut io::stdout(), notify),
    })
}

/// Has `run` answer `arguments` or, if there are none, the lines of standard input as they come.
pub(super) fn answer_in_blocks(
    arguments: &[String],
    ui: &Ui,
    run: impl Fn(&[&str], &mut (dyn FnMut(Notice<'_>) + Send)) -> Result<(), Error>,
) -> Outcome {
    with_notices(false, ui, |notify| {
        if !arguments.is_empty() {
            return run(&Vec::from_iter(arguments.iter().map(String::as_str)), notify);
        }
        let mut reader = TextReader::new(io::stdin(), ui.encoding);
        while let Some(block) = reader.next_block()? {
            block.undecodable.iter().for_each(|&line| notify(Notice::Undecodable(line)));
            run(&Vec::from_iter(block.text.lines()), notify)?;
        }
        Ok(())
    })
}

fn with_notices(
    is_inverted: bool,
    ui: &Ui,
    run: impl FnOnce(&mut (dyn FnMut(Notice<'_>) + Send)) -> Result<(), Error>,
) -> Outcome {
    let (mut truncated, mut undecodable) = (0, 0);
    let notify = &mut |notice: Notice<'_>| match notice {
        Notice::Truncated(input, count) => {
            truncated += 1;
            if truncated <= MAX_PER_KIND {
                let shown = &input[..input.floor_char_boundary(60)];
                let more = if shown.len() < input.len() { "…" } else { "" };
                ui.warn(format!(
                    "the results for `{shown}{more}` are truncated after {count}; \
                     `--limit` and `--max-steps` set how far the search goes"
                ));
            }
        }
        Notice::Undecodable(line) => {
            undecodable += 1;
            if undecodable <= MAX_PER_KIND {
                let expected = ui.encoding.map_or("Unicode", |encoding| encoding.name());
                ui.warn(format!(
                    "line {line} of the input is not {expected} text; \
                     `--encoding` reads a code page such as latin1"
                ));
            }
        }
        Notice::OtherSide(word) => {
            let advice = match is_inverted {
                true => "try without `--invert`",
                false => "if it is stored inverted, as HFST's analyzers are, add `--invert`",
            };
            ui.warn(format!("`{word}` is found only on the net's other side: {advice}"));
        }
        _ => {}
    };
    run(notify)?;
    if truncated > MAX_PER_KIND {
        ui.warn(format!("in all, {truncated} inputs had their results truncated"));
    }
    if undecodable > MAX_PER_KIND {
        ui.warn(format!("in all, {undecodable} lines could not be decoded"));
    }
    Ok(ExitCode::SUCCESS)
}
