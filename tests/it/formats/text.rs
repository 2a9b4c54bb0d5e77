//! The ways in which other programs write nets as text, and files of several nets.

use crate::support::Project;

fn generated(text: &str, options: &[&str], input: &str) -> (String, String) {
    let run =
        Project::new(&[("n.att", text)]).run(&[&["generate", "n.att", input], options].concat());
    let said = run.stderr.clone();
    (run.success().lines().filter_map(|line| line.split('\t').nth(1)).collect(), said)
}

#[test]
fn the_name_of_the_empty_string_is_told_from_the_file() {
    let lttoolbox =
        "0\t1\tλ\tε\t0.000000\t\n1\t0.000000\n--\n0\t1\tx\ty\t0.000000\t\n1\t0.000000\n";
    let (output, said) = generated(lttoolbox, &[], "λ");
    assert!(output.is_empty() && said.contains("`ε` is read as the empty string"), "{said}");
    assert_eq!(generated(lttoolbox, &["--att-epsilon", "ε"], "x"), ("y".into(), String::new()));
    assert_eq!(generated(lttoolbox, &["--att-epsilon", "@0@"], "λ").0, "ε");
    let (output, said) = generated("0\t1\tλ\tε\n1\n", &[], "λ");
    assert!(output == "ε" && said.contains("other Greek letters"), "{said}");
    assert_eq!(generated("0\t1\tx\tε\n1\t2\t@0@\ty\n2\n", &[], "x"), ("εy".into(), String::new()));
    assert_eq!(generated("0\t1\tx\t<eps>\n1\t2\t<eps>\ty\n2\n", &[], "x").0, "y");
}

#[test]
fn our_own_text_is_never_guessed_at() {
    let project = Project::new(&[("g.regex", r#"x:"ε" y:"<eps>""#)]);
    project.run(&["convert", "g.regex", "-o", "n.att"]).success();
    assert_eq!(project.generate("n.att", "xy"), ["ε<eps>"]);
    assert_eq!(project.check(&["n.att"]), "");
}

#[test]
fn the_start_is_told_from_the_order_of_the_lines() {
    assert_eq!(generated("2\t0\tx\ty\n0\t1\ty\tz\n1\n", &[], "xy").0, "yz");
    assert_eq!(generated("2\t0\tx\ty\n0\t1\ty\tz\n1\n", &["--dialect", "hfst"], "y").0, "z");
    assert_eq!(generated("1\t2\ty\tz\n0\t1\tx\ty\n2\n", &[], "xy"), ("yz".into(), String::new()));
    assert_eq!(generated("0\t1\tx\t0.5\n1\t2\ty\n2\n", &[], "xy").0, "xy");
}

#[test]
fn the_default_symbol_takes_what_no_other_arc_does() {
    let text = "0\t1\t@_DEFAULT_SYMBOL_@\tz\n0\t1\tx\tx\n1\t2\ty\ty\n2\n";
    assert_eq!(["xy", "yy", "qy"].map(|input| generated(text, &[], input).0), ["xy", "zy", "zy"]);
}

#[test]
fn several_nets_are_joined_as_their_tool_joins_them() {
    let project = Project::new(&[]);
    project
        .pipe(&["run"], "regex x:y ;\nregex y:z ;\nsave stack n.bin\nsave stack n.hfst")
        .success();
    assert_eq!(project.generate("n.bin", "x"), ["z"]);
    assert_eq!([project.generate("n.hfst", "x"), project.generate("n.hfst", "y")], [["y"], ["z"]]);
    assert!(project.check(&["n.hfst"]).contains("holds 2 nets, which are alternatives"));
}

#[test]
fn prolog_is_read_with_either_tools_backslashes() {
    let words = |labels: [&str; 3]| {
        let arcs = labels
            .iter()
            .zip(0..)
            .map(|(label, at)| format!("arc(n, {at}, {}, {label}).\n", at + 1));
        let text = format!("network(n).\n{}final(n, 3).\n", arcs.collect::<String>());
        Project::new(&[("n.pl", &text)]).pipe(&["run"], "read prolog n.pl\npairs").success()
    };
    assert_eq!(words([r#""\":"\"""#, r#""\n""#, r#"":":")""#]), "\\\\n:\t\"\\n)\n");
    assert_eq!(words([r#""\\":"\"""#, r#""\\n""#, r#"":":")""#]), "\\\\n:\t\"\\n)\n");
}

#[test]
fn optimized_lookup_needs_no_header() {
    let project = Project::new(&[("g.regex", "x:y::2")]);
    project.run(&["convert", "g.regex", "-o", "n.hfstol"]).success();
    let bytes = project.read("n.hfstol");
    project.write("bare", &bytes[8 + usize::from(bytes[5])..]);
    assert_eq!(project.generate("bare", "x"), ["y"]);
}

#[test]
fn a_dash_is_standard_input() {
    let (project, net) = (Project::new(&[("g.regex", "x")]), "0\t1\tx\ty\n1\n");
    assert_eq!(project.pipe(&["words", "-"], net).success(), "y\n");
    assert_eq!(project.pipe(&["convert", "-", "--to", "att", "-o", "-"], net).success(), net);
    assert_eq!(project.pipe(&["generate", "-", "x"], net).success(), "x\ty\n\n");
    project.pipe(&["compile", "g.regex", "-", "-o", "n.morfa"], net).success();
    assert_eq!(project.generate("n.morfa", "x"), ["y"]);
    assert!(project.pipe(&["generate", "-"], net).failure().contains("both the net and the words"));
}

#[test]
fn an_export_says_which_words_foma_will_lose() {
    let said = |regex| {
        Project::new(&[("g.regex", regex)])
            .run(&["convert", "g.regex", "--to", "foma", "-o", "n"])
            .stderr
    };
    assert!(said(r#"["th" e]:{the}"#).contains("foma will not find `the`"));
    assert!(said("{e\u{301}}").contains("U+0301"));
    assert_eq!(said(r#"["th" e]:{hte}"#), "");
}
