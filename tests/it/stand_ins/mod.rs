//! morfa under the names of HFST's programs.
#![cfg(unix)]

mod peers;
mod rules;

use crate::support::Project;

const LEXICON: &str = "Multichar_Symbols +Pl @P.Kind.y@ @R.Kind.y@
LEXICON Root
@P.Kind.y@fly Number ;
cat Number \"weight: 2\" ;
LEXICON Number
# ;
+Pl:%>s # ;
@R.Kind.y@+Pl:@R.Kind.y@%>n # ;
";

const RULES: &str = r#"Alphabet a c f l n s t y y:i %>:0 %>:e ;
Rules
"y to i" y:i <=> _ %>: ;
"e before s" %>:e <=> y: _ s ;
"#;

/// A project with the stand-ins in `bin`.
fn project() -> Project {
    let project = Project::new(&[("g.lexc", LEXICON), ("r.twolc", RULES)]);
    project.run(&["stand-ins", "bin"]).success();
    project
}

/// Runs a pipeline with the stand-ins first on PATH.
#[track_caller]
fn standing_in(project: &Project, line: &str) -> String {
    project.shell(&format!("PATH=\"$PWD/bin:$PATH\"; {line}"))
}

#[test]
fn an_apertium_recipe_gives_an_analyzer() {
    let printed = standing_in(
        &project(),
        r"hfst-lexc -q g.lexc -o g.hfst; hfst-twolc -q r.twolc -o r.hfst
          hfst-compose-intersect -1 g.hfst -2 r.hfst | hfst-invert | hfst-minimize | hfst-fst2fst -w -o a.hfstol
          printf 'flies\ncats\ncatn\n' | hfst-lookup -q a.hfstol",
    );
    assert_eq!(
        printed,
        "flies\tfly+Pl\t0.000000\n\ncats\tcat+Pl\t2.000000\n\ncatn\tcatn+?\tinf\n\n"
    );
}

#[test]
fn the_foma_format_drops_weights() {
    let printed = standing_in(
        &project(),
        "for format in openfst-tropical foma; do
           echo 'a::2' | hfst-regexp2fst --format=$format > n.hfst; morfa convert n.hfst -o n.att; grep -c 2 n.att || true
         done",
    );
    assert_eq!(printed, "1\n0\n");
}

#[test]
fn the_programs_say_what_they_are_and_what_they_lack() {
    insta::assert_snapshot!(standing_in(
        &project(),
        r"exec 2>&1; try() { echo \$ $1; sh -c $1 || echo exit $?; }; IFS=
          try 'hfst-lexc --version | sed s/morfa.[0-9.]*/morfa/'
          try 'hfst-info --atleast-version=3.16.0'
          try 'hfst-compose --do-not-harmonize a b'
          try 'hfst-lexc -f sfst g.lexc'
          try 'hfst-invert missing.hfst'
          try 'hfst-invert g.lexc'
          printf 'LEXICON Root\ncat Nuon ;\ndog+N # ;\n' > typo.lexc
          try 'hfst-lexc typo.lexc -o t.hfst'
          try 'hfst-lexc --Werror typo.lexc -o t.hfst'
          printf 'regex a ;\nregex [ b ;\nsave stack s.hfst\n' > bad.xfst
          try 'hfst-xfst -F bad.xfst'"
    ));
}

#[test]
fn a_file_that_is_no_link_to_morfa_is_never_replaced() {
    let project = project();
    project.run(&["stand-ins", "bin"]).success();
    project.write("mine/hfst-twolc", "mine");
    assert!(project.run(&["stand-ins", "mine"]).failure().contains("hfst-twolc"));
    assert_eq!(project.shell("ls mine; cat mine/*"), "hfst-twolc\nmine");
}

#[test]
fn a_step_that_fails_leaves_its_output_as_it_was() {
    let project = project();
    project.write("out.hfst", "old");
    standing_in(&project, "if echo '[ a' | hfst-regexp2fst -o out.hfst; then exit 1; fi");
    assert_eq!(project.read("out.hfst"), b"old");
}

/// GiellaLT makes the filters for one net from the alphabet of another.
#[test]
fn a_symbol_that_a_filter_removes_stays_in_the_alphabet() {
    let printed = standing_in(
        &project(),
        r#"for format in openfst-tropical foma; do
             echo '[0 <- "+Dial"] .o. [a "+Dial":0]' | hfst-regexp2fst -f $format | hfst-invert | hfst-summarize -v 2>&1 | grep -A1 'sigma set' | grep -c +Dial
           done"#,
    );
    assert_eq!(printed, "1\n1\n");
}
