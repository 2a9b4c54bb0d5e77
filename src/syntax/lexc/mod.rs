//! lexc: continuation-class lexicons.

mod parser;
mod plain;
mod recover;
#[cfg(test)]
mod tests;
mod tree;
mod weight;

use rayon::prelude::*;

use self::parser::{Parser, State};
pub(crate) use self::plain::first_colon;
pub(crate) use self::tree::{Entry, Form, Item, Part, escape, first_numbers, unescape};
use super::Dialect;
use crate::source::{FileId, Sources, Warning};

pub(crate) const DROPPED_TEXT: Warning = Warning("dropped-text");
pub(crate) const SECOND_COLON: Warning = Warning("second-colon");
pub(crate) const UNREADABLE_WEIGHT: Warning = Warning("unreadable-weight");

/// Large enough that a task is worth its cost, and small enough to stay in the cache.
const CHUNK_BYTES: usize = 64 << 10;

/// After so many errors a text is hardly lexc, and reading on could take quadratic time.
const MAX_ERRORS: usize = 50;

/// Parses files that continue one another. The parts are in reading order, and hold their mistakes.
pub(crate) fn parse(sources: &Sources, files: &[FileId], dialect: Dialect) -> Vec<Part> {
    parse_in_chunks(sources, files, dialect, CHUNK_BYTES)
}

/// Parses one file alone. `continues` says that a `LEXICON` in an earlier file precedes it.
pub(crate) fn parse_file(text: &str, file: FileId, dialect: Dialect, continues: bool) -> Part {
    let state = if continues { State::BETWEEN_ENTRIES } else { State::START };
    Parser::new(file, text, dialect, state).run(0..text.len()).part
}

/// Each chunk is first parsed on its own, on the guess that it starts between two entries. Where
/// the guess proves wrong, it is parsed again from where the chunk before it stopped.
fn parse_in_chunks(
    sources: &Sources,
    files: &[FileId],
    dialect: Dialect,
    size: usize,
) -> Vec<Part> {
    let chunks: Vec<_> = (files.iter())
        .flat_map(|&file| chunks(sources.text(file), size).map(move |chunk| (file, chunk)))
        .collect();
    let guesses: Vec<_> = (chunks.par_iter().enumerate())
        .map(|(index, (file, chunk))| {
            let state = if index == 0 { State::START } else { State::BETWEEN_ENTRIES };
            let text = &sources.text(*file)[..chunk.end];
            (state, Parser::new(*file, text, dialect, state).run(chunk.clone()))
        })
        .collect();

    let (mut state, mut position, mut error_count) = (State::START, 0, 0);
    let mut parts = Vec::with_capacity(chunks.len());
    for ((file, chunk), (assumed, mut parsed)) in chunks.into_iter().zip(guesses) {
        if chunk.start == 0 {
            position = 0;
        }
        if position >= chunk.end {
            continue;
        }
        if (assumed, chunk.start) != (state, position) || parsed.may_need_more_text {
            parsed = Parser::new(file, sources.text(file), dialect, state).run(position..chunk.end);
        }
        (state, position) = (parsed.state, parsed.position);
        error_count += parsed.error_count;
        if error_count >= MAX_ERRORS {
            let note = "there are too many errors to read the rest of the lexicon";
            parsed
                .part
                .problems
                .last_mut()
                .into_iter()
                .for_each(|last| last.notes.push(note.into()));
            parts.push(parsed.part);
            break;
        }
        parts.push(parsed.part);
    }
    parts
}

/// Whole lines, of about `size` bytes together. The first chunk has all that precedes a `LEXICON`.
fn chunks(text: &str, size: usize) -> impl Iterator<Item = std::ops::Range<usize>> {
    let preamble = memchr::memmem::find(text.as_bytes(), b"\nLEXICON").unwrap_or(0);
    let mut start = 0;
    std::iter::from_fn(move || {
        let least = preamble.max(start + size);
        let rest = text.as_bytes().get(least..).unwrap_or_default();
        // An escaped line break is inside a word.
        let mut breaks = memchr::memchr_iter(b'\n', rest).map(|at| least + at + 1);
        let end = breaks.find(|&end| !text[..end].ends_with("%\n")).unwrap_or(text.len());
        (start < end).then(|| std::mem::replace(&mut start, end)..end)
    })
}
