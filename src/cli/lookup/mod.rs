//! `analyze`, `generate` and `lookup`.

mod answer;
mod flookup;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use morfa::stream::{self, Stream};
use morfa::{Direction, LookupOptions};

use super::grammar::grammar_and_words;
use super::{CompileArgs, Outcome, Ui};
use answer::{answer, keep_standard_input_for_words};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Give the analyses of written words
    #[command(after_help = "Examples:\n  morfa analyze spanish canto\n  \
        morfa analyze english --text --format cg < story.txt")]
    Analyze {
        /// A compiled net, a source file, a project's folder or a sample's name [default: this project]
        grammar: Option<PathBuf>,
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
        /// A compiled net, a source file, a project's folder or a sample's name [default: this project]
        grammar: Option<PathBuf>,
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

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The input, a tab and a result on each line, as flookup
    #[value(alias = "human")]
    Plain,
    /// As hfst-lookup -q
    Hfst,
    /// Constraint Grammar cohorts, for vislcg3
    Cg,
    /// The Apertium stream format
    Apertium,
    /// One JSON object for each input
    Json,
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
    #[arg(short = 'n', long, value_name = "N")]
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
                args.run(Direction::Analyze, grammar, words, text, ui)
            }
            Self::Generate { grammar, analyses, args } => {
                args.run(Direction::Generate, grammar, analyses, false, ui)
            }
            Self::Lookup(args) => args.run(ui),
        }
    }
}

impl LookupArgs {
    fn run(
        &self,
        direction: Direction,
        grammar: Option<PathBuf>,
        inputs: Vec<String>,
        is_text: bool,
        ui: &Ui,
    ) -> Outcome {
        let (grammar, inputs) = grammar_and_words(grammar, inputs, ui);
        if inputs.is_empty() {
            keep_standard_input_for_words(grammar.as_deref())?;
        }
        let grammar = self.compile.open(grammar.as_deref(), ui)?;
        let nets = [ui.load(|| grammar.analyzer())?.value];
        let format = match self.format {
            Format::Plain => stream::Format::Plain,
            Format::Hfst => stream::Format::Hfst,
            Format::Cg => stream::Format::Cg,
            Format::Apertium => stream::Format::Apertium,
            Format::Json => stream::Format::Json,
        };
        let stream = Stream::new(&nets, direction)
            .options(self.options(is_text))
            .format(format)
            .weights(self.weights)
            .text(is_text);
        answer(stream, &grammar, self.compile.invert, &inputs, ui)
    }

    fn options(&self, is_text: bool) -> LookupOptions {
        let options = LookupOptions::default()
            .exact(self.exact)
            .ignore_case(self.ignore_case || (is_text && !self.exact))
            .max_steps(self.max_steps)
            .cache(!self.no_cache);
        self.limit.map_or(options, |limit| options.limit(limit.get()))
    }
}
