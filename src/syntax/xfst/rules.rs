//! Replace rules and restrictions.

use super::expression::{Parsed, Parser, tallest};
use super::token::{Arrow, Bracket, Level, Token};
use super::{Expr, Kind, excerpt};
use crate::fst::replace::{Direction, Mapping, Output, RuleGroup};
use crate::fst::{Replacement, Side};
use crate::source::{Diagnostic, Span};

/// What stands on one side of an arrow.
enum Half {
    Blank,
    Net(Expr),
    Dotted(Expr),
    Markup(Expr, Expr),
}

impl Parser<'_, '_> {
    /// A rule, or any expression that binds more tightly.
    pub(super) fn rule(&mut self) -> Parsed {
        let start = self.here();
        let left = self.half()?;
        match (left, self.peek()) {
            (left, Token::Arrow(_)) => self.replacement(left, start),
            (Half::Net(centre), Token::Restricts) => {
                self.take();
                let mut contexts = Vec::new();
                loop {
                    contexts.push(self.context()?.map_err(|bare| self.no_slot(bare))?);
                    if !self.eat(Token::DoubleComma)
                        && !self.eat_comma_before(|token| token == Token::Slot)
                    {
                        break;
                    }
                }
                let sides = contexts.iter().flat_map(|(left, right)| [left, right]);
                let below = tallest(sides).max(centre.height);
                self.node(
                    Kind::Restrict(Box::new(centre), contexts),
                    start.to(self.behind()),
                    below,
                )
            }
            (Half::Net(expr), _) => Ok(expr),
            (Half::Blank, _) => Err(self.missing_operand()),
            (Half::Dotted(_) | Half::Markup(..), _) => Err(self.no_arrow(start.to(self.behind()))),
        }
    }

    fn half(&mut self) -> Parsed<Half> {
        if self.peek() == Token::Open(Bracket::Dotted) {
            return self.bracketed(Bracket::Dotted).map(Half::Dotted);
        }
        let before = self.optional()?;
        if self.peek() != Token::Ellipsis {
            return Ok(before.map_or(Half::Blank, Half::Net));
        }
        let dots = self.take();
        Ok(Half::Markup(or_empty(before, dots), or_empty(self.optional()?, dots)))
    }

    fn optional(&mut self) -> Parsed<Option<Expr>> {
        self.at_operand().then(|| self.infix(Level::Order)).transpose()
    }

    fn replacement(&mut self, first: Half, start: Span) -> Parsed {
        let mut groups = vec![self.group(first, start)?];
        while self.eat(Token::DoubleComma) {
            if let Some(group) = groups.last_mut().filter(|group| !group.contexts.is_empty())
                && self.punctuation_from(self.next) == Token::Slot
            {
                self.further_contexts(group)?;
                continue;
            }
            let (start, left) = (self.here(), self.half()?);
            match left {
                Half::Net(bare) if !matches!(self.peek(), Token::Arrow(_) | Token::Slot) => {
                    self.reader.sloppy(self.no_arrow(bare.span), "drops it")?;
                }
                _ => groups.push(self.group(left, start)?),
            }
        }
        let mut below = 0;
        for group in &groups {
            let sides = group.contexts.iter().flat_map(|(left, right)| [left, right]);
            below = below.max(tallest(sides));
            for mapping in &group.mappings {
                below = below.max(mapping.pattern.height).max(match &mapping.output {
                    Output::Language(net) => net.height,
                    Output::Markup(before, after) => before.height.max(after.height),
                    Output::Pattern => 0,
                });
            }
        }
        self.node(Kind::Replace(Replacement::new(groups)), start.to(self.behind()), below)
    }

    /// Contexts after a `,,`, which foma gives to the rule before it.
    fn further_contexts(&mut self, group: &mut RuleGroup<Expr>) -> Parsed<()> {
        let mistake = Diagnostic::error(self.behind(), "a context follows this `,,`, and no rule")
            .help("write a single `,` between the contexts of one rule");
        self.reader.sloppy(mistake, "gives it to the rule before")?;
        loop {
            group.contexts.push(self.context()?.map_err(|bare| self.no_slot(bare))?);
            if !self.eat_comma_before(|token| token == Token::Slot) {
                return Ok(());
            }
        }
    }

    /// Mappings and the contexts that they share, from the first arrow on.
    fn group(&mut self, first: Half, start: Span) -> Parsed<RuleGroup<Expr>> {
        let mappings = vec![self.mapping(first, start)?];
        let mut group =
            RuleGroup { mappings, contexts: Vec::new(), sides: (Side::Upper, Side::Upper) };
        let mut in_contexts = false;
        let mut has_contexts = false;
        loop {
            if let (Token::Contexts(left, right), false) = (self.peek(), in_contexts) {
                self.take();
                if !has_contexts {
                    group.sides = (left, right);
                }
                (in_contexts, has_contexts) = (true, true);
            } else if !self.eat_comma_before(|token| matches!(token, Token::Slot | Token::Arrow(_)))
            {
                return Ok(group);
            } else if in_contexts && matches!(self.punctuation_from(self.next), Token::Arrow(_)) {
                let mistake =
                    Diagnostic::error(self.behind(), "a new rule follows this single `,`")
                        .help("write `,,` between rules that have contexts of their own");
                self.reader.sloppy(mistake, "gives all the contexts to all these rules")?;
                in_contexts = false;
            }
            if in_contexts && self.at_bracketed_context() {
                let open = self.here();
                self.next = self.partners[self.next];
                let span = open.to(self.take());
                let text =
                    format!("the context `{}` is in brackets", excerpt(self.reader.slice(span)));
                let mistake =
                    Diagnostic::error(span, text).help("keep the `_` outside all brackets");
                self.reader.sloppy(mistake, "drops that context")?;
                continue;
            } else if in_contexts {
                match self.context()? {
                    Ok(context) => group.contexts.push(context),
                    Err(bare) => self.reader.sloppy(self.no_slot(bare), "drops that context")?,
                }
                continue;
            }
            match (self.here(), self.half()?) {
                (_, Half::Net(bare)) if !matches!(self.peek(), Token::Arrow(_) | Token::Slot) => {
                    self.reader.sloppy(self.no_arrow(bare.span), "drops it")?;
                }
                (start, left) => group.mappings.push(self.mapping(left, start)?),
            }
        }
    }

    fn mapping(&mut self, left: Half, start: Span) -> Parsed<Mapping<Expr>> {
        let Token::Arrow(Arrow { direction, strategy, optional }) = self.peek() else {
            return Err(match left {
                _ if self.peek() == Token::Slot => self.out_of_place(),
                Half::Blank => self.missing_operand(),
                _ => self.no_arrow(start.to(self.behind())),
            });
        };
        let arrow = self.take();
        let right = self.half()?;
        let (pattern, output) =
            if direction == Direction::Up { (right, left) } else { (left, right) };
        let sign = self.reader.slice(arrow);
        let (pattern, dotted) = match pattern {
            Half::Net(pattern) => (pattern, false),
            Half::Dotted(pattern) => (pattern, true),
            Half::Blank | Half::Markup(..) => {
                return Err(Diagnostic::error(arrow, format!("`{sign}` has nothing to replace"))
                    .help("to insert something, write `[..] -> x`"));
            }
        };
        let output = match output {
            Half::Net(net) | Half::Dotted(net) => Output::Language(net),
            Half::Markup(before, after) => Output::Markup(before, after),
            Half::Blank => Output::Pattern,
        };
        Ok(Mapping { pattern, output, direction, strategy, optional, dotted })
    }

    /// `left _ right`, or else the place of an expression that has no `_`.
    fn context(&mut self) -> Parsed<Result<(Expr, Expr), Span>> {
        let left = self.optional()?;
        if self.peek() != Token::Slot {
            return left.map(|bare| Err(bare.span)).ok_or_else(|| self.missing_operand());
        }
        let slot = self.take();
        Ok(Ok((or_empty(left, slot), or_empty(self.optional()?, slot))))
    }

    /// Whether `[left _ right]` comes next, as a whole context.
    fn at_bracketed_context(&self) -> bool {
        let ends_context = |token| !matches!(token, Token::Slot | Token::Arrow(_));
        self.peek() == Token::Open(Bracket::Square)
            && self.punctuation_from(self.next + 1) == Token::Slot
            && ends_context(self.punctuation_from(self.next))
    }

    /// Takes a comma that goes on with this rule. Among a function's arguments, that is one whose
    /// item holds a `wanted` token.
    fn eat_comma_before(&mut self, wanted: impl Fn(Token) -> bool) -> bool {
        if !self.eat(Token::Comma) {
            return false;
        }
        let goes_on = !self.in_arguments || wanted(self.punctuation_from(self.next));
        self.next -= usize::from(!goes_on);
        goes_on
    }

    /// The first piece of a rule's punctuation from `at` on, outside brackets.
    fn punctuation_from(&self, mut at: usize) -> Token {
        use Token::{Arrow, Close, Comma, DoubleComma, End, Infix, Restricts, Slot};
        loop {
            match self.tokens[at].0 {
                token @ (Arrow(_)
                | Restricts
                | Slot
                | Comma
                | DoubleComma
                | Close(_)
                | End
                | Infix(Level::Compose, _)) => return token,
                _ => at = self.partners[at] + 1,
            }
        }
    }

    fn no_slot(&self, context: Span) -> Diagnostic {
        let text = excerpt(self.reader.slice(context));
        Diagnostic::error(context, format!("the context `{text}` has no `_`"))
            .help("put `_` where the rule applies, before or after it")
    }

    fn no_arrow(&self, half: Span) -> Diagnostic {
        let text = excerpt(self.reader.slice(half));
        Diagnostic::error(half, format!("`{text}` is part of a rule that has no arrow"))
            .help("rules read `a -> b , c -> d`, `[..] -> x` or `a -> x ... y`; union is `|`")
    }
}

fn or_empty(expr: Option<Expr>, span: Span) -> Expr {
    expr.unwrap_or(Expr { kind: Kind::Epsilon, span, height: 1 })
}
