//! Why a statement could not be read, in its author's words.

use super::escape;
use crate::source::{Diagnostic, Span, nearest_name};

pub(super) const WHERE: &str = "the clause looks like `where X in ( p t ) Y in ( b d ) matched ;`";
const RULE: &str = "a rule looks like `\"name\" a:b <=> left _ right ;`";
const HEADINGS: [&str; 6] =
    ["Alphabet", "Diacritics", "Rule-variables", "Sets", "Definitions", "Rules"];

/// What was expected where the tokens stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Statement {
    /// Text that belongs to no section.
    Stray,
    Alphabet,
    List,
    Set,
    Definition,
    /// Text among the rules that belongs to none of them.
    Nameless,
    /// A rule's centre and arrow.
    Head,
    Context,
    Where,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    Word,
    Arrow,
    Sign,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: TokenKind,
    pub(super) text: &'a str,
    pub(super) span: Span,
}

impl Token<'_> {
    fn error(&self, text: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span, text)
    }
}

pub(super) fn nameless(span: Span, head: &str) -> Diagnostic {
    Diagnostic::error(span, format!("the rule `{head}` has no name"))
        .help("put a name in double quotes before it")
}

/// The likeliest mistake in `tokens`, which are at least one and do not make a `statement`.
pub(super) fn explain(text: &str, tokens: &[Token], statement: Statement) -> Diagnostic {
    let length = tokens.iter().position(|token| token.text == ";").unwrap_or(tokens.len()).max(1);
    let broken = Broken { text, tokens: &tokens[..length], closed: length < tokens.len() };
    let found =
        broken.bad_token().or_else(|| broken.misspelt_heading(statement)).or_else(
            || match statement {
                Statement::Stray => Some(broken.stray()),
                Statement::Alphabet | Statement::List => broken.list(0, statement),
                Statement::Set => broken.assignment("set").or_else(|| broken.list(2, statement)),
                Statement::Definition => {
                    broken.assignment("definition").or_else(|| broken.expression(2))
                }
                Statement::Nameless => Some(
                    tokens[0].error(format!("`{}` belongs to no rule", tokens[0].text)).help(RULE),
                ),
                Statement::Head => Some(broken.head()),
                Statement::Context => broken.context(),
                Statement::Where => broken.bindings(),
            },
        );
    found.unwrap_or_else(|| match broken.closed {
        true => tokens[0]
            .error(format!("cannot read the statement that starts with `{}`", tokens[0].text)),
        false => broken.missing_semicolon(length),
    })
}

struct Broken<'a> {
    text: &'a str,
    tokens: &'a [Token<'a>],
    /// Whether a semicolon follows.
    closed: bool,
}

impl Broken<'_> {
    fn find(&self, from: usize, text: &str) -> Option<usize> {
        (from..self.tokens.len()).find(|&at| self.tokens[at].text == text)
    }

    fn is(&self, at: usize, text: &str) -> bool {
        self.tokens.get(at).is_some_and(|token| token.text == text)
    }

    fn starts_line(&self, at: usize) -> bool {
        at == 0
            || self.text[self.tokens[at - 1].span.end as usize..self.tokens[at].span.start as usize]
                .contains('\n')
    }

    /// Whether the token at `at` touches the one before it.
    fn touches(&self, at: usize) -> bool {
        at > 0
            && self
                .tokens
                .get(at)
                .is_some_and(|token| self.tokens[at - 1].span.end == token.span.start)
    }

    fn missing_semicolon(&self, before: usize) -> Diagnostic {
        let last = self.tokens[before - 1];
        let error = last
            .error(format!("missing `;` after `{}`", last.text))
            .label("`;` should follow this");
        match last.text.ends_with("%;") {
            true => error.help(
                "`%;` is the symbol `;`; a space as a symbol is `% `, and then comes the `;`",
            ),
            false => error.help("end the statement with `;`").add_semicolon(last.span),
        }
    }

    /// A second statement has begun on the line of the token at `at`, if that is a later line than `after`'s.
    fn run_on(&self, after: usize, at: usize) -> Option<Diagnostic> {
        (after + 1..=at).rev().find(|&at| self.starts_line(at)).map(|at| self.missing_semicolon(at))
    }

    fn bad_token(&self) -> Option<Diagnostic> {
        self.tokens.iter().find_map(|token| match token.text {
            "\"" => Some(token.error("this `\"` is not closed on its line").help(
                "a rule's name stands between two double quotes; as a symbol, write `%\"`",
            )),
            "%" => Some(token.error("`%` at the end of a line escapes nothing").help(
                "a space as a symbol is `%` and a space, which some editors strip from the ends of lines",
            )),
            _ if token.kind == TokenKind::Sign && token.text.starts_with(char::is_control) => {
                Some(token.error(format!("stray control character `{}`", token.text.escape_unicode())))
            }
            _ => None,
        })
    }

    fn misspelt_heading(&self, statement: Statement) -> Option<Diagnostic> {
        let first = self.tokens[0];
        let word = first.text;
        if first.kind != TokenKind::Word || word.len() < 3 || self.is(1, "=") {
            return None;
        }
        let keywords: &[&str] = match statement {
            Statement::Context | Statement::Nameless => &["where", "except"],
            Statement::Head | Statement::Where => &[],
            _ => &HEADINGS,
        };
        // A context may well start with a set whose name is like a keyword.
        if statement == Statement::Context && self.find(0, "_").is_some() {
            return None;
        }
        let meant = nearest_name(word, keywords.iter().copied())?;
        Some(first.error(format!("`{word}` is not a keyword")).did_you_mean(word, meant))
    }

    fn stray(&self) -> Diagnostic {
        let first = self.tokens[0];
        match first.text {
            "except" | "where" => first.error(format!("`{}` is out of place", first.text)).help(
                "a rule has its contexts first, then one `except` with more contexts, then one `where`",
            ),
            name if name.starts_with('"') => first
                .error(format!("the rule {name} comes before the heading `Rules`"))
                .help("put `Rules` on a line of its own before the first rule"),
            other => first.error(format!("`{other}` is outside every section")).help(
                "a file has the sections `Alphabet`, `Sets`, `Definitions` and `Rules`; comments start with `!`",
            ),
        }
    }

    fn assignment(&self, what: &str) -> Option<Diagnostic> {
        let first = self.tokens[0];
        if self.tokens.iter().any(|token| token.kind == TokenKind::Arrow) {
            let error =
                first.error(format!("a rule starts at `{}`, among the {what}s", first.text));
            return Some(
                error.help("put the heading `Rules` before it, and its name in double quotes"),
            );
        }
        if first.kind != TokenKind::Word || (self.touches(1) && !self.is(1, "=")) {
            let sign = if first.kind == TokenKind::Word { self.tokens[1] } else { first };
            return Some(unescaped(sign, &format!("the name of a {what}")));
        }
        if !self.is(1, "=") {
            let error = first.error(format!("missing `=` after `{}`", first.text));
            return Some(error.help(format!(
                "a {what} looks like `Vowel = {} ;`",
                if what == "set" { "a e i" } else { "a | e" }
            )));
        }
        self.find(3, "=").map(|second| self.missing_semicolon(second - 1))
    }

    fn list(&self, from: usize, statement: Statement) -> Option<Diagnostic> {
        let word =
            |at: usize| self.tokens.get(at).is_some_and(|token| token.kind == TokenKind::Word);
        let inside_pair = |at: usize| {
            let joins = self.touches(at) && self.touches(at + 1) && word(at - 1) && word(at + 1);
            joins && !(self.is(at + 2, ":") && self.touches(at + 2))
        };
        let allowed = |at| statement == Statement::Alphabet && self.is(at, ":") && inside_pair(at);
        let at = (from..self.tokens.len()).find(|&at| !word(at) && !allowed(at))?;
        let token = self.tokens[at];
        let beside_sign =
            |at: usize| self.touches(at + 1) && !word(at + 1) && !self.is(at + 1, ":");
        Some(match (token.text, statement) {
            (":", Statement::Alphabet) if beside_sign(at) => unescaped(self.tokens[at + 1], "the Alphabet"),
            (":", Statement::Alphabet) => token
                .error("this `:` does not stand between two symbols")
                .help("write a pair with no spaces, as `a:b`, a deletion as `a:0`, and a colon itself as `%:`"),
            (":", Statement::Set) => token
                .error("a set holds symbols, but this `:` makes a pair")
                .help("name pairs under `Definitions`; a colon itself is `%:`"),
            ("=", Statement::Alphabet | Statement::List) if at > 0 && self.starts_line(at - 1) => token
                .error(format!("`{} =` comes before the heading `Sets`", self.tokens[at - 1].text))
                .help("put `Sets` or `Definitions` before it"),
            (_, Statement::Alphabet) => unescaped(token, "the Alphabet"),
            _ => unescaped(token, "a list of symbols"),
        })
    }

    fn head(&self) -> Diagnostic {
        let first = self.tokens[0];
        let arrow = self.tokens.iter().position(|token| token.kind == TokenKind::Arrow);
        let Some(arrow) = arrow else {
            let like_arrow = self.tokens.iter().position(|token| matches!(token.text, "=" | "-"));
            let Some(at) = like_arrow else {
                return first
                    .error(format!("the rule for `{}` has no arrow", self.run(0).1))
                    .help(RULE);
            };
            let (span, written) = self.run(at);
            return Diagnostic::error(span, format!("`{written}` is not a two-level arrow"))
                .help("the arrows are `<=>`, `=>`, `<=` and `/<=`, with a space on each side");
        };
        if arrow == 0 {
            return first.error(format!("no pair comes before `{}`", first.text)).help(RULE);
        }
        let centre = Broken { tokens: &self.tokens[..arrow], ..*self };
        centre.expression(0).unwrap_or_else(|| {
            let span = first.span.to(self.tokens[arrow - 1].span);
            Diagnostic::error(span, format!("the centre `{}` is not one pair", &self.text[span.range()])).help(
                "write a pair with no spaces, as `a:b`; a choice as `a:b | c:d`; a sequence as `<[ a:b c:d ]>`",
            )
        })
    }

    /// The tokens around `at` that no space separates.
    fn run(&self, at: usize) -> (Span, &str) {
        let first = (0..=at).rev().find(|&at| !self.touches(at)).unwrap_or(0);
        let last = (at..self.tokens.len()).find(|&at| !self.touches(at + 1)).unwrap_or(at);
        let span = self.tokens[first].span.to(self.tokens[last].span);
        (span, &self.text[span.range()])
    }

    fn context(&self) -> Option<Diagnostic> {
        let first = self.tokens[0];
        let Some(place) = self.find(0, "_") else {
            if self.is(1, "in") {
                return Some(
                    first.error(format!("missing `where` before `{} in`", first.text)).help(WHERE),
                );
            }
            let span = first.span.to(self.tokens[self.tokens.len() - 1].span);
            let error = Diagnostic::error(
                span,
                format!("the context that starts with `{}` has no `_`", self.run(0).1),
            );
            return Some(error.help("`_` stands for the rule's pair, as in `left _ right ;`"));
        };
        if let Some(second) = self.find(place + 1, "_") {
            return self.run_on(place, second).or_else(|| {
                let error = self.tokens[second].error("this context has a second `_`");
                Some(error.help("end each context with `;`; in a name or as a symbol, write `%_`"))
            });
        }
        self.expression(0)
    }

    fn expression(&self, from: usize) -> Option<Diagnostic> {
        let mut open: Vec<Token> = Vec::new();
        let unclosed = |bracket: Token| {
            let error = bracket.error(format!("this `{}` is never closed", bracket.text));
            error.help(format!(
                "add `{}`; as a symbol, write `{}`",
                closer(bracket.text),
                escape(bracket.text)
            ))
        };
        let mut after_operand = false;
        for (at, &token) in self.tokens.iter().enumerate().skip(from) {
            let next = self.tokens.get(at + 1);
            let operand_follows = next.is_some_and(|next| {
                next.kind == TokenKind::Word || "[({?:~\\$".contains(next.text)
            });
            let is_count = |next: &Token| {
                next.text.split(',').count() <= 2
                    && next.text.split(',').all(|part| {
                        !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit())
                    })
            };
            match token.text {
                "[" | "(" | "{" | "<[" => open.push(token),
                "]" | ")" | "}" | "]>" => match open.pop() {
                    Some(bracket) if token.text.starts_with(closer(bracket.text)) => {}
                    Some(bracket) => {
                        return Some(
                            unclosed(bracket).related(token.span, "this closes another kind"),
                        );
                    }
                    None => {
                        let error = token.error(format!("this `{}` closes nothing", token.text));
                        return Some(
                            error.help(format!("as a symbol, write `{}`", escape(token.text))),
                        );
                    }
                },
                "_" if from > 0 => return Some(unescaped(token, "a definition")),
                "_" if !open.is_empty() => return open.pop().map(unclosed),
                "^" if !next.is_some_and(is_count) => {
                    let error = token.error("no count follows `^`");
                    return Some(
                        error.help("write `a^2` or `a^1,3` to repeat; in a symbol, write `%^`"),
                    );
                }
                "*" | "+" | "^" | "/" if !after_operand => {
                    let error =
                        token.error(format!("`{}` has nothing before it to apply to", token.text));
                    return Some(error.help(format!("as a symbol, write `%{}`", token.text)));
                }
                "~" | "\\" | "$" | "/" if !operand_follows => {
                    let error =
                        token.error(format!("`{}` has nothing after it to apply to", token.text));
                    return Some(error.help(format!("as a symbol, write `%{}`", token.text)));
                }
                _ if token.text == "=" || token.kind == TokenKind::Arrow => {
                    return Some(unescaped(token, "an expression"));
                }
                _ => {}
            }
            after_operand = token.kind == TokenKind::Word || "])}?:*+".contains(token.text);
        }
        open.pop().map(unclosed)
    }

    fn bindings(&self) -> Option<Diagnostic> {
        let mut at = 0;
        while let Some(token) = self.tokens.get(at) {
            if matches!(token.text, "matched" | "mixed" | "freely" | "and") {
                at += 1;
            } else if token.kind != TokenKind::Word {
                return Some(unescaped(*token, "a `where` clause").help(WHERE));
            } else if !self.is(at + 1, "in") {
                return Some(match nearest_name(token.text, ["matched", "mixed", "freely"]) {
                    Some(meant) => token
                        .error(format!("`{}` is not a keyword", token.text))
                        .did_you_mean(token.text, meant),
                    None => token
                        .error(format!("missing `in` after the variable `{}`", token.text))
                        .help(WHERE),
                });
            } else if self.is(at + 2, "(") {
                let end = self
                    .find(at, ")")
                    .filter(|&end| self.find(at + 3, "(").is_none_or(|next| end < next));
                let Some(end) = end else {
                    return Some(self.tokens[at + 2].error("this `(` is never closed").help(WHERE));
                };
                let values = Broken { tokens: &self.tokens[..end], ..*self };
                if let Some(error) = values.list(at + 3, Statement::Where) {
                    return Some(error);
                }
                at = end + 1;
            } else {
                at += 3;
            }
        }
        None
    }
}

fn closer(bracket: &str) -> &'static str {
    match bracket {
        "(" => ")",
        "{" => "}",
        "<[" => "]>",
        _ => "]",
    }
}

fn unescaped(token: Token, place: &str) -> Diagnostic {
    let help = match token.text {
        "{" | "}" => "in a symbol, escape both braces, as in `%{A%}`".to_owned(),
        sign => format!("in a symbol, write `{}`", escape(sign)),
    };
    token.error(format!("`{}` cannot stand in {place}", token.text)).help(help)
}
