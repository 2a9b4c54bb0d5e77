//! `morfa draw`.

use std::path::PathBuf;
use std::process::ExitCode;

use morfa::Product;

use super::filter::FilterArgs;
use crate::cli::output::{Destination, named_by_extension, unknown_format};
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
    to: Option<Format>,
    #[command(flatten)]
    filter: FilterArgs,
    /// Write DOT however large the net is
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    compile: CompileArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A finished picture
    Svg,
    /// Source for Graphviz
    #[value(alias = "gv")]
    Dot,
}

const TOO_LARGE: &str = "draw a part of it with `--match-upper` or `--match-lower`, \
    or write a .dot file with `--force`";

impl Arguments {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let format = self
            .to
            .or_else(|| named_by_extension(&self.output))
            .ok_or_else(|| unknown_format::<Format>(&self.output))?;
        let (output, filter) =
            (Destination::new(&self.output, Product::Other)?, self.filter.parse()?);
        let loaded = ui.load(|| self.compile.open(self.grammar.as_deref(), ui)?.transducer())?;
        let mut net = filter.apply(loaded.value)?;
        if !filter.is_empty() {
            net = net.minimize()?;
            if net.is_empty() {
                ui.warn("no path matches, so the picture shows an empty net");
            }
        }
        let picture = match format {
            Format::Svg => net.to_svg(),
            Format::Dot if self.force => Ok(net.to_dot()),
            Format::Dot => net.check_drawable().map(|()| net.to_dot()),
        };
        output.write(
            picture.map_err(|error| error.with_help(TOO_LARGE))?.as_bytes(),
            &loaded.files,
        )?;
        Ok(ExitCode::SUCCESS)
    }
}
