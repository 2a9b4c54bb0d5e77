//! One thread's share of a batch.

use std::ops::{ControlFlow, Range};

use super::format::Printer;
use super::sink::Pending;
use crate::runtime::text::{Piece, Tokenizer};
use crate::runtime::{Chain, Results};

/// How many lines are handed to the search at once.
const MAX_LINES: usize = 1024;

pub(super) enum Finder<'a> {
    Lines(Chain<'a>),
    Text(Box<Tokenizer<'a>>),
}

pub(super) struct Worker<'a> {
    finder: Finder<'a>,
    pub(super) answers: Answers<'a>,
}

pub(super) struct Answers<'a> {
    printer: &'a Printer<'a>,
    pub(super) pending: Pending,
}

impl Answers<'_> {
    fn pause_if_full(&self) -> ControlFlow<()> {
        if self.pending.is_full() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    #[inline]
    fn add(&mut self, input: &str, results: &Results, is_in_text: bool) {
        self.printer.print(input, results, is_in_text, &mut self.pending.bytes);
        if !self.printer.shows_truncation() {
            self.pending.note(input, results);
        }
    }
}

impl<'a> Worker<'a> {
    pub(super) fn new(finder: Finder<'a>, printer: &'a Printer<'a>) -> Self {
        Self { finder, answers: Answers { printer, pending: Pending::default() } }
    }

    pub(super) fn reads_text(&self) -> bool {
        matches!(self.finder, Finder::Text(_))
    }

    /// Answers an argument, which is one input even if it is empty or has several lines.
    pub(super) fn answer_word(&mut self, word: &str) {
        if let Finder::Lines(chain) = &mut self.finder {
            self.answers.add(word, chain.look_up(word), false);
        }
    }

    /// Answers the inputs of `text` that start in `span`, or as many as fit, and moves its start
    /// past them.
    pub(super) fn answer(&mut self, text: &str, span: &mut Range<usize>) {
        let answers = &mut self.answers;
        // A break leaves the rest of `span` for the next call.
        let _ = match &mut self.finder {
            Finder::Lines(chain) => answer_lines(chain, text, span, answers),
            Finder::Text(tokenizer) => tokenizer.split(text, span, |piece| {
                match piece {
                    Piece::Gap(gap) => answers.printer.print_gap(gap, &mut answers.pending.bytes),
                    Piece::Token(token, results) => answers.add(token, results, true),
                }
                answers.pause_if_full()
            }),
        };
    }
}

fn answer_lines(
    chain: &mut Chain<'_>,
    text: &str,
    span: &mut Range<usize>,
    answers: &mut Answers<'_>,
) -> ControlFlow<()> {
    let share = &text[span.clone()];
    let last_end = (!share.ends_with('\n')).then_some(share.len());
    let mut ends = memchr::memchr_iter(b'\n', share.as_bytes()).chain(last_end);
    let (mut lines, mut start) = (Vec::new(), 0);
    while span.start < span.end {
        lines.clear();
        lines.extend(
            ends.by_ref()
                .take(MAX_LINES)
                .map(|end| &share[std::mem::replace(&mut start, end + 1)..end]),
        );
        chain.look_up_each(&lines, |line, results| {
            answers.add(line, results, false);
            span.start = span.end.min(span.start + line.len() + 1);
            answers.pause_if_full()
        })?;
    }
    ControlFlow::Continue(())
}
