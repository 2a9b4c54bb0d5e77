//! Regular expressions to nodes of the graph.

pub(crate) mod builtin;
mod files;
mod logic;
mod lower;
mod operators;
mod paths;
mod pattern;
mod prolog;
mod rules;
mod scope;
mod spaced_text;
mod usage;

pub(crate) use files::{Saved, find_file, locate};
pub(crate) use lower::Lowering;
pub(crate) use paths::Paths;
pub(crate) use prolog::write_prolog;
pub(crate) use scope::{Function, Scope};
pub(crate) use usage::{UNDEFINED_NAME, Usage};

use super::graph::NetId;
use super::{Context, Language, Reported};
use crate::source::{FileId, Span, Warning};
use crate::syntax::xfst::{self, Expr};

pub(crate) const WARNINGS: &[Warning] = &[
    xfst::FOMA_READING,
    xfst::GLUED_WILDCARD,
    xfst::EQUALS_IN_DEFINITION,
    usage::UNDEFINED_NAME,
    usage::INVISIBLE_IN_SYMBOL,
    usage::GREEK_OPERATOR,
    operators::COMPLEMENT_OF_PAIRS,
    rules::EMPTY_REPLACEMENT,
    xfst::JOINED_LINES,
    files::SPACE_IN_WORD_LIST,
];

/// Parses and lowers the one expression that fills `span`, which may end in a `;`.
pub(crate) fn read(cx: &mut Context, span: Span, scope: &Scope) -> Result<NetId, Reported> {
    let expr = parse(cx, span, scope)?;
    // A lexicon judges the symbols of its own expressions; a file that is one has no other judge.
    let stands_alone = Language::of(cx.sources.path(span.file)) == Some(Language::Regex);
    let mut usage = stands_alone.then(Usage::default);
    let net = Lowering::new(cx, scope, usage.as_mut()).net(&expr)?;
    if let Some(usage) = &mut usage {
        usage.judge(cx);
    }
    Ok(net)
}

/// Each expression of a file: one a line, or else parted by `;`. All are read, even after one has failed.
pub(crate) fn read_each(
    cx: &mut Context,
    file: FileId,
    one_a_line: bool,
    scope: &Scope,
) -> Result<Vec<NetId>, Reported> {
    let (text, mut nets, mut start) = (cx.sources.text(file).clone(), Vec::new(), 0);
    while start < text.len() {
        let limit = text[start..]
            .find('\n')
            .filter(|_| one_a_line)
            .map_or(text.len(), |length| start + length);
        let (end, is_blank) = xfst::extent_of_regex(&text[..limit], file, start, cx.options.syntax);
        let end = if one_a_line { limit } else { end };
        if !is_blank {
            let expr = parse(cx, Span::new(file, start, end), scope);
            nets.push(expr.and_then(|expr| Lowering::new(cx, scope, None).net(&expr)));
        }
        start = end + usize::from(one_a_line);
    }
    nets.into_iter().collect()
}

fn parse(cx: &mut Context, span: Span, scope: &Scope) -> Result<Expr, Reported> {
    let text = cx.sources.text(span.file);
    xfst::parse_regex(text, span, cx.options.syntax, &scope.compound_names, &mut cx.diagnostics)
        .map_err(|error| cx.fail(error))
}
