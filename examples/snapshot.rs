//! Pins a grammar's answers with insta, as a test in a crate that depends on morfa would.
//!
//! Run it with `cargo run --example snapshot`. In a `#[test]`, leave out the `@"…"` and insta keeps
//! the text in a file, for `cargo insta review`.

const NOUNS: &str = "
Multichar_Symbols +Sg +Pl

LEXICON Root
cat Number ;
ox+Sg:ox # ;
ox+Pl:oxen # ;

LEXICON Number
+Sg:0 # ;
+Pl:s # ;
";

fn main() -> Result<(), morfa::Error> {
    let nouns = morfa::Compiler::new().text("nouns.lexc", NOUNS).compile()?.analyzer()?;
    let snapshot = nouns.snapshot("cat+Pl\noxen\noxes\n");
    insta::assert_snapshot!(snapshot, @"
    # morfa snapshot 1
    cat+Pl\t->\tcats
    oxen\t<-\tox+Pl
    oxes\t?
    ");
    print!("{snapshot}");
    Ok(())
}
