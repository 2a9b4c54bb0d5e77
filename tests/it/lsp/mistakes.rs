use serde_json::json;

use super::client::Client;
use super::{FILES, LEXD};
use crate::support::Project;

const NOUNS: &str = "stems/nouns.lexc";
const NONE: [&str; 0] = [];

#[test]
fn unsaved_text_is_checked_across_files_and_nothing_is_written() {
    let mut client = Client::new(&FILES);
    assert_eq!(client.open("root.lexc").diagnostics(), NONE);
    let found = client.replace("root.lexc", "LEXICON Number", "LEXICON Count").diagnostics();
    assert_eq!(found[0], "unreachable-lexicon root.lexc:7 Count");
    assert_eq!(
        found[1..],
        [2, 3, 4, 5].map(|line| format!("undefined-continuation {NOUNS}:{line} Number"))
    );
    client
        .notify("textDocument/didClose", json!({"textDocument": {"uri": client.uri("root.lexc")}}));
    client.until(|client| client.with_code("undefined-continuation").is_empty());
    for (name, text) in FILES {
        assert_eq!(client.project.read(name), text.as_bytes());
    }
}

#[test]
fn each_kind_of_quick_fix_mends_its_mistake() {
    let mut client = Client::new(&FILES);
    for (file, old, new, place, title) in [
        (NOUNS, "cat Number", "cat Nubmer", "Nub‸mer", "Change `Nubmer` to `Number`"),
        (NOUNS, "cat Number", "cat+Anim:cat Number", "+An‸im", "Declare `+Anim`"),
        (NOUNS, "fox Number", "fox+Pk:fox Number", "+P‸k", "Declare `+Pk`"),
        (NOUNS, "fox+Pk", "fox+SG", "+S‸G", "Change `+SG` to `+Sg`"),
        (NOUNS, "fly Number", "fl\u{443}:fl\u{443} Number", "‸fl", "Write `fly`, with a Latin `y`"),
        (NOUNS, "rice Number ;", "rice Number", "rice ‸Number", "Add `;`"),
        ("spelling.twolc", "[ Hiss", "[ Hisss", "‸Hisss", "Change `Hisss` to `Hiss`"),
        (
            "spelling.twolc",
            "y:i <=>",
            "y:e <=> x _ ; \"Other\" y:i <=>",
            "‸y:e",
            "Add `y:e` to the Alphabet",
        ),
        ("cleanup.xfst", "regex Erase", "regex Erasse", "‸Erasse", "Change `Erasse` to `Erase`"),
    ] {
        assert_ne!(client.open(file).replace(file, old, new).diagnostics(), NONE, "{new}");
        assert_eq!(client.fix(file, place, title).diagnostics(), NONE, "{new}");
    }
    assert!(client.text(NOUNS).contains("fly:fly Number"));
}

#[test]
fn a_lexicon_with_no_declarations_gains_them() {
    let mut client = Client::new(&[("a.lexc", "LEXICON Root\ncat+Noun:cat # ;\n")]);
    assert_eq!(client.open("a.lexc").fix("a.lexc", "+‸Noun", "Declare").diagnostics(), NONE);
    assert!(client.text("a.lexc").starts_with("Multichar_Symbols +Noun\n\nLEXICON Root"));
}

#[test]
fn a_half_typed_line_hides_no_other_mistake_and_causes_none() {
    let mut client = Client::new(&[&FILES[..], &[("other/a.lexd", LEXD)]].concat());
    client.open(NOUNS).replace(NOUNS, "fox Number", "fox Numbr");
    client.open("spelling.twolc").replace("spelling.twolc", "| y: ]", "| Vow: ]");
    client.open("cleanup.xfst").replace("cleanup.xfst", "Erase Border", "Erase Bordr");
    client.open("other/a.lexd").replace("other/a.lexd", "] Number", "] Number\nNumbr");
    let before = client.diagnostics();
    assert_eq!(before.len(), 4, "{before:?}");
    client.replace(NOUNS, "cat Number ;", "cat Num");
    client.open("root.lexc").replace("root.lexc", "Nouns ;", "Nouns \"");
    client.replace("spelling.twolc", "y:i <=> _", "y:i <=> [ _");
    client.replace("cleanup.xfst", "| %+Pl", "| [");
    client.replace("other/a.lexd", "<n><sg>:", "<n><sg");
    let (kept, new): (Vec<_>, Vec<_>) =
        client.diagnostics().into_iter().partition(|each| before.contains(each));
    assert_eq!(kept, before);
    assert!(new.len() == 5 && new.iter().all(|each| each.starts_with("error")), "{new:?}");
}

#[test]
fn what_only_a_net_shows_follows_in_a_pause() {
    let mut client = Client::new(&FILES);
    client.open("spelling.twolc").replace(
        "spelling.twolc",
        "Rules\n",
        "Rules\n\"Keep\" y:y <= _ %^ ;\n",
    );
    client.until(|client| !client.with_code("rule-conflict").is_empty());
}

#[test]
fn without_a_manifest_neighbours_make_one_lexicon_and_what_is_unseen_raises_no_alarm() {
    let files = [
        ("src/root.lexc", "Multichar_Symbols +N @R.X.y@\nLEXICON Root\nNouns ;\nPunctuation ;\n"),
        (
            "src/stems/nouns.lexc",
            "LEXICON Nouns\ncat+N:cat # ;\n@R.X.y@ox Shared ;\nLEXICON ForOthers\na # ;\n",
        ),
        ("src/generated/lexicon.lexc", "LEXICON Root\nbroken\n"),
        ("src/filter.xfscript", "define Only @\"built-later.hfst\" .o. FromElsewhere ;\n"),
        ("shared/stems.lexc", "LEXICON Names\nOslo+Prop:Oslo Place ;\n"),
    ];
    let mut client = Client::new(&files);
    let nouns = "src/stems/nouns.lexc";
    assert_eq!(
        client.open(nouns).open("src/filter.xfscript").open("shared/stems.lexc").diagnostics(),
        NONE
    );
    assert_eq!(
        client.locations("references", nouns, "‸Nouns"),
        ["src/root.lexc:3 Nouns", "src/stems/nouns.lexc:1 Nouns"]
    );
    let found = client.replace(nouns, "cat+N:cat #", "cat+Verb:cat Nuons").diagnostics();
    assert_eq!(
        found,
        [
            format!("undeclared-tag {nouns}:2 +Verb"),
            format!("undefined-continuation {nouns}:2 Nuons")
        ]
    );
}

#[test]
fn a_manifest_in_mid_edit_keeps_its_last_good_state() {
    let mut client = Client::new(&FILES);
    let found =
        client.open("morfa.toml").replace("morfa.toml", "'cleanup.xfst']", "'clea").diagnostics();
    assert!(found.len() == 1 && found[0].starts_with("error morfa.toml:"), "{found:?}");
    assert!(client.open(NOUNS).hover(NOUNS, "‸fox").contains("foxes"));
    assert_eq!(client.replace("morfa.toml", "'clea", "'cleanup.xfst']").diagnostics(), NONE);
}

#[test]
fn check_fix_makes_only_the_certain_fixes() {
    let lexicon = "\u{feff}LEXICON Root\r\ncat+Noun:c\u{430}t Numbr ;\r\ndog+Verb:dog Tense ;\r\nfox Tesne ;\r\n\
        LEXICON Number\r\n# ;\r\nLEXICON Tense\r\n# ;\r\n";
    let project = Project::new(&[("a.lexc", lexicon)]);
    let run = project.run(&["check", "--fix", "--message-format", "short", "a.lexc"]);
    let fixed = String::from_utf8(project.read("a.lexc")).unwrap();
    assert!(
        fixed.starts_with('\u{feff}')
            && fixed.matches('\n').count() == fixed.matches("\r\n").count()
    );
    insta::assert_snapshot!(format!(
        "{}{}\n{}",
        run.stdout,
        run.stderr,
        fixed[3..].replace('\r', "")
    ));
    assert_eq!(project.run(&["check", "--fix", "a.lexc"]).success(), "");

    let legacy = b"LEXICON Root\ncaf\xe9+Noun:x # ;\n";
    project.write("b.lexc", legacy);
    assert!(
        project
            .check(&["--fix", "--encoding", "latin1", "b.lexc"])
            .contains("`b.lexc` is not in UTF-8, so it is not fixed")
    );
    assert_eq!(project.read("b.lexc"), legacy);
}

#[test]
fn check_watch_follows_a_file_that_a_script_reads() {
    use std::io::{BufRead, BufReader};
    let project =
        Project::new(&[("g.xfst", "read lexc a.lexc\n"), ("a.lexc", "LEXICON Root\ncat\n")]);
    let mut watcher = project.command(&["check", "--watch", "g.xfst"]).spawn().unwrap();
    let mut lines = BufReader::new(watcher.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.next().unwrap().starts_with("Watching"));
    project.write("a.lexc", "LEXICON Root\ncat # ;\n");
    assert_eq!(lines.next().unwrap(), "No mistake was found.");
    watcher.kill().unwrap();
    assert!(
        String::from_utf8(watcher.wait_with_output().unwrap().stderr)
            .unwrap()
            .contains("has no `;`")
    );
}
