//! `compile`, `check` and `new`.

mod compile;
mod new;
mod timings;

use super::{Outcome, Ui};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Compile sources into one net that analyzes and generates
    #[command(
        after_help = "Example:\n  morfa compile root.lexc stems/*.lexc spelling.twolc -o language.morfa"
    )]
    Compile(compile::Compile),
    /// Report a grammar's errors and warnings without writing a net
    #[command(after_help = "Example:\n  morfa check --deny-warnings .")]
    Check(compile::Check),
    /// Start a project from a small template or a sample
    #[command(after_help = "Example:\n  morfa new galician --from spanish")]
    New(new::New),
}

impl Command {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        match self {
            Self::Compile(command) => command.run(ui),
            Self::Check(command) => command.run(ui),
            Self::New(command) => command.run(),
        }
    }
}
