//! A net's figures and its alphabet.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::display::{visible, wrap};
use crate::algorithms::IndirectSort;
use crate::fst::{FlagOp, Fst, Symbols};
use crate::words::{PathCount, count_paths};

/// A net's figures and its alphabet. It displays as a table for people.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// How many states it has.
    pub states: usize,
    /// How many of them are final.
    pub final_states: usize,
    /// How many arcs it has.
    pub arcs: usize,
    /// How many paths it has.
    pub paths: PathCount,
    /// Whether every arc has the same symbol on both sides.
    pub acceptor: bool,
    /// Whether it has any weight.
    pub weighted: bool,
    /// Whether it takes symbols outside its alphabet.
    pub wildcards: bool,
    /// Its size as a `.morfa` file.
    pub bytes: usize,
    /// Its symbols of one code point, in byte order as the others are.
    pub letters: Vec<String>,
    /// Its longer symbols, less the flags.
    pub multichar: Vec<String>,
    /// Its flag diacritics.
    pub flags: Vec<String>,
    /// The values of each feature of those flags.
    pub features: BTreeMap<String, BTreeSet<String>>,
}

impl Summary {
    /// `fst` is trimmed.
    pub(crate) fn new(fst: &Fst, symbols: &Symbols, bytes: usize) -> Self {
        let mut alphabet = fst.alphabet().to_vec();
        alphabet.indirect_sort_by_key(|&symbol| symbols.name(symbol));
        let (mut letters, mut multichar, mut flags) = (Vec::new(), Vec::new(), Vec::new());
        let mut features: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for symbol in alphabet {
            let name = symbols.name(symbol).to_owned();
            if let Some(flag) = symbols.flag(symbol) {
                let value = flag.value.filter(|_| flag.op != FlagOp::Equal);
                features
                    .entry(flag.feature.to_owned())
                    .or_default()
                    .extend(value.map(str::to_owned));
                flags.push(name);
            } else if name.chars().count() == 1 {
                letters.push(name);
            } else {
                multichar.push(name);
            }
        }
        Self {
            states: fst.state_count(),
            final_states: fst.states().filter(|&state| fst.is_final(state)).count(),
            arcs: fst.arc_count(),
            paths: count_paths(fst),
            acceptor: fst.is_acceptor(),
            weighted: fst.is_weighted(),
            wildcards: fst.has_wildcards(),
            bytes,
            letters,
            multichar,
            flags,
            features,
        }
    }
}

const MARGIN: usize = 11;
const COLUMNS: usize = 80;

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let weighted = if self.weighted { "weighted" } else { "unweighted" };
        let kind = if self.acceptor { "acceptor" } else { "transducer" };
        let open = if self.wildcards { ", with wildcards for other symbols" } else { "" };
        let unchecked = if self.flags.is_empty() { "" } else { ", before flags are checked" };
        writeln!(f, "{:MARGIN$}{weighted} {kind}{open}", "kind")?;
        writeln!(f, "{:MARGIN$}{} ({} final)", "states", self.states, self.final_states)?;
        writeln!(f, "{:MARGIN$}{}", "arcs", self.arcs)?;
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
