//! `morfa info`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use super::nets;
use crate::cli::{CompileArgs, Outcome, Ui};
use crate::runtime::Analyzer;
use crate::workbench::inspect::Summary;

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// A compiled net, a source file, a project's folder or a sample's name
    grammar: PathBuf,
    /// How to write the figures
    #[arg(long, default_value = "plain")]
    format: Format,
    #[command(flatten)]
    compile: CompileArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Plain,
    Json,
}

impl Arguments {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let (nets, symbols) = nets::all(&self.grammar, &self.compile, ui)?;
        let mut out = io::stdout().lock();
        for ((name, fst), number) in nets.iter().zip(1..) {
            let bytes = Analyzer::from_fst(fst, &symbols)?.as_bytes().len();
            let summary = Summary::new(fst, &symbols, bytes);
            match self.format {
                Format::Json => writeln!(out, "{}", summary.to_json())?,
                Format::Plain if nets.len() == 1 => write!(out, "{summary}")?,
                Format::Plain => {
                    let heading = Summary::heading(number, nets.len(), name);
                    write!(out, "{}{heading}\n{summary}", if number > 1 { "\n" } else { "" })?;
                }
            }
        }
        Ok(ExitCode::SUCCESS)
    }
}
