//! Messages as data.

use morfa::{Compiler, Message};

fn messages(name: &str, text: &str) -> Vec<Message> {
    let checked = Compiler::new().text(name, text).open().unwrap().check();
    checked.unwrap_or_else(|error| error.messages().to_vec())
}

#[test]
fn each_edit_mends_its_mistake() {
    let mistakes = [
        ("g.lexc", "LEXICON Root\ncafé Nuons ;\nLEXICON Nouns\n# ;"),
        ("g.lexc", "Multichar_Symbols +Noun\nLEXICON Root\ncat+Noun+Plural:cats # ;"),
        ("g.lexc", "Multichar_Symbols +Noun\nLEXICON Root\ncat+Noun:cat # ;\ndog+Nuon:dog # ;"),
        ("g.xfst", "define Vowel a | e ;\nregex Vowle -> 0 ;"),
        ("g.xfst", "define Vowel a ;\npush Vowle"),
        ("g.xfst", "regex a ;\nset flag-is-epsilno ON"),
        ("g.xfst", "regex a ;\nminimzie net"),
        ("g.twolc", "Alphabet a b ;\nRules\n\"r\" a:b <=> _ b ;"),
        ("g.twolc", "Alphabte a b a:b ;\nRules\n\"r\" a:b <=> _ b ;"),
        ("g.cfg", "S -> Nuon\nNoun -> 'a'"),
    ];
    for (name, text) in mistakes {
        for text in [text.to_owned(), format!("\u{feff}{}", text.replace('\n', "\r\n"))] {
            let said = messages(name, &text);
            let edit = said.iter().find_map(|message| message.edits().first());
            let mended = edit.unwrap_or_else(|| panic!("{text}: {said:?}")).apply(&text).unwrap();
            assert_eq!(messages(name, &mended), [], "{mended}");
        }
    }
}

#[test]
fn a_message_has_a_range_and_related_places() {
    let text = "regex \"é\" Later ;\ndefine Later a ;";
    let said = messages("g.xfst", text);
    let (place, related) = (said[0].location().unwrap(), &said[0].related()[0]);
    assert_eq!((place.line, place.column, place.end_line, place.end_column), (1, 11, 1, 16));
    assert_eq!(&text[place.bytes_in(text).unwrap()], "Later");
    assert_eq!((related.location.line, &*related.text), (2, "defined here"));
}
