//! A grammar's names across its files: where each is defined and used.

mod completion;
mod description;
mod highlight;
mod outline;
mod rename;

use std::path::Path;
use std::sync::Arc;

use hashbrown::HashMap;

pub use self::completion::Completion;
pub use self::description::{Description, Note};
pub use self::highlight::Highlight;
pub use self::outline::Item;
use super::OpenGrammar;
use super::marks::{Kind, Mark, SourceFile, kind_of_symbol};
use crate::fst::Sym;
use crate::report::Location;
use crate::source::{Sources, Span};
use crate::symbols::Flag;

/// A place between two characters, as in a [`Location`]. One past the end of its line means that end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// Counted from 1.
    pub line: usize,
    /// The bytes of UTF-8 that precede it on its line.
    pub offset: usize,
}

/// The names of an [`OpenGrammar`]. It needs no net, and a line with an error costs only its own names.
pub struct Index {
    members: Vec<Member>,
    /// Each lexicon, pattern, set and definition, with its kind.
    defined: HashMap<(Scope, String), Kind>,
    grammar: OpenGrammar,
}

pub(super) struct Member {
    pub(super) source: Arc<SourceFile>,
    pub(super) stage: usize,
    pub(super) lexicon: usize,
}

/// Within one scope, marks of one name are the same thing.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Scope {
    Lexicons(usize),
    FilterTags(usize),
    Definitions(usize),
    /// A file, by its address, and the section in it.
    Statement(usize, Option<usize>),
    Symbols,
    /// The flags of one feature count as one thing.
    Features,
}

/// A mark in its file, with the kind that the other files give it.
#[derive(Clone, Copy)]
struct Found<'a> {
    member: &'a Member,
    mark: Mark,
}

impl<'a> Found<'a> {
    fn name(&self) -> &'a str {
        self.member.source.name(&self.mark)
    }

    fn written(&self) -> &'a str {
        self.member.source.sources.slice(self.mark.span)
    }

    fn location(&self) -> Location {
        self.member.source.sources.locate(self.mark.span)
    }

    fn flag(&self) -> Option<Flag<'a>> {
        Flag::parse(self.name()).filter(|_| self.mark.kind == Kind::Flag)
    }

    /// `None` for what has no name that stands elsewhere.
    fn identity(&self) -> Option<(Scope, &'a str)> {
        let Member { source, stage, lexicon } = self.member;
        let scope = match self.mark.kind {
            Kind::Lexicon | Kind::Pattern => Scope::Lexicons(*lexicon),
            Kind::FilterTag => Scope::FilterTags(*lexicon),
            Kind::Definition | Kind::Set => Scope::Definitions(*stage),
            Kind::Variable | Kind::Rule => Scope::Statement(
                Arc::as_ptr(source).addr(),
                source.section_before(self.mark.span.start),
            ),
            Kind::Symbol => Scope::Symbols,
            Kind::Feature => Scope::Features,
            Kind::Flag => return Some((Scope::Features, self.flag()?.feature)),
            _ => return None,
        };
        Some((scope, self.name()))
    }
}

impl Index {
    pub(super) fn new(members: Vec<Member>, grammar: OpenGrammar) -> Self {
        let mut defined = HashMap::new();
        for member in &members {
            for section in &member.source.marks.sections {
                let identity = Found { member, mark: section.mark }.identity();
                defined.extend(
                    identity.map(|(scope, name)| ((scope, name.to_owned()), section.mark.kind)),
                );
            }
        }
        Self { members, defined, grammar }
    }

    fn member(&self, path: &Path) -> Option<&Member> {
        let path = self.grammar.project.files.canonical(path);
        self.members.iter().find(|member| member.source.path() == path)
    }

    /// The file, and the empty span at the position.
    fn place(&self, path: &Path, position: Position) -> Option<(&Member, Span)> {
        let member = self.member(path)?;
        let line = member.source.sources.line_span(member.source.file, position.line)?;
        let offset = member.source.sources.slice(line).floor_char_boundary(position.offset);
        Some((member, line.part(offset..offset)))
    }

    fn resolve<'a>(&self, member: &'a Member, mark: &Mark) -> Found<'a> {
        let mut found = Found { member, mark: *mark };
        if matches!(mark.kind, Kind::Lexicon | Kind::Definition) && !mark.defines {
            let kind = found
                .identity()
                .and_then(|(scope, name)| self.defined.get(&(scope, name.to_owned())));
            found.mark.kind = match (kind, mark.kind) {
                (Some(&kind), _) => kind,
                (None, Kind::Definition) => kind_of_symbol(found.written(), found.name()),
                (None, kind) => kind,
            };
        }
        found
    }

    /// The name that the cursor is on or, failing that, just after.
    fn name_at<'a>(&self, member: &'a Member, cursor: Span) -> Option<Found<'a>> {
        let marks = &member.source.marks.marks;
        let before = &marks[..marks.partition_point(|mark| mark.span.start <= cursor.start)];
        let touching = before.iter().rev().take_while(|mark| mark.span.end >= cursor.start);
        let mut found = touching.map(|mark| self.resolve(member, mark));
        found.find(|found| found.identity().is_some() || found.mark.kind == Kind::File)
    }

    fn find(&self, path: &Path, position: Position) -> Option<Found<'_>> {
        let (member, cursor) = self.place(path, position)?;
        self.name_at(member, cursor)
    }

    /// Every mark of the same thing, in reading order. Linear in the marks.
    fn occurrences<'a>(&'a self, identity: (Scope, &str)) -> Vec<Found<'a>> {
        let mut all = Vec::new();
        for member in &self.members {
            let names = &member.source.marks.names;
            let own = names.get(identity.1).filter(|&name| name != Sym::EPSILON);
            let is_candidate = |mark: &&Mark| {
                Some(mark.name) == own || identity.0 == Scope::Features && mark.name.is_flag()
            };
            let candidates = member
                .source
                .marks
                .marks
                .iter()
                .filter(is_candidate)
                .map(|mark| self.resolve(member, mark));
            all.extend(candidates.filter(|found| found.identity() == Some(identity)));
        }
        all
    }

    /// Where the name at this place is defined or declared. For a symbol that needs no declaration it
    /// is the first use, and for a file its start.
    pub fn definitions(&self, path: &Path, position: Position) -> Vec<Location> {
        let Some(found) = self.find(path, position) else { return Vec::new() };
        if found.mark.kind != Kind::File {
            return self.definitions_of(found).iter().map(Found::location).collect();
        }
        let start = |path| {
            let mut sources = Sources::default();
            let file = sources.add(path, "");
            sources.locate(sources.whole(file))
        };
        Vec::from_iter(self.grammar.find_file(found.member.source.path(), found.name()).map(start))
    }

    fn definitions_of<'a>(&'a self, found: Found<'a>) -> Vec<Found<'a>> {
        let Some(identity) = found.identity() else { return Vec::new() };
        let mut all = self.occurrences(identity);
        all.retain(|other| found.mark.kind != Kind::Flag || other.name() == found.name());
        let definitions = Vec::from_iter(all.iter().copied().filter(|other| other.mark.defines));
        // A script may define a name again, and a use means the last one that was complete.
        let precedes = |other: &&Found<'_>| {
            let source = &other.member.source;
            let section = source
                .section_before(other.mark.span.start)
                .map(|number| &source.marks.sections[number]);
            Arc::ptr_eq(source, &found.member.source)
                && section.is_some_and(|section| section.extent.end <= found.mark.span.start)
        };
        match found.mark.kind {
            Kind::Definition if found.mark.defines => vec![found],
            Kind::Definition => {
                definitions.iter().rfind(precedes).map_or(definitions.clone(), |&last| vec![last])
            }
            Kind::Symbol | Kind::Flag | Kind::Feature | Kind::FilterTag => {
                Vec::from_iter(definitions.first().or(all.first()).copied())
            }
            _ => definitions,
        }
    }

    /// Every place with the name at this one. For a flag that is each flag of its feature.
    pub fn references(
        &self,
        path: &Path,
        position: Position,
        with_definitions: bool,
    ) -> Vec<Location> {
        let identity = self.find(path, position).and_then(|found| found.identity());
        let all = identity.map(|identity| self.occurrences(identity)).unwrap_or_default();
        all.iter()
            .filter(|found| with_definitions || !found.mark.defines)
            .map(Found::location)
            .collect()
    }
}
