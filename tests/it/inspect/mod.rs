//! `morfa info`, `morfa words` and `morfa draw`.

use std::io::{BufRead, BufReader};

use insta::assert_snapshot;

use crate::support::Project;

/// `(un) do (+Pl:s)`, where a flag keeps `un` from the plural, then any number of ` ?`.
const NET: &str = "\
0 1 @P.NEG.ON@ @P.NEG.ON@\n1 2 u u\n2 3 n n\n3 4 d d\n0 4 d d\n4 5 o o\n5 6 @D.NEG@ @D.NEG@
6 7 +Pl s 1.5\n7 8 @_SPACE_@ @_SPACE_@\n8 7 @_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@\n5\n7 0.5\n";

/// Symbols that mean something in SVG, in DOT or in a label.
const AWKWARD: &str =
    "0 1 </text> \"\n0 1 &amp; \\\n0 1 ? ε\n1 1 \u{301} \u{1}\n1 0 @_TAB_@ :\n1\n";

fn run(net: &str, command: &str, options: &str) -> crate::support::Run {
    let arguments = [command, "net.att"].into_iter().chain(options.split_whitespace());
    Project::new(&[("net.att", net)]).run(&Vec::from_iter(arguments))
}

fn words(options: &str) -> String {
    run(NET, "words", options).success().replace('\n', "|")
}

#[test]
fn info_gives_figures_and_the_alphabet() {
    let plain = run(NET, "info", "").success();
    let (sizes, rest): (Vec<_>, Vec<_>) = plain.lines().partition(|line| line.starts_with("size"));
    assert_snapshot!(rest.join("\n"), @r"
    kind       weighted transducer, with wildcards for other symbols
    states     9 (2 final)
    arcs       10
    paths      cyclic, before flags are checked
    letters    6
               ␣ d n o s u
    multichar  1
               +Pl
    flags      2
               NEG: ON
    ");
    assert!(sizes[0].ends_with(" as a .morfa file"));

    let project = Project::new(&[("net.att", "0 1 a a\n0 1 b b\n1 2 c c\n1\n2\n")]);
    project.run(&["convert", "net.att", "-o", "net.morfa"]).success();
    let json = project.run(&["info", "net.att", "--format", "json"]).success();
    let mut json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(json["bytes"].take(), project.read("net.morfa").len());
    assert_snapshot!(json, @r#"{"acceptor":true,"arcs":3,"bytes":null,"cyclic":false,"final_states":2,"flags":[],"letters":["a","b","c"],"multichar":[],"paths":"4","states":3,"weighted":false,"wildcards":false}"#);
}

#[test]
fn info_shows_every_net_of_a_file_as_it_is_stored() {
    let plain = run("0 1 a a\n0 2 a a\n1\n2\n--\n0\n", "info", "").success();
    let kept = plain.lines().filter(|line| line.starts_with("net") || line.starts_with("states"));
    assert_eq!(
        Vec::from_iter(kept),
        [
            "net        1 of 2",
            "states     3 (2 final)",
            "net        2 of 2",
            "states     1 (1 final)"
        ]
    );
}

#[test]
fn words_come_shortest_first_with_flags_obeyed() {
    assert_eq!(words("-n 5"), "do|dos|undo|dos ?|dos ? ?|");
    assert_eq!(words("--upper -n 3"), "do|undo|do+Pl|");
    assert_eq!(words("--pairs -n 3"), "do\tdo|do+Pl\tdos|undo\tundo|");
    assert_eq!(words("--show-flags --match ^un"), "@P.NEG.ON@undo|");
    assert_eq!(run("0 1 @_TAB_@ a\n1\n", "words", "--pairs").success(), "\\t\ta\n");
}

#[test]
fn a_pattern_narrows_even_an_endless_listing() {
    assert_eq!(words(r"--match o$"), "do|undo|");
    assert_eq!(words(r"--match (?i)^\p{Lu}{2,3}$"), "do|dos|");
    assert_eq!(words(r"--match ^(un|x)*do\b"), "do|undo|");
    assert_eq!(words(r"--match-upper Pl$"), "dos|");
    assert_eq!(words(r"--upper --match-lower s(\s\?){2}$"), "do+Pl ? ?|");
    assert_eq!(words(r"--pairs --match \+P.$|^u"), "do+Pl\tdos|undo\tundo|");
    assert_eq!(words("--match zebra"), "");
    let refusals = ["--match +Pl", "--match a{9999}{9999}"].map(|o| run(NET, "words", o).failure());
    assert_snapshot!(refusals.concat());
}

#[test]
fn a_sample_is_fixed_by_its_seed_and_ends_with_the_words() {
    assert_eq!(words("--random --seed 1"), words("--random --seed 1"));
    assert_ne!(words("--random --seed 1"), words("--random --seed 2"));
    assert_eq!(words("--random").matches('|').count(), 20);
    assert!(["do|undo|", "undo|do|"].contains(&&*words("--random --match o$")));
}

#[test]
fn an_endless_listing_streams_until_the_pipe_closes() {
    let project = Project::new(&[("net.att", "0 0 a a\n0 0 b b\n0\n")]);
    let mut child = project.command(&["words", "net.att"]).spawn().unwrap();
    let line = BufReader::new(child.stdout.take().unwrap()).lines().nth(1023);
    assert_eq!(line.unwrap().unwrap(), "aaaaaaaaaa");
    assert!(child.wait().unwrap().success());
}

#[test]
fn pictures_keep_symbols_as_text() {
    assert_snapshot!("dot", run(NET, "draw", "--to dot -o -").success());
    assert_snapshot!("awkward_dot", run(AWKWARD, "draw", "--to dot -o -").success());
    assert_snapshot!("awkward_svg", run(AWKWARD, "draw", "--to svg -o -").success());
}

#[test]
fn states_of_a_tangled_net_never_overlap() {
    for seed in 0..5 {
        let mut generator = fastrand::Rng::with_seed(seed);
        let ring = (0..12).map(|state| (state, (state + 1) % 12));
        let arcs = ring.chain((0..20).map(|_| (generator.u32(..12), generator.u32(..12))));
        let net = String::from_iter(arcs.map(|(from, to)| format!("{from} {to} a b\n"))) + "0\n";
        let svg = run(&net, "draw", "--to svg -o -").success();
        let centre = |line: &str| {
            let fields = Vec::from_iter(line.strip_prefix("<circle cx=")?.split('"'));
            Some((fields[1].parse::<f64>().ok()?, fields[3].parse::<f64>().ok()?))
        };
        let centres = Vec::from_iter(svg.lines().filter_map(centre));
        assert_eq!(centres.len(), 11);
        for (position, (x, y)) in centres.iter().enumerate() {
            assert!(
                centres[..position].iter().all(|other| (x - other.0).hypot(y - other.1) > 40.0)
            );
        }
        assert_eq!(svg.matches("<path").count(), svg.matches(">a</tspan>").count() + 1);
    }
}

#[test]
fn a_net_too_large_to_read_is_refused_but_a_part_is_drawn() {
    let net =
        String::from_iter((0..200).map(|state| format!("{state} {} a a\n{state}\n", state + 1)));
    assert_snapshot!(run(&net, "draw", "-o net.svg").failure(), @r"
    error: the net is too large to read as a picture: it has 200 states and 199 arrows, and the limits are 150 and 250
     |
     = help: draw a part of it with `--match-upper` or `--match-lower`, or write a .dot file with `--force`
    ");
    assert_eq!(run(&net, "draw", "--to dot -o - --force").success().matches("->").count(), 200);
    let part = run(&net, "draw", "--to dot -o - --match-upper ^a{3}$").success();
    assert_eq!(part.matches("->").count(), 4);
}

#[test]
fn words_can_show_their_weights() {
    let project = Project::new(&[("g.regex", "a:x::2 | b:x::0.1 ;")]);
    let words = |options: &[&str]| {
        project.run(&[&["words", "g.regex", "--weights"], options].concat()).success()
    };
    assert_eq!(words(&[]), "x\t0.1\n");
    assert_eq!(words(&["--pairs"]), "a\tx\t2\nb\tx\t0.1\n");
    assert_eq!(words(&["--format", "json"]), "{\"form\":\"x\",\"weight\":0.1}\n");
}
