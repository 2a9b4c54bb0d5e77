//! The texts of one run, and places in them.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use unicode_segmentation::UnicodeSegmentation;

use super::message::Excerpt;
use super::{Diagnostic, Encoding, Error, Location, Message, decode};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FileId(u32);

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

    pub(crate) fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Debug)]
struct File {
    path: PathBuf,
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
        let (path, text) = (path.into(), text.into());
        self.files.push(File { path, text, line_starts: OnceLock::new() });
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
                    "if the file is in a legacy code page, name it: `--encoding latin1`, \
                     `--encoding windows-1251` and so on; or save it as UTF-8",
                ))
            }
        }
    }

    /// Reads, decodes and registers a file on disk.
    pub(crate) fn read(
        &mut self,
        path: &Path,
        encoding: Option<Encoding>,
    ) -> Result<FileId, Error> {
        let bytes = std::fs::read(path).map_err(|cause| Error::io("read", path, &cause))?;
        self.add_bytes(path, bytes, encoding).map_err(|problem| self.error([problem]))
    }

    pub(crate) fn path(&self, file: FileId) -> &Path {
        &self.files[file.0 as usize].path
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

    /// The number of the line on which `span` starts, from 1, and that line's first byte.
    fn line(&self, span: Span) -> (usize, usize) {
        let file = &self.files[span.file.0 as usize];
        let starts = file.line_starts.get_or_init(|| {
            let ends = memchr::memchr_iter(b'\n', file.text.as_bytes());
            std::iter::once(0).chain(ends.map(|end| end as u32 + 1)).collect()
        });
        let line = starts.partition_point(|&start| start <= span.start);
        (line, starts[line - 1] as usize)
    }

    pub(crate) fn locate(&self, span: Span) -> Location {
        let (line, line_start) = self.line(span);
        let text = self.text(span.file);
        let before = text.get(line_start..span.start as usize).unwrap_or("");
        let column = before.graphemes(true).count() + 1;
        Location { path: self.path(span.file).to_owned(), line, column }
    }

    /// The first line of `span`, cut to a readable length around it.
    fn excerpt(&self, span: Span, label: String) -> Excerpt {
        const REACH: usize = 160;
        let text = self.text(span.file);
        let (_, line_start) = self.line(span);
        let start = text.floor_char_boundary(span.start as usize);
        let line_end = text[start..].find('\n').map_or(text.len(), |length| start + length);
        let from = text.ceil_char_boundary(start.saturating_sub(REACH)).max(line_start);
        let to = text.floor_char_boundary(start + REACH).min(line_end);
        let end = text.ceil_char_boundary(span.end as usize).clamp(start, to);
        Excerpt {
            location: self.locate(span),
            text: text[from..to].to_owned(),
            marked: start - from..end - from,
            label,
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
            name: diagnostic.name,
            text: diagnostic.text,
            place: diagnostic.span.map(|span| self.excerpt(span, diagnostic.label)),
            related: related.map(|(span, label)| self.excerpt(span, label)).collect(),
            notes: diagnostic.notes,
            help: diagnostic.help,
        }
    }

    pub(crate) fn error(&self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Error {
        Error::from_messages(diagnostics.into_iter().map(|each| self.message(each)).collect())
    }
}
