//! `ch` where `c h` was meant.

use super::RUN_TOGETHER;
use crate::compile::{Context, JoinedLetters};
use crate::fst::{Fst, Side};
use crate::source::Diagnostic;

/// More words run together than this are a way of writing, and are reported as one.
const MAX_SHOWN: usize = 5;

/// A symbol that the net reads or writes works as it stands, since lookup splits its input at it.
/// The letters were meant if no word has the symbol, or if it is a whole word that the rules miss.
pub(super) fn check(cx: &Context, fst: &Fst, suspects: &[JoinedLetters]) -> Vec<Diagnostic> {
    if suspects.is_empty() {
        return Vec::new();
    }
    let used = fst.symbols_on(&Side::BOTH);
    let is_mistake = |each: &&JoinedLetters| {
        let is_word = each.count == 1 && cx.symbols.name(each.symbol).chars().count() > 2;
        used.binary_search(&each.symbol).is_err()
            || (is_word && each.hides_a_pattern && !fst.has_wildcards())
    };
    let mistakes: Vec<_> = suspects.iter().filter(is_mistake).collect();
    let warning = |each: &&JoinedLetters| {
        let word = cx.symbols.name(each.symbol);
        let spaced = word.chars().map(String::from).collect::<Vec<_>>().join(" ");
        let text = format!("`{word}` is one symbol, which the letters `{spaced}` do not match");
        Diagnostic::warning(RUN_TOGETHER, each.first, text)
            .help(format!(
                "write `{{{word}}}` for the letters, or `\"{word}\"` if one symbol is meant"
            ))
            .repeated(each.count - 1)
            .about(if mistakes.len() > MAX_SHOWN { "" } else { word })
    };
    mistakes.iter().map(warning).collect()
}
