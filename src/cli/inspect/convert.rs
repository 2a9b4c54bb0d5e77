//! `morfa convert`.

use std::path::PathBuf;
use std::process::ExitCode;

use morfa::convert::Format;

use crate::cli::grammar::or_project;
use crate::cli::output::{NetFile, named_by_extension, unknown_format};
use crate::cli::{CompileArgs, Outcome, Ui};

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// A compiled net, a source file, a project's folder or a sample's name [default: this project]
    grammar: Option<PathBuf>,
    /// The file to write, or - for standard output
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// The format to write [default: by the file's extension]
    #[arg(long, visible_alias = "format", value_name = "FORMAT")]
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

impl Target {
    fn format(self) -> Format {
        match self {
            Self::Att => Format::Att,
            Self::AttFoma => Format::AttFoma,
            Self::Foma => Format::Foma,
            Self::Hfst => Format::Hfst,
            Self::Hfstol => Format::Hfstol,
            Self::HfstolWeighted => Format::HfstolWeighted,
            Self::HfstolUnweighted => Format::HfstolUnweighted,
            Self::Morfa => Format::Morfa,
        }
    }
}

impl Arguments {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let named = self.to.or_else(|| named_by_extension(&self.output)).map(Target::format);
        let format = named
            .or_else(|| Format::of_path(&self.output))
            .ok_or_else(|| unknown_format::<Target>(&self.output))?;
        let output = NetFile::new(&self.output, format, self.compile.deny_warnings)?;
        // Here `--invert` turns the result, whether it was read or compiled.
        let grammar = self
            .compile
            .compiler(ui)
            .invert(false)
            .source(or_project(self.grammar.as_deref())?)
            .open()?;
        let (mut nets, inputs) = if format == Format::Morfa {
            let loaded = ui.load(|| grammar.transducer())?;
            (vec![(String::new(), loaded.value)], loaded.files)
        } else {
            let loaded = ui.load(|| grammar.transducers())?;
            (loaded.value, loaded.files)
        };
        if self.compile.invert {
            nets.iter_mut().for_each(|(_, net)| *net = net.swap_sides());
        }
        output.write(
            &Vec::from_iter(nets.iter().map(|(name, net)| (name.as_str(), net))),
            &inputs,
            ui,
        )?;
        Ok(ExitCode::SUCCESS)
    }
}
