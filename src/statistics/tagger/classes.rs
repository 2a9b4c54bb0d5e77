//! The word class in an analysis, and the UPOS tags that its name suggests.

use crate::symbols::{Segment, TagSet};

/// Common names of classes in lower case, each with its likely tags, the likeliest first.
const NAMES: &[(&[&str], &[&str])] = &[
    (&["n", "noun"], &["NOUN", "PROPN"]),
    (&["np", "name", "prop", "propn"], &["PROPN"]),
    (&["v", "verb", "vblex"], &["VERB", "AUX"]),
    (&["aux", "vaux", "vbser", "vbhaver", "vbmod"], &["AUX", "VERB"]),
    (&["a", "adj"], &["ADJ"]),
    (&["adv", "preadv", "postadv"], &["ADV"]),
    (&["art", "det", "predet"], &["DET"]),
    (&["pron", "prn"], &["PRON"]),
    (&["num"], &["NUM"]),
    (&["adp", "prep", "pr", "po", "post", "postp"], &["ADP"]),
    (&["conj", "cnj"], &["CCONJ", "SCONJ"]),
    (&["cc", "cconj", "cnjcoo"], &["CCONJ"]),
    (&["cs", "sconj", "cnjsub", "cnjadv"], &["SCONJ"]),
    (&["part", "pcle", "ipc"], &["PART"]),
    (&["ij", "intj", "interj"], &["INTJ"]),
    (&["punct", "punc", "clb", "sent", "cm"], &["PUNCT"]),
];

/// The share of belief that goes to the tags which a name does not suggest.
const DOUBT: f32 = 0.01;

fn suggested(class: &str) -> Option<&'static [&'static str]> {
    let is_named = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(class));
    NAMES.iter().find(|(names, _)| is_named(names)).map(|&(_, tags)| tags)
}

/// An analysis from its first tag after a lemma on: `+Verb+Past`, `<v><past>` or `[V][Past]`.
pub(super) fn signature<'a>(analysis: &'a str, tags: &TagSet) -> &'a str {
    let mut start = 0;
    for segment in tags.split(analysis).segments() {
        let (Segment::Tag(text) | Segment::Text(text)) = segment;
        start += text.len();
        if matches!(segment, Segment::Text(_)) {
            break;
        }
    }
    &analysis[start..]
}

/// The tag that names the class. After a derivation that is the new class, and a clitic has no say.
pub(super) fn class(signature: &str) -> &str {
    let host = signature.split(">+").next().unwrap_or("");
    let pieces = host.split(['+', '<', '>', '[', ']']).filter(|piece| !piece.is_empty());
    let (mut class, mut is_open) = (pieces.clone().next().unwrap_or(""), true);
    for piece in pieces {
        // A later name may mean something else: `+N+A` is an animate noun in Cree.
        let is_name = class.eq_ignore_ascii_case("n") && piece.eq_ignore_ascii_case("prop");
        if (is_open || is_name) && suggested(piece).is_some() {
            (class, is_open) = (piece, false);
        }
        is_open |= piece.starts_with("Der") || piece.contains('#');
    }
    class
}

/// What to believe of a class before any word is seen, for each of `tags`. Not normalised.
pub(super) fn prior(class: &str, tags: &[String]) -> Vec<f32> {
    let likely = suggested(class).unwrap_or(&[]);
    let belief = |tag: &String| match likely.iter().position(|name| name == tag) {
        _ if tag.eq_ignore_ascii_case(class) => 1.0,
        Some(0) => 1.0,
        Some(_) => 0.1,
        None => DOUBT / tags.len() as f32,
    };
    tags.iter().map(belief).collect()
}
