//! A net's figures and its alphabet.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use serde_json::{Value, json};

use super::display::{visible, wrap};
use crate::fst::{FlagOp, Fst, Symbols};
use crate::runtime::words::{Paths, count_paths};

pub(crate) struct Summary<'a> {
    fst: &'a Fst,
    finals: usize,
    paths: Paths,
    letters: Vec<&'a str>,
    multichar: Vec<&'a str>,
    flags: Vec<&'a str>,
    /// Each feature's values.
    features: BTreeMap<&'a str, BTreeSet<&'a str>>,
    /// The size of the net as a `.morfa` file.
    bytes: usize,
}

impl<'a> Summary<'a> {
    /// `fst` is trimmed.
    pub(crate) fn new(fst: &'a Fst, symbols: &'a Symbols, bytes: usize) -> Self {
        let mut alphabet = fst.alphabet().to_vec();
        alphabet.sort_unstable_by_key(|&symbol| symbols.name(symbol));
        let (mut letters, mut multichar, mut flags) = (Vec::new(), Vec::new(), Vec::new());
        let mut features: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for symbol in alphabet {
            let name = symbols.name(symbol);
            if let Some(flag) = symbols.flag(symbol) {
                let value = flag.value.filter(|_| flag.op != FlagOp::Equal);
                features.entry(flag.feature).or_default().extend(value);
                flags.push(name);
            } else if name.chars().count() == 1 {
                letters.push(name);
            } else {
                multichar.push(name);
            }
        }
        let finals = fst.states().filter(|&state| fst.is_final(state)).count();
        Self { fst, finals, paths: count_paths(fst), letters, multichar, flags, features, bytes }
    }

    /// The line that tells one net of a file from the others.
    pub(crate) fn heading(number: usize, count: usize, name: &str) -> String {
        let name = if name.is_empty() { String::new() } else { format!(": {name:?}") };
        format!("{:MARGIN$}{number} of {count}{name}", "net")
    }

    /// The count of paths is text, as it may be too large for a JSON reader's numbers.
    pub(crate) fn to_json(&self) -> Value {
        json!({
            "states": self.fst.state_count(),
            "final_states": self.finals,
            "arcs": self.fst.arc_count(),
            "cyclic": self.paths == Paths::Cyclic,
            "paths": matches!(self.paths, Paths::Exactly(_)).then(|| self.paths.to_string()),
            "acceptor": self.fst.is_acceptor(),
            "weighted": self.fst.is_weighted(),
            "wildcards": self.fst.has_wildcards(),
            "bytes": self.bytes,
            "letters": self.letters,
            "multichar": self.multichar,
            "flags": self.flags,
        })
    }
}

const MARGIN: usize = 11;
const COLUMNS: usize = 80;

impl fmt::Display for Summary<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fst = self.fst;
        let weighted = if fst.is_weighted() { "weighted" } else { "unweighted" };
        let kind = if fst.is_acceptor() { "acceptor" } else { "transducer" };
        let open = if fst.has_wildcards() { ", with wildcards for other symbols" } else { "" };
        let unchecked = if self.flags.is_empty() { "" } else { ", before flags are checked" };
        writeln!(f, "{:MARGIN$}{weighted} {kind}{open}", "kind")?;
        writeln!(f, "{:MARGIN$}{} ({} final)", "states", fst.state_count(), self.finals)?;
        writeln!(f, "{:MARGIN$}{}", "arcs", fst.arc_count())?;
        writeln!(f, "{:MARGIN$}{}{unchecked}", "paths", self.paths)?;
        writeln!(f, "{:MARGIN$}{} as a .morfa file", "size", size(self.bytes))?;
        for (heading, names) in [("letters", &self.letters), ("multichar", &self.multichar)] {
            writeln!(f, "{heading:MARGIN$}{}", names.len())?;
            list(f, names.iter().map(|name| visible(name)).collect(), 0)?;
        }
        writeln!(f, "{:MARGIN$}{}", "flags", self.flags.len())?;
        for (feature, values) in &self.features {
            let heading = visible(feature) + if values.is_empty() { "" } else { ":" };
            list(f, [heading].into_iter().chain(values.iter().map(|v| visible(v))).collect(), 2)?;
        }
        Ok(())
    }
}

fn list(f: &mut fmt::Formatter<'_>, items: Vec<String>, hanging: usize) -> fmt::Result {
    let lines = wrap(&items, COLUMNS - MARGIN - hanging, 1, String::clone);
    for (number, line) in lines.into_iter().enumerate() {
        let indent = if number == 0 { MARGIN } else { MARGIN + hanging };
        writeln!(f, "{:indent$}{}", "", line.join(" "))?;
    }
    Ok(())
}

fn size(bytes: usize) -> String {
    match bytes {
        ..1000 => format!("{bytes} bytes"),
        1000..999_950 => format!("{:.1} kB", bytes as f64 / 1e3),
        _ => format!("{:.1} MB", bytes as f64 / 1e6),
    }
}
