//! The shell's loop: read a line, hand it on, and show what went wrong.

use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

use morfa::shell::{Shell, Terminal};
use morfa::{Cancellation, Compiler, Error};

use super::input::{Input, Line};
use crate::cli::{Outcome, Ui};

pub(super) fn run(
    grammar: Option<&Path>,
    compiler: Compiler,
    terminal: impl Terminal,
    ui: &Ui,
) -> Outcome {
    let (is_interactive, cancellation) = (terminal.is_interactive(), Cancellation::default());
    let mut shell = Shell::new(&compiler.cancellation(&cancellation), terminal)?;
    let mut input = if is_interactive { Input::terminal(ui)? } else { Input::piped(ui) };
    grammar.into_iter().try_for_each(|grammar| shell.load(grammar))?;
    if is_interactive {
        let cancellation = cancellation.clone();
        ctrlc::set_handler(move || cancellation.cancel())
            .map_err(|cause| Error::new(format!("cannot catch Ctrl-C: {cause}")))?;
        let words = if grammar.is_some() { "a word, an analysis or " } else { "" };
        writeln!(
            io::stdout(),
            "Type {words}an xfst command. `help` lists the commands, and Ctrl-D leaves."
        )?;
    }
    let mut has_failed = false;
    while !shell.has_quit() {
        cancellation.reset();
        if let Some(completion) = input.completion() {
            completion.0 = shell.completion();
        }
        let line = input.read(&shell.prompt())?;
        cancellation.reset();
        let outcome = match line {
            Line::Text(line) => shell.enter(&line),
            Line::End if shell.is_within_command() => shell.finish_command(),
            Line::End if !shell.awaits_words() => break,
            Line::End | Line::Cancelled => {
                shell.abandon();
                Ok(())
            }
        };
        match outcome {
            Err(error) if error.io_kind() == Some(ErrorKind::BrokenPipe) => return Err(error),
            Err(error) if error.is_cancelled() => {
                input.discard();
                writeln!(io::stdout(), "\nInterrupted.")?;
            }
            Err(error) => {
                ui.report(error.messages());
                has_failed = true;
            }
            Ok(()) => {}
        }
    }
    // At a terminal each error has been seen and dealt with; behind a pipe nobody was looking.
    Ok(if has_failed && !is_interactive { ExitCode::from(2) } else { ExitCode::SUCCESS })
}
