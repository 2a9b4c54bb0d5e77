//! `--watch`. It polls, which works alike on every system and with editors that replace a file.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use morfa::MANIFEST;

use super::grammar::or_project;
use super::{Outcome, Ui};

const PAUSE: Duration = Duration::from_millis(150);

/// When a file was changed and its length, or `None` if it is not there.
type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
    Some((metadata.modified().ok()?, metadata.len()))
}

/// Does `run` whenever a file changes: the grammar that is `named`, one that is `listed` at the time,
/// or one that `run` has added to its argument.
pub(super) fn watch(
    named: Option<&Path>,
    listed: impl Fn() -> Vec<PathBuf>,
    run: impl Fn(&mut Vec<PathBuf>) -> Outcome,
    ui: &Ui,
) -> Outcome {
    // The manifest is read anew each time, so that a new file that matches one of its globs counts.
    let stamps = |read: &[PathBuf]| {
        let named = or_project(named).unwrap_or_default();
        let paths = [read, &[named.join(MANIFEST), named], &listed()].concat();
        BTreeMap::from_iter(paths.into_iter().map(|path| (path.clone(), stamp(&path))))
    };
    let mut out = io::stdout();
    let mut read = Vec::new();
    loop {
        // Taken first, so that a save during the run is not missed.
        let mut seen = stamps(&read);
        if out.is_terminal() {
            write!(out, "\x1b[2J\x1b[H")?;
            out.flush()?;
        }
        let known = read.len();
        if let Err(error) = run(&mut read) {
            ui.report(error.messages());
            let places = error.messages().iter().filter_map(|message| message.location());
            read.extend(places.map(|place| place.path.clone()));
        }
        for path in &read[known..] {
            seen.entry(path.clone()).or_insert_with(|| stamp(path));
        }
        read.sort();
        read.dedup();
        writeln!(out, "Watching for changes; Ctrl-C stops.")?;
        // Waits for a change, and then for the writing to end.
        let mut last = seen.clone();
        loop {
            std::thread::sleep(PAUSE);
            let now = stamps(&read);
            if now != seen && now == last {
                break;
            }
            last = now;
        }
    }
}
