//! `morfa compile`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use morfa::{Compiler, Error, Grammar, GrammarKind};

use super::timings;
use crate::cli::grammar::or_project;
use crate::cli::output::NetFile;
use crate::cli::{CompileArgs, Outcome, Ui};

#[derive(clap::Args)]
pub(in crate::cli) struct Compile {
    /// lexc, lexd, twolc, xfst and regex files and compiled nets, in cascade order; or a project's folder [default: this project]
    #[arg(value_name = "SOURCE")]
    sources: Vec<PathBuf>,
    /// The net to write: a .morfa file, unless it ends in .hfstol, .hfst, .foma or .att
    #[arg(short, long, value_name = "NET")]
    output: PathBuf,
    /// Show where the time went, by phase and by rule
    #[arg(long)]
    timings: bool,
    /// For a .cfg grammar: how deep centre embedding may go
    #[arg(long, value_name = "N")]
    embedding: Option<usize>,
    #[command(flatten)]
    grammar: CompileArgs,
}

pub(super) fn open(compiler: Compiler, sources: &[PathBuf]) -> Result<Grammar, Error> {
    let first = or_project(sources.first().map(PathBuf::as_path))?;
    sources.iter().skip(1).fold(compiler.source(first), Compiler::source).open()
}

impl Compile {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let start = Instant::now();
        let output = NetFile::by_extension(&self.output, self.grammar.deny_warnings)?;
        let compiler =
            self.embedding.into_iter().fold(self.grammar.compiler(ui), Compiler::embedding);
        let grammar = open(compiler, &self.sources)?;
        if self.embedding.is_some() && grammar.kind() != GrammarKind::ContextFree {
            return Err(Error::new("`--embedding` is for one .cfg grammar on its own"));
        }
        output.destination.check(&grammar.files())?;
        if grammar.kind() == GrammarKind::Pmatch {
            let tokeniser = ui.compiling(|| grammar.pmatch())?;
            ui.report(&tokeniser.warnings);
            output.destination.write(&tokeniser.value.to_bytes(), &tokeniser.files)?;
            return Ok(ExitCode::SUCCESS);
        }
        let compiled = ui.compiling(|| grammar.compile())?;
        ui.report(compiled.warnings());
        let writing = Instant::now();
        output.write(&[("", compiled.transducer())], compiled.files(), ui)?;
        if self.timings {
            timings::print(&compiled, writing.elapsed(), start.elapsed())?;
        }
        Ok(ExitCode::SUCCESS)
    }
}
