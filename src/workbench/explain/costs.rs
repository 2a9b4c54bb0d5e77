//! How large each kind of change is. Every cause is ranked on this one scale.
//!
//! The figures are judgements, checked by planting mistakes in published grammars. A change is small
//! if it is a slip that people make, and if it makes an entry more like the others.

/// Points, and what breaks a tie. Less is likelier.
pub(super) type Cost = (u32, u32);

/// A cause that costs this much more than the likeliest is not worth the reader's time.
pub(super) const MARGIN: u32 = 6;

pub(super) const HIDDEN_WORD: u32 = 2;
pub(super) const UNDEFINED_CONTINUATION: u32 = 2;
pub(super) const FLAG: u32 = 5;
/// An entry of lexd that lacks a tag, or has one too many.
pub(super) const TAG: u32 = 3;
pub(super) const RULE: u32 = 7;
pub(super) const EACH_FURTHER_RULE: u32 = 4;
pub(super) const FILTER: u32 = 9;
pub(super) const NEW_STEM: u32 = 9;
pub(super) const UNUSED_CLASS: u32 = 3;
pub(super) const NEW_AFFIX: u32 = 13;
pub(super) const UNKNOWN: u32 = 100;

/// For a cause that would give the analysis some form, but not the one that was asked for.
pub(super) const FORM_STILL_MISSING: u32 = 8;
/// For each cause of the same sort that is ranked higher.
pub(super) const REPETITION: u32 = 2;
/// For each stem of a compound, when the analysis is a guess.
pub(super) const GUESSED_STEM: u32 = 3;
/// When the analysis is a guess, for changing an entry to suit it.
pub(super) const GUESSED_ANALYSIS: u32 = 3;

/// An entry's upper side, by `distance` letters.
pub(super) fn upper_side(distance: usize, lower_follows: bool, is_needless: bool) -> u32 {
    4 * distance as u32 + 2 * u32::from(lower_follows) + 6 * u32::from(is_needless)
}

/// Declaring a two-level pair. A letter is seldom meant to change, and any other symbol always is.
pub(super) fn undeclared_pair(is_letter: bool, is_only_pair: bool) -> u32 {
    match (is_letter, is_only_pair) {
        (true, _) => 15,
        (false, false) => 12,
        (false, true) => RULE,
    }
}

/// How a changed spelling or continuation compares with what like entries have.
#[derive(Clone, Copy)]
pub(super) struct Precedent {
    pub(super) for_old: bool,
    pub(super) for_new: bool,
}

/// An entry's lower side, by `distance` letters.
pub(super) fn lower_side(distance: usize, precedent: Precedent) -> u32 {
    let base = 5 + 3 * distance as u32;
    base + 3 * u32::from(precedent.for_old) - 3 * u32::from(precedent.for_new && !precedent.for_old)
}

/// An entry's continuation. `ends_word` says whether that is now `#`.
pub(super) fn continuation(precedent: Precedent, ends_word: bool) -> u32 {
    let novelty = 3 * u32::from(!precedent.for_new) + 2 * u32::from(precedent.for_old);
    9 + novelty - 3 * u32::from(ends_word)
}
