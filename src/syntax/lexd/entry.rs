//! An entry's columns, and their symbols.

use unicode_segmentation::UnicodeSegmentation;

use super::{Column, IGNORED_TAGS, Kind, Node, Place, Reader, nodes, stray};
use crate::fst::Sym;
use crate::source::{Diagnostic, Span, check_weight};

impl Reader<'_> {
    pub(super) fn entry(&mut self, text: &str, place: Place) -> Result<Vec<Column>, Diagnostic> {
        let column = |node: Node<'_>| match node.as_rule() {
            Kind::column => self.column(node, place),
            _ => Err(stray(&node, place)),
        };
        nodes(Kind::entry, text).map(column).collect()
    }

    pub(super) fn column(&mut self, node: Node<'_>, place: Place) -> Result<Column, Diagnostic> {
        let (written, mut column) = (node.as_str(), empty_column(place.of(&node)));
        let (mut side, mut listed, mut is_weighed) = (0, None, false);
        for part in node.into_inner() {
            match part.as_rule() {
                Kind::regex => column.regex = Some(self.regex(part, place)?),
                Kind::tags => {
                    match listed.replace((side, part.clone())) {
                        Some((earlier, _)) if earlier == side => {
                            let text = format!("`{}` is a second list of tags", part.as_str());
                            return Err(place
                                .error(&part, text)
                                .help("make one list: `[one,two]`"));
                        }
                        Some((_, first)) if first.as_str() != part.as_str() => {
                            self.problems.push(ignored_tags(place.of(&first), written))
                        }
                        _ => {}
                    }
                    column.tags = place.tags(part)?;
                }
                _ if is_weighed => {
                    let text = format!("`{}` follows the weight", part.as_str());
                    return Err(place
                        .error(&part, text)
                        .help("the weight ends its column: `a:b::1.5`"));
                }
                Kind::weight => {
                    is_weighed = true;
                    let weight =
                        part.as_str()[2..].parse().ok().filter(|weight: &f32| weight.is_finite());
                    let too_large = || {
                        place.error(
                            &part,
                            format!("the weight `{}` is too large", &part.as_str()[2..]),
                        )
                    };
                    column.weight = weight.ok_or_else(too_large)? + 0.0;
                    self.problems.extend(check_weight(column.weight, place.of(&part)));
                }
                _ if column.regex.is_some() => {
                    let text = format!("`{}` follows a regex in the same column", part.as_str());
                    return Err(place.error(&part, text).help("move it between the slashes"));
                }
                Kind::colon if side == 1 => return Err(second_colon(&part, written, place)),
                Kind::colon => side = 1,
                _ => self.split(&part, &mut column.sides[side]),
            }
        }
        if side == 0 {
            column.sides[1] = column.sides[0].clone();
        }
        Ok(column)
    }

    /// Appends the symbols of a multichar symbol or a run of text.
    pub(super) fn split(&mut self, node: &Node<'_>, symbols: &mut Vec<Sym>) {
        let mut rest = node.as_str();
        if node.as_rule() == Kind::multichar {
            let name = match rest.contains(is_blank) {
                true => {
                    &Vec::from_iter(rest.split(is_blank).filter(|word| !word.is_empty())).join(" ")
                }
                false => rest,
            };
            return symbols.push(self.symbols.intern(name));
        }
        while !rest.is_empty() {
            if rest.starts_with(is_blank) {
                rest = rest.trim_start_matches(is_blank);
                symbols.push(self.symbols.intern(" "));
                continue;
            }
            rest = rest.strip_prefix('\\').unwrap_or(rest);
            let first = rest.chars().next().map_or(0, char::len_utf8);
            let length =
                match self.splits_marks || rest.as_bytes().get(first).is_none_or(u8::is_ascii) {
                    true => first,
                    false => rest.graphemes(true).next().map_or(first, str::len),
                };
            symbols.push(self.symbols.intern(&rest[..length]));
            rest = &rest[length..];
        }
    }
}

/// As `blank` in the grammar.
fn is_blank(letter: char) -> bool {
    let is_no_break = matches!(letter, '\u{a0}' | '\u{2007}' | '\u{202f}' | '\u{85}');
    letter.is_whitespace() && !is_no_break || ('\u{1c}'..='\u{1f}').contains(&letter)
}

pub(super) fn empty_column(span: Span) -> Column {
    Column { span, sides: Default::default(), regex: None, tags: Vec::new(), weight: 0.0 }
}

pub(super) fn second_colon(colon: &Node<'_>, written: &str, place: Place) -> Diagnostic {
    place
        .error(colon, format!("`{written:.60}` has a second `:`"))
        .help("write `\\:` for the character itself. A weight is `::` and a number, at the end")
}

fn ignored_tags(first: Span, written: &str) -> Diagnostic {
    let text = format!("`{written:.60}` has tags on both sides, and only the second list counts");
    Diagnostic::warning(IGNORED_TAGS, first, text).help("put all the tags in one list")
}
