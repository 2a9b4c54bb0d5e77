//! `morfa parse --gold`.

use std::io::{self, Write};

use morfa::Error;
use morfa::parsing::{Parser, Score, Tree};

use super::print::{Format, no_parse};
use crate::cli::Ui;
use crate::cli::ui::MAX_PER_KIND;

/// Parses the words of each gold tree, and prints how the best parses compare.
pub(super) fn score(parser: &Parser, trees: &[Tree], format: Format, ui: &Ui) -> Result<(), Error> {
    let sentences: Vec<Vec<&str>> = trees.iter().map(Tree::words).collect();
    let mut score = Score::default();
    for (gold, parse) in trees.iter().zip(parser.best_parses(&sentences)?) {
        score.add(gold, parse.as_ref().ok());
        if let Err(error) = parse
            && score.sentences - score.parsed <= MAX_PER_KIND
        {
            let reason = no_parse(&gold.words().join(" "), &error.messages()[0].text());
            ui.warn(format!("tree {}: {reason}", score.sentences));
        }
    }
    let Score { sentences, parsed, exact, gold, proposed, matched, .. } = score;
    if sentences - parsed > MAX_PER_KIND {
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
