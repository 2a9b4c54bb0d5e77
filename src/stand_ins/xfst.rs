//! `hfst-xfst`: morfa's shell, saving in HFST's formats.

use std::io::{self, Stdout, Write};
use std::path::Path;
use std::process::ExitCode;

use morfa::Message;
use morfa::convert::Format;
use morfa::shell::{Shell, Terminal};

use super::nets::{chosen_format, read_bytes, read_lines, shown};
use super::{Arguments, Outcome, compiler};

struct Console<'a> {
    arguments: &'a Arguments,
    format: Format,
    output: Stdout,
}

impl Terminal for Console<'_> {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.output
    }

    fn report(&mut self, warnings: &[Message]) {
        self.arguments.warn(warnings);
    }

    fn net_format(&self) -> Option<Format> {
        Some(self.format)
    }
}

/// Unlike HFST's, it stops at the first error, and its exit status says so.
pub(super) fn run(arguments: &Arguments) -> Outcome {
    if !arguments.files().is_empty() {
        return Err(morfa::Error::new("a script is named by `-F`, or comes on standard input"));
    }
    let console = Console { arguments, format: chosen_format(arguments)?, output: io::stdout() };
    // A build passes one net through dozens of scripts, which would each say this of it again.
    let mut shell = Shell::new(&compiler().allow("hidden-word"), console)?;
    let mut run = |name: &Path, content: Vec<u8>| match shell.has_quit() {
        true => Ok(true),
        false => shell.run_script(name, content).map(|()| shell.has_quit()),
    };
    let mut has_quit = false;
    for path in arguments.values("startupfile").map(Path::new) {
        has_quit = run(path, read_bytes(path)?)?;
    }
    for command in arguments.values("execute").chain(arguments.values("execute-and-quit")) {
        has_quit = run(Path::new("<command>"), command.into())?;
    }
    let script = arguments.value("scriptfile").map(Path::new);
    if !has_quit && (script.is_some() || arguments.value("execute-and-quit").is_none()) {
        let path = script.unwrap_or(Path::new("-"));
        run(shown(path), read_bytes(path)?)?;
    }
    if shell.awaits_words() {
        read_lines(Path::new("-"))?.iter().try_for_each(|word| shell.apply(word))?;
    }
    Ok(ExitCode::SUCCESS)
}
