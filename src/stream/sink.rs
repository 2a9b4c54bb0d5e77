//! Where a stream's answers and notices go.

use std::io::{self, Read, Write};

use super::notice::Notice;
use crate::report::Error;
use crate::resources::Budget;
use crate::runtime::Results;
use crate::source::{Encoding, TextReader, Unit};

/// So much output is written before more is made, so that many results need little memory.
const MAX_OUTPUT: usize = 1 << 20;

/// What is yet to be written.
#[derive(Default)]
pub(super) struct Pending {
    pub(super) bytes: Vec<u8>,
    /// The inputs to warn of, with how many results each got.
    truncated: Vec<(String, usize)>,
}

impl Pending {
    pub(super) fn is_full(&self) -> bool {
        self.bytes.len() >= MAX_OUTPUT
    }

    #[inline]
    pub(super) fn note(&mut self, input: &str, results: &Results) {
        if results.is_truncated() {
            self.note_truncated(input, results.len());
        }
    }

    pub(super) fn note_truncated(&mut self, input: &str, count: usize) {
        self.truncated.push((input.to_owned(), count));
    }
}

pub(super) struct Sink<'a> {
    pub(super) output: &'a mut dyn Write,
    pub(super) notify: &'a mut dyn FnMut(Notice<'_>),
}

impl Sink<'_> {
    pub(super) fn drain(&mut self, pending: &mut Pending) -> io::Result<()> {
        let written = self.output.write_all(&pending.bytes).and_then(|()| self.output.flush());
        written.map_err(|cause| {
            io::Error::new(cause.kind(), format!("cannot write the results: {cause}"))
        })?;
        pending.bytes.clear();
        for (input, count) in pending.truncated.drain(..) {
            (self.notify)(Notice::Truncated(&input, count));
        }
        Ok(())
    }
}

pub(super) fn cannot_read(cause: io::Error) -> io::Error {
    io::Error::new(cause.kind(), format!("cannot read the input: {cause}"))
}

/// The output of a stream that one thread answers.
pub(super) struct Outlet<'a> {
    pub(super) pending: Pending,
    sink: Sink<'a>,
    budget: &'a Budget,
}

impl<'a> Outlet<'a> {
    pub(super) fn new(
        output: &'a mut dyn Write,
        notify: &'a mut dyn FnMut(Notice<'_>),
        budget: &'a Budget,
    ) -> Self {
        Self { pending: Pending::default(), sink: Sink { output, notify }, budget }
    }

    #[inline]
    pub(super) fn drain_if_full(&mut self) -> Result<(), Error> {
        if self.pending.is_full() { self.drain() } else { Ok(()) }
    }

    fn drain(&mut self) -> Result<(), Error> {
        self.sink.drain(&mut self.pending)?;
        Ok(self.budget.check(0)?)
    }

    /// Gives `answer` each block of `input`, and then `None`. What it has answered is written before
    /// more is waited for, and also if it fails.
    pub(super) fn serve(
        mut self,
        input: &mut dyn Read,
        encoding: Option<Encoding>,
        mut answer: impl FnMut(Option<&str>, &mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut reader = TextReader::with_unit(input, encoding, Unit::Record);
        loop {
            let block = reader.next_block().map_err(cannot_read)?;
            for &line in block.iter().flat_map(|block| block.undecodable) {
                (self.sink.notify)(Notice::Undecodable(line));
            }
            let outcome = answer(block.as_ref().map(|block| block.text), &mut self);
            self.drain().and(outcome)?;
            if block.is_none() {
                return Ok(());
            }
        }
    }
}
