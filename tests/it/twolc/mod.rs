//! Two-level rules through the command line.

mod language;
mod limits;
mod messages;

use crate::support::Project;

/// A project whose `g.lexc` has the entries `words`, one a line from line 3, and whose `g.twol` is `rules`.
fn project(words: &str, rules: &str) -> Project {
    let mut symbols: Vec<&str> = words.split(['<', '>']).skip(1).step_by(2).collect();
    symbols.sort_unstable();
    symbols.dedup();
    let entries = words.replace(['<', '>'], "");
    let entries: String = entries.split_whitespace().map(|word| format!("{word} # ;\n")).collect();
    let lexicon = format!("Multichar_Symbols {}\nLEXICON Root\n{entries}", symbols.join(" "));
    Project::new(&[("g.lexc", &lexicon), ("g.twol", rules)])
}

/// The forms of each word: `word>form,form`, with spaces between words. `<x>` is a multichar symbol.
fn forms_with(options: &[&str], words: &str, rules: &str) -> String {
    let project = project(words, rules);
    project.run(&[&["compile", "g.lexc", "g.twol", "-o", "g.morfa"], options].concat()).success();
    let words = words.replace(['<', '>', '%'], "");
    let line = |word: &str| format!("{word}>{}", project.generate("g.morfa", word).join(","));
    words.split_whitespace().map(line).collect::<Vec<_>>().join(" ")
}

fn forms(words: &str, rules: &str) -> String {
    forms_with(&[], words, rules)
}
