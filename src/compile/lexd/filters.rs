//! A filter as it is written, to the plain filters that it stands for.

use super::resolve::Resolver;
use crate::patterns::Filter;
use crate::source::{Diagnostic, Span};
use crate::syntax::lexd::{FilterTerm, Tag};

/// The most alternatives that the operators of one filter may multiply out to.
const MAX_FILTERS: usize = 4096;

impl Resolver<'_> {
    /// The alternatives that the terms multiply out to.
    pub(super) fn filters(&mut self, terms: &[FilterTerm], span: Span) -> Option<Vec<Filter>> {
        let mut id = |Tag { name, .. }: &Tag| {
            let tag = self.tables.tag(&name.text);
            self.tables.tags[tag].asked.get_or_insert(name.span);
            tag
        };
        let (mut plain, mut operators) = (Filter::default(), Vec::new());
        for term in terms {
            match term {
                FilterTerm::Tag(tag) if tag.is_negative => plain.negative.push(id(tag)),
                FilterTerm::Tag(tag) => plain.positive.push(id(tag)),
                FilterTerm::AnyOf(tags) | FilterTerm::OneOf(tags) => operators.push((
                    Vec::from_iter(tags.iter().map(&mut id)),
                    matches!(term, FilterTerm::OneOf(_)),
                )),
            }
        }
        if let Some(tag) = plain.contradiction() {
            let name = &self.tables.tags[tag].name;
            return self.fail(Diagnostic::error(
                span,
                format!("this filter has both `{name}` and `-{name}`"),
            ));
        }
        let mut filters = vec![plain.and(&Filter::default())];
        for (tags, is_exclusive) in operators {
            if filters.len() * tags.len() > MAX_FILTERS {
                return self.fail(Diagnostic::error(
                    span,
                    format!("this filter has over {MAX_FILTERS} alternatives"),
                ));
            }
            let choice = |&tag: &_| Filter {
                positive: vec![tag],
                negative: tags
                    .iter()
                    .copied()
                    .filter(|&other| is_exclusive && other != tag)
                    .collect(),
            };
            filters = filters
                .iter()
                .flat_map(|filter| tags.iter().map(choice).map(|choice| filter.and(&choice)))
                .collect();
        }
        Some(filters)
    }
}
