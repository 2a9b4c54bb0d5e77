//! `morfa convert`.

use std::path::PathBuf;
use std::process::ExitCode;

use super::{chosen_format, nets, write_output};
use crate::cli::{CompileArgs, Outcome, Ui};
use crate::formats::{self, Format};
use crate::runtime::Analyzer;
use crate::source::Error;

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// A compiled net, a source file, a project's folder or a sample's name
    grammar: PathBuf,
    /// The file to write, or - for standard output
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// The format to write [default: by the file's extension]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Target>,
    #[command(flatten)]
    compile: CompileArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    /// AT&T text as HFST spells it
    Att,
    /// AT&T text as foma spells it: spaces are plain, and there are no weights
    AttFoma,
    /// foma's binary format, for flookup and `load stack`
    #[value(alias = "fomabin")]
    Foma,
    /// HFST's usual format (OpenFst, tropical weights)
    Hfst,
    /// HFST's optimized-lookup format, weighted if the net is
    Hfstol,
    /// The same, always with weights
    HfstolWeighted,
    /// The same, never with weights
    HfstolUnweighted,
    /// morfa's own format
    Morfa,
}

impl Arguments {
    pub(super) fn run(mut self, ui: &Ui) -> Outcome {
        let target = chosen_format(self.to, &self.output)?;
        // Here `--invert` turns the result, whether it was read or compiled.
        let invert = std::mem::take(&mut self.compile.invert);
        let (mut nets, symbols) = if matches!(target, Target::Morfa) {
            let net = self.compile.stored_net(&self.grammar, ui)?;
            (vec![(String::new(), net.fst)], net.symbols)
        } else {
            nets::all(&self.grammar, &self.compile, ui)?
        };
        if invert {
            nets.iter_mut().for_each(|(_, fst)| *fst = fst.invert());
        }
        let format = match target {
            Target::Att => Format::Att,
            Target::AttFoma => Format::AttFoma,
            Target::Foma => Format::Foma,
            Target::Hfst => Format::Hfst,
            Target::Hfstol => Format::Hfstol { weighted: nets.iter().any(|n| n.1.is_weighted()) },
            Target::HfstolWeighted => Format::Hfstol { weighted: true },
            Target::HfstolUnweighted => Format::Hfstol { weighted: false },
            Target::Morfa => {
                write_output(&self.output, Analyzer::from_fst(&nets[0].1, &symbols)?.as_bytes())?;
                return Ok(ExitCode::SUCCESS);
            }
        };
        let nets = Vec::from_iter(nets.iter().map(|(name, fst)| (name.as_str(), fst)));
        let written = formats::write_named(format, &nets, &symbols)?;
        if !written.losses.is_empty() && self.compile.options(ui)?.deny_warnings {
            let losses = written.losses.join("; ");
            return Err(Error::new(format!(
                "nothing was written, as warnings are denied: {losses}"
            )));
        }
        write_output(&self.output, &written.bytes)?;
        written.losses.into_iter().for_each(|loss| ui.warn(loss));
        Ok(ExitCode::SUCCESS)
    }
}
