//! `+N:Next ;`, with no space before the continuation class.

use super::lint::GLUED_CONTINUATION;
use super::outline::Outline;
use crate::source::{Diagnostic, Sources, Span};
use crate::syntax::lexc::{Form, Part, first_colon};

/// Reads each such entry as hfst-lexc does, with an empty lower side. A lexicon that is really
/// called `+N:Next`, as foma allows, wins.
pub(super) fn split_continuations(parts: &mut [Part], outline: &mut Outline, sources: &Sources) {
    for part in parts {
        let text = sources.text(part.file);
        for entry in &mut part.entries {
            let whole = entry.continuation;
            let upper = match entry.form {
                Form::Absent => None,
                Form::Same(upper) if text.as_bytes()[whole.start as usize] == b':' => Some(upper),
                _ => continue,
            };
            let written = &text[whole.range()];
            let Some(colon) = first_colon(written) else { continue };
            let name = &written[colon + 1..];
            if outline.by_name.contains_key(written)
                || (name != "#" && !outline.by_name.contains_key(name))
            {
                continue;
            }
            let colon = whole.start + colon as u32;
            let upper = upper.unwrap_or(Span { end: colon, ..whole });
            entry.form =
                Form::Pair { upper, lower: Span { start: colon + 1, end: colon + 1, ..whole } };
            entry.continuation = Span { start: colon + 1, ..whole };
            let spaced = format!("{}: {name}", &text[upper.range()]);
            let text = format!(
                "`{written}` has no space before its continuation class, and is read as `{spaced}`"
            );
            let warning = Diagnostic::warning(GLUED_CONTINUATION, whole, text)
                .help(format!("write `{spaced} ;`, which foma reads rightly too"))
                .fix("Add the space", [(entry.continuation.before(), " ".to_owned())])
                .certain_if(entry.span.start == whole.start);
            outline.problems.push(warning.about(""));
        }
    }
}
