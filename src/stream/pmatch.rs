//! Running text through a pmatch tokeniser.

use std::collections::BTreeSet;
use std::io::{Read, Write};

use super::format::{Format, Printer};
use super::giella::{self, Cohort};
use super::notice::Notice;
use super::sink::{Outlet, Pending};
use crate::pmatch::{Matcher, Pmatch, plain};
use crate::report::Error;
use crate::resources::Budget;
use crate::runtime::{Direction, LookupOptions, Matching, Results};
use crate::source::Encoding;

/// A longer chunk is matched as it comes.
const MAX_CHUNK: usize = 256 << 10;
/// As many bytes as a match and a context can span, which are kept on both sides of where it is cut.
const MARGIN: usize = 16 * Matching::MAX_SYMBOLS;
/// The most readings that one way of cutting a form gives.
const MAX_COMBINATIONS: usize = 1000;

/// Splits running text by a [`Pmatch`], in constant memory. At each place the longest match wins.
///
/// ```
/// use morfa::stream::PmatchStream;
///
/// let script = r#"regex {cat} 0:" N" ;"#;
/// let tokeniser = morfa::Compiler::new().text("t.pmscript", script).open()?.pmatch()?.value;
/// let mut output = Vec::new();
/// PmatchStream::new(&tokeniser).answer(&mut "cat!".as_bytes(), &mut output, &mut |_notice| {})?;
/// assert_eq!(output, b"\"<cat>\"\n\t\"cat\" N\n:!\n");
/// # Ok::<(), morfa::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct PmatchStream<'a> {
    pmatch: &'a Pmatch,
    printer: Printer<'a>,
    options: LookupOptions,
    by_paragraph: bool,
    by_symbol: bool,
    has_superblanks: bool,
    encoding: Option<Encoding>,
    budget: Budget,
}

impl<'a> PmatchStream<'a> {
    /// In the format [`Format::GiellaCg`], a line at a time.
    pub fn new(pmatch: &'a Pmatch) -> Self {
        let (options, encoding, budget) = Default::default();
        let mut printer = Printer::new(Direction::Analyze, None);
        printer.set_format(Format::GiellaCg);
        Self {
            pmatch,
            printer,
            options,
            by_paragraph: false,
            by_symbol: false,
            has_superblanks: false,
            encoding,
            budget,
        }
    }

    /// The limits of each search. A tokeniser makes no second tries, and has no cache.
    pub fn options(self, options: LookupOptions) -> Self {
        Self { options, ..self }
    }

    /// Any but [`Format::Cg`] and [`Format::Apertium`]. All but [`Format::GiellaCg`] drop the text that
    /// is not matched, and [`Format::Plain`] and [`Format::Tokens`] end each chunk with an empty line.
    pub fn format(mut self, format: Format) -> Self {
        self.printer.set_format(format);
        self
    }

    /// Shows weights in the formats that need not have them.
    pub fn weights(mut self, weights: bool) -> Self {
        self.printer.weights = weights;
        self
    }

    /// A chunk, which no match or context leaves, ends at an empty line and not at each.
    pub fn by_paragraph(self, by_paragraph: bool) -> Self {
        Self { by_paragraph, ..self }
    }

    /// Reads the text by the nets' longest symbols, and not by code points.
    pub fn by_symbol(self, by_symbol: bool) -> Self {
        Self { by_symbol, ..self }
    }

    /// Passes over what stands between `[` and `]`, unless a backslash comes before the bracket.
    pub fn superblanks(self, has_superblanks: bool) -> Self {
        Self { has_superblanks, ..self }
    }

    /// The encoding of input that is neither UTF-8 nor UTF-16.
    pub fn encoding(self, encoding: Option<Encoding>) -> Self {
        Self { encoding, ..self }
    }

    /// What can stop it.
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Answers all of `input`. Each chunk is answered and flushed once it has ended, which NUL also makes it do.
    pub fn answer(
        &self,
        input: &mut dyn Read,
        output: &mut dyn Write,
        notify: &mut dyn FnMut(Notice<'_>),
    ) -> Result<(), Error> {
        if matches!(self.printer.format, Format::Cg | Format::Apertium) {
            return Err(Error::new("a tokeniser cannot write this format")
                .with_help("`giella-cg` is its format for vislcg3"));
        }
        let matcher = Matcher::new(self.pmatch, self.options, !self.by_symbol);
        let (chunk, results) = Default::default();
        let (open_blank, is_escaped, is_blank) = Default::default();
        let mut run = Run {
            stream: self,
            matcher,
            chunk,
            done: 0,
            open_blank,
            is_escaped,
            is_blank,
            line: 1,
            results,
        };
        Outlet::new(output, notify, &self.budget).serve(input, self.encoding, |block, out| {
            match block {
                Some(text) => run.read(text, out),
                None => run.finish(out),
            }
        })
    }
}

struct Run<'a> {
    stream: &'a PmatchStream<'a>,
    matcher: Matcher<'a>,
    /// Text or superblanks. The first `done` bytes are answered, and are kept as a left context.
    chunk: String,
    done: usize,
    /// The line where a superblank began that is not yet closed.
    open_blank: Option<u64>,
    is_escaped: bool,
    /// The chunk is superblanks, which another may join.
    is_blank: bool,
    line: u64,
    results: Results,
}

impl Run<'_> {
    fn read(&mut self, text: &str, out: &mut Outlet<'_>) -> Result<(), Error> {
        let PmatchStream { has_superblanks, by_paragraph, ref printer, .. } = *self.stream;
        for letter in text.chars() {
            let is_sign = has_superblanks && !self.is_escaped;
            self.is_escaped = is_sign && letter == '\\';
            self.line += u64::from(letter == '\n');
            let opens = is_sign && letter == '[' && self.open_blank.is_none();
            if self.is_blank != opens && self.open_blank.is_none() {
                self.end_chunk(out)?;
            }
            match letter {
                '\0' => {
                    self.end_chunk(out)?;
                    let is_cg = printer.format == Format::GiellaCg;
                    out.pending.bytes.extend_from_slice(if is_cg {
                        b"<STREAMCMD:FLUSH>\n"
                    } else {
                        b"\0"
                    });
                    continue;
                }
                '[' if opens => (self.open_blank, self.is_blank) = (Some(self.line), true),
                ']' if is_sign => self.open_blank = None,
                _ => {}
            }
            let before = || self.chunk.strip_suffix('\r').unwrap_or(&self.chunk);
            let ends = letter == '\n'
                && (!by_paragraph || before().is_empty() || before().ends_with('\n'));
            self.chunk.push(letter);
            if ends && !self.is_blank {
                self.end_chunk(out)?;
            }
        }
        if self.chunk.len() > MAX_CHUNK {
            self.answer(self.chunk.floor_char_boundary(self.chunk.len() - MARGIN), out)?;
            let forgotten = self.chunk.floor_char_boundary(self.done.saturating_sub(MARGIN));
            self.chunk.drain(..forgotten);
            self.done -= forgotten;
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut Outlet<'_>) -> Result<(), Error> {
        self.end_chunk(out)?;
        let unclosed =
            |line| Error::new(format!("the `[` on line {line} of the input is never closed"));
        self.open_blank.map(unclosed).map_or(Ok(()), Err)
    }

    fn end_chunk(&mut self, out: &mut Outlet<'_>) -> Result<(), Error> {
        self.answer(self.chunk.len(), out)?;
        let is_listing = matches!(self.stream.printer.format, Format::Plain | Format::Tokens);
        out.pending
            .bytes
            .extend((is_listing && !self.chunk.is_empty() && !self.is_blank).then_some(b'\n'));
        self.chunk.clear();
        (self.done, self.is_blank) = (0, self.open_blank.is_some());
        Ok(())
    }

    /// Answers the matches that start before `end`.
    fn answer(&mut self, end: usize, out: &mut Outlet<'_>) -> Result<(), Error> {
        let (printer, chunk) = (&self.stream.printer, &self.chunk);
        let print_gap = |gap: &str, out: &mut Outlet<'_>| {
            if printer.format == Format::GiellaCg {
                giella::print_gap(gap, &mut out.pending.bytes);
            }
        };
        let mut start = if self.is_blank { end } else { self.done };
        while start < end {
            let Some(length) = self.matcher.longest(chunk, start, &mut self.results) else {
                if self.results.is_truncated() {
                    out.pending
                        .note_truncated(&chunk[start..chunk.floor_char_boundary(start + 100)], 0);
                }
                start = chunk.ceil_char_boundary(start + 1);
                continue;
            };
            print_gap(&chunk[self.done..start], out);
            let form = &chunk[start..start + length];
            out.pending.note(form, &self.results);
            if printer.format == Format::GiellaCg {
                let cohort = Cohort::of_pmatch(form, 0..length, &self.results, printer.weights);
                cohort.print(&mut out.pending.bytes);
                let cuts = cohort.readings.iter().map(|reading| &reading.backtrack_points);
                for points in BTreeSet::from_iter(cuts.filter(|points| !points.is_empty())) {
                    print_pieces(
                        &mut self.matcher,
                        form,
                        points,
                        printer.weights,
                        &mut out.pending,
                    );
                }
            } else {
                self.results.respell(|output, text| text.extend(plain(output)));
                self.results.settle();
                printer.print(form, &self.results, true, &mut out.pending.bytes);
            }
            start += length;
            self.done = start;
            out.drain_if_full()?;
        }
        print_gap(&chunk[self.done..start], out);
        self.done = start;
        Ok(())
    }
}

/// Cuts `form` at `points`, and prints each combination of the pieces' readings as one, the last piece outermost.
fn print_pieces(
    matcher: &mut Matcher<'_>,
    form: &str,
    points: &[usize],
    weights: bool,
    out: &mut Pending,
) {
    let (bounds, mut results) = ([&[0], points, &[form.len()]].concat(), Results::default());
    let pieces = bounds.windows(2).rev().filter_map(|ends| form.get(ends[0]..ends[1]));
    let cohort = |piece| {
        let word = str::trim_matches(piece, ' ');
        let start = piece.len() - piece.trim_start_matches(' ').len();
        matcher.longest(word, 0, &mut results).filter(|&length| length == word.len())?;
        Some(Cohort::of_pmatch(piece, start..start + word.len(), &results, weights))
    };
    let Some(cohorts) =
        pieces.filter(|piece| !piece.is_empty()).map(cohort).collect::<Option<Vec<_>>>()
    else {
        return;
    };
    let count =
        cohorts.iter().fold(1, |count: usize, cohort| count.saturating_mul(cohort.readings.len()));
    if count > MAX_COMBINATIONS {
        out.note_truncated(form, MAX_COMBINATIONS);
    }
    for combination in 0..count.min(MAX_COMBINATIONS) {
        // The innermost piece changes fastest.
        let mut rest = combination;
        let choose = |cohort: &Cohort<'_>| {
            let choice = rest % cohort.readings.len();
            rest /= cohort.readings.len();
            cohort.readings.len() - 1 - choice
        };
        let choices = Vec::from_iter(cohorts.iter().rev().map(choose));
        let chosen = cohorts.iter().zip(choices.into_iter().rev());
        chosen.fold(1, |depth, (cohort, choice)| {
            cohort.readings[choice].print(cohort, true, depth, &mut out.bytes)
        });
    }
}
