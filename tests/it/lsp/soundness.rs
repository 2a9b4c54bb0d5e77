use serde_json::{Value, json};

use super::client::Client;
use super::{FILES, LEXD};
use crate::support::Project;

#[test]
fn positions_hold_in_each_encoding_with_crlf_and_wide_letters() {
    let text = "\u{feff}LEXICON Root 𐌰é Nubmer ;\r\n𐌰𐌱:é𐌲 Number ;\r\nLEXICON Number\r\n# ;\r\n";
    for encodings in [json!(["utf-16"]), json!(["utf-8", "utf-16"])] {
        let mut client = Client::with(
            Project::new(&[("a.lexc", text)]),
            json!({"general": {"positionEncodings": encodings}}),
        );
        assert_eq!(client.capabilities["positionEncoding"], encodings[0]);
        assert_eq!(client.open("a.lexc").diagnostics(), ["undefined-continuation a.lexc:1 Nubmer"]);
        client.fix("a.lexc", "‸Nubmer", "Change").replace("a.lexc", "𐌱", "𐌳𐌴");
        assert_eq!(
            client.locations("references", "a.lexc", "𐌲 ‸Number"),
            [1, 2, 3].map(|line| format!("a.lexc:{line} Number"))
        );
        assert!(client.hover("a.lexc", "‸𐌳").contains("𐌰𐌳𐌴  é𐌲"));
    }
}

#[test]
fn malformed_messages_get_errors_and_the_server_goes_on() {
    let mut client = Client::new(&FILES);
    for (body, id, code) in [
        ("{ not json", Value::Null, -32700),
        ("[1]", Value::Null, -32600),
        (r#"{"id": 1.5, "method": "shutdown"}"#, json!(1.5), -32600),
        (r#"{"id": "a", "method": "textDocument/hover", "params": 3}"#, json!("a"), -32602),
        (r#"{"id": "b", "method": "textDocument/formatting"}"#, json!("b"), -32601),
        (
            r#"{"id": "c", "method": "initialize", "params": {"text": "\ud800"}}"#,
            json!("c"),
            -32600,
        ),
    ] {
        client.send(body);
        assert_eq!(client.answer(id)["code"], code, "{body}");
    }
    client.send_bytes(b"noise\r\n\r\nContent-Length: 99999999999999\r\n\r\n");
    client.notify(
        "textDocument/didChange",
        json!({"textDocument": {"uri": client.uri("never-opened.lexc")}}),
    );
    client.notify("textDocument/didOpen", json!({"textDocument": 1}));
    for uri in [
        "untitled:Untitled-1".to_owned(),
        client.uri("not there [é].lexc"),
        client.uri("root.lexc"),
        client.uri(""),
    ] {
        let far = json!({"textDocument": {"uri": uri}, "position": {"line": u32::MAX, "character": u32::MAX}});
        assert_eq!(client.request("textDocument/hover", far), Value::Null);
    }
    assert_eq!(client.locations("definition", "root.lexc", "‸Nouns"), ["stems/nouns.lexc:1 Nouns"]);
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    assert_eq!(client.exit(), Some(0));
    assert_eq!(Client::new(&[]).exit(), Some(1));
}

#[test]
fn it_runs_nothing_writes_nothing_and_reads_no_pipe() {
    let script =
        "system touch ran\nregex a -> b ;\nsave stack saved.bin\nprint words > words.txt\n";
    let mut client =
        Client::new(&[("g.xfst", script), ("piped/morfa.toml", "sources = ['/dev/stdin']")]);
    client.open("g.xfst").save("g.xfst");
    assert!(client.hover("g.xfst", "‸->").contains("a → b"));
    client.open("piped/morfa.toml");
    assert!(client.diagnostics().iter().any(|each| each.starts_with("error piped/morfa.toml")));
    assert_eq!(client.project.shell("ls"), "g.xfst\npiped\n");
}

#[test]
fn navigation_does_not_wait_for_a_build_and_a_keystroke_cancels_it() {
    let endless = "define Vast ?* a ?^40 ;\nregex Vast .o. a -> b ;\n";
    let mut client = Client::new(&[
        ("morfa.toml", "sources = ['g.xfst']\nmax-memory = 8000"),
        ("g.xfst", endless),
    ]);
    let place = client.open("g.xfst").place("g.xfst", "‸->");
    let hover = client.ask("textDocument/hover", place);
    assert_eq!(client.locations("definition", "g.xfst", "regex ‸Vast"), ["g.xfst:1 Vast"]);
    let at = endless.find("40").unwrap();
    client.splice("g.xfst", at..at + 2, "1");
    assert_eq!(client.answer(hover)["code"], -32801);
    assert!(client.hover("g.xfst", "‸->").contains("aa → bb"));
}

#[test]
fn a_build_keeps_to_the_memory_limit() {
    let mut client = Client::new(&[
        ("morfa.toml", "sources = ['g.xfst']\nmax-memory = 1"),
        ("g.xfst", "regex ?* a ?^40 .o. a -> b ;"),
    ]);
    assert!(client.hover("g.xfst", "‸->").contains("1 MB"));
}

#[test]
fn any_typing_leaves_every_request_answered() {
    let pieces = Vec::from_iter(
        "; : % \" ! # < > [ ] { } ( ) \\ @ 0 é 𐌰 = _ | . \n \t LEXICON PATTERN Rules define <=> ->"
            .split(' ')
            .chain([" "]),
    );
    let files = [&FILES[..], &[("other/a.lexd", LEXD)]].concat();
    let (mut client, mut random) = (Client::new(&files), fastrand::Rng::with_seed(20));
    for _ in 0..60 {
        let (file, original) = files[random.usize(..files.len())];
        let length = client.open(file).text(file).len();
        client.splice(file, 0..length, original);
        for _ in 0..5 {
            let text = client.text(file);
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            client.splice(
                file,
                start..text.floor_char_boundary(start + random.usize(..4)),
                pieces[random.usize(..pieces.len())],
            );
            let position = client.position(file, start);
            let range = json!({"start": position, "end": position});
            let params = json!({"textDocument": {"uri": client.uri(file)}, "position": position, "range": range, "newName": "New"});
            for method in [
                "definition",
                "references",
                "completion",
                "documentSymbol",
                "semanticTokens/range",
                "codeAction",
                "hover",
                "rename",
            ] {
                let answer = client.request(&format!("textDocument/{method}"), params.clone());
                assert!(
                    answer.get("code").is_none() || method == "rename",
                    "{method} in {:?}: {answer}",
                    client.text(file)
                );
            }
            // It reads each range, and so fails on one that is not in the text.
            client.settle(file).diagnostics();
        }
    }
}
