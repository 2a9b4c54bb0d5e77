//! `compile`, `build`, `check`, `new` and `stand-ins`.

mod check;
mod compile;
mod new;
mod targets;
mod timings;

use super::{Outcome, Ui};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Compile sources into one net that analyzes and generates
    #[command(
        after_help = "Example:\n  morfa compile root.lexc stems/*.lexc spelling.twolc -o language.morfa"
    )]
    Compile(compile::Compile),
    /// Write the files that a project's targets are shipped as
    #[command(after_help = "Example:\n  morfa build gt-norm")]
    Build(targets::Build),
    /// Fill a folder with links to morfa under the names of HFST's programs, for an unchanged `make`
    #[command(
        after_help = "Example:\n  morfa stand-ins ~/stand-ins && PATH=~/stand-ins:$PATH make"
    )]
    StandIns {
        /// The folder to put first on PATH
        #[arg(value_name = "DIR")]
        folder: std::path::PathBuf,
    },
    /// Report a grammar's errors and warnings without writing a net
    #[command(
        after_help = "Examples:\n  morfa check --deny-warnings .\n  morfa check --fix\n  morfa check --watch"
    )]
    Check(check::Check),
    /// Start a project from a small template or a sample
    #[command(after_help = "Example:\n  morfa new galician --from spanish")]
    New(new::New),
}

impl Command {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        match self {
            Self::Compile(command) => command.run(ui),
            Self::Build(command) => command.run(ui),
            Self::StandIns { folder } => crate::stand_ins::install(&folder),
            Self::Check(command) => command.run(ui),
            Self::New(command) => command.run(),
        }
    }
}
