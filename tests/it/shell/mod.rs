//! `morfa shell` and `morfa run`.

use std::io::{BufRead, BufReader, Write};

use crate::support::Project;

const NOUNS: &str = r#"define Stem {cat} | {fox} | {reverse} | {size} ;
regex Stem ["+Sg":0 | "+Pl":s] .o. [..] -> e || x _ s ;
"#;

#[test]
fn the_printing_commands() {
    let commands = [
        "define Rule a -> b::1.5 ;",
        "define F(X) X X ;",
        "regex {cat} \"+Pl\":s\n  | {ox} ;",
        "net",
        "sigma",
        "size",
        "labels",
        "words",
        "pairs",
        "upper-words",
        "lower-words 1",
        "pss",
        "print longest-string-size",
        "print defined",
        "print net Rule",
        "up cats",
        "down ox",
        "up dog",
        "med cuts",
        "write att",
        "write prolog",
        "name net Nouns",
        "print stack",
        "help compose",
        "set print-space ON",
        "words",
        "up cats",
        "show print-space",
    ];
    let script =
        commands.map(|command| format!("echo > {}\n{command}\n", command.replace('\n', "")));
    insta::assert_snapshot!(Project::new(&[]).pipe(&["shell"], script.concat()).success());
}

#[test]
fn listings_and_lookups_obey_flags_unless_told_otherwise() {
    let script = r#"regex ["@P.F.A@" a | b] "@R.F.A@" ;
        words
        set show-flags ON
        up a
        set show-flags OFF
        set obey-flags OFF
        words
        up b"#;
    assert_eq!(Project::new(&[]).pipe(&["run"], script).success(), "a\n@P.F.A@a@R.F.A@\na\nb\nb\n");
}

#[test]
fn an_endless_listing_is_cut_short_and_says_so() {
    let run = Project::new(&[]).pipe(&["run"], "regex a+ ;\nwords\nrandom-words 4");
    assert!(run.stderr.contains("these are the first 100"));
    assert_eq!(run.success().lines().count(), 104);
}

#[test]
fn an_error_ends_a_run_but_only_the_command_of_a_shell() {
    let project = Project::new(&[("half.xfst", "clear stack\nregex [ ;")]);
    let script = "regex a ;\nregex b^4000000000 ;\nsource half.xfst\nwords\n";
    let (shell, run) = (project.pipe(&["shell"], script), project.pipe(&["run"], script));
    assert_eq!((shell.status, shell.stdout.as_str()), (2, "a\n"));
    assert_eq!((run.status, run.stdout.as_str()), (2, ""));
}

#[test]
fn apply_takes_words_from_lines_files_and_the_pipe() {
    let project = Project::new(&[("in.txt", "cats\n"), ("g.xfst", &format!("{NOUNS}apply up\n"))]);
    let script = format!("{NOUNS}apply down\nfox+Pl\ndog\nEND;\nup < in.txt > out.txt\nup cat\n");
    for command in ["run", "shell"] {
        assert_eq!(project.pipe(&[command], &script).success(), "foxes\n???\ncat+Sg\n");
        assert_eq!(project.read("out.txt"), b"\ncats\ncat+Pl\n");
    }
    assert_eq!(project.pipe(&["run", "g.xfst"], "foxes\n").success(), "fox+Pl\n");
}

#[test]
fn what_is_written_reads_back_the_same() {
    let project = Project::new(&[]);
    let forms = [
        ("save stack n.bin", "load stack n.bin"),
        ("save stack n.morfa", "load stack n.morfa"),
        ("save stack n.hfst", "load n.hfst"),
        ("write att > n.att", "read att n.att"),
        ("write prolog > n.pl", "read prolog n.pl"),
        ("define N ;\nsave defined d.bin", "load defined d.bin\npush N"),
    ];
    let net = r#"regex [%0:0 | %?:%" | % :a]::2 | ? ;"#;
    for (write, read) in forms {
        project.pipe(&["run"], format!("{net}\n{write}")).success();
        let script = format!("{net}\n{read}\nassert test equivalent\nset print-weight ON\nup \"");
        assert!(project.pipe(&["run"], script).success().ends_with("?\t2\n"), "{write}");
    }
}

#[test]
fn bare_words_go_through_the_grammar() {
    let project = Project::new(&[("g.xfst", NOUNS)]);
    let typed = "foxes\ncat+Pl\ndog\nreverse\nup size\npush Stem\nsize\n";
    let shown = "fox+Pl\ncats\n???\nreverse+Sg\nsize+Sg\n14 states, 16 arcs, 4 paths.\n";
    assert_eq!(project.pipe(&["shell", "g.xfst"], typed).success(), shown);
}

#[test]
fn reload_picks_up_edits_and_survives_a_broken_one() {
    let lexicon = |entries: &str| format!("LEXICON Root\n{entries}\n");
    let project = Project::new(&[("g.lexc", &lexicon("cat # ;"))]);
    let mut shell = project.command(&["shell", "g.lexc"]).spawn().unwrap();
    let (mut stdin, mut stdout) =
        (shell.stdin.take().unwrap(), BufReader::new(shell.stdout.take().unwrap()));
    let mut ask = move |typed: &str| {
        let mut answer = String::new();
        writeln!(stdin, "{typed}").unwrap();
        stdout.read_line(&mut answer).unwrap();
        answer
    };
    assert_eq!(ask("dog"), "???\n");
    project.write("g.lexc", lexicon("dog # ;"));
    assert_eq!(ask("reload\ndog"), "dog\n");
    project.write("g.lexc", lexicon("< [ > # ;"));
    assert_eq!(ask("reload\ndog"), "dog\n");
    drop(ask);
    assert_eq!(shell.wait().unwrap().code(), Some(2));
}

#[test]
fn a_mistyped_command_is_not_taken_for_a_word() {
    let project = Project::new(&[("g.regex", "{ice cream} ;")]);
    let run = project.pipe(&["shell", "g.regex"], "prnt words\nice cream\nice tea\n");
    assert!(run.stderr.contains("print words"), "{}", run.stderr);
    assert_eq!(run.stdout, "ice cream\n???\n");
}
