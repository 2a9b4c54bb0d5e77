//! `morfa suggest`.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use super::files::as_stored;
use super::input::{answer_each, refused};
use crate::cli::{CompileArgs, Outcome, Ui};
use crate::models::suggest::{ErrorModel, MOST_EDITS, Mistakes, Suggester};

#[derive(clap::Args)]
pub(in crate::cli) struct Suggest {
    /// A compiled net, a source file, a project's folder or a sample's name
    grammar: PathBuf,
    /// The words as they were typed [default: the lines of standard input]
    #[arg(value_name = "WORD")]
    words: Vec<String>,
    /// The most graphemes to insert, delete or replace
    #[arg(long, value_name = "N", default_value_t = 2, conflicts_with = "errors")]
    #[arg(value_parser = clap::value_parser!(u8).range(..=i64::from(MOST_EDITS)))]
    distance: u8,
    /// Count swapping two neighbours as one edit
    #[arg(long, conflicts_with = "errors")]
    transpose: bool,
    /// Your own model in place of the edits: a weighted grammar from the word meant to the one typed
    #[arg(long, value_name = "GRAMMAR")]
    errors: Option<PathBuf>,
    /// The most that a word's errors may weigh in that model [default: 2 if they can be endless]
    #[arg(long, value_name = "WEIGHT", requires = "errors", value_parser = weight)]
    max_errors: Option<f32>,
    /// Give at most the N best suggestions for each word
    #[arg(long, value_name = "N")]
    limit: Option<NonZeroUsize>,
    #[command(flatten)]
    compile: CompileArgs,
}

fn weight(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|weight: &f32| weight.is_finite()).ok_or("it must be a number")
}

impl Suggest {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let budget = self.compile.options(ui)?.budget;
        let net = as_stored(&self.grammar, &self.compile, ui)?;
        let errors = self.errors.map(|path| as_stored(&path, &self.compile, ui)).transpose()?;
        let mistakes = match &errors {
            Some(net) => Mistakes::Model(Box::new(ErrorModel::new(net, self.max_errors, &budget))),
            None => Mistakes::Edits { most: self.distance, transpose: self.transpose },
        };
        let mut suggester = Suggester::new(&net, mistakes, &budget);
        answer_each(&self.words, ui, |word, out| {
            // Every short word is near the empty one, but a blank line is no misspelling.
            let found = match word {
                "" => Ok(Default::default()),
                _ => suggester.suggest(word, self.limit.map(NonZeroUsize::get)),
            };
            let found = found.map_err(|why| refused(&format!("correct `{word:.60}`"), why))?;
            if found.is_truncated {
                ui.warn(format!(
                    "too many words are near `{word:.60}`, and some are left out; allow fewer errors"
                ));
            }
            for (suggestion, cost) in &found.words {
                writeln!(out, "{word}\t{suggestion}\t{cost}")?;
            }
            if found.words.is_empty() {
                writeln!(out, "{word}\t+?\tinf")?;
            }
            Ok(writeln!(out)?)
        })?;
        Ok(ExitCode::SUCCESS)
    }
}
