//! An explanation as data.

use std::fmt;

use super::Tracer;
use super::blame::Culprit;
use super::derivation::Stage;
use super::entries::Passed;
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
    pub(super) report: String,
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report)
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
}

/// What a [`Cause`] blames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CauseKind {
    /// No path through the lexicon spells the analysis.
    Lexicon,
    /// A flag diacritic fails.
    Flag,
    /// A rule or a filter.
    Rule,
    /// The declared pairs of two-level rules cannot spell the form.
    Symbol,
    /// Nothing was found.
    Unknown,
}

impl CauseKind {
    /// Its name in lower case.
    pub fn name(self) -> &'static str {
        ["lexicon", "flag", "rule", "symbol", "unknown"][self as usize]
    }
}

const MAX_PLACES: usize = 3;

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
                    let rules = alignment
                        .remarks
                        .iter()
                        .map(|(_, rule, _)| (rule.name.to_string(), rule.span));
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

    pub(super) fn cause(&self, analysis: &str, culprit: &Culprit) -> Cause {
        let span_of = |node| self.cx.graph.node(node).span;
        let (kind, spans): (_, Vec<Span>) = match culprit {
            Culprit::PathEnds(end) => {
                let nearest = end.nearest.iter().map(|Passed { entry, .. }| *entry);
                let lexicons = end.lexicons.iter().map(|&(_, span)| span);
                (
                    CauseKind::Lexicon,
                    end.undefined
                        .into_iter()
                        .chain(nearest)
                        .chain(lexicons)
                        .chain(end.passed.last().map(|last| last.entry))
                        .collect(),
                )
            }
            Culprit::Flag(_, failure) => (
                CauseKind::Flag,
                [failure.entry].into_iter().chain(failure.set_by.map(|setter| setter.1)).collect(),
            ),
            Culprit::Rejects(link, _) | Culprit::Dropped(link, _) => {
                (CauseKind::Rule, vec![span_of(link.node)])
            }
            Culprit::Rule(misapplied) => {
                let links = [&misapplied.link].into_iter().chain(&misapplied.others);
                (CauseKind::Rule, links.map(|link| span_of(link.node)).collect())
            }
            Culprit::Alignment(alignment) => {
                (CauseKind::Rule, alignment.remarks.iter().map(|remark| remark.1.span).collect())
            }
            Culprit::NoAlignment(node) => (CauseKind::Symbol, vec![span_of(*node)]),
            Culprit::OutOfReach => (CauseKind::Unknown, Vec::new()),
        };
        let text = match culprit {
            Culprit::PathEnds(end) => self.why_path_ends(end),
            Culprit::Flag(_, failure) => self.show_flag(failure),
            _ => self.show_culprit(culprit),
        };
        let places =
            spans.into_iter().take(MAX_PLACES).map(|span| self.cx.sources.locate(span)).collect();
        Cause { kind, analysis: analysis.to_owned(), text: text.trim().to_owned(), places }
    }
}
