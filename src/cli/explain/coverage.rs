//! `morfa coverage`.

use std::fs::File;
use std::io::{self, Read, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use serde_json::json;

use crate::cli::{CompileArgs, Outcome, Ui};
use crate::runtime::text::{Piece, TextReader, Tokenizer, Unit};
use crate::runtime::{Direction, LookupOptions};
use crate::source::Error;
use crate::workbench::coverage::{Coverage, Tally};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Human,
    Json,
}

#[derive(clap::Args)]
pub(in crate::cli) struct Args {
    /// A compiled net, a source file, a project's folder or a sample
    grammar: PathBuf,
    /// Files of running text; `-` is standard input
    #[arg(value_name = "TEXT", default_value = "-")]
    texts: Vec<PathBuf>,
    /// How many unknown words to list
    #[arg(long, value_name = "N", default_value_t = 20)]
    top: usize,
    /// How to write the report
    #[arg(long, default_value = "human")]
    format: Format,
    #[command(flatten)]
    compile: CompileArgs,
}

impl Args {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let analyzer = self.compile.analyzer(&self.grammar, ui)?;
        let options = LookupOptions::default().ignore_case(true).cache(true);
        let mut tokenizer = Tokenizer::new(analyzer.searcher(Direction::Analyze, options));
        let mut coverage = Coverage::default();
        for path in &self.texts {
            count(path, &mut tokenizer, &mut coverage, ui)
                .map_err(|cause| Error::io("read", path, &cause))?;
        }
        let (tokens, types) = coverage.tokens_and_types();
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
        if self.format == Format::Json {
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

fn count(
    path: &Path,
    tokenizer: &mut Tokenizer<'_>,
    coverage: &mut Coverage,
    ui: &Ui,
) -> io::Result<()> {
    let source: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut reader = TextReader::new(source, ui.encoding, Unit::Letter);
    let (mut held, mut first_undecodable, mut undecodable) = (String::new(), None, 0);
    loop {
        let block = reader.next_block()?;
        if let Some(block) = &block {
            held += block.text;
            first_undecodable = first_undecodable.or(block.undecodable.first().copied());
            undecodable += block.undecodable.len();
        }
        let mut span =
            0..if block.is_some() { Tokenizer::settled_length(&held) } else { held.len() };
        let _: ControlFlow<()> = tokenizer.split(&held, &mut span, |piece| {
            if let Piece::Token(token, results) = piece {
                coverage.add(token, results);
            }
            ControlFlow::Continue(())
        });
        held.drain(..span.start);
        if block.is_none() {
            break;
        }
    }
    if let Some(line) = first_undecodable {
        let path = path.display();
        ui.warn(format!("{path}:{line}: cannot decode this line ({undecodable} in all); `--encoding` reads a code page such as latin1"));
    }
    Ok(())
}
