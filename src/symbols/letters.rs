//! What running text may do to a word's letters.

/// The usual small letter of a capital, and the one that Turkish or the end of a Greek word has for it.
pub(crate) fn small_letters(capital: char) -> [Option<char>; 2] {
    let mut usual = capital.to_lowercase();
    let other = match capital {
        'I' => Some('ı'),
        'İ' => Some('i'),
        'Σ' => Some('ς'),
        _ => None,
    };
    [usual.next().filter(|&small| small != capital && usual.len() == 0), other]
}

/// A soft hyphen, a mark of direction or a joiner. None of them shows, and editors put them into words.
#[inline]
pub(crate) fn is_invisible(letter: char) -> bool {
    is_joiner(letter)
        || matches!(
            letter,
            '\u{ad}' | '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}'
        )
        || matches!(letter, '\u{2060}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

/// Persian and the scripts of India spell with these.
#[inline]
pub(crate) fn is_joiner(letter: char) -> bool {
    matches!(letter, '\u{200c}' | '\u{200d}')
}
