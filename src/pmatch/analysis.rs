//! The outputs of a tokeniser's nets. A search gives only text, so each tag and mark is spelt between
//! two NULs, which no chunk of input holds.

use unicode_segmentation::UnicodeSegmentation;

use crate::runtime::INPUT_MARK;

const BACKTRACK: &str = "@PMATCH_BACKTRACK@";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Item<'a> {
    Text(&'a str),
    Tag(&'a str),
    /// With the number of bytes of the form that come before it.
    InputMark(usize),
    /// The input mark that follows is a place to cut the form and look up again.
    Backtrack,
}

/// What a net writes for the symbol `name`, unless that is the name itself.
pub(crate) fn output_name(name: &str) -> Option<String> {
    let mut graphemes = name.graphemes(true).skip(1);
    // A letter with a modifier letter, such as `tʼ`, is still one letter.
    let is_modifier =
        |grapheme: &str| grapheme.starts_with(|letter| matches!(letter, '\u{2b0}'..='\u{2ff}'));
    let is_tag =
        graphemes.next().is_some_and(|second| !is_modifier(second) || graphemes.next().is_some());
    is_tag.then(|| format!("\0{name}\0"))
}

pub(crate) fn items(output: &str) -> impl Iterator<Item = Item<'_>> {
    let item = |(index, piece): (usize, _)| {
        let offset = || str::strip_prefix(piece, INPUT_MARK.trim_matches('\0'))?.parse().ok();
        match piece {
            "" => None,
            _ if index % 2 == 0 => Some(Item::Text(piece)),
            BACKTRACK => Some(Item::Backtrack),
            _ if piece.starts_with('@') => Some(offset().map_or(Item::Tag(piece), Item::InputMark)),
            _ => Some(Item::Tag(piece)),
        }
    };
    output.split(['\0']).enumerate().filter_map(item)
}

/// What hfst-tokenise sorts by: all but the input marks.
pub(crate) fn sort_key(output: &str) -> String {
    let text = |item| match item {
        Item::Text(text) | Item::Tag(text) => text,
        Item::Backtrack => BACKTRACK,
        Item::InputMark(_) => "",
    };
    items(output).map(text).collect()
}

/// The text and the tags, with no mark.
pub(crate) fn plain(output: &str) -> impl Iterator<Item = &str> {
    items(output).filter_map(|item| match item {
        Item::Text(text) | Item::Tag(text) => Some(text),
        _ => None,
    })
}
