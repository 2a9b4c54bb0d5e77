//! Telling from a word's first letters that it cannot continue the entry before it.
//!
//! In some nets most words may begin a longer entry, with a clitic or an auxiliary. Pairs of words
//! seldom recur, so searching for each would cost several times as much as the words alone.

use std::iter::once;

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::respell::is_blank;
use super::tables::Tables;
use crate::runtime::image::{END, FollowSet, LOOKAHEAD};
use crate::symbols::{is_invisible, small_letters};

/// What each letter may be read as in any of a word's other spellings.
#[derive(Default)]
pub(super) struct Letters {
    /// By code point, for the basic plane. [`FollowSet::NONE`] until it is needed.
    known: Vec<FollowSet>,
}

impl Letters {
    /// False only if no spelling of `word` fits `follow_set`.
    #[inline]
    pub(super) fn may_fit(&mut self, word: &str, follow_set: FollowSet, tables: &Tables) -> bool {
        let mut letters = word.chars().map(|letter| self.readings(letter, tables));
        for place in 0..LOOKAHEAD {
            match letters.next() {
                None | Some(FollowSet::ANY) => break,
                Some(readings) if readings.meets(follow_set, place) => {}
                // A mark after it may make it another letter.
                Some(_) => return letters.next() == Some(FollowSet::ANY),
            }
        }
        true
    }

    #[inline]
    fn readings(&mut self, letter: char, tables: &Tables) -> FollowSet {
        match self.known.get(letter as usize) {
            Some(&known) if known != FollowSet::NONE => known,
            _ => self.learn(letter, tables),
        }
    }

    /// [`FollowSet::ANY`] unless `letter` is at most one symbol however it is spelt.
    #[cold]
    fn learn(&mut self, letter: char, tables: &Tables) -> FollowSet {
        if letter > '\u{ffff}' {
            return FollowSet::ANY;
        }
        let is_stable = canonical_combining_class(letter) == 0
            && is_nfc_quick(once(letter)) == IsNormalized::Yes
            && !is_blank(letter)
            && !is_invisible(letter);
        let other_small = small_letters(letter)[1].unwrap_or(letter);
        let cases = [letter.into(), letter.to_lowercase().to_string(), other_small.into()];
        let forms = |case: &String| [case.clone(), case.nfc().collect(), case.nfd().collect()];
        let start = if is_stable { FollowSet::NONE } else { FollowSet::ANY };
        let readings =
            cases.iter().flat_map(forms).fold(start, |all, form| all | read(&form, tables));
        // An end stands for a letter that cannot be read, since that must differ from one not seen.
        let readings =
            if readings == FollowSet::NONE { FollowSet::anywhere(END) } else { readings };
        self.known.resize(self.known.len().max(letter as usize + 1), FollowSet::NONE);
        self.known[letter as usize] = readings;
        readings
    }
}

/// [`FollowSet::NONE`] if the net cannot read `form`.
fn read(form: &str, tables: &Tables) -> FollowSet {
    for letter in form.chars() {
        match tables.code_of(letter) {
            _ if tables.may_be_in_multichar("", letter) => break,
            END => return FollowSet::NONE,
            code if form.len() == letter.len_utf8() => return FollowSet::anywhere(code),
            _ => {}
        }
    }
    FollowSet::ANY
}
