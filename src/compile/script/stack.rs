//! The commands that work on the stack. They add nodes to the graph, and build nothing.

use super::interpreter::{Done, IGNORED_COMMAND};
use super::{Interpreter, Session, Stacked};
use crate::compile::graph::{NetId, Op};
use crate::compile::regex::builtin;
use crate::compile::{Context, Reported};
use crate::fst::{Fst, Sym};
use crate::source::{Diagnostic, Span};
use crate::syntax::xfst::{Change, Combine, Text, Unary, Verb, excerpt};
use crate::syntax::{Dialect, dialect_difference};

impl Session {
    /// The top `count` nets, top first, for the command at `span`.
    pub(crate) fn top_nets(&self, cx: &mut Context, count: usize, span: Span) -> Done<Vec<NetId>> {
        if self.stack.len() >= count {
            return Ok(self.stack.iter().rev().take(count).map(|each| each.net).collect());
        }
        let needs = if count == 1 { "a net" } else { "two nets" };
        let has = if self.stack.is_empty() { "is empty" } else { "has only one" };
        let command = excerpt(cx.sources.slice(span));
        let error =
            Diagnostic::error(span, format!("`{command}` needs {needs}, but the stack {has}"));
        Err(cx.fail(
            error.help("`regex EXPRESSION ;` or `push NAME` puts a net there; `define` does not"),
        ))
    }
}

impl Interpreter<'_> {
    pub(super) fn push(&mut self, net: NetId) {
        self.session.stack.push(Stacked { net, name: String::new() });
    }

    /// The top `count` nets, top first.
    pub(super) fn need(&mut self, count: usize, span: Span) -> Done<Vec<NetId>> {
        if self.failures > 0 && self.session.stack.len() < count {
            // An earlier mistake is the likely cause.
            return Err(Reported);
        }
        self.session.top_nets(self.cx, count, span)
    }

    pub(super) fn top(&mut self, span: Span) -> Done<NetId> {
        Ok(self.need(1, span)?[0])
    }

    pub(super) fn pop(&mut self, count: usize, span: Span) -> Done<Vec<NetId>> {
        let nets = self.need(count, span)?;
        self.session.stack.truncate(self.session.stack.len() - count);
        Ok(nets)
    }

    pub(super) fn replace_top(&mut self, net: NetId) {
        if let Some(top) = self.session.stack.last_mut() {
            top.net = net;
        }
    }

    pub(super) fn on_stack(&mut self, verb: Verb, text: &Text, span: Span) -> Done {
        let stack = &mut self.session.stack;
        let (height, dialect) = (stack.len(), self.cx.options.syntax.dialect);
        match verb {
            Verb::Push => {
                let net = self.definition(text)?;
                self.session.stack.push(Stacked { net, name: text.text.clone() });
            }
            Verb::Pop if height == 0 => {
                let text = "`pop stack` is skipped: the stack is empty";
                self.cx.warn(Diagnostic::warning(IGNORED_COMMAND, span, text));
            }
            Verb::Pop => stack.truncate(height - 1),
            Verb::Clear => stack.clear(),
            Verb::Turn => stack.reverse(),
            Verb::Rotate if dialect == Dialect::Hfst => stack.reverse(),
            Verb::Rotate if height > 0 => {
                stack.swap(0, height - 1);
                if height > 3 && dialect == Dialect::Standard {
                    let text = "`rotate stack` swaps the top and the bottom here and in foma, but HFST turns the whole stack";
                    let advice = "name the nets with `define`, and `push` them in the order wanted";
                    self.cx.warn(dialect_difference("rotate", span, text, advice));
                }
            }
            Verb::Name if height > 0 => stack[height - 1].name.clone_from(&text.text),
            Verb::AssertStack if text.text.parse() != Ok(height) => {
                let text = format!("the stack's size is {height}, not `{}`", text.text);
                return Err(self.cx.fail(Diagnostic::error(span, text)));
            }
            Verb::AssertStack | Verb::Rotate => {}
            Verb::Change(change) => {
                let top = self.top(span)?;
                let net = self.change(change, top, text, span)?;
                self.replace_top(net);
            }
            Verb::Combine(combine) => self.combine(combine, span)?,
            _ => drop(self.top(span)?),
        }
        Ok(())
    }

    fn change(&mut self, change: Change, top: NetId, text: &Text, span: Span) -> Done<NetId> {
        let op = match change {
            Change::Invert => Op::Invert,
            Change::Reverse => Op::Reverse,
            Change::Negate => return Ok(self.lowering().unary(Unary::Complement, top, span)),
            Change::Optional => Op::Repeat { min: 0, max: Some(1) },
            Change::OnePlus => Op::Repeat { min: 1, max: None },
            Change::ZeroPlus => Op::Repeat { min: 0, max: None },
            Change::Project(side) => {
                return Ok(self.lowering().unary(Unary::Project(side), top, span));
            }
            Change::EliminateFlag => Op::EliminateFlags(Some(text.text.clone())),
            Change::EliminateFlags => Op::EliminateFlags(None),
            Change::TwoSidedFlags => Op::TwoSidedFlags,
            Change::CompactSigma => Op::custom(|nets, _| Ok(builtin::compact_alphabet(nets[0]))),
            Change::Labels => Op::custom(|nets, _| Ok(builtin::labels(nets[0]))),
            Change::Substrings => Op::custom(|nets, _| Ok(builtin::substrings(nets[0]))),
            Change::Sigma => return Ok(self.sigma_net(top, span)),
            Change::CompileReplace(_) if self.failures > 0 => return Ok(top),
            Change::CompileReplace(side) => return self.compile_replace(top, side, span),
            Change::Builtin(builtin) => return self.lowering().builtin(builtin, &[top], span),
        };
        Ok(self.cx.graph.add(op, vec![top], span))
    }

    /// Any one symbol of the alphabet, to which foma counts the wildcard and HFST does not.
    fn sigma_net(&mut self, top: NetId, span: Span) -> NetId {
        let dialect = self.cx.options.syntax.dialect;
        let op = Op::custom(move |nets, _| {
            let others =
                (nets[0].has_wildcards() && dialect != Dialect::Hfst).then_some(Sym::IDENTITY);
            Ok(Fst::one_of(&[others.as_slice(), nets[0].alphabet()].concat()))
        });
        let net = self.cx.graph.add(op, vec![top], span);
        self.cx.graph.check_when_built(net, move |node| {
            let text = "`sigma net` keeps the wildcard here and in foma, but not in HFST";
            let warning = dialect_difference("sigma net", span, text, "list the symbols");
            Vec::from_iter(
                (node.result.has_wildcards() && dialect == Dialect::Standard).then_some(warning),
            )
        });
        net
    }

    fn combine(&mut self, combine: Combine, span: Span) -> Done {
        let count = match combine {
            Combine::Cross | Combine::Ignore | Combine::Minus => 2,
            _ => self.session.stack.len().max(1),
        };
        let nets = self.pop(count, span)?;
        let graph = &mut self.cx.graph;
        let net = match combine {
            _ if count == 1 => nets[0],
            Combine::Compose => self.lowering().compose_all(nets, span),
            Combine::Concatenate => graph.add(Op::Concatenate, nets, span),
            Combine::Union => graph.add(Op::Union, nets, span),
            Combine::Intersect => graph.add(Op::Intersect, nets, span),
            Combine::Minus => graph.add(Op::Subtract, nets, span),
            Combine::Cross => graph.add(Op::Cross, nets, span),
            Combine::Ignore => graph.add(Op::Ignore, nets, span),
            Combine::Shuffle => {
                let shuffle = |net, &next| graph.add(Op::Shuffle, vec![net, next], span);
                nets[1..].iter().fold(nets[0], shuffle)
            }
        };
        self.push(net);
        Ok(())
    }
}
