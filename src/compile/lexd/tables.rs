//! The lexicons of a lexd source, gathered from their blocks.

use std::rc::Rc;

use hashbrown::HashMap;

use super::lint::REPLACED_LEXICON;
use crate::patterns::{Cell, Row, Table, TableId, TagId};
use crate::source::{Diagnostic, Span, nearest_name};
use crate::syntax::lexd::{Column, Name, Regex, Tag};

#[derive(Default)]
pub(super) struct Tables {
    pub(super) tables: Vec<Table>,
    pub(super) by_name: HashMap<String, TableId>,
    /// The second header of each lexicon that has several.
    pub(super) reopened: HashMap<TableId, Span>,
    /// Those that an alias copies or a pattern names.
    pub(super) used: hashbrown::HashSet<TableId>,
    pub(super) regexes: Vec<(Regex, Span)>,
    pub(super) tags: Vec<TagUses>,
    pub(super) tag_ids: HashMap<String, TagId>,
}

/// Where a tag is first given to an entry, and where a filter first names it.
pub(super) struct TagUses {
    pub(super) name: String,
    pub(super) given: Option<Span>,
    pub(super) asked: Option<Span>,
    /// How many columns have it.
    pub(super) count: usize,
}

/// A `LEXICON` header and the entries below it.
pub(super) struct Block {
    pub(super) name: Name,
    pub(super) width: usize,
    pub(super) defaults: Vec<Tag>,
    pub(super) entries: Vec<(Span, Vec<Column>)>,
    /// Some line of it could not be read, so that its length says nothing.
    pub(super) is_damaged: bool,
}

pub(super) fn columns(count: usize) -> String {
    format!("{count} column{}", if count == 1 { "" } else { "s" })
}

impl Tables {
    pub(super) fn tag(&mut self, name: &str) -> TagId {
        *self.tag_ids.entry_ref(name).or_insert_with(|| {
            self.tags.push(TagUses { name: name.to_owned(), given: None, asked: None, count: 0 });
            TagId::new(self.tags.len() - 1)
        })
    }

    /// A reopened lexicon's rows go before its older ones, as in lexd.
    pub(super) fn add_block(&mut self, block: Block, problems: &mut Vec<Diagnostic>) {
        let Block { name: Name { text: name, span }, width, defaults, entries, is_damaged } = block;
        if entries.is_empty() && !is_damaged && !self.by_name.contains_key(&name) {
            problems.push(
                Diagnostic::error(span, format!("the lexicon `{name}` has no entry"))
                    .help("an entry that adds nothing is written `:`"),
            );
        }
        if let Some(Tag { name, .. }) = defaults.iter().find(|tag| tag.is_negative) {
            problems.push(Diagnostic::error(
                name.span,
                format!("a default tag cannot be negative, as `-{}` is", name.text),
            ));
        }
        let mut rows = Vec::new();
        for (line, written) in entries {
            if written.len() != width {
                let text = format!(
                    "this entry has {}, and `{name}` has {}",
                    columns(written.len()),
                    columns(width)
                );
                let help = match written.len() > width {
                    true => {
                        "a space begins a column: write `\\ ` for a space within one, and put none before tags"
                    }
                    false => "a column with nothing in it is written `:`",
                };
                let place = written.get(width).map_or(line, |extra| extra.span);
                problems
                    .push(Diagnostic::error(place, text).related(span, "its header").help(help));
            }
            let cells =
                written.into_iter().map(|column| self.cell(column, &defaults, problems)).collect();
            rows.push(Rc::new(Row { span: line, cells }));
        }
        let Some(&id) = self.by_name.get(&name) else {
            self.by_name.insert(name.clone(), TableId::new(self.tables.len()));
            return self.tables.push(Table { name, span, width, rows });
        };
        let table = &mut self.tables[id];
        if table.width != width {
            let text = format!(
                "`{name}` has {} here, and {} before",
                columns(width),
                columns(table.width)
            );
            problems.push(Diagnostic::error(span, text).related(table.span, "its first header"));
        }
        if !rows.is_empty() {
            self.reopened.entry(id).or_insert(span);
        }
        table.rows.splice(..0, rows);
    }

    pub(super) fn add_alias(&mut self, old: &Name, new: Name, problems: &mut Vec<Diagnostic>) {
        let mut copy = Table { name: new.text.clone(), span: new.span, width: 1, rows: Vec::new() };
        match self.by_name.get(&old.text) {
            Some(&id) => {
                (copy.width, copy.rows) = (self.tables[id].width, self.tables[id].rows.clone());
                self.used.insert(id);
            }
            None => {
                let error = Diagnostic::error(
                    old.span,
                    format!("no lexicon `{}` comes before this alias", old.text),
                );
                problems.push(
                    match nearest_name(&old.text, self.by_name.keys().map(String::as_str)) {
                        Some(meant) => error.did_you_mean(&old.text, meant),
                        None => error.help(
                            "an alias copies a lexicon as it stands so far, so it goes below it",
                        ),
                    },
                );
            }
        }
        if let Some(lost) = self.by_name.insert(new.text.clone(), TableId::new(self.tables.len())) {
            let text = format!(
                "this alias takes the place of the lexicon `{}`, whose entries are lost",
                new.text
            );
            let warning = Diagnostic::warning(REPLACED_LEXICON, new.span, text);
            problems.push(
                warning
                    .related(self.tables[lost].span, "its header")
                    .help("to add to the copy, put the entries below the alias"),
            );
        }
        self.tables.push(copy);
    }

    /// The table of an entry that is written in a pattern line, at `span`.
    pub(super) fn add_anonymous(
        &mut self,
        column: Column,
        span: Span,
        problems: &mut Vec<Diagnostic>,
    ) -> TableId {
        let rows = vec![Rc::new(Row { span, cells: vec![self.cell(column, &[], problems)] })];
        self.tables.push(Table { name: String::new(), span, width: 1, rows });
        TableId::new(self.tables.len() - 1)
    }

    fn cell(&mut self, column: Column, defaults: &[Tag], problems: &mut Vec<Diagnostic>) -> Cell {
        let mut tags = Vec::new();
        for Tag { name, is_negative } in defaults.iter().chain(&column.tags) {
            let tag = self.tag(&name.text);
            if !is_negative {
                self.tags[tag].given.get_or_insert(name.span);
                self.tags[tag].count += 1;
                tags.push(tag);
            } else if defaults.iter().any(|default| default.name.text == name.text) {
                tags.retain(|&other| other != tag);
            } else {
                let text =
                    format!("`-{0}` removes nothing: `{0}` is no default tag here", name.text);
                problems.push(
                    Diagnostic::error(name.span, text)
                        .help("default tags follow the header: `LEXICON Name[tag]`"),
                );
            }
        }
        let regex = column.regex.map(|regex| {
            self.regexes.push((regex, column.span));
            self.regexes.len() as u32 - 1
        });
        Cell { sides: column.sides, regex, tags, weight: column.weight }
    }
}
