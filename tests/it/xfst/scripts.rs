use super::printed;
use crate::support::Project;

#[test]
fn the_stack_is_consumed_top_first() {
    let abc = "regex a ;\nregex b ;\nregex c ;\n";
    assert_eq!(printed(&format!("{abc}concatenate net\nwords")), "cba");
    assert_eq!(printed(&format!("{abc}turn\nconc\nwords")), "abc");
    assert_eq!(printed(&format!("{abc}pop\ncross\nwords")), "b:a");
    assert_eq!(printed("regex b ;\nregex a | b ;\nminus net\nwords"), "a");
    assert_eq!(printed("regex b -> c ;\nregex a:b ;\ncompose\ninv\nwords"), "c:a");
}

#[test]
fn a_definition_takes_an_expression_or_the_top_net() {
    let script = "regex a ;\ndefine A\nregex b ;\ndefine B ; C = c ;\ndefine D \n d ;\nregex A B C D ;\nwords";
    assert_eq!(printed(script), "abcd");
}

#[test]
fn symbols_labels_and_definitions_are_substituted() {
    assert_eq!(printed("regex a:b b ;\nsubstitute symbol \"+x\" for b\nwords"), "a:+x+x");
    assert_eq!(printed("regex a:b b ;\nsubstitute label c:0 for a:b\nwords"), "c:0b");
    assert_eq!(printed("define N {cat} ;\nregex X s ;\nsub def N for X # stems\nwords"), "cats");
}

#[test]
fn compile_replace_evaluates_each_bracketed_stretch() {
    let script = r#"regex 0:"^[" 0:%{ [{ka} | {tu}] 0:%} "+Pl":"^" 0:2 0:"^]" ;
        compile-replace lower
        pairs"#;
    assert_eq!(printed(script), "ka+Pl\tkaka tu+Pl\ttutu");
}

#[test]
fn each_test_can_hold_and_fail() {
    let tests = [
        ("null", "a - a", "a"),
        ("non-null", "a", "a - a"),
        ("functional", "a:0 0:b | a:b", "a:b | a:c"),
        ("identity", "a:0 0:a", "a:b"),
        ("unambiguous", "a:b | c:b", "a:0 0:b | a:b"),
        ("sequential", "a:b | c:b", "a:b c | a:d e"),
        ("upper-universal", "?*:0", "a*"),
        ("lower-bounded", "a*:0", "0:a*"),
        ("infinitely-ambiguous", "0:a*", "a:0*"),
        ("sublanguage", "x", "y"),
        ("overlap", "x | y", "y"),
    ];
    for (test, holds, fails) in tests {
        let script =
            [holds, fails].map(|net| format!("regex x | z ;\nregex {net} ;\ntest {test}\n"));
        assert_eq!(
            printed(&script.concat()).replace(" (1 = TRUE, 0 = FALSE)", ""),
            "1 0",
            "{test}"
        );
    }
}

#[test]
fn compiling_prints_nothing_and_saves_in_memory() {
    let script = "regex a ;\nregex b ;\nsave stack s.bin\nwrite att > b.att\necho hello\nprint net\n\
        system touch started\ndefine D c ;\nsave defined d.bin\nundefine D\nclear stack\n\
        load stack ./s.bin\nconcatenate net\ndefine S ;\nload defined d.bin\nregex S D @\"b.att\" ;";
    let project = Project::new(&[("g.xfst", script)]);
    assert_eq!(project.run(&["compile", "g.xfst", "-o", "g.morfa"]).success(), "");
    assert_eq!(project.analyze("g.morfa", "bacb"), ["bacb"]);
    assert!(["s.bin", "b.att", "d.bin", "started"].iter().all(|name| !project.path(name).exists()));
}

#[test]
fn files_are_found_beside_the_script_before_the_working_folder() {
    let project = Project::new(&[
        ("src/g.xfst", "source defs.xfst\nregex A @txt\"w.txt\" @stxt\"p.txt\" @re\"r.regex\" ;"),
        ("src/defs.xfst", "define A a ;"),
        ("defs.xfst", "define A z ;"),
        ("w.txt", "b\n\nc\n"),
        ("src/p.txt", "+Pl 0\ns s\n"),
        ("src/r.regex", "A # again\n"),
    ]);
    assert_eq!(project.generate("src/g.xfst", "ac+Pla"), ["acssa"]);
}

#[test]
fn an_unused_definition_is_checked_but_not_built() {
    let project = Project::new(&[
        ("huge.xfst", "define Huge a^4000000000 ;\nregex a ;"),
        ("wrong.xfst", "define Wrong F(a) ;\nregex a ;"),
    ]);
    assert_eq!(project.analyze("huge.xfst", "a"), ["a"]);
    assert!(project.run(&["check", "wrong.xfst"]).failure().contains("`F` is not a function"));
}

#[test]
fn an_assertion_is_checked_when_compiling() {
    let project = Project::new(&[("g.xfst", "regex a:b | a:c ;\nassert test functional")]);
    assert!(project.run(&["check", "g.xfst"]).failure().contains("does not hold"));
}
