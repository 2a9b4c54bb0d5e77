//! Tests look words up with no second try, as every other tool does.

use unicode_normalization::UnicodeNormalization;

use crate::runtime::{Analyzer, Direction, LookupOptions, Searcher};

pub(super) fn searcher(analyzer: &Analyzer, direction: Direction) -> Searcher<'_> {
    analyzer.searcher(direction, LookupOptions::default().exact(true))
}

/// Why an input that has no result in a test does have one in an ordinary lookup, if it does.
pub(super) fn second_try(analyzer: &Analyzer, direction: Direction, input: &str) -> Option<String> {
    let finds = |options: LookupOptions| {
        !analyzer.searcher(direction, options.limit(1)).look_up(input).is_empty()
    };
    if finds(LookupOptions::default().exact(true)) || !finds(LookupOptions::default()) {
        return None;
    }
    let how = match input.trim() == input && !input.contains(['\u{200b}', '\u{feff}']) {
        true => "in another Unicode normal form (NFC or NFD)",
        false => "without the blanks around it",
    };
    Some(format!("the grammar has `{input}` only {how}"))
}

/// Why a result that looks like the one `wanted` is not, if there is one.
pub(super) fn look_alike<'a>(
    wanted: &str,
    mut found: impl Iterator<Item = &'a str>,
) -> Option<String> {
    let is_twin = found.any(|result| result != wanted && result.nfc().eq(wanted.nfc()));
    is_twin.then(|| {
        format!("the grammar gives `{wanted}` in another Unicode normal form (NFC or NFD)")
    })
}
