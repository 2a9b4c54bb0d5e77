//! The tool that a grammar was written for.

use crate::source::{Diagnostic, Span, Warning};

/// A construct that foma and HFST read differently, in a grammar that names no dialect.
pub(crate) const DIALECT_DIFFERENCE: Warning = Warning("dialect-difference");

/// Whose reading to follow where foma and HFST disagree, or where a source is sloppy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// A reading that would hide a mistake is an error, and a disagreement that changes the result
    /// gets a warning.
    #[default]
    Standard,
    /// foma's result, with a warning at each place where that hides a mistake.
    Foma,
    /// HFST's result.
    Hfst,
}

/// The warning that the two tools part ways over `construct`. `text` says how, and `advice` gives a
/// spelling that both read alike.
pub(crate) fn dialect_difference(
    construct: &str,
    span: Span,
    text: impl Into<String>,
    advice: &str,
) -> Diagnostic {
    let help = format!("{advice}; or choose with `dialect = foma` or `dialect = hfst`");
    Diagnostic::warning(DIALECT_DIFFERENCE, span, text).help(help).about(construct)
}
