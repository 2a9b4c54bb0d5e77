//! Whether a command printed what the page shows.

/// `…` stands for any text within a line, and alone on a line for any number of lines.
/// Blanks at the end of a line, and blank lines at the end, cannot be seen and do not count.
pub fn matches(shown: &str, printed: &str) -> bool {
    let [shown, printed] =
        [shown, printed].map(|text| Vec::from_iter(text.trim_end().lines().map(str::trim_end)));
    lines_match(&shown, &printed)
}

fn lines_match(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        (["…", rest @ ..], _) => (0..=printed.len()).any(|at| lines_match(rest, &printed[at..])),
        ([line, shown @ ..], [other, printed @ ..]) => {
            line_matches(line, other) && lines_match(shown, printed)
        }
        _ => shown.is_empty() && printed.is_empty(),
    }
}

fn line_matches(shown: &str, printed: &str) -> bool {
    let Some((start, rest)) = shown.split_once('…') else { return shown == printed };
    printed.strip_prefix(start).is_some_and(|printed| {
        (0..=printed.len()).any(|at| printed.get(at..).is_some_and(|end| line_matches(rest, end)))
    })
}

#[test]
fn an_ellipsis_stands_for_part_of_a_line_or_for_whole_lines() {
    let printed = "año.lexc:12 \nb\n\nc\n\n";
    for shown in ["año.lexc:12\nb\n\nc", "a….lexc:…\n…", "…\nb\n…\nc\n…"] {
        assert!(matches(shown, printed), "{shown}");
    }
    for shown in ["", "año.lexc:12\nb\nc", "año…c", "…\nb", "a…:1\n…", "…\nc\nd"] {
        assert!(!matches(shown, printed), "{shown}");
    }
}
