//! Lists of words and their snapshots.

use super::{NOUNS, failed, project};
use crate::support::Project;

const WORDS: &str = "oxen\n\n# plurals\nfish+Pl\ncat+Pl\r\n  dogs \noxen\n";

fn recorded() -> Project {
    let project = project(&[("a.words", WORDS)]);
    project.run(&["test", "--accept"]).success();
    project
}

#[test]
fn nothing_is_recorded_unasked() {
    let project = project(&[("a.words", WORDS)]);
    assert!(failed(project.run(&["test"])).contains("`a.snap` has not been recorded"));
    failed(project.run(&["test", "--review"]));
    assert!(!project.path("a.snap").exists());
}

#[test]
fn the_library_gives_the_recorded_text() {
    let project = recorded();
    assert_eq!(project.run(&["test"]).success(), "ok: 4 tests passed in 1 file\n");
    let analyzer = morfa::open(project.path("nouns.lexc")).unwrap();
    assert_eq!(analyzer.snapshot(WORDS).as_bytes(), project.read("a.snap"));
}

#[test]
fn a_kept_snapshot_of_version_1_is_read_and_written_alike() {
    let grammar = r#"regex {cat} "+Pl":s | {ox}:{oxen}::1.5 | {ox}:{oxes} | "\t":%\ ;"#;
    let kept = include_str!("kept/version-1.txt");
    let words = "cats\ncat+Pl\nox\n\\\nzzz\n# direction: generate\noxen\n";
    let project = Project::new(&[("g.xfst", grammar), ("a.words", words), ("a.snap", kept)]);
    project.run(&["test", "g.xfst", "a.words"]).success();
    assert_eq!(morfa::open(project.path("g.xfst")).unwrap().snapshot(words), kept);
}

#[test]
fn changes_are_reported_by_line() {
    let project = recorded();
    project.write("nouns.lexc", NOUNS.replace("fish Number", "dog Number"));
    project.write("a.words", "fish+Pl\ncat+Pl\ndogs\ncat\n");
    insta::assert_snapshot!(failed(project.run(&["test"])));
    project.run(&["test", "a.words", "--accept"]).success();
    project.run(&["test"]).success();
}

#[test]
fn a_review_records_only_what_is_accepted() {
    let project = recorded();
    project.write("nouns.lexc", NOUNS.replace("fish Number", "dog Number"));
    failed(project.pipe(&["test", "--review"], "what?\nn\ny\n"));
    let left = failed(project.run(&["test"]));
    assert!(left.contains("fish+Pl") && !left.contains("dogs"), "{left}");
}

#[test]
fn a_damaged_snapshot_is_replaced_on_request_but_a_later_one_never() {
    let project = recorded();
    project.write("a.snap", "# morfa snapshot 1\n<<<<<<< HEAD\n");
    assert!(failed(project.run(&["test"])).contains("a.snap:2"));
    project.run(&["test", "--accept"]).success();
    project.write("a.snap", "# morfa snapshot 2\n");
    assert!(failed(project.run(&["test", "--accept"])).contains("upgrade morfa"));
    assert_eq!(project.read("a.snap"), b"# morfa snapshot 2\n");
}

#[test]
fn files_saved_on_windows_are_read() {
    let project = recorded();
    for name in ["a.words", "a.snap"] {
        let text = String::from_utf8(project.read(name)).unwrap().replace('\n', "\r\n");
        let units = "\u{feff}".encode_utf16().chain(text.encode_utf16());
        project.write(name, units.flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    }
    project.run(&["test"]).success();
}
