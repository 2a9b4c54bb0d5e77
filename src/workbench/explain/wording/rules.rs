//! The causes that lie in rules.

use super::finding;
use crate::fst::Side;
use crate::source::Span;
use crate::twolevel::Breach;
use crate::workbench::explain::alignment::{Alignment, Remark};
use crate::workbench::explain::blame::{Culprit, Misapplied, Verdict};
use crate::workbench::explain::diagnosis::Finding;
use crate::workbench::explain::report::list;
use crate::workbench::explain::strings::side_of;
use crate::workbench::explain::{CauseKind, Tracer, costs};

/// The most rules that one sentence names.
const MAX_BREACHES: usize = 3;

impl Tracer<'_> {
    /// `None` if the verdict is that the rules are not to blame.
    pub(in crate::workbench::explain) fn rule_finding(
        &self,
        analysis: &str,
        Verdict { steps, culprit }: &Verdict,
    ) -> Option<Finding> {
        let span_of = |node| self.cx.graph.node(node).span;
        let mut detail = self.show_steps(steps);
        let rule = |points, text, places| finding(points, CauseKind::Rule, analysis, text, places);
        let found = match culprit {
            Culprit::Lexicon => return None,
            Culprit::OutOfReach => self.no_finding(analysis, String::new()),
            Culprit::Rejects(link, string) => {
                let text = format!("{} does not accept {}", self.cite(link), self.text(string));
                rule(costs::FILTER, text, vec![span_of(link.node)])
            }
            Culprit::Dropped(link, part) => {
                let text = format!(
                    "`{}` has it, but {} leaves it out",
                    self.node_name(*part),
                    self.cite(link)
                );
                rule(costs::RULE, text, vec![span_of(link.node)])
            }
            Culprit::Rule(misapplied) => {
                detail += &self.show_other_suspects(misapplied);
                let links = [&misapplied.link].into_iter().chain(&misapplied.others);
                let points =
                    costs::RULE + u32::from(!misapplied.suffices) * costs::EACH_FURTHER_RULE;
                let found = rule(
                    points,
                    self.misapplied(misapplied),
                    links.map(|link| span_of(link.node)).collect(),
                );
                Finding { is_verified: misapplied.suffices, ..found }
            }
            Culprit::Alignment(alignment) => {
                detail += &self
                    .show_alignment("the closest alignment breaks the two-level rules", alignment);
                let (text, places, positions) = self.breaches(alignment)?;
                let points = costs::RULE + (positions as u32 - 1) * costs::EACH_FURTHER_RULE;
                Finding { is_verified: true, ..rule(points, text, places) }
            }
            &Culprit::Undeclared { pair, alphabet, is_letter, is_only_pair } => {
                let text = format!(
                    "the form needs the pair `{}`, which the Alphabet does not declare ({})",
                    self.pair(pair),
                    self.place(alphabet)
                );
                let points = costs::undeclared_pair(is_letter, is_only_pair);
                finding(points, CauseKind::Symbol, analysis, text, vec![alphabet])
            }
        };
        Some(Finding { detail, ..found })
    }

    fn misapplied(&self, Misapplied { link, needed, actual, suffices, .. }: &Misapplied) -> String {
        let [before, wanted] = Side::BOTH.map(|side| self.text(&side_of(needed, side)));
        let does = match actual.as_ref().map(|actual| self.text(actual)) {
            Some(actual) if actual == before => format!("leaves {before} as it is"),
            Some(actual) => format!("turns {before} into {actual}"),
            None => format!("does not accept {before}"),
        };
        let needs = if wanted == before { "it left as it is".to_owned() } else { wanted };
        let more = if *suffices { "" } else { "; a later rule must change too" };
        format!("the rule {} {does}, and the form needs {needs}{more}", self.cite(link))
    }

    /// The sentence, the rules' places, and at how many positions different rules are broken.
    fn breaches(&self, alignment: &Alignment) -> Option<(String, Vec<Span>, usize)> {
        let remarks = &alignment.remarks;
        // A pair needs the context of only one rule, and the nearest is listed first.
        let is_alternative = |number: usize| {
            let is_alike = |other: &Remark| {
                (other.position, other.breach)
                    == (remarks[number].position, Some(Breach::OutOfContext))
            };
            is_alike(&remarks[number]) && remarks[..number].iter().any(is_alike)
        };
        let (alternatives, needed): (Vec<_>, Vec<_>) =
            (0..remarks.len()).partition(|&number| is_alternative(number));
        let (mut clauses, mut places, mut positions) = (Vec::new(), Vec::new(), Vec::new());
        for remark in needed.into_iter().map(|number| &remarks[number]) {
            let Some(rule) = remark.rule.as_ref().filter(|rule| !places.contains(&rule.span))
            else {
                continue;
            };
            let here = alignment.pairs.get(remark.position).map(|&pair| self.pair(pair));
            let what = match (remark.breach?, here, remark.wanted.map(|pair| self.pair(pair))) {
                (Breach::NotApplied, Some(here), Some(wanted)) => {
                    format!("wants `{wanted}` where the form has `{here}`")
                }
                (Breach::NotApplied, None, Some(wanted)) => format!("wants `{wanted}` at the end"),
                (Breach::OutOfContext, Some(here), _) => {
                    format!("has no context for `{here}` here")
                }
                (Breach::Forbidden, Some(here), _) => format!("forbids `{here}` here"),
                _ => "wants another pair here".to_owned(),
            };
            clauses.push(format!("the rule \"{}\" ({}) {what}", rule.name, self.place(rule.span)));
            places.push(rule.span);
            positions.push(remark.position);
        }
        positions.dedup();
        clauses.truncate(MAX_BREACHES);
        let others = Vec::from_iter(
            alternatives.into_iter().filter_map(|number| Some(remarks[number].rule.as_ref()?.span)),
        );
        if !others.is_empty() {
            clauses.push(format!(
                "nor have the other rules for it ({})",
                list(others.iter().map(|&span| self.place(span)).collect())
            ));
        }
        places.extend(others);
        (!places.is_empty()).then(|| (clauses.join("; "), places, positions.len()))
    }
}
