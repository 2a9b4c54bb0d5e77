//! The changes, for programs.

use serde::Serialize;

use super::{Change, Difference, Verdict};
use crate::runtime::Direction;
use crate::symbols::Side;

#[derive(Serialize)]
struct Report<'a> {
    verdict: &'static str,
    complete: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    complete_below_length: Option<usize>,
    added: Vec<Pair<'a>>,
    removed: Vec<Pair<'a>>,
    reweighted: Vec<Pair<'a>>,
    lemmas: Vec<Lemma<'a>>,
    lemmas_complete: bool,
    forms_changed: Option<bool>,
    patterns: Vec<Pattern<'a>>,
}

#[derive(Serialize)]
struct Lemma<'a> {
    lemma: &'a str,
}

#[derive(Serialize)]
struct Pattern<'a> {
    side: &'static str,
    from: &'a str,
    to: &'a str,
    lemmas: usize,
}

fn pattern(pattern: &super::Pattern) -> Pattern<'_> {
    let side = if pattern.side == Side::Upper { "analysis" } else { "form" };
    Pattern { side, from: &pattern.from, to: &pattern.to, lemmas: pattern.lemmas }
}

#[derive(Serialize)]
struct Pair<'a> {
    analysis: &'a str,
    form: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    old_weight: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    new_weight: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    only: Option<&'static str>,
}

fn pair(change: &Change) -> Pair<'_> {
    let weights = change.old.zip(change.new);
    Pair {
        analysis: &change.analysis,
        form: &change.form,
        old_weight: weights.map(|(old, _)| old),
        new_weight: weights.map(|(_, new)| new),
        only: change.only.map(|direction| match direction {
            Direction::Analyze => "analyze",
            Direction::Generate => "generate",
        }),
    }
}

impl Difference {
    /// The changes for programs, as one line of JSON.
    pub fn to_json(&self) -> String {
        let report = Report {
            verdict: match self.verdict() {
                Verdict::Same => "same",
                Verdict::Different => "different",
                Verdict::Unproven => "unproven",
            },
            complete: self.gap.is_none(),
            complete_below_length: self.gap.map(|gap| gap.from_length),
            added: self.added.iter().map(pair).collect(),
            removed: self.removed.iter().map(pair).collect(),
            reweighted: self.reweighted.iter().map(pair).collect(),
            lemmas: self.lemmas.iter().map(|each| Lemma { lemma: &each.lemma }).collect(),
            lemmas_complete: self.lemmas_complete,
            forms_changed: self.forms_changed,
            patterns: self.patterns.iter().map(pattern).collect(),
        };
        serde_json::to_string(&report).expect("the report is plain data")
    }
}
