//! `analyze`, `generate` and `lookup`.

mod answer;
mod flookup;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use morfa::stream::{self, ApertiumStream, PmatchStream, Stream};
use morfa::{Analyzer, Direction, GrammarKind, LookupOptions};

use super::grammar::grammar_and_words;
use super::{CompileArgs, Outcome, Ui};
use answer::{answer, answer_in_blocks, answer_text, keep_standard_input_for_words};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Give the analyses of written words
    #[command(
        visible_alias = "analyse",
        after_help = "Examples:\n  morfa analyze spanish canto\n  \
        morfa analyze english --text --format cg < story.txt"
    )]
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
    /// Cohorts and the text between them, as hfst-tokenise --giella-cg
    GiellaCg,
    /// Each input or token on a line, with no results
    Tokens,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Case {
    /// Results get the capitals of the input
    Surface,
    /// Results are as the net spells them
    Dictionary,
    /// A capital matches only itself
    Sensitive,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Marks {
    /// The lemma after #
    Lemma,
    /// The lemma and its tags after #
    Tags,
    /// The lemma alone
    None,
}

#[derive(clap::Args)]
pub(super) struct LookupArgs {
    /// How results are written [default: plain, or giella-cg for a tokeniser]
    #[arg(long, value_name = "FORMAT")]
    format: Option<Format>,
    /// Read and write Apertium's stream, with its escapes and superblanks
    #[arg(long, conflicts_with_all = ["format", "ignore_case", "exact"])]
    apertium: bool,
    /// With --apertium: what becomes of capitals [default: surface]
    #[arg(long, value_name = "CASE", requires = "apertium")]
    case: Option<Case>,
    /// With --apertium: how to write what cannot be generated [default: lemma]
    #[arg(long, value_name = "MARKS", requires = "apertium")]
    marks: Option<Marks>,
    /// Show each result's lowest weight
    #[arg(long)]
    weights: bool,
    /// Give at most the N best results of each input [default: 100000, or 1000 of endless ones]
    #[arg(short = 'n', long, value_name = "N")]
    limit: Option<NonZeroUsize>,
    /// Give only the results that have one of the N lowest weights [default: all, or 2 in giella-cg]
    #[arg(long, value_name = "N")]
    weight_classes: Option<NonZeroUsize>,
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
        let is_tokeniser = grammar.kind() == GrammarKind::Pmatch
            && direction == Direction::Analyze
            && !self.apertium;
        let format = match self.format.unwrap_or(if is_tokeniser {
            Format::GiellaCg
        } else {
            Format::Plain
        }) {
            Format::Plain => stream::Format::Plain,
            Format::Hfst => stream::Format::Hfst,
            Format::Cg => stream::Format::Cg,
            Format::Apertium => stream::Format::Apertium,
            Format::Json => stream::Format::Json,
            Format::GiellaCg => stream::Format::GiellaCg,
            Format::Tokens => stream::Format::Tokens,
        };
        let is_giella = format == stream::Format::GiellaCg;
        let (options, weights) = (self.options(is_text, is_giella), self.weights || is_giella);
        if is_tokeniser {
            let tokeniser = ui.load(|| grammar.pmatch())?.value;
            let stream =
                PmatchStream::new(&tokeniser).options(options).format(format).weights(weights);
            let stream = stream.encoding(ui.encoding).budget(grammar.budget().clone());
            return answer_text(&inputs, ui, |input, output, notify| {
                stream.answer(input, output, notify)
            });
        }
        if direction == Direction::Generate && !self.apertium && grammar.is_rules_alone() {
            ui.report_briefly(&grammar.check()?);
            return answer_in_blocks(&inputs, ui, |inputs, notify| {
                let nets = [grammar.generator_for(inputs)?];
                let stream =
                    Stream::new(&nets, direction).options(options).format(format).weights(weights);
                stream.budget(grammar.budget().clone()).answer_each(
                    inputs,
                    &mut std::io::stdout(),
                    notify,
                )
            });
        }
        let nets = [ui.load(|| grammar.analyzer())?.value];
        if self.apertium {
            let stream = self.apertium_stream(&nets[0], direction).options(options);
            let stream = stream.encoding(ui.encoding).budget(grammar.budget().clone());
            return answer_text(&inputs, ui, |input, output, notify| {
                stream.answer(input, output, notify)
            });
        }
        let stream = Stream::new(&nets, direction)
            .options(options)
            .format(format)
            .weights(weights)
            .text(is_text);
        answer(stream, &grammar, self.compile.invert, &inputs, ui)
    }

    fn apertium_stream<'a>(&self, net: &'a Analyzer, direction: Direction) -> ApertiumStream<'a> {
        let stream = ApertiumStream::new(net, direction)
            .case(match self.case {
                None | Some(Case::Surface) => stream::Case::Surface,
                Some(Case::Dictionary) => stream::Case::Dictionary,
                Some(Case::Sensitive) => stream::Case::Sensitive,
            })
            .marks(match self.marks {
                None | Some(Marks::Lemma) => stream::Marks::Lemma,
                Some(Marks::Tags) => stream::Marks::Tags,
                Some(Marks::None) => stream::Marks::None,
            });
        if self.weights { stream.weights(|weight| format!("<W:{weight:.6}>")) } else { stream }
    }

    fn options(&self, is_text: bool, is_giella: bool) -> LookupOptions {
        let options = LookupOptions::default()
            .exact(self.exact)
            .ignore_case(self.ignore_case || (is_text && !self.exact))
            .max_steps(self.max_steps)
            .cache(!self.no_cache);
        let classes = self.weight_classes.map(NonZeroUsize::get).or(is_giella.then_some(2));
        let options = classes.into_iter().fold(options, LookupOptions::weight_classes);
        self.limit.map_or(options, |limit| options.limit(limit.get()))
    }
}
