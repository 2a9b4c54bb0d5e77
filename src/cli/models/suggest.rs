//! `morfa suggest`.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use morfa::models::Suggester;
use serde_json::json;

use crate::cli::grammar::grammar_and_words;
use crate::cli::input::answer_each;
use crate::cli::output::ReportFormat;
use crate::cli::{CompileArgs, Outcome, Ui};

#[derive(clap::Args)]
pub(in crate::cli) struct Suggest {
    /// A compiled net, a source file, a project's folder or a sample's name [default: this project]
    grammar: Option<PathBuf>,
    /// The words as they were typed [default: the lines of standard input]
    #[arg(value_name = "WORD")]
    words: Vec<String>,
    /// The most graphemes to insert, delete or replace
    #[arg(long, value_name = "N", default_value_t = 2, conflicts_with = "errors")]
    #[arg(value_parser = clap::value_parser!(u8).range(..=i64::from(Suggester::MAX_DISTANCE)))]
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
    #[arg(short = 'n', long, value_name = "N")]
    limit: Option<NonZeroUsize>,
    /// How to write the suggestions
    #[arg(long, default_value = "plain")]
    format: ReportFormat,
    #[command(flatten)]
    compile: CompileArgs,
}

fn weight(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|weight: &f32| weight.is_finite()).ok_or("it must be a number")
}

impl Suggest {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let (grammar, words) = grammar_and_words(self.grammar, self.words, ui);
        let load = |path: Option<PathBuf>| {
            ui.load(|| self.compile.open(path.as_deref(), ui)?.transducer())
        };
        let net = load(grammar)?.value;
        let errors = self.errors.map(|path| load(Some(path))).transpose()?;
        let mut suggester = match &errors {
            Some(errors) => Suggester::by_model(&net, &errors.value, self.max_errors),
            None => Suggester::by_edits(&net, self.distance, self.transpose)?,
        };
        answer_each(&words, ui, |word, out| {
            let found = suggester.suggest(word, self.limit.map(NonZeroUsize::get))?;
            if self.format == ReportFormat::Json {
                let results = Vec::from_iter(
                    found
                        .words
                        .iter()
                        .map(|(output, weight)| json!({"output": output, "weight": weight})),
                );
                return Ok(writeln!(
                    out,
                    "{}",
                    json!({"input": word, "results": results, "truncated": found.is_truncated})
                )?);
            }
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
