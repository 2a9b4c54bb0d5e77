//! Expressions to nodes of the graph.

use std::sync::Arc;

use hashbrown::HashMap;

use super::branches::{Branch, Condition, Pattern};
use crate::compile::graph::{NetId, Op};
use crate::compile::regex::{UNDEFINED_NAME, locate};
use crate::compile::{Context, Reported};
use crate::fst::{FlagMode, Fst, Side, Sym};
use crate::pmatch::{PUNCTUATION, WHITESPACE};
use crate::source::{Diagnostic, FileId, Span, check_weight, nearest_name};
use crate::syntax::pmatch::{Expr, Kind, Operator, Script, TOP, Unary};
use crate::syntax::xfst::Text;

type Lowered = Result<Pattern, Reported>;

struct Lowering<'a> {
    cx: &'a mut Context,
    /// As in HFST, a name may be used before it is defined, and its last definition counts.
    definitions: HashMap<&'a str, &'a Expr>,
    /// `None` while it is being lowered.
    lowered: HashMap<&'a str, Option<Lowered>>,
    depth_left: usize,
}

/// What the script matches, and where it says so.
pub(super) fn top(
    cx: &mut Context,
    script: &Script,
    file: FileId,
) -> Result<(Pattern, Span), Reported> {
    let definitions =
        HashMap::from_iter(script.definitions.iter().map(|(name, _, expr)| (&**name, expr)));
    let Some(&Expr { span, .. }) = definitions.get(TOP).copied() else {
        let error =
            Diagnostic::error(Span::new(file, 0, 0), "this script does not say what to match");
        return Err(cx.fail(error.help("end it with `regex NAME ;`")));
    };
    let depth_left = cx.options.syntax.max_depth;
    let mut lowering = Lowering { cx, definitions, lowered: HashMap::new(), depth_left };
    // In their order, a chain of definitions does not nest.
    script.definitions.iter().for_each(|(name, span, _)| drop(lowering.name(name, *span)));
    Ok((lowering.name(TOP, span)?, span))
}

impl<'a> Lowering<'a> {
    fn leaf(&mut self, op: Op, span: Span) -> Lowered {
        let reads = !matches!(&op, Op::Path(pairs) if pairs.is_empty());
        Ok(Pattern(vec![Branch::of(self.cx.graph.add(op, Vec::new(), span), reads)]))
    }

    fn one_of(&mut self, letters: impl Iterator<Item = char>, span: Span) -> Lowered {
        let symbols = letters.map(|letter| self.cx.symbols.intern_char(letter)).collect();
        self.leaf(Op::OneOf(symbols), span)
    }

    fn symbol(&mut self, name: &str, span: Span) -> Lowered {
        let symbol = self.cx.symbols.intern(name);
        self.leaf(Op::Path(vec![(symbol, symbol)]), span)
    }

    fn name(&mut self, name: &'a str, span: Span) -> Lowered {
        match (self.lowered.get(name), self.definitions.get(name).copied(), name) {
            (Some(Some(known)), ..) => known.clone(),
            (Some(None), ..) => {
                let text = format!(
                    "`{name}` is defined by itself, which is not in the part of pmatch that morfa has"
                );
                Err(self.cx.fail(Diagnostic::error(span, text)))
            }
            (None, Some(expr), _) => {
                self.lowered.insert(name, None);
                let pattern = self.pattern(expr).map(|pattern| pattern.settled(self.cx, expr.span));
                // A named net is kept once it is built.
                for net in
                    pattern.iter().flat_map(|pattern| &pattern.0).filter_map(Branch::only_net)
                {
                    self.cx.graph.name(net, name);
                }
                self.lowered.insert(name, Some(pattern.clone()));
                pattern
            }
            (.., "Whitespace") => self.one_of(WHITESPACE.chars(), span),
            (.., "Punct") => self.one_of(PUNCTUATION.chars(), span),
            _ => {
                if name.chars().nth(1).is_some() {
                    let text = format!("`{name}` is not defined, so it is one symbol");
                    let warning = Diagnostic::warning(UNDEFINED_NAME, span, text);
                    let mut names = Vec::from_iter(self.definitions.keys().copied());
                    names.sort_unstable();
                    self.cx.warn(match nearest_name(name, names) {
                        Some(near) => warning.did_you_mean(name, near),
                        None => warning.help(format!(
                            "write `{{{name}}}` for its letters, or `\"{name}\"` for the symbol"
                        )),
                    });
                }
                self.symbol(name, span)
            }
        }
    }

    fn pattern(&mut self, expr: &'a Expr) -> Lowered {
        let Some(depth_left) = self.depth_left.checked_sub(1) else {
            return Err(self.cx.fail(Diagnostic::too_deep(expr.span)));
        };
        self.depth_left = depth_left;
        let (span, symbols) = (expr.span, &mut self.cx.symbols);
        let pattern = match &expr.kind {
            Kind::Name(name) => self.name(name, span),
            Kind::Symbol(name) => self.symbol(name, span),
            Kind::Letters(text) => {
                let pairs = text
                    .chars()
                    .map(|letter| symbols.intern_char(letter))
                    .map(|symbol| (symbol, symbol))
                    .collect();
                self.leaf(Op::Path(pairs), span)
            }
            Kind::OneOf(letters) => self.one_of(letters.iter().copied(), span),
            Kind::Any => self.leaf(Op::Any, span),
            Kind::Edge => self.leaf(Op::Path(vec![(Sym::BOUNDARY, Sym::BOUNDARY)]), span),
            Kind::File(name) => self.file(name, span),
            Kind::Label => Ok(Pattern(vec![Branch::default()])),
            Kind::Unary(operator, operand) => self.unary(*operator, operand, span),
            Kind::Row(operator, operands) => self.row(*operator, operands, span),
        };
        self.depth_left += 1;
        pattern
    }

    fn file(&mut self, name: &str, span: Span) -> Lowered {
        let path = locate(self.cx, &Text { text: name.to_owned(), span })?;
        let bytes = self.cx.read_bytes(&path, Some(span))?;
        let nets = self.cx.read_archive(&path, &bytes, Some(span), None)?.nets;
        let first = nets.into_iter().next().map_or_else(Fst::nothing, |(_, fst)| fst);
        self.leaf(Op::Constant(Arc::new(first)), span)
    }

    fn unary(&mut self, operator: Unary, operand: &'a Expr, span: Span) -> Lowered {
        let (mut pattern, cx) = (self.pattern(operand)?, &mut *self.cx);
        let op = match operator {
            Unary::Optional => {
                pattern.0.push(Branch::default());
                return Pattern::union(cx, pattern.0, span);
            }
            Unary::Capitals => {
                pattern.0.iter_mut().for_each(|branch| branch.in_capitals = true);
                return Ok(pattern.settled(cx, span));
            }
            Unary::Weigh(weight) => {
                cx.diagnostics.extend(check_weight(weight, span));
                let weighed =
                    pattern.0.into_iter().map(|branch| branch.changed(cx, Op::Weigh(weight), span));
                return Ok(Pattern(weighed.collect()));
            }
            Unary::Context { is_left, is_negated } => {
                let condition = Condition { net: pattern.net(cx, span)?, is_left, is_negated };
                return Ok(Pattern(vec![Branch::when(vec![condition])]));
            }
            Unary::Star => Op::Repeat { min: 0, max: None },
            Unary::Plus => Op::Repeat { min: 1, max: None },
            Unary::Upper => Op::Project(Side::Upper),
            Unary::Lower => Op::Project(Side::Lower),
        };
        let reads = pattern.reads() || operator == Unary::Lower;
        let net = pattern.net(cx, span)?;
        Ok(Pattern(vec![Branch::of(cx.graph.add(op, vec![net], span), reads)]))
    }

    fn row(&mut self, operator: Operator, operands: &'a [Expr], span: Span) -> Lowered {
        let patterns = Vec::from_iter(operands.iter().map(|operand| self.pattern(operand)));
        let (mut patterns, cx) =
            (patterns.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter(), &mut *self.cx);
        let op = match operator {
            Operator::Union => {
                return Pattern::union(cx, patterns.flat_map(|pattern| pattern.0).collect(), span);
            }
            Operator::Concatenate => {
                return patterns.try_fold(Pattern(vec![Branch::default()]), |all, next| {
                    all.then(cx, &next, span)
                });
            }
            Operator::Compose => Op::Compose(FlagMode::Unmatched),
            Operator::Cross => Op::Cross,
            Operator::Subtract => Op::Subtract,
            Operator::Intersect => Op::custom(|nets, budget| {
                // `?` matches no flag.
                let flags = Vec::from_iter(
                    nets.iter()
                        .flat_map(|net| net.alphabet())
                        .copied()
                        .filter(|symbol| symbol.is_flag()),
                );
                nets[0].clone().knowing(&flags).intersect(&nets[1].clone().knowing(&flags), budget)
            }),
        };
        // Each of these goes into a union on its left, and is cheaper before that is built.
        let first = patterns.next().ok_or(Reported)?;
        let (reads, mut nets): (bool, Vec<NetId>) = (first.reads(), first.nets(cx, span)?);
        for pattern in patterns {
            let other = pattern.net(cx, span)?;
            nets.iter_mut()
                .for_each(|net| *net = cx.graph.add(op.clone(), vec![*net, other], span));
        }
        Pattern::union(cx, nets.into_iter().map(|net| Branch::of(net, reads)).collect(), span)
    }
}
