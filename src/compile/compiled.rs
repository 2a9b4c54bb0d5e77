//! Compiled files as stages of a cascade.

use std::path::Path;
use std::sync::Arc;

use super::graph::{NetId, Op};
use super::{Context, Reported};
use crate::formats::{self, Archive, GUESSED_FORMAT, TextOptions, Writer};
use crate::fst::{Budget, FlagMode, Fst, OperationError, Sym, Symbols};
use crate::source::{Diagnostic, Span};
use crate::syntax::Dialect;

/// What hfst-twolc calls the edge of the word.
pub(super) const TWOLC_EDGE: &str = "@#@";

impl Context {
    /// The nets of a compiled file, turned if the options say so. `named_at` is the place that asks
    /// for it, if a source does, and `epsilon` that source's name for the empty string.
    pub(crate) fn read_archive(
        &mut self,
        path: &Path,
        bytes: &[u8],
        named_at: Option<Span>,
        epsilon: Option<&str>,
    ) -> Result<Archive, Reported> {
        let options = TextOptions {
            encoding: self.options.encoding,
            epsilon: epsilon.or(self.options.att_epsilon.as_deref()),
            is_literal: self.options.syntax.dialect != Dialect::Standard,
        };
        let mut archive =
            formats::read(path, bytes, options, &mut self.symbols).map_err(|error| {
                self.diagnostics.extend(error.diagnostics(named_at));
                Reported
            })?;
        for guess in archive.guesses.drain(..) {
            let text = format!("`{}` {}", path.display(), guess.text);
            self.warn(Diagnostic::warning_at(GUESSED_FORMAT, named_at, text).help(guess.help));
        }
        if let Some(span) = named_at {
            for (_, fst) in &mut archive.nets {
                match fst.without_agreement_flags(&self.symbols, &self.options.budget) {
                    Ok(plain) => plain.into_iter().for_each(|plain| *fst = plain),
                    Err(cause) => return Err(self.fail(cause.at(span, "this net"))),
                }
            }
        }
        if self.options.invert && two_level_edge(&archive, &self.symbols).is_none() {
            archive.nets.iter_mut().for_each(|(_, fst)| *fst = fst.invert());
        }
        Ok(archive)
    }
}

/// The symbol for the edge of the word, if these are two-level rules from hfst-twolc.
pub(crate) fn two_level_edge(archive: &Archive, symbols: &Symbols) -> Option<Sym> {
    edge_of(archive.nets.iter().map(|(_, fst)| fst), symbols)
}

pub(crate) fn edge_of<'a>(
    mut rules: impl Iterator<Item = &'a Fst>,
    symbols: &Symbols,
) -> Option<Sym> {
    let edge = symbols.get(TWOLC_EDGE)?;
    let is_rule =
        |fst: &Fst| fst.all_arcs().iter().any(|arc| (arc.upper, arc.lower) == (edge, Sym::EPSILON));
    rules.all(is_rule).then_some(edge)
}

fn constants(cx: &mut Context, archive: Archive, span: Span) -> Vec<NetId> {
    let constant = |(_, fst)| cx.graph.add(Op::Constant(Arc::new(fst)), Vec::new(), span);
    archive.nets.into_iter().map(constant).collect()
}

/// The nets of a file as one, joined as the lookup program of the tool that wrote them joins them.
pub(super) fn join(cx: &mut Context, archive: Archive, span: Span) -> NetId {
    let writer = archive.writer;
    let nets = constants(cx, archive, span);
    let (op, reading) = match (&nets[..], writer) {
        (&[only], _) => return only,
        (_, Writer::Lttoolbox) => return cx.graph.add(Op::Union, nets, span),
        (_, Writer::Foma) => {
            (Op::Compose(FlagMode::InvisibleUnlessKnown), "composed, as in flookup")
        }
        (_, Writer::Other) => (Op::Union, "alternatives, as in hfst-lookup"),
    };
    let text = format!(
        "`{}` holds {} nets, which are {reading}",
        cx.sources.path(span.file).display(),
        nets.len()
    );
    let help = "a script can `load stack` and pick or combine them";
    cx.warn(Diagnostic::warning_at(GUESSED_FORMAT, None, text).help(help));
    cx.graph.add(op, nets, span)
}

/// Applies the rules that hfst-twolc compiled to `before`, or with `None` to any string.
pub(super) fn apply_rules(
    cx: &mut Context,
    archive: Archive,
    edge: Sym,
    before: Option<NetId>,
    span: Span,
) -> NetId {
    let anything = || Op::Constant(Arc::new(Fst::universal()));
    let mut operands = vec![before.unwrap_or_else(|| cx.graph.add(anything(), Vec::new(), span))];
    operands.extend(constants(cx, archive, span));
    cx.graph.add(
        Op::custom(move |nets, budget| between_edges(nets[0], &nets[1..], edge, budget)),
        operands,
        span,
    )
}

pub(crate) fn between_edges(
    lexicon: &Fst,
    rules: &[&Fst],
    edge: Sym,
    budget: &Budget,
) -> Result<Fst, OperationError> {
    // The boundary stands in at first, since no wildcard of the lexicon comes to match it.
    let mark = Fst::path(&[(Sym::EPSILON, Sym::BOUNDARY)]);
    let marked = Fst::concatenate(&[&mark, lexicon, &mark], budget)?;
    let marked = marked.substitute_symbol(Sym::BOUNDARY, &[edge], budget)?;
    marked.compose_intersect(rules, budget)?.substitute_symbol(edge, &[Sym::EPSILON], budget)
}
