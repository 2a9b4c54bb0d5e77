//! Longest match (maximal munch) in a set of names.
//!
//! Lookup and lexc's entries have splitters of their own, with tables made for their inner loops.

use hashbrown::HashSet;

#[derive(Clone, Debug, Default)]
pub(crate) struct LongestMatch {
    names: HashSet<Box<str>>,
    /// By first byte: the distinct lengths of the names in bytes, longest first.
    lengths: Vec<Vec<usize>>,
}

impl LongestMatch {
    pub(crate) fn new<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let names: HashSet<Box<str>> =
            names.into_iter().filter(|name| !name.is_empty()).map(Box::from).collect();
        let mut lengths = vec![Vec::new(); 256];
        for name in &names {
            let known: &mut Vec<usize> = &mut lengths[usize::from(name.as_bytes()[0])];
            if let Err(position) = known.binary_search_by(|other| name.len().cmp(other)) {
                known.insert(position, name.len());
            }
        }
        Self { names, lengths }
    }

    /// Each name that `text` begins with, longest first. One probe for each length that may fit.
    pub(crate) fn prefixes<'t>(&self, text: &'t str) -> impl Iterator<Item = &'t str> {
        let lengths = text.bytes().next().and_then(|first| self.lengths.get(usize::from(first)));
        let prefixes =
            lengths.map_or(&[][..], Vec::as_slice).iter().filter_map(|&length| text.get(..length));
        prefixes.filter(|prefix| self.names.contains(*prefix))
    }

    /// `text` in pieces, each the longest name there or else one code point.
    pub(crate) fn split<'t>(&self, mut text: &'t str) -> impl Iterator<Item = &'t str> {
        std::iter::from_fn(move || {
            let letter = &text[..text.chars().next()?.len_utf8()];
            let piece = self.prefixes(text).next().unwrap_or(letter);
            text = &text[piece.len()..];
            Some(piece)
        })
    }

    pub(crate) fn contains(&self, name: &str) -> bool {
        self.names.contains(name)
    }
}
