//! `morfa test`.

mod files;
mod record;
mod report;
mod watch;

use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use rayon::prelude::*;

use super::grammar::is_phrase_grammar;
use super::{CompileArgs, Outcome, Ui};
use crate::compile::Language;
use crate::compile::project::{self, Project};
use crate::runtime::{Analyzer, Direction};
use crate::source::{Error, write_atomically};
use crate::workbench::testing::{Kind, Runner, Selection, Suite, junit};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Run a grammar's tests: snapshots, GiellaLT YAML, and tests in the comments of its sources
    #[command(after_help = "Examples:\n  morfa test\n  morfa test --accept\n  \
                            morfa test analyzer.morfa tests/*.yaml --ignore-extra-analyses")]
    Test(Test),
}

impl Command {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let Self::Test(mut test) = self;
        if files::is_test(&test.grammar) {
            test.files.insert(0, std::mem::replace(&mut test.grammar, ".".into()));
        }
        if test.watch { watch::watch(&test, ui) } else { test.run_once(ui, &mut Vec::new()) }
    }
}

#[derive(clap::Args)]
pub(super) struct Test {
    /// A project's folder, a source file, a compiled net or a sample's name
    #[arg(default_value = ".")]
    grammar: PathBuf,
    /// Test files, or folders of them [default: the project's tests, and those in its sources]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Record the present answers as the snapshots
    #[arg(long, conflicts_with_all = ["review", "watch"])]
    accept: bool,
    /// Go through the changes to snapshots one by one, and record those that you accept
    #[arg(long, conflicts_with = "watch")]
    review: bool,
    /// Build and test again whenever a source or a test is saved
    #[arg(long)]
    watch: bool,
    /// Also write the results to this file as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Show every failure in full
    #[arg(short, long)]
    verbose: bool,
    /// Let a form have more analyses than its group lists
    #[arg(short, long, help_heading = GROUPS)]
    ignore_extra_analyses: bool,
    /// Only analyze
    #[arg(short = 's', long, conflicts_with = "generate_only", help_heading = GROUPS)]
    analyze_only: bool,
    /// Only generate
    #[arg(short = 'l', long, help_heading = GROUPS)]
    generate_only: bool,
    /// Only the groups whose title holds TEXT
    #[arg(short = 't', long, value_name = "TEXT", help_heading = GROUPS)]
    group: Option<String>,
    /// Skip the tests written for another type of transducer than this, such as gt-norm
    #[arg(long = "type", value_name = "TYPE", help_heading = GROUPS)]
    net_type: Option<String>,
    #[command(flatten)]
    compile: CompileArgs,
}

const GROUPS: &str = "Options for YAML and lexc tests";

impl Test {
    fn project(&self, ui: &Ui) -> Result<Project, Error> {
        Project::open(&[&self.grammar], self.compile.options(ui)?)
    }

    /// `read` gains the files that the grammar turns out to be made from.
    fn run_once(&self, ui: &Ui, read: &mut Vec<PathBuf>) -> Outcome {
        let project = self.project(ui)?;
        let mut files = files::chosen(&project, &self.files)?;
        // Two-level rules are tested without being built into a net, which alone may be vast.
        let is_twolc = |path: &Path| Kind::of(path) == Some(Kind::Source(Language::Twolc));
        let rules_alone = project.sources.iter().all(|path| is_twolc(path))
            && files.iter().all(|file| is_twolc(&file.path));
        let mut sources = Vec::new();
        let analyzer = (!rules_alone).then(|| self.analyzer(ui, &mut sources)).transpose()?;
        if self.files.is_empty() {
            files::add_lexicons(&mut files, &project, &sources);
        }
        read.extend(sources);

        let analyze = self.analyze_only.then_some(Direction::Analyze);
        let runner = Runner {
            analyzer: analyzer.as_ref(),
            options: &project.cx.options,
            memory: &project.cx.memory,
            selection: &Selection {
                ignore_extra_analyses: self.ignore_extra_analyses,
                direction: analyze.or(self.generate_only.then_some(Direction::Generate)),
                group: self.group.clone(),
                net_type: self.net_type.clone(),
            },
            replace_damaged: self.accept,
        };
        let mut suites: Vec<Suite> = files.par_iter().map(|file| runner.run(file)).collect();
        if self.accept || self.review {
            record::record(&mut suites, &files, self.review)?;
        }
        suites.retain(|suite| suite.error.is_some() || !suite.cases.is_empty());
        if let Some(path) = &self.junit {
            write_atomically(path, junit(&suites).as_bytes())?;
        }
        let passed = !suites.is_empty()
            && suites.iter().all(|suite| suite.error.is_none() && suite.failures().count() == 0);
        match report::print(&suites, self.verbose, ui) {
            // A reader that leaves early must not turn a failure into a success.
            Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(cause.into()),
            _ => Ok(if passed { ExitCode::SUCCESS } else { ExitCode::FAILURE }),
        }
    }

    fn analyzer(&self, ui: &Ui, read: &mut Vec<PathBuf>) -> Result<Analyzer, Error> {
        if is_phrase_grammar(&self.grammar) {
            return self.compile.analyzer(&self.grammar, ui);
        }
        project::ready_made(&self.grammar, &self.compile.options(ui)?).unwrap_or_else(|| {
            let build = self.compile.build(&[&self.grammar], ui)?;
            let sources = &build.cx.sources;
            read.extend(sources.files().map(|file| sources.path(file).to_owned()));
            build.analyzer()
        })
    }
}
