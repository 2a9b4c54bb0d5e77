//! One thread's share of a batch.

use super::Printer;
use crate::runtime::text::{Piece, Tokenizer};
use crate::runtime::{Chain, Results};

/// A worker pauses when it holds this much output, so that many results need little memory.
const MOST_OUTPUT: usize = 1 << 20;

pub(super) enum Finder<'a> {
    Lines(Chain<'a>),
    Text(Box<Tokenizer<'a>>),
}

pub(super) struct Worker<'a> {
    finder: Finder<'a>,
    pub(super) answers: Answers<'a>,
}

/// What is yet to be written.
pub(super) struct Answers<'a> {
    printer: &'a Printer,
    pub(super) bytes: Vec<u8>,
    /// The inputs to warn of, with how many results each got.
    pub(super) truncated: Vec<(String, usize)>,
}

impl Answers<'_> {
    #[inline]
    fn add(&mut self, input: &str, results: &Results, is_in_text: bool) {
        self.printer.print(input, results, is_in_text, &mut self.bytes);
        if results.is_truncated() && !self.printer.shows_truncation() {
            self.truncated.push((input.to_owned(), results.len()));
        }
    }
}

impl<'a> Worker<'a> {
    pub(super) fn new(finder: Finder<'a>, printer: &'a Printer) -> Self {
        Self { finder, answers: Answers { printer, bytes: Vec::new(), truncated: Vec::new() } }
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
    pub(super) fn answer(&mut self, text: &str, span: &mut std::ops::Range<usize>) {
        let answers = &mut self.answers;
        while span.start < span.end && answers.bytes.len() < MOST_OUTPUT {
            let rest = &text[span.start..];
            span.start += match &mut self.finder {
                Finder::Lines(chain) => {
                    let line =
                        &rest[..memchr::memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len())];
                    answers.add(line, chain.look_up(line), false);
                    rest.len().min(line.len() + 1)
                }
                Finder::Text(tokenizer) => match tokenizer.first_piece(rest) {
                    Piece::Gap(gap) => {
                        answers.printer.print_gap(gap, &mut answers.bytes);
                        gap.len()
                    }
                    Piece::Token(token, results) => {
                        answers.add(token, results, true);
                        token.len()
                    }
                },
            };
        }
    }
}
