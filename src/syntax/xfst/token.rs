//! The pieces of an expression, each given its meaning.

use super::{Binary, Chain, FileKind, GLUED_WILDCARD, Kind, Reader, Rule, Text, Unary, excerpt};
use crate::fst::replace::{Direction, Strategy};
use crate::fst::{Side, Weight};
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
        Ok(tokens)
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
        let (start, sign) = (span.start as usize, self.slice(span));
        let rest = &self.text[span.end as usize..];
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
            ("@", _) if rest[..rest.floor_char_boundary(flag_end)].ends_with('@') => {
                let help = format!("write `\"@{}\"`", &rest[..flag_end]);
                (through(flag_end), "needs quotes to be one symbol", help)
            }
            ("^", _) if rest.starts_with('{') => {
                (span, "has no range after it", "write `^3`, `^{2,5}`, `^<3` or `^>3`".into())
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

    /// What a [`Token::Leaf`] stands for.
    pub(super) fn leaf(&self, rule: Rule, span: Span) -> Result<Kind, Diagnostic> {
        let text = self.slice(span);
        let inside = || &text[1..text.len() - 1];
        Ok(match rule {
            Rule::any | Rule::sigma => Kind::Any,
            Rule::epsilon => Kind::Epsilon,
            Rule::boundary => Kind::Boundary,
            Rule::nothing => Kind::Nothing,
            Rule::braced => Kind::Letters(inside().to_owned()),
            Rule::quoted | Rule::raw_quoted => {
                let name = unquote(inside(), rule == Rule::quoted, span)?;
                reserved(&name).unwrap_or(Kind::Symbol(name))
            }
            Rule::file => {
                let (kind, name) = inside().split_once('"').unwrap_or_default();
                let kind = match kind {
                    "txt" => FileKind::Text,
                    "stxt" => FileKind::SpacedText,
                    "re" => FileKind::Regex,
                    "pl" => FileKind::Prolog,
                    _ => FileKind::Net,
                };
                Kind::File(kind, name.to_owned())
            }
            Rule::pattern => {
                let from = text.find('"').map_or(0, |quote| quote + 1);
                let to = text.rfind('"').unwrap_or(from);
                let span = self.span(span.start as usize + from, span.start as usize + to);
                Kind::Pattern(Text { text: text[from..to].to_owned(), span })
            }
            _ if text == "0" => Kind::Epsilon,
            _ => {
                let name = unescape(text);
                reserved(&name).unwrap_or(Kind::Word(name))
            }
        })
    }
}

fn is_function_name(word: &str) -> bool {
    word != "0" && !word.contains('%')
}

/// The names by which the peers know their special symbols.
fn reserved(name: &str) -> Option<Kind> {
    match name {
        "" | "@_EPSILON_SYMBOL_@" => Some(Kind::Epsilon),
        "@_IDENTITY_SYMBOL_@" | "@_UNKNOWN_SYMBOL_@" => Some(Kind::Any),
        ".#." => Some(Kind::Boundary),
        _ => None,
    }
}

/// Drops each `%` and keeps what it protects.
pub(super) fn unescape(word: &str) -> String {
    let mut plain = String::with_capacity(word.len());
    let mut letters = word.chars();
    while let Some(letter) = letters.next() {
        plain.push(if letter == '%' { letters.next().unwrap_or('%') } else { letter });
    }
    plain
}

/// Decodes `\uXXXX`, and with `c_escapes` also HFST's `\\`, `\t` and their like.
fn unquote(mut text: &str, c_escapes: bool, span: Span) -> Result<String, Diagnostic> {
    let mut plain = String::with_capacity(text.len());
    while let Some((before, rest)) = text.split_once('\\') {
        plain += before;
        let hex = |digits: usize| {
            let code = rest.get(1..=digits).filter(|code| !code.starts_with('+'))?;
            Some((u32::from_str_radix(code, 16).ok()?, digits + 1))
        };
        let escape = match rest.bytes().next() {
            Some(b'u') => hex(4),
            Some(b'U') if c_escapes => hex(8),
            Some(b'x') if c_escapes => hex(2),
            Some(letter) if c_escapes => {
                let known = br#"\"tnrfvab"#.iter().position(|&known| known == letter);
                known.map(|at| (u32::from(b"\\\"\t\n\r\x0c\x0b\x07\x08"[at]), 1))
            }
            _ => None,
        };
        let (code, length) = escape.unwrap_or((u32::from('\\'), 0));
        plain.push(char::from_u32(code).ok_or_else(|| {
            Diagnostic::error(span, format!("`\\{}` is not a Unicode character", &rest[..length]))
        })?);
        text = &rest[length..];
    }
    Ok(plain + text)
}

fn unclosed(text: &str, span: Span) -> Diagnostic {
    let (open, close) = if text.starts_with('{') { ('{', '}') } else { ('"', '"') };
    Diagnostic::error(span, format!("the `{open}` of `{}` is never closed", excerpt(text)))
        .label(format!("no closing `{close}` on this line"))
        .help(format!("add the `{close}`, or write `%{open}` for the character itself"))
}

fn arrow(text: &str) -> Arrow {
    let shaft = text.trim_matches(['(', ')']);
    let direction = match shaft {
        "<->" => Direction::Both,
        _ if shaft.contains('<') => Direction::Up,
        _ => Direction::Down,
    };
    let strategy = match shaft {
        "@->" | "<-@" => Strategy::LeftLongest,
        "@>" | "<@" => Strategy::LeftShortest,
        "->@" | "@<-" => Strategy::RightLongest,
        ">@" | "@<" => Strategy::RightShortest,
        _ => Strategy::Every,
    };
    Arrow { direction, strategy, optional: shaft != text }
}

fn operator(text: &str, span: Span) -> Result<Token, Diagnostic> {
    use Side::{Lower, Upper};
    let chain = |level, chain| Token::Infix(level, Infix::Chain(chain));
    let binary = |level, binary| Token::Infix(level, Infix::Binary(binary));
    Ok(match text {
        ".o." | "∘" => chain(Level::Compose, Chain::Compose),
        ".O." => binary(Level::Compose, Binary::LenientCompose),
        ".x." | "×" => binary(Level::Compose, Binary::Cross),
        ".m>." => binary(Level::Compose, Binary::MergeRight),
        ".<m." => binary(Level::Compose, Binary::MergeLeft),
        "<>" | "∥" => binary(Level::Order, Binary::Shuffle),
        "<" | "≺" => binary(Level::Order, Binary::Precedes),
        ">" | "≻" => binary(Level::Order, Binary::Follows),
        "|" | "∪" | "∨" => chain(Level::Union, Chain::Union),
        "&" | "∩" | "∧" => chain(Level::Union, Chain::Intersect),
        "-" => chain(Level::Union, Chain::Subtract),
        ".P." => binary(Level::Union, Binary::PriorityUnion(Upper)),
        ".p." => binary(Level::Union, Binary::PriorityUnion(Lower)),
        ".-u." => binary(Level::Union, Binary::SubtractSide(Upper)),
        ".-l." => binary(Level::Union, Binary::SubtractSide(Lower)),
        "→" => binary(Level::Union, Binary::Implies),
        "↔" => binary(Level::Union, Binary::Equivalent),
        "/" => binary(Level::Ignore, Binary::Ignore),
        "./." => binary(Level::Ignore, Binary::IgnoreInside),
        "///" => binary(Level::Ignore, Binary::RightQuotient),
        r"\\\" => binary(Level::Ignore, Binary::LeftQuotient),
        r"/\/" => binary(Level::Ignore, Binary::InterleavingQuotient),
        "~" | "¬" => Token::Prefix(Unary::Complement),
        "$" => Token::Prefix(Unary::Contains),
        "$." => Token::Prefix(Unary::ContainsOne),
        "$?" => Token::Prefix(Unary::ContainsAtMostOne),
        "*" => Token::Postfix(Unary::Repeat(0, None)),
        "+" => Token::Postfix(Unary::Repeat(1, None)),
        ".u" | ".1" | "₁" => Token::Postfix(Unary::Project(Upper)),
        ".l" | ".2" | "₂" => Token::Postfix(Unary::Project(Lower)),
        ".i" | "⁻¹" => Token::Postfix(Unary::Invert),
        ".r" => Token::Postfix(Unary::Reverse),
        ".f" => Token::Postfix(Unary::EliminateFlags),
        "||" => Token::Contexts(Upper, Upper),
        "//" => Token::Contexts(Lower, Upper),
        r"\\" => Token::Contexts(Upper, Lower),
        r"\/" => Token::Contexts(Lower, Lower),
        r"\" => Token::Backslash,
        "`" => Token::Backquote,
        ":" => Token::Colon,
        "=>" => Token::Restricts,
        "_" => Token::Slot,
        "..." => Token::Ellipsis,
        ".]" => Token::Close(Bracket::Dotted),
        "," => Token::Comma,
        ",," => Token::DoubleComma,
        "∈" => Token::In,
        "≠" => Token::Differs,
        _ => match text.split_once("::") {
            Some(("$", number)) => Token::Prefix(Unary::ContainsWeighted(weight(number, span)?)),
            Some((_, number)) => Token::Postfix(Unary::Weigh(weight(number, span)?)),
            None => Token::Postfix(power(text, span)?),
        },
    })
}

fn weight(number: &str, span: Span) -> Result<Weight, Diagnostic> {
    let weight = number.parse().ok().filter(|weight: &Weight| weight.is_finite());
    weight.ok_or_else(|| {
        Diagnostic::error(span, format!("the weight `{}` is too large", excerpt(number)))
    })
}

fn power(text: &str, span: Span) -> Result<Unary, Diagnostic> {
    let numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let too_large = || Diagnostic::error(span, format!("`{}` repeats too often", excerpt(text)));
    let numbers: Vec<u64> =
        numbers.map(str::parse).collect::<Result<_, _>>().or(Err(too_large()))?;
    Ok(match numbers[..] {
        [0] if text.contains('<') => Unary::Never,
        [count] if text.contains('<') => Unary::Repeat(0, Some(count - 1)),
        [count] if text.contains('>') => Unary::Repeat(count.saturating_add(1), None),
        [count] => Unary::Repeat(count, Some(count)),
        [min, max] if min <= max => Unary::Repeat(min, Some(max)),
        _ => {
            let error = Diagnostic::error(span, format!("the range `{text}` runs backwards"));
            return Err(error.help("put the smaller number first"));
        }
    })
}
