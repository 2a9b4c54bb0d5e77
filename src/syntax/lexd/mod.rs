//! lexd, line by line. A line with a mistake gets one error, and the others are still read.

mod entry;
mod pattern;
mod regex;
mod tree;

use pest::Parser;

pub(crate) use self::tree::*;
use crate::fst::Symbols;
use crate::source::{Diagnostic, FileId, Sources, Span, Warning};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/lexd.pest"]
    pub(super) struct Lexd;
}

use grammar::Rule as Kind;

type Node<'a> = pest::iterators::Pair<'a, Kind>;

pub(crate) const IGNORED_TAGS: Warning = Warning("ignored-tags");

/// Reads the lines of several files as if they were one.
pub(crate) struct Reader<'a> {
    pub(crate) symbols: &'a mut Symbols,
    pub(crate) problems: &'a mut Vec<Diagnostic>,
    pub(crate) max_depth: usize,
    /// Each code point is a symbol, and not each grapheme cluster.
    pub(crate) splits_marks: bool,
}

/// What the lines after a header are.
#[derive(Clone, Copy)]
enum Block {
    None,
    Patterns,
    Entries,
    /// After a mistake that leaves that open.
    Skipped,
}

/// The text that is being parsed, which is one line's.
#[derive(Clone, Copy)]
struct Place(Span);

impl Place {
    fn of(self, node: &Node<'_>) -> Span {
        let (start, span) = (self.0.start as usize, node.as_span());
        Span::new(self.0.file, start + span.start(), start + span.end())
    }

    fn error(self, node: &Node<'_>, text: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.of(node), text)
    }

    fn name(self, node: &Node<'_>) -> Name {
        Name { text: node.as_str().to_owned(), span: self.of(node) }
    }

    /// A column's number, or a count of columns.
    fn number(self, node: &Node<'_>) -> Result<usize, Diagnostic> {
        match node.as_str().parse::<u16>() {
            Ok(number @ 1..) => Ok(number.into()),
            _ => Err(self
                .error(node, format!("`{}` is no column's number", node.as_str()))
                .help("columns are counted from 1")),
        }
    }

    fn tag(self, node: &Node<'_>) -> Result<Tag, Diagnostic> {
        let text = node.as_str().strip_prefix('-');
        if text == Some("") {
            return Err(self.error(node, "a tag must follow `-`"));
        }
        let name = Name { text: text.unwrap_or(node.as_str()).to_owned(), span: self.of(node) };
        Ok(Tag { name, is_negative: text.is_some() })
    }

    fn tags(self, node: Node<'_>) -> Result<Vec<Tag>, Diagnostic> {
        node.into_inner().map(|tag| self.tag(&tag)).collect()
    }
}

/// The nodes of a rule that takes any text.
fn nodes(kind: Kind, text: &str) -> impl Iterator<Item = Node<'_>> {
    let parsed = grammar::Lexd::parse(kind, text).into_iter().flatten();
    parsed.filter(|node| node.as_rule() != Kind::EOI)
}

impl Reader<'_> {
    /// The statements that could be read, each with its line's span.
    pub(crate) fn read(&mut self, sources: &Sources, files: &[FileId]) -> Vec<(Span, Statement)> {
        let (mut statements, mut block) = (Vec::new(), Block::None);
        for &file in files {
            let mut start = 0;
            for line in sources.text(file).split('\n') {
                let whole = Place(Span::new(file, start, start + line.len()));
                start += line.len() + 1;
                let content = nodes(Kind::line, line).find(|node| !node.as_str().is_empty());
                let Some(content) = content else { continue };
                let place = Place(whole.of(&content));
                match self.statement(content.as_str(), place, &mut block) {
                    Ok(statement) => statements.extend(statement.map(|each| (place.0, each))),
                    Err(error) => {
                        self.problems.push(error);
                        statements.push((place.0, Statement::Unreadable));
                    }
                }
            }
        }
        statements
    }

    fn statement(
        &mut self,
        text: &str,
        place: Place,
        block: &mut Block,
    ) -> Result<Option<Statement>, Diagnostic> {
        // Most lines are entries, and need not be tried as headers.
        let mut header = text
            .starts_with(['P', 'L', 'A'])
            .then(|| nodes(Kind::header, text))
            .into_iter()
            .flatten();
        if let Some(node) = header.next() {
            *block = Block::Skipped;
            let statement = self::header(node, header.next(), place)?;
            *block = match statement {
                Statement::Patterns(_) => Block::Patterns,
                Statement::Lexicon { .. } => Block::Entries,
                _ => Block::None,
            };
            return Ok(Some(statement));
        }
        match block {
            Block::Patterns => {
                self.pattern_line(text, place).map(|line| Some(Statement::Line(line)))
            }
            Block::Entries => {
                self.entry(text, place).map(|columns| Some(Statement::Entry(columns)))
            }
            Block::Skipped => Ok(None),
            Block::None => {
                *block = Block::Skipped;
                Err(Diagnostic::error(place.0, format!("`{text:.60}` stands under no header"))
                    .help("put `PATTERNS`, `PATTERN Name` or `LEXICON Name` above it"))
            }
        }
    }

    fn too_deep(&self, node: &Node<'_>, place: Place) -> Diagnostic {
        place
            .error(node, format!("`(` nests more than {} deep", self.max_depth))
            .help("raise the limit with `max-depth = N`")
    }
}

fn header(node: Node<'_>, stray: Option<Node<'_>>, place: Place) -> Result<Statement, Diagnostic> {
    let kind = node.as_rule();
    let usage = match kind {
        Kind::lexicon => {
            "write `LEXICON Name`, then any number of columns and default tags: `LEXICON Name(2)[tag]`"
        }
        Kind::alias => "write `ALIAS Old New`",
        _ => "write `PATTERN Name`. A name holds no space and none of :?|()<>[]*+",
    };
    if let Some(stray) = stray {
        return Err(place
            .error(&stray, format!("`{}` cannot stand in this header", stray.as_str()))
            .help(usage));
    }
    let mut parts = node.into_inner();
    let mut name = || {
        let missing = || Diagnostic::error(place.0, "this header lacks a name").help(usage);
        parts.next().map(|name| place.name(&name)).ok_or_else(missing)
    };
    Ok(match kind {
        Kind::patterns => Statement::Patterns(None),
        Kind::pattern => Statement::Patterns(Some(name()?)),
        Kind::alias => Statement::Alias { old: name()?, new: name()? },
        _ => {
            let (name, mut width, mut defaults) = (name()?, 1, Vec::new());
            for part in parts {
                match part.as_rule() {
                    Kind::number => width = place.number(&part)?,
                    _ => defaults.extend(place.tags(part)?),
                }
            }
            Statement::Lexicon { name, width, defaults }
        }
    })
}

/// Explains a character that fits nowhere.
fn stray(node: &Node<'_>, place: Place) -> Diagnostic {
    let sign = node.as_str();
    let escape = format!("write `\\{sign}` for the character itself");
    let (text, help) = match sign {
        "<" | "{" | "/" => (format!("`{sign}` is not closed on its line"), escape),
        "[" => (
            "`[` opens no list of tags".to_owned(),
            format!("tags look like `[one,two]`; {escape}"),
        ),
        "]" => ("`]` closes nothing".to_owned(), escape),
        "\\" => ("nothing follows `\\`".to_owned(), escape),
        _ => (format!("`{sign}` cannot stand here"), escape),
    };
    place.error(node, text).help(help)
}
