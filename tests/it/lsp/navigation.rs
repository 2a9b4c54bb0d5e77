use serde_json::{Value, json};

use super::client::Client;
use super::{FILES, LEXD};

const NOUNS: &str = "stems/nouns.lexc";

fn client() -> Client {
    Client::new(&[&FILES[..], &[("other/a.lexd", LEXD)]].concat())
}

#[test]
fn definitions_are_found_in_each_language() {
    let mut client = client();
    for (file, place, definition) in [
        (NOUNS, "cat Num‸ber", "root.lexc:7 Number"),
        (NOUNS, "cat Number‸", "root.lexc:7 Number"),
        (NOUNS, "@P.‸COUNT", "root.lexc:2 @P.COUNT.no@"),
        ("spelling.twolc", "[ ‸Hiss", "spelling.twolc:3 Hiss"),
        ("spelling.twolc", "%^ %{‸E%}: ;", "root.lexc:2 %{E%}"),
        ("cleanup.xfst", "regex ‸Erase", "cleanup.xfst:2 Erase"),
        ("cleanup.xfst", "%+‸Pl", "root.lexc:1 +Pl"),
        ("other/a.lexd", "‸Mass", "other/a.lexd:5 Mass"),
        ("other/a.lexd", "[-‸count", "other/a.lexd:9 count"),
    ] {
        assert_eq!(client.locations("definition", file, place), [definition]);
    }
    assert!(client.locations("definition", NOUNS, "‸cat").is_empty());
}

#[test]
fn a_script_sees_its_own_names_and_those_of_the_files_that_it_runs() {
    let mut client = Client::new(&[
        ("morfa.toml", "sources = ['one.xfst', 'two.xfst']"),
        ("letters.xfst", "define V a ;\n"),
        (
            "one.xfst",
            "source letters.xfst\ndefine Own V ;\ndefine Own [Own] b ;\ndefine F(V) V V ;\nregex F(Own) ;\n",
        ),
        ("two.xfst", "source letters.xfst\nregex ?* | V ;\n"),
    ]);
    assert_eq!(
        client.locations("references", "letters.xfst", "‸V"),
        ["one.xfst:2 V", "letters.xfst:1 V", "two.xfst:2 V"]
    );
    assert_eq!(client.locations("definition", "one.xfst", "[‸Own]"), ["one.xfst:2 Own"]);
    assert_eq!(client.locations("definition", "one.xfst", "(‸Own)"), ["one.xfst:3 Own"]);
    assert_eq!(client.locations("references", "one.xfst", "V ‸V ;").len(), 3);
    assert_eq!(client.locations("definition", "two.xfst", "‸letters"), ["letters.xfst:1 "]);
}

#[test]
fn renaming_keeps_the_words_in_each_spelling() {
    let mut client = client();
    let words = |client: &mut Client| {
        [(NOUNS, "‸fox"), (NOUNS, "‸rice"), ("other/a.lexd", "‸cat")]
            .map(|(file, stem)| client.hover(file, stem))
    };
    let before = words(&mut client);
    for (file, place, name) in [
        (NOUNS, "cat ‸Number", "N-1"),
        ("spelling.twolc", "‸Hiss", "Sibilant"),
        ("spelling.twolc", "‸%{E%}:e", "%<e0%>"),
        ("cleanup.xfst", "‸Border", "Edge"),
        (NOUNS, "@P.‸COUNT", "MASS"),
        (NOUNS, "@P.‸MASS", "@P.MASS.yes@"),
        ("other/a.lexd", "‸Mass", "Uncounted"),
        ("other/a.lexd", "‸Stem", "Noun"),
        ("other/a.lexd", "‸count", "c"),
    ] {
        let edit = client.at("rename", file, place, json!({"newName": name}));
        client.apply(&edit);
        assert_eq!(words(&mut client), before, "{name}");
    }
    let edit = client.at("rename", "root.lexc", "‸+Pl", json!({"newName": "+Many"}));
    client.apply(&edit);
    assert_eq!(client.diagnostics(), [""; 0]);
    insta::assert_snapshot!(
        ["root.lexc", NOUNS, "spelling.twolc", "cleanup.xfst", "other/a.lexd"]
            .map(|file| client.text(file))
            .join("---\n")
    );
}

#[test]
fn a_rename_that_would_change_the_grammar_is_refused() {
    let mut client = client();
    let mut refusals = String::new();
    let mut refuse = |client: &mut Client, file, place, name: &str| {
        let answer = client.at("rename", file, place, json!({"newName": name}));
        refusals += &format!(
            "{}\n",
            answer["message"].as_str().unwrap_or_else(|| panic!("{name}: {answer}"))
        );
    };
    for (file, place, name) in [
        (NOUNS, "cat ‸Number", "Nouns"),
        (NOUNS, "cat ‸Number", "two words"),
        ("root.lexc", "‸Root", "Start"),
        ("root.lexc", "‸+Pl", "+Sg"),
        ("root.lexc", "‸+Pl", "s"),
        (NOUNS, "@P.‸COUNT", "CASE"),
        (NOUNS, "@P.‸COUNT", "@R.COUNT.no@"),
        ("spelling.twolc", "‸Hiss", "x"),
        ("other/a.lexd", "‸<pl>", "+Pl"),
        (NOUNS, "‸cat", "dog"),
    ] {
        refuse(&mut client, file, place, name);
    }
    client.open(NOUNS).replace(NOUNS, "fox Number ;", "fox Number");
    refuse(&mut client, NOUNS, "cat ‸Number", "Count");
    insta::assert_snapshot!(refusals);
}

#[test]
fn the_outline_and_the_search_by_name() {
    let mut client = client();
    let list = |client: &Client, found: Value| {
        let show =
            |symbol: &Value| client.show(&symbol["location"]["uri"], &symbol["location"]["range"]);
        Vec::from_iter(found.as_array().unwrap().iter().map(show))
    };
    let outline = client.request(
        "textDocument/documentSymbol",
        json!({"textDocument": {"uri": client.uri("spelling.twolc")}}),
    );
    assert_eq!(
        list(&client, outline),
        ["spelling.twolc:3 Hiss", "spelling.twolc:5 \"Epenthesis\"", "spelling.twolc:7 \"Y to i\""]
    );
    let found = client.request("workspace/symbol", json!({"query": "RI"}));
    assert_eq!(list(&client, found), ["stems/nouns.lexc:5 rice"]);
}

#[test]
fn completion_works_on_a_half_typed_line() {
    let mut client = client();
    for (file, old, typed, expected) in [
        (NOUNS, "fox Number ;", "fox Nu", &["Nouns", "Number", "Root", "#"][..]),
        (NOUNS, "fox Number ;", "fox+N+", &["+N", "+Pl", "+Sg"]),
        (NOUNS, "fox Number ;", "fox:fox{", &["%{E%}"]),
        (NOUNS, "fox Number ;", "! see +", &[]),
        ("spelling.twolc", "y:i <=> _ %^ %{E%}: ;", "y:i <=> _ Hi", &["Hiss"]),
        ("cleanup.xfst", "regex Erase ;", "regex \"+P", &["\"+Pl\""]),
        ("cleanup.xfst", "regex Erase ;", "regex [Er", &["Border", "Erase", "Plural"]),
        ("other/a.lexd", "Stem[count] Number", "Stem[c", &["count"]),
        ("other/a.lexd", "Stem[count] Number", "Stem Nu", &["Mass", "Number", "Stem"]),
    ] {
        client.open(file).replace(file, old, typed);
        let list = client.at("completion", file, &format!("{typed}‸\n"), Value::Null);
        let labels = Vec::from_iter(
            list["items"].as_array().unwrap().iter().map(|item| item["label"].as_str().unwrap()),
        );
        assert_eq!(labels, expected, "{typed}");
        client.replace(file, &format!("{typed}\n"), &format!("{old}\n"));
    }
}

#[test]
fn semantic_tokens_show_what_each_symbol_is() {
    let (mut client, mut shown) = (client(), String::new());
    for file in ["root.lexc", NOUNS, "spelling.twolc", "cleanup.xfst", "other/a.lexd"] {
        let tokens = client.request(
            "textDocument/semanticTokens/full",
            json!({"textDocument": {"uri": client.uri(file)}}),
        );
        let numbers = Vec::from_iter(
            tokens["data"]
                .as_array()
                .unwrap()
                .iter()
                .map(|number| number.as_u64().unwrap() as usize),
        );
        let (text, mut line, mut start) = (client.text(file), 0, 0);
        for token in numbers.chunks(5) {
            (line, start) = (line + token[0], token[1] + if token[0] == 0 { start } else { 0 });
            let name = client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"]
                [token[3]]
                .as_str()
                .unwrap();
            let written = &text.lines().nth(line).unwrap()[start..start + token[2]];
            shown += &format!("{}{name}({written})", if token[0] == 0 { " " } else { "\n" });
        }
        shown += "\n\n";
    }
    insta::assert_snapshot!(shown);
}
