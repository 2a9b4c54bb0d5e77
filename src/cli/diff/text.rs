//! The changes, for a terminal.

use morfa::diff::Difference;
use unicode_width::UnicodeWidthStr;

use super::rows::{Excerpt, Group, Kind, Limits, conclusion, excerpt, listed, tally, visible};
use super::summary::{MAX_PATTERNS, exceptions, headline, sentence};

const LIMITS: Limits = Limits { rows: 120, lemmas: 30, rows_per_lemma: 20 };
const MAX_COLUMN_WIDTH: usize = 48;

pub(super) fn report(difference: &Difference, groups: &[Group], all: bool, colour: bool) -> String {
    let paint = |text: &str, style: u8| match colour {
        true => format!("\x1b[{style}m{text}\x1b[0m"),
        false => text.to_owned(),
    };
    let Excerpt { whole, shown, most_rows, unexplained } = excerpt(groups, all, &LIMITS);
    let mut text = String::new();
    if !groups.is_empty() {
        text += &format!("{}\n", paint(&headline(difference), 1));
        let most_patterns = if all { usize::MAX } else { MAX_PATTERNS };
        for pattern in difference.patterns.iter().take(most_patterns) {
            let [old, new] = pattern.example.each_ref().map(|text| visible(text));
            let sentence = sentence(pattern, |text| format!("`{text}`"));
            text += &format!("  {sentence}: {} → {}\n", paint(&old, 31), paint(&new, 32));
        }
        if difference.patterns.len() > most_patterns {
            text +=
                &format!("  and {} rarer patterns\n", difference.patterns.len() - most_patterns);
        }
        text.extend(exceptions(difference, groups).map(|line| format!("  {}\n", paint(&line, 33))));
        text.push('\n');
    }
    for Group { lemma, rows } in shown {
        text += &format!("{}: {}\n", paint(&visible(lemma), 1), tally(rows.iter()));
        let widths = rows.iter().take(most_rows).map(|row| visible(row.analysis).width());
        let column = widths.filter(|&width| width <= MAX_COLUMN_WIDTH).max().unwrap_or(0);
        for row in rows.iter().take(most_rows) {
            let (old, new) = (paint(&listed(&row.old), 31), paint(&listed(&row.new), 32));
            let forms = match row.kind {
                Kind::Changed => format!("{old} → {new}"),
                Kind::Removed => old,
                Kind::Added => new,
                Kind::Reweighted => listed(&row.new),
            };
            let analysis = visible(row.analysis);
            let padding = " ".repeat(column.saturating_sub(analysis.width()));
            let remark =
                if row.remark.is_empty() { String::new() } else { format!("  ({})", row.remark) };
            text += &format!("  {} {analysis}{padding}  {forms}{remark}\n", row.kind.sign());
        }
        if rows.len() > most_rows {
            text += &format!("    and {} more\n", rows.len() - most_rows);
        }
        text.push('\n');
    }
    if !whole {
        if unexplained > shown.len() {
            text += &format!("{} of {unexplained} lemmas are shown. ", shown.len());
        }
        text += "--verbose shows every change found.\n";
    }
    text + &conclusion(difference, groups).join("\n") + "\n"
}
