//! Folding the repeats of a warning, across all the files of a run.

use hashbrown::HashMap;

use super::{Diagnostic, Sources};

/// The most further places that a folded warning lists.
const MAX_LISTED: usize = 8;

/// Keeps the first warning of each kind and subject, which then counts the others. A warning with no
/// subject is folded only into one with the same words in another file.
pub(crate) fn fold_repeats(diagnostics: Vec<Diagnostic>, sources: &Sources) -> Vec<Diagnostic> {
    let mut kept: Vec<(Diagnostic, Vec<String>)> = Vec::new();
    let mut positions = HashMap::new();
    for diagnostic in diagnostics {
        let (Some(name), Some(span)) = (diagnostic.name, diagnostic.span) else {
            kept.push((diagnostic, Vec::new()));
            continue;
        };
        let subject = diagnostic.subject.as_ref().unwrap_or(&diagnostic.text).clone();
        let (position, first) = *positions.entry((name, subject)).or_insert((kept.len(), span));
        if position == kept.len() || (diagnostic.subject.is_none() && first.file == span.file) {
            kept.push((diagnostic, Vec::new()));
            continue;
        }
        // A file that is read twice says the same thing twice.
        if sources.path(first.file) == sources.path(span.file) && first.start == span.start {
            continue;
        }
        let (earlier, places) = &mut kept[position];
        earlier.repeats += 1 + diagnostic.repeats;
        if places.len() < MAX_LISTED {
            places.push(sources.locate(span).to_string());
        }
    }
    let with_places = |(diagnostic, places): (Diagnostic, Vec<String>)| match places.is_empty() {
        true => diagnostic,
        false => diagnostic.note(format!("also at {}", places.join(", "))),
    };
    kept.into_iter().map(with_places).collect()
}
