//! Second tries, the cache, streams and running text.

use std::io::Read;
use std::ops::ControlFlow;

use unicode_segmentation::UnicodeSegmentation;

use super::{Analyzer, Direction, LookupOptions, analyzer};
use crate::runtime::text::{Piece, Tokenizer};
use crate::source::Encoding;
use crate::source::{TextReader, Unit};

/// Analyzes each word as itself.
fn word_list(words: &[&str]) -> Analyzer {
    let (mut rows, mut finals) = (Vec::new(), Vec::new());
    for word in words {
        let mut state = 0;
        for letter in word.split_inclusive(|_| true) {
            let next = rows.len() as u32 + 1;
            rows.push((std::mem::replace(&mut state, next), letter, letter, 0.0, next));
        }
        finals.push((state, 0.0));
    }
    analyzer(&rows, &finals)
}

#[test]
fn second_tries_find_other_spellings_with_and_without_the_cache() {
    let net = word_list(&["café", "nin\u{303}o", "Paris", "ırmak", "iyi", "us", "US", ""]);
    let cases = [
        (" café\t", "café", false),
        ("cafe\u{301} ", "café", false),
        ("niño", "nin\u{303}o", false),
        ("CAFE\u{301}", "café", true),
        ("PARIS", "Paris", true),
        ("Irmak", "ırmak", true),
        ("İyi", "iyi", true),
        ("Us", "us", true),
    ];
    for cache in [false, true] {
        let options = LookupOptions::default().cache(cache);
        let [mut strict, mut usual, mut caseless] =
            [options.exact(true), options, options.ignore_case(true)]
                .map(|options| net.searcher(Direction::Analyze, options));
        for (input, entry, differs_in_case) in cases.repeat(2) {
            assert!(strict.look_up(input).is_empty(), "{input}");
            assert_eq!(usual.look_up(input).is_empty(), differs_in_case, "{input}");
            assert!(caseless.look_up(input).outputs().eq([entry]), "{input}");
        }
        assert!(caseless.look_up("US").outputs().eq(["US"]));
        assert!(caseless.look_up("paris").is_empty() && caseless.look_up(" ").is_empty());
    }
}

fn tokens(net: &Analyzer, text: &str) -> String {
    let options = LookupOptions::default().ignore_case(true).cache(true);
    let mut tokenizer = Tokenizer::new(net.searcher(Direction::Analyze, options));
    let (mut shown, mut span) = (String::new(), 0..text.len());
    let _ = tokenizer.split(text, &mut span, |piece| {
        shown += &match piece {
            Piece::Gap(gap) => gap.to_owned(),
            Piece::Token(token, found) if found.is_empty() => format!("({token})"),
            Piece::Token(token, _) => format!("[{token}]"),
        };
        ControlFlow::<()>::Continue(())
    });
    assert!(span.is_empty());
    shown
}

#[test]
fn the_longest_known_entry_wins() {
    let net = word_list(&["new", "New York", "of", "of course", "son-in-law", "son", "e.g.", "."]);
    for (text, expected) in [
        ("New York, New Yorker.", "[New York](,) [New] (Yorker)[.]"),
        ("Of course OF COURSE of", "[Of course] [OF COURSE] [of]"),
        ("Son-In-Law", "[Son-In-Law]"),
        ("NEW YORK", "[NEW YORK]"),
        ("son-in-law son-in", "[son-in-law] [son](-)(in)"),
        ("e.g. of\ncourse of ", "[e.g.] [of]\n(course) [of] "),
    ] {
        assert_eq!(tokens(&net, text), expected);
    }
}

/// As [`tokens`], by looking up every run of segments. `text` is one line with single spaces.
fn tokens_by_definition(net: &Analyzer, mut text: &str) -> String {
    let mut searcher = net.searcher(Direction::Analyze, LookupOptions::default().ignore_case(true));
    let mut shown = String::new();
    while let Some(first) = text.split_word_bounds().next() {
        let words = text.split_word_bound_indices().filter(|&(_, segment)| segment != " ");
        let runs = words.take(16).map(|(start, segment)| &text[..start + segment.len()]);
        let known = runs.filter(|run| first != " " && !searcher.look_up(run).is_empty()).last();
        shown += &match known {
            Some(entry) => format!("[{entry}]"),
            None if first == " " => first.to_owned(),
            None => format!("({first})"),
        };
        text = &text[known.unwrap_or(first).len()..];
    }
    shown
}

#[test]
fn the_short_cuts_find_the_tokens_of_the_definition() {
    for seed in 0..10 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut phrase = |words: &[&str], most: usize| {
            let mut phrase = random.choice(words).unwrap().to_string();
            for _ in 0..random.usize(..most) {
                phrase.extend([[" ", " ", "-"][random.usize(..3)], random.choice(words).unwrap()]);
            }
            phrase
        };
        let small = ["a", "ab", "bcdab", "é", "bé", "ıd", "c"];
        let entries: Vec<String> = (0..30).map(|_| phrase(&small, 3)).collect();
        let net = word_list(&entries.iter().map(String::as_str).collect::<Vec<_>>());
        let text =
            phrase(&[&small[..], &["AB", "É", "e\u{301}", "Be\u{301}", "Id", "z"]].concat(), 300);
        assert_eq!(tokens(&net, &text), tokens_by_definition(&net, &text), "seed {seed}");
    }
}

#[test]
fn an_entry_may_have_a_symbol_that_spans_words() {
    let net = analyzer(&[(0, "x", "a", 0.0, 1), (1, "y", "d hoc", 0.0, 2)], &[(2, 0.0)]);
    assert_eq!(tokens(&net, "ad hoc ad"), "[ad hoc] (ad)");
}

#[test]
fn a_guesser_does_not_swallow_the_line() {
    let net = analyzer(&[(0, "@", "@", 0.0, 0), (0, " ", " ", 0.0, 0)], &[(0, 0.0)]);
    assert_eq!(tokens(&net, "one two, three"), "[one] [two][,] [three]");
}

/// Gives at most so many bytes at a time.
struct Trickle<'a>(&'a [u8], u64);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        (&mut self.0).take(self.1).read(buffer)
    }
}

fn read_all(source: Trickle<'_>, encoding: Option<&str>) -> (String, Vec<u64>) {
    let encoding = encoding.map(|name| Encoding::named(name).unwrap());
    let mut reader = TextReader::with_unit(source, encoding, Unit::Line);
    let (mut text, mut undecodable) = (String::new(), Vec::new());
    while let Some(block) = reader.next_block().unwrap() {
        assert!(text.is_empty() || text.ends_with('\n'), "a line was cut");
        text += block.text;
        undecodable.extend(block.undecodable);
    }
    (text, undecodable)
}

#[test]
fn a_stream_reads_the_same_however_it_is_saved_and_cut() {
    let clean = "café\n\nжук 😀\nend";
    let marked = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let utf16 = |order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect();
    let forms: [Vec<u8>; 4] = [
        marked.clone().into(),
        clean.replace('\n', "\r").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    for size in [1, 2, 3, 5, 100] {
        for bytes in &forms {
            assert_eq!(read_all(Trickle(bytes, size), None), (clean.to_owned(), vec![]));
        }
        let legacy = || Trickle(b"a\ncaf\xe9\nb\n", size);
        assert_eq!(read_all(legacy(), None), ("a\ncaf\u{fffd}\nb\n".to_owned(), vec![2]));
        assert_eq!(read_all(legacy(), Some("latin1")), ("a\ncafé\nb\n".to_owned(), vec![]));
        let lone_surrogate = Trickle(b"\xff\xfea\0\n\0\0\xd8\n\0", size);
        assert_eq!(read_all(lone_surrogate, None), ("a\n\u{fffd}\n".to_owned(), vec![2]));
    }
}

#[test]
fn a_text_with_no_line_end_comes_in_bounded_blocks() {
    let text = "語".repeat(400_000);
    let mut reader = TextReader::with_unit(text.as_bytes(), None, Unit::Letter);
    let mut total = 0;
    while let Some(block) = reader.next_block().unwrap() {
        assert!(block.undecodable.is_empty() && block.text.len() < 400_000);
        total += block.text.len();
    }
    assert_eq!(total, text.len());
}

#[test]
fn an_unknown_word_is_split_where_its_parts_are_known() {
    let net = word_list(&["dog", "'s", "l'", "eau de vie", "EU", "n", "New York", "it's", "it"]);
    for (text, expected) in [
        ("dog's it's zz's", "[dog]['s] [it's] (zz)['s]"),
        ("l'eau de vie, l'eau", "[l'][eau de vie](,) [l'](eau)"),
        ("EU:n zz.dog.zz", "[EU](:)[n] (zz)(.)[dog](.)(zz)"),
        ("New York's zz'zz 3.14", "[New York]['s] (zz'zz) (3.14)"),
    ] {
        assert_eq!(tokens(&net, text), expected);
    }
}

#[test]
fn in_a_text_a_capital_matches_either_case_and_invisible_marks_hide_nothing() {
    let net = word_list(&["Will", "will", "iPhone", "McKay Bay", "ıs", "a\u{200c}b", "ab", "cd"]);
    let options = LookupOptions::default().ignore_case(true);
    let mut tokenizer = Tokenizer::new(net.searcher(Direction::Analyze, options));
    for (text, expected) in [
        ("WILL", &["Will", "will"][..]),
        ("will", &["will"]),
        ("IPHONE", &["iPhone"]),
        ("MCKAY BAY", &["McKay Bay"]),
        ("IS", &["ıs"]),
        ("Wi\u{ad}ll\u{200f}", &["Will", "will"]),
        ("a\u{200c}b", &["a\u{200c}b"]),
        ("c\u{200c}d", &[]),
        ("c\u{200d}d", &["cd"]),
    ] {
        for end in ["", "\n", " zz"] {
            let (range, results) = tokenizer.tokens(&format!("{text}{end}")).remove(0);
            assert_eq!(
                (range.end, Vec::from_iter(results.outputs())),
                (text.len(), expected.to_vec())
            );
        }
    }
}
