//! Tests in comments: the lines that begin with `!!€` or `!!$`, and what they mean in lexc.

use super::expectations::{Assertion, Group, direction_named};
use crate::source::{Diagnostic, FileId, Span};

pub(super) struct MarkedLine<'a> {
    pub(super) number: usize,
    pub(super) span: Span,
    pub(super) negative: bool,
    /// All that follows the mark.
    pub(super) rest: &'a str,
}

pub(super) fn marked_lines(text: &str, file: FileId) -> impl Iterator<Item = MarkedLine<'_>> {
    lines_marked_by("!!", text, file)
}

fn lines_marked_by<'a>(
    comment: &str,
    text: &'a str,
    file: FileId,
) -> impl Iterator<Item = MarkedLine<'a>> {
    let mut start = 0;
    text.split('\n').zip(1..).filter_map(move |(line, number)| {
        let span = Span::new(file, start, start + line.len());
        start += line.len() + 1;
        let marked = line.strip_prefix(comment)?;
        let (negative, rest) = (marked.starts_with('$'), marked.strip_prefix(['$', '€'])?);
        (!rest.trim().is_empty()).then_some(MarkedLine { number, span, negative, rest })
    })
}

/// `text`, trimmed and without the comment that white space and one of `marks` begin.
pub(super) fn uncommented<'a>(text: &'a str, marks: &[char]) -> &'a str {
    let text = text.trim();
    let mut starts = text.match_indices(marks).map(|(at, _)| at);
    let comment = starts.find(|&at| text[..at].ends_with(char::is_whitespace));
    text[..comment.unwrap_or(text.len())].trim_end()
}

pub(super) fn read(text: &str, file: FileId) -> Result<Vec<Group>, Diagnostic> {
    groups(marked_lines(text, file))
}

/// The same, with lexd's sign for a comment: `##€` and `##$`.
pub(super) fn read_in_lexd(text: &str, file: FileId) -> Result<Vec<Group>, Diagnostic> {
    groups(lines_marked_by("##", text, file))
}

fn groups<'a>(lines: impl Iterator<Item = MarkedLine<'a>>) -> Result<Vec<Group>, Diagnostic> {
    let (mut groups, mut group) = (Vec::new(), Group::default());
    for line in lines {
        let rest = line.rest.trim();
        if !line.rest.starts_with(char::is_whitespace) {
            let (net_type, title) = rest.split_once(':').unwrap_or((rest, ""));
            let title = uncommented(title, &['#', '!']).to_owned();
            let ending = net_type
                .trim_end()
                .rsplit_once('.')
                .and_then(|(name, end)| Some((name, direction_named(end)?)));
            let net_type = Some(ending.map_or(net_type, |(name, _)| name).to_owned());
            let next = Group {
                title,
                net_type,
                only: ending.map(|(_, only)| only),
                assertions: Vec::new(),
            };
            groups.push(std::mem::replace(&mut group, next));
            continue;
        }
        // A form may hold a colon, as `NRK:s` does, but not before white space.
        let mut colons = rest.match_indices(':').map(|(at, _)| at);
        let Some(colon) = colons.find(|&at| rest[at + 1..].starts_with(char::is_whitespace)) else {
            let error = Diagnostic::error(line.span, format!("`{rest}` is not a test"));
            return Err(error.help("write the form, a colon, a space and the analysis"));
        };
        group.assertions.push(Assertion {
            line: line.number,
            analysis: uncommented(&rest[colon + 1..], &['#', '!']).to_owned(),
            form: Some(rest[..colon].trim_end().to_owned()),
            forbidden: line.negative,
        });
    }
    groups.push(group);
    Ok(groups)
}
