//! `morfa lookup`, which takes flookup's place in a Makefile.

use std::path::PathBuf;

use super::open::{self, is_foreign};
use super::{Batch, CompileArgs, Finder, InversionCheck, Outcome, Printer, Ui, Worker};
use crate::compile::two_level_edge;
use crate::formats::{Archive, Writer};
use crate::fst::Symbols;
use crate::runtime::{Analyzer, Chain, Direction, LookupOptions};
use crate::source::Error;

#[derive(clap::Args)]
#[command(args_override_self = true)]
pub(in crate::cli) struct Args {
    /// As for `analyze`. The nets of a file with several act as if they were composed
    grammar: PathBuf,
    /// Generate, rather than analyze
    #[arg(short = 'i')]
    generate: bool,
    /// Do not repeat the input before each result
    #[arg(short = 'x')]
    no_echo: bool,
    /// Take the results of the file's first net that has any
    #[arg(short = 'a')]
    alternatives: bool,
    /// What stands between an input and a result [default: a tab]
    #[arg(short = 's', value_name = "TEXT", allow_hyphen_values = true)]
    separator: Option<String>,
    /// What follows the results of each input [default: a line end]
    #[arg(short = 'w', value_name = "TEXT", allow_hyphen_values = true)]
    terminator: Option<String>,
    /// Has no effect: a program that waits is always answered at once
    #[arg(short = 'b')]
    _unbuffered: bool,
    /// Has no effect: arcs are always sorted
    #[arg(short = 'q')]
    _unsorted: bool,
    /// Has no effect: arcs are always indexed
    #[arg(short = 'I', value_name = "INDEX")]
    _index: Option<String>,
    #[command(flatten)]
    compile: CompileArgs,
}

impl Args {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let direction = if self.generate { Direction::Generate } else { Direction::Analyze };
        open::keep_standard_input_for_words(&self.grammar)?;
        let nets = self.nets(ui)?;
        let options = LookupOptions::default().exact(true).cache(true);
        let separator = self.separator.as_deref().unwrap_or("\t");
        let terminator = self.terminator.as_deref().unwrap_or("\n");
        let printer = Printer::flookup((!self.no_echo).then_some(separator), terminator);
        let new_worker = || {
            let chain = Chain::new(&nets, direction, options, self.alternatives);
            Worker::new(Finder::Lines(chain), &printer)
        };
        let check = InversionCheck::new(&self.grammar, &nets, direction, self.compile.invert);
        Batch::new(ui, new_worker, check).run(&[])
    }

    fn nets(&self, ui: &Ui) -> Result<Vec<Analyzer>, Error> {
        let is_chain = |archive: &Archive, symbols: &Symbols| {
            archive.writer != Writer::Lttoolbox && two_level_edge(archive, symbols).is_none()
        };
        let stored =
            is_foreign(&self.grammar).then(|| self.compile.archive(&self.grammar, ui, is_chain));
        let Some((mut nets, symbols)) = stored.transpose()?.flatten() else {
            return Ok(vec![open::analyzer(&self.grammar, &self.compile, ui)?]);
        };
        if self.compile.invert && !self.alternatives {
            nets.reverse();
        }
        nets.iter().map(|(_, net)| Analyzer::from_fst(net, &symbols)).collect()
    }
}
