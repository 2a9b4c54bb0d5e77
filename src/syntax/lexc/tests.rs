use super::*;
use crate::source::Diagnostic;

/// Mostly entries, with every awkward token thrown in.
fn random_text(random: &mut fastrand::Rng) -> String {
    const ODD: &[&str] = &[
        "LEXICON",
        "Lexicon",
        "END",
        "Multichar_Symbols",
        "Definitions",
        "NOFLAGS",
        "=",
        ":",
        ":",
        "%",
        "%%",
        "% ",
        "%\n",
        "%ä",
        "!",
        "\"",
        "\"g;\"",
        "\"weight: 2\"",
        "<",
        ">",
        "< a\n>",
        "{",
        "}",
        "->",
        ";",
        ";",
        "#",
        "0",
        "a",
        "ä",
        "A",
        " ",
        " ",
        " ",
        "\t",
        "\n",
        "\n",
        "\u{a0}",
    ];
    const USUAL: &[&str] = &["LEXICON A\n", "a:b A ;\n", "A ;\n", "a ", "a:b ", "A ", " ;\n"];
    let mut text =
        String::from(if random.u8(..5) > 0 { "\nLEXICON Root\n" } else { "Multichar_Symbols " });
    for _ in 0..random.usize(..25) {
        let choices = if random.bool() { ODD } else { USUAL };
        text += choices[random.usize(..choices.len())];
    }
    text
}

type Flat = (Vec<Entry>, Vec<(usize, Item)>, Vec<Diagnostic>);

fn flatten(parts: Vec<Part>) -> Flat {
    let mut flat = Flat::default();
    for part in parts {
        flat.1.extend(part.items.iter().map(|&(before, item)| (flat.0.len() + before, item)));
        flat.0.extend(part.entries);
        flat.2.extend(part.problems);
    }
    flat
}

#[test]
fn the_fast_path_and_chunks_read_what_the_grammar_alone_reads() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..800 {
        let text = random_text(&mut random);
        let dialect = if random.bool() { Dialect::Foma } else { Dialect::Standard };
        let mut sources = Sources::default();
        let file = sources.add("g.lexc", text.as_str());
        let mut slow = Parser::new(file, &text, dialect, State::START);
        slow.fast_path = false;
        let expected = flatten(vec![slow.run(0..text.len()).part]);
        for size in [random.usize(..20), CHUNK_BYTES] {
            let parts = parse_in_chunks(&sources, &[file], dialect, size);
            assert_eq!(flatten(parts), expected, "{text:?} in chunks of {size}, {dialect:?}");
        }
    }
}

#[test]
fn an_expression_ends_at_its_own_bracket() {
    for body in [
        " a -> b ",
        "a @> b",
        "a >@ b",
        "a^>2",
        "a <> b",
        "a %>",
        "\">\" {>;}",
        "\"\\\"\" a",
        "a ! not here; nor \"here\n b",
        "a\n|b",
    ] {
        let mut sources = Sources::default();
        let file = sources.add("g.lexc", format!("LEXICON Root\n<{body}> # ;"));
        let (entries, _, problems) = flatten(parse(&sources, &[file], Dialect::Standard));
        assert_eq!(problems, [], "{body}");
        assert!(matches!(entries[0].form, Form::Regex(span) if sources.slice(span) == body));
    }
}

#[test]
fn a_weight_is_the_first_number_after_its_keyword() {
    let span = crate::source::Span::new(Sources::default().add("g.lexc", ""), 0, 0);
    for (gloss, weight, warnings) in [
        ("3 cats weight:1.5", 1.5, 0),
        ("weight: -2e1x", -20.0, 0),
        ("weight: +.5 weight: 3", 0.5, 0),
        ("weight: 2e", 2.0, 0),
        ("heavy: 4", 0.0, 0),
        ("weight: 1,5", 1.0, 1),
        ("weight: -", 0.0, 1),
        ("weight: 1e99", 0.0, 1),
    ] {
        let mut problems = Vec::new();
        assert_eq!((weight::read(gloss, span, &mut problems), problems.len()), (weight, warnings));
    }
}
