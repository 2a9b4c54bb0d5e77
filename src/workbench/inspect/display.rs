//! Symbols written so that each can be seen and told from the notation around it.

use std::fmt::Write;

use unicode_normalization::char::is_combining_mark;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::fst::{Sym, Symbols};

pub(super) fn symbol(symbol: Sym, symbols: &Symbols) -> String {
    match symbol {
        Sym::EPSILON => "ε".to_owned(),
        Sym::UNKNOWN | Sym::IDENTITY => "?".to_owned(),
        _ => match symbols.name(symbol) {
            name @ ("ε" | "?" | ":" | "," | "␣") => format!("\"{name}\""),
            name => visible(name),
        },
    }
}

pub(super) fn visible(name: &str) -> String {
    let mut text = String::new();
    for letter in name.chars() {
        match letter {
            ' ' => text.push('␣'),
            '\t' | '\n' | '\r' => text.extend(letter.escape_default()),
            _ if is_combining_mark(letter) && text.is_empty() => text.extend(['◌', letter]),
            _ if is_combining_mark(letter) || !is_invisible(letter) => text.push(letter),
            _ => _ = write!(text, "\\u{{{:X}}}", u32::from(letter)),
        }
    }
    text
}

fn is_invisible(letter: char) -> bool {
    let blank = letter.is_whitespace() || letter.width().unwrap_or(0) == 0;
    blank || matches!(letter, '\u{fffe}' | '\u{ffff}')
}

/// Deals `items` into lines of at most `columns`, where each item also takes `gap` columns after it.
pub(super) fn wrap<T>(
    items: &[T],
    columns: usize,
    gap: usize,
    text: impl Fn(&T) -> String,
) -> Vec<&[T]> {
    let mut lines = Vec::new();
    let (mut start, mut used) = (0, 0);
    for (position, item) in items.iter().enumerate() {
        let width = text(item).width();
        if position > start && used + width > columns {
            lines.push(&items[start..position]);
            (start, used) = (position, 0);
        }
        used += width + gap;
    }
    lines.extend((start < items.len()).then(|| &items[start..]));
    lines
}
