//! Scores, suggestions, learned weights, n-grams and tagging, as users run them.

mod learning;
mod scores;
mod suggestions;
mod tagging;

use crate::support::{Project, Run};

/// The files of examples/models, and `more`.
fn project(more: &[(&str, &str)]) -> Project {
    let project = Project::new(more);
    let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/models");
    for entry in std::fs::read_dir(examples).unwrap().map(Result::unwrap) {
        project.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    project
}

/// Runs a command whose arguments hold no spaces.
fn run(project: &Project, command: &str) -> Run {
    project.run(&Vec::from_iter(command.split(' ')))
}

/// The last column of each line that has one.
fn numbers(output: &str) -> Vec<f64> {
    let lines = output.lines().filter(|line| !line.is_empty());
    lines.map(|line| line.rsplit('\t').next().unwrap().parse().unwrap()).collect()
}
