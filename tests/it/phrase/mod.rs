//! `morfa parse`, `morfa learn pcfg`, and compiling a context-free grammar.

mod categorial;
mod context_free;
mod finite;
mod treebank;

use crate::support::{Project, Run};

fn example(name: &str) -> String {
    format!("{}/examples/phrase/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// Runs `morfa parse` on a grammar, with short messages.
fn parse_as(name: &str, grammar: &str, arguments: &[&str]) -> Run {
    let command = ["parse", name, "--message-format", "short"];
    Project::new(&[(name, grammar)]).run(&[&command, arguments].concat())
}

fn parse(grammar: &str, arguments: &[&str]) -> Run {
    parse_as("g.cfg", grammar, arguments)
}

fn parse_example(name: &str, arguments: &[&str]) -> Run {
    parse_as(name, &std::fs::read_to_string(example(name)).unwrap(), arguments)
}
