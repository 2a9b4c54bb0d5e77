//! What the operators do to a net's alphabet, and so to its wildcards.

use super::{assert_equivalent, printed};

#[test]
fn a_substituted_rule_stays_obligatory() {
    let rule = "define D m ;\nregex n -> x || HOLE _ ;";
    for command in ["symbol m for HOLE", "defined D for HOLE", "label m for HOLE"] {
        assert_eq!(printed(&format!("{rule}\nsubstitute {command}\ndown mn\ndown kn")), "mx kn");
    }
    assert_equivalent(&[], "", &[("`[~$HOLE, HOLE, m]", "~$m"), ("`[\\x, absent, m]", "\\x")]);
}

#[test]
fn substitution_knows_the_wildcards() {
    assert_eq!(printed("regex a b ;\nsubstitute label ?:x for a\ndown qb\ndown bb"), "xb ???");
    assert_eq!(printed("regex a b ;\nsubstitute symbol @_IDENTITY_SYMBOL_@ for a\ndown qb"), "qb");
    assert_eq!(printed("define D x ;\nregex a ? ;\nsubstitute defined D for ?\nwords"), "aa ax");
    assert_eq!(printed("regex a:b | c ;\nsubstitute label NOTHING for a:b\nwords"), "c");
    assert_eq!(printed("regex %0 a:0 ;\nsubstitute symbol x for 0\ndown xa"), "x");
}

#[test]
fn symbols_of_the_dropped_side_split_no_input() {
    assert_eq!(printed("regex [s | [x:sh].u] -> z ;\ndown sh"), "zh");
    assert_eq!(
        printed("regex sh:x ;\nlower-side net\ndefine X\nregex [s | X] -> z ;\ndown sh"),
        "zh"
    );
    assert_eq!(printed("regex [[\\sh] x:y].u ;\ndown shx\ndown qx"), "??? qx");
}

#[test]
fn a_merge_leaves_no_slot_open_that_it_can_fill() {
    let merged = |filler, template| {
        printed(&format!("list V a o ;\nregex {filler} .m>. {template} ;\nwords"))
    };
    assert_eq!(merged("[o* a]", "{kVVtVb}"), "kootab");
    assert_eq!(merged("[o a*]", "{VV}"), "oa");
    assert_eq!(merged("[o a]", "{VVV}"), "oaV");
}

#[test]
fn minus_takes_the_top_two() {
    assert_eq!(
        printed("regex x ;\nregex y ;\nregex x | y ;\nminus net\nwords\nassert-stack 2"),
        "x"
    );
}
