//! `morfa coverage`.

use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use morfa::Error;
use morfa::inspect::{Coverage, Tally};
use serde_json::json;

use crate::cli::output::ReportFormat;
use crate::cli::{CompileArgs, Outcome, Ui};

#[derive(clap::Args)]
pub(in crate::cli) struct Args {
    /// A compiled net, a source file, a project's folder or a sample [default: this project]
    grammar: Option<PathBuf>,
    /// Files of running text; `-` is standard input
    #[arg(value_name = "TEXT", default_value = "-")]
    texts: Vec<PathBuf>,
    /// How many unknown words to list
    #[arg(short = 'n', long, visible_alias = "limit", value_name = "N", default_value_t = 20)]
    top: usize,
    /// How to write the report
    #[arg(long, default_value = "plain")]
    format: ReportFormat,
    #[command(flatten)]
    compile: CompileArgs,
}

impl Args {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let analyzer =
            ui.load(|| self.compile.open(self.grammar.as_deref(), ui)?.analyzer())?.value;
        let mut coverage = Coverage::new(&analyzer);
        for path in &self.texts {
            let read = match path == "-" {
                true => coverage.read(io::stdin(), ui.encoding),
                false => File::open(path).and_then(|file| coverage.read(file, ui.encoding)),
            };
            let undecodable = read.map_err(|cause| Error::io("read", path, &cause))?;
            if let Some(line) = undecodable.first() {
                let (path, count) = (path.display(), undecodable.len());
                ui.warn(format!("{path}:{line}: cannot decode this line ({count} in all); `--encoding` reads a code page such as latin1"));
            }
        }
        let (tokens, types) = (coverage.tokens(), coverage.types());
        if tokens.total == 0 {
            return Err(Error::new("there is no word in the text"));
        } else if coverage.truncated() > 0 {
            ui.warn(format!(
                "{} tokens have more analyses than could be counted",
                coverage.truncated()
            ));
        }
        let mut unknown = coverage.unknown();
        unknown.truncate(self.top);
        let mut out = io::BufWriter::new(io::stdout().lock());
        if self.format == ReportFormat::Json {
            let tally = |tally: Tally| json!({"total": tally.total, "known": tally.known, "coverage": tally.share(), "ambiguity": tally.ambiguity()});
            let unknown: Vec<_> =
                unknown.iter().map(|(word, count)| json!({"word": word, "count": count})).collect();
            writeln!(
                out,
                "{}",
                json!({"tokens": tally(tokens), "types": tally(types), "unknown": unknown})
            )?;
        } else {
            writeln!(out, "tokens {tokens}\ntypes  {types}")?;
            if !unknown.is_empty() {
                writeln!(out, "\nThe most frequent unknown words:")?;
            }
            unknown.iter().try_for_each(|(word, count)| writeln!(out, "{count:>7}  {word}"))?;
        }
        out.flush()?;
        Ok(ExitCode::SUCCESS)
    }
}
