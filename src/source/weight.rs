//! What every reader of weights checks.

use super::{Diagnostic, Span, Warning};

pub(crate) const HUGE_WEIGHT: Warning = Warning("huge-weight");

/// A warning for a weight so large that sums of it can reach the largest number there is.
pub(crate) fn check_weight(weight: f32, span: Span) -> Option<Diagnostic> {
    const MAX_SAFE: f32 = 1e30;
    (weight.abs() > MAX_SAFE).then(|| {
        let text = format!(
            "the weight {weight:e} can overflow in a sum, and words past {:.1e} all weigh the same",
            f32::MAX
        );
        Diagnostic::warning(HUGE_WEIGHT, span, text)
            .help("use a smaller one, such as 1000000")
            .about("")
    })
}
