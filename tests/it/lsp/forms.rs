use serde_json::json;

use super::client::Client;
use super::{FILES, LEXD};
use crate::support::Project;

const NOUNS: &str = "stems/nouns.lexc";

#[test]
fn hovering_shows_forms_and_definitions() {
    let mut client = Client::new(&[&FILES[..], &[("other/a.lexd", LEXD)]].concat());
    let places = [
        (NOUNS, "f‸ly"),
        (NOUNS, "@P.‸COUNT"),
        (NOUNS, "cat ‸Number"),
        ("root.lexc", "+N+‸Pl:"),
        ("spelling.twolc", "\"‸Epenthesis"),
        ("spelling.twolc", "y:i ‸<=>"),
        ("cleanup.xfst", "Border ‸->"),
        ("cleanup.xfst", "Erase ‸Border"),
        ("cleanup.xfst", "# ‸last"),
        ("other/a.lexd", "‸cat"),
        ("other/a.lexd", "<pl>:‸s"),
    ];
    insta::assert_snapshot!(
        places
            .map(|(file, place)| format!("=== {place}\n{}\n", client.hover(file, place)))
            .concat()
    );
}

#[test]
fn a_paradigm_follows_the_unsaved_rules_past_a_half_typed_line() {
    let mut client = Client::new(&FILES);
    assert!(client.hover(NOUNS, "‸cat").contains(" cats\n"));
    client.open("spelling.twolc").replace("spelling.twolc", "s x ;", "s x t ;");
    assert!(client.hover(NOUNS, "‸cat").contains(" cates\n"));
    let shown = client.open(NOUNS).replace(NOUNS, "fox Number ;", "fox Nu").hover(NOUNS, "‸cat");
    assert!(
        shown.contains(" cates\n") && shown.contains("without the lines that have errors"),
        "{shown}"
    );
}

#[test]
fn a_grammars_text_cannot_leave_its_code_block() {
    let mut client = Client::new(&[("a.lexc", "LEXICON Root\nx:```%\n```[a](b) # ;\n")]);
    assert_eq!(client.hover("a.lexc", "‸x:"), "Paradigm:\n````text\nx  ```\n```[a](b)\n````");
}

#[test]
fn saving_runs_the_tests_and_says_what_changed() {
    let tests = [
        ("tests/nouns.yaml", "Tests:\n  Nouns:\n    cat+N+Pl: cats\n    fox+N+Pl: foxes\n"),
        ("tests/a.words", "cats\nfoxes\n"),
    ];
    let project = Project::new(&[&FILES[..], &tests].concat());
    project.shell("morfa test --accept; git init -q; git add .; git -c user.name=A -c user.email=a@example.org commit -qm first");
    let mut client = Client::with(project, json!({}));
    client.open("spelling.twolc").replace("spelling.twolc", "s x ;", "s ;").save("spelling.twolc");
    client.until(|client| !client.shown.is_empty());
    let mut report = String::new();
    for (place, test) in client.with_code("failing-test") {
        let cause = &test["relatedInformation"][0]["location"];
        report += &format!(
            "{place}\n{}\n-> {}\n\n",
            test["message"].as_str().unwrap(),
            client.show(&cause["uri"], &cause["range"])
        );
    }
    client.replace("spelling.twolc", "= s ;", "= s x ;").save("spelling.twolc");
    client.until(|client| client.shown.len() > 1);
    assert_eq!(client.diagnostics(), [""; 0]);
    insta::assert_snapshot!(report + &client.shown.join("\n"));
}
