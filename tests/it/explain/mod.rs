//! `explain`, `paradigm` and `coverage`.

mod causes;

use insta::assert_snapshot;

use crate::support::Project;

const WORDS: &str = "\
Multichar_Symbols +N +Sg +Pl +Neg @P.MASS.ON@ @D.MASS@
LEXICON Root
Nouns ;
LEXICON Nouns
cat Number ;
city Number ;
fox Number ;
@P.MASS.ON@rice Number ;
< [1|2]+ > Number ;
LEXICON Number
+N+Sg:0 # ;
@D.MASS@+N+Pl:@D.MASS@^s # ;
";

const TWOLC: &str = r#"Alphabet a c e f i o r s t x y 1 2 y:i %^:0 %^:e ;
Rules
"y to i" y:i <=> t _ %^: ;
"e before s" %^:e <=> [ x | y:i ] _ s ;
"#;

const RULES: &str = r#"define YToI y -> i e || t _ "^" ;
define InsertE [..] -> e || s "^" _ s ;
define Cleanup "^" -> 0 ;
regex YToI .o. InsertE .o. Cleanup ;
"#;

fn project(rules: &str) -> Project {
    Project::new(&[
        ("words.lexc", WORDS),
        ("rules.twolc", TWOLC),
        ("rules.xfst", RULES),
        ("morfa.toml", &format!("sources = ['words.lexc', '{rules}']")),
    ])
}

#[track_caller]
fn explain(project: &Project, arguments: &[&str], status: i32) -> String {
    let run = project.run(&[&["explain"], arguments].concat());
    assert_eq!(run.status, status, "{}{}", run.stdout, run.stderr);
    run.stdout
}

#[test]
fn a_derivation_through_two_level_rules() {
    assert_snapshot!(explain(&project("rules.twolc"), &[".", "city+N+Pl"], 0));
}

#[test]
fn a_written_word_is_traced_through_replace_rules() {
    assert_snapshot!(explain(&project("rules.xfst"), &[".", "cities"], 0));
}

#[test]
fn a_regex_entry_is_named() {
    assert!(explain(&project("rules.xfst"), &[".", "12+N+Pl", "12s"], 0).contains("words.lexc:9"));
}

#[test]
fn where_the_lexicon_path_ends() {
    assert_snapshot!(explain(&project("rules.twolc"), &[".", "cat+N+Neg"], 1));
}

#[test]
fn the_flag_that_fails_and_where_it_was_set() {
    assert_snapshot!(explain(&project("rules.twolc"), &[".", "rice+N+Pl", "rices"], 1));
}

#[test]
fn the_two_level_rule_that_rejects_the_closest_alignment() {
    assert_snapshot!(explain(&project("rules.twolc"), &[".", "fox+N+Pl", "foxs"], 1));
}

#[test]
fn a_form_that_no_feasible_pairs_spell_is_blamed_on_an_entry() {
    assert!(
        explain(&project("rules.twolc"), &[".", "fox+N+Pl", "fixes"], 1)
            .contains("gives `fox`, and the form needs `fix`")
    );
}

#[test]
fn a_replace_rule_that_should_have_applied() {
    assert_snapshot!(explain(&project("rules.xfst"), &[".", "fox+N+Pl", "foxes"], 1));
}

#[test]
fn a_replace_rule_that_should_not_have_applied() {
    assert_snapshot!(explain(&project("rules.xfst"), &[".", "city+N+Pl", "citys"], 1));
}

#[test]
fn of_two_rules_that_must_both_change_the_first_is_blamed() {
    let project = Project::new(&[(
        "g.xfst",
        "define A a -> x ;\ndefine B b -> y ;\ndefine C c -> z ;\nregex {abc} .o. A .o. B .o. C ;",
    )]);
    assert!(
        explain(&project, &["g.xfst", "abc", "xbc"], 1)
            .contains("the rule `B` (g.xfst:2) turns xbc into xyc")
    );
    assert!(explain(&project, &["g.xfst", "abc", "q"], 1).contains("the cause is not known"));
}

#[test]
fn a_script_is_followed_through_unions_and_eliminated_flags() {
    let project = project("rules.xfst");
    project.write(
        "main.xfst",
        "read lexc words.lexc\neliminate flags\ndefine Words\nsource rules.xfst\ndefine Rules\n\
         define Irregular [{cat} \"+N\" \"+Pl\"]:{kitties} ;\n\
         define All Irregular .P. [Words .o. Rules] ;\nregex All ;\n",
    );
    assert!(explain(&project, &["main.xfst", "city+N+Pl"], 0).contains("rules.xfst:1  YToI"));
    assert!(
        explain(&project, &["main.xfst", "rice+N+Pl"], 1)
            .contains("the flag @D.MASS@ at words.lexc:12")
    );
    assert!(
        explain(&project, &["main.xfst", "cat+N+Pl", "cats"], 1)
            .contains("`All` (main.xfst:7) leaves it out")
    );
}

#[test]
fn a_compiled_net_has_nothing_to_explain() {
    let project = project("rules.xfst");
    project.run(&["compile", "-o", "net.morfa"]).success();
    assert!(
        project.run(&["explain", "net.morfa", "cats"]).failure().contains("no entries or rules")
    );
}

#[test]
fn the_shell_explains_and_lists_paradigms() {
    let project = project("rules.twolc");
    let output = project.pipe(&["shell", "."], "explain fox+N+Pl foxs\nparadigm fox\n").success();
    assert!(
        output.contains("\"e before s\" (rules.twolc:4)") && output.contains("fox+N+Pl\tfoxes"),
        "{output}"
    );
    let output =
        project.pipe(&["shell"], "define R a -> b ;\nregex {ca} .o. R ;\nexplain ca\n").success();
    assert!(output.contains("R  ca → cb"), "{output}");
}

#[test]
fn a_paradigm_obeys_flags_and_stops_at_the_lemma() {
    let project = project("rules.twolc");
    assert_eq!(
        project.run(&["paradigm", ".", "city"]).success(),
        "city+N+Pl\tcities\ncity+N+Sg\tcity\n"
    );
    assert_eq!(project.run(&["paradigm", ".", "rice"]).success(), "rice+N+Sg\trice\n");
    assert!(project.run(&["paradigm", ".", "cit"]).stderr.contains("no lemma `cit`"));
}

#[test]
fn an_endless_paradigm_is_cut_and_says_so() {
    let project = Project::new(&[
        ("g.regex", r#"("Re+":r) {go} "+Again":x*"#),
        ("h.regex", r#""Re+":r {go}"#),
    ]);
    let run = project.run(&["paradigm", "g.regex", "go", "--limit", "2"]);
    assert_eq!(run.stdout, "go\tgo\ngo+Again\tgox\n");
    assert!(run.stderr.contains("only the 2 forms"));
    assert_eq!(project.run(&["paradigm", "h.regex", "go"]).success(), "Re+go\trgo\n");
}

#[test]
fn coverage_counts_tokens_and_types() {
    let project = project("rules.twolc");
    project.write("text.txt", "Cats, foxes and cats and\nmice and a fox.");
    assert_snapshot!(project.run(&["coverage", ".", "text.txt"]).success());
    project.write("empty.txt", " … ");
    assert!(project.run(&["coverage", ".", "empty.txt"]).failure().contains("no word"));
}

#[test]
fn a_paradigm_has_inflection_then_derivation_then_compounds() {
    let regex = r#"{ox} ["+N":0 "+Pl":s "+Definite":0 | "+Der/y":y | "+Cmp":0 a] ;"#;
    let listed = Project::new(&[("g.regex", regex)]).run(&["paradigm", "g.regex", "ox"]).success();
    assert_eq!(listed, "ox+N+Pl+Definite\toxs\nox+Der/y\toxy\nox+Cmpa\toxa\n");
}

#[test]
fn the_other_normal_form_is_tried() {
    let project =
        Project::new(&[("g.lexc", "Multichar_Symbols +N\nLEXICON Root\nkylä+N:kylä # ;")]);
    assert_eq!(project.run(&["paradigm", "g.lexc", "kyla\u{308}"]).success(), "kylä+N\tkylä\n");
    assert!(explain(&project, &["g.lexc", "kyla\u{308}"], 0).contains("g.lexc:3"));
}

#[test]
fn a_pair_that_no_rule_confines_is_shown_with_its_declaration() {
    let project = project("rules.twolc");
    project.write("rules.twolc", TWOLC.replace("y:i %^:0", "y:i\nc:k %^:0"));
    assert!(
        explain(&project, &[".", "kat"], 0)
            .contains("c:k, which no rule confines (declared at rules.twolc:2)")
    );
}

#[test]
fn an_explanation_can_be_coloured() {
    let grammar = morfa::Compiler::new().text("g.lexc", "LEXICON Root\ncat # ;").open().unwrap();
    let explanation = grammar.explainer().unwrap().explain("cat", Some("cot")).unwrap();
    assert!(explanation.render(true).starts_with("\x1b[1;31mcat → cot is blocked\x1b[0m"));
    assert!(!explanation.to_string().contains('\x1b'));
}
