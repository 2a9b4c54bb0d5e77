//! Warnings about what a lexicon says but probably does not mean.

mod characters;
mod flags;
mod hidden;
mod kinds;
mod links;
mod look_alikes;
mod loops;
mod survey;
mod tags;
mod tally;

use rayon::prelude::*;

pub(super) use self::characters::point_out_invisibles;
use self::survey::Survey;
use self::tally::Tally;
use super::outline::Outline;
use crate::compile::Context;
use crate::compile::lint::{HIDDEN_WORD, MIXED_NORMALIZATION};
use crate::source::{Diagnostic, Warning};
use crate::syntax::lexc::{self, Part};

const DEAD_END: Warning = Warning("dead-end");
const ENDLESS_LOOP: Warning = Warning("endless-loop");
const FLAG_NEVER_SET: Warning = Warning("flag-never-set");
pub(super) const GLUED_CONTINUATION: Warning = Warning("glued-continuation");
const INVISIBLE_CHARACTER: Warning = Warning("invisible-character");
pub(super) const LATE_DECLARATION: Warning = Warning("late-declaration");
const LOOK_ALIKE: Warning = Warning("look-alike");
const MALFORMED_FLAG: Warning = Warning("malformed-flag");
const MISSING_SEMICOLON: Warning = Warning("missing-semicolon");
const ONE_SIDED_FLAG: Warning = Warning("one-sided-flag");
pub(super) const REPEATED_LEXICON: Warning = Warning("repeated-lexicon");
const UNDECLARED_FLAG: Warning = Warning("undeclared-flag");
const UNDECLARED_TAG: Warning = Warning("undeclared-tag");
const UNDEFINED_CONTINUATION: Warning = Warning("undefined-continuation");
const UNREACHABLE_LEXICON: Warning = Warning("unreachable-lexicon");
pub(super) const VANISHING_ZERO: Warning = Warning("vanishing-zero");

pub(super) const WARNINGS: &[Warning] = &[
    DEAD_END,
    lexc::DROPPED_TEXT,
    ENDLESS_LOOP,
    FLAG_NEVER_SET,
    GLUED_CONTINUATION,
    HIDDEN_WORD,
    INVISIBLE_CHARACTER,
    LATE_DECLARATION,
    LOOK_ALIKE,
    MALFORMED_FLAG,
    MISSING_SEMICOLON,
    MIXED_NORMALIZATION,
    ONE_SIDED_FLAG,
    REPEATED_LEXICON,
    lexc::SECOND_COLON,
    UNDECLARED_FLAG,
    UNDECLARED_TAG,
    UNDEFINED_CONTINUATION,
    UNREACHABLE_LEXICON,
    lexc::UNREADABLE_WEIGHT,
    VANISHING_ZERO,
];

type Lint = fn(&Survey<'_>, &mut Tally);

const LINTS: &[(Warning, Lint)] = &[
    (UNDEFINED_CONTINUATION, links::undefined),
    (MISSING_SEMICOLON, links::missing_semicolons),
    (UNREACHABLE_LEXICON, links::unreachable),
    (DEAD_END, links::dead_ends),
    (ENDLESS_LOOP, loops::endless),
    (UNDECLARED_TAG, tags::undeclared),
    (HIDDEN_WORD, hidden::words),
    (VANISHING_ZERO, characters::zeros),
    (INVISIBLE_CHARACTER, characters::invisible),
    (MIXED_NORMALIZATION, characters::mixed_normalization),
    (LOOK_ALIKE, look_alikes::in_words),
    (UNDECLARED_FLAG, flags::undeclared),
    (MALFORMED_FLAG, flags::malformed),
    (FLAG_NEVER_SET, flags::never_set),
    (ONE_SIDED_FLAG, flags::one_sided),
];

/// Runs every lint that is not allowed. One pass over the symbols finds the few entries that any of
/// them need look at.
pub(super) fn check(cx: &Context, outline: &Outline, parts: &[Part]) -> Vec<Diagnostic> {
    let allowed = |kind: Warning| cx.options.allowed.iter().any(|name| name == kind.0);
    let lints: Vec<_> = LINTS.iter().filter(|&&(kind, _)| !allowed(kind)).collect();
    if lints.is_empty() {
        return Vec::new();
    }
    let survey = Survey::new(cx, outline, parts);
    let run = |&&(kind, lint): &&(Warning, Lint)| {
        let mut tally = Tally::new(kind, cx.options.marks_each_place);
        lint(&survey, &mut tally);
        tally.finish()
    };
    lints.par_iter().flat_map_iter(run).collect()
}
