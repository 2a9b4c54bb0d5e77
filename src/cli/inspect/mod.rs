//! `info`, `words`, `draw` and `convert`.

mod convert;
mod draw;
mod filter;
mod info;
mod words;

use super::{Outcome, Ui};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Show a net's size, alphabet and flags
    #[command(after_help = "Example:\n  morfa info spanish")]
    Info(info::Arguments),
    /// List a net's words, shortest first or at random
    #[command(after_help = "Examples:\n  morfa words english --random -n 10\n  \
        morfa words spanish --pairs --match-upper '^cantar\\+Verb'")]
    Words(words::Arguments),
    /// Draw a small net, or part of a large one, as SVG or DOT
    #[command(after_help = "Example:\n  morfa draw english --match-upper '^mouse\\+' -o mouse.svg")]
    Draw(draw::Arguments),
    /// Write a net in a format that foma or HFST reads
    #[command(after_help = "Examples:\n  morfa convert spanish --to foma -o spanish.bin\n  \
        morfa convert spanish --to hfstol --invert -o analyzer.hfstol")]
    Convert(convert::Arguments),
}

impl Command {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        match self {
            Self::Info(arguments) => arguments.run(ui),
            Self::Words(arguments) => arguments.run(ui),
            Self::Draw(arguments) => arguments.run(ui),
            Self::Convert(arguments) => arguments.run(ui),
        }
    }
}
