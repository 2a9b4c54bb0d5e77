//! From statements to a grammar: the names in pattern lines, from `PATTERNS` downwards.

use std::rc::Rc;

use hashbrown::HashMap;

use super::lint::ROW_ORDER;
use super::tables::{Block, Tables, columns};
use crate::patterns::{Columns, Element, Grammar, Pattern, PatternId, TableId, Target};
use crate::source::{Diagnostic, Span, nearest_name};
use crate::syntax::lexd::{self as tree, Line, Name, Reference, Slot, Statement};

/// A pattern's blocks together.
pub(super) struct Definition {
    pub(super) span: Span,
    /// Taken when it is first reached.
    pub(super) lines: Vec<Line>,
    pub(super) progress: Progress,
    is_damaged: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Progress {
    Unreached,
    Open,
    /// And how deep patterns nest from it.
    Done(PatternId, usize),
}

pub(super) struct Resolver<'a> {
    pub(super) tables: Tables,
    /// `PATTERNS` is under the empty name.
    pub(super) definitions: HashMap<String, Definition>,
    patterns: Vec<Pattern>,
    pub(super) problems: &'a mut Vec<Diagnostic>,
    /// Some line could not be read, and may have defined a name or held a row.
    is_incomplete: bool,
    max_depth: usize,
    /// The greatest depth that has been reached below the pattern at hand.
    deepest: usize,
}

/// Only the patterns that `PATTERNS` leads to are in the grammar. It is sound unless there is an error.
pub(super) fn grammar(
    statements: Vec<(Span, Statement)>,
    start: Span,
    max_depth: usize,
    problems: &mut Vec<Diagnostic>,
) -> (Grammar, Tables) {
    let (tables, definitions, patterns) = Default::default();
    let mut resolver = Resolver {
        tables,
        definitions,
        patterns,
        problems,
        is_incomplete: false,
        max_depth,
        deepest: 0,
    };
    resolver.gather(statements);
    if resolver.definitions.contains_key("") {
        resolver.named_pattern(&Name { text: String::new(), span: start }, 0);
        resolver.report_unused();
    } else if !resolver.is_incomplete {
        let error = Diagnostic::error(start, "there is no `PATTERNS`, and so no word");
        resolver
            .problems
            .push(error.help("the lines under `PATTERNS` say which lexicons make a word"));
    }
    let Resolver { mut tables, patterns, .. } = resolver;
    let tags = tables.tags.iter().map(|tag| tag.name.clone()).collect();
    (Grammar { tables: tables.tables.drain(..).map(Rc::new).collect(), patterns, tags }, tables)
}

impl Resolver<'_> {
    fn gather(&mut self, statements: Vec<(Span, Statement)>) {
        let mut statements = statements.into_iter().peekable();
        while let Some((span, header)) = statements.next() {
            let (mut lines, mut entries, mut is_damaged) =
                (Vec::new(), Vec::new(), matches!(header, Statement::Unreadable));
            let is_below = |(_, next): &(Span, Statement)| {
                matches!(next, Statement::Line(_) | Statement::Entry(_) | Statement::Unreadable)
            };
            while let Some((span, statement)) = statements.next_if(is_below) {
                match statement {
                    Statement::Line(line) => lines.push(line),
                    Statement::Entry(columns) => entries.push((span, columns)),
                    _ => is_damaged = true,
                }
            }
            self.is_incomplete |= is_damaged;
            match header {
                Statement::Patterns(name) => {
                    let Name { text, span } = name.unwrap_or(Name { text: String::new(), span });
                    let new = Definition {
                        span,
                        lines: Vec::new(),
                        progress: Progress::Unreached,
                        is_damaged,
                    };
                    self.definitions.entry(text).or_insert(new).lines.append(&mut lines);
                }
                Statement::Lexicon { name, width, defaults } => self
                    .tables
                    .add_block(Block { name, width, defaults, entries, is_damaged }, self.problems),
                Statement::Alias { old, new } => self.tables.add_alias(&old, new, self.problems),
                _ => {}
            }
        }
    }

    pub(super) fn fail<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.problems.push(error);
        None
    }

    fn named_pattern(&mut self, name: &Name, depth: usize) -> Option<PatternId> {
        let definition = self.definitions.get_mut(&name.text)?;
        let (span, header) = (
            definition.span,
            if name.text.is_empty() {
                "PATTERNS".to_owned()
            } else {
                format!("PATTERN {}", name.text)
            },
        );
        match definition.progress {
            Progress::Done(id, height) => self.reach(depth + height, name.span).map(|()| id),
            Progress::Open => {
                let error = Diagnostic::error(
                    name.span,
                    format!("the pattern `{}` is used within itself", name.text),
                );
                self.fail(error.help("repeat something with `*` or `+` instead"))
            }
            Progress::Unreached => {
                definition.progress = Progress::Open;
                let lines = std::mem::take(&mut definition.lines);
                if lines.is_empty() && !definition.is_damaged {
                    self.problems.push(Diagnostic::error(span, format!("`{header}` has no line")));
                }
                let outer = std::mem::replace(&mut self.deepest, depth);
                let id = self.pattern(Pattern { header, span, lines: Vec::new() }, lines, depth);
                self.definitions.get_mut(&name.text)?.progress =
                    Progress::Done(id.unwrap_or_default(), self.deepest - depth);
                self.deepest = self.deepest.max(outer);
                id
            }
        }
    }

    fn reach(&mut self, depth: usize, span: Span) -> Option<()> {
        if depth > self.max_depth {
            let error = Diagnostic::error(
                span,
                format!("patterns nest more than {} deep here", self.max_depth),
            );
            return self.fail(error.help("raise the limit with `max-depth = N`"));
        }
        self.deepest = self.deepest.max(depth);
        Some(())
    }

    fn pattern(&mut self, pattern: Pattern, lines: Vec<Line>, depth: usize) -> Option<PatternId> {
        self.reach(depth, pattern.span)?;
        let id = PatternId::new(self.patterns.len());
        self.patterns.push(pattern);
        for Line { span, slots } in lines {
            let slot = |Slot { sieve_before, alternatives }: Slot| {
                let alternatives =
                    alternatives.into_iter().filter_map(|element| self.element(element, depth + 1));
                Slot { sieve_before, alternatives: alternatives.collect() }
            };
            let line = Line { span, slots: slots.into_iter().map(slot).collect() };
            self.check_empty_rows(&line);
            self.patterns[id].lines.push(line);
        }
        Some(id)
    }

    fn element(&mut self, element: tree::Element, depth: usize) -> Option<Element> {
        let tree::Element { span, target, filter, quantifier } = element;
        let filters = self.filters(&filter, span);
        let target = match target {
            tree::Target::Named(references) => self.named(&references, span, depth)?,
            tree::Target::Anonymous(column) => {
                let table = self.tables.add_anonymous(*column, span, self.problems);
                Target::Columns(Columns { sides: [Some((table, 0)); 2], has_empty_row: false })
            }
            tree::Target::Group(line, sides) => {
                let group = Pattern { header: String::new(), span, lines: Vec::new() };
                Target::Pattern(self.pattern(group, vec![line], depth)?, sides)
            }
        };
        Some(Element { span, target, filters: filters?, quantifier })
    }

    fn named(
        &mut self,
        references: &[Option<Reference>; 2],
        span: Span,
        depth: usize,
    ) -> Option<Target> {
        let all = || references.iter().flatten();
        if let Some(Reference { name, .. }) =
            all().find(|each| self.definitions.contains_key(&each.name.text))
        {
            if let Some(&table) = self.tables.by_name.get(&name.text) {
                let error = Diagnostic::error(
                    name.span,
                    format!("`{}` is both a pattern and a lexicon", name.text),
                );
                let error = error.related(self.definitions[&name.text].span, "the pattern");
                return self.fail(error.related(self.tables.tables[table].span, "the lexicon"));
            } else if all()
                .any(|each| each.name.text != name.text || each.column > 0 || each.has_empty_row)
            {
                let text = format!("`{}` is a pattern, which has no columns or rows", name.text);
                return self.fail(Diagnostic::error(span, text));
            }
            let sides = references.each_ref().map(Option::is_some);
            return Some(Target::Pattern(self.named_pattern(name, depth)?, sides));
        }
        let sides = references
            .each_ref()
            .map(|reference| reference.as_ref().map(|reference| self.column(reference)));
        if sides.contains(&Some(None)) {
            return None;
        }
        let sides = sides.map(Option::flatten);
        if let [Some((upper, _)), Some((lower, _))] = sides
            && upper != lower
        {
            self.check_pairing([upper, lower], span);
        }
        Some(Target::Columns(Columns {
            sides,
            has_empty_row: all().any(|each| each.has_empty_row),
        }))
    }

    fn column(&mut self, Reference { name, column, .. }: &Reference) -> Option<(TableId, usize)> {
        let Some(&id) = self.tables.by_name.get(&name.text) else {
            let error = self.undefined(Diagnostic::error(name.span, ""), name);
            return self.fail(error);
        };
        self.tables.used.insert(id);
        let table = &self.tables.tables[id];
        if *column < table.width {
            return Some((id, *column));
        }
        let text = format!(
            "`{}` has {}, and so no column {}",
            name.text,
            columns(table.width),
            column + 1
        );
        self.fail(Diagnostic::error(name.span, text).related(table.span, "its header"))
    }

    pub(super) fn undefined(&self, mut diagnostic: Diagnostic, name: &Name) -> Diagnostic {
        diagnostic.text = format!("no lexicon or pattern is called `{}`", name.text);
        let known = self.tables.by_name.keys().chain(self.definitions.keys());
        match nearest_name(&name.text, known.map(String::as_str)) {
            Some(meant) => diagnostic.did_you_mean(&name.text, meant),
            None if name.text.contains(|letter: char| letter.is_whitespace()) => {
                diagnostic.help("it holds a no-break space, which parts no names")
            }
            None => diagnostic
                .help(format!("define it, or write `[{}]` for the text itself", name.text)),
        }
    }

    fn check_pairing(&mut self, ids: [TableId; 2], span: Span) {
        let [upper, lower] = ids.map(|id| &self.tables.tables[id]);
        if upper.rows.len() != lower.rows.len() && !self.is_incomplete {
            let text = format!(
                "`{}` has {} rows and `{}` has {}, so they cannot be paired",
                upper.name,
                upper.rows.len(),
                lower.name,
                lower.rows.len()
            );
            self.problems.push(Diagnostic::error(span, text));
        } else if let [Some(&again), None] | [None, Some(&again)] =
            ids.map(|id| self.tables.reopened.get(&id))
        {
            let text = format!(
                "`{}:{}` pairs rows in order, and the rows of a reopened lexicon count from its last block",
                upper.name, lower.name
            );
            let warning =
                Diagnostic::warning(ROW_ORDER, span, text).related(again, "reopened here");
            self.problems.push(
                warning.help(
                    "put its entries in one block, or make the two into columns of one lexicon",
                ),
            );
        }
    }

    /// Tables that share a row have the empty one at all their mentions or at none.
    fn check_empty_rows(&mut self, line: &Line<Element>) {
        let mut first = HashMap::new();
        for (position, slot) in line.slots.iter().enumerate() {
            for element in &slot.alternatives {
                let Target::Columns(columns) = element.target else { continue };
                for table in columns.tables() {
                    let earlier = first
                        .entry((table, columns.has_empty_row))
                        .or_insert((position, element.span))
                        .1;
                    if let Some(&(_, other)) = first
                        .get(&(table, !columns.has_empty_row))
                        .filter(|other| other.0 != position)
                    {
                        let name = &self.tables.tables[table].name;
                        let error = Diagnostic::error(
                            earlier.max(element.span),
                            format!(
                                "`{name}` has `?` before its column at only some of its mentions in this line"
                            ),
                        );
                        return self.problems.push(
                            error
                                .related(other, "the other mention")
                                .help(format!("write `{name}?(1)` at all of them or at none")),
                        );
                    }
                }
            }
        }
    }
}
