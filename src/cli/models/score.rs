//! `morfa score` and `morfa push`.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use morfa::Error;
use morfa::models::{Scorer, Semiring, WeightedPath, push_weights};
use serde_json::json;

use crate::cli::grammar::grammar_and_words;
use crate::cli::input::answer_each;
use crate::cli::output::{NetFile, ReportFormat};
use crate::cli::{CompileArgs, Outcome, Ui};

#[derive(Clone, Copy, clap::ValueEnum)]
enum SemiringName {
    /// The weight of the lightest path
    Tropical,
    /// The weight of all paths together: -ln of the sum of e^-weight
    Log,
    /// The sum of e^-weight over all paths
    Probability,
    /// Whether there is a path
    Boolean,
}

#[derive(clap::Args)]
pub(in crate::cli) struct Score {
    /// A compiled net, a source file, a project's folder or a sample's name [default: this project]
    net: Option<PathBuf>,
    /// Strings of the lower side, or with --invert of the upper [default: the lines of standard input]
    #[arg(value_name = "STRING")]
    strings: Vec<String>,
    /// How the paths of one string are combined
    #[arg(long, value_name = "NAME", default_value = "tropical")]
    semiring: SemiringName,
    /// List the N best paths, each with its upper side, instead of combining them
    #[arg(short = 'n', long, visible_alias = "limit", value_name = "N")]
    best: Option<NonZeroUsize>,
    /// Take all the paths of the net, whatever they read
    #[arg(long, conflicts_with = "strings")]
    total: bool,
    /// Take each word between spaces for one symbol, as is done anyway for an n-gram model of words
    #[arg(long)]
    words: bool,
    /// How to write the scores
    #[arg(long, default_value = "plain")]
    format: ReportFormat,
    #[command(flatten)]
    compile: CompileArgs,
}

impl Score {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let (grammar, strings) = match self.total {
            true => (self.net.clone(), Vec::new()),
            false => grammar_and_words(self.net.clone(), self.strings.clone(), ui),
        };
        let net = ui.load(|| self.compile.open(grammar.as_deref(), ui)?.transducer())?.value;
        let scorer = Scorer::new(&net, self.words);
        let report = |string: Option<&str>| match self.format {
            ReportFormat::Plain => self.plain(&scorer, string),
            ReportFormat::Json => self.json(&scorer, string),
        };
        match self.total {
            true => io::stdout().write_all(report(None)?.as_bytes())?,
            false => answer_each(&strings, ui, |string, out| {
                Ok(out.write_all(report(Some(string))?.as_bytes())?)
            })?,
        }
        Ok(ExitCode::SUCCESS)
    }

    fn plain(&self, scorer: &Scorer<'_>, string: Option<&str>) -> Result<String, Error> {
        let Some(count) = self.best else {
            let sum = self.semiring.show(scorer.weight(string, self.semiring.semiring())?);
            return Ok(string.map_or(format!("{sum}\n"), |string| format!("{string}\t{sum}\n")));
        };
        let mut text = String::new();
        for path in scorer.best_paths(string, count.get())? {
            let (lower, weight) = (string.unwrap_or(&path.lower), self.semiring.show(path.weight));
            text += &format!("{lower}\t{}\t{weight}\n", path.upper);
        }
        if let Some(string) = string {
            if text.is_empty() {
                text = format!("{string}\t+?\t{}\n", self.semiring.show(f64::INFINITY));
            }
            text.push('\n');
        }
        Ok(text)
    }

    /// Always with weights, of which an infinite one is `null`.
    fn json(&self, scorer: &Scorer<'_>, string: Option<&str>) -> Result<String, Error> {
        let path = |path: WeightedPath| json!({"analysis": path.upper, "form": path.lower, "weight": path.weight});
        let object = match self.best {
            None => {
                json!({"input": string, "weight": scorer.weight(string, self.semiring.semiring())?})
            }
            Some(count) => {
                json!({"input": string, "paths": Vec::from_iter(scorer.best_paths(string, count.get())?.into_iter().map(path))})
            }
        };
        Ok(format!("{object}\n"))
    }
}

impl SemiringName {
    fn semiring(self) -> Semiring {
        match self {
            Self::Tropical => Semiring::Tropical,
            Self::Log => Semiring::Log,
            Self::Probability => Semiring::Probability,
            Self::Boolean => Semiring::Boolean,
        }
    }

    /// With the seven digits that a net's weights have.
    fn show(self, weight: f64) -> String {
        let rounded = |number: f64| format!("{number:.6e}").parse::<f64>().unwrap_or(number) + 0.0;
        match self {
            Self::Tropical | Self::Log if weight.abs() < 1e-9 => "0".into(),
            Self::Tropical | Self::Log => rounded(weight).to_string(),
            Self::Boolean => (weight < f64::INFINITY).to_string(),
            Self::Probability if weight.abs() < 12.0 || weight.is_infinite() => {
                rounded((-weight).exp()).to_string()
            }
            Self::Probability => {
                let digits = -weight / std::f64::consts::LN_10;
                format!("{}e{}", rounded(10f64.powf(digits - digits.floor())), digits.floor())
            }
        }
    }
}

#[derive(clap::Args)]
pub(in crate::cli) struct Push {
    /// A compiled net, a source file, a project's folder or a sample's name [default: this project]
    net: Option<PathBuf>,
    /// The net to write
    #[arg(short, long, value_name = "NET")]
    output: PathBuf,
    /// Which sum is to be one at each state
    #[arg(long, value_name = "NAME", default_value = "tropical")]
    semiring: SemiringName,
    /// Drop the net's total weight: the best path then weighs 0 or, with a sum, all add up to 1
    #[arg(long)]
    normalize: bool,
    #[command(flatten)]
    compile: CompileArgs,
}

impl Push {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let output = NetFile::by_extension(&self.output, self.compile.deny_warnings)?;
        let loaded = ui.load(|| self.compile.open(self.net.as_deref(), ui)?.transducer())?;
        let pushed = push_weights(&loaded.value, self.semiring.semiring(), self.normalize)?;
        output.write(&[("", &pushed)], &loaded.files, ui)?;
        Ok(ExitCode::SUCCESS)
    }
}
