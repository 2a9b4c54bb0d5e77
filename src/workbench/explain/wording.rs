//! Each kind of cause, as a sentence that says what to change and where.

use super::alignment::{Alignment, Remark};
use super::blame::{Culprit, Misapplied, Verdict};
use super::diagnosis::Finding;
use super::explanation::MAX_PLACES;
use super::lexicon::{DeadEnd, Edit, FlagFailure, Obstacle, Passed, Path};
use super::report::list;
use super::strings::side_of;
use super::{CauseKind, Tracer, costs};
use crate::compile::lint::place_of;
use crate::fst::{Side, Sym};
use crate::source::Span;
use crate::twolevel::Breach;

/// The most rules that one sentence names.
const MAX_BREACHES: usize = 3;

const NEAREST: &str = "; nearest is ";

fn quoted(text: &str) -> String {
    if text.is_empty() { "nothing".to_owned() } else { format!("`{text}`") }
}

fn finding(
    points: u32,
    kind: CauseKind,
    analysis: &str,
    text: String,
    places: Vec<Span>,
) -> Finding {
    let (analysis, detail) = (analysis.to_owned(), String::new());
    Finding {
        cost: (points, 0),
        kind,
        analysis,
        text,
        detail,
        places,
        is_verified: false,
        is_continuation: false,
    }
}

/// Whether two paths differ only in which class their one change leads to.
fn differ_in_class(a: &Path, b: &Path) -> bool {
    let (Some(Obstacle::Edit(a, a_entry)), Some(Obstacle::Edit(b, b_entry))) =
        (&a.obstacle, &b.obstacle)
    else {
        return false;
    };
    match (a, b) {
        (Edit::NewStem { stem, lexicon, .. }, Edit::NewStem { stem: b, lexicon: other, .. }) => {
            (stem, lexicon) == (b, other)
        }
        (Edit::Continuation { .. }, Edit::Continuation { .. }) => a_entry == b_entry,
        _ => false,
    }
}

fn class_of(path: &Path) -> Option<&String> {
    match &path.obstacle {
        Some(Obstacle::Edit(
            Edit::NewStem { class, .. } | Edit::Continuation { new: class, .. },
            _,
        )) => Some(class),
        _ => None,
    }
}

impl Tracer<'_> {
    /// A finding for each obstacle, as yet with no analysis, and the upper side of its path.
    pub(super) fn path_findings<'p>(&self, paths: &'p [Path]) -> Vec<(Finding, &'p [Sym])> {
        let mut findings = Vec::new();
        for (position, path) in paths.iter().enumerate() {
            if paths[..position].iter().any(|earlier| differ_in_class(earlier, path)) {
                continue;
            }
            let mut classes = Vec::new();
            for other in paths[position..].iter().filter(|other| differ_in_class(path, other)) {
                classes.extend(class_of(other).filter(|class| !classes.contains(*class)).cloned());
            }
            let (kind, text, places) = match &path.obstacle {
                None => continue,
                Some(Obstacle::Flags(failures)) => self.flags_fail(failures),
                Some(Obstacle::Edit(edit, entry)) => self.edit(edit, entry.as_ref(), classes),
            };
            // Lemmas that are as near make one cause.
            let is_as_near = |(other, _): &&mut (Finding, _)| {
                let (start, _) = text.split_once(NEAREST).unwrap_or_default();
                other.cost.0 == path.cost.0
                    && other.places.len() < MAX_PLACES
                    && other.text.split_once(NEAREST).is_some_and(|other| other.0 == start)
            };
            if kind == CauseKind::Lemma
                && let Some((other, _)) = findings.iter_mut().find(is_as_near)
            {
                if !other.places.contains(&places[0]) {
                    other.text +=
                        &format!("; or {}", text.split_once(NEAREST).unwrap_or_default().1);
                    other.places.extend(places);
                }
                continue;
            }
            let detail = self.show_path(&path.passed);
            let is_continuation =
                matches!(path.obstacle, Some(Obstacle::Edit(Edit::Continuation { .. }, _)));
            findings.push((
                Finding {
                    cost: path.cost,
                    detail,
                    is_continuation,
                    ..finding(0, kind, "", text, places)
                },
                &path.upper[..],
            ));
        }
        findings
    }

    fn edit(
        &self,
        edit: &Edit,
        entry: Option<&Passed>,
        mut classes: Vec<String>,
    ) -> (CauseKind, String, Vec<Span>) {
        let mut places = Vec::from_iter(entry.map(|passed| passed.entry));
        let cited = entry.map(|passed| self.cite_entry(passed.entry)).unwrap_or_default();
        let others = match classes.len() {
            0 | 1 => String::new(),
            _ => format!(" (or {})", list(classes.split_off(1))),
        };
        let (kind, text) = match edit {
            Edit::Upper { old, new, is_missing } => {
                let [before, after] = [old, new].map(|text| self.tags.split(text));
                let (nearest, lemma) = (before.lemma(), after.lemma());
                let is_lemma = before.tags().eq(after.tags())
                    && !lemma.is_empty()
                    && !lemma.starts_with(['+', '<']);
                let place = places.first().map(|&span| self.place(span)).unwrap_or_default();
                let text = match (is_lemma, is_missing) {
                    (true, true) => {
                        format!("no entry has the lemma `{lemma}`{NEAREST}`{nearest}`, {place}")
                    }
                    (false, true) => {
                        format!("no entry there has {}; nearest is {cited}", quoted(new))
                    }
                    (_, false) => format!(
                        "{cited} would need {} on its upper side, and has {}",
                        quoted(new),
                        quoted(old)
                    ),
                };
                (if is_lemma { CauseKind::Lemma } else { CauseKind::Lexicon }, text)
            }
            Edit::Lower { old, new } => (
                CauseKind::Lexicon,
                format!("{cited} gives {}, and the form needs {}", quoted(old), quoted(new)),
            ),
            Edit::Continuation { old, new } => {
                let now = match old.as_deref() {
                    None => "continues to a lexicon that is not defined".to_owned(),
                    Some("#") => "ends the word".to_owned(),
                    Some(old) => format!("continues to {old}"),
                };
                let needed = if new == "#" { "to end there".to_owned() } else { new.clone() };
                (CauseKind::Lexicon, format!("{cited} {now}, and this word needs {needed}{others}"))
            }
            Edit::NewStem { lexicon: (name, heading), stem, class } => {
                places.push(*heading);
                let place = self.place(*heading);
                let text = format!(
                    "a stem is missing: `{stem}`, in {name} ({place}), with the continuation {class}{others}"
                );
                (CauseKind::Lemma, text)
            }
        };
        (kind, text, places)
    }

    fn flags_fail(&self, failures: &[FlagFailure]) -> (CauseKind, String, Vec<Span>) {
        let (mut clauses, mut places) = (Vec::new(), Vec::new());
        for &FlagFailure { flag, entry, set_by } in failures {
            let why = match set_by {
                Some((setter, entry)) => {
                    format!("after {} at {}", self.symbol(setter), self.place(entry))
                }
                None => {
                    let feature = self.cx.symbols.flag(flag).map_or("", |flag| flag.feature);
                    format!("since nothing before it sets {feature}")
                }
            };
            clauses.push(format!(
                "the flag {} at {} fails, {why}",
                self.symbol(flag),
                self.place(entry)
            ));
            for place in [entry].into_iter().chain(set_by.map(|setter| setter.1)) {
                places.extend(Some(place).filter(|place| !places.contains(place)));
            }
        }
        (CauseKind::Flag, clauses.join("; "), places)
    }

    pub(super) fn dead_end_finding(&self, analysis: &str, end: &DeadEnd) -> Finding {
        let names = list(
            end.lexicons
                .iter()
                .map(|(name, span)| format!("{name} ({})", self.place(*span)))
                .collect(),
        );
        let rest = self.text(&end.rest);
        let last = end.passed.last().map(|passed| passed.entry);
        let text = match (end.lexicons.is_empty(), last) {
            (true, Some(last)) if !rest.is_empty() => {
                format!("the path ends at {}, with `{rest}` left over", self.cite_entry(last))
            }
            (true, _) => "the path leads to a lexicon that is not defined".to_owned(),
            _ if rest.is_empty() => format!("the path ends in {names}, where the word cannot stop"),
            _ => format!("the path ends in {names}, where no entry fits `{rest}`"),
        };
        let nearest = end.nearest.iter().take(2).map(|passed| passed.entry);
        let places =
            nearest.chain(end.lexicons.iter().map(|lexicon| lexicon.1)).chain(last).collect();
        let mut detail = self.show_path(&end.passed);
        if !end.nearest.is_empty() {
            detail +=
                &format!("  the nearest entries there are\n{}", self.show_entries(&end.nearest));
        }
        // The further a path got, the likelier it is the one that was meant.
        let cost = (costs::NEW_AFFIX, end.rest.len() as u32);
        Finding { cost, detail, ..finding(0, CauseKind::Lexicon, analysis, text, places) }
    }

    pub(super) fn hidden_word_finding(&self, analysis: &str, input: &str, symbol: Sym) -> Finding {
        let (name, place) = (self.symbol(symbol), place_of(self.cx, self.root, symbol));
        let text = format!(
            "the grammar spells `{input}` letter by letter, but lookup reads `{name}` as one symbol ({})",
            self.place(place)
        );
        Finding {
            is_verified: true,
            ..finding(costs::HIDDEN_WORD, CauseKind::Symbol, analysis, text, vec![place])
        }
    }

    pub(super) fn no_finding(&self, analysis: &str, detail: String) -> Finding {
        let text = "the cause is not known: no change to one entry, or to one or two rules, was found to give it";
        Finding {
            detail,
            ..finding(costs::UNKNOWN, CauseKind::Unknown, analysis, text.to_owned(), Vec::new())
        }
    }

    /// `None` if the verdict is that the rules are not to blame.
    pub(super) fn rule_finding(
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
