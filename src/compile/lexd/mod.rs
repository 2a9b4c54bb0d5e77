//! lexd to a transducer.

mod filters;
mod lint;
mod regex;
mod resolve;
mod tables;
#[cfg(test)]
mod tests;
mod unused;

use std::sync::Arc;

use super::graph::{NetId, Op};
use super::{Context, Reported};
use crate::lexicon::Lexicon;
pub(crate) use crate::patterns::Agreement;
use crate::patterns::{Expander, Grammar};
use crate::source::{Diagnostic, FileId, Span, Warning};
use crate::syntax::lexd::Reader;

pub(crate) const WARNINGS: &[Warning] = lint::WARNINGS;

/// Parses and checks `files` as one text. The node is that of the returned lexicon.
pub(crate) fn read(
    cx: &mut Context,
    files: &[FileId],
    agreement: Agreement,
) -> Result<(NetId, Arc<Lexicon>), Reported> {
    let mut problems = Vec::new();
    let built = expand(cx, files, agreement, &mut problems);
    let built = built.map_err(|error| problems.extend(error));
    let has_failed = problems.iter().any(Diagnostic::is_error);
    cx.diagnostics.extend(problems.into_iter().filter(|problem| problem.is_error() || !has_failed));
    built.ok().filter(|_| !has_failed).ok_or(Reported)
}

/// Fails with the error that stopped it, or with none if the reasons are among the `problems`.
fn expand(
    cx: &mut Context,
    files: &[FileId],
    agreement: Agreement,
    problems: &mut Vec<Diagnostic>,
) -> Result<(NetId, Arc<Lexicon>), Option<Diagnostic>> {
    let Context { options, sources, symbols, timings, graph, .. } = cx;
    let max_depth = options.syntax.max_depth;
    let statements = timings.phase("parse lexd", || {
        Reader { symbols, problems, max_depth, splits_marks: options.split_marks }
            .read(sources, files)
    });
    let start = files.first().map(|&file| Span::new(file, 0, 0)).ok_or(None)?;
    let (grammar, tables) = resolve::grammar(statements, start, max_depth, problems);
    if problems.iter().any(Diagnostic::is_error) {
        return Err(None);
    }
    let mut operands = Vec::new();
    for (regex, span) in &tables.regexes {
        let net =
            regex::net(regex, &options.budget).map_err(|cause| cause.at(*span, "this regex"))?;
        operands.push(graph.add(Op::Constant(Arc::new(net)), Vec::new(), *span));
    }
    // Only an explanation keeps the steps.
    let agreement = if options.keep_steps && agreement != Agreement::InStates {
        Agreement::ForExplaining
    } else {
        agreement
    };
    let mut expander = Expander::new(&grammar, symbols, &options.budget);
    let lexicon = Arc::new(timings.phase("expand patterns", || expander.lexicon(agreement))?);
    problems.extend(expander.take_errors());
    let mut checker = lint::Checker {
        grammar: &grammar,
        tables: &tables,
        sources,
        expander,
        agreement,
        problems,
    };
    timings.phase("check lexd", || checker.check())?;
    let span = grammar.patterns[Grammar::ROOT].span;
    Ok((graph.add(Op::Lexicon(lexicon.clone()), operands, span), lexicon))
}
