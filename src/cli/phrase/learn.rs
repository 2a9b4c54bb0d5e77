//! `morfa learn pcfg`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use morfa::Product;
use morfa::files::Disk;
use morfa::parsing::{learn_pcfg, read_trees};

use crate::cli::output::Destination;
use crate::cli::{Outcome, Ui};

#[derive(clap::Args)]
pub(in crate::cli) struct Pcfg {
    /// Files of trees in Penn brackets
    #[arg(value_name = "TREES", required = true)]
    trees: Vec<PathBuf>,
    /// The grammar to write [default: standard output]
    #[arg(short, long, value_name = "FILE.cfg")]
    output: Option<PathBuf>,
    /// Count words seen at most N times as `'<unk>'`, which then matches any unknown word
    #[arg(long, value_name = "N", default_value_t = 0)]
    rare: usize,
    /// Drop function tags and indices: read NP-SBJ-1 as NP
    #[arg(long)]
    bare_labels: bool,
}

impl Pcfg {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let output = Destination::new(
            self.output.as_deref().unwrap_or(Path::new("-")),
            Product::LearnedGrammar,
        )?;
        let trees = read_trees(&Disk::default(), &self.trees, ui.encoding, self.bare_labels)?;
        output.write(learn_pcfg(&trees, self.rare).as_bytes(), &self.trees)?;
        Ok(ExitCode::SUCCESS)
    }
}
