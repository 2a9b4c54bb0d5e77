//! A fast path for the statements that make up nearly all of a lexicon. It takes only what the
//! grammar would read the same way.

use std::ops::Range;

/// A statement on one line, as ranges of bytes.
pub(super) enum Plain {
    Heading { name: Range<usize> },
    Entry { form: Option<Word>, continuation: Range<usize>, gloss: Option<Range<usize>> },
}

pub(super) struct Word {
    pub(super) range: Range<usize>,
    /// The first colon that has no `%` before it.
    pub(super) colon: Option<usize>,
    pub(super) second_colon: Option<usize>,
}

/// The bytes at which a run of ordinary letters stops.
const SPECIAL: [bool; 256] = {
    let mut special = [false; 256];
    let bytes = b" \t\r\x0c\n!\";<%:";
    let mut index = 0;
    while index < bytes.len() {
        special[bytes[index] as usize] = true;
        index += 1;
    }
    special
};

/// The word that starts at `start`, which may be empty.
#[inline]
pub(super) fn word(text: &[u8], start: usize) -> Word {
    let (mut at, mut colon, mut second_colon) = (start, None, None);
    loop {
        at = skip_letters(text, at);
        match text[at..] {
            [b'%', _, ..] => at += 2,
            [b':', ..] => {
                if colon.is_some() { &mut second_colon } else { &mut colon }.get_or_insert(at);
                at += 1;
            }
            _ => return Word { range: start..at, colon, second_colon },
        }
    }
}

/// The first colon of a word that has no `%` before it.
pub(crate) fn first_colon(text: &str) -> Option<usize> {
    word(text.as_bytes(), 0).colon
}

/// The next special byte. All are below `=`, so eight bytes can be tested at once.
#[inline]
fn skip_letters(text: &[u8], mut at: usize) -> usize {
    const ONES: u64 = u64::MAX / 255;
    while let Some(&bytes) = text[at..].first_chunk() {
        let bytes = u64::from_le_bytes(bytes);
        let low = bytes.wrapping_sub(ONES * u64::from(b'=')) & !bytes & (ONES << 7);
        at += low.trailing_zeros() as usize / 8;
        if low != 0 {
            if SPECIAL[text[at] as usize] {
                return at;
            }
            at += 1;
        }
    }
    at + text[at..].iter().take_while(|&&byte| !SPECIAL[byte as usize]).count()
}

/// The end of the declared symbol at `start`, unless it might be a keyword.
pub(super) fn symbol(text: &[u8], start: usize) -> Option<usize> {
    let word = word(text, start).range;
    let might_be_keyword =
        text[word.clone()].iter().all(|&byte| byte.is_ascii_alphabetic() || byte == b'_');
    (!might_be_keyword || word.len() == 1).then_some(word.end)
}

#[inline]
fn skip_blanks(text: &[u8], at: usize) -> usize {
    at + text[at..].iter().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r' | 0x0c)).count()
}

/// Skips white space and comments.
#[inline]
pub(super) fn skip_gap(text: &[u8], mut at: usize) -> usize {
    loop {
        at = skip_blanks(text, at);
        match text.get(at) {
            Some(b'\n') => at += 1,
            Some(b'!') => at = memchr::memchr(b'\n', &text[at..]).map_or(text.len(), |n| at + n),
            _ => return at,
        }
    }
}

/// The statement at `start` in a lexicon, and its end, if it is a plain one.
#[inline]
pub(super) fn statement(text: &[u8], start: usize) -> Option<(Plain, usize)> {
    let first = word(text, start);
    if first.range.is_empty() || first.second_colon.is_some() {
        return None;
    }
    let second = word(text, skip_blanks(text, first.range.end)).range;
    let (form, continuation) = if second.is_empty() {
        (None, first.range)
    } else if matches!(&text[first.range.clone()], b"LEXICON" | b"Lexicon") {
        return Some((Plain::Heading { name: second.clone() }, second.end));
    } else {
        (Some(first), second)
    };
    let mut at = skip_blanks(text, continuation.end);
    let mut gloss = None;
    if text.get(at) == Some(&b'"') {
        let close = at + 1 + memchr::memchr2(b'"', b'\n', &text[at + 1..])?;
        if text[close] != b'"' {
            return None;
        }
        gloss = Some(at..close + 1);
        at = skip_blanks(text, close + 1);
    }
    (text.get(at) == Some(&b';')).then_some((Plain::Entry { form, continuation, gloss }, at + 1))
}
