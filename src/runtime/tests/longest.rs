//! The longest match in a text, against lookups of each of its beginnings in each case.

use fastrand::Rng;

use super::random::Sketch;
use super::{DIRECTIONS, Results, compiled, exact};
use crate::runtime::{Capitals, Matching};

/// `text` with each capital as it is, or as a small letter that is in `alphabet`.
fn spellings(text: &str, capitals: Capitals, alphabet: &[&str]) -> Vec<String> {
    text.split_inclusive(|_| true).fold(vec![String::new()], |starts, letter| {
        let small = letter.to_lowercase();
        let is_small = letter.to_uppercase() != letter;
        let own = (capitals != Capitals::Only || !is_small).then_some(letter);
        let other = (capitals != Capitals::Literal && alphabet.contains(&&*small) && !is_small)
            .then_some(&*small);
        let longer = |letter| starts.iter().map(move |start| format!("{start}{letter}"));
        own.into_iter().chain(other).flat_map(longer).collect()
    })
}

#[test]
fn both_searches_find_the_longest_beginning_that_lookup_finds() {
    let mut matched = 0;
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let analyzer = compiled(&Sketch::new(&mut random).net());
        let alphabet = Vec::from_iter(analyzer.alphabet());
        for direction in DIRECTIONS.repeat(3) {
            let letters =
                (0..random.u8(1..7)).filter_map(|_| random.choice(['b', 'b', 'B', 'ж', 'Ж', '語']));
            let (text, ends) = (String::from_iter(letters), random.u32(..) | random.u32(..));
            let capitals =
                [Capitals::Literal, Capitals::OrSmall, Capitals::Only][random.usize(..3)];
            let may_end = |length: usize| ends >> length & 1 != 0 && text.is_char_boundary(length);
            let (mut searcher, mut expected) =
                (analyzer.searcher(direction, exact().limit(10)), Results::default());
            let length = (0..=text.len()).rfind(|&length| {
                let all = may_end(length).then(|| spellings(&text[..length], capitals, &alphabet));
                all.iter()
                    .flatten()
                    .for_each(|spelling| expected.merge(searcher.look_up(spelling)));
                !expected.is_empty()
            });
            matched += usize::from(length > Some(0));
            for steps in [2_000, 0] {
                searcher.limit_walks(steps);
                let (extent, found) = searcher.longest(&text, Matching::new(capitals, &may_end));
                let case =
                    format!("seed {seed}, {direction:?} {capitals:?} {text:?}, {steps} steps");
                assert_eq!(extent.length, length, "{case}");
                assert!(expected.len() >= 10 || *found == expected, "{case}");
                // What the start of a text settles, the whole of it does not change.
                let start = &text[..text.floor_char_boundary(random.usize(..=text.len()))];
                let (open, _) = searcher.longest(
                    start,
                    Matching { is_open: true, ..Matching::new(capitals, &may_end) },
                );
                assert!(open.needs_more || open.length == length, "{case}, cut after {start:?}");
            }
        }
    }
    assert!(matched > 200, "only {matched} texts matched");
}
