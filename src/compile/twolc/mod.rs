//! twolc files to two-level rules, with their warnings.

mod carried;
mod lint;

use std::sync::{Arc, OnceLock};

pub(crate) use self::carried::Carried;
use super::graph::{NetId, Op};
use super::{Context, Reported};
use crate::source::{Diagnostic, FileId, Span, Warning};
use crate::syntax::twolc;
use crate::twolevel::grammar::Grammar;
use crate::twolevel::{Application, Rules};

pub(crate) const WARNINGS: &[Warning] = lint::WARNINGS;

/// Parses, checks and compiles a twolc file. Its symbols join `cx.symbols`.
pub(crate) fn compile(cx: &mut Context, file: FileId) -> Result<Arc<Rules>, Reported> {
    let Context { sources, symbols, options, timings, diagnostics, .. } = cx;
    let text = sources.text(file);
    let tree = timings.phase("parse twolc", || twolc::parse(text, file, options.syntax));
    let tree = tree.map_err(|errors| {
        diagnostics.extend(errors);
        Reported
    })?;
    timings.phase("compile two-level rules", || {
        let known_before = symbols.len();
        let mut grammar = Grammar::resolve(&tree, symbols, &options.budget);
        let mut findings = std::mem::take(&mut grammar.errors);
        if findings.is_empty() {
            findings = lint::check(text, &tree, &grammar, symbols, known_before);
        }
        let failed = findings.iter().any(Diagnostic::is_error);
        diagnostics.extend(findings);
        if failed {
            return Err(Reported);
        }
        let rules = Rules::compile(
            &tree,
            grammar,
            options.resolve_left_conflicts,
            &options.budget,
            timings,
        )
        .map_err(|error| {
            diagnostics.push(error);
            Reported
        })?;
        diagnostics.extend(lint::insertions(&rules, symbols));
        Ok(Arc::new(rules))
    })
}

/// Compiles a twolc file and applies it to `before`, or with `None` to any string.
///
/// In a build the result is made at once, because what the rules do to the lexicon is checked as well.
pub(crate) fn apply(
    cx: &mut Context,
    file: FileId,
    before: Option<NetId>,
) -> Result<NetId, Reported> {
    let rules = compile(cx, file)?;
    apply_compiled(cx, rules, file, before)
}

fn apply_compiled(
    cx: &mut Context,
    rules: Arc<Rules>,
    file: FileId,
    before: Option<NetId>,
) -> Result<NetId, Reported> {
    let application = Arc::new(Application { rules, findings: OnceLock::new() });
    let start = Span::new(file, 0, 0);
    let net = cx.graph.add(Op::TwoLevel(application.clone()), before.into_iter().collect(), start);
    if cx.options.only_checks {
        return Ok(net);
    }
    cx.force(net)?;
    if let Some(findings) = application.findings.get() {
        let warnings = lint::report(cx, &application.rules, findings, before, start);
        cx.diagnostics.extend(warnings);
    }
    Ok(net)
}
