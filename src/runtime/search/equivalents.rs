//! The spellings of a word that Unicode holds equivalent, and that a net has the letters for.

use hashbrown::{HashMap, HashSet};
use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// The most spellings that are tried for one word, and the most marks on one letter.
const MAX_SPELLINGS: usize = 64;
const MAX_MARKS: usize = 4;

/// What a net's words can be spelt with, if that allows any spelling outside NFC.
#[derive(Default)]
pub(super) struct Equivalents {
    /// The net's letters, under the first character of their decomposition.
    letters: HashMap<char, Vec<char>>,
    marks: HashSet<char>,
}

impl Equivalents {
    pub(super) fn new<'a>(names: impl Iterator<Item = &'a str> + Clone) -> Self {
        let mut equivalents = Self::default();
        let characters = names.flat_map(str::chars);
        let is_unusual = |letter: char| {
            letter >= '\u{300}' && (is_mark(letter) || !is_nfc(letter.encode_utf8(&mut [0; 4])))
        };
        if characters.clone().any(is_unusual) {
            for letter in characters.collect::<std::collections::BTreeSet<char>>() {
                if is_mark(letter) {
                    equivalents.marks.insert(letter);
                } else {
                    equivalents
                        .letters
                        .entry(letter.nfd().next().unwrap_or(letter))
                        .or_default()
                        .push(letter);
                }
            }
        }
        equivalents
    }

    /// Every way to spell each letter of `word`, combined, up to [`MAX_SPELLINGS`].
    pub(super) fn spellings(&self, word: &str) -> Vec<String> {
        if self.letters.is_empty() {
            return Vec::new();
        }
        let mut spellings = vec![String::new()];
        let composed: Vec<char> = word.nfc().collect();
        for cluster in composed.chunk_by(|_, &next| is_mark(next)) {
            match &self.variants(cluster)[..] {
                [only] => spellings.iter_mut().for_each(|spelling| *spelling += only),
                variants => {
                    let longer = variants.iter().flat_map(|variant| {
                        spellings.iter().map(move |start| format!("{start}{variant}"))
                    });
                    spellings = longer.take(MAX_SPELLINGS).collect();
                }
            }
        }
        spellings
    }

    /// The net's ways to spell one letter with its marks, or else the given one.
    fn variants(&self, cluster: &[char]) -> Vec<String> {
        let whole: Vec<char> = cluster.iter().copied().nfd().collect();
        let mut variants = Vec::new();
        for &letter in self
            .letters
            .get(&whole[0])
            .into_iter()
            .flatten()
            .filter(|_| whole.len() <= 1 + MAX_MARKS)
        {
            let mut rest = whole.clone();
            let fits = letter.nfd().all(|part| {
                rest.iter().position(|&other| other == part).map(|at| rest.remove(at)).is_some()
            });
            if fits && rest.iter().all(|mark| self.marks.contains(mark)) {
                orders(letter.into(), &rest, &mut variants);
            }
        }
        variants.retain(|variant| variant.nfd().eq(whole.iter().copied()));
        variants.dedup();
        if variants.is_empty() { vec![cluster.iter().collect()] } else { variants }
    }
}

fn is_mark(letter: char) -> bool {
    canonical_combining_class(letter) != 0
}

/// Adds `start` followed by `marks` in each of their orders.
fn orders(start: String, marks: &[char], all: &mut Vec<String>) {
    for (at, mark) in marks.iter().enumerate() {
        orders(format!("{start}{mark}"), &[&marks[..at], &marks[at + 1..]].concat(), all);
    }
    if marks.is_empty() {
        all.push(start);
    }
}
