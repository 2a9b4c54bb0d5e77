//! `explain`, `paradigm` and `coverage`.

mod coverage;

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use morfa::Error;
use morfa::inspect::{Paradigm, Paradigms};
use serde_json::json;

use super::grammar::grammar_and_words;
use super::output::ReportFormat;
use super::{CompileArgs, Outcome, Ui};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Show the entries and rules that give a form, or the smallest change that would
    #[command(
        override_usage = "morfa explain [OPTIONS] [GRAMMAR] <ANALYSIS> [FORM]",
        after_help = "Example:\n  morfa explain english city+Noun+Plur citys"
    )]
    Explain {
        /// A source file, a project's folder or a sample; may be left out within a project
        grammar: PathBuf,
        /// An analysis; or a written word, to explain each of its analyses
        analysis: Option<String>,
        /// The form that the analysis should have
        form: Option<String>,
        /// How to write it
        #[arg(long, default_value = "plain")]
        format: ReportFormat,
        #[command(flatten)]
        compile: CompileArgs,
    },
    /// List the forms of a lemma
    #[command(
        override_usage = "morfa paradigm [OPTIONS] [GRAMMAR] <LEMMA>",
        after_help = "Example:\n  morfa paradigm spanish pensar+Verb+PresInd"
    )]
    Paradigm {
        /// A compiled net, a source file, a project's folder or a sample; may be left out within a project
        grammar: PathBuf,
        /// A lemma, and after it any tags that the analyses must begin with
        lemma: Option<String>,
        /// The most forms to list; the lemma's own inflection comes before derivations and compounds
        #[arg(short = 'n', long, value_name = "N", default_value_t = Paradigm::DEFAULT_LIMIT)]
        limit: usize,
        /// How to write it
        #[arg(long, default_value = "plain")]
        format: ReportFormat,
        #[command(flatten)]
        compile: CompileArgs,
    },
    /// Measure how much of a text a grammar knows
    #[command(after_help = "Example:\n  morfa coverage english README.md")]
    Coverage(coverage::Args),
}

impl Command {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        match self {
            Self::Explain { grammar, analysis, form, format, compile } => {
                let (grammar, words) = arguments(
                    grammar,
                    analysis.into_iter().chain(form).collect(),
                    2,
                    "an ANALYSIS",
                    ui,
                )?;
                // The grammar's warnings are left to `morfa check`.
                let mut explainer =
                    ui.compiling(|| compile.open(grammar.as_deref(), ui)?.explainer())?;
                let explanation = explainer.explain(&words[0], words.get(1).map(String::as_str))?;
                match format {
                    ReportFormat::Plain => {
                        write!(io::stdout(), "{}", explanation.render(Ui::colour(&io::stdout())))?
                    }
                    ReportFormat::Json => writeln!(io::stdout(), "{}", explanation.to_json())?,
                }
                Ok(ExitCode::from(u8::from(!explanation.holds)))
            }
            Self::Paradigm { grammar, lemma, limit, format, compile } => {
                let (grammar, words) = arguments(grammar, Vec::from_iter(lemma), 1, "a LEMMA", ui)?;
                let (grammar, lemma) = (compile.open(grammar.as_deref(), ui)?, &words[0]);
                let analyzer = ui.load(|| grammar.analyzer())?.value;
                let paradigm = Paradigms::new(&analyzer, grammar.budget())?.of(lemma, limit)?;
                let text = match format {
                    ReportFormat::Plain => paradigm.to_text(io::stdout().is_terminal()),
                    ReportFormat::Json => {
                        let rows = paradigm
                            .rows
                            .iter()
                            .map(|(analysis, form)| json!({"analysis": analysis, "form": form}));
                        format!(
                            "{}\n",
                            json!({"lemma": lemma, "forms": Vec::from_iter(rows), "complete": paradigm.complete})
                        )
                    }
                };
                io::stdout().write_all(text.as_bytes())?;
                ui.report(paradigm.warning(lemma).as_slice());
                Ok(ExitCode::SUCCESS)
            }
            Self::Coverage(args) => args.run(ui),
        }
    }
}

/// GRAMMAR if it is given, and from one to `max_words` words.
fn arguments(
    first: PathBuf,
    words: Vec<String>,
    max_words: usize,
    wanted: &str,
    ui: &Ui,
) -> Result<(Option<PathBuf>, Vec<String>), Error> {
    match words.len() {
        0 if super::grammar::or_project(None).is_ok() => {
            Ok((None, vec![first.to_string_lossy().into_owned()]))
        }
        0 => Err(Error::new(format!("outside a project, a GRAMMAR and {wanted} are both needed"))),
        count if count == max_words => Ok((Some(first), words)),
        _ => Ok(grammar_and_words(Some(first), words, ui)),
    }
}
