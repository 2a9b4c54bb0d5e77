//! `morfa learn pcfg`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use crate::cli::{Outcome, Ui};
use crate::phrase::{learn_pcfg, read_trees};
use crate::source::{Error, write_atomically};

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
        let trees = read_trees(&self.trees, ui.encoding, self.bare_labels)?;
        let grammar = learn_pcfg(&trees, self.rare);
        let Some(output) = &self.output else {
            io::stdout().write_all(grammar.as_bytes())?;
            return Ok(ExitCode::SUCCESS);
        };
        if let Ok(target) = output.canonicalize()
            && self.trees.iter().any(|path| path.canonicalize().is_ok_and(|path| path == target))
        {
            let text = format!("`{}` holds the trees, and would be overwritten", output.display());
            return Err(Error::new(text).with_help("give `-o` another name, such as `learned.cfg`"));
        }
        write_atomically(output, grammar.as_bytes())?;
        Ok(ExitCode::SUCCESS)
    }
}
