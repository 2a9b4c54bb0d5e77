//! The limits in docs/limits.md that bear on compiling and writing. Lookup's are tested with lookup.

mod shortcuts;

use crate::support::Project;

fn check(regex: &str, options: &[&str]) -> crate::support::Run {
    let project = Project::new(&[("g.xfst", &format!("regex {regex} ;\n"))]);
    project.run(&[&["check", "g.xfst", "--message-format", "short"], options].concat())
}

fn nested(depth: usize) -> String {
    format!("{}a{}", "[b ".repeat(depth), "]".repeat(depth))
}

#[test]
fn nesting_is_limited_and_the_limit_can_be_raised() {
    let cause = check(&nested(200_000), &[]).failure();
    assert!(cause.starts_with("g.xfst:1:") && cause.contains("--max-depth"), "{cause}");
    check(&nested(1_500), &[]).failure();
    check(&nested(1_500), &["--max-depth", "4000"]).success();
}

#[test]
fn a_huge_power_is_refused_by_name() {
    let cause = check("b a^4000000000", &[]).failure();
    assert!(cause.contains("`a^4000000000`") && cause.contains("--max-memory"), "{cause}");
}

#[test]
fn an_exponential_net_is_refused_by_name() {
    let cause = check("~[[a|b]* a [a|b]^40]", &["--max-memory", "4"]).failure();
    assert!(cause.contains("[a|b]* a [a|b]^40") && cause.contains("4 MB"), "{cause}");
}

#[test]
fn a_flat_union_of_many_words_compiles() {
    let words: Vec<String> = (0..100_000).map(|number| format!("{{w{}}}", number * 7)).collect();
    let project = Project::new(&[("g.regex", &words.join(" | "))]);
    assert_eq!(project.analyze("g.regex", "w699993"), ["w699993"]);
}

#[test]
fn a_long_chain_of_definitions_needs_no_stack() {
    let script = format!("define X a ;\n{}regex X ;\n", "define X X.i ;\n".repeat(20_000));
    assert_eq!(Project::new(&[("g.xfst", &script)]).analyze("g.xfst", "a"), ["a"]);
}

/// A limit on file size stands in for a full disk; with its signal left on, it kills the program
/// in the middle of writing, as Ctrl-C might.
#[cfg(unix)]
#[test]
fn a_write_that_fails_or_is_killed_leaves_the_old_file_whole() {
    let project = Project::new(&[("big.regex", "[a|b]* a [a|b]^9"), ("net.morfa", "old")]);
    for (prelude, status) in [("trap '' XFSZ;", Some(2)), ("", None)] {
        let script = format!(
            "{prelude} ulimit -c 0; ulimit -f 1; exec \"$0\" compile big.regex -o net.morfa"
        );
        let mut shell = std::process::Command::new("sh");
        let run = shell
            .args(["-c", &script, env!("CARGO_BIN_EXE_morfa")])
            .current_dir(project.path(""))
            .output()
            .unwrap();
        assert_eq!(run.status.code(), status);
        assert_eq!(project.read("net.morfa"), b"old");
    }
}
