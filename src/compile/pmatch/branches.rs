//! An expression as a union of branches, which keeps contexts and capitals out of its nets.

use std::sync::Arc;

use crate::compile::graph::{NetId, Op};
use crate::compile::{Context, Reported};
use crate::fst::Side;
use crate::source::{Diagnostic, Span};

/// Each is searched at each place of the text.
const MAX_BRANCHES: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Condition {
    pub(super) net: NetId,
    /// It holds before the whole match, wherever it is written.
    pub(super) is_left: bool,
    pub(super) is_negated: bool,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Branch {
    /// In a row. A context alone has none.
    nets: Vec<NetId>,
    pub(super) in_capitals: bool,
    pub(super) conditions: Vec<Condition>,
    /// It may take up some of the text.
    pub(super) reads: bool,
}

#[derive(Clone)]
pub(super) struct Pattern(pub(super) Vec<Branch>);

impl Branch {
    pub(super) fn of(net: NetId, reads: bool) -> Self {
        Self { nets: vec![net], reads, ..Self::default() }
    }

    pub(super) fn when(conditions: Vec<Condition>) -> Self {
        Self { conditions, ..Self::default() }
    }

    pub(super) fn only_net(&self) -> Option<NetId> {
        self.nets.first().copied().filter(|_| self.nets.len() == 1)
    }

    /// Its nets as one, whatever its capitals and contexts.
    pub(super) fn sequence(&self, cx: &mut Context, span: Span) -> NetId {
        match self.nets[..] {
            [] => cx.graph.add(Op::Path(Vec::new()), Vec::new(), span),
            [only] => only,
            _ => cx.graph.add(Op::Concatenate, self.nets.clone(), span),
        }
    }

    /// The same, with `change` done to its nets.
    pub(super) fn changed(self, cx: &mut Context, change: Op, span: Span) -> Self {
        let net = self.sequence(cx, span);
        Self { nets: vec![cx.graph.add(change, vec![net], span)], ..self }
    }

    /// The same with its capitals in its net, for an operator that must see them. That is a copy.
    fn spelt_out(self, cx: &mut Context, span: Span) -> Result<Self, Reported> {
        if !self.in_capitals {
            return Ok(self);
        }
        let net = self.sequence(cx, span);
        let fst = cx.force_as_result(net)?;
        let capitals = |name: &str| {
            Some(name.to_uppercase()).filter(|upper| upper.chars().count() == name.chars().count())
        };
        let fst = super::relabelled(&fst, &mut cx.symbols, Side::Upper, capitals);
        let nets = vec![cx.graph.add(Op::Constant(Arc::new(fst)), Vec::new(), span)];
        Ok(Self { nets, in_capitals: false, ..self })
    }

    fn is_plain(&self) -> bool {
        !self.in_capitals && self.conditions.is_empty()
    }

    fn then(mut self, cx: &mut Context, mut next: Self, span: Span) -> Result<Self, Reported> {
        let has = |branch: &Self, is_left| {
            branch.conditions.iter().any(|condition| condition.is_left == is_left)
        };
        if (has(&self, false) && next.reads) || (self.reads && next.reads && has(&next, true)) {
            return Err(cx.fail(
                Diagnostic::error(
                    span,
                    "a context within a match is not in the part of pmatch that morfa has",
                )
                .help("put `LC` and `RC` around the whole of what is matched"),
            ));
        }
        if self.reads && next.reads && self.in_capitals != next.in_capitals {
            (self, next) = (self.spelt_out(cx, span)?, next.spelt_out(cx, span)?);
        }
        self.in_capitals = if self.reads { self.in_capitals } else { next.in_capitals };
        self.nets.extend(next.nets);
        self.conditions.extend(next.conditions);
        Ok(Self { reads: self.reads || next.reads, ..self })
    }
}

impl Pattern {
    pub(super) fn reads(&self) -> bool {
        self.0.iter().any(|branch| branch.reads)
    }

    /// The branches with no contexts or capitals become one.
    pub(super) fn union(cx: &mut Context, all: Vec<Branch>, span: Span) -> Result<Self, Reported> {
        let (plain, mut branches): (Vec<_>, Vec<_>) = all.into_iter().partition(Branch::is_plain);
        if plain.len() > 1 {
            let nets = plain.iter().map(|branch| branch.sequence(cx, span)).collect();
            branches.push(Branch::of(cx.graph.add(Op::Union, nets, span), Self(plain).reads()));
        } else {
            branches.extend(plain);
        }
        Self::within_limit(cx, branches.len(), span)?;
        Ok(Self(branches))
    }

    pub(super) fn then(self, cx: &mut Context, next: &Self, span: Span) -> Result<Self, Reported> {
        Self::within_limit(cx, self.0.len() * next.0.len(), span)?;
        let mut branches = Vec::new();
        for first in self.0 {
            // The last takes the original, so that a long row is not copied at each step.
            for (first, second) in std::iter::repeat_n(first, next.0.len()).zip(&next.0) {
                branches.push(first.then(cx, second.clone(), span)?);
            }
        }
        if branches.iter().any(|branch| branch.conditions.len() > MAX_BRANCHES) {
            return Err(
                cx.fail(Diagnostic::error(span, format!("this has over {MAX_BRANCHES} contexts")))
            );
        }
        Ok(Self(branches))
    }

    fn within_limit(cx: &mut Context, count: usize, span: Span) -> Result<(), Reported> {
        let text = || {
            format!(
                "this has over {MAX_BRANCHES} alternatives with contexts or capitals of their own"
            )
        };
        if count > MAX_BRANCHES { Err(cx.fail(Diagnostic::error(span, text()))) } else { Ok(()) }
    }

    /// Each branch as one net, so that a definition is built once however often it is used.
    pub(super) fn settled(self, cx: &mut Context, span: Span) -> Self {
        let settle = |branch: Branch| match branch.nets.len() {
            0 | 1 => branch,
            _ => Branch { nets: vec![branch.sequence(cx, span)], ..branch },
        };
        Self(self.0.into_iter().map(settle).collect())
    }

    /// A net for each branch, for an operator that cannot keep contexts apart.
    pub(super) fn nets(self, cx: &mut Context, span: Span) -> Result<Vec<NetId>, Reported> {
        if self.0.iter().any(|branch| !branch.conditions.is_empty()) {
            return Err(cx.fail(
                Diagnostic::error(
                    span,
                    "a context under this operator is not in the part of pmatch that morfa has",
                )
                .help("put `LC` and `RC` around the whole of what is matched"),
            ));
        }
        self.0
            .into_iter()
            .map(|branch| Ok(branch.spelt_out(cx, span)?.sequence(cx, span)))
            .collect()
    }

    pub(super) fn net(self, cx: &mut Context, span: Span) -> Result<NetId, Reported> {
        Ok(match self.nets(cx, span)? {
            nets if nets.len() == 1 => nets[0],
            nets => cx.graph.add(Op::Union, nets, span),
        })
    }
}
