//! `morfa test`.

mod record;
mod report;

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use morfa::testing::{Suite, TestOptions, is_test_file, junit};
use morfa::{Direction, Error, Grammar, Product};

use super::output::{Destination, ReportFormat};
use super::watch::watch;
use super::{CompileArgs, Outcome, Ui};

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
        if let Some(file) = test.grammar.take_if(|path| is_test_file(path)) {
            test.files.insert(0, file);
        }
        if !test.watch {
            return test.run_once(ui, &mut Vec::new());
        }
        let listed = || {
            let files = |grammar: Grammar| {
                [grammar.files(), grammar.test_files(&test.files).unwrap_or_default()].concat()
            };
            test.open(ui).map(files).unwrap_or_default()
        };
        watch(test.grammar.as_deref(), listed, |read| test.run_once(ui, read), ui)
    }
}

#[derive(clap::Args)]
pub(super) struct Test {
    /// A project's folder, a source file, a compiled net or a sample's name [default: this project]
    grammar: Option<PathBuf>,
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
    /// How to write the results
    #[arg(long, default_value = "plain", conflicts_with_all = ["accept", "review", "watch"])]
    format: ReportFormat,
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
    fn open(&self, ui: &Ui) -> Result<Grammar, Error> {
        self.compile.open(self.grammar.as_deref(), ui)
    }

    fn options(&self) -> TestOptions {
        let direction = self
            .analyze_only
            .then_some(Direction::Analyze)
            .or(self.generate_only.then_some(Direction::Generate));
        let options = TestOptions::default()
            .ignore_extra_analyses(self.ignore_extra_analyses)
            .accept(self.accept);
        let options = direction.into_iter().fold(options, TestOptions::direction);
        let options = self.group.iter().fold(options, TestOptions::group);
        self.net_type.iter().fold(options, TestOptions::net_type)
    }

    /// `read` gains the files that the grammar turns out to be made from.
    fn run_once(&self, ui: &Ui, read: &mut Vec<PathBuf>) -> Outcome {
        let junit_file =
            self.junit.as_ref().map(|path| Destination::new(path, Product::Other)).transpose()?;
        let tested = ui.load(|| self.open(ui)?.test(&self.files, &self.options()))?;
        let mut suites = tested.value;
        read.extend_from_slice(&tested.files);
        if self.accept || self.review {
            record::record(&mut suites, self.review)?;
            suites.retain(|suite| suite.error.is_some() || !suite.cases.is_empty());
        }
        if let Some(file) = junit_file {
            file.write(junit(&suites).as_bytes(), &tested.files)?;
        }
        let passed = !suites.is_empty() && suites.iter().all(Suite::passed);
        match report::print(&suites, self.format, self.verbose, ui) {
            // A reader that leaves early must not turn a failure into a success.
            Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(cause.into()),
            _ => Ok(if passed { ExitCode::SUCCESS } else { ExitCode::FAILURE }),
        }
    }
}
