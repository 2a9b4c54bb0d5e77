//! `morfa check`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use morfa::{Error, Grammar};

use super::compile::open;
use crate::cli::watch::watch;
use crate::cli::{CompileArgs, Outcome, Ui};

#[derive(clap::Args)]
pub(in crate::cli) struct Check {
    /// Source files in cascade order, or a project's folder [default: this project]
    #[arg(value_name = "SOURCE")]
    sources: Vec<PathBuf>,
    /// Build no net, and so miss the few mistakes that only a net shows
    #[arg(long)]
    quick: bool,
    /// First make the fixes that are certain, in the sources themselves
    #[arg(long, conflicts_with = "watch")]
    fix: bool,
    /// Check again whenever a source is saved
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    grammar: CompileArgs,
}

impl Check {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        if self.fix {
            fix(&self.open(ui)?, ui)?;
        }
        if !self.watch {
            return self.run_once(ui, &mut Vec::new());
        }
        let listed =
            || self.open(ui).map_or_else(|_| self.sources.clone(), |grammar| grammar.files());
        watch(
            self.sources.first().map(PathBuf::as_path),
            listed,
            |read| self.run_once(ui, read),
            ui,
        )
    }

    fn open(&self, ui: &Ui) -> Result<Grammar, Error> {
        open(self.grammar.compiler(ui), &self.sources)
    }

    /// `read` gains the files that the grammar turns out to be made from.
    fn run_once(&self, ui: &Ui, read: &mut Vec<PathBuf>) -> Outcome {
        let grammar = self.open(ui)?;
        if self.watch {
            read.extend(grammar.files_read());
        }
        let warnings =
            if self.quick { grammar.check()? } else { ui.compiling(|| grammar.check_fully())? };
        ui.report(&warnings);
        if self.watch && warnings.is_empty() {
            writeln!(io::stdout(), "No mistake was found.")?;
        }
        Ok(ExitCode::SUCCESS)
    }
}

fn fix(grammar: &Grammar, ui: &Ui) -> Result<(), Error> {
    let fixed = grammar.fix()?;
    ui.report(&fixed.warnings);
    // All are written before a closed pipe can end the program.
    fixed.value.iter().try_for_each(|file| file.write())?;
    for fix in fixed.value.iter().flat_map(|file| &file.fixes) {
        let place = &fix.edits[0].location;
        writeln!(io::stdout(), "{}:{}: fixed: {}", place.path.display(), place.line, fix.title)?;
    }
    Ok(())
}
