//! The xfst and foma language: regular expressions, and the scripts that hold them.

mod arguments;
mod brackets;
mod command;
mod definition;
mod expression;
mod leaf;
mod logic;
mod neighbours;
mod operator;
mod rules;
mod script;
mod token;
mod tree;
mod verbs;

pub(crate) use arguments::{label_sides, symbol_name};
pub(crate) use command::*;
pub(crate) use script::Script;
pub(crate) use tree::*;
pub(crate) use verbs::{Spelling, VERBS, unknown_command, verb_named};

use pest::Parser as _;
use pest::iterators::Pair;

use super::{Dialect, ParseOptions};
use crate::source::{Diagnostic, FileId, Span, Warning};

/// Text that foma reads without complaint, though hardly as it was meant.
pub(crate) const FOMA_READING: Warning = Warning("foma-reading");
/// `a?`, which is not an optional `a`.
pub(crate) const GLUED_WILDCARD: Warning = Warning("glued-wildcard");
/// A file of expressions with no `;`, which hfst-regexp2fst reads one a line.
pub(crate) const JOINED_LINES: Warning = Warning("joined-lines");
/// `define A = b ;`
pub(crate) const EQUALS_IN_DEFINITION: Warning = Warning("equals-in-definition");

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/xfst.pest"]
struct Grammar;

/// One file being read, and the warnings met on the way.
struct Reader<'a> {
    file: FileId,
    /// From the file's start, so that offsets into it are spans.
    text: &'a str,
    settings: ParseOptions,
    warnings: Vec<Diagnostic>,
    /// The defined names that would otherwise be cut into several pieces, such as `N?x`.
    compound_names: Vec<String>,
}

impl<'a> Reader<'a> {
    fn new(file: FileId, text: &'a str, settings: ParseOptions) -> Self {
        Self { file, text, settings, warnings: Vec::new(), compound_names: Vec::new() }
    }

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
            let option = format!("`dialect = foma` {reading}, as foma does");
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

/// Whether an expression reads `name` as one word only if it is known to be defined.
pub(crate) fn is_compound_name(name: &str) -> bool {
    let is_word = |rule| Grammar::parse(rule, name).is_ok_and(|word| word.as_str() == name);
    (name.contains('?') || !name.is_ascii())
        && !is_word(Rule::word)
        && (is_word(Rule::foma_word) || is_word(Rule::hfst_word))
}

/// Parses the one expression that fills `span` of `text`, and may end in a `;`. `compound_names`
/// are the definitions for which [`is_compound_name`] holds.
pub(crate) fn parse_regex(
    text: &str,
    span: Span,
    settings: ParseOptions,
    compound_names: &[String],
    warnings: &mut Vec<Diagnostic>,
) -> Result<Expr, Diagnostic> {
    let (text, after) = text.split_at(span.end as usize);
    let mut reader = Reader::new(span.file, text, settings);
    reader.compound_names = compound_names.to_vec();
    let mut row = reader.row(span.start as usize)?;
    if !after.is_empty() && !after.starts_with('\n') {
        reader.uncover(&mut row, span.start as usize)?;
    }
    let rest = reader.row(row.end)?;
    if span.start == 0 && row.semicolon.is_none() {
        reader.check_lines(&row);
    }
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

/// The words and the other leaves of the expressions in `span`, whatever is wrong between them.
pub(crate) fn leaves(
    text: &str,
    span: Span,
    settings: ParseOptions,
    compound_names: &[String],
) -> Vec<(Span, Kind)> {
    let mut reader = Reader::new(span.file, &text[..span.end as usize], settings);
    reader.compound_names = compound_names.to_vec();
    let (mut leaves, mut at) = (Vec::new(), span.start as usize);
    while let Some(row) = reader.row(at).ok().filter(|row| row.end > at) {
        let pieces = row.pieces.into_iter().filter(|&(rule, _)| token::is_leaf(rule));
        leaves
            .extend(pieces.filter_map(|(rule, span)| Some((span, reader.leaf(rule, span).ok()?))));
        at = row.end;
    }
    leaves
}

/// Where the expression that begins at `start` ends, after any `;`, and whether there is none.
pub(crate) fn extent_of_regex(
    text: &str,
    file: FileId,
    start: usize,
    settings: ParseOptions,
) -> (usize, bool) {
    match Reader::new(file, text, settings).row(start) {
        Ok(row) => (
            row.semicolon.map_or(text.len(), |semicolon| semicolon.end as usize),
            row.pieces.is_empty(),
        ),
        Err(_) => (text.len(), false),
    }
}

/// The start of a piece of source, short enough to quote in a message.
pub(crate) fn excerpt(text: &str) -> String {
    const LENGTH: usize = 40;
    let line = text.lines().next().unwrap_or("");
    let end = line.char_indices().nth(LENGTH).map_or(line.len(), |(end, _)| end);
    if end < text.len() { format!("{}…", &line[..end]) } else { line.to_owned() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Sources;

    #[test]
    fn any_jumble_of_pieces_is_read_to_its_end() {
        let pieces = r#"regex ⏎regex ⏎define ⏎up ⏎list ⏎substitute symbol for ⏎read text ⏎set F( X = ; ; ⏎ a é ε
            0 ? % " "q" { } [ ] ( ) [. .] . .. .o. .o : :: 1 ^ ^{ , ,, _ || -> <- => @ @" # ! \ ` ~ $
            * | - < > _eq( _S( _edit( _pattern(" (∀x) (∃x) x ∈ ∀ \u12 END;"#;
        let pieces: Vec<String> =
            pieces.split_whitespace().map(|piece| piece.replace('⏎', "\n")).collect();
        let mut random = fastrand::Rng::with_seed(7);
        for round in 0..3_000 {
            let mut text = ["", "regex ", "regex a -> b "][round % 3].to_owned();
            for _ in 0..random.usize(1..10) {
                text += &pieces[random.usize(..pieces.len())];
                text += if random.bool() { " " } else { "" };
            }
            text += if random.bool() { ";" } else { "" };
            let file = Sources::default().add("jumble", "");
            let dialect = [Dialect::Standard, Dialect::Foma, Dialect::Hfst][random.usize(..3)];
            let settings = ParseOptions { dialect, ..ParseOptions::default() };
            let commands: Vec<_> =
                Script::new(&text, file, settings).take(text.len() + 1).collect();
            assert!(commands.len() <= text.len(), "no end to {text:?}");
            for command in commands {
                let place = match command.action {
                    Action::Mistake(mistake) => {
                        mistake.error.span.expect("every mistake has a place")
                    }
                    _ => command.span,
                };
                assert!(text.get(place.range()).is_some(), "{place:?} is not in {text:?}");
            }
        }
    }
}
