//! YAML tests, and tests in lexc comments.

use super::{NOUNS, failed, project};
use crate::support::Project;

#[test]
fn untidy_yaml_is_read_as_it_is_meant() {
    let yaml = "Config:\n  hfst: {Gên: gen.hfst}\nTests:\n  Nouns - : # remark
    cat+Pl:\tcats
    fish+Pl: fish
    fish+Pl: [fishs, ~fishes]
    ox+Pl:
      - oxen
    fish+Sg: fish
    ~ox+Sg: oxen
    cat+Sg: ~cats
    news+Pl: []
  Empty:\n";
    assert_eq!(
        project(&[("a.yaml", yaml)]).run(&["test"]).success(),
        "ok: 12 tests passed in 1 file\n"
    );
}

#[test]
fn failures_name_the_line_and_the_difference() {
    let yaml = "Tests:\n  Nouns:
    cat+Sg: cat
    fish+Pl: fish
    ox+Pl: [oxes, ~oxen]
    cat+Pl: []
    no: 007\n";
    insta::assert_snapshot!(failed(project(&[("a.yaml", yaml)]).run(&["test"])));
}

#[test]
fn names_and_options_choose_what_is_checked() {
    let (cat, fish) = ("Tests:\n  c:\n    cat+Sg: cat\n", "Tests:\n  f:\n    fish+Pl: fishs\n");
    let files = [("c_x.yaml", cat), ("c.gen.yaml", cat), ("f_y.yaml", fish), ("f.ana.yaml", fish)];
    let project = project(&files);
    for (arguments, status) in [
        (&["c_x.yaml"][..], 1),
        (&["c_x.yaml", "--ignore-extra-analyses"], 0),
        (&["c_x.yaml", "-l"], 0),
        (&["c.gen.yaml", "f.ana.yaml"], 0),
        (&["f_y.yaml", "-i"], 1),
        (&["f_y.yaml", "-s"], 0),
        (&["-i", "--group", "c"], 0),
        (&["-i", "--type", "x"], 0),
        (&["-i", "--type", "y"], 1),
    ] {
        assert_eq!(project.run(&[&["test"], arguments].concat()).status, status, "{arguments:?}");
    }
}

#[test]
fn a_file_that_cannot_be_read_fails_and_the_rest_still_run() {
    let project = project(&[
        ("a.yaml", "Tests:\n  gå:\n    ö+Pl: [å, b\n"),
        ("b.yaml", "Tests:\n  cat+Pl: cats\n"),
        ("c.yaml", "Tests:\n  g:\n    cat+Pl: cats\nVerbs:\n    go: went\n"),
        ("d.yaml", "tests:\n"),
        ("e.yaml", "Tests:\n  g:\n    cat+Pl: cats\n"),
    ]);
    insta::assert_snapshot!(failed(project.run(&["test", "--message-format", "short"])));
}

#[test]
fn lexc_comments_hold_tests_even_when_a_script_reads_the_lexicon() {
    let tests = "!!€gt-norm: Nouns # remark
!!€ fish: fish+Pl ! one
!!€ fishs:\tfish+Pl # another
!!$ oxes: ox+Pl
!!$ cats: cat+Pl
!€ ignored: at+All
";
    let project = project(&[("main.xfst", "read lexc nouns.lexc\n")]);
    project.write("nouns.lexc", [tests, NOUNS].concat());
    let report = failed(project.run(&["test", "-i"]));
    assert_eq!(report, failed(project.run(&["test", "-i", "main.xfst"])));
    insta::assert_snapshot!(report);
}

#[test]
fn a_lexc_header_may_name_one_direction() {
    let status = |tests: &str, options: &[&str]| {
        let text = format!("LEXICON Root\nox:oxen # ;\nox:oxes # ;\nbull:oxen # ;\n{tests}");
        Project::new(&[("g.lexc", &text)]).run(&[&["test", "g.lexc"], options].concat()).status
    };
    assert_eq!(status("!!€norm: both\n!!€ oxes: ox", &[]), 1);
    assert_eq!(status("!!€norm.ana: one\n!!€ oxes: ox", &["--type", "norm"]), 0);
    assert_eq!(status("!!€norm.gen: one\n!!€ oxen: bull", &[]), 0);
    assert_eq!(status("!!€norm.ana: one\n!!€ oxen: bull", &[]), 1);
}

#[test]
fn a_test_gets_no_second_try() {
    let project = Project::new(&[
        ("g.lexc", "LEXICON Root\nx:o\u{308} # ;"),
        ("t.yaml", "Tests:\n  all:\n    x: ö"),
        ("t.words", "ö\n"),
    ]);
    let run = project.run(&["test", "g.lexc", "t.yaml"]);
    assert_eq!((run.status, run.stdout.matches("normal form").count()), (1, 2), "{}", run.stdout);
    project.run(&["test", "g.lexc", "t.words", "--accept"]).success();
    assert!(project.read("t.snap").ends_with("ö\t?\n".as_bytes()));
}
