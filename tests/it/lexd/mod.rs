//! lexd, beyond the patterns that its property test covers.

use crate::support::Project;

/// The grammar of the manual's page.
fn manual() -> &'static str {
    let page = include_str!("../../../docs/lexd.md");
    page.split("```lexd file=words.lexd\n")
        .nth(1)
        .and_then(|rest| rest.split("```").next())
        .unwrap()
}

fn words(text: &str) -> Vec<String> {
    let listing = Project::new(&[("g.lexd", text)])
        .run(&["words", "g.lexd", "--weights", "--pairs"])
        .success();
    let mut lines = Vec::from_iter(listing.lines().map(|line| line.replace('\t', " ")));
    lines.sort();
    lines
}

fn messages(text: &str) -> String {
    Project::new(&[("g.lexd", text)]).check(&["g.lexd"])
}

#[test]
fn a_weight_counts_once_in_a_line() {
    let text = "PATTERNS\n:P [s] P: [::0.5]\n[/[x]/::3]\nLEXICON P\n<a>:a::1\n<b>:::2\n";
    assert_eq!(words(text), ["s<a> as 1.5", "s<b> s 2.5", "x x 3"]);
}

#[test]
fn the_mentions_of_a_pattern_agree_if_one_of_them_is_one_sided() {
    let stem = "PATTERN Stem\n[ta] Gender\nLEXICON Gender\n<m>:v\n<f>:j\n";
    assert_eq!(
        words(&format!("PATTERNS\n:Stem Stem\n{stem}")),
        ["ta<f> tajtaj 0", "ta<m> tavtav 0"]
    );
    assert_eq!(
        words(&format!("PATTERNS\nStem: :([x] [y:z])\n{stem}")),
        ["ta<f> xz 0", "ta<m> xz 0"]
    );
}

#[test]
fn marks_join_their_letter_unless_they_are_split() {
    let files = [("g.lexd", "PATTERNS\n[a\u{301}b]\n"), ("r.regex", "\u{301} -> 0")];
    let project = Project::new(&files);
    let form = |options: &[&str]| {
        project
            .run(&[&["compile", "g.lexd", "r.regex", "-o", "g.morfa"], options].concat())
            .success();
        project.generate("g.morfa", "a\u{301}b")
    };
    assert_eq!(form(&[]), ["a\u{301}b"]);
    assert_eq!(form(&["--split-marks"]), ["ab"]);
}

#[test]
fn agreement_does_not_copy_a_large_lexicon_and_its_flags_stay_inside() {
    let mut random = fastrand::Rng::with_seed(1);
    let stems = String::from_iter(
        (0..700).flat_map(|_| [random.lowercase(), random.lowercase(), random.lowercase(), '\n']),
    );
    let persons = String::from_iter((0..30).map(|number| format!("<p{number}>:{number}\n")));
    let text = format!(
        "PATTERNS\n:Person Stem Person:\nLEXICON Person\n{persons}LEXICON Stem\nsek\n{stems}"
    );
    let project =
        Project::new(&[("g.lexd", &text), ("r.regex", "@\"g.morfa\" .o. [s -> z || 7 _]")]);
    project.shell("morfa compile g.lexd -o g.morfa; morfa convert g.morfa -o g.att");
    let att = String::from_utf8(project.read("g.att")).unwrap();
    assert!(!att.contains("lexd-row") && att.lines().count() > 20_000);
    let net = morfa::Compiler::new().text("g.lexd", text).compile().unwrap();
    assert!(net.transducer().arc_count() < 2_000);
    for grammar in ["g.morfa", "g.att"] {
        assert_eq!(project.analyze(grammar, "7sek"), ["sek<p7>"]);
        assert_eq!(project.generate(grammar, "sek<p7>"), ["7sek"]);
    }
    assert_eq!(project.generate("r.regex", "sek<p7>"), ["7zek"]);
}

#[test]
fn scripts_and_tests_read_it() {
    let text =
        format!("{}\n##€ teli: tel<n><pl>\n##$ telu: tel<n><pl>\n##€ kori: kor<n><pl>\n", manual());
    let project = Project::new(&[
        ("g.lexd", &text),
        ("s.xfst", "read lexd g.lexd\ndefine W;\nregex W .o. k -> g;"),
    ]);
    assert_eq!(project.generate("s.xfst", "sek<v><pres><p2>"), ["gusega"]);
    let run = project.run(&["test", "g.lexd"]);
    assert!(
        run.status == 1 && run.stdout.contains("g.lexd:25") && !run.stdout.contains("g.lexd:23"),
        "{}",
        run.stdout
    );
}

#[test]
fn explain_speaks_of_lines_rows_and_filters() {
    let project = Project::new(&[("words.lexd", manual())]);
    let pairs = [
        "kupolile",
        "kor<n><pl> kori",
        "sek<v><pres><p1> kuseka",
        "sek<v><p1> nisek",
        "tam<v><pres><p1>",
        "sek<v><future><p1>",
    ];
    let explain = |pair: &str| {
        let arguments =
            Vec::from_iter(["explain", "words.lexd"].into_iter().chain(pair.split(' ')));
        let text = project.run(&arguments).stdout;
        if text.contains("is blocked") {
            text.split("\n\n").next().unwrap().to_owned() + "\n"
        } else {
            text
        }
    };
    insta::assert_snapshot!(pairs.map(explain).join("\n"));
}

#[test]
fn every_broken_line_is_reported_in_one_run() {
    insta::assert_snapshot!(messages(
        "stray\nPATTERNS\nNuon <n>\nNuon Noun(2) Pair:Noun\n(Noun | ) > [a b]\nNoun[a:b]\nNoun[x,-x] Loop Noun?(1) Noun\n[a b]\n\
         PATTERN Loop\nLoop\nLEXICON Noun\na b\nc[-x]\nd:e:f\n<g\n/h*/\n/[z-a]/\ni::inf\nLEXICON Pair(0)\nALIAS Nuon X\n"
    ));
}

#[test]
fn likely_mistakes_are_warned_of() {
    assert_eq!(messages(manual()), "");
    insta::assert_snapshot!(messages(
        "PATTERNS\nNoun[sfot]\nNoun Case[soft]?\n(Noun? Case)[soft]\n(Noun > Case)[soft]\nNoun [soft]\nCase:Twice Copy\n\
         PATTERN Spare\nNuon\nLEXICON Noun\ntel[soft]\nkor[softt]\nmis[rare]:mis[soft]\nLEXICON Case\na\nb\n\
         LEXICON Twice\nc\nLEXICON Twice\nd\nLEXICON Copy\ne\nALIAS Noun Copy\n"
    ));
}

#[test]
fn depth_and_size_are_limited() {
    let deep = format!("PATTERNS\n{}[a]{}\n", "(".repeat(100_000), ")".repeat(100_000));
    assert!(messages(&deep).contains("nests more than 1000 deep"));
    let chain = |length, line: &str| {
        let pattern = |number: usize| {
            format!("PATTERN P{number}\n{}\n", line.replace('N', &format!("P{}", number + 1)))
        };
        format!(
            "PATTERNS\nP0\n{}PATTERN P{length}\n[a]\n",
            String::from_iter((0..length).map(pattern))
        )
    };
    assert!(messages(&chain(5_000, "N")).contains("nest more than 1000 deep"));
    assert_eq!(messages(&chain(60, "N [a]\nN [b]")), "");
    let project = Project::new(&[("g.lexd", &chain(60, "N N"))]);
    assert!(project.check(&["g.lexd", "--max-memory", "2"]).contains("outgrows the limit"));
}
