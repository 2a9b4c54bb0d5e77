//! pmatch, as far as tokenisers use it. A statement with a mistake gets one error, and the others are still read.

mod expression;
mod leaf;
mod tree;

use pest::Parser;

pub(crate) use self::tree::*;
use crate::source::{Diagnostic, FileId, Span};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/pmatch.pest"]
    pub(super) struct Pmatch;
}

use grammar::Rule;

#[derive(Clone, Copy)]
struct Token<'a> {
    rule: Rule,
    text: &'a str,
    span: Span,
}

impl Token<'_> {
    fn is(&self, sign: &str) -> bool {
        self.rule == Rule::sign && self.text == sign
    }
}

/// The tokens of one statement that are still to be read. The last is its `;`, or the end of the file.
struct Reader<'a> {
    tokens: &'a [Token<'a>],
    /// How much deeper expressions may nest.
    depth_left: usize,
}

type Parsed<T> = Result<T, Diagnostic>;

pub(crate) fn parse(text: &str, file: FileId, max_depth: usize) -> Result<Script, Vec<Diagnostic>> {
    let token = |node: pest::iterators::Pair<'_, Rule>| {
        let (start, end) = (node.as_span().start(), node.as_span().end());
        Token { rule: node.as_rule(), text: &text[start..end], span: Span::new(file, start, end) }
    };
    let tokens =
        Vec::from_iter(grammar::Pmatch::parse(Rule::script, text).into_iter().flatten().map(token));
    let (mut script, mut errors) =
        (Script { needs_separators: true, ..Script::default() }, Vec::new());
    for tokens in tokens.split_inclusive(|token| token.is(";")) {
        errors.extend(Reader { tokens, depth_left: max_depth }.statement(&mut script).err());
    }
    if errors.is_empty() { Ok(script) } else { Err(errors) }
}

fn unsupported(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("{what} is not in the part of pmatch that morfa has")).help(
        "the manual's page on pmatch lists what is. For the rest, use HFST's own hfst-pmatch2fst",
    )
}

impl<'a> Reader<'a> {
    fn peek(&self) -> Token<'a> {
        self.tokens[0]
    }

    /// The last token is never passed.
    fn next(&mut self) -> Token<'a> {
        let token = self.peek();
        self.tokens = &self.tokens[usize::from(self.tokens.len() > 1)..];
        token
    }

    fn take(&mut self, sign: &str) -> bool {
        self.peek().is(sign) && self.next().is(sign)
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let Token { rule, text, span } = self.peek();
        match (rule, text) {
            (Rule::EOI, _) => {
                Diagnostic::error(span, format!("the script ends where {wanted} is needed"))
            }
            (Rule::stray, "\"" | "{") => {
                Diagnostic::error(span, format!("this `{text}` is not closed on its line"))
            }
            (Rule::refused | Rule::stray, _) => unsupported(&format!("`{text}`"), span),
            _ => Diagnostic::error(span, format!("{wanted} is needed here, and not `{text}`")),
        }
    }

    /// Any settings, which have no `;`, and then a definition.
    fn statement(&mut self, script: &mut Script) -> Parsed<()> {
        while self.peek().text == "set" {
            let (_, name, value) = (self.next(), self.next(), self.peek());
            script.needs_separators = match (name.text, value.text) {
                ("need-separators", "on") => true,
                ("need-separators", "off") => false,
                ("need-separators", _) => return Err(self.unexpected("`on` or `off`")),
                _ => return Err(unsupported("this setting", name.span)),
            };
            self.next();
        }
        let keyword = self.peek();
        let name = match keyword.text {
            "" | ";" => return Ok(()),
            "regex" => Token { text: TOP, ..self.next() },
            "Define" | "define" => match (self.next(), self.peek()).1 {
                Token { rule: Rule::word, .. } => self.next(),
                Token { rule: Rule::call, span, .. } => {
                    return Err(unsupported("a function of your own", span));
                }
                _ => return Err(self.unexpected("a name")),
            },
            "DefIns" | "list" => {
                return Err(unsupported(&format!("`{}`", keyword.text), keyword.span));
            }
            _ => return Err(self.unexpected("`Define`, `regex` or `set`")),
        };
        let expr = self.expression()?;
        if !self.peek().is(";") {
            return Err(self.unexpected("`;`"));
        }
        script.definitions.push((name.text.to_owned(), name.span, expr));
        Ok(())
    }
}
