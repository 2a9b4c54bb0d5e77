//! The lemmas and the patterns.

use serde_json::{Value, json};

use crate::support::Project;

const COMPOUNDS: &str = "Multichar_Symbols +N +Sg +Pl +Cmp +Q @U.K.A@ @U.K.B@
LEXICON Root
ox N ;
fox N ;
hippopotamus N ;
sea Linked ;
sun Linked ;
LEXICON Linked
N ;
+N+Cmp%#:s Root ;
LEXICON N
+N+Sg:0 End ;
+N+Pl:s End ;
+N%#:0 Root ;
LEXICON End
# ;
%#ko+Q:ko # ;
";

fn run(old: &str, new: &str, options: &[&str]) -> String {
    let project = Project::new(&[("old.lexc", old), ("new.lexc", new)]);
    project.run(&[&["diff", "old.lexc", "new.lexc"], options].concat()).stdout
}

fn report(old: &str, new: &str) -> Value {
    serde_json::from_str(&run(old, new, &["--format", "json", "--limit", "60"])).unwrap()
}

#[track_caller]
fn assert_lemmas(old: &str, new: &str, expected: &[&str]) {
    let report = report(old, new);
    let lemmas = report["lemmas"].as_array().unwrap().iter().map(|each| &each["lemma"]);
    assert_eq!(json!(Vec::from_iter(lemmas)), json!(expected));
    assert_eq!(report["lemmas_complete"], true);
}

#[test]
fn every_lemma_is_named_though_the_changes_are_endless() {
    let new = COMPOUNDS.replace("\nox N ;", "").replace("hippopotamus N ;", "");
    assert_lemmas(COMPOUNDS, &new, &["hippopotamus", "ox"]);
    assert_lemmas(&new, COMPOUNDS, &["hippopotamus", "ox"]);
    assert_eq!(report(COMPOUNDS, &new)["complete"], false);
}

#[test]
fn a_compound_counts_under_the_part_that_changed() {
    assert_lemmas(COMPOUNDS, &COMPOUNDS.replace("Cmp%#:s", "Cmp%#:e"), &["sea", "sun"]);
    assert_lemmas(COMPOUNDS, &COMPOUNDS.replace("Q:ko", "Q:ka"), &["ko"]);
}

#[test]
fn a_changed_flag_counts_only_where_it_blocks_a_word() {
    let old = COMPOUNDS
        .replace("+N+Sg:0 End ;", "@U.K.A@+N+Sg:@U.K.A@ End ;")
        .replace("\nfox", "\n@U.K.A@fox");
    assert_lemmas(&old, &old.replace("@U.K.A@fox", "@U.K.B@fox"), &["fox"]);
}

#[test]
fn a_prefix_with_no_tag_makes_no_lemma_of_its_own() {
    let letters = || 'a'..='p';
    let names: String = letters()
        .flat_map(|a| letters().map(move |b| format!("N{a}{b}+Prop:N{a}{b} # ;\n")))
        .collect();
    let old = format!(
        "Multichar_Symbols +Prop\nLEXICON Root\nNames ;\nNorth- Names ;\nx-Nab+Prop # ;\nLEXICON Names\n{names}"
    );
    assert_lemmas(
        &old,
        &old.replace("Nab+Prop:Nab # ;", "").replace("x-Nab+Prop # ;", ""),
        &["Nab", "x-Nab"],
    );
}

#[test]
fn a_guesser_has_no_complete_list() {
    let old = "Multichar_Symbols +Pl\nLEXICON Root\n< [a|b]+ > N ;\nLEXICON N\n+Pl:s # ;";
    assert_eq!(report(old, &old.replace(":s", ":z"))["lemmas_complete"], false);
}

#[test]
fn a_renamed_tag_is_one_pattern() {
    let report = report(COMPOUNDS, &COMPOUNDS.replace("+Pl", "+Plur"));
    assert_eq!(
        report["patterns"],
        json!([{"side": "analysis", "from": "+Pl", "to": "+Plur", "lemmas": 5}])
    );
    assert_eq!(report["forms_changed"], false);
}

fn many_nouns() -> String {
    let stems: String =
        ('a'..='z').flat_map(|a| ["ba", "lo", "mub"].map(|b| format!("k{a}{b} N ;\n"))).collect();
    format!("Multichar_Symbols +Sg +Pl\nLEXICON Root\n{stems}LEXICON N\n+Sg:0 # ;\n+Pl:s # ;\n")
}

#[test]
fn what_fits_no_pattern_stands_out() {
    let new = many_nouns().replace("+Sg", "+Sing").replace(":s", ":z").replace("kqlo N ;", "");
    insta::assert_snapshot!(run(&many_nouns(), &new, &[]));
}

#[test]
fn the_page_opens_on_the_summary_and_marks_the_letters() {
    let page = run(&many_nouns(), &many_nouns().replace(":s", ":z"), &["--format", "html"]);
    let summary = page.find("78 lemmas changed, and no other").unwrap();
    assert!(summary < page.find("<table").unwrap());
    assert!(page.contains("kaba<del>s</del>") && page.contains("kaba<ins>z</ins>"), "{page}");
}
