//! The phrase commands.

use super::{Outcome, Ui};

#[derive(clap::Subcommand)]
pub(super) enum Command {}

impl Command {
    pub(super) fn run(self, _ui: &Ui) -> Outcome {
        match self {}
    }
}

/// Subcommands of `morfa learn`.
#[derive(clap::Subcommand)]
pub(super) enum Learn {}

impl Learn {
    pub(super) fn run(self, _ui: &Ui) -> Outcome {
        match self {}
    }
}
