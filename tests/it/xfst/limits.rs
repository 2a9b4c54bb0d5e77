use crate::support::Project;

#[track_caller]
fn cause(script: &str) -> String {
    let project = Project::new(&[("g.xfst", script), ("r.regex", "a @re\"r.regex\"")]);
    project.run(&["check", "g.xfst", "--message-format", "short"]).failure()
}

#[test]
fn deep_nesting_of_any_kind_is_refused() {
    let deep = |before: &str, after: &str| {
        format!("regex {}a{} ;", before.repeat(3_000), after.repeat(3_000))
    };
    let shapes = [
        ("[", "]"),
        ("(", ")"),
        ("~", ""),
        ("\\ ", ""),
        ("", "*"),
        ("", ":a"),
        ("", " | b & c"),
        ("", " .P. b"),
        ("(∃x)", ""),
    ];
    for (before, after) in shapes {
        assert!(
            cause(&deep(before, after)).contains("nested more than 1000 levels"),
            "{before}{after}"
        );
    }
}

#[test]
fn calls_cannot_go_on_for_ever() {
    assert!(
        cause("define F(X) G(X) ;\ndefine G(X) F(X) ;\nregex F(a) ;").contains("`F` calls itself")
    );
    assert!(cause("regex @re\"r.regex\" ;").contains("includes itself"));
    assert!(cause("source ./g.xfst").contains("already being run"));
    let chain: String = (0..2_000).map(|n| format!("define F{n}(X) F{}(X) ;\n", n + 1)).collect();
    assert!(cause(&(chain + "regex F0(a) ;")).contains("nest more than 1000 levels"));
}

#[test]
fn long_flat_expressions_compile() {
    let words: Vec<String> = (0..10_000).map(|number| format!("{{w{number}}}")).collect();
    let script = format!("regex [{}] - {} ;", words.join("\n| "), words[..2_000].join(" - "));
    let project = Project::new(&[("g.xfst", &script)]);
    assert_eq!(
        project.run(&["analyze", "g.xfst", "w9999", "w1"]).success(),
        "w9999\tw9999\n\nw1\t+?\n\n"
    );
}
