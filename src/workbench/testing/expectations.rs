//! Groups of expected and forbidden pairs, checked in both directions as GiellaLT's tests are.

use std::collections::{BTreeMap, BTreeSet};

use super::outcome::DisputedPair;
use super::{Case, exact};
use crate::runtime::{Analyzer, Direction, Results};

#[derive(Debug, Default)]
pub(super) struct Group {
    pub(super) title: String,
    /// The type of transducer that it is written for, such as `gt-norm`.
    pub(super) net_type: Option<String>,
    /// The one direction that it is run in, if not both.
    pub(super) only: Option<Direction>,
    pub(super) assertions: Vec<Assertion>,
}

#[derive(Debug)]
pub(super) struct Assertion {
    pub(super) line: usize,
    pub(super) analysis: String,
    /// `None` for an analysis that is listed with no form.
    pub(super) form: Option<String>,
    pub(super) forbidden: bool,
}

/// All that a group says of one input.
#[derive(Default)]
struct Expectation<'a> {
    line: usize,
    wanted: BTreeSet<&'a str>,
    forbidden: BTreeSet<&'a str>,
    /// Whether `wanted` is meant to be all. An input with only forbidden results may have others.
    exhaustive: bool,
}

/// The one direction that a part of a name asks for, as in `gt-norm.gen`.
pub(super) fn direction_named(part: &str) -> Option<Direction> {
    match part {
        "ana" | "speller" => Some(Direction::Analyze),
        "gen" => Some(Direction::Generate),
        _ => None,
    }
}

impl Group {
    pub(super) fn check(
        &self,
        by: &Analyzer,
        direction: Direction,
        allow_extra: bool,
    ) -> Vec<Case> {
        let mut searcher = exact::searcher(by, direction);
        let verb = if direction == Direction::Analyze { "analyze" } else { "generate" };
        let cases = self.expectations(direction).into_iter().map(|(input, expectation)| {
            let results = searcher.look_up(input);
            let faults = expectation.faults(results, allow_extra);
            let mut problems = expectation.problems(&faults, results, allow_extra);
            let disputed = |&(fault, output): &(&str, &str)| {
                DisputedPair::new(direction, input, output, fault == MISSING)
            };
            let disputed = faults.iter().map(disputed).collect();
            if !problems.is_empty() {
                problems.extend(exact::second_try(by, direction, input));
            }
            let (line, group) = (Some(expectation.line), self.title.clone());
            Case { line, group, name: format!("{verb} {input}"), problems, disputed }
        });
        cases.collect()
    }

    fn expectations(&self, direction: Direction) -> BTreeMap<&str, Expectation<'_>> {
        let mut all = BTreeMap::new();
        for assertion in &self.assertions {
            let (analysis, form) = (assertion.analysis.as_str(), assertion.form.as_deref());
            let (input, output) = match (direction, form) {
                (Direction::Generate, _) => (analysis, form),
                (Direction::Analyze, Some(form)) => (form, Some(analysis)),
                (Direction::Analyze, None) => continue,
            };
            let fresh = || Expectation { line: assertion.line, ..Expectation::default() };
            let expectation = all.entry(input).or_insert_with(fresh);
            if assertion.forbidden && output.is_some() {
                expectation.forbidden.extend(output);
            } else {
                expectation.wanted.extend(output);
                expectation.exhaustive = true;
            }
        }
        all
    }
}

const MISSING: &str = "missing";

impl Expectation<'_> {
    /// What is wrong with an output, and that output. The missing ones come first.
    fn faults<'a>(
        &'a self,
        results: &'a Results,
        allow_extra: bool,
    ) -> Vec<(&'static str, &'a str)> {
        let found: BTreeSet<&str> = results.outputs().collect();
        let mut faults =
            Vec::from_iter(self.wanted.difference(&found).map(|&text| (MISSING, text)));
        for text in found {
            if self.forbidden.contains(text) {
                faults.push(("forbidden", text));
            } else if self.exhaustive && !allow_extra && !self.wanted.contains(text) {
                faults.push(("unexpected", text));
            }
        }
        faults
    }

    fn problems(
        &self,
        faults: &[(&str, &str)],
        results: &Results,
        allow_extra: bool,
    ) -> Vec<String> {
        let mut problems =
            Vec::from_iter(faults.iter().map(|(fault, text)| format!("{fault:12}{text}")));
        let lacking = faults.iter().filter(|&&(fault, _)| fault == MISSING);
        problems.extend(lacking.filter_map(|(_, text)| exact::look_alike(text, results.outputs())));
        let exact = self.exhaustive && !allow_extra;
        if results.is_truncated() && (exact || !self.forbidden.is_empty() || !problems.is_empty()) {
            problems.insert(0, "there are more results than can be checked".to_owned());
        }
        problems
    }
}
