//! `morfa parse` and `morfa learn pcfg`.

mod gold;
mod learn;
mod parse;
mod print;

use super::{Outcome, Ui};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Parse sentences with a context-free grammar or a categorial lexicon
    #[command(after_help = "Examples:\n  \
        morfa parse flies.cfg 'time flies like an arrow' --all --count\n  \
        morfa parse spanish.cfg --grammar spanish 'yo canto un canto'\n  \
        morfa parse learned.cfg --gold test.trees")]
    Parse(Box<parse::Parse>),
}

impl Command {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let Self::Parse(command) = self;
        command.run(ui)
    }
}

/// Subcommands of `morfa learn`.
#[derive(clap::Subcommand)]
pub(super) enum Learn {
    /// Read a probabilistic context-free grammar off Penn-style trees
    #[command(after_help = "Example:\n  morfa learn pcfg train.trees -o learned.cfg")]
    Pcfg(learn::Pcfg),
}

impl Learn {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let Self::Pcfg(command) = self;
        command.run(ui)
    }
}
