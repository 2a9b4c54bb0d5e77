//! `morfa shell` and `morfa run`: the xfst commands, with the world outside a script.

mod apply;
mod completion;
mod console;
mod describe;
mod grammar;
mod help;
mod input;
mod listing;
mod repl;
mod save;
mod study;

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::{CompileArgs, Outcome, Ui};
use crate::compile::script::{Interpreter, Session};
use crate::compile::{Context, lint};
use console::Printer;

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
            Self::Shell { grammar, compile } => repl::run(grammar, &compile, ui),
            Self::Run { script, compile } => {
                run_script(script.as_deref().filter(|&path| path != "-"), &compile, ui)
            }
        }
    }
}

fn run_script(script: Option<&Path>, compile: &CompileArgs, ui: &Ui) -> Outcome {
    let mut cx = Context::new(compile.options(ui)?);
    let file = match script {
        Some(path) => cx.sources.read(path, ui.encoding)?,
        None => {
            let mut bytes = Vec::new();
            io::stdin().read_to_end(&mut bytes)?;
            let added = cx.sources.add_bytes(Path::new("<stdin>"), bytes, ui.encoding);
            added.map_err(|error| cx.sources.error([error]))?
        }
    };
    let (mut session, mut printer) = (Session::default(), Printer::new(ui));
    let ran = Interpreter::new(&mut cx, &mut session, Some(&mut printer)).run(file);
    let ran = ran.and_then(|()| {
        session.usage.judge(&mut cx);
        // A net that cannot be built is an error, even if nothing printed it.
        let Some(top) = session.stack.last() else { return Ok(()) };
        cx.force(top.net).map(|fst| lint::check(&mut cx, top.net, &fst))
    });
    printer.conclude(&mut cx, ran)?;
    if let Some(lookup) = printer.awaited.take() {
        let mut lines = input::Input::piped(ui);
        while let input::Line::Text(word) = lines.read("")? {
            let done = printer.look_up(&mut cx, &session, lookup, &word);
            printer.conclude(&mut cx, done)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}
