//! One mistake is planted in a small grammar, and the likeliest cause must be that mistake.

use serde_json::Value;

use crate::support::Project;

const WORDS: &str = "\
Multichar_Symbols +N +Sg +Pl +Gen +Q %^U %^I @P.K.A@ @P.K.B@ @R.K.A@
LEXICON Root
hand Strong ;
land Strong ;
fisk Weak ;
@P.K.A@vatn Bound ;
LEXICON Strong
+N+Sg:0 Case ;
+N+Pl:%^Uur Case ;
LEXICON Weak
+N+Sg:0 Case ;
+N+Pl:ar Case ;
LEXICON Bound
@R.K.A@+N+Sg:@R.K.A@ Case ;
LEXICON Case
# ;
+Gen:s Clitic ;
LEXICON Clitic
# ;
+Q:ka # ;
";

const RULES: &str = r#"Alphabet a d f h i k l n r s t u v a:o %^U:0 %^I:0 ;
Sets C = d n ;
Rules
"other rounding" a:o <=> _ C* %^I: ;
"rounding" a:o <=> _ C* %^U: ;
"#;

fn planted(old: &str, new: &str) -> Project {
    assert!(WORDS.contains(old) || RULES.contains(old));
    let [words, rules] = [WORDS, RULES].map(|text| text.replacen(old, new, 1));
    Project::new(&[
        ("w.lexc", &words),
        ("r.twolc", &rules),
        ("morfa.toml", "sources = ['w.lexc', 'r.twolc']"),
    ])
}

fn causes(project: &Project, input: &str) -> Vec<Value> {
    let run = project.run(
        &[&["explain", "--format", "json", "."], &Vec::from_iter(input.split(' '))[..]].concat(),
    );
    assert_eq!(run.status, 1, "{}{}", run.stdout, run.stderr);
    serde_json::from_str::<Value>(&run.stdout).unwrap()["causes"].as_array().unwrap().clone()
}

#[test]
fn each_kind_of_mistake_comes_first() {
    let mut said = String::new();
    for (old, new, input, kind, line) in [
        ("fisk", "fsik", "fisk+N+Pl fiskar", "lemma", 5),
        ("fisk", "fisj:fisk", "fisk+N+Pl fiskar", "lemma", 5),
        ("fisk", "fisk:fikk", "fisk+N+Pl fiskar", "lexicon", 5),
        ("fisk Weak ;", "", "fisk+N+Pl fiskar", "lemma", 2),
        ("fisk Weak", "fisk Bound", "fisk+N+Pl fiskar", "lexicon", 5),
        ("fisk Weak", "fisk Waek", "fisk+N+Pl fiskar", "lexicon", 5),
        ("+N+Pl:ar", "+N+Pl:at", "fisk+N+Pl fiskar", "lexicon", 12),
        ("+N+Pl:ar", "+N+Ol:ar", "fisk+N+Pl fiskar", "lexicon", 12),
        ("s Clitic", "s #", "fisk+N+Sg+Gen+Q fiskska", "lexicon", 17),
        ("@P.K.A@vatn", "@P.K.B@vatn", "vatn+N+Sg vatn", "flag", 14),
        ("_ C* %^U:", "_ t C* %^U:", "hand+N+Pl hondur", "rule", 5),
        ("_ C* %^U:", "_ C* u:", "hand+N+Pl hondur", "rule", 4),
    ] {
        let first = causes(&planted(old, new), input).remove(0);
        let lines =
            Vec::from_iter(first["places"].as_array().unwrap().iter().map(|place| &place["line"]));
        assert!(
            first["kind"] == kind && lines.contains(&&line.into()) && first["verified"] == true,
            "{new}: {first}"
        );
        said += &format!("{old} → {new}\n  {}\n", first["text"].as_str().unwrap());
    }
    insta::assert_snapshot!(said);
}

#[test]
fn with_a_second_mistake_the_first_is_not_claimed_to_be_enough() {
    let first = causes(&planted("fisk", "fsik"), "fisk+N+Pl zzzzzzzzzzzz").remove(0);
    assert!(first["kind"] == "lemma" && first["verified"] == false, "{first}");
}

#[test]
fn a_pair_that_was_never_declared() {
    let project = planted("+N+Pl:ar", "+N+Pl:%>ar");
    let first = causes(&project, "fisk+N+Pl fiskar").remove(0);
    assert!(first["text"].as_str().unwrap().contains("the pair `>:0`"), "{first}");
}

#[test]
fn a_lone_word_is_read_as_a_form() {
    let project = planted("fisk", "fisk");
    let first = |word| causes(&project, word).remove(0);
    assert_eq!([&first("handur")["kind"], &first("handur")["analysis"]], ["rule", "hand+N+Pl"]);
    insta::assert_snapshot!(project.run(&["explain", "hvilar"]).stdout);
}

#[test]
fn a_symbol_that_hides_a_word() {
    let project = Project::new(&[("g.regex", "{visz} | sz o ;")]);
    let report = project.run(&["explain", "g.regex", "visz", "visz"]).stdout;
    assert!(report.contains("lookup reads `sz` as one symbol"), "{report}");
}

#[test]
fn a_sign_that_begins_no_tag_is_a_letter_of_the_word() {
    let report = planted("fisk", "fisk").run(&["explain", "fisk<ar"]).stdout;
    assert!(report.starts_with("fisk<ar has no analysis"), "{report}");
}
