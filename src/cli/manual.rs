//! Shell completions and man pages, from the same definitions as `--help`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::CommandFactory;
use morfa::{Error, Output, Product};

use super::{Cli, Outcome};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  morfa completions bash > ~/.local/share/bash-completion/completions/morfa"
    )]
    Completions {
        /// The shell that will read it
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = "Example:\n  morfa man | man -l -")]
    Man {
        /// Write a page for each command into this folder instead
        #[arg(short, long, value_name = "DIR")]
        output: Option<PathBuf>,
    },
}

impl Command {
    pub(super) fn run(self) -> Outcome {
        let mut command = Cli::command().disable_help_subcommand(true);
        // Gathered first, since the completion writer panics on a closed pipe.
        let mut text = Vec::new();
        match self {
            Self::Completions { shell } => {
                clap_complete::generate(shell, &mut command, "morfa", &mut text)
            }
            Self::Man { output: None } => clap_mangen::Man::new(command).render(&mut text)?,
            Self::Man { output: Some(folder) } => {
                std::fs::create_dir_all(&folder)
                    .map_err(|cause| Error::io("create", &folder, &cause))?;
                command.build();
                let mut pending = vec![command];
                while let Some(command) = pending.pop() {
                    pending.extend(command.get_subcommands().cloned());
                    let (page, mut roff) = (clap_mangen::Man::new(command), Vec::new());
                    page.render(&mut roff)?;
                    Output::new(folder.join(page.get_filename()), Product::Other)?
                        .write(&roff, &[])?;
                }
            }
        }
        io::stdout().write_all(&text)?;
        Ok(ExitCode::SUCCESS)
    }
}
