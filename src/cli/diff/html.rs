//! The changes, as one page that needs no other file.

use super::rows::{Group, Kind, Row, conclusion, listed, tally, visible};
use morfa::diff::Difference;

/// With more rows than this, each lemma starts folded.
const OPEN_ROWS: usize = 2000;

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub(super) fn report(difference: &Difference, groups: &[Group], title: &str) -> String {
    let rows = || groups.iter().flat_map(|group| &group.rows);
    let title = escape(title);
    let mut page = format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>morfa diff: {title}</title>\n<style>\n{}</style>\n<h1>{title}</h1>\n",
        include_str!("page.css")
    );
    for sentence in conclusion(difference, groups) {
        page += &format!("<p>{}</p>\n", escape(&sentence));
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
            "<details{open}><summary><b dir=\"auto\">{}</b> <span>{}</span> \
             <label><input type=\"checkbox\"> reviewed</label></summary>\n\
             <table><thead><tr><th></th><th>Analysis</th><th>Old</th><th>New</th><th></th></tr></thead><tbody>\n",
            escape(&visible(lemma)),
            tally(rows.iter())
        );
        page.extend(rows.iter().map(table_row));
        page += "</tbody></table></details>\n";
    }
    page + "<script>\n" + include_str!("page.js") + "</script>\n</html>\n"
}

fn table_row(row: &Row) -> String {
    let cells = [visible(row.analysis), listed(&row.old), listed(&row.new), row.remark.clone()];
    let cells = cells.map(|cell| format!("<td><bdi>{}</bdi></td>", escape(&cell))).concat();
    format!("<tr class=\"{}\"><th>{}</th>{cells}</tr>\n", row.kind.name(), row.kind.sign())
}
