//! `morfa draw`.

use std::path::PathBuf;
use std::process::ExitCode;

use super::filter::FilterArgs;
use super::{chosen_format, write_output};
use crate::cli::{CompileArgs, Outcome, Ui};
use crate::fst::Net;
use crate::workbench::inspect::draw;

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// A compiled net, a source file, a project's folder or a sample's name
    grammar: PathBuf,
    /// The file to write, or - for standard output
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// The format to write [default: by the file's extension]
    #[arg(long, value_name = "FORMAT")]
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
        let format = chosen_format(self.to, &self.output)?;
        let (filter, budget) = (self.filter.parse()?, self.compile.options(ui)?.budget);
        let Net { mut fst, symbols } =
            filter.apply(self.compile.stored_net(&self.grammar, ui)?, &budget)?;
        if !filter.is_empty() {
            fst = fst.minimize(&budget)?;
            if fst.is_empty() {
                ui.warn("no path matches, so the picture shows an empty net");
            }
        }
        let picture = match format {
            Format::Svg => draw::to_svg(&fst, &symbols),
            Format::Dot if self.force => Ok(draw::to_dot(&fst, &symbols)),
            Format::Dot => draw::check_size(&fst).map(|()| draw::to_dot(&fst, &symbols)),
        };
        write_output(
            &self.output,
            picture.map_err(|error| error.with_help(TOO_LARGE))?.as_bytes(),
        )?;
        Ok(ExitCode::SUCCESS)
    }
}
