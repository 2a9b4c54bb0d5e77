//! `morfa compile` and `morfa check`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use super::timings;
use crate::cli::grammar::is_phrase_grammar;
use crate::cli::{CompileArgs, Outcome, Ui};
use crate::compile::project::Build;
use crate::compile::{Context, Language};
use crate::phrase;
use crate::runtime::Analyzer;
use crate::source::Error;

#[derive(clap::Args)]
pub(in crate::cli) struct Compile {
    /// lexc, twolc, xfst and regex files and compiled nets, in cascade order; or a project's folder
    #[arg(value_name = "SOURCE", default_value = ".")]
    sources: Vec<PathBuf>,
    /// The net to write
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

#[derive(clap::Args)]
pub(in crate::cli) struct Check {
    /// Source files in cascade order, or a project's folder
    #[arg(value_name = "SOURCE", default_value = ".")]
    sources: Vec<PathBuf>,
    #[command(flatten)]
    grammar: CompileArgs,
}

impl Compile {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let start = Instant::now();
        if let [grammar] = &self.sources[..]
            && is_phrase_grammar(grammar)
        {
            let net = self.grammar.phrase_net(grammar, self.embedding, ui)?;
            self.refuse_to_overwrite(grammar)?;
            Analyzer::from_fst(&net.fst, &net.symbols)?.save(&self.output)?;
            return Ok(ExitCode::SUCCESS);
        } else if self.embedding.is_some() {
            return Err(Error::new("`--embedding` is for one .cfg grammar on its own"));
        }
        let build = self.grammar.build(&self.sources, ui)?;
        let read = build.cx.sources.files().filter(|&file| !build.cx.sources.text(file).is_empty());
        read.map(|file| build.cx.sources.path(file))
            .try_for_each(|path| self.refuse_to_overwrite(path))?;
        let analyzer = build.analyzer()?;
        build.cx.timings.phase("write", || analyzer.save(&self.output))?;
        if self.timings {
            timings::print(&build, start.elapsed())?;
        }
        leave_to_exit(build);
        Ok(ExitCode::SUCCESS)
    }

    /// `-o` before a glob, or a slip, would put a net in the place of the author's text.
    fn refuse_to_overwrite(&self, source: &Path) -> Result<(), Error> {
        let Ok(output) = self.output.canonicalize() else { return Ok(()) };
        let is_rules = matches!(Language::of(&output), Some(Language::Lexc | Language::Twolc));
        if is_rules || source.canonicalize().is_ok_and(|source| source == output) {
            let error = Error::new(format!(
                "`{}` is a source, and would be overwritten",
                self.output.display()
            ));
            return Err(error.with_help("give `-o` another name, such as `language.morfa`"));
        }
        Ok(())
    }
}

impl Check {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        match &self.sources[..] {
            [grammar]
                if is_phrase_grammar(grammar)
                    || grammar.extension().is_some_and(|end| end == "ccg") =>
            {
                let mut cx = Context::new(self.grammar.options(ui)?);
                let parser = phrase::Parser::read(&mut cx, grammar, &phrase::Settings::default());
                ui.report(&cx.conclude(parser)?.1);
            }
            sources => leave_to_exit(self.grammar.build(sources, ui)?),
        }
        Ok(ExitCode::SUCCESS)
    }
}

/// The program is about to end, which frees a large build far faster than dropping it does.
fn leave_to_exit(build: Build) {
    std::mem::forget(build);
}
