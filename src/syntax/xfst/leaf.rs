//! Words, quoted symbols and the other pieces that are expressions by themselves.

use super::{FileKind, Kind, Reader, Rule, Text};
use crate::source::{Diagnostic, Span};
use crate::syntax::Dialect;

impl Reader<'_> {
    /// What a leaf stands for.
    pub(super) fn leaf(&self, rule: Rule, span: Span) -> Result<Kind, Diagnostic> {
        let text = self.slice(span);
        let inside = || &text[1..text.len() - 1];
        Ok(match rule {
            Rule::any | Rule::sigma => Kind::Any,
            Rule::epsilon => Kind::Epsilon,
            Rule::boundary => Kind::Boundary,
            Rule::nothing => Kind::Nothing,
            Rule::braced => Kind::Letters(inside().to_owned()),
            Rule::wrapped if text.starts_with('{') => Kind::Letters(inside().to_owned()),
            Rule::quoted | Rule::raw_quoted | Rule::wrapped => {
                let name = unquote(inside(), self.settings.dialect, span)?;
                reserved(&name).unwrap_or(Kind::Symbol(name))
            }
            Rule::file => {
                let (kind, name) = inside().split_once('"').unwrap_or_default();
                let kind = match kind {
                    "txt" => FileKind::Text,
                    "stxt" => FileKind::SpacedText,
                    "re" => FileKind::Regex,
                    "pl" => FileKind::Prolog,
                    _ => FileKind::Net,
                };
                Kind::File(kind, name.to_owned())
            }
            Rule::pattern => {
                let from = text.find('"').map_or(0, |quote| quote + 1);
                let to = text.rfind('"').unwrap_or(from);
                let span = self.span(span.start as usize + from, span.start as usize + to);
                Kind::Pattern(Text { text: text[from..to].to_owned(), span })
            }
            _ if text == "0" => Kind::Epsilon,
            _ => {
                let name = unescape(text);
                reserved(&name).unwrap_or(Kind::Word(name))
            }
        })
    }
}

/// The names by which the peers know their special symbols.
fn reserved(name: &str) -> Option<Kind> {
    match name {
        "" | "@_EPSILON_SYMBOL_@" => Some(Kind::Epsilon),
        "@_IDENTITY_SYMBOL_@" | "@_UNKNOWN_SYMBOL_@" => Some(Kind::Any),
        ".#." => Some(Kind::Boundary),
        _ => None,
    }
}

/// Drops each `%` and keeps what it protects.
pub(super) fn unescape(word: &str) -> String {
    let mut plain = String::with_capacity(word.len());
    let mut letters = word.chars();
    while let Some(letter) = letters.next() {
        plain.push(if letter == '%' { letters.next().unwrap_or('%') } else { letter });
    }
    plain
}

/// Decodes `\uXXXX`, and except for foma also `\\`, `\t` and their like. HFST drops a backslash
/// before any other character.
fn unquote(mut text: &str, dialect: Dialect, span: Span) -> Result<String, Diagnostic> {
    let c_escapes = dialect != Dialect::Foma;
    let mut plain = String::with_capacity(text.len());
    while let Some((before, rest)) = text.split_once('\\') {
        plain += before;
        let hex = |digits: usize| {
            let code = rest.get(1..=digits).filter(|code| !code.starts_with('+'))?;
            Some((u32::from_str_radix(code, 16).ok()?, digits + 1))
        };
        let escape = match rest.bytes().next() {
            Some(b'u') => hex(4),
            Some(b'U') if c_escapes => hex(8),
            Some(b'x') if c_escapes => hex(2),
            Some(letter) if c_escapes => {
                let known = br#"\"tnrfvab"#.iter().position(|&known| known == letter);
                known.map(|at| (u32::from(b"\\\"\t\n\r\x0c\x0b\x07\x08"[at]), 1))
            }
            _ => None,
        };
        let escaped = rest.chars().next().filter(|_| dialect == Dialect::Hfst);
        let escaped = escaped.map(|letter| (u32::from(letter), letter.len_utf8()));
        let (code, length) = escape.or(escaped).unwrap_or((u32::from('\\'), 0));
        plain.push(char::from_u32(code).ok_or_else(|| {
            Diagnostic::error(span, format!("`\\{}` is not a Unicode character", &rest[..length]))
        })?);
        text = &rest[length..];
    }
    Ok(plain + text)
}
