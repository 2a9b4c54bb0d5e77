//! `morfa words`.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use morfa::inspect::{Listing, Pattern, Word, WordWeights};
use morfa::{Error, Side};

use super::filter::FilterArgs;
use crate::cli::output::ReportFormat;
use crate::cli::{CompileArgs, Outcome, Ui};

/// How many words are given without `--limit`: in a random sample, and on a terminal.
const DEFAULT_SAMPLE: usize = 20;
const SCREENFUL: usize = 100;
/// Words that come slowly are passed on at least this often.
const PATIENCE: Duration = Duration::from_millis(100);

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// A compiled net, a source file, a project's folder or a sample's name [default: this project]
    grammar: Option<PathBuf>,
    /// List written words (the default)
    #[arg(long, group = "side")]
    lower: bool,
    /// List analyses
    #[arg(long, group = "side")]
    upper: bool,
    /// List each analysis with its written word, after a tab
    #[arg(long, group = "side")]
    pairs: bool,
    /// Stop after N words [default: 20 with --random, 100 on a terminal, otherwise all]
    #[arg(long, short = 'n', value_name = "N")]
    limit: Option<usize>,
    /// Give a random sample of distinct words
    #[arg(long)]
    random: bool,
    /// The same seed gives the same sample [default: 0]
    #[arg(long, value_name = "N", requires = "random")]
    seed: Option<u64>,
    /// Keep only the words that match a Perl-style pattern; of a pair, either side may match
    #[arg(long = "match", value_name = "PATTERN", allow_hyphen_values = true)]
    pattern: Option<String>,
    #[command(flatten)]
    filter: FilterArgs,
    /// Write out the flag diacritics too
    #[arg(long)]
    show_flags: bool,
    /// Add the weight of each word's lightest path
    #[arg(long, conflicts_with = "show_flags")]
    weights: bool,
    /// How to write each word
    #[arg(long, default_value = "plain")]
    format: ReportFormat,
    #[command(flatten)]
    compile: CompileArgs,
}

impl Arguments {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let listing = match (self.upper, self.pairs) {
            (true, _) => Listing::UPPER,
            (_, true) => Listing::PAIRS,
            _ => Listing::LOWER,
        };
        let listing = listing.show_flags(self.show_flags);
        let pattern = self.pattern.as_deref().map(Pattern::parse).transpose()?;
        let filter = self.filter.parse()?;
        let mut net = filter.apply(
            ui.load(|| self.compile.open(self.grammar.as_deref(), ui)?.transducer())?.value,
        )?;
        if let Some(pattern) = pattern {
            net = net.matching(&pattern, listing.sides())?;
        }
        let weights = self.weights.then(|| WordWeights::new(&net, listing)).transpose()?;

        if self.random {
            let seed = self.seed.unwrap_or(0);
            let sample = net.random_words(listing, seed);
            print(
                sample.take(self.limit.unwrap_or(DEFAULT_SAMPLE)),
                listing,
                weights.as_ref(),
                self.format,
            )?;
        } else {
            let mut words = net.words(listing);
            let on_screen = self.limit.is_none() && io::stdout().is_terminal();
            let limit = self.limit.unwrap_or(if on_screen { SCREENFUL } else { usize::MAX });
            print(words.by_ref().take(limit), listing, weights.as_ref(), self.format)?;
            if on_screen && words.next().is_some() {
                ui.warn(format!("these are the first {limit}; use `--limit N` or a pipe for more"));
            }
        }
        Ok(ExitCode::SUCCESS)
    }
}

fn print(
    words: impl Iterator<Item = Result<Word, Error>>,
    listing: Listing,
    weights: Option<&WordWeights>,
    format: ReportFormat,
) -> Result<(), Error> {
    let mut out = BufWriter::new(io::stdout().lock());
    let mut flushed = Instant::now();
    for word in words {
        let word = word?;
        let sides = listing.sides().iter().map(|&side| match side {
            Side::Upper => ("analysis", &word.upper),
            Side::Lower => ("form", &word.lower),
        });
        let weight = weights.map(|weights| weights.of(&word));
        if format == ReportFormat::Json {
            let mut object =
                serde_json::Value::from_iter(sides.map(|(key, text)| (key, text.as_str())));
            if let Some(weight) = weight {
                // By its shortest digits, which widening would spoil.
                object["weight"] =
                    weight.and_then(|weight| weight.to_string().parse::<f64>().ok()).into();
            }
            write!(out, "{object}")?;
        } else {
            for (position, (_, text)) in sides.enumerate() {
                out.write_all(if position > 0 { b"\t" } else { b"" })?;
                write_on_one_line(&mut out, text)?;
            }
            match weight {
                Some(Some(weight)) => write!(out, "\t{weight}")?,
                Some(None) => write!(out, "\t?")?,
                None => {}
            }
        }
        out.write_all(b"\n")?;
        if flushed.elapsed() > PATIENCE {
            out.flush()?;
            flushed = Instant::now();
        }
    }
    Ok(out.flush()?)
}

fn write_on_one_line(out: &mut impl Write, text: &str) -> io::Result<()> {
    let mut rest = text.as_bytes();
    while let Some(at) = memchr::memchr3(b'\t', b'\n', b'\r', rest) {
        out.write_all(&rest[..at])?;
        write!(out, "{}", rest[at].escape_ascii())?;
        rest = &rest[at + 1..];
    }
    out.write_all(rest)
}
