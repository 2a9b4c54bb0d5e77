//! Rules that are huge, deep or explosive.

use super::{forms, project};
use crate::support::Project;

fn rule(context: &str) -> String {
    format!("Alphabet a b c a:b ; Rules \"big\" a:b <=> {context} ;")
}

fn cause(rules: &str) -> String {
    let arguments = [
        "compile",
        "g.lexc",
        "g.twol",
        "-o",
        "g.morfa",
        "--max-memory",
        "4",
        "--message-format",
        "short",
    ];
    project("a", rules).run(&arguments).failure()
}

#[test]
fn deep_nesting_is_refused_and_allowed_nesting_works() {
    let nested = |depth: usize| rule(&format!("{}c{} _", "[".repeat(depth), "]".repeat(depth)));
    assert!(cause(&nested(200_000)).contains("nested more than"));
    assert!(cause(&rule(&format!("{}c _", "~".repeat(5_000)))).contains("nested more than"));
    assert_eq!(forms("ca", &nested(990)), "ca>cb");
}

#[test]
fn what_outgrows_the_limit_is_refused_by_its_rule() {
    let variables: String = (0..40).map(|number| format!("V{number} in ( a c ) ")).collect();
    for context in [
        "c^4000000000 _".to_owned(),
        "~[ ?* c ?^40 ] _".to_owned(),
        format!("_ ; where {variables}"),
    ] {
        let message = cause(&rule(&context));
        assert!(message.contains("the rule \"big\": it outgrows"), "{message}");
    }
}

#[test]
fn contexts_whose_automata_would_be_exponential_are_cheap() {
    let gap = "b".repeat(40);
    let words = format!("c{gap}a c{gap}ba a{gap}c a{gap}bc");
    let expected = format!("c{gap}a>c{gap}b c{gap}ba>c{gap}ba a{gap}c>b{gap}c a{gap}bc>a{gap}bc");
    assert_eq!(forms(&words, &rule(".#. ?* c ?^40 _ ; _ ?* a: ?^40 .#. c ; _ ?^40 c")), expected);
}

#[test]
fn a_long_flat_union_compiles() {
    let choices: Vec<String> = (1..1000).map(|number| format!("c^{} b", number % 7 + 2)).collect();
    assert_eq!(
        forms("cba ccba", &rule(&format!("[ {} ] _", choices.join(" | ")))),
        "cba>cba ccba>ccbb"
    );
}

/// Each rule looks far back for its own letter, so that their net doubles with each.
fn independent_rules(count: usize) -> String {
    let letters = || ('a'..='z').take(count);
    let pairs: String = letters()
        .map(|letter| format!("{letter} %{{{letter}%}}:{letter} %{{{letter}%}}:0 "))
        .collect();
    let rules: String = letters()
        .map(|letter| format!("\"{letter}\" %{{{letter}%}}:{letter} <=> {letter} ?* _ ;\n"))
        .collect();
    format!("Alphabet {pairs} é ;\nRules\n{rules}")
}

#[test]
fn rules_alone_generate_without_their_net_what_they_do_with_it() {
    let project = Project::new(&[("few.twolc", &independent_rules(4))]);
    let (pieces, mut random) = (
        ["a", "b", "d", "{a}", "{b}", "{d}", "{z}", "{", "é", "e\u{301}", " ", "A", "ж"],
        fastrand::Rng::with_seed(15),
    );
    let mut word = |_| {
        String::from_iter((0..random.usize(..7)).map(|_| pieces[random.usize(..pieces.len())]))
            + "\n"
    };
    let words = String::from_iter((0..500).map(&mut word));
    project.run(&["compile", "few.twolc", "-o", "few.morfa"]).success();
    let [without, with] = ["few.twolc", "few.morfa"]
        .map(|grammar| project.pipe(&["generate", grammar], &words).success());
    assert_eq!(without, with);
}

#[test]
fn rules_whose_net_is_too_large_can_be_checked_and_tried() {
    let project = Project::new(&[("many.twolc", &independent_rules(26))]);
    assert!(
        project
            .run(&["compile", "--max-memory", "5", "many.twolc", "-o", "many.morfa"])
            .failure()
            .contains("5 MB")
    );
    assert_eq!(project.generate("many.twolc", "ab{a}{c}"), ["aba"]);
    assert_eq!(project.check(&["many.twolc"]), "");
}
