//! The causes that lie in entries.

use super::finding;
use crate::fst::Sym;
use crate::lexicon::FlagMeaning;
use crate::source::Span;
use crate::workbench::explain::diagnosis::Finding;
use crate::workbench::explain::explanation::MAX_PLACES;
use crate::workbench::explain::lexicon::{DeadEnd, Edit, FlagFailure, Obstacle, Passed, Path};
use crate::workbench::explain::report::list;
use crate::workbench::explain::{CauseKind, Tracer, costs};

const NEAREST: &str = "; nearest is ";

fn quoted(text: &str) -> String {
    if text.is_empty() { "nothing".to_owned() } else { format!("`{text}`") }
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
        (Edit::Continuation { .. }, Edit::Continuation { .. })
        | (Edit::Pattern { .. }, Edit::Pattern { .. }) => a_entry == b_entry,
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
    pub(in crate::workbench::explain) fn path_findings<'p>(
        &self,
        paths: &'p [Path],
    ) -> Vec<(Finding, &'p [Sym])> {
        let mut findings = Vec::new();
        for (position, path) in paths.iter().enumerate() {
            if paths[..position].iter().any(|earlier| differ_in_class(earlier, path)) {
                continue;
            }
            let mut classes = Vec::new();
            for other in paths[position..]
                .iter()
                .filter(|other| other.cost.0 == path.cost.0 && differ_in_class(path, other))
            {
                classes.extend(class_of(other).filter(|class| !classes.contains(*class)).cloned());
            }
            let (kind, text, places) = match &path.obstacle {
                None => continue,
                Some(Obstacle::Flags(failures)) => self.flags_fail(failures),
                Some(Obstacle::Edit(edit, entry)) => {
                    self.edit(edit, entry.as_ref(), &path.passed, classes)
                }
            };
            // Entries that are as near make one cause.
            let is_as_near = |(other, _): &&mut (Finding, _)| {
                let (start, _) = text.split_once(NEAREST).unwrap_or_default();
                other.cost.0 == path.cost.0
                    && other.places.len() < MAX_PLACES
                    && other.text.split_once(NEAREST).is_some_and(|other| other.0 == start)
            };
            if text.contains(NEAREST)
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
            let is_continuation = matches!(
                path.obstacle,
                Some(Obstacle::Edit(Edit::Continuation { .. } | Edit::Pattern { .. }, _))
            );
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
        path: &[Passed],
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
                let lexicon = entry.map_or("", |passed| &passed.lexicon);
                let (nearest, lemma) = (before.lemma(), after.lemma());
                let is_lemma = before.tags().eq(after.tags())
                    && before.segments().len() == after.segments().len()
                    && !lemma.is_empty()
                    && !lemma.starts_with(['+', '<']);
                let place = places.first().map(|&span| self.place(span)).unwrap_or_default();
                let text = match (is_lemma, is_missing) {
                    (true, true) => {
                        format!("no entry has the lemma `{lemma}`{NEAREST}`{nearest}`, {place}")
                    }
                    (false, true) => {
                        format!("no entry in {lexicon} has {}{NEAREST}{cited}", quoted(new))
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
            Edit::Pattern { next } => {
                let before = path.iter().take_while(|&passed| Some(passed) != entry);
                let line = before.filter(|passed| passed.is_pattern_line()).last();
                places.splice(..0, line.map(|line| line.entry));
                let line = line
                    .map(|line| format!("{NEAREST}{}", self.cite_entry(line.entry)))
                    .unwrap_or_default();
                let needed = match next.as_deref() {
                    None => "end with".to_owned(),
                    Some("" | "the line") => "go on as this one does after".to_owned(),
                    Some(name) => format!("go on to {name} after"),
                };
                (CauseKind::Lexicon, format!("no pattern line lets a word {needed} {cited}{line}"))
            }
            Edit::NewStem { lexicon: (name, heading), stem, class } => {
                places.push(*heading);
                let mut text =
                    format!("a stem is missing: `{stem}`, in {name} ({})", self.place(*heading));
                if !class.is_empty() {
                    text += &format!(", with the continuation {class}{others}");
                }
                (CauseKind::Lemma, text)
            }
        };
        (kind, text, places)
    }

    fn flags_fail(&self, failures: &[FlagFailure]) -> (CauseKind, String, Vec<Span>) {
        let (mut kind, mut clauses, mut places) = (CauseKind::Flag, Vec::new(), Vec::new());
        for &FlagFailure { flag, entry, set_by } in failures {
            let mut meanings =
                self.lexicons.values().filter_map(|entries| entries.lexicon.patterns.as_ref());
            let mut other = set_by.map(|setter| setter.1);
            let cited = |span: Span| {
                if span.range().is_empty() { self.place(span) } else { self.cite_entry(span) }
            };
            let why = match set_by {
                Some((setter, entry)) => {
                    format!("after {} at {}", self.symbol(setter), self.place(entry))
                }
                None => {
                    let feature = self.cx.symbols.flag(flag).map_or("", |flag| flag.feature);
                    format!("since nothing before it sets {feature}")
                }
            };
            let meaning = meanings.find_map(|meanings| meanings.get(&flag));
            kind = if meaning.is_some() { CauseKind::Lexicon } else { kind };
            let clause = match meaning {
                None => {
                    format!("the flag {} at {} fails, {why}", self.symbol(flag), self.place(entry))
                }
                Some(FlagMeaning::Agreement(name)) => format!(
                    "the line takes one row of {name} at all its mentions, and this word needs both {} and {}",
                    other.map(cited).unwrap_or_default(),
                    cited(entry)
                ),
                Some(FlagMeaning::Filter { filter, mention }) => {
                    other = Some(*mention);
                    format!(
                        "{} does not pass the filter `{filter}`, which holds for {}",
                        cited(entry),
                        cited(*mention)
                    )
                }
            };
            clauses.extend(Some(clause).filter(|clause| !clauses.contains(clause)));
            for place in [entry].into_iter().chain(other) {
                places.extend(Some(place).filter(|place| !places.contains(place)));
            }
        }
        (kind, clauses.join("; "), places)
    }

    pub(in crate::workbench::explain) fn dead_end_finding(
        &self,
        analysis: &str,
        end: &DeadEnd,
    ) -> Finding {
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
}
