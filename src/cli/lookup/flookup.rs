//! `morfa lookup`, which takes flookup's place in a Makefile.

use std::path::PathBuf;

use morfa::stream::Stream;
use morfa::{Direction, LookupOptions};

use super::answer::{answer, keep_standard_input_for_words};
use crate::cli::{CompileArgs, Outcome, Ui};

#[derive(clap::Args)]
#[command(args_override_self = true)]
pub(in crate::cli) struct Args {
    /// As for `analyze`. The nets of a file with several act as if they were composed
    grammar: Option<PathBuf>,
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
        keep_standard_input_for_words(self.grammar.as_deref())?;
        let grammar = self.compile.open(self.grammar.as_deref(), ui)?;
        let mut nets = ui.load(|| grammar.analyzers())?.value;
        if self.compile.invert && !self.alternatives {
            nets.reverse();
        }
        let stream = Stream::new(&nets, direction)
            .options(LookupOptions::default().exact(true).cache(true))
            .alternatives(self.alternatives)
            .separator((!self.no_echo).then(|| self.separator.as_deref().unwrap_or("\t")))
            .terminator(self.terminator.as_deref().unwrap_or("\n"));
        answer(stream, &grammar, self.compile.invert, &[], ui)
    }
}
