//! Telling from a word's first letters that it cannot continue the entry before it.
//!
//! In some nets most words may begin a longer entry, with a clitic or an auxiliary. Pairs of words
//! seldom recur, so searching for each would cost several times as much as the words alone.

use std::iter::once;

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::respell::is_blank;
use super::tables::Tables;
use crate::runtime::image::{END, LOOKAHEAD, Sequel};

/// What each letter may be read as in any of a word's other spellings.
#[derive(Default)]
pub(super) struct Letters {
    /// By code point, for the basic plane. [`Sequel::NONE`] until it is needed.
    known: Vec<Sequel>,
}

impl Letters {
    /// False only if no spelling of `word` fits `sequel`.
    #[inline]
    pub(super) fn may_fit(&mut self, word: &str, sequel: Sequel, tables: &Tables) -> bool {
        let mut letters = word.chars().map(|letter| self.readings(letter, tables));
        for place in 0..LOOKAHEAD {
            match letters.next() {
                None | Some(Sequel::ANY) => break,
                Some(readings) if readings.meets(sequel, place) => {}
                // A mark after it may make it another letter.
                Some(_) => return letters.next() == Some(Sequel::ANY),
            }
        }
        true
    }

    #[inline]
    fn readings(&mut self, letter: char, tables: &Tables) -> Sequel {
        match self.known.get(letter as usize) {
            Some(&known) if known != Sequel::NONE => known,
            _ => self.learn(letter, tables),
        }
    }

    /// [`Sequel::ANY`] unless `letter` is at most one symbol however it is spelt.
    #[cold]
    fn learn(&mut self, letter: char, tables: &Tables) -> Sequel {
        if letter > '\u{ffff}' {
            return Sequel::ANY;
        }
        let is_stable = canonical_combining_class(letter) == 0
            && is_nfc_quick(once(letter)) == IsNormalized::Yes
            && !is_blank(letter);
        let other_small = match letter {
            'I' => 'ı',
            'İ' => 'i',
            'Σ' => 'ς',
            _ => letter,
        };
        let cases = [letter.into(), letter.to_lowercase().to_string(), other_small.into()];
        let forms = |case: &String| [case.clone(), case.nfc().collect(), case.nfd().collect()];
        let start = if is_stable { Sequel::NONE } else { Sequel::ANY };
        let readings =
            cases.iter().flat_map(forms).fold(start, |all, form| all | read(&form, tables));
        // An end stands for a letter that cannot be read, since that must differ from one not seen.
        let readings = if readings == Sequel::NONE { Sequel::anywhere(END) } else { readings };
        self.known.resize(self.known.len().max(letter as usize + 1), Sequel::NONE);
        self.known[letter as usize] = readings;
        readings
    }
}

/// [`Sequel::NONE`] if the net cannot read `form`.
fn read(form: &str, tables: &Tables) -> Sequel {
    for letter in form.chars() {
        match tables.code_of(letter) {
            _ if tables.may_bond("", letter) => break,
            END => return Sequel::NONE,
            code if form.len() == letter.len_utf8() => return Sequel::anywhere(code),
            _ => {}
        }
    }
    Sequel::ANY
}
