//! Answering a stream on every core, in order and in constant memory.

use std::io::Read;
use std::ops::Range;

use rayon::prelude::*;

use super::inversion::InversionCheck;
use super::notice::Notice;
use super::sink::{Sink, cannot_read};
use super::worker::Worker;
use crate::report::Error;
use crate::resources::Budget;
use crate::runtime::text::Tokenizer;
use crate::source::{Encoding, TextReader, Unit};

/// Less input than this is not worth waking another thread for.
const MIN_SHARE: usize = 2 << 10;

pub(super) struct Batch<'a> {
    /// At least one.
    pub(super) workers: Vec<Worker<'a>>,
    pub(super) check: InversionCheck<'a>,
    pub(super) budget: &'a Budget,
    pub(super) sink: Sink<'a>,
}

impl Batch<'_> {
    pub(super) fn answer_each(mut self, inputs: &[&str]) -> Result<(), Error> {
        if self.workers[0].reads_text() {
            let text = inputs.join(" ") + "\n";
            return self.answer(&text, text.len()).map(drop);
        }
        for input in inputs {
            self.budget.check(0)?;
            self.workers[0].answer_word(input);
            self.sink.drain(&mut self.workers[0].answers.pending)?;
        }
        self.check_side(&inputs.join("\n"));
        Ok(())
    }

    pub(super) fn answer_stream(
        mut self,
        input: &mut dyn Read,
        encoding: Option<Encoding>,
    ) -> Result<(), Error> {
        let is_text = self.workers[0].reads_text();
        let unit = if is_text { Unit::Letter } else { Unit::Line };
        let mut reader = TextReader::with_unit(input, encoding, unit);
        // The end of a long line of text waits here for what follows it.
        let mut held = String::new();
        while let Some(block) = reader.next_block().map_err(cannot_read)? {
            block
                .undecodable
                .iter()
                .for_each(|&line| (self.sink.notify)(Notice::Undecodable(line)));
            if is_text {
                held += block.text;
                let done = self.answer(&held, Tokenizer::settled_length(&held))?;
                held.drain(..done);
            } else {
                self.answer(block.text, block.text.len())?;
            }
        }
        self.answer(&held, held.len()).map(drop)
    }

    fn check_side(&mut self, text: &str) {
        if let Some(word) = self.check.consider(text) {
            (self.sink.notify)(Notice::OtherSide(word));
        }
    }

    /// Answers the inputs that start before `end`, and says where the last one ends.
    fn answer(&mut self, text: &str, end: usize) -> Result<usize, Error> {
        self.budget.check(0)?;
        let mut spans = share_out(&text[..end], self.workers.len());
        if spans.len() > 1 {
            let shares = self.workers.par_iter_mut().zip(&mut spans);
            shares.for_each(|(worker, span)| worker.answer(text, span));
        }
        for (worker, span) in self.workers.iter_mut().zip(&mut spans) {
            self.sink.drain(&mut worker.answers.pending)?;
            while span.start < span.end {
                self.budget.check(0)?;
                worker.answer(text, span);
                self.sink.drain(&mut worker.answers.pending)?;
            }
        }
        self.check_side(text);
        Ok(spans.last().map_or(0, |span| span.start))
    }
}

/// At most `count` runs of whole lines, of about one size.
fn share_out(text: &str, count: usize) -> Vec<Range<usize>> {
    let share = text.len().div_ceil(count).max(MIN_SHARE);
    let (mut spans, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let rest = text.as_bytes().get(start + share..).unwrap_or_default();
        let end = memchr::memchr(b'\n', rest).map_or(text.len(), |at| start + share + at + 1);
        spans.push(start..end);
        start = end;
    }
    spans
}
