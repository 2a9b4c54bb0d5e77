use insta::assert_snapshot;

use super::compile;

fn warnings(text: &str, options: &[&str]) -> String {
    let run = compile(text, options);
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.stderr
}

#[test]
fn continuations() {
    let text = "\
LEXICON Root
Nouns
Verbs ;
cat Nmuber ;
rat Nmuber ;
dog ;
+Pl:Number ;
hen\u{a0}Number ;
yak Later ;
ox Spiral ;
bee Nouns ;
LEXICON Nouns
Number ;
LEXICON Verbs
# ;
LEXICON Number
# ;
LEXICON Later
LEXICON Spiral
a Spiral ;
LEXICON Spare
b Rare ;
LEXICON Rare
c # ;
LEXICON Verbs
d # ;
";
    assert_snapshot!(warnings(text, &[]));
}

#[test]
fn tags() {
    let text = "\
Multichar_Symbols +N +Pl Neg+ %<n%> %{A%} ^Weak [Abs]
LEXICON Root
cat+N+Sg:cat # ;
dog+N+Sg:dog # ;
+Nom:0 # ;
+\u{420}l:s # ;
Caus+:a # ;
%<pl%>:l%{a%}r # ;
[Erg.Pl]:k^Waek # ;
< \"+N\":0 \"+Lp\":s > # ;
Multichar_Symbols +Sg
";
    let short = ["--message-format", "short"];
    let (first, rest) = text.split_at(text.find("%<pl").unwrap());
    let header = &text[..text.find("cat").unwrap()];
    assert_snapshot!(warnings(first, &[]) + &warnings(&format!("{header}{rest}"), &short));
}

#[test]
fn characters() {
    let text = "\
LEXICON Root
mp30 # ;
ten:10 # ;
hy\u{ad}phen # ;
m\u{43e}use # ;
café # ;
thé # ;
pure\u{301}e # ;
猫咪20 # ;
cow # \"weight: 1,5\" ;
";
    assert_snapshot!(warnings(text, &[]));
}

#[test]
fn loops_and_hidden_words() {
    let text = "\
Multichar_Symbols +Dim ch
LEXICON Root
chat Noun ;
pic Noun ;
LEXICON Noun
+Dim:0 Noun ;
0:o Noun ;
hood # ;
";
    assert_snapshot!(warnings(text, &[]));
}

#[test]
fn flags() {
    let text = "\
Multichar_Symbols @P.NEG.ON@ @R.NEG.ON@ @R.NGE.ON@ @R.CASE@ @P.CASE@
LEXICON Root
@P.NEG.ON@un Stem ;
@P.CASE@a Stem ;
LEXICON Stem
@R.NGE.ON@kind # ;
@R.CASE@fair # ;
@R.NEG.ON@do:do # ;
@D.NEG.ON@tie:@D.NEG.ON@tie # ;
";
    assert_snapshot!(warnings(text, &[]));
}

#[test]
fn the_foma_dialect_warns_where_it_hides_a_mistake() {
    let text = "\
Multichar_Symbols +P10
LEXICON Root
hot dog # ;
a: b # ;
c:d:e # ;
cat #
rat Missing ;
END
bat # ;
END
";
    assert_snapshot!(warnings(text, &["--dialect", "foma", "--message-format", "short"]));
}

#[test]
fn expressions_are_checked_too() {
    let text = "\
Multichar_Symbols +Dim @P.A.B@
LEXICON Root
< [ 0 | 1 | 2 ]+ > # ;
< [ \"+Dim\":0 ]* > # ;
< (a) 0:b > Root ;
< \"@P.A.B@\":0 c > # ;
< \"@R.A.C@\" d > # ;
";
    assert_snapshot!(warnings(text, &["--message-format", "short"]));
}

#[test]
fn an_allowed_warning_is_silent() {
    let text = "LEXICON Root\nmp30 # ;";
    assert!(warnings(text, &[]).contains("vanishing-zero"));
    assert_eq!(warnings(text, &["--allow", "vanishing-zero"]), "");
}

#[test]
fn many_culprits_are_folded() {
    let entries: String = (1..=40).map(|n| format!("a Missing{n} ;\n")).collect();
    let said = warnings(&format!("LEXICON Root\n# ;\n{entries}"), &[]);
    assert_eq!(said.matches("warning[undefined-continuation]").count(), 5);
    assert!(said.contains("(and 35 more like it)") && said.contains("`Missing29` and 11 more"));
}

#[test]
fn what_authors_do_on_purpose_is_left_alone() {
    let text = "\
Multichar_Symbols +N +Pl +Cmp %<n%> X2 ch @U.A.B@ @U.A.C@ @R.A.B@ @P.X.Y@ @D.X.Y@ @R.Z.Z@
LEXICON Root
! padding, boundaries, joiners and archiphonemes
cat+N+Pl:cat0+s # ;
+Pl:X200 # ;
+Cmphouse:house # ;
кел%<n%>+е:келAр # ;
C++ # ;
a@b.org # ;
! scripts side by side, and invisible characters that are meant
SMS-хабар # ;
a%\u{a0}b # ;
\u{ad} # ;
\u{645}\u{6cc}\u{200c}\u{631}\u{648} # ;
! an accent that has no composed form
мой # ;
ре\u{301}ка # ;
chat # ;
\u{109}
  Loop ;
@U.A.B@x:x@U.A.B@ Loop ;
< \"@P.Z.Z@\" > Loop ;
Later ;
LEXICON Loop
@D.X.Y@@P.X.Y@+Pl:@D.X.Y@@P.X.Y@ Loop ;
@R.A.B@@R.Z.Z@ # ;
LEXICON Later
";
    assert_eq!(warnings(text, &[]), "");
}
