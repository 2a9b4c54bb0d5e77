//! `morfa parse`: its options, and where its sentences come from.

use std::io;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use morfa::files::Disk;
use morfa::parsing::{Parser, ParserOptions, read_trees};
use morfa::{Compiler, Error, TextReader};

use super::gold;
use super::print::{Format, Printer, Wanted};
use crate::cli::grammar::{grammar_and_words, or_project};
use crate::cli::{CompileArgs, Outcome, Ui};

#[derive(clap::Args)]
pub(in crate::cli) struct Parse {
    /// A context-free grammar (.cfg) or a categorial lexicon (.ccg), in NLTK's notation [default: this project]
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    /// Words apart by spaces [default: one sentence a line from standard input]
    #[arg(value_name = "SENTENCE")]
    sentences: Vec<String>,
    /// Print every tree, best first
    #[arg(long, conflicts_with = "best")]
    all: bool,
    /// Print the N best trees
    #[arg(short = 'n', long, visible_alias = "limit", value_name = "N")]
    best: Option<NonZeroUsize>,
    /// Also print the number of parses and the sentence's total probability
    #[arg(long)]
    count: bool,
    /// How to print trees
    #[arg(long, value_name = "FORMAT", default_value = "penn")]
    format: Format,
    /// The category that a sentence must have, in place of the grammar's own; may be repeated
    #[arg(long, value_name = "CATEGORY")]
    start: Vec<String>,
    /// Analyze each word with GRAMMAR, so that terminals such as '+Noun+Sing' match its tags
    #[arg(long, value_name = "GRAMMAR")]
    grammar: Option<PathBuf>,
    /// Parse each word on its own, over the stems and tags of its analyses
    #[arg(long, requires = "grammar")]
    morphs: bool,
    /// Parse with the finite transducer, and give partial analyses where it finds no tree
    #[arg(long)]
    finite: bool,
    /// With --finite: how deep centre embedding may go [default: 1]
    #[arg(long, value_name = "N", requires = "finite")]
    embedding: Option<usize>,
    /// Parse the words of these Penn-style trees, and score the best parses against them
    #[arg(long, value_name = "TREES", num_args = 1.., conflicts_with_all = ["sentences", "all", "best", "count", "morphs"])]
    gold: Vec<PathBuf>,
    /// With --gold: drop function tags and indices, reading NP-SBJ-1 as NP
    #[arg(long, requires = "gold")]
    bare_labels: bool,
    /// Refuse sentences of more words than this [default: 500, or 10000 with --finite]
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    #[command(flatten)]
    compile: CompileArgs,
}

impl Parse {
    pub(super) fn run(mut self, ui: &Ui) -> Outcome {
        if self.format == Format::Svg && !self.gold.is_empty() {
            return Err(Error::new("`--gold` prints scores, which have no SVG form"));
        }
        (self.file, self.sentences) = grammar_and_words(self.file, self.sentences, ui);
        let parser = self.parser(ui)?;
        if !self.gold.is_empty() {
            let trees = read_trees(&Disk::default(), &self.gold, ui.encoding, self.bare_labels)?;
            gold::score(&parser, &trees, self.format, ui)?;
            return Ok(ExitCode::SUCCESS);
        }

        let wanted = match self.best {
            Some(count) => Wanted::Several(count.get()),
            None if self.all => Wanted::All,
            None => Wanted::Best,
        };
        let mut printer = Printer::new(self.format, wanted, self.count, ui);
        self.each_line(ui, |line| {
            let words: Vec<&str> = line.split_whitespace().collect();
            if !self.morphs {
                return printer.print(&words.join(" "), parser.parse(&words));
            }
            words.iter().try_for_each(|word| printer.print(word, parser.parse_morphs(word)))
        })?;
        printer.finish()
    }

    fn parser(&self, ui: &Ui) -> Result<Parser, Error> {
        let options = self
            .start
            .iter()
            .fold(ParserOptions::default().finite(self.finite), ParserOptions::start);
        let options = self.max_length.into_iter().fold(options, ParserOptions::max_length);
        let compiler =
            self.embedding.into_iter().fold(self.compile.compiler(ui), Compiler::embedding);
        let grammar = compiler.source(or_project(self.file.as_deref())?).open()?;
        let parser = ui.load(|| grammar.parser(&options))?.value;
        let Some(path) = &self.grammar else { return Ok(parser) };
        Ok(parser.with_analyzer(ui.load(|| self.compile.open(Some(path), ui)?.analyzer())?.value))
    }

    fn each_line(&self, ui: &Ui, mut answer: impl FnMut(&str) -> io::Result<()>) -> io::Result<()> {
        if !self.sentences.is_empty() {
            return self.sentences.iter().try_for_each(|sentence| answer(sentence));
        }
        let mut reader = TextReader::new(io::stdin(), ui.encoding);
        while let Some(block) = reader.next_block()? {
            for line in block.undecodable {
                ui.warn(format!(
                    "line {line} of the input cannot be decoded; \
                     `--encoding` reads a code page such as latin1"
                ));
            }
            block.text.lines().try_for_each(&mut answer)?;
        }
        Ok(())
    }
}
