//! The protocol's positions, which count UTF-16 units unless the client offers another, and the library's bytes.

use std::ops::Range;
use std::sync::Arc;

use lsp_types::Position;

/// What a position's `character` counts.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Unit {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Unit {
    fn of(self, letter: char) -> usize {
        match self {
            Self::Utf8 => letter.len_utf8(),
            Self::Utf16 => letter.len_utf16(),
            Self::Utf32 => 1,
        }
    }

    pub(super) fn count(self, text: &str) -> u32 {
        text.chars().map(|letter| self.of(letter)).sum::<usize>() as u32
    }
}

/// A text and its lines, which LF, CRLF and CR each end.
pub(super) struct Lines {
    pub(super) text: Arc<str>,
    starts: Vec<usize>,
    unit: Unit,
}

impl Lines {
    pub(super) fn new(text: Arc<str>, unit: Unit) -> Self {
        let ends = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes())
            .filter(|&at| !text[at..].starts_with("\r\n"));
        Self { starts: std::iter::once(0).chain(ends.map(|at| at + 1)).collect(), text, unit }
    }

    /// The bytes of a line, counted from 0, without its end. Past the last line there is nothing.
    fn line(&self, number: usize) -> Range<usize> {
        let [start, next] = [number, number + 1]
            .map(|line| self.starts.get(line).copied().unwrap_or(self.text.len()));
        start..start + self.text[start..next].trim_end_matches(['\n', '\r']).len()
    }

    /// The library does not count a byte-order mark.
    fn mark_length(&self, line: usize) -> usize {
        if line == 0 && self.text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 }
    }

    /// A position within a character means its start, and one past its line that line's end.
    pub(super) fn byte_at(&self, position: Position) -> usize {
        let (line, mut units) = (self.line(position.line as usize), 0);
        let is_past = |&(_, letter): &(usize, char)| {
            units += self.unit.of(letter);
            units > position.character as usize
        };
        self.text[line.clone()]
            .char_indices()
            .find(is_past)
            .map_or(line.end, |(at, _)| line.start + at)
    }

    pub(super) fn to_library(&self, position: Position) -> morfa::editor::Position {
        let line = position.line as usize;
        let offset =
            (self.byte_at(position) - self.line(line).start).saturating_sub(self.mark_length(line));
        morfa::editor::Position { line: line + 1, offset }
    }

    /// The text before the library's `offset` on its `line`, which is counted from 1.
    pub(super) fn before(&self, line: usize, offset: usize) -> &str {
        let text = &self.text[self.line(line - 1)];
        &text[..text.floor_char_boundary(offset + self.mark_length(line - 1))]
    }

    pub(super) fn position(&self, line: usize, offset: usize) -> Position {
        Position::new(line as u32 - 1, self.unit.count(self.before(line, offset)))
    }

    pub(super) fn range(&self, place: &morfa::Location) -> lsp_types::Range {
        lsp_types::Range::new(
            self.position(place.line, place.offset),
            self.position(place.end_line, place.end_offset),
        )
    }

    pub(super) fn unit(&self) -> Unit {
        self.unit
    }
}
