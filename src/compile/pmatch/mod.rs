//! A pmatch script to a tokeniser.

mod branches;
mod lower;

use std::sync::Arc;

use hashbrown::HashMap;
use rayon::prelude::*;

use self::branches::{Condition, Pattern};
use super::graph::{NetId, Op};
use super::{Context, Reported};
use crate::fst::{Arc as FstArc, Fst, Side, Sym, Symbols};
use crate::pmatch::{Branch, Pmatch, Program, TextContext, output_name};
use crate::runtime::Analyzer;
use crate::source::{Diagnostic, FileId, Span};
use crate::syntax::pmatch;

pub(crate) fn compile(cx: &mut Context, file: FileId) -> Result<Pmatch, Reported> {
    let script = pmatch::parse(cx.sources.text(file), file, cx.options.syntax.max_depth).map_err(
        |errors| {
            cx.diagnostics.extend(errors);
            Reported
        },
    )?;
    let (pattern, span) = lower::top(cx, &script, file)?;
    let mut assembly = Assembly::default();
    let branches = assembly.branches(cx, pattern, span)?;
    let fsts =
        assembly.nets.iter().map(|&net| cx.force_as_result(net)).collect::<Result<Vec<_>, _>>()?;
    let fsts = Vec::from_iter(fsts.iter().map(|fst| with_tags_set_apart(fst, &mut cx.symbols)));
    let symbols = &cx.symbols;
    let nets: Result<_, _> =
        fsts.par_iter().map(|fst| Analyzer::reading_upper_side(fst, symbols)).collect();
    let nets =
        nets.map_err(|error| cx.fail(Diagnostic::error(span, error.messages()[0].text())))?;
    let program = Program {
        needs_separators: script.needs_separators,
        contexts: assembly.contexts,
        branches,
    };
    Ok(Pmatch { program, nets })
}

/// The nets and the contexts of the branches, each once.
#[derive(Default)]
struct Assembly {
    nets: Vec<NetId>,
    contexts: Vec<TextContext>,
}

fn number_in<T: PartialEq>(all: &mut Vec<T>, item: T) -> usize {
    all.iter().position(|known| *known == item).unwrap_or_else(|| {
        all.push(item);
        all.len() - 1
    })
}

impl Assembly {
    fn branches(
        &mut self,
        cx: &mut Context,
        pattern: Pattern,
        span: Span,
    ) -> Result<Vec<Branch>, Reported> {
        let mut branches = Vec::new();
        for branch in pattern.0 {
            let net = branch.sequence(cx, span);
            if cx.graph.node(net).mentions_edge() {
                return Err(cx
                    .fail(Diagnostic::error(span, "`#` stands outside a context here").help(
                        "write `LC(#)` or `RC(#)` for the edge, or `{#}` for the character",
                    )));
            }
            let mut side = |is_left: bool| -> Result<Vec<usize>, Reported> {
                let conditions =
                    branch.conditions.iter().filter(|condition| condition.is_left == is_left);
                conditions
                    .map(|condition| Ok(number_in(&mut self.contexts, context(cx, condition)?)))
                    .collect()
            };
            let (left, right) = (side(true)?, side(false)?);
            branches.push(Branch {
                net: number_in(&mut self.nets, net),
                in_capitals: branch.in_capitals,
                left,
                right,
            });
        }
        Ok(branches)
    }
}

fn context(
    cx: &mut Context,
    &Condition { net, is_left, is_negated }: &Condition,
) -> Result<TextContext, Reported> {
    let span = cx.graph.node(net).span;
    let reading = Op::custom(move |nets, budget| {
        let text = nets[0].unweighted().project(Side::Upper);
        if is_left { text.reverse() } else { text }.minimize(budget)
    });
    let net = cx.graph.add(reading, vec![net], span);
    let fst: Arc<Fst> = cx.force(net)?;
    TextContext::new(&fst, &cx.symbols, is_negated).map_err(|symbol| {
        let text = format!(
            "this context has the symbol `{}`, but is matched by code points",
            cx.symbols.name(symbol)
        );
        cx.fail(Diagnostic::error(span, text).help("write its letters between `{` and `}`"))
    })
}

/// The outputs under the names that a search can tell apart from text.
fn with_tags_set_apart(fst: &Fst, symbols: &mut Symbols) -> Fst {
    relabelled(fst, symbols, Side::Lower, output_name)
}

/// Each symbol on `side` that is no flag gets the name that `rename` gives it, if any. Linear.
fn relabelled(
    fst: &Fst,
    symbols: &mut Symbols,
    side: Side,
    rename: impl Fn(&str) -> Option<String>,
) -> Fst {
    let named = fst
        .symbols_on(&[side])
        .into_iter()
        .filter(|symbol| symbol.is_ordinary() && !symbol.is_flag());
    let new: HashMap<Sym, Sym> = named
        .filter_map(|symbol| Some((symbol, symbols.intern(&rename(symbols.name(symbol))?))))
        .collect();
    let mut alphabet = Vec::from_iter(fst.alphabet().iter().chain(new.values()).copied());
    alphabet.sort_unstable();
    alphabet.dedup();
    fst.rewritten(alphabet, |arc, rows| {
        let symbol = new.get(&arc.on(side)).copied().unwrap_or(arc.on(side));
        rows.push(match side {
            Side::Upper => FstArc { upper: symbol, ..arc },
            Side::Lower => FstArc { lower: symbol, ..arc },
        });
    })
}
