//! How a grammar gets from an analysis to a form, or what stops it.
//!
//! The grammar's graph is read as a chain of `links`. The input is fed through them one at a time,
//! as a small language of `strings`, and the result is traced back to a `derivation`. Where the
//! wanted form is missing, `blame` asks each link whether it alone could have given it.

mod alignment;
mod blame;
mod derivation;
mod entries;
mod explanation;
mod links;
mod report;
mod strings;
mod suspects;

use std::sync::Arc;

pub use self::explanation::{Cause, CauseKind, Derivation, Explanation, Step};
use self::strings::Splitting;
use crate::compile::graph::NetId;
use crate::compile::{Context, Reported};
use crate::fst::{Fst, OperationError, Side};
use crate::report::Error;
use crate::runtime::{Analyzer, Direction, LookupOptions};
use crate::source::Diagnostic;

/// The most results of one input that are explained.
const MAX_RESULTS: usize = 20;
/// The most forms among which the one nearest to a blocked form is sought.
const MAX_FORMS: usize = 1000;

pub(crate) struct Tracer<'a> {
    cx: &'a mut Context,
    root: NetId,
    net: Arc<Fst>,
    analyzer: &'a Analyzer,
    /// The side that lookup starts from, whose flags count.
    input_side: Side,
}

/// Why an explanation could not be finished.
enum Stop {
    Refused(OperationError),
    Reported,
}

impl From<OperationError> for Stop {
    fn from(cause: OperationError) -> Self {
        Self::Refused(cause)
    }
}

impl From<Reported> for Stop {
    fn from(_: Reported) -> Self {
        Self::Reported
    }
}

impl<'a> Tracer<'a> {
    /// `net` is the value of `root`, and `analyzer` is of it. A graph that kept its steps spares making
    /// each again.
    pub(crate) fn new(
        cx: &'a mut Context,
        root: NetId,
        net: Arc<Fst>,
        analyzer: &'a Analyzer,
    ) -> Self {
        Self { cx, root, net, analyzer, input_side: Side::Upper }
    }

    /// Explains an analysis and a form; or, with no form, each analysis that `input` has as a
    /// written word and each form that it has as an analysis.
    pub(crate) fn explain(
        &mut self,
        input: &str,
        form: Option<&str>,
    ) -> Result<Explanation, Error> {
        let outcome = self.answer(input, form).map_err(|stop| match stop {
            Stop::Refused(cause) => {
                self.cx.fail(Diagnostic::unplaced(format!("cannot explain `{input}`: {cause}")))
            }
            Stop::Reported => Reported,
        });
        // The build has given its warnings already.
        self.cx.diagnostics.retain(Diagnostic::is_error);
        Ok(self.cx.conclude(outcome)?.0)
    }

    fn answer(&mut self, input: &str, form: Option<&str>) -> Result<Explanation, Stop> {
        let forms = self.look_up(Direction::Generate, input, MAX_FORMS);
        // Each pair with the side from which lookup finds it.
        let mut pairs: Vec<(String, String, Side)> = Vec::new();
        self.input_side = Side::Upper;
        if let Some(form) = form {
            pairs.extend(
                self.generates(input, form)?.then(|| (input.into(), form.into(), Side::Upper)),
            );
        } else {
            let mut analyses = self.look_up(Direction::Analyze, input, MAX_RESULTS + 1);
            analyses.retain(|analysis| analysis != input || !forms.contains(analysis));
            pairs
                .extend(analyses.into_iter().map(|analysis| (analysis, input.into(), Side::Lower)));
            pairs.extend(forms.iter().map(|form| (input.into(), form.clone(), Side::Upper)));
        }
        if pairs.is_empty() {
            return self.failure(input, form, &forms);
        }
        let cut = pairs.len() > MAX_RESULTS;
        pairs.truncate(MAX_RESULTS);
        let (mut parts, mut derivations) = (Vec::new(), Vec::new());
        for (analysis, form, side) in pairs {
            self.input_side = side;
            let (derivation, report) = self.derivation_of(&analysis, &form)?;
            parts.push(format!("{analysis} → {form}\n{report}"));
            derivations.push(derivation);
        }
        parts.extend(cut.then(|| format!("Only the first {MAX_RESULTS} results are explained.\n")));
        Ok(Explanation { holds: true, derivations, causes: Vec::new(), report: parts.join("\n") })
    }

    fn look_up(&self, direction: Direction, input: &str, limit: usize) -> Vec<String> {
        let mut searcher =
            self.analyzer.searcher(direction, LookupOptions::default().exact(true).limit(limit));
        searcher.look_up(input).outputs().map(str::to_owned).collect()
    }

    /// Asks the net rather than lookup, whose results may be too many to list.
    fn generates(&mut self, analysis: &str, form: &str) -> Result<bool, Stop> {
        let (upper, lower) = self.ends(analysis, form);
        let paths = self.feed_net(&upper, &self.net, crate::fst::FlagMode::Ordinary)?;
        Ok(self.best_path(&paths, &lower)?.is_some())
    }

    /// The input is split as lookup splits it. The output is only text, in whatever symbols.
    fn ends(&mut self, analysis: &str, form: &str) -> (Fst, Fst) {
        let splitting =
            |side| if side == self.input_side { Splitting::Longest(side) } else { Splitting::Any };
        let (upper, lower) = (splitting(Side::Upper), splitting(Side::Lower));
        (self.spelt(analysis, upper), self.spelt(form, lower))
    }

    /// As data, and in words.
    fn derivation_of(&mut self, analysis: &str, form: &str) -> Result<(Derivation, String), Stop> {
        let (upper, lower) = self.ends(analysis, form);
        let stages = self.derive(self.root, &upper, &lower, 0)?.unwrap_or_default();
        let derivation =
            Derivation { analysis: analysis.into(), form: form.into(), steps: self.steps(&stages) };
        Ok((derivation, self.show_steps(&stages)))
    }

    fn failure(
        &mut self,
        analysis: &str,
        form: Option<&str>,
        forms: &[String],
    ) -> Result<Explanation, Stop> {
        let mut text = match form {
            Some(form) => format!("{analysis} → {form} is blocked\n"),
            None => format!("{analysis} has no form, and no analysis as a written word\n"),
        };
        let (upper, lower) = self.ends(analysis, form.unwrap_or_default());
        let wanted = if form.is_some() { lower } else { Fst::universal() };
        let verdict = self.blame(self.root, &upper, &wanted, 0)?;
        text += &self.show_verdict(&verdict);
        let (causes, mut derivations) = (vec![self.cause(analysis, &verdict.culprit)], Vec::new());
        let distance = |other: &&String| strsim::levenshtein(other, form.unwrap_or_default());
        if let Some(nearest) = forms.iter().min_by_key(distance) {
            let others: Vec<String> =
                forms.iter().filter(|&other| other != nearest).cloned().collect();
            let others = if others.is_empty() {
                String::new()
            } else {
                format!(" (also {})", report::list(others))
            };
            let (derivation, report) = self.derivation_of(analysis, nearest)?;
            derivations.push(derivation);
            text += &format!("\nWhat it gives instead: {nearest}{others}\n{report}");
        }
        Ok(Explanation { holds: false, derivations, causes, report: text })
    }
}
