//! Lookup as a filter: a stream of words or running text in, one of the usual formats out.
//!
//! ```
//! use morfa::stream::{Format, Stream};
//!
//! let spanish = [morfa::open("spanish")?];
//! let stream = Stream::new(&spanish, morfa::Direction::Analyze).format(Format::Cg);
//! let mut output = Vec::new();
//! stream.answer(&mut "árboles\n".as_bytes(), &mut output, &mut |_notice| {})?;
//! assert_eq!(output, "\"<árboles>\"\n\t\"árbol\" Noun Masc Plur\n".as_bytes());
//! # Ok::<(), morfa::Error>(())
//! ```

mod apertium;
mod batch;
mod format;
mod giella;
mod inversion;
mod notice;
mod pmatch;
mod sink;
mod symbols;
mod worker;

use std::io::{Read, Write};

use crate::report::Error;
use crate::resources::Budget;
use crate::runtime::text::Tokenizer;
use crate::runtime::{Analyzer, Chain, Direction, LookupOptions};
use crate::source::Encoding;
pub use apertium::{ApertiumStream, Case, Marks};
use batch::Batch;
pub use format::Format;
use format::Printer;
use inversion::InversionCheck;
pub use notice::Notice;
pub use pmatch::PmatchStream;
use worker::{Finder, Worker};

/// Answers inputs on every thread of its budget, in their order and in constant memory.
#[derive(Clone)]
#[must_use]
pub struct Stream<'a> {
    nets: &'a [Analyzer],
    printer: Printer<'a>,
    options: LookupOptions,
    is_text: bool,
    are_alternatives: bool,
    checks_side: bool,
    encoding: Option<Encoding>,
    budget: Budget,
}

impl<'a> Stream<'a> {
    /// Through one net, or through several as a [`Chain`] goes.
    pub fn new(nets: &'a [Analyzer], direction: Direction) -> Self {
        Self {
            nets,
            printer: Printer::new(direction, nets.first()),
            options: LookupOptions::default(),
            is_text: false,
            are_alternatives: false,
            checks_side: false,
            encoding: None,
            budget: Budget::default(),
        }
    }

    /// How each input is looked up.
    pub fn options(self, options: LookupOptions) -> Self {
        Self { options, ..self }
    }

    /// How results are written.
    pub fn format(mut self, format: Format) -> Self {
        self.printer.set_format(format);
        self
    }

    /// Shows weights in the formats that need not have them.
    pub fn weights(mut self, weights: bool) -> Self {
        self.printer.weights = weights;
        self
    }

    /// In the plain format, what stands between an input and a result. `None` leaves the input out.
    pub fn separator(mut self, separator: Option<&'a str>) -> Self {
        self.printer.separator = separator;
        self
    }

    /// In the plain format, what follows the results of each input.
    pub fn terminator(mut self, terminator: &'a str) -> Self {
        self.printer.terminator = terminator;
        self
    }

    /// Reads running text rather than an input a line. That needs exactly one net.
    pub fn text(self, is_text: bool) -> Self {
        Self { is_text, ..self }
    }

    /// Takes the results of the first net that has any.
    pub fn alternatives(self, are_alternatives: bool) -> Self {
        Self { are_alternatives, ..self }
    }

    /// Tries the first words on the net's other side too, to notice one that is stored inverted.
    pub fn check_side(self, checks_side: bool) -> Self {
        Self { checks_side, ..self }
    }

    /// The encoding of input that is neither UTF-8 nor UTF-16.
    pub fn encoding(self, encoding: Option<Encoding>) -> Self {
        Self { encoding, ..self }
    }

    /// The threads to use, and what can stop them.
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Answers all of `input`. What has been read is answered and flushed before more is waited for.
    pub fn answer(
        &self,
        input: &mut (dyn Read + Send),
        output: &mut (dyn Write + Send),
        notify: &mut (dyn FnMut(Notice<'_>) + Send),
    ) -> Result<(), Error> {
        self.budget.run(|| {
            self.batch(rayon::current_num_threads(), output, notify)?
                .answer_stream(input, self.encoding)
        })
    }

    /// Answers each of `inputs`, even an empty one or one of several lines. As running text, they are
    /// joined by spaces.
    pub fn answer_each(
        &self,
        inputs: &[&str],
        output: &mut (dyn Write + Send),
        notify: &mut (dyn FnMut(Notice<'_>) + Send),
    ) -> Result<(), Error> {
        self.budget.run(|| self.batch(1, output, notify)?.answer_each(inputs))
    }

    fn batch<'b>(
        &'b self,
        threads: usize,
        output: &'b mut dyn Write,
        notify: &'b mut dyn FnMut(Notice<'_>),
    ) -> Result<Batch<'b>, Error> {
        let Printer { format, direction, .. } = self.printer;
        let options = if format == Format::Hfst {
            self.options.unknown_as("@_UNKNOWN_SYMBOL_@")
        } else {
            self.options
        };
        let worker = |_| {
            let finder = match (self.is_text, self.nets) {
                (false, nets) => {
                    Finder::Lines(Chain::new(nets, direction, options, self.are_alternatives))
                }
                (true, [net]) => {
                    Finder::Text(Box::new(Tokenizer::new(net.searcher(direction, options))))
                }
                (true, _) => {
                    return Err(Error::new("running text is looked up in exactly one net"));
                }
            };
            Ok(Worker::new(finder, &self.printer))
        };
        let checked = self.nets.first().filter(|_| self.checks_side && self.nets.len() == 1);
        Ok(Batch {
            workers: (0..threads).map(worker).collect::<Result<_, _>>()?,
            check: InversionCheck::new(checked, direction),
            budget: &self.budget,
            sink: sink::Sink { output, notify },
        })
    }
}
