//! Grouping a row of tokens by precedence. Linear in the number of tokens.
//!
//! Only brackets and quantifiers recurse, and their depth is checked first. Chains of operators are
//! loops, and [`Parser::node`] refuses a tree that grows too tall.

use super::token::{Bracket, Infix, Level, Row, Token, is_word};
use super::{Binary, Builtin, Chain, Expr, Kind, Reader, Text, Unary, excerpt};
use crate::source::{Diagnostic, Span};

pub(super) type Parsed<T = Expr> = Result<T, Diagnostic>;

pub(super) struct Parser<'r, 'a> {
    pub(super) reader: &'r mut Reader<'a>,
    pub(super) tokens: Vec<(Token, Span)>,
    pub(super) partners: Vec<usize>,
    pub(super) next: usize,
    /// Whether a comma may begin the next argument of a function.
    pub(super) in_arguments: bool,
    /// The variables of the quantifiers around this place, outermost first.
    pub(super) variables: Vec<&'a str>,
    /// How many operands are being read, one inside another.
    pub(super) depth: usize,
}

impl Reader<'_> {
    pub(super) fn expression(&mut self, row: Row) -> Parsed {
        let tokens = self.tokens(&row)?;
        let partners = self.partners(&tokens)?;
        let (in_arguments, variables) = (false, Vec::new());
        let mut parser =
            Parser { reader: self, tokens, partners, next: 0, in_arguments, variables, depth: 0 };
        let expr = parser.infix(Level::Compose)?;
        parser.expect(Token::End)?;
        Ok(expr)
    }
}

impl<'a> Parser<'_, 'a> {
    pub(super) fn peek(&self) -> Token {
        self.tokens[self.next].0
    }

    /// The place of the next token.
    pub(super) fn here(&self) -> Span {
        self.tokens[self.next].1
    }

    /// The place of the last token taken.
    pub(super) fn behind(&self) -> Span {
        self.tokens[self.next.saturating_sub(1)].1
    }

    pub(super) fn take(&mut self) -> Span {
        let span = self.here();
        self.next = (self.next + 1).min(self.tokens.len() - 1);
        span
    }

    pub(super) fn eat(&mut self, token: Token) -> bool {
        let found = self.peek() == token;
        if found {
            self.take();
        }
        found
    }

    pub(super) fn expect(&mut self, token: Token) -> Parsed<Span> {
        if self.peek() == token { Ok(self.take()) } else { Err(self.out_of_place()) }
    }

    pub(super) fn at_operand(&self) -> bool {
        self.peek() != Token::Open(Bracket::Dotted) && self.peek().begins_operand()
    }

    /// A node over children of which the tallest is `below` high.
    pub(super) fn node(&self, kind: Kind, span: Span, below: usize) -> Parsed {
        if below > self.reader.settings.max_depth {
            return Err(self.reader.too_deep(span));
        }
        Ok(Expr { kind, span, height: below + 1 })
    }

    pub(super) fn unary(&self, operator: Unary, at: Span, operand: Expr) -> Parsed {
        let (span, below) = (at.to(operand.span), operand.height);
        self.node(Kind::Unary(operator, Box::new(operand)), span, below)
    }

    fn binary(&self, operator: Binary, left: Expr, right: Expr) -> Parsed {
        let (span, below) = (left.span.to(right.span), left.height.max(right.height));
        self.node(Kind::Binary(operator, Box::new([left, right])), span, below)
    }

    /// The next infix operator, which between two operands is concatenation.
    fn infix_operator(&self) -> Option<(Level, Infix)> {
        match self.peek() {
            Token::Infix(level, infix) => Some((level, infix)),
            _ if self.at_operand() => Some((Level::Concatenate, Infix::Chain(Chain::Concatenate))),
            _ => None,
        }
    }

    /// An expression whose operators bind at least as tightly as `loosest`.
    pub(super) fn infix(&mut self, loosest: Level) -> Parsed {
        let mut left = if loosest == Level::Compose { self.rule()? } else { self.prefixed()? };
        while let Some(found) = self.infix_operator().filter(|found| found.0 >= loosest) {
            left = match found {
                (level, Infix::Binary(operator)) => {
                    let right = self.right_operand(level)?;
                    self.binary(operator, left, right)?
                }
                (level, Infix::Chain(chain)) => {
                    let start = left.span;
                    let mut operands = vec![left];
                    while self.infix_operator() == Some(found) {
                        operands.push(self.right_operand(level)?);
                    }
                    let below = tallest(&operands);
                    self.node(Kind::Chain(chain, operands), start.to(self.behind()), below)?
                }
            };
        }
        Ok(left)
    }

    fn right_operand(&mut self, level: Level) -> Parsed {
        if level != Level::Concatenate {
            self.take();
        }
        match level {
            Level::Compose => self.rule(),
            Level::Order => self.infix(Level::Union),
            Level::Union => self.infix(Level::Concatenate),
            Level::Concatenate => self.infix(Level::Ignore),
            Level::Ignore | Level::Operand => self.infix(Level::Operand),
        }
    }

    /// `~` and `$`, which bind more loosely than `*` and `:`.
    fn prefixed(&mut self) -> Parsed {
        let mut prefixes = Vec::new();
        while let Token::Prefix(operator) = self.peek() {
            prefixes.push((operator, self.take()));
        }
        let mut expr = self.term()?;
        loop {
            expr = match self.peek() {
                Token::Postfix(operator) => {
                    let at = self.take();
                    self.unary(operator, at, expr)?
                }
                Token::Colon => {
                    self.take();
                    let lower = self.term()?;
                    self.binary(Binary::Cross, expr, lower)?
                }
                _ => break,
            };
        }
        prefixes.into_iter().rev().try_fold(expr, |expr, (prefix, at)| self.unary(prefix, at, expr))
    }

    /// `\`, which binds most tightly of all.
    fn term(&mut self) -> Parsed {
        let mut backslashes = Vec::new();
        while self.peek() == Token::Backslash {
            backslashes.push(self.take());
        }
        if self.depth > self.reader.settings.max_depth {
            return Err(self.reader.too_deep(self.tokens[0].1.to(self.here())));
        }
        self.depth += 1;
        let expr = self.operand()?;
        self.depth -= 1;
        let mut backslashes = backslashes.into_iter().rev();
        backslashes.try_fold(expr, |expr, at| self.unary(Unary::TermComplement, at, expr))
    }

    fn operand(&mut self) -> Parsed {
        match self.peek() {
            Token::Leaf(_) if self.variable().is_some() => self.predicate(),
            Token::Leaf(rule) => {
                let span = self.take();
                self.node(self.reader.leaf(rule, span)?, span, 0)
            }
            Token::Open(bracket @ (Bracket::Square | Bracket::Round)) => {
                let inner = self.bracketed(bracket)?;
                // Inside a formula, parentheses only group.
                if bracket == Bracket::Round && self.variables.is_empty() {
                    return self.unary(Unary::Repeat(0, Some(1)), inner.span, inner);
                }
                Ok(inner)
            }
            Token::Call => self.call(),
            Token::Quantifier => self.quantified(),
            Token::Backquote => self.substitution(),
            _ => Err(self.missing_operand()),
        }
    }

    /// What stands between the next bracket and its partner.
    pub(super) fn bracketed(&mut self, bracket: Bracket) -> Parsed {
        let open = self.take();
        if bracket != Bracket::Round && self.eat(Token::Close(bracket)) {
            return self.node(Kind::Epsilon, open.to(self.behind()), 0);
        }
        let mut inner = self.enclosed(false)?;
        let close = self.expect(Token::Close(bracket))?;
        if !matches!(inner.kind, Kind::Word(_)) || bracket == Bracket::Round {
            inner.span = open.to(close);
        }
        Ok(inner)
    }

    pub(super) fn enclosed(&mut self, is_argument: bool) -> Parsed {
        let outer = std::mem::replace(&mut self.in_arguments, is_argument);
        let inner = self.infix(Level::Compose);
        self.in_arguments = outer;
        inner
    }

    fn call(&mut self) -> Parsed {
        let open = self.take();
        let name_span = Span { end: open.end - 1, ..open };
        let name = self.reader.slice(name_span);
        if name == "_S" {
            return self.successor(open);
        }
        let mut arguments = Vec::new();
        while self.peek() != Token::Close(Bracket::Round) {
            if !arguments.is_empty() {
                self.expect(Token::Comma)?;
            }
            arguments.push(self.enclosed(true)?);
        }
        let (span, below) = (open.to(self.take()), tallest(&arguments));
        let misuse = |needs: &str| Diagnostic::error(span, format!("`{name}` takes {needs}"));
        let kind = match Builtin::ALL.iter().find(|builtin| builtin.0 == name) {
            Some(&(_, builtin, arity)) if arity == arguments.len() => {
                Kind::Builtin(builtin, arguments)
            }
            Some((.., 1)) => return Err(misuse("one argument")),
            Some((.., arity)) => return Err(misuse(&format!("{arity} arguments"))),
            None if name == "_pattern" => {
                return Err(misuse("one pattern in quotes, as in `_pattern(\"[a-z]+\")`"));
            }
            None if name == "_edit" => match &arguments[..] {
                [count] => self.reader.slice(count.span).parse().ok().map(Kind::Edits),
                _ => None,
            }
            .ok_or_else(|| misuse("the number of edits, as in `_edit(2)`"))?,
            None => Kind::Call(Text { text: name.to_owned(), span: name_span }, arguments),
        };
        self.node(kind, span, below)
    }

    fn substitution(&mut self) -> Parsed {
        let start = self.take();
        let malformed = |parser: &Self| {
            Diagnostic::error(start.to(parser.here()), "this substitution is not complete")
                .help("it reads `[NET, old, new], where old is one symbol and new any number")
        };
        if !self.eat(Token::Open(Bracket::Square)) {
            return Err(malformed(self));
        }
        let net = self.enclosed(true)?;
        let old = if self.eat(Token::Comma) { self.symbol()? } else { None };
        let Some(old) = old.filter(|_| self.eat(Token::Comma)) else {
            return Err(malformed(self));
        };
        let mut new = Vec::new();
        while let Some(symbol) = self.symbol()? {
            new.push(symbol);
        }
        if !self.eat(Token::Close(Bracket::Square)) {
            return Err(malformed(self));
        }
        let below = net.height;
        self.node(Kind::Substitute(Box::new(net), old, new), start.to(self.behind()), below)
    }

    /// The next token, if it names one symbol. The empty name is epsilon.
    fn symbol(&mut self) -> Parsed<Option<Text>> {
        let Token::Leaf(rule) = self.peek() else { return Ok(None) };
        let text = match self.reader.leaf(rule, self.here())? {
            Kind::Word(name) | Kind::Symbol(name) => name,
            Kind::Epsilon => String::new(),
            _ => return Ok(None),
        };
        Ok(Some(Text { text, span: self.take() }))
    }

    pub(super) fn missing_operand(&self) -> Diagnostic {
        let (here, behind) = (self.here(), self.behind());
        let (found, last) = (self.reader.slice(here), self.reader.slice(behind));
        let escape = |sign: &str| match sign.chars().count() {
            1 => format!("write `%{sign}` for the character itself"),
            _ => format!("write `\"{sign}\"` for a symbol of that name"),
        };
        match self.peek() {
            Token::End if self.next == 0 => Diagnostic::error(here, "the expression is empty")
                .help("write `0` for the empty string"),
            Token::End | Token::Close(_) => {
                let help = match last {
                    ":" | "|" => "write `0` for the empty string",
                    _ => "remove it, or add what it applies to",
                };
                Diagnostic::error(behind, format!("nothing follows `{last}`"))
                    .label("a symbol or an expression must come next")
                    .help(help)
            }
            Token::Slot | Token::Open(Bracket::Dotted) => self.out_of_place(),
            _ => {
                let error = Diagnostic::error(here, format!("`{found}` has nothing on its left"));
                let after = self.tokens.get(self.next + 1).filter(|after| {
                    matches!(after.0, Token::Leaf(rule) if is_word(rule))
                        && after.1.start == here.end
                });
                match after {
                    _ if last == found && self.next > 0 => error.help("remove one of the two"),
                    Some(&(_, word)) => error.help(escape(self.reader.slice(here.to(word)))),
                    None => error.help(escape(found)),
                }
            }
        }
    }

    /// The next token cannot go on from the complete expression before it.
    pub(super) fn out_of_place(&self) -> Diagnostic {
        let here = self.here();
        let found = excerpt(self.reader.slice(here));
        let is_word = |at: usize| matches!(self.tokens[at].0, Token::Leaf(_) | Token::Call);
        let inside_word = self.peek() == Token::Slot
            && (self.next > 0 && is_word(self.next - 1) && self.behind().end == here.start)
            && (is_word(self.next + 1) && self.tokens[self.next + 1].1.start == here.end);
        let (problem, help) = match self.peek() {
            Token::Slot if inside_word => (
                "is an operator, even inside a word",
                "write `%_` for the character itself, or choose a name without it",
            ),
            Token::Slot => (
                "stands outside a context",
                "a context follows `||` or `=>` and has one `_`, as in `a -> b || c _ d , e _`",
            ),
            Token::Contexts(..) => (
                "has no replacement before it",
                "a rule reads `a -> b || c _ d`, with no brackets around `a -> b`; union is `|`",
            ),
            Token::Comma | Token::DoubleComma => (
                "can only separate rules, contexts or arguments",
                "union is `|`, and `%,` is the character itself",
            ),
            Token::Arrow(_) | Token::Restricts => (
                "follows a complete rule",
                "put `.o.` between rules that apply in turn, and `,,` between parallel ones",
            ),
            Token::Ellipsis => ("belongs in a replacement", "markup reads `a -> %[ ... %]`"),
            Token::Open(Bracket::Dotted) => (
                "can only enclose all that a rule replaces",
                "an insertion reads `[..] -> x || a _ b`; elsewhere the empty string is `0`",
            ),
            Token::In | Token::Differs => {
                ("needs a variable on its left", "a formula reads `(∃x)(x ∈ a b)`")
            }
            _ => ("is out of place", "put brackets around what it applies to"),
        };
        Diagnostic::error(here, format!("`{found}` {problem}")).help(help)
    }
}

pub(super) fn tallest<'e>(exprs: impl IntoIterator<Item = &'e Expr>) -> usize {
    exprs.into_iter().map(|expr| expr.height).max().unwrap_or(0)
}
