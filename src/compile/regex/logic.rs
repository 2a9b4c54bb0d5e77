//! foma's first-order logic. A variable is a pair of marks around the substring that it stands for.

use super::lower::{Lowered, Lowering};
use crate::compile::graph::{NetId, Op};
use crate::fst::Sym;
use crate::source::Span;
use crate::syntax::xfst::{Expr, Formula, Term, Unary};

impl Lowering<'_> {
    pub(super) fn formula(&mut self, formula: &Formula, span: Span) -> Lowered {
        let anything = self.anything(span);
        let marks = self.add(Op::OneOf(self.variables.clone()), &[], span);
        let marks = self.unary(Unary::Repeat(0, None), marks, span);
        let parts = match formula {
            Formula::Exists(body) => return self.quantified(body, false, span),
            Formula::ForAll(body) => return self.quantified(body, true, span),
            Formula::In(variable, language) => {
                let (mark, language) = (self.mark(*variable, span), self.net(language)?);
                vec![mark, self.add(Op::Ignore, &[language, marks], span), mark]
            }
            Formula::Equal(first, second) if first == second => Vec::new(),
            Formula::Equal(first, second) => {
                let (x, y) = (self.mark(*first, span), self.mark(*second, span));
                let orders = [[x, marks, y], [y, marks, x]];
                let orders = orders.map(|order| self.add(Op::Concatenate, &order, span));
                let together = self.add(Op::Union, &orders, span);
                vec![together, anything, together]
            }
            Formula::Precedes(first, second) => {
                // `x` ends before `y` begins, or at the very place.
                let (x, y) = (self.mark(*first, span), self.mark(*second, span));
                let other = self.unary(Unary::TermComplement, y, span);
                let before = self.unary(Unary::Repeat(0, None), other, span);
                let touching = self.add(Op::Concatenate, &[y, marks, x], span);
                let end = self.add(Op::Union, &[x, touching], span);
                return Ok(self.add(Op::Concatenate, &[before, x, before, end, anything], span));
            }
            Formula::Successor(first, second) => {
                let mut term = |term: &Term| -> Lowered {
                    Ok(match term {
                        Term::Variable(variable) => {
                            let mark = self.mark(*variable, span);
                            self.add(Op::Concatenate, &[mark, anything, mark], span)
                        }
                        Term::Language(language) => {
                            let language = self.net(language)?;
                            self.add(Op::Ignore, &[language, marks], span)
                        }
                    })
                };
                vec![term(first)?, marks, term(second)?]
            }
        };
        Ok(self.add(Op::Concatenate, &[&[anything], &parts[..], &[anything]].concat(), span))
    }

    fn mark(&mut self, variable: usize, span: Span) -> NetId {
        let mark = self.mark_symbol(variable);
        self.add(Op::OneOf(vec![mark]), &[], span)
    }

    fn mark_symbol(&mut self, variable: usize) -> Sym {
        self.cx.symbols.intern(&format!("@_VARIABLE_{variable}_@"))
    }

    /// Something holds for all substrings when there is none for which it fails.
    fn quantified(&mut self, body: &Expr, universal: bool, span: Span) -> Lowered {
        let variable = self.variables.len();
        let (old, mark) = (self.mark_symbol(variable), self.mark(variable, span));
        self.variables.push(old);
        let body = self.net(body);
        self.variables.pop();
        let negated = |this: &mut Self, net| {
            if universal { this.unary(Unary::Complement, net, span) } else { net }
        };
        let other = self.unary(Unary::TermComplement, mark, span);
        let rest = self.unary(Unary::Repeat(0, None), other, span);
        let placed = self.add(Op::Concatenate, &[rest, mark, rest, mark, rest], span);
        let body = negated(self, body?);
        let witnesses = self.add(Op::Intersect, &[placed, body], span);
        let unmark = Op::SubstituteSymbol { old, new: vec![Sym::EPSILON] };
        let strings = self.add(unmark, &[witnesses], span);
        Ok(negated(self, strings))
    }
}
