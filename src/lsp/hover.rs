//! Notes as a popup shows them.

use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Range};
use morfa::editor::Note;

/// The grammar's text stands in code blocks, whose fences are longer than any run of backticks in it.
pub(super) fn popup(notes: &[Note], range: Range, as_markdown: bool) -> Option<Hover> {
    let render = |Note { title, text, .. }: &Note| {
        let longest_run = text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_run.max(2) + 1);
        match (text.is_empty(), as_markdown) {
            (true, _) => format!("{title}."),
            (false, true) => format!("{title}:\n{fence}text\n{text}\n{fence}"),
            (false, false) => format!("{title}:\n{text}"),
        }
    };
    let kind = if as_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    let contents = HoverContents::Markup(MarkupContent {
        kind,
        value: Vec::from_iter(notes.iter().map(render)).join("\n\n"),
    });
    (!notes.is_empty()).then_some(Hover { contents, range: Some(range) })
}
