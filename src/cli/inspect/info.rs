//! `morfa info`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use morfa::inspect::{PathCount, Summary};
use serde_json::{Value, json};

use crate::cli::output::ReportFormat;
use crate::cli::{CompileArgs, Outcome, Ui};

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// A compiled net, a source file, a project's folder or a sample's name [default: this project]
    grammar: Option<PathBuf>,
    /// How to write the figures
    #[arg(long, default_value = "plain")]
    format: ReportFormat,
    #[command(flatten)]
    compile: CompileArgs,
}

impl Arguments {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let nets = ui.load(|| self.compile.open(self.grammar.as_deref(), ui)?.transducers())?.value;
        let mut out = io::stdout();
        for ((name, net), number) in nets.iter().zip(1..) {
            let summary = net.summary()?;
            match self.format {
                ReportFormat::Json => writeln!(out, "{}", to_json(&summary))?,
                ReportFormat::Plain if nets.len() == 1 => write!(out, "{summary}")?,
                ReportFormat::Plain => {
                    let gap = if number > 1 { "\n" } else { "" };
                    let name = if name.is_empty() { String::new() } else { format!(": {name:?}") };
                    write!(out, "{gap}net        {number} of {}{name}\n{summary}", nets.len())?;
                }
            }
        }
        Ok(ExitCode::SUCCESS)
    }
}

/// The count of paths is text, as it may be too large for a JSON reader's numbers.
fn to_json(summary: &Summary) -> Value {
    json!({
        "states": summary.states,
        "final_states": summary.final_states,
        "arcs": summary.arcs,
        "cyclic": summary.paths == PathCount::Cyclic,
        "paths": matches!(summary.paths, PathCount::Exactly(_)).then(|| summary.paths.to_string()),
        "acceptor": summary.acceptor,
        "weighted": summary.weighted,
        "wildcards": summary.wildcards,
        "bytes": summary.bytes,
        "letters": summary.letters,
        "multichar": summary.multichar,
        "flags": summary.flags,
    })
}
