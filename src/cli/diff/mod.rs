//! `morfa diff`.

mod html;
mod rows;
mod summary;
mod text;

use std::io;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use morfa::diff::{DiffOptions, Verdict, compare};
use morfa::files::{Commit, Disk};
use morfa::{Error, GrammarKind, Loaded, Product, Transducer};

pub(super) use self::summary::brief_report;
use super::grammar::or_project;
use super::output::{Destination, named_by_extension};
use super::{CompileArgs, Outcome, Ui};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Show which lemmas and forms an edit changed, over the whole language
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
    #[value(alias = "plain")]
    Human,
    /// One object, with every change found
    Json,
    /// One page to filter and review in a browser
    #[value(alias = "htm")]
    Html,
}

#[derive(clap::Args)]
pub(super) struct Diff {
    /// The grammar before the edit; with --git, the one to compare with its past [default: this project]
    #[arg(required_unless_present = "git")]
    old: Option<PathBuf>,
    /// The grammar after the edit
    #[arg(required_unless_present = "git", conflicts_with = "git")]
    new: Option<PathBuf>,
    /// Take the old grammar from this commit
    #[arg(long, value_name = "REV")]
    git: Option<String>,
    /// How to write the changes [default: by the file's extension, or else human]
    #[arg(long)]
    format: Option<Format>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// List at most N changes of each kind [default: 1000 if they may be endless, or else 5000, or with --verbose or JSON 100000]
    #[arg(short = 'n', long, value_name = "N")]
    limit: Option<NonZeroUsize>,
    /// Show every change found, where a long report shows the patterns and a few changes of each other lemma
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
        let path = self.output.as_deref().unwrap_or(Path::new("-"));
        let output = Destination::new(path, Product::Other)?;
        let first = &or_project(self.old.as_deref())?;
        let second = self.new.as_ref().unwrap_or(first);
        // Much of a compile uses one core, so the two go side by side.
        let (old, new) = std::thread::scope(|scope| {
            let old = scope.spawn(|| self.old_net(first, second, ui));
            let new = ui
                .load(|| self.options_for(second, first, ui).open(Some(second), ui)?.transducer());
            (ui.compiling(|| old.join()), new)
        });
        let (new, old) = (new?, old.unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
        let inputs = [old.files, new.files].concat();
        output.check(&inputs)?;

        let options =
            DiffOptions::default().ignore_weights(self.ignore_weights).effort(self.effort);
        let options =
            self.limit.map(NonZeroUsize::get).into_iter().fold(options, DiffOptions::limit);
        let format = self.format.or_else(|| named_by_extension(path)).unwrap_or(Format::Human);
        let options = options.brief(!self.verbose && !matches!(format, Format::Json));
        let difference = compare(&old.value, &new.value, &options)?;
        let report = match format {
            Format::Human => {
                let colour = path == "-" && Ui::colour(&io::stdout());
                text::report(&difference, &rows::group(&difference), self.verbose, colour)
            }
            Format::Json => difference.to_json() + "\n",
            Format::Html => {
                let old = self.git.clone().unwrap_or_else(|| first.display().to_string());
                let new =
                    match self.git.is_some() && self.old.as_ref().is_none_or(|path| path == ".") {
                        true => "work tree".to_owned(),
                        false => second.display().to_string(),
                    };
                html::report(
                    &difference,
                    &rows::group(&difference),
                    &format!("{old} → {new}"),
                    self.verbose,
                )
            }
        };
        match output.write(report.as_bytes(), &inputs) {
            // A reader that leaves early must not make the nets seem the same.
            Err(error) if error.io_kind() != Some(io::ErrorKind::BrokenPipe) => Err(error),
            _ => Ok(ExitCode::from(u8::from(difference.verdict() != Verdict::Same))),
        }
    }

    /// A compiled net has no targets, and is compared as it is with the `other` grammar's.
    fn options_for(&self, grammar: &Path, other: &Path, ui: &Ui) -> CompileArgs {
        let mut plain = self.compile.clone();
        let has_target = plain.target.take().is_some();
        let is_net = |path: &Path| {
            plain.open(Some(path), ui).is_ok_and(|opened| {
                matches!(opened.kind(), GrammarKind::MorfaNet | GrammarKind::ForeignNet)
            })
        };
        // Opening a pipe would use it up.
        let is_compiled = |path: &Path| path.is_file() && is_net(path);
        if has_target && is_compiled(grammar) && !is_compiled(other) {
            plain
        } else {
            self.compile.clone()
        }
    }

    /// Its warnings are past mending, and not shown.
    fn old_net(&self, grammar: &Path, new: &Path, ui: &Ui) -> Result<Loaded<Transducer>, Error> {
        let compiler = self.options_for(grammar, new, ui).compiler(ui).deny_warnings(false);
        let Some(revision) = &self.git else {
            return compiler.source(grammar).open()?.transducer();
        };
        let (commit, name) =
            (Commit::open(&Disk::default(), grammar, revision)?, grammar.display());
        let Some(former) = commit.former_path(grammar) else {
            return Err(Error::new(format!("`{name}` is not in the commit `{revision}`")));
        };
        if former != grammar {
            ui.warn(format!(
                "`{name}` is not in `{revision}`, so it is compared with `{}` there",
                former.display()
            ));
        }
        // In the cache it would take the place of today's grammar, which has the same paths.
        let old = compiler
            .source(former)
            .files(commit)
            .cache(None)
            .open()
            .and_then(|old| old.transducer());
        old.map_err(|error| {
            error.with_context(format!("`{name}` does not compile as it was at `{revision}`"))
        })
    }
}
