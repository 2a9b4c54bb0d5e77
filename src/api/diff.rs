//! What an edit changed: the pairs of analysis and form that two nets disagree on.
//!
//! ```
//! use morfa::Transducer;
//! use morfa::diff::{DiffOptions, Verdict, compare};
//!
//! let (old, new) = (Transducer::regex("{cat} | {dog}")?, Transducer::regex("{cat} | {fox}")?);
//! let difference = compare(&old, &new, &DiffOptions::default())?;
//! assert_eq!(difference.verdict(), Verdict::Different);
//! assert_eq!((&*difference.removed[0].form, &*difference.added[0].form), ("dog", "fox"));
//! assert!(difference.lemmas_complete && difference.lemmas.len() == 2);
//! # Ok::<(), morfa::Error>(())
//! ```

use super::Transducer;
use crate::report::Error;
pub use crate::workbench::diff::{
    Change, DiffOptions, Difference, Gap, Lemma, LemmaChanges, Pattern, Verdict,
};

/// Compares the two over their whole languages, within the budget of `new`.
///
/// Near linear in the nets if they differ by a local edit, and otherwise bounded by the effort.
pub fn compare(
    old: &Transducer,
    new: &Transducer,
    options: &DiffOptions,
) -> Result<Difference, Error> {
    new.budget.run(|| crate::workbench::diff::compare(&old.net, &new.net, options, &new.budget))
}
