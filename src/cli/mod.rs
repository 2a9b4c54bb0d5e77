//! Arguments, the terminal and output formats: the only place that prints or exits.

#[cfg(target_os = "linux")]
mod allocator;
mod build;
mod diff;
mod explain;
mod grammar;
mod help;
mod input;
mod inspect;
mod lookup;
mod manual;
mod models;
mod output;
mod phrase;
mod progress;
mod shell;
mod testing;
mod ui;
mod watch;

use std::io::ErrorKind;
use std::num::NonZeroUsize;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use morfa::Error;

use grammar::CompileArgs;
use ui::{MessageFormat, Ui};

/// `Ok` carries exit status 0 or 1. An error is printed and gives 2.
type Outcome = Result<ExitCode, Error>;

/// Compile finite-state morphologies from lexc, lexd, twolc and xfst; analyze and generate words
#[derive(Parser)]
#[command(name = "morfa", version, after_help = "Example:\n  morfa analyze spanish canto")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How errors and warnings are written to standard error [default: human, in which only `check` and `compile` list a grammar's warnings]
    #[arg(long, global = true, value_name = "FORMAT", help_heading = "Common options")]
    message_format: Option<MessageFormat>,
    /// The encoding of text that is neither UTF-8 nor UTF-16, such as latin1 or windows-1251
    #[arg(long, global = true, value_name = "NAME", help_heading = "Common options")]
    encoding: Option<String>,
    /// How many threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", help_heading = "Common options")]
    threads: Option<NonZeroUsize>,
}

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Build(build::Command),
    #[command(flatten)]
    Lookup(lookup::Command),
    #[command(flatten)]
    Shell(shell::Command),
    #[command(flatten)]
    Testing(testing::Command),
    #[command(flatten)]
    Diff(diff::Command),
    #[command(flatten)]
    Explain(explain::Command),
    #[command(flatten)]
    Inspect(inspect::Command),
    #[command(flatten)]
    Models(models::Command),
    #[command(flatten)]
    Phrase(phrase::Command),
    /// Learn weights, an n-gram model, a tagger or a probabilistic grammar from a corpus
    #[command(
        subcommand,
        after_help = "Example:\n  morfa learn tagger treebank.conllu -o tagger.model"
    )]
    Learn(Learn),
    /// Serve an editor by the Language Server Protocol, on standard input and output
    #[command(after_help = "Example, as an editor's settings name it:\n  morfa lsp --dialect foma")]
    Lsp {
        /// Has no effect. Some editors pass it
        #[arg(long, hide = true)]
        stdio: bool,
        #[command(flatten)]
        grammar: CompileArgs,
    },
    #[command(flatten)]
    Manual(manual::Command),
}

#[derive(Subcommand)]
enum Learn {
    #[command(flatten)]
    Models(models::Learn),
    #[command(flatten)]
    Phrase(phrase::Learn),
}

impl Command {
    fn run(self, ui: &Ui) -> Outcome {
        match self {
            Self::Build(command) => command.run(ui),
            Self::Lookup(command) => command.run(ui),
            Self::Shell(command) => command.run(ui),
            Self::Testing(command) => command.run(ui),
            Self::Diff(command) => command.run(ui),
            Self::Explain(command) => command.run(ui),
            Self::Inspect(command) => command.run(ui),
            Self::Models(command) => command.run(ui),
            Self::Phrase(command) => command.run(ui),
            Self::Lsp { grammar, .. } => {
                crate::lsp::serve(grammar.compiler(ui), &ui.budget(), diff::brief_report)
            }
            Self::Manual(command) => command.run(),
            Self::Learn(Learn::Models(command)) => command.run(ui),
            Self::Learn(Learn::Phrase(command)) => command.run(ui),
        }
    }
}

/// The whole of the `morfa` binary.
pub(crate) fn main() -> ExitCode {
    // Only a failure can be a call for help, whose list of commands takes time to lay out.
    let cli = Cli::try_parse().unwrap_or_else(|_| help::explain());
    let mut ui = Ui::new(cli.message_format, cli.threads.map_or(0, NonZeroUsize::get));
    let outcome =
        ui.set_encoding(cli.encoding).and_then(|()| ui.budget().run(|| cli.command.run(&ui)));
    match outcome {
        Ok(status) => status,
        Err(error) if error.io_kind() == Some(ErrorKind::BrokenPipe) => ExitCode::SUCCESS,
        Err(error) => {
            ui.report(error.messages());
            ExitCode::from(2)
        }
    }
}
