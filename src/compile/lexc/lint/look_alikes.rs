//! Letters of one script that pass for those of another.

use super::kinds::{CYRILLIC, GREEK, Kinds, LATIN, SCRIPTS, script_of};
use super::survey::{SIDES, Survey};
use super::tally::Tally;
use crate::algorithms::IndirectSort;
use crate::fst::Side;
use crate::source::{Span, nearest_name};

/// Letters that most fonts draw alike, one shape a word.
const SHAPES: &str = "A\u{410}\u{391} B\u{412}\u{392} C\u{421} E\u{415}\u{395} H\u{41d}\u{397} I\u{406}\u{399} \
    J\u{408} K\u{41a}\u{39a} M\u{41c}\u{39c} N\u{39d} O\u{41e}\u{39f} P\u{420}\u{3a1} Q\u{51a} S\u{405} \
    T\u{422}\u{3a4} W\u{51c} X\u{425}\u{3a7} Y\u{4ae}\u{3a5} Z\u{396} a\u{430} c\u{441} e\u{435} h\u{4bb} \
    i\u{456} j\u{458} o\u{43e}\u{3bf} p\u{440} q\u{51b} s\u{455} v\u{3bd} w\u{51d} x\u{445} y\u{443} \
    ä\u{4d3} Ä\u{4d2} ă\u{4d1} Ă\u{4d0} æ\u{4d5} Æ\u{4d4} ç\u{4ab} Ç\u{4aa} ë\u{451} Ë\u{401} ĕ\u{4d7} \
    Ĕ\u{4d6} è\u{450} ï\u{457} Ï\u{407} ö\u{4e7} Ö\u{4e6} ó\u{3cc} ÿ\u{4f1} ə\u{4d9} Ə\u{4d8} ɵ\u{4e9} \
    Ɵ\u{4e8} ĸ\u{43a}\u{3ba} \u{413}\u{393} \u{41f}\u{3a0} \u{424}\u{3a6}";

/// The letter of `script` that looks like `letter`.
fn twin(letter: char, script: Kinds) -> Option<char> {
    let shape = SHAPES.split(' ').find(|shape| shape.contains(letter))?;
    shape.chars().find(|&other| other != letter && script_of(other) == script)
}

/// Such as "a Cyrillic `а` (U+0430)".
fn describe(letter: char) -> String {
    let script = match script_of(letter) {
        CYRILLIC => "Cyrillic",
        GREEK => "Greek",
        _ => "Latin",
    };
    format!("a {script} `{letter}` (U+{:04X})", letter as u32)
}

/// The known name that `name` is a slip for: the same but for case, look-alike letters, or at most
/// `edits` edits.
pub(super) fn slip_for<'a>(
    name: &str,
    known: impl Iterator<Item = &'a str>,
    edits: usize,
) -> Option<&'a str> {
    let letters = |name: &str| {
        name.chars().fold(0u64, |set, c| set | 1 << (c.to_ascii_lowercase() as u32 % 64))
    };
    let (own_letters, lower_case) = (letters(name), name.to_lowercase());
    let mut close = Vec::new();
    for other in known.filter(|&other| other != name) {
        let alike = |(a, b): (char, char)| {
            a.eq_ignore_ascii_case(&b)
                || !(a.is_ascii() && b.is_ascii()) && twin(a, script_of(b)) == Some(b)
        };
        if name.chars().count() == other.chars().count()
            && name.chars().zip(other.chars()).all(alike)
        {
            return Some(other);
        }
        // An edit changes at most two members of the set of letters, which is quick to compare.
        if (letters(other) ^ own_letters).count_ones() as usize <= 2 * edits
            && name.len().abs_diff(other.len()) <= 4 * edits
            && strsim::osa_distance(&lower_case, &other.to_lowercase()) <= edits
        {
            close.push(other);
        }
    }
    nearest_name(name, close)
}

/// Offers `known` for `name`, and says how they differ where the eye cannot.
pub(super) fn suggestion(name: &str, known: &str) -> String {
    let mut letters = name.chars().zip(known.chars());
    match letters.find(|&(written, meant)| twin(written, script_of(meant)) == Some(meant)) {
        Some((written, meant)) => {
            format!(
                "did you mean `{known}`, with {} in place of {}?",
                describe(meant),
                describe(written)
            )
        }
        None => format!("did you mean `{known}`?"),
    }
}

/// Finds words that mix scripts where one script's letters all pass for the other's, and words
/// wholly in a script of which the lexicon has nothing but look-alikes.
pub(super) fn in_words(survey: &Survey<'_>, tally: &mut Tally) {
    let letters_of = |script| survey.letters().filter(move |&letter| script_of(letter) == script);
    let mut scripts = [LATIN, CYRILLIC, GREEK];
    if scripts.iter().filter(|&&script| letters_of(script).next().is_some()).count() > 1 {
        scripts.indirect_sort_by_key(|&script| {
            let entries = survey.entries_with(script, &SIDES).count();
            std::cmp::Reverse((entries, letters_of(script).count()))
        });
    } else {
        scripts.indirect_sort_by_key(|&script| letters_of(script).next().is_none());
    }
    let is_mimic =
        |&&script: &&Kinds| letters_of(script).all(|letter| twin(letter, scripts[0]).is_some());
    let mimics = scripts[1..].iter().filter(is_mimic).fold(0, |all, script| all | script);
    let mut judge = Judge { survey, tally, scripts };

    for &(_, span) in &survey.lexicon.declared {
        let name = survey.text(span);
        let letters: Vec<_> =
            name.char_indices().map(|(at, c)| (c, span.part(at..at + c.len_utf8()))).collect();
        if !name.is_ascii() {
            judge.words(&letters, span, 0, false);
        }
    }
    let mut last_blamed = None;
    for (number, side) in
        survey.sides_where(|kinds| (kinds & SCRIPTS).count_ones() > 1 || kinds & mimics != 0)
    {
        let tokens = survey.tokens(number, side);
        let letters: Vec<_> =
            tokens.iter().map(|token| (token.letter.unwrap_or(' '), token.span)).collect();
        let form = survey.written(number).form.span().unwrap_or(survey.side_span(number, side));
        if last_blamed != Some(number) && judge.words(&letters, form, mimics, side == Side::Lower) {
            last_blamed = Some(number);
        }
    }
}

struct Judge<'a> {
    survey: &'a Survey<'a>,
    tally: &'a mut Tally,
    /// The commonest first.
    scripts: [Kinds; 3],
}

impl Judge<'_> {
    /// Reports the first odd letter, if there is one. On the lower side, a foreign capital is more
    /// likely an archiphoneme. `statement` is the declaration or the form that holds the letters.
    fn words(
        &mut self,
        letters: &[(char, Span)],
        statement: Span,
        mimics: Kinds,
        is_lower: bool,
    ) -> bool {
        for word in letters.split(|&(letter, _)| script_of(letter) == 0) {
            let present = word.iter().fold(0, |all, &(letter, _)| all | script_of(letter));
            let is_mixed = present.count_ones() > 1;
            let foreign =
                |host: Kinds| word.iter().filter(move |&&(letter, _)| script_of(letter) != host);
            let hosts = self.scripts.into_iter().filter(|&host| match is_mixed {
                true => present & host != 0,
                false => present & mimics != 0 && host == self.scripts[0],
            });
            let hosts = hosts
                .filter(|&host| foreign(host).all(|&(letter, _)| twin(letter, host).is_some()));
            let Some(host) = hosts.min_by_key(|&host| foreign(host).count()) else { continue };
            let is_meant = |letter: char| {
                letter.is_uppercase() && (is_lower || !is_mixed)
                    || self.survey.is_declared(letter.encode_utf8(&mut [0; 4]))
            };
            let Some(&(letter, span)) = foreign(host).find(|found| !is_meant(found.0)) else {
                continue;
            };
            let written = self.survey.text(word[0].1.to(word[word.len() - 1].1));
            self.tally.add(letter.encode_utf8(&mut [0; 4]), |blank| {
                let meant = describe(twin(letter, host).unwrap_or(letter));
                let mend = |letter| if script_of(letter) == host { letter } else { twin(letter, host).unwrap_or(letter) };
                let mended: String = written.chars().map(mend).collect();
                // The other side of a pair often spells the same word.
                let places = self.survey.text(statement).match_indices(written);
                let edits = places.map(|(at, _)| (statement.part(at..at + written.len()), mended.clone()));
                blank
                    .at(span, format!("`{written}` has {} that looks like {meant}", describe(letter)))
                    .help("type it again; if it is meant, declare the letter under `Multichar_Symbols`")
                    .fix(format!("Write `{mended}`, with {meant}"), edits)
                    .certain_if(2 * foreign(host).count() < word.len())
            });
            return true;
        }
        false
    }
}
