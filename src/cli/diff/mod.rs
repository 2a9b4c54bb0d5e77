//! `morfa diff`.

mod git;
mod html;
mod json;
mod lemmas;
mod text;

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::grammar::is_phrase_grammar;
use super::{CompileArgs, Outcome, Ui};
use crate::compile::Options;
use crate::compile::project::Project;
use crate::fst::Net;
use crate::source::{Error, write_atomically};
use crate::workbench::diff::{Settings, Verdict, compare};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// List the pairs of analysis and form that an edit added or removed, over the whole language
    #[command(
        override_usage = "morfa diff [OPTIONS] <OLD> <NEW>\n       morfa diff [OPTIONS] --git <REV> [GRAMMAR]",
        after_help = "Examples:\n  morfa diff old.morfa new.morfa\n  morfa diff --git HEAD\n  \
                      morfa diff --git main --format html -o changes.html"
    )]
    Diff(Diff),
}

impl Command {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let Self::Diff(diff) = self;
        diff.run(ui)
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Grouped by lemma
    Human,
    /// One object, with every change found
    Json,
    /// One page to filter and review in a browser
    Html,
}

#[derive(clap::Args)]
pub(super) struct Diff {
    /// The grammar before the edit; with --git, the one to compare with its past [default: .]
    #[arg(required_unless_present = "git")]
    old: Option<PathBuf>,
    /// The grammar after the edit
    #[arg(required_unless_present = "git", conflicts_with = "git")]
    new: Option<PathBuf>,
    /// Take the old grammar from this commit
    #[arg(long, value_name = "REV")]
    git: Option<String>,
    /// How to write the changes
    #[arg(long, default_value = "human")]
    format: Format,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// List at most N changes of each kind [default: 100000, or 1000 if they may be endless]
    #[arg(short = 'n', long, value_name = "N")]
    limit: Option<NonZeroUsize>,
    /// Show every change found, where a long report shows a few of each lemma
    #[arg(short, long)]
    verbose: bool,
    /// Do not count a changed weight as a difference
    #[arg(long)]
    ignore_weights: bool,
    /// Work N times as long before calling the answer unproven
    #[arg(long, value_name = "N", default_value = "1", value_parser = positive)]
    effort: f64,
    #[command(flatten)]
    compile: CompileArgs,
}

fn positive(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&number| number > 0.0).ok_or("expected a number above 0")
}

impl Diff {
    fn run(self, ui: &Ui) -> Outcome {
        let first = self.old.as_deref().unwrap_or(Path::new("."));
        let second = self.new.as_deref().unwrap_or(first);
        let new = self.compile.net(second, ui)?;
        let old = match &self.git {
            Some(revision) => git::at(revision, first, |grammar| self.old_net(grammar, ui))?,
            None => self.old_net(first, ui)?.0,
        };
        let prefixes = lemmas::prefix_tags([&old, &new]);
        let settings = Settings {
            limit: self.limit.map(NonZeroUsize::get),
            ignore_weights: self.ignore_weights,
            effort: (Settings::DEFAULT_EFFORT as f64 * self.effort) as usize,
            budget: self.compile.options(ui)?.budget,
        };
        let difference = compare(old, &new, &settings)?;

        let groups = || lemmas::group(&difference, &prefixes);
        let report = match self.format {
            Format::Human => {
                let colour = self.output.is_none() && Ui::colour(&io::stdout());
                text::report(&difference, &groups(), self.verbose, colour)
            }
            Format::Json => json::report(&difference),
            Format::Html => {
                let old = self.git.clone().unwrap_or_else(|| first.display().to_string());
                let new = match second.to_str() {
                    Some(".") if self.git.is_some() => "work tree".to_owned(),
                    _ => second.display().to_string(),
                };
                html::report(&difference, &groups(), &format!("{old} → {new}"))
            }
        };
        match &self.output {
            Some(path) => write_atomically(path, report.as_bytes())?,
            None => match io::stdout().write_all(report.as_bytes()) {
                // A reader that leaves early must not make the nets seem the same.
                Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => return Err(cause.into()),
                _ => {}
            },
        }
        Ok(if difference.verdict() == Verdict::Same {
            ExitCode::SUCCESS
        } else {
            ExitCode::FAILURE
        })
    }

    /// The net and the files that it was read from. Its warnings are past mending, and not shown.
    fn old_net(&self, grammar: &Path, ui: &Ui) -> Result<(Net, Vec<PathBuf>), Error> {
        let options = Options { deny_warnings: false, ..self.compile.options(ui)? };
        if is_phrase_grammar(grammar) {
            return Ok((crate::phrase::finite_net(grammar, &options)?.0, Vec::new()));
        }
        let build = Project::open(&[grammar], options)?.build()?;
        let sources = &build.cx.sources;
        let files = sources.files().map(|file| sources.path(file).to_owned()).collect();
        Ok((build.into_net(), files))
    }
}
