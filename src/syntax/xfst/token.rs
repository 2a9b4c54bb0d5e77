//! The pieces of an expression, each given its meaning.

use super::operator::{arrow, operator};
use super::{Binary, Chain, FOMA_READING, JOINED_LINES, Reader, Rule, Unary, excerpt};
use crate::fst::Side;
use crate::fst::replace::{Direction, Strategy};
use crate::source::{Diagnostic, Span, check_weight};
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

impl Token {
    pub(super) fn begins_operand(self) -> bool {
        use Token::{Backquote, Backslash, Call, Leaf, Open, Prefix, Quantifier};
        matches!(self, Leaf(_) | Open(_) | Call | Quantifier | Prefix(_) | Backslash | Backquote)
    }

    pub(super) fn ends_operand(self) -> bool {
        matches!(self, Self::Leaf(_) | Self::Close(_) | Self::Postfix(_))
    }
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
        let rule = match self.settings.dialect {
            Dialect::Standard => Rule::expression,
            Dialect::Foma => Rule::foma_expression,
            Dialect::Hfst => Rule::hfst_expression,
        };
        let pair = self.matched(rule, at)?;
        let end = at + pair.as_span().end();
        let mut pieces: Vec<_> =
            pair.into_inner().map(|piece| (piece.as_rule(), self.place(&piece, at))).collect();
        let semicolon = pieces.pop_if(|piece| piece.0 == Rule::semicolon).map(|piece| piece.1);
        if self.settings.dialect == Dialect::Standard && !self.compound_names.is_empty() {
            pieces = self.join_compound_names(&pieces);
        }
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
                Rule::operator => {
                    let token = operator(text, span)?;
                    if let Token::Postfix(Unary::Weigh(weight))
                    | Token::Prefix(Unary::ContainsWeighted(weight)) = token
                    {
                        self.warnings.extend(check_weight(weight, span));
                    }
                    token
                }
                Rule::unclosed => return Err(unclosed(text, span)),
                Rule::wrapped => {
                    let text = format!("`{}` runs over the end of the line", excerpt(text));
                    let warning = Diagnostic::warning(FOMA_READING, span, text);
                    self.warnings.push(warning.help("close it on the line where it opens"));
                    Token::Leaf(rule)
                }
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
        if self.settings.dialect == Dialect::Standard {
            self.read_idle_signs_as_letters(&mut tokens);
            self.point_out_differences(&tokens);
        }
        Ok(tokens)
    }

    /// Warns of a text with no `;` whose lines each look like an expression by itself.
    pub(super) fn check_lines(&mut self, row: &Row) {
        let Ok(tokens) = Reader::new(self.file, self.text, self.settings).tokens(row) else {
            return;
        };
        let (mut depth, mut second_line) = (0usize, None);
        for pair in tokens[..tokens.len() - 1].windows(2) {
            let [(last, before), (next, after)] = [pair[0], pair[1]];
            depth += usize::from(matches!(last, Token::Open(_) | Token::Call));
            depth = depth.saturating_sub(usize::from(matches!(last, Token::Close(_))));
            if self.text[before.end as usize..after.start as usize].contains('\n') {
                let ends = last.ends_operand() || last == Token::Slot;
                if depth > 0 || !ends || !next.begins_operand() {
                    return;
                }
                second_line.get_or_insert(after);
            }
        }
        if let Some(span) = second_line {
            let text = format!(
                "`{}` goes on with the line before, but hfst-regexp2fst reads one expression a line",
                excerpt(&self.text[span.start as usize..])
            );
            let help = "put `|` between alternatives, or end the one expression with `;`";
            self.warnings.push(Diagnostic::warning(JOINED_LINES, span, text).help(help));
        }
    }

    fn stray(&mut self, span: Span) -> Result<(), Diagnostic> {
        const MAX_QUOTED_LENGTH: usize = 80;
        let (start, sign) = (span.start as usize, self.slice(span));
        let rest = &self.text[span.end as usize..];
        let rest = &rest[..rest.floor_char_boundary(MAX_QUOTED_LENGTH)];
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

pub(super) fn is_leaf(rule: Rule) -> bool {
    use Rule::{boundary, braced, epsilon, file, pattern, quoted, raw_quoted, wrapped};
    is_word(rule)
        || matches!(
            rule,
            boundary | braced | epsilon | file | pattern | quoted | raw_quoted | wrapped
        )
}

pub(super) fn is_word(rule: Rule) -> bool {
    matches!(rule, Rule::word | Rule::foma_word | Rule::hfst_word)
}
