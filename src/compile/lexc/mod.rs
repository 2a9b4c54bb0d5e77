//! lexc to a transducer.

mod alignment;
mod entries;
mod glued;
mod lint;
mod outline;
pub(crate) mod splitter;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::outline::Outline;
use super::graph::{NetId, Op};
use super::regex::Scope;
use super::{Context, Reported};
use crate::lexicon::{Continuation, Entry, Lexicon, Sublexicon};
use crate::source::{Diagnostic, FileId, Span, Warning};
use crate::syntax::{Dialect, lexc};

pub(crate) const WARNINGS: &[Warning] = lint::WARNINGS;

/// Parses and checks `files` as one lexicon. `scope` holds the definitions that `< >` entries see.
///
/// The node is that of the returned lexicon, and its operands are the `< >` entries.
pub(crate) fn read(
    cx: &mut Context,
    files: &[FileId],
    scope: &Scope,
) -> Result<(NetId, Arc<Lexicon>), Reported> {
    let dialect = cx.options.syntax.dialect;
    let mut parts = cx.timings.phase("parse lexc", || lexc::parse(&cx.sources, files, dialect));
    let mut outline = Outline::read(cx, &parts, scope);
    if dialect != Dialect::Foma {
        glued::split_continuations(&mut parts, &mut outline, &cx.sources);
    }
    let problems = parts.iter_mut().flat_map(|part| part.problems.drain(..));
    let problems: Vec<_> = problems.chain(outline.problems.drain(..)).collect();
    let failed = outline.failed || problems.iter().any(Diagnostic::is_error);
    for problem in problems {
        cx.diagnostics.push(lint::point_out_invisibles(problem, &cx.sources));
    }
    if failed {
        return Err(Reported);
    }
    if outline.lexicon.sublexicons.is_empty() {
        let mut error = Diagnostic::unplaced("there is no `LEXICON`, and so no word");
        error.span = files.first().map(|&file| Span::new(file, 0, 0));
        return Err(cx.fail(error.help("words start in `LEXICON Root`")));
    }
    cx.timings.phase("split lexc entries", || {
        entries::read(&mut outline, &parts, &cx.sources, &mut cx.symbols, cx.options.align_symbols);
    });
    let mut warnings = cx.timings.phase("check lexc", || lint::check(cx, &outline, &parts));
    cx.diagnostics.append(&mut warnings);
    if dialect == Dialect::Foma {
        outline.lexicon.end_words_at_undefined_names();
    }
    let lexicon = Arc::new(outline.lexicon);
    let span = lexicon.sublexicons[lexicon.root].span;
    let net = cx.graph.add(Op::Lexicon(lexicon.clone()), outline.operands, span);
    Ok((net, lexicon))
}
