//! Each operator as nodes of the graph.

use super::builtin::merge;
use super::lower::Lowering;
use crate::compile::graph::{NetId, Op};
use crate::fst::replace::{Direction, Mapping, Output, RuleGroup, Strategy};
use crate::fst::{Replacement, Side};
use crate::source::{Diagnostic, Span, Warning};
use crate::syntax::Dialect;
use crate::syntax::xfst::{Binary, Unary, excerpt};

/// `~[a:b]`
pub(super) const COMPLEMENT_OF_PAIRS: Warning = Warning("complement-of-pairs");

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
            Unary::Complement => return self.complement(Op::Complement, operand, span),
            Unary::TermComplement => return self.complement(Op::TermComplement, operand, span),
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
            Unary::Project(side) => {
                let projection = self.add(Op::Project(side), &[operand], span);
                return self.pruned(projection, self.dialect() != Dialect::Hfst);
            }
            Unary::EliminateFlags => Op::EliminateFlags(None),
            Unary::Weigh(weight) => Op::Weigh(weight),
        };
        self.add(op, &[operand], span)
    }

    fn complement(&mut self, op: Op, operand: NetId, span: Span) -> NetId {
        let net = self.add(op, &[operand], span);
        self.cx.graph.check_when_built(net, move |node| {
            let text = excerpt(node.sources.slice(span));
            let text = format!(
                "`{text}` takes the complement of pairs, which rules out no string by them"
            );
            let warning = Diagnostic::warning(COMPLEMENT_OF_PAIRS, span, text)
                .help("choose a side with `.u` or `.l`, or subtract the pairs with `-`");
            Vec::from_iter((!node.operands[0].is_acceptor()).then_some(warning))
        });
        net
    }

    /// `net`, if `wanted` without the symbols on no arc, which would go on splitting a rule's input.
    pub(crate) fn pruned(&mut self, net: NetId, wanted: bool) -> NetId {
        let span = self.cx.graph.node(net).span;
        if wanted { self.add(Op::PruneAlphabet, &[net], span) } else { net }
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
        self.compose_all(vec![first, second], span)
    }

    /// Under `flag-is-epsilon`, HFST drops the flags of the inner sides and mirrors the outer ones.
    pub(crate) fn compose_all(&mut self, mut operands: Vec<NetId>, span: Span) -> NetId {
        let mut is_mirrored = false;
        if self.scope.flag_is_epsilon && self.dialect() == Dialect::Hfst {
            for (position, operand) in operands.iter_mut().enumerate() {
                if self.cx.graph.node(*operand).may_have_flags() {
                    let inner = if position == 0 { Side::Lower } else { Side::Upper };
                    *operand = self.add(Op::MirrorFlags(Some(inner)), &[*operand], span);
                    is_mirrored = true;
                }
            }
        }
        let net = self.add(Op::Compose(self.scope.flag_mode()), &operands, span);
        if is_mirrored { self.add(Op::MirrorFlags(None), &[net], span) } else { net }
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
        self.add(Op::Replace(Replacement::new(groups)), &operands, span)
    }
}
