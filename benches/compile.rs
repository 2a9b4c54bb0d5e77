//! The compiler's inner loops, on generated input: `cargo bench --bench compile [NAME]`.

use std::fmt::Write;
use std::time::{Duration, Instant};

use morfa::{Compiler, Error, Transducer};

const CONSONANTS: &[u8] = b"bdfgklmnprstvz";
const VOWELS: &[u8] = b"aeiou";

/// Random stems of two to five syllables, in eight inflection classes.
fn lexicon(entries: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut text = "Multichar_Symbols +Sg +Pl\nLEXICON Root\n".to_owned();
    for _ in 0..entries {
        for _ in 0..rng.usize(2..6) {
            text.extend(
                [CONSONANTS, VOWELS].map(|letters| char::from(letters[rng.usize(..letters.len())])),
            );
        }
        writeln!(text, " Class{} ;", rng.usize(..8)).unwrap();
    }
    for (class, &ending) in CONSONANTS[..8].iter().enumerate() {
        writeln!(text, "LEXICON Class{class}\n+Sg:0 # ;\n+Pl:^{}i # ;", char::from(ending))
            .unwrap();
    }
    text
}

/// A consonant, a vowel and the next consonant, for each of many rules.
fn changes() -> impl Iterator<Item = [char; 3]> {
    CONSONANTS
        .windows(2)
        .flat_map(|pair| VOWELS.iter().map(|&vowel| [pair[0], vowel, pair[1]].map(char::from)))
}

fn replace_rules() -> String {
    let rules: Vec<String> = changes()
        .map(|[from, vowel, to]| format!("[{from} -> {to} || {vowel} _ {vowel} \"^\"]"))
        .collect();
    rules.join(" .o. ")
}

fn two_level_rules() -> String {
    let rules = changes().map(|[from, vowel, to]| {
        format!("\"{from} by {vowel}\" {from}:{to} <=> {vowel} _ {vowel} %^: ;\n")
    });
    format!(
        "Alphabet a e i o u b d f g k l m n p r s t v z %^:0 ;\nRules\n{}",
        rules.collect::<String>()
    )
}

fn main() -> Result<(), Error> {
    let filter =
        std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let words = |entries| Compiler::new().text("words.lexc", lexicon(entries));
    let small = words(100_000);
    let benchmarks = [
        ("lexicon of 100,000", small.clone()),
        ("lexicon of 1,000,000", words(1_000_000)),
        ("65 replace rules on 100,000", small.clone().text("rules.regex", replace_rules())),
        ("65 two-level rules on 100,000", small.text("rules.twolc", two_level_rules())),
        ("subset construction of 2^18", Compiler::new().text("g.regex", "[a|b]* a [a|b]^17")),
    ];
    for (name, compiler) in benchmarks.iter().filter(|(name, _)| name.contains(&filter)) {
        let (mut best, mut net) = (Duration::MAX, Transducer::regex("0")?);
        for _ in 0..3 {
            let start = Instant::now();
            net = compiler.compile()?.into_transducer();
            best = best.min(start.elapsed());
        }
        println!("{name:32}{:>9.1} ms{:>10} arcs", best.as_secs_f64() * 1000.0, net.arc_count());
    }
    Ok(())
}
