//! Likely mistakes that no one file shows, but only the cascade as a whole.

mod hidden_words;
mod joined_letters;
mod normal_forms;
mod order;

pub(super) use order::rules_before_lexicon;

use super::Context;
use super::graph::{NetId, Op};
use crate::fst::{Fst, Sym};
use crate::source::{Span, Warning};
use crate::syntax::twolc::escape;

pub(super) const HIDDEN_WORD: Warning = Warning("hidden-word");
pub(super) const MIXED_NORMALIZATION: Warning = Warning("mixed-normalization");
const RULES_BEFORE_LEXICON: Warning = Warning("rules-before-lexicon");
const RUN_TOGETHER: Warning = Warning("letters-run-together");

pub(super) const WARNINGS: &[Warning] = &[RULES_BEFORE_LEXICON, RUN_TOGETHER];

/// Checks the finished net `fst`, which is the node `net`, against its sources.
pub(crate) fn check(cx: &mut Context, net: NetId, fst: &Fst) {
    let suspects = std::mem::take(&mut cx.joined_letters);
    let (judged, waiting): (Vec<_>, _) =
        suspects.into_iter().partition(|each| fst.knows(each.symbol));
    cx.joined_letters = waiting;
    let is_wanted = |warning: Warning| !cx.options.allowed.iter().any(|name| name == warning.0);
    let warnings = cx.timings.phase("check the cascade", || {
        [
            joined_letters::check(cx, fst, &judged),
            if is_wanted(HIDDEN_WORD) { hidden_words::check(cx, net, fst) } else { Vec::new() },
            normal_forms::check(cx, fst),
        ]
        .concat()
    });
    cx.diagnostics.extend(warnings);
}

/// Where the sources of `net` first write `symbol`, as near as can be told.
pub(crate) fn place_of(cx: &Context, net: NetId, symbol: Sym) -> Span {
    let name = cx.symbols.name(symbol);
    let within = |span: Span, text: &str| {
        let start = span.start as usize + cx.sources.slice(span).find(text)?;
        Some(Span::new(span.file, start, start + text.len()))
    };
    let place = cx.graph.nodes_under(net).into_iter().find_map(|node| {
        let file = node.span.file;
        if let Some(lexicon) = node.op.lexicon() {
            lexicon.declaration(symbol)
        } else if matches!(node.op, Op::TwoLevel(_)) {
            within(cx.sources.whole(file), &format!(":{}", escape(name)))
        } else {
            let is_written = node.op.written_symbols().any(|other| other == symbol);
            is_written.then(|| within(node.span, name).unwrap_or(node.span))
        }
    });
    place.unwrap_or(cx.graph.node(net).span)
}
