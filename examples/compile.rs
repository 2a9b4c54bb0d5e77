//! Compiles a lexicon and a spelling rule, saves the net, loads it again and looks words up.
//!
//! `cargo run --example compile`

use morfa::{Analyzer, Compiler};

const NOUNS: &str = "
Multichar_Symbols +Noun +Sing +Plur

LEXICON Root
cat Number ;
fox Number ;

LEXICON Number
+Noun+Sing:0  # ;
+Noun+Plur:^s # ;
";

const SPELLING: &str = r#"
define InsertE "^" -> e || [s | x | z] _ s ;
regex InsertE .o. "^" -> 0 ;
"#;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let compiled =
        Compiler::new().text("nouns.lexc", NOUNS).text("spelling.xfst", SPELLING).compile()?;
    for warning in compiled.warnings() {
        eprintln!("{}", warning.render(false));
    }

    let folder = tempfile::tempdir()?;
    let path = folder.path().join("nouns.morfa");
    compiled.analyzer()?.save(&path)?;

    let nouns = Analyzer::load(&path)?;
    for analysis in nouns.analyze("foxes").outputs() {
        println!("foxes is {analysis}");
    }
    for form in nouns.generate("cat+Noun+Plur").outputs() {
        println!("cat+Noun+Plur is {form}");
    }
    Ok(())
}
