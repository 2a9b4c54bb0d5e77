//! The patterns and lexicons that `PATTERNS` does not lead to.

use super::lint::{UNDEFINED_NAME, UNUSED_NAME};
use super::resolve::{Progress, Resolver};
use crate::source::Diagnostic;
use crate::syntax::lexd::{self as tree, FilterTerm, Reference};

impl Resolver<'_> {
    /// Of the names that no word uses, those that an unused pattern names are left out: it is the cause.
    pub(super) fn report_unused(&mut self) {
        let mut mentioned = hashbrown::HashSet::new();
        let mut pending =
            Vec::from_iter(self.definitions.values().flat_map(|definition| &definition.lines));
        while let Some(line) = pending.pop() {
            for element in line.slots.iter().flat_map(|slot| &slot.alternatives) {
                match &element.target {
                    tree::Target::Group(inner, _) => pending.push(inner),
                    tree::Target::Anonymous(_) => {}
                    tree::Target::Named(references) => {
                        for Reference { name, .. } in references.iter().flatten() {
                            mentioned.insert(&name.text);
                            if !self.tables.by_name.contains_key(&name.text)
                                && !self.definitions.contains_key(&name.text)
                            {
                                let warning = self.undefined(
                                    Diagnostic::warning(UNDEFINED_NAME, name.span, ""),
                                    name,
                                );
                                self.problems.push(warning.note("no word uses this line yet"));
                            }
                        }
                    }
                }
                for term in &element.filter {
                    let tags = match term {
                        FilterTerm::Tag(tag) => std::slice::from_ref(tag),
                        FilterTerm::AnyOf(tags) | FilterTerm::OneOf(tags) => tags,
                    };
                    for id in tags
                        .iter()
                        .filter_map(|tag| self.tables.tag_ids.get(&tag.name.text).copied())
                    {
                        self.tables.tags[id].asked.get_or_insert(element.span);
                    }
                }
            }
        }
        let patterns = self
            .definitions
            .iter()
            .filter(|(_, definition)| matches!(definition.progress, Progress::Unreached));
        let patterns = patterns.map(|(name, definition)| ("pattern", name, definition.span));
        let tables = self.tables.by_name.iter().filter(|(_, id)| !self.tables.used.contains(*id));
        let tables = tables.map(|(name, &id)| ("lexicon", name, self.tables.tables[id].span));
        for (kind, name, span) in
            patterns.chain(tables).filter(|unused| !mentioned.contains(unused.1))
        {
            let warning = Diagnostic::warning(
                UNUSED_NAME,
                span,
                format!("no pattern uses the {kind} `{name}`, so it is in no word"),
            );
            self.problems.push(warning.help("name it in a pattern line, or remove it"));
        }
    }
}
