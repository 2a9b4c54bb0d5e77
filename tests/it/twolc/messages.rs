//! Errors and warnings, as people read them.

use super::project;

const HEAD: &str = "Alphabet\na e k l %{A%}:a %{A%}:e ;\nSets\nFront = e ;\nCons = k l ;\nRules\n";
const HARMONY: &str = "\"harmony\"\n%{A%}:e <=> Front Cons* _ ;\n";
const WORDS: &str = "kal<%{A%}> el<%{A%}>";

fn said(words: &str, rules: &str, format: &str, status: i32) -> String {
    let run = project(words, rules).run(&[
        "compile",
        "g.lexc",
        "g.twol",
        "-o",
        "g.morfa",
        "--message-format",
        format,
    ]);
    assert_eq!(run.status, status, "{rules}\n{}", run.stderr);
    run.stderr
}

/// Each text's last line, and what is said of the text.
fn table<'a>(texts: impl IntoIterator<Item = &'a str>, before: &str, status: i32) -> String {
    let entry = |text: &str| {
        let messages = said(WORDS, &format!("{before}{text}"), "short", status);
        format!("{}\n{messages}\n", text.replace('\n', " ⏎ "))
    };
    texts.into_iter().map(entry).collect()
}

#[test]
fn sound_rules_are_met_with_silence() {
    assert_eq!(said(WORDS, &format!("{HEAD}{HARMONY}"), "short", 0), "");
    let habit = "\"r\" a:e <=> k _ ; \"s\" k:l <=> _ k ; \"t\" e:0 <=> e _ ;";
    assert_eq!(said(WORDS, &format!("{HEAD}{HARMONY}{habit}"), "short", 0), "");
}

#[test]
fn one_run_reports_every_syntax_error() {
    let rules = "Alphabet\na e k\nSets\nFront = e\nCons = k ;\nRules\n\"one\"\na:e <=> [ Front Cons* _ ;\n\"two\"\nk:e -> a _ ;\n";
    insta::assert_snapshot!(said(WORDS, rules, "human", 2));
}

#[test]
fn mistakes_in_declarations() {
    let texts = [
        "Alphabet a {A}:e ;",
        "Alphabet a : e ;",
        "Alphabet a %\n;",
        "Alphabet a %;\nRules",
        "alphabet a ;",
        "Alphabet a ;\nVowel = a ;",
        "Alphabet a ;\n\"r\" a:e <=> _ ;",
        "Sets Vowel a e ;",
        "Sets Vowel = a:e ;",
        "Sets Front_Vowel = e ;",
        "Sets V = a ;\nrules\n\"r\" a:e <=> _ ;",
        "Sets V = a ;\n\"r\" a:e <=> _ ;",
        "Definitions D = a | ( e ;",
        "Definitions D = a ; Rules \"r\" a:e <=> D: _ ;",
    ];
    insta::assert_snapshot!(table(texts, "", 2));
}

#[test]
fn mistakes_in_rules() {
    let texts = [
        "a:e <=> k _ ;",
        "\"r a:e <=> k _ ;",
        "\"r\"",
        "\"r\" a:e k _ ;",
        "\"r\" a:e<= k _ ;",
        "\"r\" a : e <=> k _ ;",
        "\"r\" a:e <=> k ;",
        "\"r\" a:e <=> k _\n\"s\" k:l => _ ;",
        "\"r\" a:e <=> k _\nl _ ;",
        "\"r\" a:e <=> k _ l _ ;",
        "\"r\" a:e <=> k ] _ ;",
        "\"r\" a:e <=> ( k ] _ ;",
        "\"r\" a:e <=> _ + k ;",
        "\"r\" a:e <=> k ^X _ ;",
        "\"r\" a:e <=> k^3,2 _ ;",
        "\"r\" a:e <=> Frnot: _ ;",
        "\"r\" a:e <=> Cons:Front _ ;",
        "\"r\" a:e <=> X _ ; were X in ( k ) ;",
        "\"r\" a:e <=> X _ ; where X ( k ) ;",
        "\"r\" a:e <=> X _ ; where X in ( k ;",
        "\"r\" a:e <=> X _ ; where X in ( k ) mached ;",
        "\"r\" a:e <=> X _ ; where X in ( k ) ; except l _ ;",
        "\"r\" a:X <=> Y _ ; where X in ( e ) Y in ( k l ) matched ;",
    ];
    insta::assert_snapshot!(table(texts, HEAD, 2));
}

#[test]
fn warnings_about_rules() {
    let texts = [
        "\"r\" %{A%}:k <=> Front Cons* _ ;",
        "\"r\" %{A%}:e <=> Frnot Cons* _ ;",
        "\"r\" %{A%}:e <=> Front Cons* _ ; k:0 _ ; %{A%} _ ;",
        "\"r\" %{A%}:e<=> Front Cons* _ ;",
        "\"r\" Cons:0 <=> _ k ;",
        "\"r\" %{A%}:e <=>",
        "\"r\" 0:e <= k _ k ;",
        "\"r\" 0:e <=> k _ ;",
        "Alphabet 0:e ;",
        "\"r\" %{A%}:e <= l _ ; \"s\" %{A%}:e => Front l _ ;",
        "\"r\" %{A%}:e <=> l _ ; \"s\" %{A%}:e /<= a l _ .#. ;",
        "Sets Cons = k l m # ; Alphabet 0 ; Rules \"r\" %{A%}:e <=> Cons _ ;",
    ];
    insta::assert_snapshot!(table(texts, HEAD, 0));
}

#[test]
fn a_conflict_is_shown_on_a_word_that_it_costs() {
    let rules = format!("{HEAD}{HARMONY}\"back after l\"\n%{{A%}}:a <= l _ ;\n");
    insta::assert_snapshot!(said(WORDS, &rules, "human", 0));
    assert_eq!(said("kal<%{A%}> ek<%{A%}>", &rules, "short", 0), "");
    let barred = said("kal<%{A%}> <@P.F.A@>el<%{A%}><@D.F.A@>", &rules, "short", 0);
    assert!(!barred.contains("rule-conflict"), "{barred}");
}

#[test]
fn symbols_that_the_rules_do_not_know_are_shown_in_the_lexicon() {
    let rules = format!("Alphabet l:r ;\n{HEAD}{HARMONY}");
    insta::assert_snapshot!(said("el<%{A%}> el<%{I%}> el<%{U%}> kar ko", &rules, "human", 0));
}
