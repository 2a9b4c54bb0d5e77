//! Each dialect reads as its tool, and with none a difference is warned of.

use crate::support::Project;

/// A script, a command, and what that prints in foma's dialect, in HFST's, and with none.
const DIFFERENCES: &[(&str, &str, [&str; 3])] = &[
    ("regex m m ->@ x ;", "down mmm", ["xm", "mx", "mx"]),
    ("regex m @-> x , m n @-> y ;", "down mn", ["xn y", "y", "y"]),
    ("regex m <- n || n _ ;", "up nnn", ["nmn", "nmm", "nmm"]),
    ("regex m -> x , n (->) y ;", "down mn", ["xn xy", "xy", "xn xy"]),
    ("regex [0 -> x || m _ n] .o. ?^<5 ;", "down mn", ["mn mxn mxxn", "mxn", "mn mxn mxxn"]),
    ("regex m => \\n _ ;", "down m", ["???", "m", "???"]),
    ("regex m ?:0 ;", "down m", ["???", "m", "???"]),
    ("define N m ;\nregex \"N\" ;", "words", ["N", "m", "N"]),
    ("regex m × n ;", "upper-words", ["m", "m×n", "m"]),
    ("regex m#n\n;", "words", ["m", "m#n", "m"]),
    ("regex m₁ ;", "words", ["m", "m₁", "m₁"]),
    ("regex \"m\\-\" ;", "words", ["m\\-", "m-", "m\\-"]),
    ("regex m ;\nsubstitute symbol x y for m", "words", ["x", "x y", "x y"]),
    ("regex m n ;\nsubstitute symbol 0 for m", "words", ["n", "0n", "n"]),
    ("regex \"+m\" ;\nsubstitute symbol x for %+m", "words", ["+m", "+m", "x"]),
    (
        "define D k ;\nregex m -> n || X _ ;\nsubstitute defined D for X",
        "down km",
        ["km kn", "kn", "kn"],
    ),
    ("define D k ;\nregex m:X ;\nsubstitute defined D for X", "down m", ["k", "X", "k"]),
    (
        "regex k ; regex l ; regex m ; regex n ;\nrotate stack\nconcatenate net",
        "words",
        ["kmln", "klmn", "kmln"],
    ),
    ("read spaced-text\nm n\nx y\nEND;", "lower-words", ["xy", "mn xy", "xy"]),
];

#[test]
fn each_dialect_reads_as_its_tool() {
    let project = Project::new(&[]);
    for (script, command, expected) in DIFFERENCES {
        for (dialect, expected) in ["foma", "hfst", "standard"].into_iter().zip(expected) {
            let run =
                project.pipe(&["run", "--dialect", dialect], format!("{script}\n{command}\n"));
            let is_warned_of = run.stderr.contains("dialect-difference");
            assert_eq!(is_warned_of, dialect == "standard", "{dialect}: {script}\n{}", run.stderr);
            assert_eq!(
                run.success().trim_end().replace('\n', " "),
                *expected,
                "{dialect}: {script}"
            );
        }
    }
}

#[test]
fn a_construct_that_both_read_alike_is_not_warned_of() {
    let alike = [
        "m+ ->@ x",
        "m m ->@ 0",
        "m @-> x , n @-> y",
        "m <- n || k _",
        "[..] -> x || m _ n",
        "m => k \\n _",
        "[m | ?:0]*",
        "[?]:0",
    ];
    for regex in alike {
        assert_eq!(Project::new(&[("g.regex", regex)]).check(&["g.regex"]), "", "{regex}");
    }
}

#[test]
fn a_difference_is_shown_by_an_input_and_folded() {
    let project = Project::new(&[
        ("a.xfst", "regex 0 -> e || x _ s ;"),
        ("b.xfst", "regex 0 -> u || k _ l ;"),
    ]);
    insta::assert_snapshot!(project.run(&["check", "a.xfst", "b.xfst"]).stderr);
}

#[test]
fn what_only_one_tool_reads_needs_its_dialect() {
    let run = |dialect, script| Project::new(&[]).pipe(&["run", "--dialect", dialect], script);
    let contexts = "regex e -> 0 || m _ ,, n _ , k _ ;\ndown menekele";
    assert_eq!(run("foma", contexts).success(), "mnkle\n");
    assert!(run("standard", contexts).failure().contains("--dialect foma"));
    let edge = run("hfst", "regex m .#. -> x ;\ndown mm");
    assert!(edge.stderr.contains("idle-rule"));
    assert_eq!(edge.success(), "xx\n");
}

#[test]
fn an_empty_match_is_not_the_longest() {
    let run = |dialect, rule, word| {
        let script = format!("regex {rule} ;\ndown {word}");
        Project::new(&[]).pipe(&["run", "--dialect", dialect], script).success()
    };
    for dialect in ["standard", "foma", "hfst"] {
        assert_eq!(run(dialect, "(m) @-> x || k _", "kmn"), "kxn\n");
    }
    assert_eq!(run("standard", "(m) ->@ x || _ n", "kmn"), "kxn\n");
    assert_eq!(run("hfst", "(m) @-> x || k _", "kn"), "kxn\n");
}

#[test]
fn a_directed_rule_with_a_lower_context_loses_no_word() {
    assert_eq!(super::printed(r"regex [m+ n+ | n+ m+] @-> x \\ _ x ; down mnnmx"), "xxx");
    assert_eq!(super::printed("regex [n+ m] >@ m // m _ [m|n] ? ; down mnnmnk"), "mmnk");
}

#[test]
fn flags_go_by_the_dialect() {
    let negative = r#"regex ["@N.F.b@" m | "@P.F.a@" n | "@N.F.b@" "@U.F.a@" k] "@D.F.a@" ;"#;
    let one_sided = "set flag-is-epsilon ON\nregex \"@R.F.a@\":0 m | n .o. ?* ;";
    let wildcard = r#"regex "@P.F.a@" m .o. ~$["@P.F.a@" n] | k ;"#;
    let project =
        Project::new(&[("n.xfst", negative), ("o.xfst", one_sided), ("w.xfst", wildcard)]);
    assert!(
        project
            .check(&["n.xfst"])
            .contains("warning[dialect-difference]: `@D.F.a@` after `@N.F.b@`")
    );
    let known = |dialect, file| {
        let said = project.run(&["analyze", "--dialect", dialect, file, "k", "m", "n"]).success();
        said.lines()
            .filter(|line| !line.ends_with("+?"))
            .filter_map(|line| line.get(..1))
            .collect::<String>()
    };
    assert_eq!(["n.xfst", "o.xfst", "w.xfst"].map(|file| known("foma", file)), ["", "mn", "m"]);
    assert_eq!(["n.xfst", "o.xfst", "w.xfst"].map(|file| known("hfst", file)), ["m", "n", ""]);
}
