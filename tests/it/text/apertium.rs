use std::io::{Read, Write};

use morfa::Direction;
use morfa::stream::ApertiumStream;

use super::Trickle;
use crate::support::{Project, is_installed};

const LEXICON: &str = "Multichar_Symbols %<n%> %<np%> %<v%> %<pl%> %<pr%> %<det%>
LEXICON Root
owl%<n%>:owl # ;
owl%<n%>%<pl%>:owls # ;
ow%<v%>:owl # ;
Rose%<np%>:Rose # ;
rise%<v%>:rose # \"weight: 1\" ;
out%<pr%>:out # ;
out% of%<pr%>:out% of # ;
a%<pr%>+el%<det%>:al # ;
c%/o%<pr%>:c%/o # ;
grey%<n%>:grey # ;
grey%<n%>:gray # ;
";

const TEXT: &str =
    "Owl OWLS, Rose out of out often out[<b>\n]of [[t:1]]al[[/]] c\\/o \\^zz\\$ [a\\]b]\r\n";
const UNITS: &str = "^Owl<n><pl>$ [x]^OWL<n>$ ^grey<n>$ ^a<pr>+el<det>$ ^owl<n>+zz<n>$ ^owl<n># up$ ^*zz$ ^@zz<n>$ ^c\\/o<pr>$\\^\n";

fn project() -> Project {
    Project::new(&[("g.lexc", LEXICON), ("text", TEXT), ("units", UNITS)])
}

#[test]
fn the_stream_comes_through_both_ways() {
    insta::assert_snapshot!(project().shell(
        "for case in surface dictionary sensitive; do morfa analyze g.lexc --apertium --case $case < text | tr -d '\\r'; done
         for marks in lemma tags none; do morfa generate g.lexc --apertium --marks $marks < units; done
         morfa analyze g.lexc --apertium --weights Rose"
    ));
}

#[test]
fn a_malformed_stream_is_answered_up_to_the_place_that_the_error_names() {
    let project = project();
    let cases = [
        ("analyze", "owl\nå ^"),
        ("analyze", "owl [a\nb"),
        ("analyze", "owl\\"),
        ("generate", "^owl<n>$ ^owl<n> ^"),
        ("generate", "^owl<n>"),
    ];
    insta::assert_snapshot!(String::from_iter(cases.map(|(command, input)| {
        let run = project.pipe(&[command, "g.lexc", "--apertium"], input);
        format!("{input:?} gives {:?}\n{}", run.stdout.clone(), run.failure())
    })));
}

#[test]
fn how_the_stream_is_cut_changes_nothing_and_nothing_is_lost() {
    let net = morfa::Compiler::new().text("g.lexc", LEXICON).compile().unwrap().analyzer().unwrap();
    let pieces =
        ["out", "of", "owl", "z", " ", " ", "\n", "\0", "[\n]", "[[a\n]]", "\\\n", "\\[", "ж"];
    for seed in 0..100 {
        let mut random = fastrand::Rng::with_seed(seed);
        let text = String::from_iter((0..30).filter_map(|_| random.choice(pieces)));
        let [whole, cut] = [u64::MAX, 1].map(|size| {
            let (stream, mut output) = (ApertiumStream::new(&net, Direction::Analyze), Vec::new());
            stream.answer(&mut Trickle(text.as_bytes(), size), &mut output, &mut |_| {}).unwrap();
            String::from_utf8(output).unwrap()
        });
        assert_eq!(whole, cut, "seed {seed}");
        let forms = whole.split('$').map(|unit| unit.split('/').next().unwrap().replace('^', ""));
        // A blank within a multiword moves behind it.
        assert!(whole.contains("^out of/") || String::from_iter(forms) == text, "seed {seed}");
    }
}

#[test]
fn nul_gets_an_answer_while_the_pipe_is_open() {
    let project = project();
    let mut child = project.command(&["analyze", "g.lexc", "--apertium"]).spawn().unwrap();
    let (mut input, expected) = (child.stdin.take().unwrap(), b"^out/out<pr>$ \0");
    input.write_all(b"out \0").unwrap();
    let mut answer = [0; 15];
    child.stdout.as_mut().unwrap().read_exact(&mut answer).unwrap();
    assert_eq!(&answer, expected);
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_token_with_countless_analyses_is_cut_short_with_a_warning() {
    let project = Project::new(&[("g.regex", "[[a|b]:1]+")]);
    let run = project
        .pipe(&["analyze", "g.regex", "--apertium", "--max-steps", "20000"], "1".repeat(100));
    assert!(
        run.stderr.contains("truncated") && run.stdout.contains(&"a".repeat(100)),
        "{}",
        run.stderr
    );
}

#[cfg(unix)]
#[test]
fn the_stand_in_prints_what_hfst_proc_prints() {
    if !is_installed("hfst-proc") {
        return;
    }
    let project = project();
    project.shell("morfa stand-ins bin; morfa convert g.lexc -o g.hfstol; morfa convert g.lexc --invert -o a.hfstol");
    for line in [
        "a.hfstol text",
        "-w -W a.hfstol text",
        "-c -N1 a.hfstol text",
        "-g g.hfstol units",
        "-d g.hfstol units",
    ] {
        let [theirs, ours] =
            ["", "bin/"].map(|folder| project.shell(&format!("{folder}hfst-proc {line}")));
        assert_eq!(ours, theirs, "{line}");
    }
}
