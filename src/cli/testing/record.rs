//! `--accept` and `--review`.

use std::io::{self, Write};

use morfa::testing::{Recording, Suite};
use morfa::{Error, Output, Product};

use super::report::{count, print_case};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Answer {
    Yes,
    No,
    All,
    Quit,
}

/// Records every changed answer, or if `asking` those that the user accepts. The cases of
/// `suites` are brought up to date.
pub(super) fn record(suites: &mut [Suite], asking: bool) -> Result<(), Error> {
    let mut answer = if asking { Answer::No } else { Answer::All };
    // Printed last, so that a closed pipe cannot end the recording half way.
    let mut recorded = String::new();
    for suite in suites {
        let Some(recording) = &mut suite.recording else { continue };
        let mut changes = recording.comparisons();
        changes.retain(|case| case.failed());
        if changes.is_empty() {
            continue;
        }
        let path = recording.path().map(std::path::Path::to_owned).ok_or_else(|| {
            Error::new("the snapshots of a built-in sample cannot be changed")
                .with_help("make a copy to work on with `morfa new DIR --from SAMPLE`")
        })?;
        let output = Output::new(&path, Product::Other)?;
        let save = |recording: &Recording| output.write(recording.snapshot().as_bytes(), &[]);
        let mut accepted = 0;
        for (change, number) in changes.iter().zip(1..) {
            if matches!(answer, Answer::Yes | Answer::No) {
                print_case(&mut io::stdout(), &suite.path, change, true)?;
                answer = ask(number, changes.len())?;
            }
            if matches!(answer, Answer::Yes | Answer::All) {
                recording.accept(&change.name);
                accepted += 1;
            }
            // Ctrl-C at the next question loses nothing.
            if answer == Answer::Yes {
                save(recording)?;
            }
        }
        if accepted > 0 {
            save(recording)?;
            suite.cases = recording.cases();
            let (changes, path) = (count(accepted, "change"), path.display());
            recorded += &format!("recorded {changes} in {path}\n");
        }
    }
    Ok(io::stdout().write_all(recorded.as_bytes())?)
}

fn ask(number: usize, of: usize) -> io::Result<Answer> {
    let mut out = io::stdout();
    loop {
        write!(out, "({number}/{of}) Accept? [y]es, [n]o, [a]ll the rest, [q]uit: ")?;
        out.flush()?;
        let mut line = String::new();
        let ended = io::stdin().read_line(&mut line)? == 0;
        writeln!(out)?;
        return Ok(match line.trim().to_lowercase().as_str() {
            "y" | "yes" => Answer::Yes,
            "n" | "no" => Answer::No,
            "a" | "all" => Answer::All,
            "q" | "quit" => Answer::Quit,
            _ if ended => Answer::Quit,
            _ => continue,
        });
    }
}
