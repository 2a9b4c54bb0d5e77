//! `morfa info`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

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
        let net = self.compile.net(&self.grammar, ui)?;
        let bytes = Analyzer::from_fst(&net.fst, &net.symbols)?.as_bytes().len();
        let summary = Summary::new(&net.fst, &net.symbols, bytes);
        match self.format {
            Format::Plain => write!(io::stdout(), "{summary}")?,
            Format::Json => writeln!(io::stdout(), "{}", summary.to_json())?,
        }
        Ok(ExitCode::SUCCESS)
    }
}
