use insta::assert_snapshot;

use super::compile;

#[test]
fn every_broken_entry_is_reported_in_one_run() {
    let text = r#"LEXICON Root
cat Number
dog Number ;
hot dog Number ;
cow Number "a gloss ;
a:b:c Number ;
hen<n>:hen Number ;
< a | b Number ;
< a | > Number ;
< a > ;
pig Number ;;
ox Number
;
# a comment
yak! Number ;
5"x Number ;
eel "a fish" Number ;
bee Number "weight: 1e99" ;
lexicon Verbs
bat Number
LEXICON Number
# ;
"#;
    assert_snapshot!(compile(text, &[]).failure());
}

#[test]
fn mistakes_before_the_first_lexicon() {
    let texts = [
        "",
        "cat # ;\ndog # ;",
        "Multichar_symbols +N\nLEXICON Root\na # ;",
        "Multichar_Symbols +N ;\nLEXICON Root\na # ;",
        "Multichar_Symbols <n> <pl>\nLEXICON Root\na # ;",
        "Multichar_Symbols +N\nLexicon\nRoot\na # ;\nb # ;",
        "Definitions\nV = a | e\nLEXICON Root\n< V > # ;",
        "LEXICON Root\nN ;\nLEXICON\u{a0}N\na # ;\nb # ;\nLEXICON\u{a0}M\nc d ;",
        "LEXICON Root\na # ;\n%",
    ];
    let short =
        |text| format!("{text:?}\n{}", compile(text, &["--message-format", "short"]).failure());
    assert_snapshot!(texts.map(short).join("\n"));
}

#[test]
fn a_text_that_is_not_lexc_gets_a_bounded_answer() {
    let said = compile(&format!("LEXICON Root\n{}", "< {\n".repeat(200)), &[]).failure();
    assert_eq!(said.matches("has no closing `>`").count(), 50);
    assert!(said.contains("too many errors"));
}
