//! A letter that one file has as one code point, and another as a base and a combining mark.

use std::collections::BTreeMap;

use hashbrown::HashSet;
use memchr::memmem;
use rayon::prelude::*;
use unicode_normalization::char::{canonical_combining_class, compose, is_combining_mark};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::MIXED_NORMALIZATION;
use crate::compile::{Context, Language};
use crate::fst::Fst;
use crate::source::{Diagnostic, FileId, Span};

/// Where a file first has a letter in NFC, and where first in another form.
type Forms = [Option<Span>; 2];

/// Linear in the sources.
pub(super) fn check(cx: &Context, fst: &Fst) -> Vec<Diagnostic> {
    if cx.sources.files().nth(1).is_none() || !may_be_outside_nfc(cx, fst) {
        return Vec::new();
    }
    // All lexc files make one lexicon, which has been checked against itself.
    let (mut lexicon, mut others) = (BTreeMap::new(), Vec::new());
    for file in cx.sources.files() {
        match Language::of(cx.sources.path(file)) {
            Some(Language::Lexc) => note_letters(cx, file, &['!'], &mut lexicon),
            language => {
                let comments: &[char] = match language {
                    None => &[],
                    Some(Language::Twolc) => &['!'],
                    Some(Language::Lexd) => &['#'],
                    Some(_) => &['!', '#'],
                };
                let mut letters = BTreeMap::new();
                note_letters(cx, file, comments, &mut letters);
                others.push(letters);
            }
        }
    }
    let all: Vec<_> = [lexicon].into_iter().chain(others).collect();
    let mut warnings = Vec::new();
    for (position, letters) in all.iter().enumerate() {
        for (letter, forms) in letters {
            // A file that has both forms converts between them, or serves both.
            if all.iter().any(|letters| matches!(letters.get(letter), Some([Some(_), Some(_)]))) {
                continue;
            }
            let form = usize::from(forms[0].is_none());
            let earlier = all[..position].iter().find_map(|letters| letters.get(letter)?[1 - form]);
            warnings
                .extend(forms[form].zip(earlier).map(|(here, there)| mismatch(cx, here, there)));
        }
    }
    warnings
}

/// Whether a symbol is not in NFC, or one that is a mark stands somewhere after what it combines with.
fn may_be_outside_nfc(cx: &Context, fst: &Fst) -> bool {
    let combines = |text: &str, mark: char| {
        let mut places = memmem::find_iter(text.as_bytes(), &mark.to_string()).into_owned();
        places.any(|at| {
            text[..at].chars().next_back().is_some_and(|before| {
                compose(before, mark).is_some() || canonical_combining_class(before) != 0
            })
        })
    };
    fst.alphabet().iter().map(|&symbol| cx.symbols.name(symbol)).any(|name| {
        let mark = name.chars().next().filter(|&first| is_combining_mark(first));
        let is_used = |mark| cx.sources.files().any(|file| combines(cx.sources.text(file), mark));
        !is_nfc(name) || mark.is_some_and(is_used)
    })
}

/// Notes each letter beyond ASCII under its NFC, outside the comments that `comments` begin.
fn note_letters(
    cx: &Context,
    file: FileId,
    comments: &[char],
    letters: &mut BTreeMap<String, Forms>,
) {
    const CHUNK_BYTES: usize = 64 << 10;
    let (text, mut chunks, mut start) = (cx.sources.text(file), Vec::new(), 0);
    while start < text.len() {
        let least = text.ceil_char_boundary(start + CHUNK_BYTES);
        let end = text[least..].find('\n').map_or(text.len(), |length| least + length + 1);
        chunks.push(Span::new(file, std::mem::replace(&mut start, end), end));
    }
    let found: Vec<_> = chunks
        .par_iter()
        .map(|&chunk| first_letters(&text[chunk.range()], chunk, comments))
        .collect();
    let mut seen = HashSet::new();
    for span in found.into_iter().flatten().filter(|span| seen.insert(&text[span.range()])) {
        let letter = &text[span.range()];
        letters.entry(letter.nfc().collect()).or_default()[usize::from(!is_nfc(letter))]
            .get_or_insert(span);
    }
}

/// The first place of each letter beyond ASCII in `lines`, which are at `span`.
fn first_letters(lines: &str, span: Span, comments: &[char]) -> Vec<Span> {
    // The table of marks is slow, and a text has few characters.
    let mut known = [('\0', false); 256];
    let mut is_mark = |character: char| {
        let slot = &mut known[character as usize % 256];
        if slot.0 != character {
            *slot = (character, is_combining_mark(character));
        }
        slot.1
    };
    let (mut seen, mut firsts) = (HashSet::new(), Vec::new());
    let (mut characters, mut previous) = (lines.char_indices().peekable(), ' ');
    while let Some((start, first)) = characters.next() {
        if first.is_ascii() && comments.contains(&first) && !"%\".{".contains(previous) {
            characters.find(|&(_, next)| next == '\n');
        }
        previous = first;
        while characters.next_if(|&(_, next)| !next.is_ascii() && is_mark(next)).is_some() {}
        let end = characters.peek().map_or(lines.len(), |next| next.0);
        if end - start > 1
            && seen.insert(&lines[start..end])
            && first.is_alphabetic()
            && !lines[start..end].is_ascii()
        {
            firsts.push(span.part(start..end));
        }
    }
    firsts
}

fn mismatch(cx: &Context, here: Span, there: Span) -> Diagnostic {
    let points = |span| {
        let letters = cx.sources.slice(span).chars();
        letters.map(|letter| format!("U+{:04X}", u32::from(letter))).collect::<Vec<_>>().join(" ")
    };
    let (letter, other) = (cx.sources.slice(here), cx.sources.path(there.file).display());
    let text = format!("`{letter}` is {} here, but {} in `{other}`", points(here), points(there));
    Diagnostic::warning(MIXED_NORMALIZATION, here, text)
        .related(there, "the other spelling")
        .help("rules take the two for different letters; convert all the files to NFC")
        .about("across files")
}
