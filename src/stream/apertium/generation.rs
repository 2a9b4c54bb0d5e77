//! Lexical units to text.

use super::capitalization::Capitalization;
use super::reader::{Event, Fault, Handler, stray};
use super::{ApertiumStream, Case, Marks};
use crate::report::Error;
use crate::runtime::{Direction, Matching, Searcher};
use crate::stream::format::apertium_escape;
use crate::stream::sink::{Outlet, Pending};
use crate::stream::symbols::Symbols;

/// A longer unit has most likely lost its `$`.
const MAX_UNIT: usize = 256 << 10;

/// What stands between `^` and `$`, with no backslashes.
#[derive(Default)]
struct Unit {
    text: String,
    /// The offsets of the characters that had one. Sorted.
    escaped: Vec<usize>,
}

impl Unit {
    /// The offsets of `sign` where it is one, and no text.
    fn signs(&self, sign: char) -> impl Iterator<Item = usize> {
        self.text
            .match_indices(sign)
            .map(|(at, _)| at)
            .filter(|at| self.escaped.binary_search(at).is_err())
    }

    fn starts_with(&self, sign: char) -> bool {
        self.text.starts_with(sign) && self.escaped.first() != Some(&0)
    }

    /// The text from `start` to `end`, less its tags unless `marks` keeps those.
    fn write(&self, start: usize, end: usize, marks: Marks, out: &mut Vec<u8>) {
        let mut is_in_tag = false;
        for (at, letter) in self.text[start..end].char_indices() {
            let is_sign =
                marks != Marks::Tags && self.escaped.binary_search(&(start + at)).is_err();
            is_in_tag |= is_sign && letter == '<';
            if !is_in_tag {
                apertium_escape(letter.encode_utf8(&mut [0; 4]), out);
            }
            is_in_tag &= !(is_sign && letter == '>');
        }
    }
}

pub(super) struct Generation<'a> {
    stream: &'a ApertiumStream<'a>,
    searcher: Searcher<'a>,
    symbols: Symbols<'a>,
    /// The one that is being read.
    unit: Option<Unit>,
}

impl Handler for Generation<'_> {
    fn handle(&mut self, event: Event<'_>, out: &mut Outlet<'_>) -> Result<(), Fault> {
        let bytes = &mut out.pending.bytes;
        match (event, &mut self.unit) {
            (Event::Sign(b'^'), None) => self.unit = Some(Unit::default()),
            (Event::Sign(sign @ (b'$' | b']')), None) => return Err(stray(sign)),
            (Event::Sign(sign), None) => bytes.push(sign),
            (Event::Text(text) | Event::Blank(text, _), None) => {
                bytes.extend_from_slice(text.as_bytes())
            }
            (Event::Escaped(letter), None) => bytes.extend("\\".bytes().chain(letter.bytes())),
            (Event::End, None) => {}
            (Event::Sign(b'$'), Some(_)) => {
                self.unit.take().iter().for_each(|unit| self.generate(unit, &mut out.pending));
                out.drain_if_full()?;
            }
            (Event::Text(text), Some(unit)) if unit.text.len() < MAX_UNIT => unit.text += text,
            (Event::Escaped(letter), Some(unit)) if unit.text.len() < MAX_UNIT => {
                unit.escaped.push(unit.text.len());
                unit.text += letter;
            }
            (Event::Sign(sign), Some(unit))
                if ![0, b'^'].contains(&sign) && unit.text.len() < MAX_UNIT =>
            {
                unit.text.push(sign.into())
            }
            (_, Some(unit)) => {
                return Err(Fault::Malformed(format!("the unit `^{:.40}` has no `$`", unit.text)));
            }
        }
        Ok(())
    }

    fn settle(&mut self, _: bool, _: &mut Outlet<'_>) -> Result<(), Error> {
        Ok(())
    }
}

impl<'a> Generation<'a> {
    pub(super) fn new(stream: &'a ApertiumStream<'a>) -> Self {
        let searcher = stream.net.searcher(Direction::Generate, stream.options.unlimited());
        Self { stream, searcher, symbols: Symbols::of(stream.net, Direction::Generate), unit: None }
    }

    /// A unit that fails whole is tried in its parts: those joined by `+`, and before a `#` that
    /// begins the words of a multiword that never change.
    fn generate(&mut self, unit: &Unit, out: &mut Pending) {
        let (marks, end) = (self.stream.marks, unit.text.len());
        let without_mark = usize::from(marks == Marks::None);
        if unit.starts_with('*') {
            return unit.write(without_mark, end, Marks::Tags, &mut out.bytes);
        } else if unit.starts_with('@') {
            return unit.write(without_mark, end, marks, &mut out.bytes);
        } else if end == 0 || self.write_forms(&unit.text, out) {
            return;
        }
        let (fixed, mut start) = (unit.signs('#').next().unwrap_or(end), 0);
        let joins = unit.signs('+').filter(|&at| at < fixed && unit.text[..at].ends_with('>'));
        for end in joins.chain([fixed]) {
            if start < end && !self.write_forms(&unit.text[start..end], out) {
                out.bytes.extend((marks != Marks::None).then_some(b'#'));
                unit.write(start, end, marks, &mut out.bytes);
            }
            start = end + 1;
        }
        unit.write(start.min(end), end, Marks::Tags, &mut out.bytes);
    }

    /// False if `analysis` has none.
    fn write_forms(&mut self, analysis: &str, out: &mut Pending) -> bool {
        let is_whole = |length| length == analysis.len();
        let (_, forms) =
            self.searcher.longest(analysis, Matching::new(self.stream.capitals(), &is_whole));
        forms.order_by(|first, second| self.symbols.compare(first, second));
        forms.keep_best(&self.stream.options);
        // Where the net has those capitals itself, it knows best: `USA-born` is not to become `USA-BORN`.
        if let Some(capitalization) =
            Capitalization::of(analysis).filter(|_| self.stream.case == Case::Surface)
            && forms.outputs().next().and_then(Capitalization::of) != Some(capitalization)
        {
            forms.respell(|form, out| capitalization.apply(form, &self.symbols, out));
        }
        for (index, form) in forms.outputs().enumerate() {
            out.bytes.extend((index > 0).then_some(b'/'));
            apertium_escape(form, &mut out.bytes);
        }
        out.note(analysis, forms);
        !forms.is_empty()
    }
}
