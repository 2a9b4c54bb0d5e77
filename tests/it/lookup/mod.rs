//! `analyze`, `generate` and `lookup`.

use std::io::{BufRead, BufReader, Write};

use insta::assert_snapshot;

use crate::support::Project;

const XEROX: &str = r#"
Multichar_Symbols +N +V +Sg +Pl +Sg3 +Prop +Punct +Cmp Neg+
LEXICON Root
walk Noun ;
walk+V+Sg3:walks # "weight: 1.5" ;
café Noun ;
Neg+do+V:undo # ;
side+N+Cmp#walk:sidewalk Noun ;
New% York+Prop:New% York # ;
%"+Punct:%" # ;
LEXICON Noun
+N+Sg:0 # ;
+N+Pl:s # ;
"#;

const APERTIUM: &str = "
Multichar_Symbols %<n%> %<pl%> %<sym%> %<v%> %<prn%>
LEXICON Root
cat%<n%>%<pl%>:cats # ;
give%<v%>+me%<prn%>:gimme # ;
$%<sym%>:$ # ;
%<%<sym%>:%< # ;
";

fn project() -> Project {
    Project::new(&[("xerox.lexc", XEROX), ("apertium.lexc", APERTIUM)])
}

/// Standard output of `morfa ARGUMENTS` with `input`.
fn output(arguments: &str, input: impl AsRef<[u8]>) -> String {
    project().pipe(&arguments.split(' ').collect::<Vec<_>>(), input).success()
}

#[test]
fn every_format() {
    let mut shown = String::new();
    for format in ["plain", "plain --weights", "hfst", "json", "cg --weights", "apertium"] {
        let command = format!("analyze xerox.lexc --format {format}");
        shown +=
            &format!("$ {command}\n{}", output(&command, "walks\nundo\nsidewalks\n\"\nz\\z\n"));
    }
    for command in [
        "analyze apertium.lexc --format cg gimme",
        "analyze apertium.lexc --format apertium cats $ < a/b",
        "generate apertium.lexc --format apertium cat<n><pl> cat<v>",
        "analyze xerox.lexc --limit 1 walks",
    ] {
        shown += &format!("$ {command}\n{}", output(command, ""));
    }
    assert_snapshot!(shown);
}

#[test]
fn running_text() {
    let text = "New York  WALKS, [Cafe\u{301}s]\nNew\nYork";
    let expected = "^New York/New York+Prop$  ^WALKS/walk+N+Pl/walk+V+Sg3$, \
        \\[^Cafe\u{301}s/café+N+Pl$\\]\n^New/*New$\n^York/*York$";
    assert_eq!(output("analyze xerox.lexc --text --format apertium", text), expected);
    assert_eq!(output("analyze xerox.lexc --text --exact Walk.", ""), "Walk\t+?\n\n.\t+?\n\n");
}

#[test]
fn second_tries_can_be_turned_off() {
    let input = " walk\ncafe\u{301}\nWalk\n";
    let unknown =
        |options| output(&format!("analyze xerox.lexc{options}"), input).matches("+?").count();
    assert_eq!([" --exact", "", " --ignore-case"].map(unknown), [3, 1, 0]);
}

#[test]
fn threads_and_the_cache_change_nothing() {
    let words = ["walks", "New", "York", "undo", "café", "zzz", "walk."];
    let mut random = fastrand::Rng::with_seed(1);
    let mut input: String = (0..3000)
        .map(|_| words[random.usize(..7)].to_owned() + ["\n", " "][random.usize(..2)])
        .collect();
    input += "\n";
    for mode in ["", " --text"] {
        let [plain, fast] = ["1 --no-cache", "3"]
            .map(|how| output(&format!("analyze xerox.lexc{mode} --threads {how}"), &input));
        assert!(plain == fast && plain.len() > input.len());
    }
}

#[test]
fn a_line_of_text_longer_than_any_buffer_is_split_as_a_short_one() {
    let phrase = format!("New York{}", " ".repeat(989));
    let found = output("analyze xerox.lexc --text", phrase.repeat(900));
    assert!(found == "New York\tNew York+Prop\n\n".repeat(900));
}

#[test]
fn a_program_that_waits_is_answered() {
    let project = project();
    for arguments in [&["analyze", "xerox.lexc"][..], &["analyze", "xerox.lexc", "--text"]] {
        let mut child = project.command(arguments).spawn().unwrap();
        let (mut ask, answers) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let mut answers = BufReader::new(answers).lines().map(Result::unwrap);
        for (line, expected) in [("walk\n", "walk\twalk+N+Sg"), ("zzz\r", "zzz\t+?")] {
            ask.write_all(line.as_bytes()).unwrap();
            assert_eq!([(); 2].map(|()| answers.next().unwrap()), [expected, ""]);
        }
        drop(ask);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn an_undecodable_line_is_reported_and_the_run_goes_on() {
    let input = b"walk\r\ncaf\xe9\r\nundo";
    let run = project().pipe(&["analyze", "xerox.lexc"], input);
    assert_snapshot!(run.stderr, @"warning: line 2 of the input is not Unicode text; `--encoding` reads a code page such as latin1");
    assert_eq!(run.success(), "walk\twalk+N+Sg\n\ncaf\u{fffd}\t+?\n\nundo\tNeg+do+V\n\n");
    assert!(output("analyze xerox.lexc --encoding latin1", input).contains("café\tcafé+N+Sg"));
}

#[test]
fn endless_results_are_never_passed_off_as_complete() {
    let project = Project::new(&[("loop.att", "0\t0\t@0@\ta\n0\t0\t@0@\tb\n0\t1\tx\tx\n1\n")]);
    let plain = project.run(&["generate", "loop.att", "x"]);
    assert_snapshot!(plain.stderr, @"warning: the results for `x` are truncated after 1000; `--limit` and `--max-steps` set how far the search goes");
    let json = project.run(&["generate", "loop.att", "x", "--format", "json"]).success();
    assert!(json.ends_with("\"truncated\": true}\n"));
}

#[test]
fn a_net_stored_inverted_gets_a_hint() {
    let project = Project::new(&[("ana.att", "0\t1\tb\ta\n1\n")]);
    let run = project.run(&["analyze", "ana.att", "b"]);
    assert_snapshot!(run.stderr, @"warning: `b` is found only on the net's other side: if it is stored inverted, as HFST's analyzers are, add `--invert`");
    let run = project.run(&["analyze", "ana.att", "b", "--invert"]);
    assert_eq!((&*run.stdout, &*run.stderr), ("b\ta\n\n", ""));
}

#[test]
fn a_damaged_net_is_refused() {
    let project = project();
    project.run(&["compile", "xerox.lexc", "-o", "x.morfa"]).success();
    project.write("x.morfa", &project.read("x.morfa")[..500]);
    let error = project.run(&["analyze", "x.morfa", "walk"]).failure();
    assert!(error.contains("`x.morfa` is damaged: it is cut short"), "{error}");
}

/// The expected text is what flookup 0.10 prints.
#[test]
fn lookup_takes_flookups_flags_and_several_nets() {
    let nets = "0\t1\ta\tb\n0\t1\tc\td\n1\n--\n0\t1\tb\tx\n0\t1\tz\tb\n1\n";
    let project = Project::new(&[("two.att", nets)]);
    for (flags, expected) in [
        (&[][..], "a\t+?\n\nx\ta\n\nb\t+?\n\n"),
        (&["-a"], "a\t+?\n\nx\tb\n\nb\ta\n\n"),
        (&["-qbi"], "a\tx\n\nx\t+?\n\nb\t+?\n\n"),
        (&["-i", "-a", "-x"], "b\n\n+?\n\nx\n\n"),
        (&["-s", "->", "-w", ""], "a->+?\nx->a\nb->+?\n"),
    ] {
        let arguments = [&["lookup"], flags, &["two.att"]].concat();
        assert_eq!(project.pipe(&arguments, "a\nx\nb\n").success(), expected, "{flags:?}");
    }
}

#[test]
fn a_word_is_found_in_any_equivalent_spelling() {
    // Mixed forms, a letter that NFC replaces, and marks out of their canonical order.
    let words = ["u\u{308}ñ", "\u{1f71}ν", "\u{958}a", "\u{628}\u{651}\u{64e}", "ê\u{323}"];
    let project =
        Project::new(&[("g.lexc", &format!("LEXICON Root\n{} # ;", words.join(" # ;\n")))]);
    let typed = ["üñ", "\u{3ac}ν", "\u{915}\u{93c}a", "\u{628}\u{64e}\u{651}", "\u{1ec7}"];
    for (word, typed) in words.into_iter().zip(typed) {
        assert_eq!(
            project.run(&["analyze", "g.lexc", typed]).success(),
            format!("{typed}\t{word}\n\n")
        );
        assert!(project.analyze("g.lexc", typed).is_empty());
    }
}
