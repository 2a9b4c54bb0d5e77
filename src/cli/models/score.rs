//! `morfa score` and `morfa push`.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use super::files::{as_stored, check_output, save};
use super::input::{answer_each, refused};
use crate::cli::{CompileArgs, Outcome, Ui};
use crate::fst::Refusal;
use crate::models::paths::{Boolean, Log, Probability, Semiring, Tropical, push};
use crate::models::score::{Paths, Scorer};
use crate::source::Error;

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
    /// A compiled net, a source file, a project's folder or a sample's name
    net: PathBuf,
    /// Strings of the lower side, or with --invert of the upper [default: the lines of standard input]
    #[arg(value_name = "STRING")]
    strings: Vec<String>,
    /// How the paths of one string are combined
    #[arg(long, value_name = "NAME", default_value = "tropical")]
    semiring: SemiringName,
    /// List the N best paths, each with its upper side, instead of combining them
    #[arg(long, value_name = "N")]
    best: Option<NonZeroUsize>,
    /// Take all the paths of the net, whatever they read
    #[arg(long, conflicts_with = "strings")]
    total: bool,
    /// Take each word between spaces for one symbol, as is done anyway for an n-gram model of words
    #[arg(long)]
    words: bool,
    #[command(flatten)]
    compile: CompileArgs,
}

impl Score {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let budget = self.compile.options(ui)?.budget;
        let mut net = as_stored(&self.net, &self.compile, ui)?;
        if self.total {
            net.fst = net.fst.eliminate_flags(None, &net.symbols, &budget)?.trim();
        }
        let scorer = Scorer::new(&net, self.words, &budget);
        if self.total {
            let text = self.report(&scorer.all_paths(), None);
            io::stdout()
                .write_all(text.map_err(|why| refused("score the net", why))?.as_bytes())?;
            return Ok(ExitCode::SUCCESS);
        }
        answer_each(&self.strings, ui, |string, out| {
            let text = scorer.paths_of(string).and_then(|paths| self.report(&paths, Some(string)));
            let text = text.map_err(|why| refused(&format!("score `{string:.60}`"), why))?;
            Ok(out.write_all(text.as_bytes())?)
        })?;
        Ok(ExitCode::SUCCESS)
    }

    fn report(&self, paths: &Paths<'_>, string: Option<&str>) -> Result<String, Refusal> {
        let Some(count) = self.best else {
            let sum = self.semiring.show(self.semiring.sum(paths)?);
            return Ok(string.map_or(format!("{sum}\n"), |string| format!("{string}\t{sum}\n")));
        };
        let mut text = String::new();
        for path in paths.best(count.get())? {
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
}

/// Beyond this weight either way, a probability no longer fits in 64 bits.
const EXTREME: f64 = 600.0;

impl SemiringName {
    /// As a weight.
    fn sum(self, paths: &Paths<'_>) -> Result<f64, Refusal> {
        match self {
            Self::Tropical => paths.sum().map(Tropical::weight),
            Self::Log => paths.sum().map(Log::weight),
            Self::Probability => match paths.sum().map(Probability::weight) {
                Ok(weight) if weight.abs() < EXTREME => Ok(weight),
                _ => Self::Log.sum(paths),
            },
            Self::Boolean => paths.sum().map(Boolean::weight),
        }
    }

    /// With the seven digits that a net's weights have.
    fn show(self, weight: f64) -> String {
        let rounded = |number: f64| format!("{number:.6e}").parse::<f64>().unwrap_or(number) + 0.0;
        match self {
            Self::Tropical | Self::Log if weight.abs() < 1e-9 => "0".into(),
            Self::Tropical | Self::Log => rounded(weight).to_string(),
            Self::Boolean => Boolean::from_weight(weight).0.to_string(),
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
    /// A compiled net, a source file, a project's folder or a sample's name
    net: PathBuf,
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
        check_output(&self.output, &[])?;
        let net = as_stored(&self.net, &self.compile, ui)?;
        let pushed = match self.semiring {
            SemiringName::Tropical => push::<Tropical>(&net.fst, self.normalize),
            // The same sums, and logarithms cannot underflow.
            SemiringName::Log | SemiringName::Probability => push::<Log>(&net.fst, self.normalize),
            SemiringName::Boolean => {
                return Err(Error::new("the Boolean semiring has no weights to push")
                    .with_help("choose `tropical`, `log` or `probability`"));
            }
        };
        let pushed = pushed.map_err(|why| refused("push the net's weights", why))?;
        save(&pushed, &net.symbols, &self.output)?;
        Ok(ExitCode::SUCCESS)
    }
}
