//! An explanation as data.

use std::fmt;

use serde_json::json;

use super::Tracer;
use super::derivation::Stage;
use super::diagnosis::Finding;
use super::strings::side_of;
use crate::fst::Side;
use crate::report::Location;
use crate::source::Span;

/// Why a grammar has a pair, or lacks it. It displays as a report for people.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// Whether the grammar has what was asked about.
    pub holds: bool,
    /// How the grammar gives each pair that was asked about or, if it is blocked, the nearest.
    pub derivations: Vec<Derivation>,
    /// What blocks it, the likeliest first.
    pub causes: Vec<Cause>,
    lines: Vec<(Style, String)>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Style {
    Plain,
    Given,
    Blocked,
    Heading,
    Cause,
}

impl Explanation {
    /// The report for people, with or without a terminal's colours.
    pub fn render(&self, colour: bool) -> String {
        let line = |(style, text): &(Style, String)| match style {
            Style::Given if colour => format!("\x1b[1;32m{text}\x1b[0m\n"),
            Style::Blocked if colour => format!("\x1b[1;31m{text}\x1b[0m\n"),
            Style::Cause if colour => format!("\x1b[33m{text}\x1b[0m\n"),
            Style::Heading if colour => format!("\x1b[1m{text}\x1b[0m\n"),
            _ => format!("{text}\n"),
        };
        self.lines.iter().map(line).collect()
    }

    /// The explanation for programs, as one line of JSON.
    pub fn to_json(&self) -> String {
        let place = |location: &Location| json!({"file": location.path.to_string_lossy(), "line": location.line});
        let cause = |cause: &Cause| {
            let places = Vec::from_iter(cause.places.iter().map(place));
            json!({"kind": cause.kind.name(), "analysis": cause.analysis, "text": cause.text, "places": places, "verified": cause.verified})
        };
        let step = |step: &Step| json!({"name": step.name, "place": place(&step.location), "output": step.output});
        let derivation = |derivation: &Derivation| {
            let steps = Vec::from_iter(derivation.steps.iter().map(step));
            json!({"analysis": derivation.analysis, "form": derivation.form, "steps": steps})
        };
        json!({
            "verdict": if self.holds { "given" } else { "blocked" },
            "causes": Vec::from_iter(self.causes.iter().map(cause)),
            "derivations": Vec::from_iter(self.derivations.iter().map(derivation)),
        })
        .to_string()
    }

    pub(super) fn new(holds: bool) -> Self {
        Self { holds, derivations: Vec::new(), causes: Vec::new(), lines: Vec::new() }
    }

    pub(super) fn begin_paragraph(&mut self, style: Style, heading: String) {
        if !self.lines.is_empty() {
            self.lines.push((Style::Plain, String::new()));
        }
        self.lines.push((style, heading));
    }

    pub(super) fn add_lines(&mut self, text: &str) {
        self.lines.extend(text.lines().map(|line| (Style::Plain, line.to_owned())));
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

/// One way from an analysis to a form.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Derivation {
    /// Where it begins.
    pub analysis: String,
    /// Where it ends.
    pub form: String,
    /// The entries that it passes and the rules that change it, in order.
    pub steps: Vec<Step>,
}

/// An entry or a rule that has a part in a [`Derivation`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The entry's lexicon, or the rule's name or its first words.
    pub name: String,
    /// Where it is written.
    pub location: Location,
    /// The string after the whole lexicon, this replace rule, or all the two-level rules of a file.
    pub output: String,
}

/// Something that keeps an analysis from a form.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cause {
    /// What is to blame.
    pub kind: CauseKind,
    /// The analysis that it blocks.
    pub analysis: String,
    /// The cause in words.
    pub text: String,
    /// Up to three places to edit.
    pub places: Vec<Location>,
    /// Whether the change was tried, and gave the pair.
    pub verified: bool,
}

/// What a [`Cause`] blames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CauseKind {
    /// A lemma is missing or misspelt.
    Lemma,
    /// Any other entry is missing, or has the wrong spelling or continuation.
    Lexicon,
    /// A flag diacritic fails.
    Flag,
    /// A rule or a filter.
    Rule,
    /// A pair is not declared, or a multichar symbol hides the word from lookup.
    Symbol,
    /// Nothing was found.
    Unknown,
}

impl CauseKind {
    /// Its name in lower case.
    pub fn name(self) -> &'static str {
        ["lemma", "lexicon", "flag", "rule", "symbol", "unknown"][self as usize]
    }
}

pub(super) const MAX_PLACES: usize = 3;

impl Tracer<'_> {
    pub(super) fn steps(&self, stages: &[Stage]) -> Vec<Step> {
        let mut steps = Vec::new();
        for stage in stages {
            let (parts, output): (Vec<(String, Span)>, _) = match stage {
                Stage::Lexicon(passed, output) => (
                    passed.iter().map(|each| (each.lexicon.clone(), each.entry)).collect(),
                    self.text(output),
                ),
                Stage::TwoLevel(alignment) => {
                    let rules = alignment.remarks.iter().map(|remark| match &remark.rule {
                        Some(rule) => (rule.name.to_string(), rule.span),
                        None => (self.pair(alignment.pairs[remark.position]), remark.declared),
                    });
                    (rules.collect(), self.text(&side_of(&alignment.pairs, Side::Lower)))
                }
                Stage::Rule(link, _, output) => (
                    vec![(self.rule_name(link), self.cx.graph.node(link.node).span)],
                    self.text(output),
                ),
            };
            let step = |(name, span)| Step {
                name,
                location: self.cx.sources.locate(span),
                output: output.clone(),
            };
            steps.extend(parts.into_iter().map(step));
        }
        steps
    }

    /// The likeliest is shown in full, and each other in a line. `is_guess` says that their analyses
    /// were not asked for.
    pub(super) fn add_causes(
        &self,
        findings: Vec<Finding>,
        is_guess: bool,
        explanation: &mut Explanation,
    ) {
        for (position, finding) in findings.into_iter().enumerate() {
            let Finding { kind, analysis, text, detail, places, is_verified, .. } = finding;
            let guess = if is_guess && !analysis.is_empty() {
                format!("as {analysis}: ")
            } else {
                String::new()
            };
            if position == 1 {
                explanation.begin_paragraph(Style::Heading, "Or, less likely:".to_owned());
            }
            let bullet = if position == 0 { "" } else { "- " };
            explanation.lines.push((Style::Cause, format!("  {bullet}{guess}{text}")));
            if position == 0 && !detail.is_empty() {
                explanation.add_lines(&format!("\n{detail}"));
            }
            let places =
                places.into_iter().take(MAX_PLACES).map(|span| self.cx.sources.locate(span));
            explanation.causes.push(Cause {
                kind,
                analysis,
                text,
                places: places.collect(),
                verified: is_verified,
            });
        }
    }
}
