//! The tokens that are expressions by themselves.

use super::{Kind, Parsed, Rule, Token, unsupported};
use crate::source::Diagnostic;

/// The most code points in a range, each of which becomes an arc.
const MAX_RANGE: usize = 1 << 16;

pub(super) fn read(token: Token<'_>) -> Parsed<Option<Kind>> {
    let Token { rule, text, span } = token;
    let inside = |start: usize| &text[start + 1..text.len() - 1];
    Ok(Some(match (rule, text) {
        (Rule::sign, "?") => Kind::Any,
        (Rule::sign, "#" | ".#.") => Kind::Edge,
        (Rule::word, "0") => Kind::Letters(String::new()),
        (Rule::word, "Alpha" | "UppercaseAlpha" | "LowercaseAlpha" | "Num") => {
            return Err(unsupported(&format!("`{text}`"), span));
        }
        (Rule::word, _) if text.contains('%') => Kind::Symbol(without_escapes(text, '%', |_| true)),
        (Rule::word, _) => Kind::Name(text.to_owned()),
        (Rule::file, _) => Kind::File(inside(text.find('"').unwrap_or(0)).to_owned()),
        (Rule::braced, _) => {
            Kind::Letters(without_escapes(inside(0), '\\', |next| "\\}".contains(next)))
        }
        (Rule::quoted, _) => match quoted(inside(0)).as_deref() {
            None => {
                return Err(Diagnostic::error(span, "this has a `\\` that begins no known escape"));
            }
            Some(&[first, '-', last]) => match (first..=last).take(MAX_RANGE + 1).count() {
                1..=MAX_RANGE => Kind::OneOf((first..=last).collect()),
                0 => return Err(Diagnostic::error(span, "this range ends before it begins")),
                _ => return Err(Diagnostic::error(span, "this range has over 65,536 code points")),
            },
            Some([]) => Kind::Letters(String::new()),
            Some(letters) => Kind::Symbol(letters.iter().collect()),
        },
        _ => return Ok(None),
    }))
}

/// `escape` is dropped before the characters that it `protects`.
fn without_escapes(text: &str, escape: char, protects: impl Fn(char) -> bool) -> String {
    let mut letters = text.chars().peekable();
    let next = || {
        let letter = letters.next()?;
        Some(letters.next_if(|&next| letter == escape && protects(next)).unwrap_or(letter))
    };
    std::iter::from_fn(next).collect()
}

/// With the escapes of C.
fn quoted(text: &str) -> Option<Vec<char>> {
    let (mut rest, mut letters) = (text.chars(), Vec::new());
    while let Some(letter) = rest.next() {
        letters.push(match (letter == '\\').then(|| rest.next()).flatten() {
            None => letter,
            Some(same @ ('\\' | '"')) => same,
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some(kind @ ('u' | 'U')) => {
                let digits = String::from_iter(rest.by_ref().take(if kind == 'u' { 4 } else { 8 }));
                char::from_u32(u32::from_str_radix(&digits, 16).ok()?)?
            }
            Some(_) => return None,
        });
    }
    Some(letters)
}
