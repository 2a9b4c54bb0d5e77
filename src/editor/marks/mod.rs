//! What each stretch of one source is, by its own language's parser and with no look at other files.

mod lexc;
mod lexd;
mod twolc;
mod xfst;

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

pub(super) use self::lexc::Declarations;
use crate::compile::Language;
use crate::fst::{Sym, Symbols};
use crate::source::{FileId, Sources, Span};
use crate::symbols::Flag;
use crate::syntax::ParseOptions;

/// What a stretch of a source is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// The name of a sub-lexicon.
    Lexicon,
    /// The name of a lexd pattern.
    Pattern,
    /// The name of an expression or a function.
    Definition,
    /// The name of a twolc set.
    Set,
    /// A parameter, or a variable of a two-level rule.
    Variable,
    /// The name of a two-level rule.
    Rule,
    /// A multichar symbol, such as a tag or an archiphoneme.
    Symbol,
    /// A flag diacritic.
    Flag,
    /// The feature of flags, named on its own.
    Feature,
    /// A tag that lexd filters by.
    FilterTag,
    /// The letters that begin an entry's analysis.
    Lemma,
    /// The name of a file that is read.
    File,
    /// Letters that stand for themselves.
    Letters,
    /// `0`, the empty string.
    Epsilon,
    /// A character with the sign before it that makes it a letter.
    Escape,
    /// A gloss, or the words after a command.
    Text,
    /// A word of the language itself.
    Keyword,
    /// A comment.
    Comment,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    pub(super) span: Span,
    /// A word of an expression is a [`Kind::Definition`] until other files show that it is none.
    pub(super) kind: Kind,
    /// In [`Marks::names`], without escapes. Epsilon for what has no name.
    pub(super) name: Sym,
    pub(super) defines: bool,
}

/// A heading or a name, with all that belongs to it.
pub(super) struct Section {
    /// [`Kind::Keyword`] for a statement that defines nothing.
    pub(super) mark: Mark,
    pub(super) extent: Span,
}

pub(super) struct Entry {
    pub(super) span: Span,
    /// For a stem, where its lemma is written, and that lemma.
    pub(super) lemma: Option<(Span, Sym)>,
}

#[derive(Default)]
pub(super) struct Marks {
    /// In reading order, and not overlapping. What lies between them is signs, keywords and comments.
    pub(super) marks: Vec<Mark>,
    pub(super) names: Symbols,
    pub(super) sections: Vec<Section>,
    pub(super) entries: Vec<Entry>,
    /// The files that it reads, and the language of those that are sources.
    pub(super) includes: Vec<(String, Option<Language>)>,
    errors: Vec<Span>,
}

impl Marks {
    fn add(&mut self, span: Span, kind: Kind) {
        match self.marks.last_mut() {
            Some(last)
                if kind == Kind::Letters && last.kind == kind && last.span.end == span.start =>
            {
                last.span.end = span.end
            }
            _ if span.start < span.end => {
                self.marks.push(Mark { span, kind, name: Sym::EPSILON, defines: false })
            }
            _ => {}
        }
    }

    fn add_name(&mut self, span: Span, kind: Kind, name: &str, defines: bool) -> Mark {
        let mark = Mark { span, kind, name: self.names.intern(name), defines };
        self.marks.push(mark);
        mark
    }

    /// `written` spells the one symbol `name`.
    fn add_symbol(&mut self, span: Span, written: &str, name: &str, declares: bool) {
        match kind_of_symbol(written, name) {
            kind @ (Kind::Symbol | Kind::Flag) => _ = self.add_name(span, kind, name, declares),
            kind => self.add(span, kind),
        }
    }

    fn add_section(&mut self, extent: Span, name_span: Span, kind: Kind, name: &str) {
        let mark = self.add_name(name_span, kind, name, true);
        self.sections.push(Section { mark, extent });
    }

    fn extend_section(&mut self, span: Span) {
        if let Some(section) = self.sections.last_mut() {
            section.extent = section.extent.to(span);
        }
    }

    /// `letters` begin the upper side of the entry at `span`, and are written at `written`.
    fn add_entry(&mut self, span: Span, written: Option<Span>, letters: &str) {
        let is_lemma =
            !letters.starts_with(['+', '#', '^']) && letters.contains(char::is_alphanumeric);
        let lemma =
            written.filter(|_| is_lemma).map(|written| (written, self.names.intern(letters)));
        self.entries.push(Entry { span, lemma });
    }
}

pub(super) fn kind_of_symbol(written: &str, name: &str) -> Kind {
    match name.graphemes(true).take(2).count() {
        0 => Kind::Epsilon,
        1 if written == name => Kind::Letters,
        1 => Kind::Escape,
        _ if Flag::parse(name).is_some() => Kind::Flag,
        _ => Kind::Symbol,
    }
}

/// One source, read.
pub(super) struct SourceFile {
    /// A hash of all that it was read from.
    pub(super) key: u64,
    pub(super) language: Language,
    /// They hold this one file.
    pub(super) sources: Sources,
    pub(super) file: FileId,
    pub(super) marks: Marks,
    /// The lines or commands with a syntax error, in reading order.
    pub(super) unreadable: Vec<Span>,
}

impl SourceFile {
    /// Where an error costs more than its own line, that line is made blank and the text read again.
    pub(super) fn read(
        path: &Path,
        text: Arc<str>,
        language: Language,
        options: ParseOptions,
        declarations: &mut Declarations,
        key: u64,
    ) -> Self {
        const MAX_ROUNDS: usize = 12;
        let mut sources = Sources::default();
        let file = sources.add(path, text.clone());
        let read = |text: &str| match language {
            Language::Lexc => lexc::read(text, file, options, declarations),
            Language::Lexd => lexd::read(&sources, file, options),
            Language::Twolc => twolc::read(text, file, options),
            Language::Script => xfst::read_script(text, file, options),
            Language::Regex => xfst::read_expressions(text, file, options),
        };
        let (mut marks, mut unreadable) = (read(&text), Vec::new());
        if matches!(language, Language::Lexc | Language::Twolc) && !marks.errors.is_empty() {
            let mut readable = text.to_string();
            for _ in 0..MAX_ROUNDS {
                let known = unreadable.len();
                let lines =
                    marks.errors.iter().filter_map(|error| blank(&mut readable, error.range()));
                unreadable.extend(lines.map(|(lines, _)| Span::new(file, lines.start, lines.end)));
                if unreadable.len() == known {
                    break;
                }
                marks = read(&readable);
            }
        } else {
            unreadable = std::mem::take(&mut marks.errors);
        }
        unreadable.sort_unstable();
        marks.marks.sort_by_key(|mark| mark.span.start);
        marks.marks.dedup_by(|next, last| next.span.start < last.span.end);
        let source = Self { key, language, sources, file, marks, unreadable };
        declarations.extend(&source);
        source
    }

    pub(super) fn path(&self) -> &Path {
        self.sources.origin(self.file)
    }

    pub(super) fn text(&self) -> &str {
        self.sources.text(self.file)
    }

    pub(super) fn name(&self, mark: &Mark) -> &str {
        self.marks.names.name(mark.name)
    }

    /// The last section that begins at or before `at`, by position.
    pub(super) fn section_before(&self, at: u32) -> Option<usize> {
        self.marks.sections.partition_point(|section| section.extent.start <= at).checked_sub(1)
    }
}

/// Turns the line on which `range` starts into spaces, byte for byte. Gives its place and what it
/// said, unless it was blank already.
pub(super) fn blank(text: &mut String, range: Range<usize>) -> Option<(Range<usize>, String)> {
    let start = text.get(..range.start)?.rfind('\n').map_or(0, |before| before + 1);
    let end = text[range.start..].find('\n').map_or(text.len(), |length| range.start + length);
    let line =
        Some(text[start..end].to_owned()).filter(|line| line.contains(|letter| letter != ' '))?;
    text.replace_range(start..end, &" ".repeat(line.len()));
    Some((start..end, line))
}
