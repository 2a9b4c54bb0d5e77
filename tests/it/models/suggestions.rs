use super::{project, run};

#[test]
fn suggestions_come_cheapest_first() {
    let output = run(&project(&[]), "suggest words.lexc dessert zzzzzz").success();
    let expected = "dessert\tdessert\t0\ndessert\tdesert\t1\ndessert\tdesserts\t1\n\
        dessert\tdeserts\t2\n\nzzzzzz\t+?\tinf\n\n";
    assert_eq!(output, expected);
}

#[test]
fn a_swap_can_be_one_edit() {
    let project = project(&[]);
    assert_eq!(run(&project, "suggest words.lexc wlak --limit 1").success(), "wlak\twalk\t2\n\n");
    let swapped = run(&project, "suggest words.lexc wlak --distance 1 --transpose").success();
    assert_eq!(swapped, "wlak\twalk\t1\n\n");
}

#[test]
fn weights_add_and_flags_are_obeyed() {
    let regex = r#"["@P.F.A@" c | "@P.F.B@" b::0.5] a ["@R.F.A@" t | "@R.F.B@" d] ;"#;
    let output = run(&project(&[("g.regex", regex)]), "suggest g.regex cad").success();
    assert_eq!(output, "cad\tcat\t1\ncad\tbad\t1.5\n\n");
}

#[test]
fn a_wildcard_in_the_grammar_stands_for_the_typed_letters() {
    let output = run(&project(&[("g.regex", r"\s s ;")]), "suggest g.regex ñ --distance 1");
    assert_eq!(output.success(), "ñ\tñs\t1\n\n");
}

#[test]
fn a_users_error_model_replaces_the_edits() {
    let project = project(&[("any.regex", "[? | [?:0]::0.75 | [0:?]::1]* ;")]);
    let output = run(&project, "suggest words.lexc fotö --errors errors.xfst").success();
    assert_eq!(output, "fotö\tphoto\t1.25\n\n");
    let endless = run(&project, "suggest words.lexc pho --errors any.regex").success();
    assert_eq!(endless, "pho\tphone\t1.5\npho\tphoto\t1.5\n\n");
    let tight = run(&project, "suggest words.lexc pho --errors any.regex --max-errors 1").success();
    assert_eq!(tight, "pho\t+?\tinf\n\n");
}

#[test]
fn rules_can_use_the_levenshtein_transducer() {
    let project = project(&[("near.regex", "{desert} .o. _edit(2) ;")]);
    let output = run(&project, "score near.regex desert dessert dsrt ñesert edsert dst").success();
    assert_eq!(super::numbers(&output), [0.0, 1.0, 2.0, 1.0, 2.0, f64::INFINITY]);
    let analyzed = run(&project, "analyze near.regex dessert --weights").success();
    assert_eq!(analyzed, "dessert\tdesert\t1\n\n");
}

#[test]
fn a_search_that_is_cut_short_warns_and_keeps_the_nearest_words() {
    let project = project(&[("g.regex", r#"_pattern("[0-9a-z]+") ;"#)]);
    let cut = run(&project, "suggest g.regex 000 --distance 3");
    assert!(cut.stderr.contains("too many words are near `000`"), "{}", cut.stderr);
    // One deletion, 105 substitutions and 141 insertions.
    assert_eq!(cut.success().lines().filter(|line| line.ends_with("\t1")).count(), 247);
}
