//! `analyze`, `generate` and `lookup`.

mod batch;
mod flookup;
mod format;
mod inversion;
mod open;
mod tags;
mod worker;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use super::{CompileArgs, Outcome, Ui};
use crate::runtime::text::Tokenizer;
use crate::runtime::{Chain, Direction, LookupOptions};
use batch::Batch;
use format::{Format, Printer};
use inversion::InversionCheck;
use worker::{Finder, Worker};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Give the analyses of written words
    #[command(after_help = "Examples:\n  morfa analyze spanish canto\n  \
        morfa analyze english --text --format cg < story.txt")]
    Analyze {
        /// A compiled net, a source file, a project's folder or a sample's name
        grammar: PathBuf,
        /// What to analyze [default: the lines of standard input]
        #[arg(value_name = "WORD")]
        words: Vec<String>,
        /// Read running text, and split it into the longest entries that the net knows
        #[arg(long)]
        text: bool,
        #[command(flatten)]
        args: LookupArgs,
    },
    /// Give the written words for analyses
    #[command(after_help = "Example:\n  morfa generate english bake+Verb+Past")]
    Generate {
        /// A compiled net, a source file, a project's folder or a sample's name
        grammar: PathBuf,
        /// What to generate from [default: the lines of standard input]
        #[arg(value_name = "ANALYSIS")]
        analyses: Vec<String>,
        #[command(flatten)]
        args: LookupArgs,
    },
    /// Stand in for foma's flookup, with its flags
    #[command(after_help = "Example:\n  echo canto | morfa lookup -x spanish")]
    Lookup(flookup::Args),
}

#[derive(clap::Args)]
pub(super) struct LookupArgs {
    /// How results are written
    #[arg(long, value_name = "FORMAT", default_value = "plain")]
    format: Format,
    /// Show each result's lowest weight
    #[arg(long)]
    weights: bool,
    /// Give at most the N best results of each input [default: 100000, or 1000 of endless ones]
    #[arg(long, value_name = "N")]
    limit: Option<NonZeroUsize>,
    /// Do not try an unknown input again trimmed and in its other Unicode normal form
    #[arg(long)]
    exact: bool,
    /// Try an unknown input in lower case too (--text does so unless --exact is given)
    #[arg(long)]
    ignore_case: bool,
    /// Do not remember recent inputs
    #[arg(long)]
    no_cache: bool,
    /// The most work to spend on one input before its results are cut short
    #[arg(long, value_name = "N", default_value_t = LookupOptions::DEFAULT_STEPS)]
    max_steps: usize,
    #[command(flatten)]
    compile: CompileArgs,
}

impl Command {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        match self {
            Self::Analyze { grammar, words, text, args } => {
                args.run(Direction::Analyze, &grammar, &words, text, ui)
            }
            Self::Generate { grammar, analyses, args } => {
                args.run(Direction::Generate, &grammar, &analyses, false, ui)
            }
            Self::Lookup(args) => args.run(ui),
        }
    }
}

impl LookupArgs {
    fn run(
        &self,
        direction: Direction,
        grammar: &Path,
        inputs: &[String],
        is_text: bool,
        ui: &Ui,
    ) -> Outcome {
        if inputs.is_empty() {
            open::keep_standard_input_for_words(grammar)?;
        }
        let analyzer = open::analyzer(grammar, &self.compile, ui)?;
        let options = self.options(is_text);
        let printer = Printer::new(self.format, self.weights, direction, &analyzer);
        let nets = std::slice::from_ref(&analyzer);
        let new_worker = || {
            let finder = match is_text {
                true => {
                    Finder::Text(Box::new(Tokenizer::new(analyzer.searcher(direction, options))))
                }
                false => Finder::Lines(Chain::new(nets, direction, options, false)),
            };
            Worker::new(finder, &printer)
        };
        let check = InversionCheck::new(grammar, nets, direction, self.compile.invert);
        Batch::new(ui, new_worker, check).run(inputs)
    }

    fn options(&self, is_text: bool) -> LookupOptions {
        let mut options = LookupOptions::default()
            .exact(self.exact)
            .ignore_case(self.ignore_case || (is_text && !self.exact))
            .max_steps(self.max_steps)
            .cache(!self.no_cache);
        if self.format == Format::Hfst {
            options = options.unknown_as("@_UNKNOWN_SYMBOL_@");
        }
        self.limit.map_or(options, |limit| options.limit(limit.get()))
    }
}
