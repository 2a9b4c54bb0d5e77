//! Characters that are not what they seem: zeros, invisible ones, and two encodings of one letter.

use unicode_normalization::char::compose;
use unicode_normalization::{IsNormalized, UnicodeNormalization};

use super::kinds::{INVISIBLE, MAY_BE_DECOMPOSED, PRECOMPOSED, in_nfc, script_of};
use super::survey::{SIDES, Survey, Token};
use super::tally::{Blank, Tally};
use crate::algorithms::IndirectSort;
use crate::fst::Side;
use crate::source::{Diagnostic, Sources};
use crate::syntax::lexc::Form;

/// A `0` is nothing. Authors pad pairs with it, so there it is blamed only beside a digit.
pub(super) fn zeros(survey: &Survey<'_>, tally: &mut Tally) {
    for number in entries_with_a_zero(survey) {
        if let Form::Regex(body) = survey.written(number).form
            && let Some(at) = zero_among_digits(survey.text(body))
        {
            tally.add("0", |blank| {
                let text = "`0` among these digits stands for nothing".into();
                blank.at(body.part(at..at + 1), text).help("for the digit, write `%0`")
            });
        }
        let is_pair = survey.is_pair(number);
        for &side in &SIDES[..1 + usize::from(is_pair)] {
            let span = survey.side_span(number, side);
            let written = survey.text(span);
            if written.len() < 2 || !written.contains('0') {
                continue;
            }
            let tokens = survey.tokens(number, side);
            let is_zero = |token: &Token| survey.text(token.span) == "0";
            let tells = |token: &Token| {
                token.letter.is_some_and(|c| c.is_ascii_digit() || !is_pair && c.is_alphabetic())
            };
            let zero = tokens.windows(2).find_map(|two| {
                [(two[0], two[1]), (two[1], two[0])]
                    .into_iter()
                    .find(|(zero, other)| is_zero(zero) && tells(other))
            });
            let Some((zero, _)) = zero else { continue };
            tally.add(written, |blank| {
                let with = |zero: &'static str| -> String {
                    tokens
                        .iter()
                        .map(|token| if is_zero(token) { zero } else { survey.text(token.span) })
                        .collect()
                };
                blank
                    .at(
                        zero.span,
                        format!(
                            "`{written}` is read as `{}`, since `0` stands for nothing",
                            with("")
                        ),
                    )
                    .help(format!("for the digit, write `{}`", with("%0")))
                    .fix(format!("Write `{}`", with("%0")), [(span, with("%0"))])
            });
            break;
        }
    }
}

/// Where an expression has a bare `0` as an alternative to a digit, as in `0 | 1 | 2`.
fn zero_among_digits(expression: &str) -> Option<usize> {
    let is_digit = |choice: &str| matches!(choice.trim().as_bytes(), [b'1'..=b'9']);
    let mut start = 0;
    expression.split(['[', ']', '(', ')']).find_map(|group| {
        let mut at = start;
        start += group.len() + 1;
        let has_digits = group.split('|').filter(|choice| is_digit(choice)).count() > 1;
        group.split('|').filter(|_| has_digits).find_map(|choice| {
            let choice_start = at;
            at += choice.len() + 1;
            choice.find('0').filter(|_| choice.trim() == "0").map(|offset| choice_start + offset)
        })
    })
}

fn entries_with_a_zero(survey: &Survey<'_>) -> Vec<usize> {
    let mut numbers = Vec::new();
    for (first, part) in survey.numbered_parts() {
        let (Some(start), Some(end)) = (part.entries.first(), part.entries.last()) else {
            continue;
        };
        let span = start.span.to(end.span);
        let mut index = 0;
        for zero in memchr::memchr_iter(b'0', survey.text(span).as_bytes()) {
            let zero = span.start + zero as u32;
            index += part.entries[index..]
                .iter()
                .take_while(|entry| entry.continuation.start <= zero)
                .count();
            let holds_it = part.entries.get(index).is_some_and(|entry| entry.span.start <= zero);
            if holds_it && numbers.last() != Some(&(first + index)) {
                numbers.push(first + index);
            }
        }
    }
    numbers
}

/// What to call a character that a reader cannot see, or cannot tell from a space.
pub(super) fn invisible_name(letter: char) -> Option<&'static str> {
    Some(match letter {
        ' ' | '\t' => return None,
        '\n' => "a line break",
        '\u{a0}' | '\u{202f}' => "a no-break space",
        '\u{ad}' => "a soft hyphen",
        '\u{200b}' | '\u{2060}' => "a zero-width space",
        '\u{200c}' => "a zero-width non-joiner",
        '\u{200d}' => "a zero-width joiner",
        '\u{feff}' => "a byte-order mark",
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            "a direction mark"
        }
        _ if letter.is_control() => "a control character",
        _ if letter.is_whitespace() => "a special space",
        _ => return None,
    })
}

/// Such as "a no-break space (U+00A0)".
pub(super) fn describe(invisible: char) -> String {
    format!("{} (U+{:04X})", invisible_name(invisible).unwrap_or("a character"), invisible as u32)
}

/// `text` with its invisible characters spelled out.
pub(super) fn revealed(text: &str) -> String {
    let shown = |letter: char| match invisible_name(letter) {
        Some(_) if !is_joiner(letter) => format!("<U+{:04X}>", letter as u32),
        _ => letter.into(),
    };
    text.chars().map(shown).collect()
}

/// These are part of the spelling in many scripts.
fn is_joiner(letter: char) -> bool {
    matches!(letter, '\u{200c}' | '\u{200d}')
}

/// Adds to a syntax error the invisible character that is its likely cause.
pub(in crate::compile::lexc) fn point_out_invisibles(
    problem: Diagnostic,
    sources: &Sources,
) -> Diagnostic {
    let text = problem.span.filter(|_| problem.is_error()).map_or("", |span| sources.slice(span));
    match text.chars().find(|&c| c != '\n' && !is_joiner(c) && invisible_name(c).is_some()) {
        Some(culprit) => problem.help(format!(
            "it holds {}; replace that with a plain space, or remove it",
            describe(culprit)
        )),
        None => problem,
    }
}

/// One that is escaped, declared or a whole form is meant.
pub(super) fn invisible(survey: &Survey<'_>, tally: &mut Tally) {
    let mut report = |letter: char, word: &str, span| {
        tally.add(&format!("U+{:04X}", letter as u32), |blank| {
            let help = match letter {
                '\n' => "for a per cent sign, write `%%`",
                _ => "remove it; if it is meant, write `%` before it",
            };
            let removal = (letter != '\n').then(|| (span, String::new()));
            blank
                .at(span, format!("`{}` holds {}", revealed(word), describe(letter)))
                .help(help)
                .fix(format!("Remove {}", describe(letter)), removal)
        });
    };
    let declarations = survey.lexicon.declared.iter().map(|declared| declared.1);
    for span in
        declarations.chain(survey.lexicon.sublexicons.iter().map(|sublexicon| sublexicon.span))
    {
        let name = survey.text(span);
        for (at, letter) in
            name.char_indices().filter(|&(_, c)| invisible_name(c).is_some() && !is_joiner(c))
        {
            if name.len() > letter.len_utf8() && !name[..at].ends_with('%') {
                report(letter, name, span.part(at..at + letter.len_utf8()));
            }
        }
    }
    let mut last_blamed = None;
    for (number, side) in survey.sides_where(|kinds| kinds & INVISIBLE != 0) {
        let tokens = survey.tokens(number, side);
        let is_stray = |&(at, token): &(usize, &Token)| {
            let Some(letter) = token.letter.filter(|&letter| invisible_name(letter).is_some())
            else {
                return false;
            };
            let written = survey.text(token.span);
            let before = tokens[..at].last().and_then(|token| token.letter);
            letter == '\n'
                || !written.starts_with('%')
                    && !survey.is_declared(written)
                    && tokens.iter().any(Token::is_alphanumeric)
                    && (!is_joiner(letter) || before.is_some_and(|before| script_of(before) != 0))
        };
        if let Some((_, &Token { span, letter: Some(letter), .. })) =
            tokens.iter().enumerate().find(is_stray)
            && last_blamed.replace(number) != Some(number)
        {
            report(letter, survey.text(survey.side_span(number, side)), span);
        }
    }
}

/// On each side, blames whichever of composed and decomposed letters are in fewer entries.
pub(super) fn mixed_normalization(survey: &Survey<'_>, tally: &mut Tally) {
    let mut blamed = Vec::new();
    for side in SIDES {
        let is_decomposed = |&number: &usize| {
            let mut previous = None;
            survey.symbols_on(number, side).any(|symbol| {
                let before = std::mem::replace(&mut previous, survey.letter(symbol));
                previous.is_some_and(|letter| {
                    in_nfc(letter) == IsNormalized::No
                        || before.and_then(|before| compose(before, letter)).is_some()
                })
            })
        };
        let decomposed: Vec<usize> =
            survey.entries_with(MAY_BE_DECOMPOSED, &[side]).filter(is_decomposed).collect();
        if decomposed.is_empty() {
            continue;
        }
        let composed: Vec<usize> = survey.entries_with(PRECOMPOSED, &[side]).collect();
        let to_nfc = decomposed.len() <= composed.len();
        let (few, many) = if to_nfc { (decomposed, composed) } else { (composed, decomposed) };
        blamed.extend(few.into_iter().map(|number| (number, side, to_nfc, many[0])));
    }
    blamed.indirect_sort();
    blamed.dedup_by_key(|blamed| blamed.0);
    for (number, side, to_nfc, example) in blamed {
        tally
            .add("", |blank| explain_normalization(survey, (number, side), to_nfc, example, blank));
    }
}

fn explain_normalization(
    survey: &Survey<'_>,
    (number, side): (usize, Side),
    to_nfc: bool,
    example: usize,
    blank: Blank,
) -> Diagnostic {
    let span = survey.side_span(number, side);
    let word = survey.text(span);
    let normal: String = if to_nfc { word.nfc().collect() } else { word.nfd().collect() };
    // The two spellings without what they share at either end.
    let (mut odd, mut usual): (Vec<char>, Vec<char>) =
        (word.chars().collect(), normal.chars().collect());
    let shared = odd.iter().zip(&usual).take_while(|(a, b)| a == b).count();
    let start = word.char_indices().nth(shared).map_or(0, |(at, _)| at);
    let cluster = |letters: &mut Vec<char>| {
        letters.drain(..shared);
        let marks = letters.iter().skip(1).take_while(|&&c| in_nfc(c) != IsNormalized::Yes).count();
        letters.truncate(1 + marks);
    };
    cluster(&mut odd);
    cluster(&mut usual);
    let points = |letters: &[char]| {
        letters.iter().map(|&c| format!("U+{:04X}", c as u32)).collect::<Vec<_>>().join(" ")
    };
    let letter: String = odd.iter().collect();
    let form = if to_nfc { "NFC" } else { "NFD" };
    let text = format!(
        "`{word}` spells `{letter}` as {}, but most entries are in {form}, where it is {}",
        points(&odd),
        points(&usual),
    );
    blank
        .at(span.part(start..start + letter.len()), text)
        .related(survey.side_span(example, side), format!("this is in {form}"))
        .help(format!(
            "rules and lookup take the two for different letters; convert the file to {form}"
        ))
}
