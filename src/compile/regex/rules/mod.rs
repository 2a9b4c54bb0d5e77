//! Replace rules and restrictions as nodes of the graph.

mod idle;
mod readings;

use std::cell::RefCell;

use super::lower::{Lowered, Lowering};
use super::usage::Role;
use crate::compile::graph::{Evaluated, NetId, Op};
use crate::fst::replace::{Mapping, Output};
use crate::fst::{Replacement, Sym};
use crate::source::{Diagnostic, Span, Warning};
use crate::syntax::Dialect;
use crate::syntax::xfst::{Expr, Kind, excerpt};

/// `a -> || b _`, which replaces `a` by itself.
pub(super) const EMPTY_REPLACEMENT: Warning = Warning("empty-replacement");

impl Lowering<'_> {
    pub(super) fn restriction(
        &mut self,
        centre: &Expr,
        contexts: &[(Expr, Expr)],
        span: Span,
    ) -> Lowered {
        let mut operands = vec![self.in_role(Role::Pattern, |this| this.net(centre))?];
        for side in contexts.iter().flat_map(|(left, right)| [left, right]) {
            operands.push(self.in_role(Role::Context, |this| this.net(side))?);
        }
        // Wildcards match the edge in HFST, and in foma too once some context mentions it.
        let mentions_edge: Vec<bool> =
            operands.iter().map(|&net| self.cx.graph.node(net).mentions_edge()).collect();
        let edge_is_matched = self.dialect() == Dialect::Hfst || mentions_edge.contains(&true);
        for (net, _) in
            operands.iter_mut().zip(mentions_edge).skip(1).filter(|side| edge_is_matched && !side.1)
        {
            let op = Op::custom(|nets, _| Ok(readings::matching_the_edge(nets[0])));
            *net = self.add(op, &[*net], span);
        }
        let net = self.add(Op::Restrict, &operands, span);
        if self.dialect() == Dialect::Standard && !edge_is_matched {
            let check = move |node: &Evaluated<'_>| {
                Vec::from_iter(readings::restriction_difference(node, span))
            };
            self.cx.graph.check_when_built(net, check);
        }
        Ok(net)
    }

    pub(super) fn replacement(&mut self, written: &Replacement<Expr>, span: Span) -> Lowered {
        written.mappings().for_each(|mapping| self.check_output(mapping));
        let contexts = written.groups.iter().flat_map(|group| &group.contexts);
        let contexts = contexts.flat_map(|(left, right)| [left, right]);
        let mut roles: hashbrown::HashMap<*const Expr, Role> =
            contexts.map(|side| (std::ptr::from_ref(side), Role::Context)).collect();
        roles.extend(written.mappings().map(|mapping| (&raw const mapping.pattern, Role::Pattern)));
        let state = RefCell::new((&mut *self, Vec::new()));
        let mut rules = written.map(|expr| {
            let (this, operands) = &mut *state.borrow_mut();
            let role = roles.get(&std::ptr::from_ref(expr)).copied().unwrap_or(Role::Output);
            operands.push(this.rule_part(expr, role).map(|net| (net, expr.span)));
            operands.len() - 1
        });
        let (operands, places): (Vec<NetId>, Vec<Span>) =
            state.into_inner().1.into_iter().collect::<Lowered<_>>()?;
        let dialect = self.dialect();
        readings::adopt(&mut rules, dialect);
        let net = self.add(Op::Replace(rules.clone()), &operands, span);
        self.cx.graph.check_when_built(net, move |node| {
            let mut warnings = idle::check(node, &rules, &places);
            if dialect == Dialect::Standard {
                warnings.extend(readings::differences(node, &rules, span));
            }
            warnings
        });
        Ok(net)
    }

    /// Outside a context, HFST reads `.#.` as nothing at all.
    fn rule_part(&mut self, expr: &Expr, role: Role) -> Lowered {
        let net = self.in_role(role, |this| this.net(expr))?;
        if role == Role::Context
            || self.dialect() != Dialect::Hfst
            || !self.cx.graph.node(net).mentions_edge()
        {
            return Ok(net);
        }
        self.cx.warn(idle::ignored_edge(self.cx.sources.slice(expr.span), expr.span));
        let erase = Op::SubstituteSymbol { old: Sym::BOUNDARY, new: vec![Sym::EPSILON] };
        Ok(self.add(erase, &[net], expr.span))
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
