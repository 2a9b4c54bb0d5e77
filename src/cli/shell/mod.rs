//! The shell commands.

use super::{Outcome, Ui};

#[derive(clap::Subcommand)]
pub(super) enum Command {}

impl Command {
    pub(super) fn run(self, _ui: &Ui) -> Outcome {
        match self {}
    }
}
