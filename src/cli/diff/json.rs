//! The changes, for programs.

use serde::Serialize;

use morfa::Direction;
use morfa::diff::{Change, Difference, Verdict};

#[derive(Serialize)]
struct Report<'a> {
    verdict: &'static str,
    complete: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    complete_below_length: Option<usize>,
    added: Vec<Pair<'a>>,
    removed: Vec<Pair<'a>>,
    reweighted: Vec<Pair<'a>>,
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

pub(super) fn report(difference: &Difference) -> String {
    let report = Report {
        verdict: match difference.verdict() {
            Verdict::Same => "same",
            Verdict::Different => "different",
            Verdict::Unproven => "unproven",
        },
        complete: difference.gap.is_none(),
        complete_below_length: difference.gap.map(|gap| gap.from_length),
        added: difference.added.iter().map(pair).collect(),
        removed: difference.removed.iter().map(pair).collect(),
        reweighted: difference.reweighted.iter().map(pair).collect(),
    };
    serde_json::to_string(&report).expect("the report is plain data") + "\n"
}
