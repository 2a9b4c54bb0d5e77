//! foma's first-order formulas, such as `(∀x)(x ∈ a → _S(x, b))`.

use super::expression::{Parsed, Parser};
use super::token::{Bracket, Infix, Level, Token};
use super::{Binary, Formula, Kind, Rule, Term, Unary};
use crate::source::{Diagnostic, Span};

impl Parser<'_, '_> {
    /// The variable that the next token names, if it does.
    pub(super) fn variable(&self) -> Option<usize> {
        let Token::Leaf(Rule::word | Rule::foma_word) = self.peek() else { return None };
        self.variables.iter().rposition(|&name| name == self.reader.slice(self.here()))
    }

    pub(super) fn quantified(&mut self) -> Parsed {
        let start = self.take();
        let text = self.reader.slice(start);
        self.variables.push(text.trim_matches(['(', '∀', '∃', ' ', '\t', ')']));
        let universal = text.contains('∀');
        let body = match self.peek() {
            Token::Open(Bracket::Round) if universal => self.bracketed(Bracket::Round)?,
            _ => self.infix(Level::Compose)?,
        };
        self.variables.pop();
        let below = body.height;
        self.formula(
            if universal { Formula::ForAll(body) } else { Formula::Exists(body) },
            start,
            below,
        )
    }

    /// What is said of the variable that comes next.
    pub(super) fn predicate(&mut self) -> Parsed {
        let (first, start) = (self.variable(), self.take());
        let (relation, sign) = (self.peek(), self.reader.slice(self.here()));
        self.take();
        if let (Some(variable), Token::In) = (first, relation) {
            let language = self.infix(Level::Concatenate)?;
            let below = language.height;
            return self.formula(Formula::In(variable, language), start, below);
        }
        let formula = first.zip(self.variable()).and_then(|(first, second)| match relation {
            Token::Infix(_, Infix::Binary(Binary::Precedes)) => {
                Some(Formula::Precedes(first, second))
            }
            Token::Infix(_, Infix::Binary(Binary::Follows)) => {
                Some(Formula::Precedes(second, first))
            }
            _ if sign == "=" || sign == "≠" => Some(Formula::Equal(first, second)),
            _ => None,
        });
        let Some(formula) = formula else {
            let name = self.reader.slice(start);
            return Err(Diagnostic::error(
                start,
                format!("nothing is said of the variable `{name}`"),
            )
            .help("write `x ∈ A`, `x = y`, `x ≠ y`, `x ≺ y`, `x ≻ y` or `_S(x, y)`"));
        };
        self.take();
        let expr = self.formula(formula, start, 0)?;
        if relation == Token::Differs {
            self.unary(Unary::Complement, start, expr)
        } else {
            Ok(expr)
        }
    }

    /// The arguments of `_S(`, which stands at `start`.
    pub(super) fn successor(&mut self, start: Span) -> Parsed {
        let mut below = 0;
        let mut term = |parser: &mut Self, end: Token| -> Parsed<Term> {
            let term = match parser.variable() {
                Some(variable) => {
                    parser.take();
                    Term::Variable(variable)
                }
                None => {
                    let language = parser.enclosed(true)?;
                    below = below.max(language.height);
                    Term::Language(language)
                }
            };
            if !parser.eat(end) {
                return Err(Diagnostic::error(start, "`_S` takes two arguments"));
            }
            Ok(term)
        };
        let first = term(self, Token::Comma)?;
        let second = term(self, Token::Close(Bracket::Round))?;
        self.formula(Formula::Successor(first, second), start, below)
    }

    fn formula(&self, formula: Formula, start: Span, below: usize) -> Parsed {
        self.node(Kind::Logic(Box::new(formula)), start.to(self.behind()), below)
    }
}
