//! The texts of one run, and places in them.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use unicode_segmentation::UnicodeSegmentation;

use super::diagnostic::Remedy;
use super::{Diagnostic, Encoding, decode};
use crate::files::{Files, samples};
use crate::report::{Edit, Error, Fix, Label, Location, Message};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FileId(u32);

impl FileId {
    /// Files are numbered in the order read.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A range of bytes in a decoded file. Spans sort in reading order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub(crate) file: FileId,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    pub(crate) fn new(file: FileId, start: usize, end: usize) -> Self {
        Self { file, start: start as u32, end: end as u32 }
    }

    /// The smallest span over both, which are in one file.
    pub(crate) fn to(self, other: Self) -> Self {
        Self { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// The empty span at its start.
    pub(crate) fn before(self) -> Self {
        Self { end: self.start, ..self }
    }

    /// The empty span at its end.
    pub(crate) fn after(self) -> Self {
        Self { start: self.end, ..self }
    }

    /// The part of it that `range` gives, counted from its start.
    pub(crate) fn part(self, range: std::ops::Range<usize>) -> Self {
        Self::new(self.file, self.start as usize + range.start, self.start as usize + range.end)
    }

    /// Whether `other` lies within it.
    pub(crate) fn contains(self, other: Self) -> bool {
        self.file == other.file && self.start <= other.start && other.end <= self.end
    }

    pub(crate) fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Debug)]
struct File {
    /// What messages call it.
    path: PathBuf,
    /// What it was asked for as.
    origin: PathBuf,
    text: Arc<str>,
    /// Found on first use: most files never get a message.
    line_starts: OnceLock<Vec<u32>>,
}

/// Every text read so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources {
    files: Vec<File>,
}

impl Sources {
    /// Registers clean text, of less than 4 GiB, under the name that messages will use.
    pub(crate) fn add(&mut self, path: impl Into<PathBuf>, text: impl Into<Arc<str>>) -> FileId {
        let (origin, text) = (path.into(), text.into());
        self.files.push(File {
            path: samples::shown(&origin),
            origin,
            text,
            line_starts: OnceLock::new(),
        });
        FileId(self.files.len() as u32 - 1)
    }

    /// Decodes and registers a file's bytes.
    pub(crate) fn add_bytes(
        &mut self,
        path: &Path,
        bytes: Vec<u8>,
        encoding: Option<Encoding>,
    ) -> Result<FileId, Diagnostic> {
        match decode(&bytes, encoding) {
            Ok(text) if u32::try_from(text.len()).is_ok() => Ok(self.add(path, text)),
            Ok(_) => Err(Diagnostic::unplaced(format!("`{}` is over 4 GiB", path.display()))),
            Err(failure) => {
                let start = failure.before.len();
                let file = self.add(path, failure.before + "\u{fffd}");
                Err(Diagnostic::error(Span::new(file, start, start + 3), failure.problem).help(
                    "if the file is in a legacy code page, name it: `encoding = latin1`, \
                     `encoding = windows-1251` and so on; or save it as UTF-8",
                ))
            }
        }
    }

    /// For a file that nothing has been said of yet.
    pub(crate) fn replace_text(&mut self, file: FileId, text: String) {
        self.files[file.0 as usize].text = text.into();
    }

    /// Reads, decodes and registers a file.
    pub(crate) fn read(
        &mut self,
        files: &dyn Files,
        path: &Path,
        encoding: Option<Encoding>,
    ) -> Result<FileId, Error> {
        let bytes = files.read(path).map_err(|cause| Error::io("read", path, &cause))?;
        self.add_bytes(path, bytes, encoding).map_err(|problem| self.error([problem]))
    }

    pub(crate) fn path(&self, file: FileId) -> &Path {
        &self.files[file.0 as usize].path
    }

    /// The path to find a file's neighbours by.
    pub(crate) fn origin(&self, file: FileId) -> &Path {
        &self.files[file.0 as usize].origin
    }

    /// A file's text. Cloning it is cheap, and frees the borrow.
    pub(crate) fn text(&self, file: FileId) -> &Arc<str> {
        &self.files[file.0 as usize].text
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.files.len() as u32).map(FileId)
    }

    pub(crate) fn whole(&self, file: FileId) -> Span {
        Span::new(file, 0, self.text(file).len())
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        &self.text(span.file)[span.range()]
    }

    fn line_starts(&self, file: FileId) -> &[u32] {
        let file = &self.files[file.0 as usize];
        file.line_starts.get_or_init(|| {
            let ends = memchr::memchr_iter(b'\n', file.text.as_bytes());
            std::iter::once(0).chain(ends.map(|end| end as u32 + 1)).collect()
        })
    }

    /// The number of the line on which `span` starts, from 1, and that line's first byte.
    pub(crate) fn line(&self, span: Span) -> (usize, usize) {
        let starts = self.line_starts(span.file);
        let line = starts.partition_point(|&start| start <= span.start);
        (line, starts[line - 1] as usize)
    }

    /// The line of this number, without its end.
    pub(crate) fn line_span(&self, file: FileId, line: usize) -> Option<Span> {
        let starts = self.line_starts(file);
        let end = starts.get(line).map_or(self.text(file).len() as u32, |next| next - 1);
        Some(Span { file, start: *starts.get(line.checked_sub(1)?)?, end })
    }

    pub(crate) fn locate(&self, span: Span) -> Location {
        let position = |at: u32| {
            let (line, line_start) = self.line(Span { start: at, ..span });
            let before = self.text(span.file).get(line_start..at as usize).unwrap_or("");
            (line, before.graphemes(true).count() + 1, before.len())
        };
        let (line, column, offset) = position(span.start);
        let (end_line, end_column, end_offset) = position(span.end);
        let path = self.path(span.file).to_owned();
        Location { path, line, column, offset, end_line, end_column, end_offset }
    }

    /// The first line of `span`, cut to a readable length around it.
    fn label(&self, span: Span, label: String) -> Label {
        const REACH: usize = 160;
        let text = self.text(span.file);
        let (_, line_start) = self.line(span);
        let start = text.floor_char_boundary(span.start as usize);
        let line_end = text[start..].find('\n').map_or(text.len(), |length| start + length);
        let from = text.ceil_char_boundary(start.saturating_sub(REACH)).max(line_start);
        let to = text.floor_char_boundary(start + REACH).min(line_end);
        let end = text.ceil_char_boundary(span.end as usize).clamp(start, to);
        Label {
            location: self.locate(span),
            text: label,
            excerpt: text[from..to].to_owned(),
            marked: start - from..end - from,
        }
    }

    /// Makes a diagnostic stand on its own, with the source lines that it shows.
    pub(crate) fn message(&self, diagnostic: Diagnostic) -> Message {
        let mut diagnostic = diagnostic.into_details();
        if diagnostic.repeats > 0 {
            diagnostic.text += &format!(" (and {} more like it)", diagnostic.repeats);
        }
        let related = diagnostic.related.into_iter();
        Message {
            severity: diagnostic.severity,
            name: diagnostic.name.map(str::to_owned),
            text: diagnostic.text,
            place: diagnostic.span.map(|span| self.label(span, diagnostic.label)),
            related: related.map(|(span, label)| self.label(span, label)).collect(),
            notes: diagnostic.notes,
            help: diagnostic.help,
            fixes: diagnostic.remedies.into_iter().filter_map(|remedy| self.fix(remedy)).collect(),
        }
    }

    fn fix(&self, Remedy { title, edits, only, is_certain }: Remedy) -> Option<Fix> {
        let edit = |(mut span, replacement): (Span, String)| {
            if let Some(name) = &only {
                let found = self.text(span.file).get(span.range())?.match_indices(name);
                let [(at, _)] = Vec::from_iter(found)[..] else { return None };
                let start = span.range().start + at;
                span = Span::new(span.file, start, start + name.len());
            }
            Some(Edit { location: self.locate(span), replacement })
        };
        Some(Fix { title, edits: edits.into_iter().map(edit).collect::<Option<_>>()?, is_certain })
    }

    pub(crate) fn error(&self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Error {
        let messages = diagnostics.into_iter().map(|each| self.message(each)).collect();
        Error { messages, io_kind: None }
    }
}
