//! Mistakes that only the whole grammar shows, and their innocent twins.

use crate::support::Project;

const LEXICON: &str = "Multichar_Symbols +Pl\nLEXICON Root\ngrasshopper # ;\nbus+Pl:bus^ # ;\n";

fn said(files: &[(&str, &str)]) -> String {
    Project::new(files).check(&files.iter().map(|file| file.0).collect::<Vec<_>>())
}

fn said_of_rule(rule: &str) -> String {
    said(&[("words.lexc", LEXICON), ("r.regex", rule)])
}

#[test]
fn a_rule_that_can_never_apply() {
    let rules = [
        "s .#. -> z",
        "[s | r .#.] -> z",
        "s -> z .#.",
        "∅ -> 0",
        "[s & r] -> z",
        "s -> z || _ .#. r",
        "s -> z || r .#. _",
        "s -> z || [r - r] _",
        "~[s:z] | ?*",
    ];
    insta::assert_snapshot!(rules.map(said_of_rule).concat());
    assert_eq!(said_of_rule("s -> z || [r | .#.] [a | .#.] _ (.#.) ?*"), "");
}

#[test]
fn rules_before_their_lexicon() {
    let before = |name, rules| said(&[(name, rules), ("words.lexc", LEXICON)]);
    assert!(
        before("r.twolc", "Alphabet s %^:0 ;")
            .contains("r.twolc:1:1: warning[rules-before-lexicon]")
    );
    assert!(before("r.regex", "%^ -> e s").contains("warning[rules-before-lexicon]"));
    assert_eq!(before("r.regex", r#""+Plural" <- "+Pl""#), "");
    assert_eq!(before("r.regex", r#"~$"+Pl""#), "");
}

#[test]
fn a_word_that_a_rule_hides() {
    let warning = "warning[hidden-word]: `grasshopper` spells `sh` letter by letter";
    assert!(said_of_rule(r#"s %^ -> "sh""#).starts_with(&format!("r.regex:1:10: {warning}")));
    assert!(said(&[("words.lexc", LEXICON), ("r.twolc", "Alphabet %^:sh ;")]).contains(warning));
    assert_eq!(said_of_rule(r#"s %^ -> "sh" .o. "sh" -> s h"#), "");
    assert_eq!(said(&[("g.regex", r#""sh" | "@R.F.x@" s h"#)]), "");
}

#[test]
fn normal_forms_that_differ_between_files() {
    let (composed, decomposed) = ("LEXICON Root\nsö # ;", "LEXICON Root\nso\u{308} # ; ! or ö");
    let count = |files: &[(&str, &str)]| said(files).matches("mixed-normalization").count();
    assert_eq!(count(&[("w.lexc", decomposed), ("r.regex", "ö -> e")]), 1);
    assert_eq!(count(&[("w.lexc", composed), ("r.regex", "{o\u{308}} -> e")]), 1);
    assert_eq!(count(&[("w.lexc", decomposed), ("r.twolc", "Alphabet s o ö:e ;")]), 1);
    assert_eq!(count(&[("w.lexc", decomposed), ("r.regex", "{o\u{308}} -> ö")]), 0);
    assert_eq!(count(&[("w.lexc", decomposed), ("r.regex", "s -> z # not ö")]), 0);
}

#[test]
fn a_forgotten_matched() {
    let warns = |clause: &str| {
        let rules = format!(
            "Alphabet s z p b s:z p:b ;\nRules\n\"Voice\" X:Y <=> _ .#. ; where {clause} ;"
        );
        said(&[("r.twolc", &rules)]).contains("forgotten-matched")
    };
    assert!(warns("X in (s p) Y in (z b)"));
    assert!(!warns("X in (s p) Y in (z b) matched") && !warns("X in (s p) Y in (z b) freely"));
    assert!(!warns("X in (s p) Y in (z)"));
}

#[test]
fn a_sum_of_weights_loses_no_word() {
    let lexicon = "LEXICON Root\nx End \"weight: 2e38\" ;\nLEXICON End\n# \"weight: 2e38\" ;";
    let project = Project::new(&[
        ("g.lexc", lexicon),
        ("g.regex", "[x::200000000000000000000000000000000000000]+ .o. ?*"),
    ]);
    assert!(project.check(&["g.lexc"]).contains("warning[huge-weight]"));
    assert_eq!(project.analyze("g.lexc", "x"), ["x"]);
    assert_eq!(project.analyze("g.regex", "xxx"), ["xxx"]);
    assert!(
        !project.run(&["analyze", "g.regex", "xxx", "--format", "json"]).success().contains("null")
    );
}

#[test]
fn letters_run_together_only_where_letters_were_meant() {
    let warns = |files: &[(&str, &str)]| said(files).contains("letters-run-together");
    assert!(warns(&[("words.lexc", LEXICON), ("r.regex", "a -> e || _ ss")]));
    assert!(warns(&[("g.regex", "[bus | s u b] .o. u -> o")]));
    for script in
        ["ss -> s .o. s -> z", "s -> sh .o. sh -> h", "[s:sh | h]*", "[s | h | sh]* .o. sh -> x"]
    {
        assert!(!warns(&[("g.regex", script)]), "{script}");
    }
}

#[test]
fn warnings_are_folded_across_files() {
    let lexicon = "Multichar_Symbols +Sg\nLEXICON Root\na+Du:a # ;\nb+Du:b # ;";
    let project = Project::new(&[
        ("a.lexc", lexicon),
        ("b.lexc", lexicon),
        ("g.xfst", "read lexc a.lexc\nread lexc b.lexc\nunion net"),
    ]);
    let said = project.check(&["g.xfst"]);
    assert!(said.lines().count() == 1 && said.contains("(and 3 more like it)"), "{said}");
}
