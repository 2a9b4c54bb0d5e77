//! The commands that work on the stack. They add nodes to the graph, and build nothing.

use super::interpreter::{Done, IGNORED_COMMAND};
use super::{Interpreter, Session, Stacked};
use crate::compile::graph::{NetId, Op};
use crate::compile::regex::builtin::{self, custom};
use crate::compile::{Context, Reported};
use crate::fst::{Fst, Sym};
use crate::source::{Diagnostic, Span};
use crate::syntax::xfst::{Change, Combine, Substitution, Text, Verb, excerpt, label_sides};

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

    fn replace_top(&mut self, net: NetId) {
        if let Some(top) = self.session.stack.last_mut() {
            top.net = net;
        }
    }

    pub(super) fn on_stack(&mut self, verb: Verb, text: &Text, span: Span) -> Done {
        let stack = &mut self.session.stack;
        let height = stack.len();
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
            Verb::Rotate if height > 0 => stack.swap(0, height - 1),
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
            Change::Negate => Op::Complement,
            Change::Optional => Op::Repeat { min: 0, max: Some(1) },
            Change::OnePlus => Op::Repeat { min: 1, max: None },
            Change::ZeroPlus => Op::Repeat { min: 0, max: None },
            Change::Project(side) => Op::Project(side),
            Change::EliminateFlag => Op::EliminateFlags(Some(text.text.clone())),
            Change::EliminateFlags => Op::EliminateFlags(None),
            Change::TwoSidedFlags => Op::TwoSidedFlags,
            Change::CompactSigma => custom(|nets, _| Ok(builtin::compact_alphabet(nets[0]))),
            Change::Labels => custom(|nets, _| Ok(builtin::labels(nets[0]))),
            Change::Substrings => custom(|nets, _| Ok(builtin::substrings(nets[0]))),
            Change::Sigma => custom(|nets, _| {
                let others = nets[0].has_wildcards().then_some(Sym::IDENTITY);
                Ok(Fst::one_of(&[others.as_slice(), nets[0].alphabet()].concat()))
            }),
            Change::CompileReplace(_) if self.failures > 0 => return Ok(top),
            Change::CompileReplace(side) => return self.compile_replace(top, side, span),
            Change::Builtin(builtin) => return self.lowering().builtin(builtin, &[top], span),
        };
        Ok(self.cx.graph.add(op, vec![top], span))
    }

    fn combine(&mut self, combine: Combine, span: Span) -> Done {
        let (op, in_pairs) = match combine {
            Combine::Compose => (Op::Compose(self.session.scope.flag_mode()), false),
            Combine::Concatenate => (Op::Concatenate, false),
            Combine::Union => (Op::Union, false),
            Combine::Intersect => (Op::Intersect, false),
            Combine::Shuffle => (Op::Shuffle, true),
            Combine::Minus => (Op::Subtract, true),
            Combine::Cross => (Op::Cross, true),
            Combine::Ignore => (Op::Ignore, true),
        };
        let count = match combine {
            Combine::Cross | Combine::Ignore => 2,
            _ => self.session.stack.len().max(1),
        };
        let nets = self.pop(count, span)?;
        let graph = &mut self.cx.graph;
        let net = if in_pairs || count == 1 {
            nets[1..]
                .iter()
                .fold(nets[0], |net, &next| graph.add(op.clone(), vec![net, next], span))
        } else {
            graph.add(op, nets, span)
        };
        self.push(net);
        Ok(())
    }

    pub(super) fn substitute(
        &mut self,
        kind: Substitution,
        new: &[Text],
        old: &Text,
        span: Span,
    ) -> Done {
        let mut operands = vec![self.top(span)?];
        if kind == Substitution::Defined {
            operands.push(self.definition(&new[0])?);
        }
        if kind != Substitution::Label && self.cx.symbols.get(&old.text).is_none() {
            let text = format!("no net has the symbol `{}`, so nothing is substituted", old.text);
            let help = "the symbol that goes comes last: `substitute symbol NEW for OLD`";
            self.cx.warn(Diagnostic::warning(IGNORED_COMMAND, old.span, text).help(help));
        }
        let mut lowering = self.lowering();
        let mut symbol = |name: &str| lowering.symbol(name);
        let op = match kind {
            Substitution::Symbol => {
                let new = new.iter().map(|each| symbol(&each.text)).collect();
                Op::SubstituteSymbol { old: symbol(&old.text), new }
            }
            Substitution::Defined => Op::SubstituteNet(symbol(&old.text), symbol(&old.text)),
            Substitution::Label => {
                let mut pair =
                    |label: &Text| label_sides(&label.text).map(|side| symbol(&side)).into();
                let (old, new): (_, Vec<_>) = (pair(old), new.iter().map(&mut pair).collect());
                custom(move |nets, budget| builtin::substitute_label(nets[0], old, &new, budget))
            }
        };
        let net = self.cx.graph.add(op, operands, span);
        self.replace_top(net);
        Ok(())
    }
}
