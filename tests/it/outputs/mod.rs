//! What commands write: nothing is lost, and formats are chosen alike.

use std::io::{BufRead, BufReader, Write};

use crate::support::Project;

const LEXICON: &str = "Multichar_Symbols +N +Pl\nLEXICON Root\ncat+N:cat # ;\ncat+N+Pl:cats # ;\n";

fn project() -> Project {
    Project::new(&[
        ("g.lexc", LEXICON),
        ("other.xfst", "regex a ;"),
        ("script.foma", "regex a ;"),
        ("rules.cfg", "S -> 'a' | 'b'"),
        ("list.xfst", "read text words.txt"),
        ("words.txt", "cat\n"),
        ("net.att", "0\t1\ta\tb\n1\n"),
        ("t.yaml", "Tests:\n  nouns:\n    cat+N: cat\n"),
        ("t.trees", "(S (N cats))"),
        ("morfa.toml", "sources = ['g.lexc']"),
    ])
}

#[test]
fn no_command_overwrites_a_source() {
    let project = project();
    let commands = [
        "compile g.lexc -o",
        "convert g.lexc --to att -o",
        "draw g.lexc --to dot -o",
        "diff g.lexc g.lexc -o",
        "test g.lexc t.yaml --junit",
        "push g.lexc -o",
        "learn ngram words.txt -o",
        "learn weights g.lexc words.txt -o",
        "learn pcfg t.trees -o",
    ];
    for source in ["g.lexc", "./other.xfst", "script.foma", "rules.cfg", "morfa.toml"] {
        let before = project.read(source);
        for command in commands {
            let arguments = Vec::from_iter(command.split(' ').chain([source]));
            assert!(project.run(&arguments).failure().contains("overwritten"), "{arguments:?}");
        }
        let save = format!("regex a ; save stack {source}");
        assert!(project.pipe(&["run"], save).failure().contains("overwritten"));
        assert_eq!(project.read(source), before);
    }
}

#[test]
fn no_command_overwrites_its_input() {
    let project = project();
    project.shell("ln -s words.txt link.txt");
    for command in [
        "compile list.xfst -o words.txt",
        "compile list.xfst -o link.txt",
        "diff g.lexc list.xfst -o words.txt",
        "convert net.att -o net.att",
        "draw net.att --to dot -o net.att",
        "test g.lexc t.yaml --junit t.yaml",
        "learn pcfg t.trees -o t.trees",
    ] {
        let said = project.run(&Vec::from_iter(command.split(' '))).failure();
        assert!(said.contains("is an input"), "{command}: {said}");
    }
    assert_eq!(project.read("words.txt"), b"cat\n");
}

#[test]
fn what_was_generated_can_be_made_again() {
    project().shell(
        "for round in 1 2; do
            morfa convert g.lexc -o net.foma; morfa learn pcfg t.trees -o learned.cfg
            echo 'regex a ; print words > made.regex' | morfa run
        done
        morfa compile g.lexc -o net.morfa; morfa push net.morfa -o net.morfa",
    );
}

#[test]
fn standard_output_keeps_its_place_in_a_shared_file() {
    let log = project().shell(
        "{ echo before; morfa draw net.att --to dot -o /dev/stdout; echo after; } > log; cat log",
    );
    assert!(log.starts_with("before\ndigraph") && log.ends_with("}\nafter\n"), "{log}");
}

#[test]
fn the_extension_chooses_the_format() {
    let project = project();
    project.shell("for end in morfa bin hfstol hfst att; do morfa compile -o n.$end; done; morfa diff g.lexc n.hfstol -o d.json");
    for (file, start) in [
        ("n.bin", &b"\x89morfa"[..]),
        ("n.hfstol", b"HFST"),
        ("n.att", b"0\t1"),
        ("d.json", b"{\"verdict\":\"same\""),
    ] {
        assert!(project.read(file).starts_with(start), "{file}");
    }
}

#[test]
fn limits_and_json_work_alike() {
    let printed = project().shell(
        "morfa words --pairs -n 1 --format json
        morfa paradigm cat -n 1 --format json
        morfa analyze cats -n 1 --format json
        morfa suggest cots -n 1 --format json
        morfa score cat -n 1 --format json
        echo 'cat dog fox dog' | morfa coverage -n 1 --format json
        morfa test t.yaml --format json
        morfa explain cat+N+Pl --format json
        morfa explain cat+N+Plur cats --format json || true",
    );
    insta::assert_snapshot!(printed);
}

#[test]
fn a_net_that_is_overwritten_keeps_answering() {
    let mut random = fastrand::Rng::with_seed(1);
    let word = |_| (0..14).map(|_| random.lowercase()).chain(" # ;\n".chars()).collect::<String>();
    let project = project();
    project.write("big.lexc", LEXICON.to_owned() + &(0..40_000).map(word).collect::<String>());
    project.run(&["compile", "big.lexc", "-o", "live.morfa"]).success();
    let mut child = project.command(&["analyze", "live.morfa"]).spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut answers =
        BufReader::new(output).lines().map(Result::unwrap).filter(|line| !line.is_empty());
    writeln!(input, "cat").unwrap();
    assert_eq!(answers.next().unwrap(), "cat\tcat+N");
    project.write("live.morfa", "");
    writeln!(input, "cats").unwrap();
    assert_eq!(answers.next().unwrap(), "cats\tcat+N+Pl");
    drop(input);
    assert!(child.wait().unwrap().success());
}
