//! Spelling rules that are listed before their lexicon, and so work on its analyses.

use super::RULES_BEFORE_LEXICON;
use crate::compile::Context;
use crate::compile::graph::{NetId, Op};
use crate::fst::{Side, Sym};
use crate::lexicon::Lexicon;
use crate::source::{Diagnostic, Span};

/// `before` is all that precedes the lexicon, and `two_level` the first two-level rules among that.
/// A filter belongs there, and is known by the tags that it names.
pub(in crate::compile) fn rules_before_lexicon(
    cx: &Context,
    before: NetId,
    two_level: Option<Span>,
    lexicon: &Lexicon,
) -> Option<Diagnostic> {
    let is_on =
        |symbol: Sym, side| symbol.is_ordinary() && lexicon.first_use(symbol, side).is_some();
    let is_only_on = |symbol: Sym, side: Side| is_on(symbol, side) && !is_on(symbol, side.other());
    let is_multichar = |symbol: Sym| cx.symbols.name(symbol).chars().nth(1).is_some();
    let span = two_level.or_else(|| {
        let nodes = cx.graph.nodes_under(before);
        let rule = nodes.iter().find(|node| matches!(node.op, Op::Replace(_)))?;
        let named = || nodes.iter().flat_map(|node| node.op.written_symbols());
        let names_a_tag = named().any(|symbol| is_multichar(symbol) && is_on(symbol, Side::Upper));
        let names_a_boundary = named().any(|symbol| {
            is_only_on(symbol, Side::Lower)
                && !cx.symbols.name(symbol).chars().all(char::is_alphanumeric)
        });
        let has_tags = lexicon.declared_symbols().any(|symbol| is_only_on(symbol, Side::Upper));
        (!names_a_tag && (names_a_boundary || has_tags)).then_some(rule.span)
    })?;
    let file = cx.sources.path(span.file).display();
    let text = format!(
        "the rules of `{file}` come before the lexicon, so they work on its analyses and not on its words"
    );
    Some(
        Diagnostic::warning(RULES_BEFORE_LEXICON, span, text)
            .help("list the lexicon first, and then its rules"),
    )
}
