//! Text to lexical units: the longest entry that does not end within a word, or else the unknown word.

use std::cell::Cell;
use std::collections::VecDeque;
use std::ops::Range;

use super::capitalization::Capitalization;
use super::reader::{Event, Fault, Handler, stray};
use super::{ApertiumStream, Case};
use crate::report::Error;
use crate::runtime::{Direction, Matching, Searcher};
use crate::stream::format::apertium_escape;
use crate::stream::sink::Outlet;
use crate::stream::symbols::Symbols;

/// No more than this is held back, in bytes. A longer word is cut.
const MAX_HELD: usize = 256 << 10;

/// How a character of the text was written, if not as itself.
enum Written {
    Escaped,
    /// The space stands for this blank.
    Blank(String),
}

/// The text that is not answered yet.
#[derive(Default)]
struct Held {
    text: String,
    /// By offset.
    written: VecDeque<(usize, Written)>,
    /// The bytes of the blanks among those.
    blank_bytes: usize,
    is_plain: bool,
}

impl Held {
    /// Writes `range`, before which all is written, as it came. Its blanks are spaces if they go `aside`.
    #[inline]
    fn write(&mut self, range: Range<usize>, mut aside: Option<&mut Vec<u8>>, out: &mut Vec<u8>) {
        let mut start = range.start;
        while self.written.front().is_some_and(|&(at, _)| at < range.end) {
            let Some((at, written)) = self.written.pop_front() else { break };
            out.extend_from_slice(&self.text.as_bytes()[start..at]);
            start = at;
            match written {
                Written::Escaped => out.push(b'\\'),
                Written::Blank(blank) => {
                    start += usize::from(aside.is_none());
                    self.blank_bytes -= blank.len();
                    aside.as_deref_mut().unwrap_or(out).extend_from_slice(blank.as_bytes());
                }
            }
        }
        match self.is_plain {
            true => apertium_escape(&self.text[start..range.end], out),
            false => out.extend_from_slice(&self.text.as_bytes()[start..range.end]),
        }
    }
}

/// A stream's test for letters, with its answers remembered for the basic plane.
struct Letters(Vec<Cell<Option<bool>>>, fn(char) -> bool);

impl Letters {
    #[inline]
    fn has(&self, letter: Option<char>) -> bool {
        let Some(letter) = letter else { return false };
        let Some(known) = self.0.get(letter as usize) else { return self.1(letter) };
        let is_letter = known.get().unwrap_or_else(|| self.1(letter));
        known.set(Some(is_letter));
        is_letter
    }
}

pub(super) struct Analysis<'a> {
    stream: &'a ApertiumStream<'a>,
    searcher: Searcher<'a>,
    symbols: Symbols<'a>,
    letters: Letters,
    held: Held,
}

impl Handler for Analysis<'_> {
    fn handle(&mut self, event: Event<'_>, out: &mut Outlet<'_>) -> Result<(), Fault> {
        let Held { text, written, blank_bytes, .. } = &mut self.held;
        match (event, written.back_mut()) {
            (Event::Text(more), _) => *text += more,
            (Event::Escaped(letter), _) => {
                written.push_back((text.len(), Written::Escaped));
                *text += letter;
            }
            (Event::Blank(blank, true), _) => {
                written.push_back((text.len(), Written::Blank(blank.to_owned())));
                text.push(' ');
                *blank_bytes += blank.len();
            }
            (Event::Blank(more, false), Some((_, Written::Blank(blank)))) => {
                *blank += more;
                *blank_bytes += more.len();
            }
            // Its start is written already.
            (Event::Blank(more, false), _) => {
                out.pending
                    .bytes
                    .extend(more.bytes().filter(|_| self.stream.unit_writer.is_none()));
            }
            (Event::Sign(0), _) => {
                self.settle(true, out)?;
                out.pending.bytes.push(0);
            }
            (Event::Sign(sign), _) => return Err(stray(sign)),
            (Event::End, _) => {}
        }
        Ok(())
    }

    fn settle(&mut self, is_last: bool, out: &mut Outlet<'_>) -> Result<(), Error> {
        let mut done = self.answer(!is_last, 0, out)?;
        if self.held.text.len() - done + self.held.blank_bytes > MAX_HELD {
            done = self.answer(false, done, out)?;
        }
        self.held.text.drain(..done);
        self.held.written.iter_mut().for_each(|(at, _)| *at -= done);
        Ok(())
    }
}

impl<'a> Analysis<'a> {
    pub(super) fn new(stream: &'a ApertiumStream<'a>) -> Self {
        // Which results are the first is known only in the stream's order.
        let options = stream.options.unlimited();
        Self {
            stream,
            searcher: stream.net.searcher(Direction::Analyze, options),
            symbols: Symbols::of(stream.net, Direction::Analyze),
            letters: Letters(vec![Cell::new(None); 1 << 16], stream.is_letter),
            held: Held { is_plain: stream.is_plain, ..Held::default() },
        }
    }

    /// Answers the text from `start`. If it `is_open`, stops where more might change a token, and says where.
    fn answer(
        &mut self,
        is_open: bool,
        mut start: usize,
        out: &mut Outlet<'_>,
    ) -> Result<usize, Error> {
        let Self { stream, searcher, symbols, letters, held } = self;
        let mut aside = Vec::new();
        while start < held.text.len() {
            let text = &held.text[start..];
            let may_end = |length: usize| {
                let (token, rest) = text.split_at(length);
                length > 0
                    && !(letters.has(rest.chars().next()) && letters.has(token.chars().next_back()))
            };
            let (extent, results) = searcher
                .longest(text, Matching { is_open, ..Matching::new(stream.capitals(), &may_end) });
            let word = || text.find(|letter| !letters.has(Some(letter))).unwrap_or(text.len());
            let length = extent.length.unwrap_or_else(word);
            if is_open && (extent.needs_more || length == text.len()) {
                break;
            }
            let range = start..start + text.ceil_char_boundary(length.max(1));
            let (form, bytes) = (&text[..length], &mut out.pending.bytes);
            results.order_by(|first, second| symbols.compare(first, second));
            results.keep_best(&stream.options);
            if stream.case == Case::Surface
                && !results.is_empty()
                && let Some(capitalization) = Capitalization::of(form)
            {
                results.respell(|analysis, out| capitalization.apply(analysis, symbols, out));
            }
            if let Some(write) = stream.unit_writer {
                if length > 0 {
                    write(form, results, bytes);
                }
                held.write(range.clone(), None, &mut aside);
            } else if length == 0 {
                held.write(range.clone(), None, bytes);
            } else {
                bytes.push(b'^');
                let form_start = bytes.len();
                held.write(range.clone(), Some(&mut aside), bytes);
                if results.is_empty() {
                    bytes.extend_from_slice(b"/*");
                    bytes.extend_from_within(form_start..bytes.len() - 2);
                }
                let write_analysis = symbols.writer(&held.text[range.clone()]);
                for (analysis, weight) in results.raw() {
                    bytes.push(b'/');
                    write_analysis(analysis, bytes);
                    if let Some(spell) = stream.spell_weight {
                        bytes.extend_from_slice(spell(weight).as_bytes());
                    }
                }
                bytes.push(b'$');
                bytes.extend_from_slice(&aside);
            }
            aside.clear();
            out.pending.note(&held.text[range.clone()], results);
            out.drain_if_full()?;
            start = range.end;
        }
        Ok(start)
    }
}
