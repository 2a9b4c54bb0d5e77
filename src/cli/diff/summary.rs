//! The sentences that a report opens with.

use morfa::Side;
use morfa::diff::{Difference, Pattern, Verdict};

use super::rows::{Group, visible};

pub(super) const MAX_PATTERNS: usize = 10;
const MAX_NAMES: usize = 12;

/// Such as "1,204 lemmas".
pub(super) fn lemmas(count: usize) -> String {
    let digits = count.to_string();
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    format!("{} lemma{}", Vec::from_iter(groups).join(","), if count == 1 { "" } else { "s" })
}

/// Such as "2 lemmas changed, and no other".
pub(super) fn headline(difference: &Difference) -> String {
    let count = lemmas(difference.lemmas.len());
    let forms =
        if difference.forms_changed == Some(false) { "; no written form changed" } else { "" };
    match difference.lemmas_complete {
        true => format!("{count} changed, and no other{forms}"),
        false => format!("{count} changed, and perhaps more{forms}"),
    }
}

/// The gist of a difference in a line or two, for an editor.
pub(crate) fn brief_report(difference: &Difference) -> String {
    const MAX_SENTENCES: usize = 2;
    match difference.verdict() {
        Verdict::Same => return "no word has changed.".to_owned(),
        _ if difference.lemmas.is_empty() => {
            return "no change was found, but there may be one.".to_owned();
        }
        _ => {}
    }
    let groups = super::rows::group(difference);
    let patterns = difference
        .patterns
        .iter()
        .take(MAX_SENTENCES)
        .map(|pattern| sentence(pattern, |text| format!("`{text}`")));
    let mut sentences = Vec::from_iter([headline(difference)].into_iter().chain(patterns));
    match exceptions(difference, &groups) {
        Some(names) if difference.patterns.is_empty() => sentences[0] += &format!(": {names}"),
        names => sentences.extend(names),
    }
    let first = groups.first().and_then(|group| group.rows.first()).map(|row| {
        let forms = [&row.old, &row.new]
            .into_iter()
            .filter(|forms| !forms.is_empty())
            .map(|forms| names_of(forms, 3));
        format!(
            "For example, {} {}: {}",
            row.kind.name(),
            visible(row.analysis),
            Vec::from_iter(forms).join(" → ")
        )
    });
    sentences.extend(first);
    sentences.join(". ") + "."
}

/// Such as "`s` became `z` in the forms of 2 lemmas". `quote` marks the user's text.
pub(super) fn sentence(pattern: &Pattern, quote: impl Fn(&str) -> String) -> String {
    let [from, to] = [&pattern.from, &pattern.to].map(|text| quote(&visible(text)));
    let place = if pattern.side == Side::Upper { "analyses" } else { "forms" };
    let count = lemmas(pattern.lemmas);
    match (pattern.from.is_empty(), pattern.to.is_empty()) {
        (true, _) => format!("{to} was put into the {place} of {count}"),
        (_, true) => format!("{from} was dropped from the {place} of {count}"),
        _ => format!("{from} became {to} in the {place} of {count}"),
    }
}

/// The lemmas that fit no pattern, by name.
pub(super) fn exceptions(difference: &Difference, groups: &[Group]) -> Option<String> {
    let names = Vec::from_iter(
        groups.iter().filter(|group| !group.fits_patterns()).map(|group| &*group.lemma),
    );
    let listed = names_of(&names, MAX_NAMES);
    match (names.len(), difference.patterns.is_empty()) {
        (0, _) => None,
        (_, true) => Some(listed),
        (count, false) => {
            Some(format!("{} with changes that fit no pattern: {listed}", lemmas(count)))
        }
    }
}

pub(super) fn names_of(names: &[&str], most: usize) -> String {
    let mut shown = Vec::from_iter(names.iter().take(most).map(|name| visible(name)));
    shown.extend((names.len() > most).then(|| format!("and {} more", names.len() - most)));
    shown.join(", ")
}
