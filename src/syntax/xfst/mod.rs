//! The xfst and foma language: regular expressions, and the scripts that hold them.

mod brackets;
mod command;
mod expression;
mod logic;
mod rules;
mod script;
mod token;
mod tree;
mod verbs;

pub(crate) use command::*;
pub(crate) use script::{Script, label_sides};
pub(crate) use tree::*;
pub(crate) use verbs::{Spelling, VERBS, unknown_command, verb_named};

use pest::Parser as _;
use pest::iterators::Pair;

use super::{Dialect, Settings};
use crate::source::{Diagnostic, FileId, Span, Warning};

/// Text that foma reads without complaint, though hardly as it was meant.
pub(crate) const FOMA_READING: Warning = Warning("foma-reading");
/// `a?`, which is not an optional `a`.
pub(crate) const GLUED_WILDCARD: Warning = Warning("glued-wildcard");

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/xfst.pest"]
struct Grammar;

/// One file being read, and the warnings met on the way.
struct Reader<'a> {
    file: FileId,
    /// From the file's start, so that offsets into it are spans.
    text: &'a str,
    settings: Settings,
    warnings: Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.file, start, end)
    }

    fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// What `rule` matches from `at` on. The pair's offsets count from there.
    fn matched(&self, rule: Rule, at: usize) -> Result<Pair<'a, Rule>, Diagnostic> {
        let pair = Grammar::parse(rule, &self.text[at..]).ok().and_then(|mut pairs| pairs.next());
        pair.ok_or_else(|| {
            Diagnostic::error(self.span(at, at), "cannot read the text from here on")
        })
    }

    fn place(&self, pair: &Pair<Rule>, base: usize) -> Span {
        self.span(base + pair.as_span().start(), base + pair.as_span().end())
    }

    /// A mistake that foma lets through: an error, except in foma's dialect. `reading` says what
    /// foma does, such as "skips it".
    fn sloppy(&mut self, mistake: Diagnostic, reading: &str) -> Result<(), Diagnostic> {
        let Some(span) = mistake.span.filter(|_| self.settings.dialect == Dialect::Foma) else {
            let mut error = mistake;
            let option = format!("`--dialect foma` {reading}, as foma does");
            error.help = Some(match error.help.take() {
                Some(help) => format!("{help} ({option})"),
                None => option,
            });
            return Err(error);
        };
        let mut warning = Diagnostic::warning(FOMA_READING, span, mistake.text.clone());
        warning.help.clone_from(&mistake.help);
        self.warnings.push(warning.note(format!("like foma, this dialect {reading}")));
        Ok(())
    }
}

/// Parses the one expression that fills `span` of `text`, and may end in a `;`.
pub(crate) fn parse_regex(
    text: &str,
    span: Span,
    settings: Settings,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Expr, Diagnostic> {
    let text = &text[..span.end as usize];
    let mut reader = Reader { file: span.file, text, settings, warnings: Vec::new() };
    let row = reader.row(span.start as usize)?;
    let rest = reader.row(row.end)?;
    let parsed = reader.expression(row).and_then(|expr| match rest.pieces.first() {
        None => Ok(expr),
        Some(&(_, extra)) => {
            let text = format!("`{}` follows the end of the expression", reader.slice(extra));
            Err(Diagnostic::error(extra, text)
                .help("there is room for one expression here; join several with `|` or `.o.`"))
        }
    });
    warnings.append(&mut reader.warnings);
    parsed
}

/// The start of a piece of source, short enough to quote in a message.
pub(crate) fn excerpt(text: &str) -> String {
    const LENGTH: usize = 40;
    let line = text.lines().next().unwrap_or("");
    let end = line.char_indices().nth(LENGTH).map_or(line.len(), |(end, _)| end);
    if end < text.len() { format!("{}…", &line[..end]) } else { line.to_owned() }
}
