use super::{assert_equivalent, printed};
use crate::support::Project;

#[test]
fn operators_bind_as_in_the_peers() {
    let rows = [
        ("a | b & b | c", "b | c"),
        ("[a|b|c] - a - b | d", "c | d"),
        (r"\a*", r"[\a]*"),
        ("~a*", "~[a*]"),
        ("~a/x", "[~a]/x"),
        ("a b/x c", "a [b/x] c"),
        ("a < b | c", "a < [b | c]"),
        ("a <> b | c", "a b | b a | a c | c a"),
        ("a:b^2", "a:b a:b"),
        ("a:b c:d.i", "a:b d:c"),
        ("a:b .P. c:d .o. b:x", "a:x"),
        ("a | b .x. c", "a:c | b:c"),
        ("a -> b || c _ .o. b -> d", "[a -> b || c _] .o. [b -> d]"),
        ("a^<3 | b^>1 | c^2,3 | d^<0", "0 | a | a a | b b+ | c c (c)"),
        ("[a ∪ b] ∩ ¬a ∘ b:c", "b:c"),
        ("[a:b]₁ [a × c]⁻¹ | ∅", "a c:a"),
        ("[a:b | c:d] .-u. a:x", "c:d"),
        ("[a:b | c:d] .-l. d", "a:b"),
        (r"[a b c d] /\/ [b d]", "a c"),
        ("`[a b:a, a, x y]", "[x|y] b:[x|y]"),
        ("x ... y <- a", "[a -> x ... y].i"),
        ("x <- [..] || a _", "[[..] -> x || a _].i"),
        ("a(->)b", "a (->) b"),
        ("a -> b || c ___ d", "a -> b || c _ d"),
    ];
    assert_equivalent(&[], "", &rows);
}

#[test]
fn words_quotes_and_escapes() {
    let rows = [
        ("{a0} %0 0 \"\" []", "a \"0\" \"0\""),
        ("10 a0", "\"10\" \"a0\""),
        (r#""\u00e9" "\\" "\"" "\""#, r#"é %\ %" %\"#),
        ("{a;#!} \";\" # a ; comment\n b", "a %; %# %! %; b"),
        ("Vw %Vw \"Vw\" {Vw}", "a a \"Vw\" V w"),
        ("?a?*", "? a ?*"),
        ("λε h₂", "\"λε\" \"h₂\""),
    ];
    assert_equivalent(&[], "define Vw a ;", &rows);
}

#[test]
fn functions_see_the_definitions_at_the_call() {
    let prelude = "define G c ;\ndefine F(X) X | G ;\ndefine F(X, Y) X .o. Y ;\ndefine G d ;";
    let rows = [
        ("F(a) e", "[a | d] e"),
        ("F(F(a))", "a | d"),
        ("F(a -> b, b -> c || _ d, e _, a d)", "[a -> b, b -> c || _ d, e _] .o. a d"),
    ];
    assert_equivalent(&[], prelude, &rows);
}

#[test]
fn the_foma_dialect_reads_sloppy_expressions_as_foma_does() {
    let rows = [
        ("a .o b", "a o b"),
        ("a^{2}", "a 2"),
        ("a -> b || c", "a -> b"),
        ("a -> b || [c _ d]", "a -> b"),
        ("a -> b , c", "a -> b"),
        ("a -> b || c _ , d -> e", "a -> b , d -> e || c _"),
    ];
    assert_equivalent(&["--dialect", "foma"], "", &rows);
    assert_equivalent(&["--dialect", "foma"], "", &[("a? ε Σ", "\"a?\" ?")]);
    for (sloppy, _) in rows {
        let error = Project::new(&[]).pipe(&["run"], format!("regex {sloppy} ;")).failure();
        assert!(error.contains("--dialect foma"), "{error}");
    }
}

#[test]
fn a_comment_sign_does_not_silently_cut_a_lexicon_entry_short() {
    let project = Project::new(&[("a.lexc", "LEXICON Root\n< a # b > # ;\n")]);
    assert!(project.run(&["check", "a.lexc"]).failure().contains("makes a comment"));
    assert!(
        project.run(&["analyze", "--dialect", "foma", "a.lexc", "ab"]).success().contains("ab\tab")
    );
}

#[test]
fn patterns_are_languages_of_letters() {
    let rows = [
        (r#"_pattern("^[a-c]{2,}(x|yz)?$")"#, "[a|b|c]^>1 (x | y z)"),
        (r#"_pattern("[^a;]\"")"#, r#"\[a|%;] %""#),
        (r#"_pattern("\p{Lu}\p{Ll}+") & [{Жук} | {жук} | {ЖУК}]"#, "{Жук}"),
    ];
    assert_equivalent(&[], "", &rows);
}

#[test]
fn weights_count_edits_and_occurrences() {
    let edits =
        "regex _edit(2) .o. [{cart} | {cat} | {dog}] ;\nset print-weight ON\ndown cat\ndown cut";
    assert_eq!(printed(edits), "cat\t0 cart\t1 cat\t1 cart\t2");
    assert_eq!(printed("regex $::1.5 a ;\nset print-weight ON\ndown aba\ndown b"), "aba\t3 ???");
}

#[test]
fn a_root_merges_into_its_template() {
    let script = "list C k t b ;\nlist V a e o-q ;\nregex a+ .m>. [{CVCVC} .<m. {ktb}] ;\nwords";
    assert_eq!(printed(script), "katab");
}

#[test]
fn formulas_describe_languages() {
    let rows = [
        ("(∃x)(x ∈ a b)", "$[a b]"),
        ("(∀x)(x ∈ a → _S(x, b))", "a => _ b"),
        ("(∃x)(∃y)(x ∈ a ∧ y ∈ b ∧ x ≺ y)", "$[a ?* b]"),
        ("(∃x)(∃y)(x ∈ a ∧ y ∈ b ∧ _S(x, y))", "$[a b]"),
        ("(∃x)(∃y)(x ∈ a ∧ y ∈ a ∧ x ≠ y)", "$[a ?* a]"),
        ("(∃x)(∃y)(x ∈ a ? ∧ y ∈ ? b ∧ x = y)", "$[a b]"),
        ("(∀x)(x ∈ a → (∃y)(y ∈ b ∧ y ≻ x))", "a => _ ?* b"),
    ];
    assert_equivalent(&[], "", &rows);
}

#[test]
fn a_sign_that_lacks_an_operand_is_a_letter() {
    let rows = [
        ("× | ÷ | ¬ | ₂ | →", "%× | %÷ | %¬ | %₂ | %→"),
        ("×:x 0:∪ [₁]", "%×:x 0:%∪ %₁"),
        ("x -> × || a ≠ _ ¬", "x -> %× || a %≠ _ %¬"),
        ("a × b", "a:b"),
    ];
    assert_equivalent(&[], "", &rows);
}
