//! The other spellings of a word of running text, where a capital matches either case.

use unicode_normalization::UnicodeNormalization;

use super::Searcher;
use super::engine::Input;
use super::respell::{self, Leeway, is_capital};
use super::stretch::{Capitals, Matching};
use crate::runtime::image::{END, FollowSet};
use crate::symbols::{is_invisible, is_joiner};

impl Searcher<'_> {
    /// Adds to the results of `input` as it is spelt, and to what may follow it: `NEW` may begin `New York`.
    #[inline]
    pub(super) fn try_others_in_text(
        &mut self,
        input: Input<'_>,
        is_found: bool,
        leeway: Leeway<'_>,
    ) {
        let mut follow_set = self.results.follow_set();
        if follow_set != FollowSet::NONE && !self.is_selective(input) {
            follow_set = FollowSet::NONE;
        }
        follow_set = follow_set | self.add_spellings(input, leeway);
        if !is_found && leeway.trim && input.word.contains(is_invisible) {
            let tables = self.engine.machine.tables;
            let is_spelt = |letter| is_joiner(letter) && tables.code_of(letter) != tables.unknown;
            let word = &input.word.replace(|letter| is_invisible(letter) && !is_spelt(letter), "");
            if !word.is_empty() && word.len() < input.word.len() {
                let visible = Input { word, ..input };
                follow_set =
                    follow_set | self.add(visible, true) | self.add_spellings(visible, leeway);
            }
        }
        self.results.set_follow_set(follow_set);
    }

    #[inline]
    fn add_spellings(&mut self, input: Input<'_>, leeway: Leeway<'_>) -> FollowSet {
        let (mut follow_set, mut last_found) = (FollowSet::NONE, String::new());
        respell::try_others(input.word, leeway, |word| {
            // Of the normal forms of one spelling, only the first that is found counts.
            let is_new = last_found.is_empty() || !word.nfd().eq(last_found.nfd());
            follow_set = follow_set | self.add(Input { word, ..input }, is_new);
            if leeway.normalize.is_some() && !self.other.is_empty() {
                word.clone_into(&mut last_found);
            }
            false
        });
        // The usual spellings are all that one capital allows.
        if leeway.ignore_case && input.word.matches(is_capital).nth(1).is_some() {
            follow_set = follow_set | self.add_any_case(input);
        }
        follow_set
    }

    /// Looks `input` up, keeps its results if they `count`, and says what may follow it.
    fn add(&mut self, input: Input<'_>, count: bool) -> FollowSet {
        if self.engine.finds(input, None, &mut self.other) && count {
            self.results.merge(&self.other);
            self.results.keep_best(&self.options);
        }
        let follow_set = self.other.follow_set();
        if follow_set == FollowSet::NONE || self.is_selective(input) {
            follow_set
        } else {
            FollowSet::NONE
        }
    }

    /// With each capital as itself or as a small letter.
    #[cold]
    fn add_any_case(&mut self, input: Input<'_>) -> FollowSet {
        if self.takes_any_case(input.word) {
            return FollowSet::NONE;
        }
        let text = String::from_iter(input.word.chars().chain(input.separator));
        let is_whole = |length| length == input.word.len();
        let matching = Matching {
            is_open: input.separator.is_some(),
            ..Matching::new(Capitals::OrAnySmall, &is_whole)
        };
        let extent = self.engine.longest(&text, matching, &mut self.other);
        self.results.merge(&self.other);
        self.results.keep_best(&self.options);
        let is_guesser = self.engine.machine.tables.unknown != END;
        if extent.needs_more && !is_guesser { FollowSet::ANY } else { FollowSet::NONE }
    }

    /// A guesser does, and would give a result for each of the 2ⁿ ways to write n capitals.
    fn takes_any_case(&mut self, word: &str) -> bool {
        let (mut mixed, mut capitals) = (String::new(), 0);
        for letter in word.chars() {
            capitals += usize::from(is_capital(letter));
            match capitals % 2 {
                0 => mixed.push(letter),
                _ => mixed.extend(letter.to_lowercase()),
            }
        }
        capitals > 3
            && self.engine.finds(Input { word: &mixed, separator: None }, None, &mut self.other)
    }

    /// False of a guesser, which goes on with anything and must not swallow the line.
    fn is_selective(&mut self, input: Input<'_>) -> bool {
        self.engine.machine.tables.unknown == END || {
            let word = &String::from_iter(input.word.chars().chain(input.separator));
            let mut probe = crate::runtime::Results::default();
            self.engine.finds(Input { word, separator: Some(char::MAX) }, None, &mut probe);
            !probe.goes_on()
        }
    }
}
