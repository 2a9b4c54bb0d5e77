//! `morfa shell` and `morfa run`: the xfst commands, with the world outside a script.

mod completion;
mod input;
mod repl;

use std::io::{self, Stdout, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use morfa::shell::{Shell, Terminal};
use morfa::{Error, Message};

use super::{CompileArgs, Outcome, Ui};
use input::{Input, Line};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Type xfst commands, and look words up in a grammar as you edit it
    #[command(after_help = "Example:\n  morfa shell spanish")]
    Shell {
        /// A compiled net, a source file, a project's folder or a sample's name
        grammar: Option<PathBuf>,
        #[command(flatten)]
        compile: CompileArgs,
    },
    /// Run an xfst or foma script that prints and writes files, up to its first error
    #[command(after_help = "Example:\n  echo 'regex {cat} (s) ; print words' | morfa run")]
    Run {
        /// The script [default: standard input]
        script: Option<PathBuf>,
        #[command(flatten)]
        compile: CompileArgs,
    },
}

impl Command {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        match self {
            Self::Shell { grammar, compile } => {
                let is_interactive = io::IsTerminal::is_terminal(&io::stdin());
                repl::run(
                    grammar.as_deref(),
                    compile.compiler(ui),
                    Screen { ui, out: io::stdout(), is_interactive },
                    ui,
                )
            }
            Self::Run { script, compile } => {
                run_script(script.as_deref().filter(|&path| path != "-"), &compile, ui)
            }
        }
    }
}

fn run_script(script: Option<&Path>, compile: &CompileArgs, ui: &Ui) -> Outcome {
    let mut shell =
        Shell::new(&compile.compiler(ui), Screen { ui, out: io::stdout(), is_interactive: false })?;
    let mut content = Vec::new();
    match script {
        Some(path) => {
            content = std::fs::read(path).map_err(|cause| Error::io("read", path, &cause))?
        }
        None => _ = io::copy(&mut io::stdin(), &mut content)?,
    }
    shell.run_script(script.unwrap_or(Path::new("<stdin>")), content)?;
    let mut lines = Input::piped(ui);
    while shell.awaits_words()
        && let Line::Text(word) = lines.read("")?
    {
        shell.apply(&word)?;
    }
    Ok(ExitCode::SUCCESS)
}

struct Screen<'a> {
    ui: &'a Ui,
    out: Stdout,
    is_interactive: bool,
}

impl Terminal for Screen<'_> {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.out
    }

    fn report(&mut self, warnings: &[Message]) {
        self.ui.report(warnings);
    }

    fn report_loaded(&mut self, warnings: &[Message]) {
        self.ui.report_briefly(warnings);
    }

    fn compiling(&mut self, is_compiling: bool) {
        self.ui.progress.show(is_compiling);
    }

    fn is_interactive(&self) -> bool {
        self.is_interactive
    }

    fn has_colour(&self) -> bool {
        Ui::colour(&self.out)
    }
}
