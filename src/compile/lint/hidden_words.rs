//! Words of the finished net that lookup cannot find.

use super::{HIDDEN_WORD, place_of};
use crate::compile::Context;
use crate::compile::graph::NetId;
use crate::fst::{Fst, Side};
use crate::lexicon::Lexicon;
use crate::source::Diagnostic;

pub(super) fn check(cx: &Context, net: NetId, fst: &Fst) -> Vec<Diagnostic> {
    // Rules by themselves take any string, so all that they hide is what they were meant to.
    if fst.has_wildcards() && fst.is_final(Fst::START) {
        return Vec::new();
    }
    let nodes = cx.graph.nodes_under(net);
    let lexicons: Vec<&Lexicon> = nodes.iter().filter_map(|node| node.op.lexicon()).collect();
    let mut warnings = Vec::new();
    for side in Side::BOTH {
        let mut multichars = fst.symbols_on(&[side]);
        // A lexicon has checked its own tags, which rules leave alone.
        multichars.retain(|&symbol| {
            side == Side::Lower
                || lexicons.iter().all(|lexicon| lexicon.first_use(symbol, side).is_none())
        });
        for (symbol, word) in fst.hidden_words(side, &multichars, &cx.symbols) {
            let name = cx.symbols.name(symbol);
            let is_it = |said: &Diagnostic| {
                said.name == Some(HIDDEN_WORD.0) && said.subject.as_deref() == Some(name)
            };
            if cx.diagnostics.iter().chain(&warnings).any(is_it) {
                continue;
            }
            let text = format!(
                "`{word}` spells `{name}` letter by letter, but lookup reads `{name}` as one symbol and will not find it"
            );
            let spaced = name.chars().map(String::from).collect::<Vec<_>>().join(" ");
            let help = format!(
                "write the letters `{spaced}` here, or end with a rule that turns the symbol into them"
            );
            warnings.push(
                Diagnostic::warning(HIDDEN_WORD, place_of(cx, net, symbol), text)
                    .help(help)
                    .about(name),
            );
        }
    }
    warnings
}
