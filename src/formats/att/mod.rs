//! AT&T text: `source target upper lower [weight]` for an arc, `state [weight]` for a final state.

mod conventions;
mod line;
mod read;
mod write;

pub(super) use read::{read, recognises};
pub(super) use write::write;

const EPSILON: &str = "@0@";
const ESCAPES: [(&str, &str); 3] = [("@_SPACE_@", " "), ("@_TAB_@", "\t"), ("@_COLON_@", ":")];
const BETWEEN_NETS: &str = "--";

/// What lttoolbox and OpenFst call the empty string. To foma and HFST they are symbols.
const OTHER_EPSILONS: [&str; 2] = ["ε", "<eps>"];

fn ends_in_stray_space(field: &str) -> bool {
    field.len() > 1 && field.ends_with(' ')
}
