//! `morfa learn weights`, `ngram` and `tagger`.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::value_parser;

use super::files::{as_stored, check_output, save};
use crate::cli::{CompileArgs, Outcome, Ui};
use crate::compile::Options;
use crate::fst::Budget;
use crate::models::Corpus;
use crate::models::ngram::{self, Shape};
use crate::models::ranking::{self, Training};
use crate::models::tagger::{Model, cross_validate, read_treebank};
use crate::source::write_atomically;

#[derive(clap::Args)]
pub(in crate::cli) struct Weights {
    /// A compiled net, a source file, a project's folder or a sample's name
    grammar: PathBuf,
    /// Files whose lines hold a word, and perhaps its analysis and a count, apart by tabs
    #[arg(value_name = "CORPUS", required = true)]
    corpora: Vec<PathBuf>,
    /// The weighted net to write
    #[arg(short, long, value_name = "NET")]
    output: PathBuf,
    /// The corpus is running text
    #[arg(long)]
    text: bool,
    /// The most rounds of expectation maximization
    #[arg(long, value_name = "N", default_value = "20")]
    iterations: NonZeroUsize,
    /// What to add to the count of every arc, so that no analysis is lost
    #[arg(long, value_name = "COUNT", default_value_t = 0.1, value_parser = count)]
    smoothing: f64,
    /// Print the corpus's log likelihood in each round
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    compile: CompileArgs,
}

fn count(text: &str) -> Result<f64, &'static str> {
    let count = text.parse().ok().filter(|&count| count > 0.0 && count <= 1e9);
    count.ok_or("it must be above 0, and at most 1e9")
}

impl Weights {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        check_output(&self.output, &self.corpora)?;
        let corpus = Corpus::read(&self.corpora, ui.encoding)?;
        let net = as_stored(&self.grammar, &self.compile, ui)?;
        let (is_text, rounds) = (self.text, self.iterations.get());
        let training = Training { is_text, rounds, smoothing: self.smoothing };
        let ranked = ranking::learn(net, &corpus, training, &self.compile.options(ui)?.budget)?;
        ui.report(ranked.warning.as_slice());
        save(&ranked.net.fst, &ranked.net.symbols, &self.output)?;
        for (round, likelihood) in (1..).zip(&ranked.likelihoods).filter(|_| self.trace) {
            writeln!(io::stdout(), "{round}\t{likelihood:.4}")?;
        }
        Ok(ExitCode::SUCCESS)
    }
}

#[derive(clap::Args)]
struct Memory {
    /// The most memory that building the model may take [default: 1024]
    #[arg(long, value_name = "MB")]
    max_memory: Option<usize>,
}

impl Memory {
    fn budget(&self) -> Budget {
        let mut options = Options::default();
        options.raise_default_limits(self.max_memory, None);
        options.budget
    }
}

#[derive(clap::Args)]
pub(in crate::cli) struct Ngram {
    /// Files with one string a line: a word, say, or a sentence
    #[arg(value_name = "CORPUS", required = true)]
    corpora: Vec<PathBuf>,
    /// The weighted acceptor to write
    #[arg(short, long, value_name = "NET")]
    output: PathBuf,
    /// How many symbols an n-gram has
    #[arg(long, value_name = "N", default_value_t = 3)]
    #[arg(value_parser = value_parser!(u8).range(1..=32))]
    order: u8,
    /// Model the words between spaces, and not the letters
    #[arg(long)]
    words: bool,
    /// A fixed share for the next lower order, between 0 and 1 [default: Witten-Bell]
    #[arg(long, value_name = "SHARE", value_parser = share)]
    lambda: Option<f64>,
    #[command(flatten)]
    memory: Memory,
}

fn share(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&share| share > 0.0 && share < 1.0)
        .ok_or("it must be between 0 and 1")
}

impl Ngram {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        check_output(&self.output, &self.corpora)?;
        let corpus = Corpus::read(&self.corpora, ui.encoding)?;
        let shape = Shape { order: self.order.into(), lambda: self.lambda };
        let net = ngram::learn(&corpus, self.words, shape, &self.memory.budget())?;
        save(&net.fst, &net.symbols, &self.output)?;
        Ok(ExitCode::SUCCESS)
    }
}

#[derive(clap::Args)]
pub(in crate::cli) struct Tagger {
    /// CoNLL-U files, of which the FORM and UPOS columns are used
    #[arg(value_name = "TREEBANK", required = true)]
    treebanks: Vec<PathBuf>,
    /// The tagger to write
    #[arg(short, long, value_name = "MODEL", required_unless_present = "cross_validate")]
    output: Option<PathBuf>,
    /// Cut the treebank into N runs, tag each with a model of the others, and print the accuracy
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(2..))]
    cross_validate: Option<u16>,
    /// Also write the acceptor of tag sequences as a net
    #[arg(long, value_name = "NET", requires = "output")]
    transitions: Option<PathBuf>,
    /// Also write the transducer from tags to words as a net
    #[arg(long, value_name = "NET", requires = "output")]
    emissions: Option<PathBuf>,
    #[command(flatten)]
    memory: Memory,
}

impl Tagger {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let outputs = [&self.output, &self.transitions, &self.emissions];
        outputs.into_iter().flatten().try_for_each(|path| check_output(path, &self.treebanks))?;
        let (corpus, budget) = (Corpus::read(&self.treebanks, ui.encoding)?, self.memory.budget());
        let sentences = read_treebank(&corpus)?;
        if let Some(output) = &self.output {
            let model = Model::learn(&Vec::from_iter(&sentences), &budget)?;
            write_atomically(output, &model.to_bytes()?)?;
            let nets =
                [(&self.transitions, &model.transitions), (&self.emissions, &model.emissions)];
            for (path, fst) in nets {
                path.iter().try_for_each(|path| save(fst, &model.symbols, path))?;
            }
        }
        if let Some(folds) = self.cross_validate {
            let [seen, unseen] = cross_validate(&sentences, folds.into(), &budget)?;
            for (name, parts) in
                [("all", &[seen, unseen][..]), ("seen", &[seen]), ("unseen", &[unseen])]
            {
                let right: usize = parts.iter().map(|part| part.right).sum();
                let tokens: usize = parts.iter().map(|part| part.tokens).sum();
                let percent = 100.0 * right as f64 / tokens.max(1) as f64;
                writeln!(io::stdout(), "{name:6} {percent:6.2}%  {right} of {tokens} tokens")?;
            }
        }
        Ok(ExitCode::SUCCESS)
    }
}
