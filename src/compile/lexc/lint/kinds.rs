//! Sorts symbols into kinds, so that one quick pass finds the entries worth a closer look.

use unicode_normalization::char::compose;
use unicode_normalization::{IsNormalized, is_nfc_quick, is_nfd_quick};
use unicode_script::{Script, UnicodeScript};

use super::characters::invisible_name;
use super::hidden::Spelling;
use super::survey::Survey;
use crate::fst::Sym;
use crate::lexicon::Pair;

/// A set of kinds of symbol.
pub(super) type Kinds = u32;

// Kinds of neighbours come in threes: the first kind straight before the second makes the third.
/// A declared symbol such as `+N`, which a letter cannot follow without seeming part of it.
const OPEN_TAG: Kinds = 1;
const ALPHANUMERIC: Kinds = OPEN_TAG << 1;
pub(super) const RUN_ON: Kinds = OPEN_TAG << 2;
/// The first letter of a multichar symbol.
const HEAD: Kinds = 1 << 3;
const AFTER_HEAD: Kinds = HEAD << 1;
pub(super) const MAY_SPELL_SYMBOL: Kinds = HEAD << 2;
/// A letter that NFC joins with some other letter of the lexicon.
const BASE: Kinds = 1 << 6;
const AFTER_BASE: Kinds = BASE << 1;
pub(super) const MAY_BE_DECOMPOSED: Kinds = BASE << 2;

/// A letter with which tags are written.
pub(super) const TAG_MARK: Kinds = 1 << 9;
pub(super) const AT_SIGN: Kinds = 1 << 10;
pub(super) const FLAG: Kinds = 1 << 11;
pub(super) const INVISIBLE: Kinds = 1 << 12;
pub(super) const PRECOMPOSED: Kinds = 1 << 13;
pub(super) const LATIN: Kinds = 1 << 14;
pub(super) const CYRILLIC: Kinds = 1 << 15;
pub(super) const GREEK: Kinds = 1 << 16;
pub(super) const SCRIPTS: Kinds = LATIN | CYRILLIC | GREEK;

/// The kinds of each symbol that forms use, by [`Sym::index`].
pub(super) fn of_symbols(survey: &Survey<'_>, spellings: &[Spelling]) -> Vec<Kinds> {
    let marks: Vec<char> = survey.letters().filter(|&c| in_nfc(c) == IsNormalized::Maybe).collect();
    let carets = survey.declared_names().any(|name| name.starts_with('^'));
    let mut kinds = vec![0; survey.symbols.len()];
    // What stands between two letters without parting them may be followed by anything.
    kinds[Sym::EPSILON.index()] = AFTER_HEAD | AFTER_BASE;
    for &symbol in &survey.lexicon.used {
        let name = survey.name(symbol);
        kinds[symbol.index()] = match survey.letter(symbol) {
            Some('^') if carets => TAG_MARK,
            Some(letter) => of_letter(letter, &marks),
            None if symbol.is_flag() => FLAG | AFTER_HEAD,
            None if name.starts_with('+') && name.ends_with(char::is_alphanumeric) => OPEN_TAG,
            None => 0,
        };
    }
    for spelling in spellings {
        kinds[spelling.letters[0].index()] |= HEAD;
        kinds[spelling.letters[1].index()] |= AFTER_HEAD;
    }
    kinds
}

/// `Maybe` for a mark that may join the letter before it, and `No` for a letter that NFC replaces.
pub(super) fn in_nfc(letter: char) -> IsNormalized {
    is_nfc_quick(std::iter::once(letter))
}

fn of_letter(letter: char, marks: &[char]) -> Kinds {
    let decomposes = is_nfd_quick(std::iter::once(letter)) == IsNormalized::No;
    let tests = [
        (ALPHANUMERIC, letter.is_alphanumeric()),
        (BASE, marks.iter().any(|&mark| compose(letter, mark).is_some())),
        (AFTER_BASE, in_nfc(letter) == IsNormalized::Maybe),
        (MAY_BE_DECOMPOSED, in_nfc(letter) == IsNormalized::No),
        (TAG_MARK, matches!(letter, '+' | '<' | '{' | '[')),
        (AT_SIGN, letter == '@'),
        (INVISIBLE, invisible_name(letter).is_some()),
        (PRECOMPOSED, decomposes && in_nfc(letter) == IsNormalized::Yes),
    ];
    tests.iter().filter(|test| test.1).fold(script_of(letter), |kinds, test| kinds | test.0)
}

pub(super) fn script_of(letter: char) -> Kinds {
    match if letter.is_ascii_alphabetic() { Script::Latin } else { letter.script() } {
        Script::Latin => LATIN,
        Script::Cyrillic => CYRILLIC,
        Script::Greek => GREEK,
        _ => 0,
    }
}

/// The kinds on each side of an entry.
#[inline]
pub(super) fn in_pairs(pairs: &[Pair], of_symbol: &[Kinds]) -> [Kinds; 2] {
    // Both sides at once, in the halves of one word.
    let both = |upper: Kinds, lower: Kinds| u64::from(upper) | u64::from(lower) << 32;
    let (mut seen, mut firsts, mut previous) = (0, 0, 0);
    for (upper, lower) in pairs {
        let kinds = both(of_symbol[upper.index()], of_symbol[lower.index()]);
        seen |= kinds;
        firsts |= previous & kinds >> 1;
        previous = kinds;
    }
    // The next entry may go on with the symbol.
    firsts |= previous & both(HEAD, HEAD);
    seen |= (firsts & both(OPEN_TAG | HEAD | BASE, OPEN_TAG | HEAD | BASE)) << 2;
    [seen as Kinds, (seen >> 32) as Kinds]
}
