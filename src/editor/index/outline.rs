//! What a file holds, and searching a grammar by name.

use std::path::Path;

use super::{Found, Index, Member};
use crate::algorithms::IndirectSort;
use crate::editor::Kind;
use crate::report::Location;
use crate::source::Span;

/// Something with a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Item {
    /// Without escapes.
    pub name: String,
    /// What it is.
    pub kind: Kind,
    /// Where the name is written.
    pub location: Location,
    /// All that belongs to it.
    pub extent: Location,
    /// For a lemma, its sub-lexicon.
    pub container: Option<String>,
}

#[derive(Clone, Copy)]
struct Named<'a> {
    member: &'a Member,
    name: &'a str,
    kind: Kind,
    span: Span,
    extent: Span,
}

impl Named<'_> {
    fn item(self) -> Item {
        let source = &self.member.source;
        let section = source.section_before(self.span.start).filter(|_| self.kind == Kind::Lemma);
        Item {
            name: self.name.to_owned(),
            kind: self.kind,
            location: source.sources.locate(self.span),
            extent: source.sources.locate(self.extent),
            container: section
                .map(|number| source.name(&source.marks.sections[number].mark).to_owned()),
        }
    }
}

impl Member {
    fn sections(&self) -> impl Iterator<Item = Named<'_>> {
        let named = self.source.marks.sections.iter().filter(|section| section.mark.defines);
        named.map(|section| {
            let (name, mark) = (self.source.name(&section.mark), section.mark);
            Named { member: self, name, kind: mark.kind, span: mark.span, extent: section.extent }
        })
    }

    fn declarations(&self) -> impl Iterator<Item = Named<'_>> {
        let marks = self
            .source
            .marks
            .marks
            .iter()
            .filter(|mark| mark.defines && matches!(mark.kind, Kind::Symbol | Kind::Flag));
        marks.map(|&mark| {
            let name = Found { member: self, mark }.name();
            Named { member: self, name, kind: mark.kind, span: mark.span, extent: mark.span }
        })
    }

    fn lemmas(&self) -> impl Iterator<Item = Named<'_>> {
        self.source.marks.entries.iter().filter_map(|entry| {
            let (span, lemma) = entry.lemma?;
            let name = self.source.marks.names.name(lemma);
            Some(Named { member: self, name, kind: Kind::Lemma, span, extent: entry.span.to(span) })
        })
    }
}

impl Index {
    /// A file's sub-lexicons, patterns, sets, definitions and rules, in order.
    pub fn outline(&self, path: &Path) -> Vec<Item> {
        self.member(path).into_iter().flat_map(Member::sections).map(Named::item).collect()
    }

    /// At most `limit` names, declared symbols and lemmas that hold `query`, whatever its case. Those
    /// that are the query come first, then those that begin with it, and the shorter before the longer.
    pub fn search(&self, query: &str, limit: usize) -> Vec<Item> {
        let lower = query.to_lowercase();
        let all = self.members.iter().flat_map(|member| {
            member.sections().chain(member.declarations()).chain(member.lemmas())
        });
        let mut found = Vec::from_iter(
            all.filter_map(|named| Some((named.name.to_lowercase().find(&lower)?, named))),
        );
        found.indirect_sort_by_key(|&(at, Named { name, kind, .. })| match query {
            "" => (false, kind == Kind::Lemma, 0),
            _ => (name != query, at > 0, name.len()),
        });
        found.into_iter().take(limit).map(|(_, named)| named.item()).collect()
    }
}
