//! The pieces of an expression, each given its meaning.

use super::operator::{arrow, operator};
use super::{Binary, Chain, GLUED_WILDCARD, Reader, Rule, Unary, excerpt};
use crate::fst::Side;
use crate::fst::replace::{Direction, Strategy};
use crate::source::{Diagnostic, Span};
use crate::syntax::Dialect;

/// An expression as the grammar cuts it up.
pub(super) struct Row {
    pub(super) pieces: Vec<(Rule, Span)>,
    pub(super) semicolon: Option<Span>,
    /// Where the text after it begins.
    pub(super) end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token {
    /// A piece that is an expression by itself.
    Leaf(Rule),
    Open(Bracket),
    Close(Bracket),
    /// A function's name and its opening parenthesis.
    Call,
    Quantifier,
    Prefix(Unary),
    Postfix(Unary),
    Infix(Level, Infix),
    Backslash,
    Backquote,
    Colon,
    Arrow(Arrow),
    Restricts,
    Contexts(Side, Side),
    Slot,
    Ellipsis,
    Comma,
    DoubleComma,
    In,
    Differs,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bracket {
    Square,
    Round,
    Dotted,
}

/// How tightly an infix operator binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Compose,
    Order,
    Union,
    Concatenate,
    Ignore,
    Operand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Infix {
    Chain(Chain),
    Binary(Binary),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Arrow {
    pub(super) direction: Direction,
    pub(super) strategy: Strategy,
    pub(super) optional: bool,
}

impl Reader<'_> {
    /// The pieces from `at` to the next `;`, or else to the end.
    pub(super) fn row(&self, at: usize) -> Result<Row, Diagnostic> {
        let foma = self.settings.dialect == Dialect::Foma;
        let pair = self.matched(if foma { Rule::foma_expression } else { Rule::expression }, at)?;
        let end = at + pair.as_span().end();
        let mut pieces: Vec<_> =
            pair.into_inner().map(|piece| (piece.as_rule(), self.place(&piece, at))).collect();
        let semicolon = pieces.pop_if(|piece| piece.0 == Rule::semicolon).map(|piece| piece.1);
        Ok(Row { pieces, semicolon, end })
    }

    /// For an expression that ends inside a line, such as lexc's `< a # b >`: a comment there has
    /// no end of its own, and foma sees none.
    pub(super) fn uncover(&mut self, row: &mut Row, mut from: usize) -> Result<(), Diagnostic> {
        while row.semicolon.is_none() {
            from = from.max(row.pieces.last().map_or(0, |last| last.1.end as usize));
            from += self.text[from..].rfind('\n').unwrap_or(0);
            let Some(at) = self.text[from..].find(['#', '!']).map(|at| from + at) else { break };
            let (span, sign) = (self.span(at, at + 1), &self.text[at..=at]);
            let text = format!("this `{sign}` makes a comment of the rest of the expression");
            let help = format!("write `%{sign}` for the character itself");
            self.sloppy(Diagnostic::error(span, text).help(help), "skips it")?;
            from = at + 1;
            let mut rest = self.row(from)?;
            row.pieces.append(&mut rest.pieces);
            (row.semicolon, row.end) = (rest.semicolon, rest.end);
        }
        Ok(())
    }

    /// The row's tokens, and last an [`Token::End`].
    pub(super) fn tokens(&mut self, row: &Row) -> Result<Vec<(Token, Span)>, Diagnostic> {
        let mut tokens: Vec<(Token, Span)> = Vec::with_capacity(row.pieces.len() + 1);
        for (index, &(rule, span)) in row.pieces.iter().enumerate() {
            let text = self.slice(span);
            let token = match rule {
                Rule::open_square => Token::Open(Bracket::Square),
                Rule::open_paren => Token::Open(Bracket::Round),
                Rule::open_dots => Token::Open(Bracket::Dotted),
                Rule::close_square => Token::Close(Bracket::Square),
                Rule::close_paren => Token::Close(Bracket::Round),
                Rule::call => match tokens.last_mut() {
                    Some(name) if is_function_name(self.slice(name.1)) => {
                        *name = (Token::Call, name.1.to(span));
                        continue;
                    }
                    _ => Token::Open(Bracket::Round),
                },
                Rule::builtin => Token::Call,
                Rule::quantifier => Token::Quantifier,
                Rule::arrow => Token::Arrow(arrow(text)),
                Rule::operator => operator(text, span)?,
                Rule::unclosed => return Err(unclosed(text, span)),
                Rule::stray | Rule::lone_caret => {
                    self.stray(span)?;
                    continue;
                }
                _ => {
                    self.check_neighbours(&row.pieces, index)?;
                    Token::Leaf(rule)
                }
            };
            tokens.push((token, span));
        }
        let after = tokens.last().map_or(row.end, |last| last.1.end as usize);
        tokens.push((Token::End, row.semicolon.unwrap_or(self.span(after, after))));
        if self.settings.dialect != Dialect::Foma {
            self.read_idle_signs_as_letters(&mut tokens);
        }
        Ok(tokens)
    }

    /// To HFST, foma's signs beyond ASCII are letters, as in `[ × | ÷ ]`. So they are here, wherever
    /// they lack an operand.
    fn read_idle_signs_as_letters(&self, tokens: &mut [(Token, Span)]) {
        use Token::*;
        for at in 0..tokens.len() - 1 {
            if self.slice(tokens[at].1).is_ascii() {
                continue;
            }
            let left = matches!(tokens[..at].last(), Some((Leaf(_) | Close(_) | Postfix(_), _)));
            let right = matches!(
                tokens[at + 1].0,
                Leaf(_) | Open(_) | Call | Quantifier | Prefix(_) | Backslash | Backquote
            );
            let idle = match tokens[at].0 {
                Prefix(_) => !right,
                Postfix(_) => !left,
                Infix(..) | In | Differs => !(left && right),
                _ => false,
            };
            if idle {
                tokens[at].0 = Leaf(Rule::word);
            }
        }
    }

    /// Points out a special character that touches a word.
    fn check_neighbours(&mut self, pieces: &[(Rule, Span)], at: usize) -> Result<(), Diagnostic> {
        let (rule, span) = pieces[at];
        let text = self.slice(span);
        let is_word = |piece: &&(Rule, Span)| matches!(piece.0, Rule::word | Rule::foma_word);
        let before = pieces[..at].last().filter(is_word).filter(|word| word.1.end == span.start);
        let after = pieces.get(at + 1).filter(is_word).filter(|word| word.1.start == span.end);
        match (rule, before) {
            (Rule::any, Some(&(_, word))) if !self.text[span.end as usize..].starts_with('*') => {
                let (both, word) = (word.to(span), self.slice(word));
                let text = format!("`{word}?` means `{word}` and then any one symbol");
                let help = format!("write `({word})` to make it optional, or else `{word} ?`");
                self.warnings.push(Diagnostic::warning(GLUED_WILDCARD, both, text).help(help));
            }
            (Rule::foma_word, _) if text.contains('?') && !text.contains("%?") => {
                let mistake =
                    Diagnostic::error(span, format!("the `?` in `{text}` is no wildcard"));
                let mistake = mistake.help("put spaces around it");
                self.sloppy(mistake, "reads the whole word as one symbol")?;
            }
            (Rule::epsilon | Rule::sigma, _) if before.or(after).is_some() => {
                let mistake = Diagnostic::error(span, format!("`{text}` is no letter here"));
                let meaning = if rule == Rule::sigma { "`?`" } else { "the empty string" };
                let mistake = mistake.help(format!("write `%{text}` for the letter"));
                self.sloppy(mistake, &format!("reads it as {meaning}"))?;
            }
            _ => {}
        }
        Ok(())
    }

    fn stray(&mut self, span: Span) -> Result<(), Diagnostic> {
        const LONGEST_QUOTED: usize = 80;
        let (start, sign) = (span.start as usize, self.slice(span));
        let rest = &self.text[span.end as usize..];
        let rest = &rest[..rest.floor_char_boundary(LONGEST_QUOTED)];
        let through = |length: usize| self.span(start, span.end as usize + length);
        let is_dotted = |letter: char| "oOxPp".contains(letter);
        let word_end = rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len());
        let flag_end = rest.find(|c: char| c == '@' || c.is_whitespace()).map_or(0, |end| end + 1);
        let mut before = self.text[..start].chars().rev();
        let (span, problem, help) = match (sign, before.next()) {
            (".", _) if word_end == 1 && rest.starts_with(is_dotted) => {
                (through(1), "is not an operator", format!("did you mean `.{}.`?", &rest[..1]))
            }
            (".", _) if rest.starts_with("0.") => {
                (through(2), "is not an operator", "composition is `.o.`, with a letter o".into())
            }
            (".", _) if rest.starts_with('#') => {
                (through(1), "is not an operator", "the edge of the word is `.#.`".into())
            }
            (".", Some(letter)) if is_dotted(letter) && before.next().is_some_and(|c| c <= ' ') => {
                let span = self.span(start - 1, start + 1);
                (span, "is not an operator", format!("did you mean `.{letter}.`?"))
            }
            ("@", _) if rest.get(..flag_end).is_some_and(|flag| flag.ends_with('@')) => {
                let help = format!("write `\"@{}\"`", &rest[..flag_end]);
                (through(flag_end), "needs quotes to be one symbol", help)
            }
            ("^", _) if rest.starts_with('{') => {
                let braces = rest.find(['}', '\n']).filter(|&end| rest[end..].starts_with('}'));
                let help = "repetition reads `^3`, `^{2,5}`, `^<3` or `^>3`".into();
                let problem = "repeats nothing: what is in these braces is read as letters";
                (through(braces.map_or(0, |end| end + 1)), problem, help)
            }
            ("^" | "@", _) if word_end > 0 => {
                let help = format!("write `\"{sign}{}\"` for the symbol", &rest[..word_end]);
                (through(word_end), "begins with a special character", help)
            }
            ("}", _) => {
                let error = Diagnostic::error(span, "this `}` closes nothing");
                return Err(error.help("write `%}` for the character itself"));
            }
            _ => (span, "means nothing here", format!("write `%{sign}` for the character itself")),
        };
        let shown = self.slice(span).replace(char::is_control, "\u{fffd}");
        let mistake = Diagnostic::error(span, format!("`{shown}` {problem}")).help(help);
        self.sloppy(mistake, &format!("skips the `{}`", sign.escape_debug()))
    }
}

fn is_function_name(word: &str) -> bool {
    word != "0" && !word.contains('%')
}

fn unclosed(text: &str, span: Span) -> Diagnostic {
    let (open, close) = if text.starts_with('{') { ('{', '}') } else { ('"', '"') };
    Diagnostic::error(span, format!("the `{open}` of `{}` is never closed", excerpt(text)))
        .label(format!("no closing `{close}` on this line"))
        .help(format!("add the `{close}`, or write `%{open}` for the character itself"))
}
