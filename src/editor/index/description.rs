//! What there is to say of a place without building the grammar.

use std::path::Path;

use super::{Found, Index, Member, Position};
use crate::compile::Language;
use crate::editor::{Kind, Subject};
use crate::fst::FlagOp;
use crate::report::Location;
use crate::source::Span;

const MAX_LINES: usize = 12;

/// A few lines under a title.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// Plain words, with nothing from the grammar in them.
    pub title: String,
    /// Text from the grammar, to be shown as it is and in a fixed width. It may be empty.
    pub text: String,
}

impl Note {
    pub(in crate::editor) fn new(title: &str, text: &str) -> Self {
        Self { title: title.to_owned(), text: text.trim_end_matches('\n').to_owned() }
    }

    fn abridged<'a>(
        title: &str,
        mut lines: impl Iterator<Item = std::borrow::Cow<'a, str>>,
    ) -> Self {
        let mut shown = Vec::from_iter(lines.by_ref().take(MAX_LINES));
        shown.extend(
            Some(lines.count())
                .filter(|&more| more > 0)
                .map(|more| format!("… and {more} more").into()),
        );
        Self::new(title, &shown.join("\n"))
    }
}

/// What stands at a place.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Description {
    /// The name, the entry or the line that is described.
    pub location: Location,
    /// A name's definition, or where a flag is set and tested.
    pub notes: Vec<Note>,
    /// The entry or the rule there, for [`Build::forms`](crate::editor::Build::forms).
    pub subject: Option<Subject>,
}

impl Found<'_> {
    /// Its line, after the file's name and the line's number.
    fn line(&self) -> String {
        const MAX_BYTES: usize = 120;
        let source = &self.member.source;
        let (number, _) = source.sources.line(self.mark.span);
        let line = source
            .sources
            .line_span(source.file, number)
            .map_or("", |line| source.sources.slice(line));
        let line = Vec::from_iter(line.split_whitespace()).join(" ");
        let name = source.path().file_name().unwrap_or_default().display();
        format!("{name}:{number}  {}", &line[..line.floor_char_boundary(MAX_BYTES)])
    }
}

impl Index {
    /// `None` if nothing is there but signs, space or a comment.
    pub fn describe(&self, path: &Path, position: Position) -> Option<Description> {
        let (member, cursor) = self.place(path, position)?;
        let highlights = self.highlights_in(member, position.line..=position.line);
        if highlights
            .iter()
            .any(|each| each.kind == Kind::Comment && each.range.start <= position.offset)
        {
            return None;
        }
        let (source, around) = (&member.source, subject_at(member, cursor));
        // Just after a name there may be something else to describe.
        let found = self
            .name_at(member, cursor)
            .filter(|found| cursor.start < found.mark.span.end || around.is_none());
        let Some(found) = found else {
            let (span, subject) = around?;
            return Some(Description {
                location: source.sources.locate(span),
                notes: Vec::new(),
                subject: Some(subject),
            });
        };
        let (definitions, around) =
            (self.definitions_of(found), around.map(|(_, subject)| subject));
        let (notes, subject) = match (found.mark.kind, definitions.first()) {
            (Kind::Flag | Kind::Feature, _) => (self.uses_of_flag(found), None),
            (Kind::Symbol, Some(first)) if first.mark.defines && !found.mark.defines => {
                (vec![Note::new("Declared at", &first.line())], around)
            }
            (Kind::Rule | Kind::Symbol | Kind::Variable, _) => (Vec::new(), around),
            (Kind::Definition | Kind::Lexicon | Kind::Pattern | Kind::Set, Some(first)) => {
                let defining = &first.member.source;
                let extent =
                    defining.marks.sections[defining.section_before(first.mark.span.start)?].extent;
                let lines =
                    defining.sources.slice(extent).lines().filter(|line| !line.trim().is_empty());
                let is_rule =
                    found.mark.kind == Kind::Definition && defining.language == Language::Script;
                let subject = subject_at(first.member, first.mark.span)
                    .filter(|_| is_rule)
                    .map(|(_, subject)| subject);
                (vec![Note::abridged("Defined as", lines.map(Into::into))], subject)
            }
            _ => (Vec::new(), None),
        };
        (!notes.is_empty() || subject.is_some()).then(|| Description {
            location: found.location(),
            notes,
            subject,
        })
    }

    /// The uses of a flag's feature. Those with its own value come first.
    fn uses_of_flag(&self, found: Found<'_>) -> Vec<Note> {
        let mut uses =
            found.identity().map(|identity| self.occurrences(identity)).unwrap_or_default();
        uses.retain(|other| !other.mark.defines);
        // A flag stands on both sides of an entry.
        uses.dedup_by_key(|other| {
            (
                other.member.source.path(),
                other.member.source.sources.line(other.mark.span),
                other.name(),
            )
        });
        let value = found.flag().and_then(|flag| flag.value);
        uses.sort_by_key(|other| other.flag().is_none_or(|flag| flag.value != value));
        let groups: [(&str, &str, &[FlagOp]); 4] = [
            ("Set at", "Never set", &[FlagOp::Positive, FlagOp::Negative]),
            ("Set and tested at", "", &[FlagOp::Unify]),
            ("Tested at", "Never tested", &[FlagOp::Require, FlagOp::Disallow, FlagOp::Equal]),
            ("Cleared at", "", &[FlagOp::Clear]),
        ];
        let with = |ops: &'static [FlagOp]| {
            uses.iter().filter(move |other| other.flag().is_some_and(|flag| ops.contains(&flag.op)))
        };
        let is_unified = with(&[FlagOp::Unify]).next().is_some();
        let note = |(title, otherwise, ops): (&str, &str, &'static [FlagOp])| match with(ops).next()
        {
            Some(_) => Some(Note::abridged(title, with(ops).map(|other| other.line().into()))),
            None => (!is_unified && !otherwise.is_empty()).then(|| Note::new(otherwise, "")),
        };
        groups.into_iter().filter_map(note).collect()
    }
}

/// The entry or the statement with rules that holds the cursor, and what to mark of it.
fn subject_at(member: &Member, cursor: Span) -> Option<(Span, Subject)> {
    let source = &member.source;
    let subject = |span: Span, name, lemma| Subject {
        path: source.path().to_owned(),
        range: span.range(),
        at: cursor.start as usize,
        name,
        lemma,
    };
    if matches!(source.language, Language::Lexc | Language::Lexd) {
        let entries = &source.marks.entries;
        let entry =
            entries[..entries.partition_point(|entry| entry.span.start <= cursor.start)].last()?;
        let lemma = entry.lemma.map(|(_, lemma)| source.marks.names.name(lemma).to_owned());
        return entry.span.contains(cursor).then(|| (entry.span, subject(entry.span, None, lemma)));
    }
    let section = &source.marks.sections[source.section_before(cursor.start)?];
    let is_rule = source.language != Language::Twolc || section.mark.kind == Kind::Rule;
    let name = (source.language != Language::Twolc).then(|| source.name(&section.mark).to_owned());
    let line = source.sources.line_span(source.file, source.sources.line(cursor).0)?;
    (is_rule && section.extent.contains(cursor))
        .then(|| (line, subject(section.extent, name, None)))
}
