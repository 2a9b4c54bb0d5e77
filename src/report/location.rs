//! Places in files, and changes to them.

use std::fmt;
use std::ops::Range;
use std::path::PathBuf;

/// A range of text in a file. It displays as its start, `FILE:LINE:COLUMN`.
///
/// LF, CRLF and CR each end a line, and a byte-order mark is not counted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file, as it was named.
    pub path: PathBuf,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in letters as a reader sees them (graphemes).
    pub column: usize,
    /// The bytes of UTF-8 that precede the range on its first line.
    pub offset: usize,
    /// The line on which the range ends.
    pub end_line: usize,
    /// The column just past the range.
    pub end_column: usize,
    /// The bytes of UTF-8 that precede the range's end on its last line.
    pub end_offset: usize,
}

impl Location {
    /// The range's bytes in the file's `text`, or `None` if that has no such range.
    pub fn bytes_in(&self, text: &str) -> Option<Range<usize>> {
        let line_start = |line: usize| {
            let first = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
            let later = text.match_indices(['\n', '\r']).map(|(at, _)| at);
            let later = later.filter(|&at| !text[at..].starts_with("\r\n")).map(|at| at + 1);
            std::iter::once(first).chain(later).nth(line.checked_sub(1)?)
        };
        let range =
            line_start(self.line)? + self.offset..line_start(self.end_line)? + self.end_offset;
        text.get(range.clone()).map(|_| range)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.path.display(), self.line, self.column)
    }
}

/// A place that a [`Message`](crate::Message) points at.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// Where it is.
    pub location: Location,
    /// What it has to do with the mistake. May be empty.
    pub text: String,
    /// The first line of the place, cut to a readable length.
    pub(crate) excerpt: String,
    /// The place's bytes in the excerpt.
    pub(crate) marked: Range<usize>,
}

/// A change to a source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// The text to take out, which for an insertion is empty.
    pub location: Location,
    /// The text to put in its place.
    pub replacement: String,
}

impl Edit {
    /// The file's `text` with the change made, or `None` if it has no such place.
    pub fn apply(&self, text: &str) -> Option<String> {
        let range = self.location.bytes_in(text)?;
        Some([&text[..range.start], &self.replacement, &text[range.end..]].concat())
    }
}

/// One way to mend a mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What it does, in a few words for a menu.
    pub title: String,
    /// They do not overlap, and each refers to the text as it was before any of them.
    pub edits: Vec<Edit>,
    /// Whether nothing else can have been meant, so that it may be made without asking.
    pub is_certain: bool,
}
