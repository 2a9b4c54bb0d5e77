//! `morfa test`.

mod groups;
mod pairs;
mod snapshots;

use crate::support::{Project, Run};

const NOUNS: &str = "Multichar_Symbols +Sg +Pl +V
LEXICON Root
cat Number ;
fish Number ;
fish+Pl:fish # ;
ox+Pl:oxen # ;
cat+V:cat # ;
LEXICON Number
+Sg:0 # ;
+Pl:s # ;
";

fn project(tests: &[(&str, &str)]) -> Project {
    let manifest = "sources = ['nouns.lexc']\ntests = ['*.words', '*.yaml']";
    Project::new(&[&[("morfa.toml", manifest), ("nouns.lexc", NOUNS)], tests].concat())
}

/// All that a run printed, which must have exited 1.
#[track_caller]
fn failed(run: Run) -> String {
    assert_eq!(run.status, 1, "{}{}", run.stdout, run.stderr);
    run.stderr + &run.stdout
}

#[test]
fn a_run_that_finds_no_test_fails() {
    let project = project(&[("empty.words", "# nothing yet\n"), ("empty.yaml", "Tests:\n")]);
    assert!(failed(project.run(&["test"])).contains("no test was found"));
    assert!(failed(project.run(&["test", "gone.yaml"])).contains("cannot read `gone.yaml`"));
    assert!(failed(project.run(&["test", ".", "morfa.toml"])).contains("not a test file"));
}

#[test]
fn junit_xml_keeps_text_as_text() {
    let yaml = "Tests:\n  <a> & \"b\":\n    cat+Pl: [cats, \"<\\x01\"]\n";
    let project = project(&[("a.yaml", yaml), ("b.yaml", "[")]);
    failed(project.run(&["test", "--junit", "out.xml"]));
    insta::assert_snapshot!(String::from_utf8(project.read("out.xml")).unwrap());
}

#[test]
fn watching_tests_again_after_a_save_and_outlives_a_mistake() {
    use std::io::{BufRead, BufReader};
    let project = project(&[("a.gen.yaml", "Tests:\n  g:\n    dog+Pl: dogs\n")]);
    let mut child = project.command(&["test", "--watch"]).spawn().unwrap();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines().map_while(Result::ok);
    let (sender, printed) = std::sync::mpsc::channel();
    std::thread::spawn(move || lines.into_iter().try_for_each(|line| sender.send(line)));
    let round = || -> String {
        let lines = std::iter::from_fn(|| printed.recv_timeout(PATIENCE).ok());
        lines.take_while(|line| !line.starts_with("Watching")).collect()
    };
    let first = round();
    project.write("nouns.lexc", "LEXICON Root\ndog");
    let second = round();
    project.write("nouns.lexc", NOUNS.replace("cat Number", "dog Number"));
    let third = round();
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(first.contains("FAILED"), "{first}");
    assert_eq!([second, third], ["", "ok: 1 test passed in 1 file"]);
}

const PATIENCE: std::time::Duration = std::time::Duration::from_secs(60);
