//! What to colour in a file.

use std::ops::{Range, RangeInclusive};
use std::path::Path;

use super::{Index, Member};
use crate::compile::Language;
use crate::editor::Kind;
use crate::source::Span;

/// A stretch of one line that is more than plain letters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Highlight {
    /// Counted from 1.
    pub line: usize,
    /// Its bytes of UTF-8 in the line.
    pub range: Range<usize>,
    /// What it is.
    pub kind: Kind,
    /// Whether a name is defined or declared here.
    pub defines: bool,
}

impl Index {
    /// The highlights on these lines, in order and not overlapping.
    pub fn highlights(&self, path: &Path, lines: RangeInclusive<usize>) -> Vec<Highlight> {
        self.member(path).map(|member| self.highlights_in(member, lines)).unwrap_or_default()
    }

    pub(super) fn highlights_in(
        &self,
        member: &Member,
        lines: RangeInclusive<usize>,
    ) -> Vec<Highlight> {
        let (source, mut all) = (&member.source, Vec::new());
        let mut marks = &source.marks.marks[..];
        for number in *lines.start().max(&1)..=*lines.end() {
            let Some(line) = source.sources.line_span(source.file, number) else { break };
            let is_readable = !source
                .unreadable
                .iter()
                .any(|span| span.start <= line.end && line.start < span.end);
            let mut add = |span: Span, kind, defines| {
                let range = (span.start - line.start) as usize..(span.end - line.start) as usize;
                if kind != Kind::Letters
                    && !range.is_empty()
                    && (is_readable || kind != Kind::Keyword)
                {
                    all.push(Highlight { line: number, range, kind, defines });
                }
            };
            marks = &marks[marks.partition_point(|mark| mark.span.end <= line.start)..];
            let mut gap = line;
            for mark in marks.iter().take_while(|mark| mark.span.start < line.end) {
                let span = Span {
                    start: mark.span.start.max(line.start),
                    end: mark.span.end.min(line.end),
                    ..line
                };
                between_marks(
                    source.text(),
                    Span { end: span.start, ..gap },
                    source.language,
                    &mut add,
                );
                add(span, self.resolve(member, mark).mark.kind, mark.defines);
                gap.start = span.end;
            }
            between_marks(source.text(), gap, source.language, &mut add);
        }
        all
    }
}

/// The parser has marked every name and letter, so a word that is left is a keyword.
fn between_marks(
    text: &str,
    gap: Span,
    language: Language,
    add: &mut impl FnMut(Span, Kind, bool),
) {
    let (comment_signs, escape) = match language {
        Language::Lexc | Language::Twolc => ("!", '%'),
        Language::Lexd => ("#", '\\'),
        Language::Script | Language::Regex => ("!#", '%'),
    };
    let (text, mut at) = (&text[gap.range()], 0);
    while let Some(letter) = text[at..].chars().next() {
        let (rest, follows_dot) = (&text[at..], text[..at].ends_with('.'));
        let (length, kind) = match letter {
            _ if comment_signs.contains(letter) && !rest.starts_with("#.") => {
                (rest.len(), Some(Kind::Comment))
            }
            _ if letter == escape => (rest.ceil_char_boundary(2), None),
            '"' => (rest[1..].find('"').map_or(rest.len(), |length| length + 2), Some(Kind::Text)),
            _ if letter.is_alphabetic() => {
                let length =
                    rest.find(|letter: char| !letter.is_alphabetic() && !"_-".contains(letter));
                // The letter of an operator such as `.o.` is no keyword.
                (length.unwrap_or(rest.len()), Some(Kind::Keyword).filter(|_| !follows_dot))
            }
            _ => (letter.len_utf8(), None),
        };
        if let Some(kind) = kind {
            add(gap.part(at..at + length), kind, false);
        }
        at += length;
    }
}
