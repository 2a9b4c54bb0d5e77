//! `info`, `words`, `draw` and `convert`.

mod convert;
mod draw;
mod filter;
mod info;
mod nets;
mod words;

use std::io::{self, Write};
use std::path::Path;

use super::{Outcome, Ui};
use crate::source::{Error, write_atomically};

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

/// `-` is standard output.
fn write_output(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    if path != "-" {
        return write_atomically(path, bytes);
    }
    let mut out = io::stdout().lock();
    Ok(out.write_all(bytes).and_then(|()| out.flush())?)
}

/// The format that was named, or else the one whose name is the extension of `path`.
fn chosen_format<F: clap::ValueEnum>(named: Option<F>, path: &Path) -> Result<F, Error> {
    let by_extension = || F::from_str(path.extension()?.to_str()?, true).ok();
    named.or_else(by_extension).ok_or_else(|| {
        let values = F::value_variants().iter().filter_map(F::to_possible_value);
        let names: Vec<String> = values.map(|value| value.get_name().to_owned()).collect();
        Error::new(format!("the name `{}` does not say which format to write", path.display()))
            .with_help(format!("add `--to` with one of {}", names.join(", ")))
    })
}
