//! Precedence and brackets, by recursive descent.

use super::{Expr, Kind, Operator, Parsed, Reader, Rule, Token, Unary, leaf, unsupported};
use crate::source::Diagnostic;

/// From the loosest binding to the tightest, before concatenation.
const LEVELS: [&[(&str, Operator)]; 2] = [
    &[(".o.", Operator::Compose)],
    &[("|", Operator::Union), ("&", Operator::Intersect), ("-", Operator::Subtract)],
];

fn unary(operator: Unary, operand: Expr, last: Token<'_>) -> Expr {
    Expr { span: operand.span.to(last.span), kind: Kind::Unary(operator, Box::new(operand)) }
}

fn row(operator: Operator, mut operands: Vec<Expr>) -> Expr {
    let span = operands[0].span.to(operands[operands.len() - 1].span);
    if operands.len() == 1 {
        operands.remove(0)
    } else {
        Expr { kind: Kind::Row(operator, operands), span }
    }
}

impl Reader<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        let depth_left = self.depth_left;
        self.deepen()?;
        let expr = self.binary(&LEVELS);
        self.depth_left = depth_left;
        expr
    }

    fn deepen(&mut self) -> Parsed<()> {
        self.depth_left =
            self.depth_left.checked_sub(1).ok_or_else(|| Diagnostic::too_deep(self.peek().span))?;
        Ok(())
    }

    fn binary(&mut self, levels: &[&[(&str, Operator)]]) -> Parsed<Expr> {
        let Some((signs, tighter)) = levels.split_first() else { return self.concatenation() };
        let (mut operands, mut last) = (vec![self.binary(tighter)?], signs[0].1);
        while let Some(&(_, operator)) = signs.iter().find(|(sign, _)| self.take(sign)) {
            if operator != last && operands.len() > 1 {
                self.deepen()?;
                operands = vec![row(last, operands)];
            }
            last = operator;
            operands.push(self.binary(tighter)?);
        }
        Ok(row(last, operands))
    }

    fn concatenation(&mut self) -> Parsed<Expr> {
        let mut operands = vec![self.suffixed()?];
        while match self.peek() {
            Token { rule: Rule::sign, text, .. } => ["[", "(", "?", "#", ".#."].contains(&text),
            Token { rule: Rule::word, text, .. } => !["Define", "regex"].contains(&text),
            Token { rule, .. } => {
                [Rule::file, Rule::quoted, Rule::braced, Rule::call].contains(&rule)
            }
        } {
            operands.push(self.suffixed()?);
        }
        Ok(row(Operator::Concatenate, operands))
    }

    fn suffixed(&mut self) -> Parsed<Expr> {
        let (mut expr, depth_left) = (self.atom()?, self.depth_left);
        if self.take(":") {
            expr = row(Operator::Cross, vec![expr, self.atom()?]);
        }
        loop {
            let token = self.peek();
            let operator = match (token.rule, token.text) {
                (Rule::sign, "*") => Unary::Star,
                (Rule::sign, "+") => Unary::Plus,
                (Rule::suffix, ".u") => Unary::Upper,
                (Rule::suffix, _) => Unary::Lower,
                (Rule::weight, text) => match text[2..].parse::<f32>() {
                    Ok(weight) if weight.is_finite() => Unary::Weigh(weight),
                    _ => return Err(Diagnostic::error(token.span, "this weight is too large")),
                },
                _ => break,
            };
            self.deepen()?;
            expr = unary(operator, expr, self.next());
        }
        self.depth_left = depth_left;
        Ok(expr)
    }

    fn atom(&mut self) -> Parsed<Expr> {
        let first = self.peek();
        let mut expr = match (first.rule, first.text) {
            (Rule::sign, "[" | "(") | (Rule::call, _) => self.bracketed()?,
            _ => match leaf::read(first)? {
                Some(kind) => Expr { kind, span: self.next().span },
                None => return Err(self.unexpected("an expression")),
            },
        };
        expr.span = first.span.to(expr.span);
        Ok(expr)
    }

    fn bracketed(&mut self) -> Parsed<Expr> {
        let open = self.next();
        let context = |is_left, is_negated| Some(Unary::Context { is_left, is_negated });
        let operator = match open.text {
            "[" | "Ins(" | "Lst(" | "EndTag(" => None,
            "(" => Some(Unary::Optional),
            "UpCase(" => Some(Unary::Capitals),
            "LC(" | "NLC(" => context(true, open.text.starts_with('N')),
            "RC(" | "NRC(" => context(false, open.text.starts_with('N')),
            other => return Err(unsupported(&format!("`{other}…)`"), open.span)),
        };
        let mut inner = self.expression()?;
        match (open.text, &inner.kind) {
            ("EndTag(", Kind::Name(_) | Kind::Symbol(_)) => inner.kind = Kind::Label,
            ("Lst(", Kind::Letters(letters)) => inner.kind = Kind::OneOf(letters.chars().collect()),
            ("Lst(" | "EndTag(", _) => {
                return Err(unsupported(&format!("this in `{}…)`", open.text), inner.span));
            }
            ("UpCase(", _) if !(self.take(",") && self.next().text == "U") => {
                return Err(unsupported("`UpCase` without `, U`", open.span));
            }
            _ => {}
        }
        let (close, sign) = (self.peek(), if open.text == "[" { "]" } else { ")" });
        if !self.take(sign) {
            return Err(self.unexpected(&format!("`{sign}`")).related(open.span, "to close this"));
        }
        Ok(match operator {
            Some(operator) => unary(operator, inner, close),
            None => Expr { span: inner.span.to(close.span), ..inner },
        })
    }
}
