//! The lexc language, and what morfa says about mistakes in it.

mod errors;
mod language;
mod warnings;

use crate::support::{Project, Run};

/// Compiles `text` as `g.lexc`.
fn compile(text: &str, options: &[&str]) -> Run {
    let arguments = [&["compile", "g.lexc", "-o", "g.morfa"], options].concat();
    Project::new(&[("g.lexc", text)]).run(&arguments)
}
