//! `morfa diff`.

mod git;
mod reports;
mod summary;

use serde_json::{Value, json};

use crate::support::Project;

fn diff(old: &str, new: &str, options: &[&str]) -> Value {
    let project = Project::new(&[("old.regex", old), ("new.regex", new)]);
    let run =
        project.run(&[&["diff", "old.regex", "new.regex", "--format", "json"], options].concat());
    let report: Value = serde_json::from_str(&run.stdout).expect(&run.stderr);
    assert_eq!(run.status, i32::from(report["verdict"] != "same"));
    report
}

#[test]
fn other_paths_for_the_same_words_are_no_difference() {
    for (old, new) in [
        ("a:x b:0 ;", "a:0 b:x ;"),
        ("[a:x b:0 | c]+ ;", "[a:0 b:x | c]+ ;"),
        ("[{abcdefgh}:0 0:{ijklmnop} | c]+ ;", "[{abcdefgh}:{ijklmnop} | c]+ ;"),
        ("[a | b]+ ;", r#"["@P.F.A@" a "@R.F.A@" | b]+ ;"#),
        ("a | b ;", r#""@U.F.A@" [a | b | "@U.F.B@" c] ;"#),
        (r#"[a "+Pl":s]+ ;"#, "[a {+Pl}:s]+ ;"),
        ("?* ;", "[? | a]* ;"),
        ("[? a:0 0:b]* ;", "[? a:b]* ;"),
        ("[a::0.1 b::0.2]+ ;", "[a b::0.3]+ ;"),
        ("a::1 | a::2 ;", "a::1 ;"),
    ] {
        let same = json!({"verdict": "same", "complete": true, "added": [], "removed": [], "reweighted": [],
            "lemmas": [], "lemmas_complete": true, "forms_changed": false, "patterns": []});
        assert_eq!(diff(old, new, &[]), same, "{old} {new}");
    }
}

#[test]
fn a_finite_change_is_complete_even_beside_an_endless_realignment() {
    let report = diff("[a:x b:0]+ | c^30 ;", "[a:0 b:x]+ | d:e ;", &[]);
    assert_eq!(report["complete"], true);
    assert_eq!(report["added"], json!([{"analysis": "d", "form": "e"}]));
    assert_eq!(report["removed"], json!([{"analysis": "c".repeat(30), "form": "c".repeat(30)}]));
}

#[test]
fn many_changes_are_complete_if_flags_cut_the_loop() {
    let report = diff(r#"c | ["@D.F@" "@P.F.A@" [a | b]^10]+ ;"#, "c ;", &[]);
    assert_eq!(report["complete"], true);
    assert_eq!(report["removed"].as_array().unwrap().len(), 1024);
}

#[test]
fn endless_changes_come_shortest_first_and_are_marked() {
    let report = diff("a+ ;", "[a | b]+ ;", &["--limit", "4"]);
    let forms: Vec<&Value> =
        report["added"].as_array().unwrap().iter().map(|p| &p["form"]).collect();
    assert_eq!(forms, ["b", "ab", "ba", "bb"]);
    assert_eq!([&report["complete"], &report["complete_below_length"]], [&json!(false), &json!(6)]);
    assert_eq!(diff("a ;", "a | b | c ;", &["--limit", "2"])["complete"], true);
}

#[test]
fn what_cannot_be_proven_is_not_claimed() {
    let report = diff("[a:0]* [0:b]* ;", "[0:b]* [a:0]* ;", &["--effort", "0.005"]);
    assert_eq!([&report["verdict"], &report["complete"]], [&json!("unproven"), &json!(false)]);
    assert!(report["complete_below_length"].as_u64().unwrap() > 10);
}

#[test]
fn a_wildcard_gives_an_example_and_no_complete_list() {
    let report = diff("x ? ;", "x x ;", &[]);
    assert_eq!(report["removed"], json!([{"analysis": "xy", "form": "xy"}]));
    assert_eq!(report["complete"], false);
    // Only the identity is lost.
    let report = diff("?:0 0:? ;", "?:? - ? ;", &[]);
    assert_eq!(report["removed"], json!([{"analysis": "x", "form": "x"}]));
}

#[test]
fn a_change_in_one_direction_says_so() {
    let hidden = diff("s z | a:b ;", "s z | a:b | sz:c a ;", &[]);
    assert_eq!(hidden["removed"], json!([{"analysis": "sz", "form": "sz", "only": "generate"}]));
    let flagged = diff("a ;", r#"0:"@R.F@" a ;"#, &[]);
    assert_eq!(flagged["removed"], json!([{"analysis": "a", "form": "a", "only": "analyze"}]));
}

#[test]
fn weights_count_unless_ignored() {
    let change = json!([{"analysis": "a", "form": "a", "old_weight": 1.0, "new_weight": 2.5}]);
    assert_eq!(diff("a::1 ;", "a::2.5 ;", &[])["reweighted"], change);
    assert_eq!(diff("a::1 ;", "a::2.5 ;", &["--ignore-weights"])["verdict"], "same");
}
