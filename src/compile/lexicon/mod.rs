//! lexc to a transducer.

mod automaton;
mod entries;
mod lint;
mod model;
mod outline;
mod splitter;

use std::sync::Arc;

pub(crate) use self::model::{Body, Continuation, Entry, Lexicon, Pair, Sublexicon};
use self::outline::Outline;
use super::graph::{NetId, Op};
use super::regex::Scope;
use super::{Context, Reported};
use crate::source::{Diagnostic, FileId, Warning};
use crate::syntax::lexc;

pub(crate) const WARNINGS: &[Warning] = &[];

/// Parses and checks `files` as one lexicon. `scope` holds the definitions that `< >` entries see.
///
/// The node is an `Op::Custom` of the returned lexicon, whose operands are the `< >` entries.
pub(crate) fn read(
    cx: &mut Context,
    files: &[FileId],
    scope: &Scope,
) -> Result<(NetId, Arc<Lexicon>), Reported> {
    let dialect = cx.options.syntax.dialect;
    let mut parts = cx.timings.phase("parse lexc", || lexc::parse(&cx.sources, files, dialect));
    let mut problems: Vec<Diagnostic> =
        parts.iter_mut().flat_map(|part| part.problems.drain(..)).collect();
    let mut outline = Outline::read(cx, &parts, scope);
    let failed = outline.failed || problems.iter().any(Diagnostic::is_error);
    problems.append(&mut outline.problems);
    cx.diagnostics.append(&mut problems);
    if failed {
        return Err(Reported);
    }
    if outline.lexicon.sublexicons.is_empty() {
        let mut error = Diagnostic::unplaced("there is no `LEXICON`, and so no word");
        error.span = files.first().map(|&file| crate::source::Span::new(file, 0, 0));
        return Err(cx.fail(error.help("words start in `LEXICON Root`")));
    }
    cx.timings.phase("split lexc entries", || {
        entries::read(&mut outline, &parts, &cx.sources, &mut cx.symbols, dialect);
    });
    let lexicon = Arc::new(outline.lexicon);
    let span = lexicon.sublexicons[lexicon.root].span;
    let net = cx.graph.add(Op::Custom(lexicon.clone()), outline.operands, span);
    Ok((net, lexicon))
}
