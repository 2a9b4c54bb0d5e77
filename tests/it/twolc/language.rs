//! What the property tests leave out: names, variables, precedence, diacritics and conflicts.

use super::{forms, forms_with};
use crate::support::Project;

fn with_rule(words: &str, rule: &str) -> String {
    forms(words, &format!("Alphabet a b c d x a:b ; Rules \"rule\" {rule}"))
}

#[test]
fn operators_bind_as_in_hfst() {
    assert_eq!(with_rule("ca da", "a:b <=> .#. [ c | d & d ] _ ;"), "ca>ca da>db");
    assert_eq!(with_rule("cxda xcda", "a:b <=> .#. c d/x _ ;"), "cxda>cxdb xcda>xcda");
    assert_eq!(with_rule("cca dda", "a:b <=> .#. \\c* _ ;"), "cca>cca dda>ddb");
    assert_eq!(with_rule("ca cca", "a:b <=> .#. ~c^2 _ ;"), "ca>cb cca>cca");
    assert_eq!(with_rule("cda cxda", "a:b <=> c: d _ ;"), "cda>cdb cxda>cxda");
    assert_eq!(with_rule("cda cxda", "a:b <=> c : d _ ;"), "cda>cda cxda>cxdb");
}

#[test]
fn a_bare_hash_is_the_edge_or_the_symbol() {
    assert_eq!(with_rule("a c%#a", "a:b <=> # _ ;"), "a>b c#a>c#b");
    assert_eq!(with_rule("a c%#a", "a:b <=> .#. _ ;"), "a>b c#a>c#a");
    assert_eq!(with_rule("a c%#a", "a:b <=> %# _ ;"), "a>a c#a>c#b");
}

#[test]
fn variables_combine_freely_matched_or_mixed() {
    let each = |clause: &str| with_rule("cca cda", &format!("a:b <=> X Y _ ; where {clause} ;"));
    assert_eq!(each("X in ( c d ) Y in ( c d )"), "cca>ccb cda>cdb");
    assert_eq!(each("X in ( c d ) Y in ( c d ) matched"), "cca>ccb cda>cda");
    assert_eq!(each("X in ( c d ) Y in ( c d ) mixed"), "cca>cca cda>cdb");
    assert_eq!(each("X in ( c d ) matched and Y in ( x d ) matched"), "cca>cca cda>cdb");
}

#[test]
fn sets_in_a_list_are_matched_whole_if_their_members_cannot_be() {
    let rules = "Alphabet a e i k H:a H:e ; Sets Back = a ; Front = e i ;
        Rules \"harmony\" H:X <=> V k _ ; where X in ( a e ) V in ( Back Front ) matched ;";
    assert_eq!(forms("akH ikH", rules), "akH>aka ikH>ike");
}

#[test]
fn a_diacritic_is_seen_only_by_the_rules_that_name_it() {
    let rules = "Alphabet a c e ; Diacritics ' ; Rules \"blind\" a:b <=> c _ ; \"seeing\" e:i <=> c _ ; ' ' _ ;";
    assert_eq!(forms("c'a c'e c''e", rules), "c'a>cb c'e>ce c''e>ci");
}

#[test]
fn unmentioned_flags_are_skipped_and_still_obeyed() {
    let project = super::project(
        "<@P.F.A@>c<@R.F.A@>a d<@R.F.A@>a",
        "Alphabet a c d ; Rules \"r\" a:b <=> .#. ? _ ;",
    );
    project.run(&["compile", "g.lexc", "g.twol", "-o", "g.morfa"]).success();
    assert_eq!(project.generate("g.morfa", "ca"), ["cb"]);
    assert!(project.generate("g.morfa", "da").is_empty());
}

#[test]
fn the_more_specific_rule_wins_only_on_request() {
    let general = "\"general\" a:b <=> c _ ;";
    let specific = "\"specific\" a:d <=> x c _ ;";
    for rules in [[general, specific], [specific, general]] {
        let rules = format!("Alphabet a c x ; Rules {}", rules.join(" "));
        assert_eq!(forms("ca xca", &rules), "ca>cb xca>");
        assert_eq!(forms_with(&["--resolve-left-conflicts"], "ca xca", &rules), "ca>cb xca>xcd");
    }
    let crossing = "Alphabet a c ; Rules \"one\" a:b <=> c _ ; \"two\" a:d <=> _ c ;";
    assert_eq!(forms_with(&["--resolve-left-conflicts"], "cac", crossing), "cac>");
    let inserting = "Alphabet a c ; Rules \"one\" 0:x <=> a _ a ; \"two\" 0:y <=> c a _ a ;";
    assert_eq!(forms_with(&["--resolve-left-conflicts"], "aa caa", inserting), "aa>axa caa>caya");
}

#[test]
fn nothing_is_inserted_outside_the_edges() {
    assert_eq!(forms("c", "Alphabet c ; Rules \"final\" 0:x => _ .#. ;"), "c>c,cx");
}

#[test]
fn rules_alone_apply_to_any_string() {
    let project = Project::new(&[("g.twol", "Alphabet n p ; Rules \"nasal\" n:m <=> _ p ;")]);
    assert_eq!(project.generate("g.twol", "inpüt"), ["impüt"]);
}

#[test]
fn a_set_wins_over_a_definition_of_its_name() {
    let rules = "Alphabet a b c ; Sets S = b ; Definitions S = c ; Rules \"r\" a:x <=> _ S ;";
    assert_eq!(forms("ab ac", rules), "ab>xb ac>ac");
}
