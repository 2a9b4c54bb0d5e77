//! morfa under the names of HFST's programs and of lexd, so that a `make` that calls them need not change.
//!
//! This is a front end on the public library. HFST's arguments, conventions and quirks stay here.

mod algebra;
mod arguments;
mod compilers;
mod install;
mod listing;
mod lookup;
mod nets;
mod pair_test;
mod pkg_config;
mod relabelling;
mod reports;
mod running_text;
mod strings;
mod tools;
mod xfst;

use std::io::{self, ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use morfa::{Budget, Compiler, Dialect, Error, Message};

use self::arguments::Arguments;
pub(crate) use self::install::install;

/// `Ok` may carry exit status 1, for a test that fails. An error is printed, and gives 1 as in HFST.
type Outcome = Result<ExitCode, Error>;

/// The release of HFST whose behaviour is kept.
const HFST_VERSION: &str = "3.16.0";
const LEXD_VERSION: &str = "1.3.5";

/// A build calls hundreds of programs, so each shows this many warnings of a kind.
const MAX_PER_KIND: usize = 3;

/// Runs the program whose name morfa was called by, if it was called by one.
pub(crate) fn main() -> Option<ExitCode> {
    let called = PathBuf::from(std::env::args_os().next()?);
    let name = called.file_name()?.to_str()?;
    let outcome = match name {
        pkg_config::NAME => pkg_config::run(),
        _ => {
            let tool = tools::ALL.iter().find(|tool| tool.names.contains(&name))?;
            Arguments::parse(name, tool)
                .and_then(|arguments| Budget::default().run(|| (tool.run)(&arguments)))
        }
    };
    Some(match outcome {
        Ok(status) => status,
        Err(error) if error.io_kind() == Some(ErrorKind::BrokenPipe) => ExitCode::SUCCESS,
        Err(error) => {
            say(name, error.messages());
            ExitCode::FAILURE
        }
    })
}

fn compiler() -> Compiler {
    Compiler::new().dialect(Dialect::Hfst)
}

/// Errors in full, and warnings one a line.
fn say(program: &str, messages: &[Message]) {
    let (shown, left_out) = morfa::abridge(messages, MAX_PER_KIND);
    let line = |message: &Message| match message.location() {
        None => format!("{program} (morfa): {message}\n"),
        Some(_) if message.name().is_some() => format!("{message}\n"),
        Some(_) => message.render(false) + "\n\n",
    };
    let counts = left_out
        .iter()
        .map(|(name, count)| format!("{program} (morfa): and {count} more `{name}` warnings\n"));
    // With standard error gone there is nobody left to tell.
    let _ = io::stderr()
        .write_all(String::from_iter(shown.into_iter().map(line).chain(counts)).as_bytes());
}
