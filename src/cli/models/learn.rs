//! `morfa learn weights`, `ngram` and `tagger`.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::value_parser;
use morfa::files::Disk;
use morfa::models::{self, Corpus, NgramOptions, Training};
use morfa::{Budget, Product};

use crate::cli::output::{Destination, NetFile};
use crate::cli::{CompileArgs, Outcome, Ui};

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
        let output = NetFile::by_extension(&self.output, self.compile.deny_warnings)?;
        output.destination.check(&self.corpora)?;
        let corpus = Corpus::read(&Disk::default(), &self.corpora, ui.encoding)?;
        let loaded = ui.load(|| self.compile.open(Some(&self.grammar), ui)?.transducer())?;
        let training = Training::default()
            .text(self.text)
            .iterations(self.iterations.get())
            .smoothing(self.smoothing);
        let ranked = models::learn_weights(&loaded.value, &corpus, training)?;
        ui.report(&ranked.warnings);
        output.write(&[("", &ranked.transducer)], &loaded.files, ui)?;
        for (round, likelihood) in (1..).zip(&ranked.likelihoods).filter(|_| self.trace) {
            writeln!(io::stdout(), "{round}\t{likelihood:.4}")?;
        }
        Ok(ExitCode::SUCCESS)
    }
}

#[derive(clap::Args)]
struct Memory {
    /// The most memory that building the model may take [default: an eighth of the machine's, at least 1024]
    #[arg(long, value_name = "MB")]
    max_memory: Option<usize>,
}

impl Memory {
    fn budget(&self, ui: &Ui) -> Budget {
        self.max_memory.into_iter().fold(ui.budget(), Budget::max_memory)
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
        let output = NetFile::by_extension(&self.output, false)?;
        let corpus = Corpus::read(&Disk::default(), &self.corpora, ui.encoding)?;
        let options = NgramOptions::new(self.order.into()).by_words(self.words);
        let options = self.lambda.into_iter().fold(options, NgramOptions::lambda);
        let net = models::learn_ngram(&corpus, options, &self.memory.budget(ui))?;
        output.write(&[("", &net)], &self.corpora, ui)?;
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
        let output = self.output.map(|path| Destination::new(&path, Product::Other)).transpose()?;
        let [transitions, emissions] = [self.transitions, self.emissions]
            .map(|path| path.map(|path| NetFile::by_extension(&path, false)).transpose());
        let nets = [transitions?, emissions?];
        let mut destinations =
            output.iter().chain(nets.iter().flatten().map(|file| &file.destination));
        destinations.try_for_each(|destination| destination.check(&self.treebanks))?;
        let treebank = Corpus::read(&Disk::default(), &self.treebanks, ui.encoding)?;
        let budget = self.memory.budget(ui);
        if let Some(output) = output {
            let model = models::learn_tagger(&treebank, &budget)?;
            output.write(&model.to_bytes()?, &self.treebanks)?;
            for (file, net) in nets.iter().zip([model.transitions(), model.emissions()]) {
                file.iter().try_for_each(|file| file.write(&[("", &net)], &self.treebanks, ui))?;
            }
        }
        if let Some(folds) = self.cross_validate {
            let [seen, unseen] = models::cross_validate(&treebank, folds.into(), &budget)?;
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
