//! The other spellings under which an input is tried when it has no result.

use unicode_normalization::{
    IsNormalized, UnicodeNormalization, is_nfc, is_nfc_quick, is_nfd, is_nfd_quick,
};

use super::equivalents::Equivalents;

/// In a name, each part after one of these has its own capital.
const JOINERS: [char; 2] = [' ', '-'];

/// Which spellings to try.
#[derive(Clone, Copy)]
pub(super) struct Leeway<'a> {
    pub(super) trim: bool,
    /// The other normal forms, and then the spellings that this net allows.
    pub(super) normalize: Option<&'a Equivalents>,
    pub(super) ignore_case: bool,
}

/// Every spelling under which lookup might try `input` again, in a net that reads these `symbols`.
pub(crate) fn second_tries<'a>(
    symbols: impl Iterator<Item = &'a str> + Clone,
) -> impl Fn(&str) -> Vec<String> {
    let equivalents = Equivalents::new(symbols);
    move |input| {
        let mut spellings = Vec::new();
        try_others(
            input,
            Leeway { trim: true, normalize: Some(&equivalents), ignore_case: true },
            |spelling| {
                spellings.push(spelling.to_owned());
                false
            },
        );
        spellings
    }
}

/// Calls `finds` with spellings other than `input`, nearest first, until it returns true.
pub(super) fn try_others(
    input: &str,
    Leeway { trim, normalize, ignore_case }: Leeway<'_>,
    mut finds: impl FnMut(&str) -> bool,
) -> bool {
    let word = if trim { input.trim_matches(is_blank) } else { input };
    // A line of spaces is not the empty word.
    if word.is_empty() {
        return false;
    }
    let mut finds_in_any_form = |word: &str, is_new: bool| {
        (is_new && finds(word))
            || normalize.is_some_and(|equivalents| finds_normalized(word, equivalents, &mut finds))
    };
    if finds_in_any_form(word, word.len() < input.len()) {
        return true;
    }
    if !ignore_case || !word.chars().any(is_capital) {
        return false;
    }
    let (first, rest) = word.split_at(word.chars().next().map_or(0, char::len_utf8));
    let has_later_capital = rest.chars().any(is_capital);
    // Turkish and Azeri have their own small letters for I and İ.
    let has_turkic_letter = word.contains(['I', 'İ']);
    let lower = |text: &str, turkic: bool| match turkic {
        true => text.replace('I', "ı").replace('İ', "i").to_lowercase(),
        false => text.to_lowercase(),
    };
    [false, true].into_iter().filter(|&turkic| !turkic || has_turkic_letter).any(|turkic| {
        let small = lower(word, turkic);
        finds_in_any_form(&small, true)
            || (has_later_capital && {
                let (_, small_rest) = small.split_at(lower(first, turkic).len());
                finds_in_any_form(&format!("{first}{small_rest}"), true)
                    || finds_in_any_form(&(lower(first, turkic) + rest), true)
                    || (word.contains(JOINERS) && {
                        let parts = word.split_inclusive(JOINERS).map(|part| {
                            let (first, rest) = part.split_at(part.ceil_char_boundary(1));
                            first.to_owned() + &lower(rest, turkic)
                        });
                        finds_in_any_form(&parts.collect::<String>(), true)
                    })
            })
    })
}

fn finds_normalized(
    word: &str,
    equivalents: &Equivalents,
    finds: &mut impl FnMut(&str) -> bool,
) -> bool {
    let mut finds_other = |form: String| form != word && finds(&form);
    !word.chars().all(is_inert)
        && ((is_nfc_quick(word.chars()) != IsNormalized::Yes && finds_other(word.nfc().collect()))
            || (is_nfd_quick(word.chars()) != IsNormalized::Yes
                && finds_other(word.nfd().collect()))
            || (equivalents.spellings(word).into_iter())
                .any(|form| !is_nfc(&form) && !is_nfd(&form) && finds_other(form)))
}

/// Whether normalization never touches `letter`, for the commonest such letters. The tables are slow.
fn is_inert(letter: char) -> bool {
    matches!(letter, ..'À' | 'ı' | 'А'..='И' | 'К'..='и' | 'к'..='я' | 'і' | 'Ґ'..='Ӏ')
}

#[inline]
pub(super) fn is_capital(letter: char) -> bool {
    // The table is slow, and these small letters are common.
    !matches!(letter, 'ß'..='ÿ' | 'а'..='џ') && letter.is_uppercase()
}

/// A space, visible or not. A byte-order mark strays into a list when files are joined.
pub(super) fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{200b}' | '\u{feff}')
}
