//! The walk over an expression: names, strings and function calls.

use std::path::PathBuf;
use std::sync::Arc;

use super::builtin::edits;
use super::paths::Paths;
use super::usage::{Role, greek_letter};
use super::{Function, Scope, Usage};
use crate::compile::graph::{NetId, Op};
use crate::compile::{Context, Reported};
use crate::fst::Sym;
use crate::source::{Diagnostic, Span, nearest_name};
use crate::syntax::xfst::{Binary, Chain, Expr, Kind, Text, Unary};
use crate::syntax::{Dialect, dialect_difference};

pub(super) type Lowered<T = NetId> = Result<T, Reported>;
pub(super) type Path = Vec<(Sym, Sym)>;

/// Most of an expression is plain strings, which need no node until an operator takes them.
enum Value {
    Path(Path),
    Net(NetId),
}

/// Turns expressions into nodes, in time linear in their size once functions are expanded.
pub(crate) struct Lowering<'a> {
    pub(super) cx: &'a mut Context,
    pub(super) scope: &'a Scope,
    /// Where a script collects what its lints need.
    pub(super) usage: Option<&'a mut Usage>,
    pub(super) role: Role,
    /// The calls under way, each with its arguments.
    calls: Vec<(&'a Function, Vec<NetId>)>,
    /// The `@re` files being read.
    pub(super) including: Vec<PathBuf>,
    /// The marks of the quantified variables around this place, outermost first.
    pub(super) variables: Vec<Sym>,
    /// The last expression that is known to be optional.
    optional: Option<Span>,
    depth: usize,
    /// How many subexpressions calls and `@re` files have unfolded into.
    unfolded: usize,
}

impl<'a> Lowering<'a> {
    /// Forty functions that each call the last one twice would otherwise never finish.
    const MAX_UNFOLDED: usize = 4_000_000;
    /// From this many strings on, a union is quicker to build as a trie.
    const TRIE_FROM: usize = 200;

    pub(crate) fn new(cx: &'a mut Context, scope: &'a Scope, usage: Option<&'a mut Usage>) -> Self {
        let (calls, including, variables) = (Vec::new(), Vec::new(), Vec::new());
        let role = Role::Plain;
        Self {
            cx,
            scope,
            usage,
            role,
            calls,
            including,
            variables,
            optional: None,
            depth: 0,
            unfolded: 0,
        }
    }

    pub(crate) fn dialect(&self) -> Dialect {
        self.cx.options.syntax.dialect
    }

    pub(crate) fn net(&mut self, expr: &Expr) -> Lowered {
        let value = self.value(expr)?;
        Ok(self.node_for(value, expr.span))
    }

    pub(super) fn nets(&mut self, exprs: &[Expr]) -> Lowered<Vec<NetId>> {
        exprs.iter().map(|expr| self.net(expr)).collect()
    }

    pub(super) fn in_role<T>(&mut self, role: Role, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.role, role);
        let lowered = lower(self);
        self.role = outer;
        lowered
    }

    pub(super) fn add(&mut self, op: Op, operands: &[NetId], span: Span) -> NetId {
        self.cx.graph.add(op, operands.to_vec(), span)
    }

    fn node_for(&mut self, value: Value, span: Span) -> NetId {
        match value {
            Value::Path(path) => self.add(Op::Path(path), &[], span),
            Value::Net(net) => net,
        }
    }

    fn value(&mut self, expr: &Expr) -> Lowered<Value> {
        // The parser bounds each tree; this bounds the trees that calls put inside one another.
        if !self.calls.is_empty() || !self.including.is_empty() {
            self.unfolded += 1;
            let limit = self.cx.options.syntax.max_depth;
            let excess = if self.depth > limit {
                Some(format!("nest more than {limit} levels deep"))
            } else {
                let most = Self::MAX_UNFOLDED;
                (self.unfolded > most).then(|| format!("unfold into more than {most} parts"))
            };
            if let Some(excess) = excess {
                let error =
                    Diagnostic::error(expr.span, format!("the calls that lead here {excess}"));
                return Err(self.cx.fail(error.help("name the result of a call with `define`")));
            }
        }
        self.depth += 1;
        let value = self.value_of_kind(expr);
        self.depth -= 1;
        value
    }

    fn value_of_kind(&mut self, expr: &Expr) -> Lowered<Value> {
        let span = expr.span;
        let single = |symbol| Ok(Value::Path(vec![(symbol, symbol)]));
        Ok(Value::Net(match &expr.kind {
            Kind::Word(name) => match self.definition(name) {
                Some(net) => net,
                None => return single(self.bare_symbol(name, span)),
            },
            Kind::Symbol(name) => match self.quoted_definition(name, span) {
                Some(net) => net,
                None => return single(self.symbol(name)),
            },
            Kind::Boundary => return single(Sym::BOUNDARY),
            Kind::Epsilon => return Ok(Value::Path(Vec::new())),
            Kind::Letters(letters) => {
                let symbols = letters.chars().map(|letter| self.cx.symbols.intern_char(letter));
                return Ok(Value::Path(symbols.map(|symbol| (symbol, symbol)).collect()));
            }
            Kind::Chain(Chain::Concatenate, operands) => return self.concatenation(operands, span),
            Kind::Binary(Binary::Cross, sides) => return self.cross(sides, span),
            Kind::Chain(Chain::Union, operands) => self.union(operands, span)?,
            Kind::Chain(Chain::Intersect, operands) => {
                let operands = self.nets(operands)?;
                let net = self.add(Op::Intersect, &operands, span);
                self.pruned(net, self.dialect() == Dialect::Hfst)
            }
            Kind::Chain(Chain::Subtract, operands) => {
                let sides = [self.net(&operands[0])?, self.union(&operands[1..], span)?];
                let net = self.add(Op::Subtract, &sides, span);
                self.pruned(net, self.dialect() == Dialect::Hfst)
            }
            Kind::Chain(Chain::Compose, stages) => self.composition(stages, span)?,
            Kind::Nothing => self.add(Op::OneOf(Vec::new()), &[], span),
            Kind::Any => self.add(Op::Any, &[], span),
            Kind::File(kind, name) => self.file(*kind, &Text { text: name.clone(), span })?[0].1,
            Kind::Pattern(pattern) => self.pattern(pattern)?,
            Kind::Edits(most) => self.add(edits(*most), &[], span),
            Kind::Call(name, arguments) => self.call(name, arguments)?,
            Kind::Builtin(builtin, arguments) => {
                let arguments = self.nets(arguments)?;
                self.builtin(*builtin, &arguments, span)?
            }
            Kind::Unary(operator, operand) => {
                if let Unary::Repeat(0, _) = operator {
                    self.optional = Some(operand.span);
                }
                let operand = self.net(operand)?;
                self.unary(*operator, operand, span)
            }
            Kind::Binary(operator, sides) => {
                let (left, right) = (self.net(&sides[0])?, self.net(&sides[1])?);
                self.binary(*operator, left, right, span)
            }
            Kind::Substitute(net, old, new) => {
                let (net, old) = (self.net(net)?, self.symbol(&old.text));
                let new = new.iter().map(|symbol| self.symbol(&symbol.text)).collect();
                self.add(Op::SubstituteSymbol { old, new }, &[net], span)
            }
            Kind::Restrict(centre, contexts) => self.restriction(centre, contexts, span)?,
            Kind::Replace(rules) => self.replacement(rules, span)?,
            Kind::Logic(formula) => self.formula(formula, span)?,
        }))
    }

    pub(super) fn definition(&self, name: &str) -> Option<NetId> {
        let argument = self.calls.last().and_then(|(function, arguments)| {
            Some(arguments[function.parameters.iter().position(|parameter| parameter == name)?])
        });
        argument.or_else(|| self.scope.nets.get(name).copied())
    }

    /// To HFST, quotes do not keep a name from standing for its definition.
    fn quoted_definition(&mut self, name: &str, span: Span) -> Option<NetId> {
        let net = self.scope.nets.get(name).copied()?;
        if self.dialect() == Dialect::Standard {
            let text = format!(
                "`\"{name}\"` is a symbol here and in foma, but in HFST it is the definition `{name}`"
            );
            let advice = "remove the quotes, or give the definition another name";
            self.cx.warn(dialect_difference(&format!("quoted {name}"), span, text, advice));
        }
        (self.dialect() == Dialect::Hfst).then_some(net)
    }

    /// A symbol that was plainly meant as one.
    pub(crate) fn symbol(&mut self, name: &str) -> Sym {
        let symbol = if name == ".#." { Sym::BOUNDARY } else { self.cx.symbols.intern(name) };
        if let Some(usage) = &mut self.usage {
            usage.declare(symbol);
        }
        symbol
    }

    /// A word that names no definition, and so is a symbol, perhaps by mistake.
    fn bare_symbol(&mut self, name: &str, span: Span) -> Sym {
        let known = self.cx.symbols.get(name);
        let symbol = known.unwrap_or_else(|| self.cx.symbols.intern(name));
        match &mut self.usage {
            Some(usage) if self.cx.sources.slice(span).contains('%') => usage.declare(symbol),
            Some(usage) => usage.mention(symbol, known.is_none(), self.role, span),
            None if self.cx.options.syntax.dialect == Dialect::Standard => {
                let written = self.cx.sources.slice(span);
                let letter =
                    written.chars().find(|&letter| "εΣ".contains(letter) && !written.contains('%'));
                self.cx.diagnostics.extend(letter.map(|letter| greek_letter(letter, span)));
            }
            None => {}
        }
        symbol
    }

    fn concatenation(&mut self, operands: &[Expr], span: Span) -> Lowered<Value> {
        let mut parts: Vec<(Value, Span)> = Vec::new();
        for operand in operands {
            match (self.value(operand)?, parts.last_mut()) {
                (Value::Path(more), Some((Value::Path(path), span))) => {
                    path.extend(more);
                    *span = span.to(operand.span);
                }
                (value, _) => parts.push((value, operand.span)),
            }
        }
        if parts.len() == 1 {
            return Ok(parts.remove(0).0);
        }
        let parts: Vec<_> =
            parts.into_iter().map(|(part, span)| self.node_for(part, span)).collect();
        Ok(Value::Net(self.add(Op::Concatenate, &parts, span)))
    }

    fn cross(&mut self, [upper, lower]: &[Expr; 2], span: Span) -> Lowered<Value> {
        let is_string = |path: &Path| path.iter().all(|pair| pair.0 == pair.1);
        let may_be_nothing = self.wildcard_may_be_nothing(upper, lower, span);
        let sides = (
            self.in_role(Role::Tag, |this| this.value(upper))?,
            self.in_role(Role::Output, |this| this.value(lower))?,
        );
        Ok(match sides {
            (Value::Path(upper), Value::Path(lower)) if is_string(&upper) && is_string(&lower) => {
                let at = |path: &Path, index| path.get(index).map_or(Sym::EPSILON, |&(s, _)| s);
                let pairs = 0..upper.len().max(lower.len());
                Value::Path(pairs.map(|index| (at(&upper, index), at(&lower, index))).collect())
            }
            (above, below) => {
                let sides = [self.node_for(above, upper.span), self.node_for(below, lower.span)];
                let net = self.add(Op::Cross, &sides, span);
                Value::Net(if may_be_nothing {
                    self.unary(Unary::Repeat(0, Some(1)), net, span)
                } else {
                    net
                })
            }
        })
    }

    /// To HFST, the wildcard of `?:0` and `0:?` may also stand for nothing.
    fn wildcard_may_be_nothing(&mut self, upper: &Expr, lower: &Expr, span: Span) -> bool {
        let wildcard = match (&upper.kind, &lower.kind) {
            (Kind::Any, Kind::Epsilon) => upper,
            (Kind::Epsilon, Kind::Any) => lower,
            _ => return false,
        };
        let pair = upper.span.to(lower.span);
        let written = self.cx.sources.slice(pair);
        if self.cx.sources.slice(wildcard.span) != "?" || !written.contains(':') {
            return false;
        }
        if self.dialect() == Dialect::Standard && self.optional != Some(span) {
            let text = format!(
                "`{written}` needs a symbol here and in foma, but in HFST it may match nothing"
            );
            let advice = format!("write `{}`", written.replace('?', "[?]"));
            self.cx.warn(dialect_difference("empty wildcard", pair, text, &advice));
        }
        self.dialect() == Dialect::Hfst
    }

    fn union(&mut self, operands: &[Expr], span: Span) -> Lowered {
        let (mut symbols, mut paths, mut nets) = (Vec::new(), Vec::new(), Vec::new());
        let is_optional = self.optional == Some(span);
        for operand in operands {
            if is_optional {
                self.optional = Some(operand.span);
            }
            match self.value(operand)? {
                Value::Path(path) if path.len() == 1 && path[0].0 == path[0].1 => {
                    symbols.push(path[0].0);
                }
                Value::Path(path) => paths.push(path),
                Value::Net(net) => nets.push(net),
            }
        }
        if !symbols.is_empty() {
            nets.push(self.add(Op::OneOf(symbols), &[], span));
        }
        if paths.len() >= Self::TRIE_FROM {
            nets.push(self.add(Paths(paths).into_op(), &[], span));
        } else {
            nets.extend(paths.into_iter().map(|path| self.add(Op::Path(path), &[], span)));
        }
        Ok(if let [only] = nets[..] { only } else { self.add(Op::Union, &nets, span) })
    }

    fn composition(&mut self, stages: &[Expr], span: Span) -> Lowered {
        let mut operands = Vec::with_capacity(stages.len());
        for stage in stages {
            let role = if matches!(stage.kind, Kind::Word(_)) { Role::Stage } else { self.role };
            operands.push(self.in_role(role, |this| this.net(stage))?);
        }
        Ok(self.compose_all(operands, span))
    }

    fn call(&mut self, name: &Text, arguments: &[Expr]) -> Lowered {
        let namesakes = self.scope.functions.get(&name.text).map_or(&[][..], Vec::as_slice);
        let Some(function) = namesakes.iter().find(|each| each.parameters.len() == arguments.len())
        else {
            let error = self.no_such_function(name, namesakes, arguments.len());
            return Err(self.cx.fail(error));
        };
        let arguments = self.nets(arguments)?;
        if self.calls.iter().any(|(caller, _)| std::ptr::eq(*caller, &**function)) {
            let error = Diagnostic::error(name.span, format!("`{}` calls itself", name.text))
                .help("a function cannot be recursive; repeat with `*`, `+` or `^N`");
            return Err(self.cx.fail(error));
        }
        let body = function.body.as_ref().ok_or(Reported)?;
        self.calls.push((function, arguments));
        let net = self.net(body);
        self.calls.pop();
        net
    }

    fn no_such_function(
        &self,
        name: &Text,
        namesakes: &[Arc<Function>],
        given: usize,
    ) -> Diagnostic {
        let Text { text: name, span } = name;
        if let Some(function) = namesakes.first() {
            let plural = if given == 1 { "" } else { "s" };
            return Diagnostic::error(
                *span,
                format!("`{name}` does not take {given} argument{plural}"),
            )
            .help(format!("it is defined as `{name}({})`", function.parameters.join(", ")));
        }
        let error = Diagnostic::error(*span, format!("`{name}` is not a function"))
            .label("a name that touches a `(` is a call");
        match nearest_name(name, self.scope.functions.keys().map(String::as_str)) {
            Some(near) if self.definition(name).is_none() => error.did_you_mean(name, near),
            _ => error.help(format!(
                "for `{name}` and then an optional part, put a space before the `(`"
            )),
        }
    }
}
