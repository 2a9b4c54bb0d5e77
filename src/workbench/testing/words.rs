//! A list of words, held against its snapshot.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::outcome::DisputedPair;
use super::snapshot::{Input, Snapshot, describe, escape, inputs, result_of};
use super::{Case, exact};
use crate::algorithms::IndirectSort;
use crate::files::samples;
use crate::runtime::{Analyzer, Direction};

pub(crate) fn snapshot_path(words: &Path) -> PathBuf {
    words.with_extension("snap")
}

/// What a snapshot holds, and what the grammar answers now.
#[derive(Clone, Debug)]
pub struct Recording {
    path: PathBuf,
    /// `None` if there is no snapshot yet.
    stored: Option<Snapshot>,
    current: Snapshot,
    /// Where each input first stands in the list.
    lines: BTreeMap<String, usize>,
    /// For each changed input that only a second try finds, the reason.
    reasons: BTreeMap<String, String>,
}

impl Recording {
    pub(super) fn new(path: PathBuf, stored: Option<Snapshot>, words: &str, by: &Analyzer) -> Self {
        let inputs = inputs(words);
        let lines = inputs.iter().rev().map(|input| (escape(input.text), input.line)).collect();
        let current = Snapshot::take(by, &inputs);
        let reason = |input: &Input| {
            let name = escape(input.text);
            stored.as_ref().filter(|stored| stored.0.get(&name) != current.0.get(&name))?;
            let mut directions = [Direction::Analyze, Direction::Generate].into_iter();
            Some((
                name,
                directions.find_map(|direction| exact::second_try(by, direction, input.text))?,
            ))
        };
        let reasons = inputs.iter().filter_map(reason).collect();
        Self { path, stored, current, lines, reasons }
    }

    /// Where the snapshot is kept, or `None` if it is a built-in sample's and cannot be changed.
    pub fn path(&self) -> Option<&Path> {
        (!samples::is_built_in(&self.path)).then_some(&self.path)
    }

    /// A case for each input of the list or the snapshot, named by the input, in the list's order.
    pub fn comparisons(&self) -> Vec<Case> {
        let none = Snapshot::default();
        let (old, new) = (&self.stored.as_ref().unwrap_or(&none).0, &self.current.0);
        let dropped = old.keys().filter(|input| !new.contains_key(*input));
        let compare = |input: &String| {
            let [before, now] = [old, new].map(|all| all.get(input).map_or(&[][..], Vec::as_slice));
            let lost = before.iter().filter(|answer| now.binary_search(answer).is_err());
            let gained = now.iter().filter(|answer| before.binary_search(answer).is_err());
            let changes =
                lost.map(|answer| ('-', answer)).chain(gained.map(|answer| ('+', answer)));
            let disputed = changes.clone().filter_map(|(sign, answer)| {
                let (direction, output) = result_of(answer)?;
                Some(DisputedPair::new(direction, input, output, sign == '-'))
            });
            let mut problems = match now {
                [] => vec!["in the snapshot, but no longer in the list".to_owned()],
                _ => changes.map(|(sign, answer)| format!("{sign} {}", describe(answer))).collect(),
            };
            if !problems.is_empty() {
                problems.extend(self.reasons.get(input).cloned());
            }
            let line = self.lines.get(input).copied();
            Case {
                line,
                group: String::new(),
                name: input.clone(),
                problems,
                disputed: disputed.collect(),
            }
        };
        let mut cases: Vec<Case> = new.keys().chain(dropped).map(compare).collect();
        cases.indirect_sort_by_key(|case| (case.line.is_none(), case.line));
        cases
    }

    /// As [`Self::comparisons`], but a missing snapshot is one failure.
    pub fn cases(&self) -> Vec<Case> {
        if self.stored.is_some() || self.current.0.is_empty() {
            return self.comparisons();
        }
        let problems = vec![format!("`{}` has not been recorded", self.path.display())];
        vec![Case {
            line: None,
            group: String::new(),
            name: "no snapshot".to_owned(),
            problems,
            disputed: Vec::new(),
        }]
    }

    /// Takes the present answers for the input that names a case as the right ones.
    pub fn accept(&mut self, input: &str) {
        let stored = &mut self.stored.get_or_insert_default().0;
        match self.current.0.get(input) {
            Some(answers) => stored.insert(input.to_owned(), answers.clone()),
            None => stored.remove(input),
        };
    }

    /// The text of the snapshot with what has been accepted, for the caller to write.
    pub fn snapshot(&self) -> String {
        self.stored.clone().unwrap_or_default().to_string()
    }
}
