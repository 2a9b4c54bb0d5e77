//! The changes, as one page that needs no other file.

use morfa::diff::{Difference, Pattern};
use unicode_segmentation::UnicodeSegmentation;

use super::rows::{Excerpt, Group, Kind, Limits, Row, conclusion, excerpt, listed, tally, visible};
use super::summary::{MAX_PATTERNS, exceptions, headline, names_of, sentence};

/// With more rows than this, each lemma starts folded.
const OPEN_ROWS: usize = 200;
const LIMITS: Limits = Limits { rows: 2_000, lemmas: 400, rows_per_lemma: 40 };
/// The lemmas named under one pattern.
const MAX_NAMES: usize = 300;

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub(super) fn report(difference: &Difference, groups: &[Group], title: &str, all: bool) -> String {
    let title = escape(title);
    let mut page = format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>morfa diff: {title}</title>\n<style>\n{}</style>\n<h1>{title}</h1>\n",
        include_str!("page.css")
    );
    page += &summary(difference, groups, all);
    let Excerpt { whole, shown: groups, most_rows, .. } = excerpt(groups, all, &LIMITS);
    let rows = || groups.iter().flat_map(|group| group.rows.iter().take(most_rows));
    if !whole {
        page += "<p class=\"note\">This page is abridged. With --verbose it has every change found.</p>\n";
    }
    if groups.is_empty() {
        return page + "</html>\n";
    }
    page += "<nav>\n<input id=\"filter\" type=\"search\" aria-label=\"Filter\" \
             placeholder=\"Filter by lemma, tag or form\">\n";
    for kind in Kind::ALL.into_iter().filter(|&kind| rows().any(|row| row.kind == kind)) {
        let name = kind.name();
        page += &format!(
            "<label><input type=\"checkbox\" name=\"kind\" value=\"{name}\" checked> {name}</label>\n"
        );
    }
    page += "<label><input type=\"checkbox\" id=\"pending\"> hide reviewed</label>\n\
             <button id=\"fold\">Fold or unfold all</button>\n<output id=\"count\"></output>\n</nav>\n";
    let open = if rows().count() <= OPEN_ROWS { " open" } else { "" };
    for Group { lemma, rows } in groups {
        page += &format!(
            "<details class=\"lemma\"{open}><summary><b dir=\"auto\">{}</b> <span>{}</span> \
             <label><input type=\"checkbox\"> reviewed</label></summary>\n\
             <table><thead><tr><th></th><th>Analysis</th><th>Old</th><th>New</th><th></th></tr></thead><tbody>\n",
            escape(&visible(lemma)),
            tally(rows.iter())
        );
        page.extend(rows.iter().take(most_rows).map(table_row));
        page += "</tbody></table></details>\n";
    }
    page + "<script>\n" + include_str!("page.js") + "</script>\n</html>\n"
}

fn summary(difference: &Difference, groups: &[Group], all: bool) -> String {
    let mut html = String::new();
    if !groups.is_empty() {
        html += &format!("<h2>{}</h2>\n", escape(&headline(difference)));
    }
    let most_patterns = if all { usize::MAX } else { 3 * MAX_PATTERNS };
    for (number, pattern) in difference.patterns.iter().enumerate().take(most_patterns) {
        let fits = |group: &&Group| group.rows.iter().any(|row| row.pattern == Some(number));
        let names = Vec::from_iter(groups.iter().filter(fits).map(|group| &*group.lemma));
        html += &pattern_section(pattern, &names_of(&names, MAX_NAMES));
    }
    if difference.patterns.len() > most_patterns {
        html +=
            &format!("<p>And {} rarer patterns.</p>\n", difference.patterns.len() - most_patterns);
    }
    if let Some(line) = exceptions(difference, groups).filter(|_| !difference.patterns.is_empty()) {
        html += &format!("<p class=\"exceptions\">{}</p>\n", escape(&line));
    }
    for sentence in conclusion(difference, groups) {
        html += &format!("<p class=\"note\">{}</p>\n", escape(&sentence));
    }
    html
}

fn pattern_section(pattern: &Pattern, names: &str) -> String {
    let sentence = sentence(pattern, |text| format!("<b><bdi>{}</bdi></b>", escape(text)));
    let [old, new] = marked(pattern.example.each_ref().map(|text| visible(text)));
    format!(
        "<details><summary>{sentence} <span><bdi>{old}</bdi> → <bdi>{new}</bdi></span></summary>\n<div dir=\"auto\">{}</div></details>\n",
        escape(names)
    )
}

/// Both as HTML, with what lies between their common ends marked.
fn marked(texts: [String; 2]) -> [String; 2] {
    let [old, new] = texts.each_ref().map(|text| Vec::from_iter(text.graphemes(true)));
    let before = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let after = old[before..]
        .iter()
        .rev()
        .zip(new[before..].iter().rev())
        .take_while(|(a, b)| a == b)
        .count();
    [("del", old), ("ins", new)].map(|(element, letters)| {
        let end = letters.len() - after;
        let [start, middle, rest] = [&letters[..before], &letters[before..end], &letters[end..]]
            .map(|piece| escape(&piece.concat()));
        if middle.is_empty() {
            start + &rest
        } else {
            format!("{start}<{element}>{middle}</{element}>{rest}")
        }
    })
}

fn table_row(row: &Row) -> String {
    let forms = [listed(&row.old), listed(&row.new)];
    let [old, new] =
        if row.kind == Kind::Changed { marked(forms) } else { forms.map(|text| escape(&text)) };
    let cells = [escape(&visible(row.analysis)), old, new, escape(&row.remark)];
    let cells = cells.map(|cell| format!("<td><bdi>{cell}</bdi></td>")).concat();
    format!("<tr class=\"{}\"><th>{}</th>{cells}</tr>\n", row.kind.name(), row.kind.sign())
}
