//! Failures and the tally.

use std::io::{self, Write};
use std::path::Path;

use morfa::Error;
use morfa::testing::{Case, Suite};
use serde_json::{Value, json};

use crate::cli::Ui;
use crate::cli::output::ReportFormat;

const FAILURES_OF_A_FILE: usize = 20;
const LINES_OF_A_FAILURE: usize = 12;

pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

fn paint(text: &str, style: &str) -> String {
    if Ui::colour(&io::stdout()) { format!("\x1b[{style}m{text}\x1b[0m") } else { text.to_owned() }
}

pub(super) fn print_case(
    out: &mut impl Write,
    path: &Path,
    case: &Case,
    all: bool,
) -> io::Result<()> {
    let line = case.line.map(|line| format!(":{line}")).unwrap_or_default();
    let group = if case.group.is_empty() { String::new() } else { format!("  ({})", case.group) };
    writeln!(out, "{}{line}: {}{group}", path.display(), paint(&case.name, "1"))?;
    let most = if all { usize::MAX } else { LINES_OF_A_FAILURE };
    for problem in case.problems.iter().take(most) {
        match problem.chars().next() {
            Some('+') => writeln!(out, "  {}", paint(problem, "32"))?,
            Some('-') => writeln!(out, "  {}", paint(problem, "31"))?,
            _ => writeln!(out, "  {problem}")?,
        }
    }
    if case.problems.len() > most {
        writeln!(out, "  and {} more", case.problems.len() - most)?;
    }
    Ok(())
}

pub(super) fn print(suites: &[Suite], format: ReportFormat, all: bool, ui: &Ui) -> io::Result<()> {
    if suites.is_empty() {
        let help = "name test files, or list them in morfa.toml: tests = [\"tests/*.words\"]";
        ui.report(Error::new("no test was found").with_help(help).messages());
        return Ok(());
    }
    let errors: Vec<&Error> = suites.iter().filter_map(|suite| suite.error.as_ref()).collect();
    errors.iter().for_each(|error| ui.report(error.messages()));
    let out = &mut io::stdout().lock();
    if format == ReportFormat::Json {
        return suites.iter().try_for_each(|suite| writeln!(out, "{}", to_json(suite)));
    }
    let most = if all { usize::MAX } else { FAILURES_OF_A_FILE };
    for suite in suites {
        suite.failures().take(most).try_for_each(|case| print_case(out, &suite.path, case, all))?;
        let hidden = suite.failures().skip(most).count();
        if hidden > 0 {
            let (path, hidden) = (suite.path.display(), count(hidden, "more failure"));
            writeln!(out, "{path}: {hidden}, which --verbose shows")?;
        }
    }
    let failed = suites.iter().flat_map(Suite::failures).count();
    let passed = suites.iter().map(|suite| suite.cases.len()).sum::<usize>() - failed;
    let files = count(suites.len(), "file");
    if failed == 0 && errors.is_empty() {
        return writeln!(
            out,
            "{}: {} passed in {files}",
            paint("ok", "1;32"),
            count(passed, "test")
        );
    }
    let unread = match errors.len() {
        0 => String::new(),
        unread => format!(", of which {unread} could not be read"),
    };
    let (gap, verdict) = (if failed > 0 { "\n" } else { "" }, paint("FAILED", "1;31"));
    writeln!(out, "{gap}{verdict}: {failed} failed and {passed} passed in {files}{unread}")?;
    if suites.iter().any(|suite| suite.recording.is_some() && suite.failures().count() > 0) {
        writeln!(out, "If the new answers are right, record them with --accept or --review.")?;
    }
    Ok(())
}

fn to_json(suite: &Suite) -> Value {
    let failure = |case: &Case| json!({"line": case.line, "group": case.group, "name": case.name, "problems": case.problems});
    json!({
        "file": suite.path.to_string_lossy(),
        "tests": suite.cases.len(),
        "failures": Vec::from_iter(suite.failures().map(failure)),
        "error": suite.error.as_ref().map(Error::to_string),
    })
}
