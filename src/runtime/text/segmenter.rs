//! Unicode's word boundaries, with a short cut for the usual word.

use unicode_segmentation::UnicodeSegmentation;

/// How a character behaves beside letters.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Unseen,
    /// A letter or a digit: there is never a boundary between two of these.
    Letter,
    /// A combining mark, which joins whatever is before it.
    Mark,
    Other,
}

pub(super) struct Segmenter {
    /// By code point, for the basic plane. Learnt by asking the full algorithm about small texts.
    kinds: Vec<Kind>,
}

impl Default for Segmenter {
    fn default() -> Self {
        Self { kinds: vec![Kind::Unseen; 1 << 16] }
    }
}

impl Segmenter {
    /// The length of the first segment of `text`, by Unicode's UAX 29.
    #[inline]
    pub(super) fn first_length(&mut self, text: &str) -> usize {
        let end = self.plain_length(text);
        match text.as_bytes()[end..] {
            [] | [b' ' | b'\n', ..] if end > 0 => end,
            [b'.' | b',' | b';' | b':' | b'!' | b'?', b' ' | b'\n', ..] => end.max(1),
            _ => text.split_word_bounds().next().map_or(0, str::len),
        }
    }

    /// The length of the run of letters and digits that `text` begins with. No boundary is inside it.
    #[inline]
    pub(super) fn plain_length(&mut self, text: &str) -> usize {
        let ends_word = |(at, letter): &(usize, char)| match self.kind(*letter) {
            Kind::Letter => false,
            Kind::Mark => *at == 0,
            _ => true,
        };
        text.char_indices().find(ends_word).map_or(text.len(), |(at, _)| at)
    }

    #[inline]
    fn kind(&mut self, letter: char) -> Kind {
        let Some(kind) = self.kinds.get_mut(letter as usize) else { return Kind::Other };
        if *kind == Kind::Unseen {
            *kind = probe(letter);
        }
        *kind
    }
}

#[cold]
fn probe(letter: char) -> Kind {
    let is_whole = |text: String| text.split_word_bounds().count() == 1;
    if is_whole(format!("{letter}a")) && is_whole(format!("a{letter}")) {
        Kind::Letter
    } else if is_whole(format!("!{letter}")) && is_whole(format!("a{letter}a")) {
        Kind::Mark
    } else {
        Kind::Other
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_cut_agrees_with_the_full_algorithm() {
        let letters: Vec<char> =
            "aaaZж1٣_  \n.,;:!?'\"-\u{301}\u{200d}\u{ad}கொ்אカ語😀🇫".chars().collect();
        let (mut random, mut segmenter) = (fastrand::Rng::with_seed(1), Segmenter::default());
        for _ in 0..20_000 {
            let length = random.usize(1..7);
            let text: String = (0..length).filter_map(|_| random.choice(&letters)).collect();
            let expected = text.split_word_bounds().next().unwrap().len();
            assert_eq!(segmenter.first_length(&text), expected, "{text:?}");
        }
    }
}
