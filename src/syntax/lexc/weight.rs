//! The weight in an entry's gloss.

use super::UNREADABLE_WEIGHT;
use crate::source::{Diagnostic, Span, check_weight};

/// The first number after `weight:` in `gloss`, which stands at `span`, or else 0.
pub(super) fn read(gloss: &str, span: Span, problems: &mut Vec<Diagnostic>) -> f32 {
    let Some((_, rest)) = gloss.split_once("weight:") else { return 0.0 };
    let rest = rest.trim_start_matches(|c: char| !c.is_ascii_digit() && c != '-' && c != '.');
    let (number, after) = rest.split_at(number_length(rest.as_bytes()));
    let warning = |text| Diagnostic::warning(UNREADABLE_WEIGHT, span, text);
    match number.parse::<f32>() {
        Ok(weight) if weight.is_finite() => {
            if matches!(after.as_bytes(), [b',', b'0'..=b'9', ..]) {
                let problem = warning(format!("the weight in {gloss} is read as {number}"));
                problems.push(problem.help("write decimals with a point, as in `1.5`"));
            }
            problems.extend(check_weight(weight, span));
            return weight + 0.0;
        }
        Ok(_) => {
            problems.push(Diagnostic::error(span, format!("the weight `{number}` is too large")))
        }
        Err(_) => problems.push(
            warning(format!("no number follows `weight:` in {gloss}, so the entry weighs nothing"))
                .help("write it as in `\"weight: 1.5\"`"),
        ),
    }
    0.0
}

/// How much of `text` has the shape `-1.5e-3`.
fn number_length(text: &[u8]) -> usize {
    let digits = |at: usize| at + text[at..].iter().take_while(|c| c.is_ascii_digit()).count();
    let mut end = digits(usize::from(text.first() == Some(&b'-')));
    if text.get(end) == Some(&b'.') {
        end = digits(end + 1);
    }
    match text[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            digits(end + 2)
        }
        _ => end,
    }
}
