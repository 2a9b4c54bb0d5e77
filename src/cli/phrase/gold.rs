//! `morfa parse --gold`.

use std::io::{self, Write};

use rayon::prelude::*;

use super::print::{Format, no_parse};
use crate::cli::Ui;
use crate::phrase::{Parser, Score, Tokenizer, Tree};
use crate::source::Error;

/// After this many, sentences with no parse are only counted.
const MOST_WARNINGS: usize = 10;

/// Parses the words of each gold tree, and prints how the best parses compare.
pub(super) fn score(
    parser: &Parser,
    tokenizer: &Tokenizer<'_>,
    trees: &[Tree],
    format: Format,
    ui: &Ui,
) -> Result<(), Error> {
    // The best parse, or else the reason that there is none.
    let best = |gold: &Tree| -> Result<Tree, String> {
        let words = gold.words();
        let explain = |reason: &dyn std::fmt::Display| no_parse(&words.join(" "), reason);
        let refused = |error: Error| explain(&error.messages()[0].text());
        let mut parses = parser.sentence(tokenizer, &words).map_err(refused)?;
        if let Some(failure) = &parses.failure {
            return Err(explain(failure));
        }
        Ok(parses.next_best().map_err(refused)?.expect("no failure means a parse").tree)
    };
    let mut score = Score::default();
    for (gold, parse) in trees.iter().zip(trees.par_iter().map(best).collect::<Vec<_>>()) {
        score.add(gold, parse.as_ref().ok());
        if let Err(reason) = parse
            && score.sentences - score.parsed <= MOST_WARNINGS
        {
            ui.warn(format!("tree {}: {reason}", score.sentences));
        }
    }
    let Score { sentences, parsed, exact, gold, proposed, matched } = score;
    if sentences - parsed > MOST_WARNINGS {
        ui.warn(format!("in all, {} sentences have no parse", sentences - parsed));
    }
    let (precision, recall, f1) = (score.precision(), score.recall(), score.f1());
    let report = if format == Format::Json {
        let report = serde_json::json!({
            "sentences": sentences, "parsed": parsed, "exact": exact,
            "gold": gold, "proposed": proposed, "matched": matched,
            "precision": precision, "recall": recall, "f1": f1,
        });
        report.to_string()
    } else {
        format!(
            "sentences  {sentences} ({parsed} parsed, {exact} exactly right)\n\
             precision  {precision:.4} ({matched} of {proposed} phrases)\n\
             recall     {recall:.4} ({matched} of {gold} phrases)\n\
             F1         {f1:.4}"
        )
    };
    Ok(writeln!(io::stdout(), "{report}")?)
}
