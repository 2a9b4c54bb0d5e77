//! Answering arguments, or the lines of standard input as they come.

use std::io::{self, BufWriter, StdoutLock, Write};

use crate::cli::Ui;
use crate::fst::Refusal;
use crate::runtime::text::{TextReader, Unit};
use crate::source::Error;

pub(super) type Output = BufWriter<StdoutLock<'static>>;

/// Calls `answer` with each of `arguments` or, if there is none, each line, less the spaces round it.
pub(super) fn answer_each(
    arguments: &[String],
    ui: &Ui,
    mut answer: impl FnMut(&str, &mut Output) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut out = BufWriter::new(io::stdout().lock());
    if !arguments.is_empty() {
        arguments.iter().try_for_each(|argument| answer(argument, &mut out))?;
        return Ok(out.flush()?);
    }
    let (mut reader, mut has_warned) =
        (TextReader::new(io::stdin(), ui.encoding, Unit::Line), false);
    while let Some(block) = reader.next_block()? {
        if let Some(line) = block.undecodable.first().filter(|_| !has_warned) {
            has_warned = true;
            ui.warn(format!(
                "line {line} of the input cannot be decoded, and later ones may not be; \
                 name its code page with `--encoding`, such as latin1"
            ));
        }
        for line in block.text.lines() {
            answer(line.trim_start_matches('\u{feff}').trim(), &mut out)?;
        }
        out.flush()?;
    }
    Ok(())
}

/// "cannot `task`", and why.
pub(super) fn refused(task: &str, refusal: Refusal) -> Error {
    let error = Error::new(format!("cannot {task}: {refusal}"));
    match refusal {
        Refusal::TooLarge { .. } => error.with_help("raise the limit with `--max-memory MB`"),
        _ => error,
    }
}
