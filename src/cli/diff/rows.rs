//! Changes as a linguist reads them: by lemma, with a replaced form beside its replacement.

use std::cmp::Reverse;

use morfa::Direction;
use morfa::diff::{Change, Difference, Gap, Verdict};

use super::summary::lemmas;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Changed,
    Removed,
    Added,
    Reweighted,
}

impl Kind {
    pub(super) const ALL: [Self; 4] = [Self::Changed, Self::Removed, Self::Added, Self::Reweighted];

    pub(super) fn name(self) -> &'static str {
        ["changed", "removed", "added", "reweighted"][self as usize]
    }

    pub(super) fn sign(self) -> char {
        ['~', '-', '+', '='][self as usize]
    }
}

pub(super) struct Row<'a> {
    pub(super) kind: Kind,
    pub(super) analysis: &'a str,
    pub(super) old: Vec<&'a str>,
    pub(super) new: Vec<&'a str>,
    /// The weights, and the direction if it is only one.
    pub(super) remark: String,
    /// The pattern that all its changes fit.
    pub(super) pattern: Option<usize>,
}

pub(super) struct Group<'a> {
    pub(super) lemma: String,
    pub(super) rows: Vec<Row<'a>>,
}

impl Group<'_> {
    pub(super) fn fits_patterns(&self) -> bool {
        self.rows.iter().all(|row| row.pattern.is_some())
    }
}

/// What fits no pattern comes first, among the groups and within each. Then the largest groups do.
pub(super) fn group(difference: &Difference) -> Vec<Group<'_>> {
    let mut groups = Vec::new();
    for lemma in difference.by_lemma() {
        let alike = lemma.changes.chunk_by(|a, b| (&a.analysis, a.only) == (&b.analysis, b.only));
        let rows = alike.flat_map(|changes| rows(&changes[0].analysis, changes));
        let (mut rows, fitting): (Vec<_>, Vec<_>) = rows.partition(|row| row.pattern.is_none());
        rows.extend(fitting);
        groups.push(Group { lemma: lemma.lemma, rows });
    }
    groups.sort_by_key(|group| (group.fits_patterns(), Reverse(group.rows.len())));
    groups
}

/// The size of an abridged report. One with more `rows` than this is abridged.
pub(super) struct Limits {
    pub(super) rows: usize,
    pub(super) lemmas: usize,
    pub(super) rows_per_lemma: usize,
}

/// The part of the changes that a report shows.
pub(super) struct Excerpt<'a> {
    pub(super) whole: bool,
    pub(super) shown: &'a [Group<'a>],
    /// For each group.
    pub(super) most_rows: usize,
    /// How many groups, shown or not, have a change that fits no pattern.
    pub(super) unexplained: usize,
}

/// An abridged report keeps the groups that no pattern explains, which [`group`] puts first.
pub(super) fn excerpt<'a>(groups: &'a [Group<'a>], all: bool, limits: &Limits) -> Excerpt<'a> {
    let whole = all || groups.iter().map(|group| group.rows.len()).sum::<usize>() <= limits.rows;
    let unexplained = groups.iter().take_while(|group| !group.fits_patterns()).count();
    if whole {
        return Excerpt { whole, shown: groups, most_rows: usize::MAX, unexplained };
    }
    let shown = &groups[..unexplained.min(limits.lemmas)];
    let most_rows = (limits.rows / shown.len().max(1)).min(limits.rows_per_lemma);
    Excerpt { whole, shown, most_rows, unexplained }
}

/// `changes` share their analysis and direction.
fn rows<'a>(analysis: &'a str, changes: &[&'a Change]) -> Vec<Row<'a>> {
    let only = changes[0].only.map(|direction| match direction {
        Direction::Analyze => "in analysis only".to_owned(),
        Direction::Generate => "in generation only".to_owned(),
    });
    let pattern =
        changes[0].pattern.filter(|_| changes.iter().all(|change| change.pattern.is_some()));
    let row = |kind, old, new, weights: Option<String>| {
        let remark = weights.into_iter().chain(only.clone()).collect::<Vec<_>>().join(", ");
        Row { kind, analysis, old, new, remark, pattern }
    };
    let forms = |chosen: fn(&Change) -> bool| -> Vec<&str> {
        changes.iter().filter(|change| chosen(change)).map(|change| change.form.as_str()).collect()
    };
    let (old, new) = (forms(|change| change.new.is_none()), forms(|change| change.old.is_none()));
    let mut rows = Vec::new();
    // Long lists are easier to read one form a line.
    if !old.is_empty() && !new.is_empty() && old.len() + new.len() <= 8 {
        rows.push(row(Kind::Changed, old, new, None));
    } else {
        rows.extend(old.into_iter().map(|form| row(Kind::Removed, vec![form], vec![], None)));
        rows.extend(new.into_iter().map(|form| row(Kind::Added, vec![], vec![form], None)));
    }
    for change in changes {
        if let (Some(old), Some(new)) = (change.old, change.new) {
            let rounded = |weight: f32| (f64::from(weight) * 1e4).round() / 1e4;
            let weights = format!("weight {} → {}", rounded(old), rounded(new));
            rows.push(row(Kind::Reweighted, vec![&change.form], vec![&change.form], Some(weights)));
        }
    }
    rows
}

/// Such as "2 changed, 1 added".
pub(super) fn tally<'a>(rows: impl Iterator<Item = &'a Row<'a>>) -> String {
    let mut counts = [0; Kind::ALL.len()];
    rows.for_each(|row| counts[row.kind as usize] += 1);
    let kinds = Kind::ALL.into_iter().zip(counts).filter(|&(_, count)| count > 0);
    kinds.map(|(kind, count)| format!("{count} {}", kind.name())).collect::<Vec<_>>().join(", ")
}

/// The verdict, and how much is known, as sentences.
pub(super) fn conclusion(difference: &Difference, groups: &[Group]) -> Vec<String> {
    let shorter =
        |gap: Gap| format!("under {} characters (analysis and form together)", gap.from_length);
    let lemmas = lemmas(groups.len());
    let counts = tally(groups.iter().flat_map(|group| &group.rows));
    match (difference.verdict(), difference.gap) {
        (Verdict::Different, None) => {
            vec![format!("different: {counts} in {lemmas}, and nothing else")]
        }
        (Verdict::Different, Some(gap)) => vec![
            format!("different: {counts} in {lemmas}"),
            format!(
                "incomplete: there {} more; every change {} is counted",
                if gap.more { "are" } else { "may be" },
                shorter(gap)
            ),
        ],
        (_, Some(gap)) => vec![
            format!("unproven: no pair {} differs, but longer ones may", shorter(gap)),
            "a greater --effort looks further".to_owned(),
        ],
        (_, None) => vec!["same: both have exactly the same analyses and forms".to_owned()],
    }
}

/// Text with nothing in it that is invisible or would steer a terminal.
pub(super) fn visible(text: &str) -> String {
    let spell = |letter: char| match letter.is_control() || letter == '\u{ad}' {
        true => letter.escape_default().to_string(),
        false => letter.to_string(),
    };
    let spelt: String = text.chars().map(spell).collect();
    if text.is_empty() || text.trim() != text { format!("\"{spelt}\"") } else { spelt }
}

pub(super) fn listed(forms: &[&str]) -> String {
    forms.iter().map(|form| visible(form)).collect::<Vec<_>>().join(", ")
}
