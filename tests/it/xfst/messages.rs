use crate::support::Project;

fn messages(script: &str, options: &[&str]) -> String {
    let lexicon = "Multichar_Symbols sh\nLEXICON Root\nshe # ;\ncash # ;\n";
    let project = Project::new(&[("g.xfst", script), ("words.lexc", lexicon)]);
    project.run(&[&["check", "g.xfst"], options].concat()).stderr
}

#[test]
fn each_broken_command_gets_one_error() {
    let script = r#"define Vowel [ a | e ;
define Stop p | t
define Voice t -> d || Vowel _ Vowel ;
define Clean "^ -> 0 ;
define Plural +Pl -> s ;
define Drop my_name -> 0 ;
define Twice(X) X X | ;
defien Late a ;
regex Voice .o Clean .o. Twice(Stop) ;
regex a(b) ;
push Voise
print wrods
read lexc word.lexc
regex Voice ;
  .o. Clean ;
"#;
    insta::assert_snapshot!(messages(script, &[]));
}

#[test]
fn mistakes_in_one_line_each() {
    let script = r#"regex a -> b || c ;
regex a -> b || c _ , d -> e ;
regex a -> b || [c _ d] ;
regex [a -> b] || c _ ;
regex a -> b c -> d ;
regex a -> b || c _ d _ ;
regex -> b ;
regex a [..] b ;
regex a , b ;
regex a | | b ;
regex a: ;
regex ( a ] ;
regex a ) ;
regex {a ;
regex @P.Case.Nom@ ;
regex a^{2} ;
regex a^{3,2} ;
regex a^99999999999999999999 ;
regex _eq(a) ;
regex _edit(a) ;
regex _pattern("a{2") ;
regex _pattern("a\bc") ;
regex `[a, b] ;
regex "\ud800" ;
regex ;
define F(X Y) X ;
define Body
  a b ;
substitute symbol a b
set flag-is-epsilon maybe
invert net twice
"#;
    insta::assert_snapshot!(messages(script, &["--message-format", "short"]));
}

#[test]
fn doubtful_words_are_warned_of_once() {
    let script = "define Sibilant s | x | ch | c ;
define Early Later h ;
define Later = a ;
define Insert [..] -> e || Sibilent _ s , Sibilent _ x , Nasal _ ;
define Odd [ε | a\u{a0}b | e?] .o. [x -> || _ s] ;
set flag-is-epsilom ON
regex Insert .o. Cleanup ;
substitute symbol a for q
system ls
";
    insta::assert_snapshot!(messages(script, &[]));
}

#[test]
fn deliberate_multichar_symbols_are_left_alone() {
    let script = r#"define Sound sh | "ch" | ch | %^s | h2 ;
define Tags pl:s | Noun:0 | p | l | c | h ;
read lexc words.lexc
define Words ;
regex Words STEM | Sound | Tags ;
substitute defined Words for STEM
"#;
    let messages = messages(script, &["--message-format", "short"]);
    assert!(!messages.contains("g.xfst"), "{messages}");
}

#[test]
fn a_script_must_leave_a_net() {
    insta::assert_snapshot!(
        messages("define A a ;\ndefine Rule A -> b ;\n", &[]) + &messages("define A ;\n", &[])
    );
}

#[test]
fn a_forgotten_definition_stands_out_unless_tags_are_written_like_it() {
    let warns =
        |rest: &str| messages(&format!("define V a ;\nregex {rest} ;"), &[]).contains("`Onset`");
    assert!(warns("Onset V"));
    assert!(!warns("Onset V | Noun | Verb | Plural"));
}

#[test]
fn word_lists_and_files_of_one_expression_are_checked_too() {
    let project =
        Project::new(&[("w.txt", "inch\ncat \n \n"), ("g.regex", "@txt\"w.txt\" .o. ch -> x")]);
    insta::assert_snapshot!(project.run(&["check", "g.regex", "--message-format", "short"]).stderr);
}
