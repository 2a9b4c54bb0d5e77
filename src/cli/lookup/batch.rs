//! Answering a stream on every core, in order and in constant memory.

use std::io::{self, Write};
use std::ops::Range;
use std::process::ExitCode;

use rayon::prelude::*;

use super::{InversionCheck, Outcome, Ui, Worker};
use crate::runtime::text::{TextReader, Tokenizer, Unit};

/// Less input than this is not worth waking another thread for.
const LEAST_SHARE: usize = 2 << 10;
/// After this many warnings of one kind, the rest are only counted.
const MOST_WARNINGS: usize = 10;

pub(super) struct Batch<'a> {
    workers: Vec<Worker<'a>>,
    check: InversionCheck<'a>,
    sink: Sink<'a>,
}

impl<'a> Batch<'a> {
    pub(super) fn new(
        ui: &'a Ui,
        new_worker: impl Fn() -> Worker<'a>,
        check: InversionCheck<'a>,
    ) -> Self {
        let workers = std::iter::repeat_with(new_worker).take(ui.threads).collect();
        Self { workers, check, sink: Sink { ui, truncated: 0, undecodable: 0 } }
    }

    /// Answers `arguments` or, if there are none, standard input.
    pub(super) fn run(mut self, arguments: &[String]) -> Outcome {
        let is_text = self.workers[0].reads_text();
        if arguments.is_empty() {
            self.answer_stream(is_text)?;
        } else if is_text {
            let text = arguments.join(" ") + "\n";
            self.answer(&text, text.len())?;
        } else {
            for word in arguments {
                self.workers[0].answer_word(word);
                self.sink.drain(&mut self.workers[0])?;
            }
            self.check.consider(&arguments.join("\n"), self.sink.ui);
        }
        self.sink.sum_up();
        Ok(ExitCode::SUCCESS)
    }

    fn answer_stream(&mut self, is_text: bool) -> io::Result<()> {
        let unit = if is_text { Unit::Letter } else { Unit::Line };
        let mut reader = TextReader::new(io::stdin(), self.sink.ui.encoding, unit);
        // The end of a long line of text waits here for what follows it.
        let mut held = String::new();
        let cannot_read = |cause: io::Error| {
            io::Error::new(cause.kind(), format!("cannot read standard input: {cause}"))
        };
        while let Some(block) = reader.next_block().map_err(cannot_read)? {
            block.undecodable.iter().for_each(|&line| self.sink.warn_undecodable(line));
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

    /// Answers the inputs that start before `end`, and says where the last one ends.
    fn answer(&mut self, text: &str, end: usize) -> io::Result<usize> {
        let mut spans = share_out(&text[..end], self.workers.len());
        if spans.len() > 1 {
            let shares = self.workers.par_iter_mut().zip(&mut spans);
            shares.for_each(|(worker, span)| worker.answer(text, span));
        }
        for (worker, span) in self.workers.iter_mut().zip(&mut spans) {
            self.sink.drain(worker)?;
            while span.start < span.end {
                worker.answer(text, span);
                self.sink.drain(worker)?;
            }
        }
        self.check.consider(text, self.sink.ui);
        Ok(spans.last().map_or(0, |span| span.start))
    }
}

/// At most `count` runs of whole lines, of about one size.
fn share_out(text: &str, count: usize) -> Vec<Range<usize>> {
    let share = text.len().div_ceil(count).max(LEAST_SHARE);
    let (mut spans, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let rest = text.as_bytes().get(start + share..).unwrap_or_default();
        let end = memchr::memchr(b'\n', rest).map_or(text.len(), |at| start + share + at + 1);
        spans.push(start..end);
        start = end;
    }
    spans
}

/// Standard output, and the warnings.
struct Sink<'a> {
    ui: &'a Ui,
    truncated: usize,
    undecodable: usize,
}

impl Sink<'_> {
    fn drain(&mut self, worker: &mut Worker<'_>) -> io::Result<()> {
        let mut out = io::stdout().lock();
        out.write_all(&worker.answers.bytes).and_then(|()| out.flush()).map_err(|cause| {
            io::Error::new(cause.kind(), format!("cannot write the results: {cause}"))
        })?;
        worker.answers.bytes.clear();
        for (input, count) in worker.answers.truncated.drain(..) {
            self.truncated += 1;
            if self.truncated <= MOST_WARNINGS {
                let shown = &input[..input.floor_char_boundary(60)];
                let more = if shown.len() < input.len() { "…" } else { "" };
                self.ui.warn(format!(
                    "the results for `{shown}{more}` are truncated after {count}; \
                     `--limit` and `--max-steps` set how far the search goes"
                ));
            }
        }
        Ok(())
    }

    fn warn_undecodable(&mut self, line: u64) {
        self.undecodable += 1;
        if self.undecodable <= MOST_WARNINGS {
            let expected = self.ui.encoding.map_or("Unicode", |encoding| encoding.0.name());
            self.ui.warn(format!(
                "line {line} of the input is not {expected} text; \
                 `--encoding` reads a code page such as latin1"
            ));
        }
    }

    fn sum_up(&self) {
        if self.truncated > MOST_WARNINGS {
            self.ui.warn(format!("in all, {} inputs had their results truncated", self.truncated));
        }
        if self.undecodable > MOST_WARNINGS {
            self.ui.warn(format!("in all, {} lines could not be decoded", self.undecodable));
        }
    }
}
