//! Lemma and tags.

use morfa::TagSet;

use crate::support::Project;

fn parts(symbols: &str, analysis: &str) -> String {
    let parts = TagSet::new(symbols.split(' ')).split(analysis).parts();
    let shown = parts
        .iter()
        .map(|part| format!("{}/{}", part.lemma, Vec::from_iter(part.bare_tags()).join(",")));
    Vec::from_iter(shown).join(" ")
}

#[test]
fn tags_are_the_symbols_of_the_net() {
    assert_eq!(parts("+Num", "1+1+Num"), "1+1/Num");
    assert_eq!(parts("[N] [Pl]", "cat[N][Pl]"), "cat/N,Pl");
    assert_eq!(parts("Neg+ +V +N ch k'", "chak'+N#Neg+go+V"), "chak'/N go/Neg,V");
    assert_eq!(parts("<v> <prn>", "take<v># out"), "take# out/v");
    assert_eq!(parts("<v> <prn>", "da<v>+me<prn>"), "da/v me/prn");
    assert_eq!(parts("-PL 3sg a1", "ma1-PL3sg"), "ma1/-PL,3sg");
}

#[test]
fn a_net_with_no_tag_symbol_is_read_by_shape() {
    assert_eq!(parts("ch", "cat+N+Pl"), "cat/N,Pl");
    assert_eq!(parts("ch", "a<n>+b<v>"), "a/n b/v");
    assert_eq!(parts("ch", "+"), "+/");
}

#[test]
fn every_command_agrees() {
    let lexicon = "Multichar_Symbols [N] [Pl]\nLEXICON Root\nc+t[N][Pl]:cats # ;\n";
    let project = Project::new(&[
        ("new.lexc", lexicon),
        ("old.regex", "~?*"),
        ("g.cfg", "S -> 'c' 't' '[N]' '[Pl]'"),
    ]);
    assert_eq!(
        project.shell("morfa analyze new.lexc cats --format cg"),
        "\"<cats>\"\n\t\"c+t\" N Pl\n"
    );
    assert!(project.run(&["diff", "old.regex", "new.lexc"]).stdout.contains("\nc+t: 1 added"));
    assert_eq!(project.shell("morfa paradigm new.lexc c+t"), "c+t[N][Pl]\tcats\n");
    assert_eq!(
        project.shell("morfa parse g.cfg --grammar new.lexc --morphs cats"),
        "(S c t [N] [Pl])\n"
    );
}
