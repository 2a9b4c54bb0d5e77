//! Folding the repeats of a warning, across all the files of a run.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::{Diagnostic, Sources};
use crate::report::Message;

/// The most further places that a folded warning lists.
const MAX_LISTED: usize = 8;
/// The same for names, which are shorter.
const MAX_MENTIONED: usize = 12;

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
        if sources.path(first.file) == sources.path(span.file)
            && first.start == span.start
            && kept[position].0.mention == diagnostic.mention
        {
            continue;
        }
        let (earlier, places) = &mut kept[position];
        earlier.repeats += 1 + diagnostic.repeats;
        match diagnostic.mention.as_ref() {
            Some(name) if places.len() < MAX_MENTIONED => places.push(format!("`{name}`")),
            Some(_) if places.len() == MAX_MENTIONED => places.push("…".to_owned()),
            None if places.len() < MAX_LISTED => places.push(sources.locate(span).to_string()),
            _ => {}
        }
    }
    let with_places = |(diagnostic, places): (Diagnostic, Vec<String>)| match places.is_empty() {
        true => diagnostic,
        false if diagnostic.mention.is_some() => {
            diagnostic.note(format!("likewise {}", places.join(" ")))
        }
        false => diagnostic.note(format!("also at {}", places.join(", "))),
    };
    kept.into_iter().map(with_places).collect()
}

/// The messages that a person should read: all errors, and the first `max_per_kind` warnings of each
/// name. With them comes the number left out under each name.
pub fn abridge(messages: &[Message], max_per_kind: usize) -> (Vec<&Message>, Vec<(&str, usize)>) {
    let mut counts = BTreeMap::new();
    let mut is_shown = |name| {
        let count = counts.entry(name).or_insert(0);
        *count += 1;
        *count <= max_per_kind
    };
    let shown =
        messages.iter().filter(|message| message.name().is_none_or(&mut is_shown)).collect();
    let excess = counts.into_iter().filter(|&(_, count)| count > max_per_kind);
    (shown, excess.map(|(name, count)| (name, count - max_per_kind)).collect())
}
