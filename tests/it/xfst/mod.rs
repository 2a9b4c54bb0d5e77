//! Regular expressions and scripts.

mod alphabets;
mod builtins;
mod dialects;
mod expressions;
mod limits;
mod messages;
mod peers;
mod scripts;
mod words;

use crate::support::Project;

/// What a script prints, with spaces for line ends.
#[track_caller]
fn printed(script: &str) -> String {
    Project::new(&[]).pipe(&["run"], script).success().trim_end().replace('\n', " ")
}

/// Checks that the two expressions of each row have the same paths.
#[track_caller]
fn assert_equivalent(options: &[&str], prelude: &str, rows: &[(impl AsRef<str>, impl AsRef<str>)]) {
    let rows: Vec<_> = rows.iter().map(|(left, right)| (left.as_ref(), right.as_ref())).collect();
    let tests = rows.iter().map(|(left, right)| format!("regex {left} ;\nregex {right} ;\nequ\n"));
    let script = format!("{prelude}\n{}", tests.collect::<String>());
    let answers = Project::new(&[]).pipe(&[&["run"], options].concat(), script).success();
    assert_eq!(answers.lines().count(), rows.len());
    for (row, answer) in rows.iter().zip(answers.lines()) {
        assert!(answer.starts_with('1'), "these differ: {row:?}");
    }
}
