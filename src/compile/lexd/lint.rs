//! Warnings about what a lexd grammar says but probably does not mean.

use hashbrown::HashSet;

use super::tables::{Tables, TagUses};
use crate::patterns::{Agreement, Element, Expander, Filter, Grammar, PatternId, TagId, Target};
use crate::source::{Diagnostic, Sources, Span, Warning, nearest_name};
use crate::syntax::lexd::{IGNORED_TAGS, Line};

const DETACHED_FILTER: Warning = Warning("detached-filter");
const EMPTY_FILTER: Warning = Warning("empty-filter");
const LOOSE_FILTER: Warning = Warning("loose-filter");
const MISSPELT_TAG: Warning = Warning("misspelt-tag");
pub(super) const REPLACED_LEXICON: Warning = Warning("replaced-lexicon");
pub(super) const ROW_ORDER: Warning = Warning("row-order");
pub(super) const UNDEFINED_NAME: Warning = Warning("unknown-name");
pub(super) const UNUSED_NAME: Warning = Warning("unused-name");

pub(super) const WARNINGS: &[Warning] = &[
    DETACHED_FILTER,
    EMPTY_FILTER,
    IGNORED_TAGS,
    LOOSE_FILTER,
    MISSPELT_TAG,
    REPLACED_LEXICON,
    ROW_ORDER,
    UNDEFINED_NAME,
    UNUSED_NAME,
];

pub(super) struct Checker<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) tables: &'a Tables,
    pub(super) sources: &'a Sources,
    pub(super) expander: Expander<'a>,
    pub(super) agreement: Agreement,
    pub(super) problems: &'a mut Vec<Diagnostic>,
}

impl Checker<'_> {
    pub(super) fn check(&mut self) -> Result<(), Diagnostic> {
        self.misspelt_tags();
        let mut seen = HashSet::new();
        for pattern in &self.grammar.patterns {
            pattern.lines.iter().for_each(|line| self.detached_filters(line));
            for element in
                pattern.elements().filter(|element| element.filters != [Filter::default()])
            {
                self.empty_filter(element)?;
                if let Target::Pattern(inner, _) = element.target {
                    for filter in
                        element.filters.iter().filter(|filter| !filter.positive.is_empty())
                    {
                        self.loose_filter(inner, filter, element.span, &mut seen)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn written(&self, span: Span) -> String {
        format!("`{:.60}`", self.sources.slice(span))
    }

    /// A tag that only filters have, or that just one entry has while a filter has one much like it.
    fn misspelt_tags(&mut self) {
        let tags = &self.tables.tags;
        let names = |has: fn(&TagUses) -> bool| {
            tags.iter().filter(move |tag| has(tag)).map(|tag| &*tag.name)
        };
        for tag in tags {
            let name = &*tag.name;
            let (span, text, meant) = match (tag.given, tag.asked) {
                (None, Some(span)) => (
                    span,
                    format!("no entry has the tag `{name}`"),
                    nearest_name(name, names(|tag| tag.given.is_some())),
                ),
                (Some(span), None) if tag.count == 1 => {
                    let meant =
                        nearest_name(name, names(|tag| tag.given.is_some() && tag.asked.is_some()));
                    if meant.is_none() {
                        continue;
                    }
                    (span, format!("no filter asks for the tag `{name}`"), meant)
                }
                _ => continue,
            };
            let warning = Diagnostic::warning(MISSPELT_TAG, span, text);
            self.problems.push(match meant {
                Some(meant) => warning.did_you_mean(name, meant),
                None => warning.help("give it to some entry. If this is text and no filter, put a space before the `[`"),
            });
        }
    }

    fn has_words(&mut self, element: &Element, from_above: &Filter) -> Result<bool, Diagnostic> {
        for own in &element.filters {
            if self.expander.has_words(element, own.and(from_above), self.agreement)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn empty_filter(&mut self, element: &Element) -> Result<(), Diagnostic> {
        let is_given = |&tag: &TagId| self.tables.tags[tag].given.is_some();
        let is_misspelt = !element.filters.iter().flat_map(|filter| &filter.positive).all(is_given);
        // A tag that no entry has is warned of already.
        if is_misspelt && !element.quantifier.is_optional
            || self.has_words(element, &Filter::default())?
            || !self.expander.has_words(element, Filter::default(), self.agreement)?
        {
            return Ok(());
        }
        let even = if element.quantifier.is_optional { ", even though it is optional" } else { "" };
        let text = format!(
            "nothing passes the filter of {}, so no word gets past it{even}",
            self.written(element.span)
        );
        let help = "tag some entry so, or remove this. A filter sees only the tags of the columns that it stands on";
        self.problems.push(Diagnostic::warning(EMPTY_FILTER, element.span, text).help(help));
        Ok(())
    }

    /// The places within a pattern that let a word through without the tags asked for at `asked`.
    fn loose_filter(
        &mut self,
        pattern: PatternId,
        filter: &Filter,
        asked: Span,
        seen: &mut HashSet<(PatternId, Filter)>,
    ) -> Result<(), Diagnostic> {
        if !seen.insert((pattern, filter.clone())) {
            return Ok(());
        }
        let tags = Filter { negative: Vec::new(), ..filter.clone() }.show(&self.grammar.tags);
        for line in &self.grammar.patterns[pattern].lines {
            if let Some((_, sieve)) = line.slots.iter().find_map(|slot| slot.sieve_before) {
                let text = format!(
                    "the sieve {} counts as having `{tags}`, so every word of its line passes that filter",
                    self.written(sieve)
                );
                let warning =
                    Diagnostic::warning(LOOSE_FILTER, sieve, text).related(asked, "the filter");
                self.problems.push(
                    warning
                        .help("put the filter on the lexicon that should have the tag")
                        .about(format!("{sieve:?}")),
                );
                continue;
            }
            for element in line.slots.iter().flat_map(|slot| &slot.alternatives) {
                if element.quantifier.is_optional && self.has_words(element, filter)? {
                    let text = format!(
                        "{} counts as having `{tags}` even in the words that leave it out",
                        self.written(element.span)
                    );
                    let warning = Diagnostic::warning(LOOSE_FILTER, element.span, text)
                        .related(asked, "the filter");
                    self.problems.push(
                        warning
                            .help("write one line with it and one without")
                            .about(format!("{:?}", element.span)),
                    );
                } else if let Target::Pattern(inner, _) = element.target {
                    self.loose_filter(inner, filter, asked, seen)?;
                }
            }
        }
        Ok(())
    }

    /// `Noun [soft]`, where entries of `Noun` have the tag `soft`.
    fn detached_filters(&mut self, line: &Line<Element>) {
        for pair in line.slots.windows(2).filter(|pair| pair[1].sieve_before.is_none()) {
            let (Some(before), Some(after)) =
                (pair[0].alternatives.last(), pair[1].alternatives.first())
            else {
                continue;
            };
            let Target::Columns(columns) = before.target else { continue };
            let text = self.sources.slice(after.span).trim_end_matches(['?', '*', '+']);
            let name =
                text.strip_prefix('[').and_then(|text| text.strip_suffix(']')).unwrap_or_default();
            // A single letter is too often meant as text.
            let tag = self
                .tables
                .tag_ids
                .get(name.trim_start_matches('-'))
                .filter(|_| name.chars().nth(1).is_some());
            let Some(tag) = tag else { continue };
            let mut rows = columns.tables().flat_map(|table| &self.grammar.tables[table].rows);
            if before.span.end < after.span.start
                && rows.any(|row| row.cells.iter().any(|cell| cell.tags.contains(tag)))
            {
                let text = format!(
                    "`{text}` is the text `{name}` here and no filter, as a space stands before it"
                );
                let gap = Span { start: before.span.end, end: after.span.start, ..after.span };
                self.problems.push(
                    Diagnostic::warning(DETACHED_FILTER, after.span, text)
                        .help("remove the space")
                        .fix("Remove the space", [(gap, String::new())]),
                );
            }
        }
    }
}
