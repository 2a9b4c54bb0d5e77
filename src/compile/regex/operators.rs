//! Each operator as nodes of the graph.

use std::cell::RefCell;

use super::builtin::merge;
use super::lower::{Lowered, Lowering};
use super::usage::Role;
use crate::compile::graph::{NetId, Op};
use crate::fst::replace::{Direction, Mapping, Output, RuleGroup, Strategy};
use crate::fst::{Replacement, Side};
use crate::source::{Diagnostic, Span, Warning};
use crate::syntax::xfst::{Binary, Expr, Kind, Unary, excerpt};

/// `a -> || b _`, which replaces `a` by itself.
pub(super) const EMPTY_REPLACEMENT: Warning = Warning("empty-replacement");

impl Lowering<'_> {
    pub(super) fn empty_string(&mut self, span: Span) -> NetId {
        self.add(Op::Path(Vec::new()), &[], span)
    }

    /// `?*`
    pub(super) fn anything(&mut self, span: Span) -> NetId {
        let any = self.add(Op::Any, &[], span);
        self.unary(Unary::Repeat(0, None), any, span)
    }

    pub(crate) fn unary(&mut self, operator: Unary, operand: NetId, span: Span) -> NetId {
        let op = match operator {
            Unary::Repeat(min, max) => Op::Repeat { min, max },
            Unary::Never => return self.add(Op::OneOf(Vec::new()), &[], span),
            Unary::Complement => Op::Complement,
            Unary::TermComplement => Op::TermComplement,
            Unary::Contains => Op::Contains,
            Unary::ContainsWeighted(weight) => {
                let empty = self.empty_string(span);
                let cost = self.add(Op::Weigh(weight), &[empty], span);
                let charge = self.simple_rule(empty, Some(cost), (empty, operand), span);
                let containing = self.add(Op::Contains, &[operand], span);
                return self.compose(containing, charge, span);
            }
            Unary::ContainsOne => Op::ContainsOne,
            Unary::ContainsAtMostOne => Op::ContainsAtMostOne,
            Unary::Invert => Op::Invert,
            Unary::Reverse => Op::Reverse,
            Unary::Project(side) => Op::Project(side),
            Unary::EliminateFlags => Op::EliminateFlags(None),
            Unary::Weigh(weight) => Op::Weigh(weight),
        };
        self.add(op, &[operand], span)
    }

    pub(crate) fn binary(
        &mut self,
        operator: Binary,
        left: NetId,
        right: NetId,
        span: Span,
    ) -> NetId {
        let op = match operator {
            Binary::Cross => Op::Cross,
            Binary::LenientCompose => Op::LenientCompose(self.scope.flag_mode()),
            Binary::PriorityUnion(side) => Op::PriorityUnion(side),
            Binary::Shuffle => Op::Shuffle,
            Binary::Precedes => Op::Precedes,
            Binary::Ignore => Op::Ignore,
            Binary::IgnoreInside => Op::IgnoreInside,
            Binary::LeftQuotient => Op::LeftQuotient,
            Binary::RightQuotient => Op::RightQuotient,
            Binary::MergeLeft => merge(self.scope.lists.clone()),
            Binary::MergeRight => return self.binary(Binary::MergeLeft, right, left, span),
            Binary::Follows => return self.binary(Binary::Precedes, right, left, span),
            Binary::SubtractSide(side) => {
                let unwanted = self.add(Op::Project(side), &[right], span);
                let filter = self.add(Op::Complement, &[unwanted], span);
                return match side {
                    Side::Upper => self.compose(filter, left, span),
                    Side::Lower => self.compose(left, filter, span),
                };
            }
            Binary::Implies => {
                let unless = self.add(Op::Complement, &[left], span);
                return self.add(Op::Union, &[unless, right], span);
            }
            Binary::Equivalent => {
                let forward = self.binary(Binary::Implies, left, right, span);
                let backward = self.binary(Binary::Implies, right, left, span);
                return self.add(Op::Intersect, &[forward, backward], span);
            }
            Binary::InterleavingQuotient => {
                let (empty, rest) = (self.empty_string(span), self.anything(span));
                let deletion = self.add(Op::Cross, &[right, empty], span);
                let scattered = self.add(Op::Shuffle, &[rest, deletion], span);
                let remains = self.compose(left, scattered, span);
                return self.add(Op::Project(Side::Lower), &[remains], span);
            }
        };
        self.add(op, &[left, right], span)
    }

    fn compose(&mut self, first: NetId, second: NetId, span: Span) -> NetId {
        self.add(Op::Compose(self.scope.flag_mode()), &[first, second], span)
    }

    /// `[. pattern .] -> output || left _ right`
    pub(super) fn simple_rule(
        &mut self,
        pattern: NetId,
        output: Option<NetId>,
        (left, right): (NetId, NetId),
        span: Span,
    ) -> NetId {
        let mapping = Mapping {
            pattern: 0,
            output: output.map_or(Output::Pattern, |_| Output::Language(3)),
            direction: Direction::Down,
            strategy: Strategy::Every,
            optional: false,
            dotted: true,
        };
        let sides = (Side::Upper, Side::Upper);
        let groups = vec![RuleGroup { mappings: vec![mapping], contexts: vec![(1, 2)], sides }];
        let operands: Vec<NetId> = [pattern, left, right].into_iter().chain(output).collect();
        self.add(Op::Replace(Replacement { groups }), &operands, span)
    }

    pub(super) fn restriction(
        &mut self,
        centre: &Expr,
        contexts: &[(Expr, Expr)],
        span: Span,
    ) -> Lowered {
        let mut operands = vec![self.net(centre)?];
        for side in contexts.iter().flat_map(|(left, right)| [left, right]) {
            operands.push(self.in_role(Role::Context, |this| this.net(side))?);
        }
        Ok(self.add(Op::Restrict, &operands, span))
    }

    pub(super) fn replacement(&mut self, rules: &Replacement<Expr>, span: Span) -> Lowered {
        for mapping in rules.groups.iter().flat_map(|group| &group.mappings) {
            self.check_output(mapping);
        }
        let contexts = rules.groups.iter().flat_map(|group| &group.contexts);
        let mut in_contexts: Vec<Span> =
            contexts.flat_map(|sides| [sides.0.span, sides.1.span]).collect();
        in_contexts.sort_unstable();
        let state = RefCell::new((&mut *self, Vec::new()));
        let positions = rules.map(|expr| {
            let (this, operands) = &mut *state.borrow_mut();
            let in_context = in_contexts.binary_search(&expr.span).is_ok();
            let role = if in_context { Role::Context } else { Role::Plain };
            operands.push(this.in_role(role, |this| this.net(expr)));
            operands.len() - 1
        });
        let operands: Vec<NetId> = state.into_inner().1.into_iter().collect::<Lowered<_>>()?;
        Ok(self.add(Op::Replace(positions), &operands, span))
    }

    fn check_output(&mut self, Mapping { pattern, output, .. }: &Mapping<Expr>) {
        let is_string = match &pattern.kind {
            Kind::Word(name) => self.definition(name).is_none(),
            kind => matches!(kind, Kind::Symbol(_) | Kind::Letters(_)),
        };
        if is_string && matches!(output, Output::Pattern) {
            let text = excerpt(self.cx.sources.slice(pattern.span));
            let text = format!("the rule does not say what `{text}` becomes, and leaves it alone");
            let warning = Diagnostic::warning(EMPTY_REPLACEMENT, pattern.span, text);
            self.cx.warn(warning.help("to delete it, write `0` on the other side of the arrow"));
        }
    }
}
