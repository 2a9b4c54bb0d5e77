//! `morfa convert`, and reading other tools' files.

mod peers;
mod text;

use std::io::Write;

use insta::assert_snapshot;

use crate::support::Project;

const WEIGHTED: &str = "0\t1\ta\t@_SPACE_@\t1.5\n1\t2\t@0@\t@_TAB_@\n2\t0.25\n";

/// Written by foma 0.10 and HFST 3.16 from
/// `{cat} "+Pl":s::1.5 | {ice} " " {age} | "@P.F.x@" [\z]:%! "@R.F.x@" | "@R.F@" n`.
const KEPT: [(&[u8], &str); 5] = [
    (include_bytes!("kept/foma.bin"), "0"),
    (include_bytes!("kept/foma-backed.hfst"), "0"),
    (include_bytes!("kept/unweighted.hfstol"), "0"),
    (include_bytes!("kept/tropical.hfst"), "1.5"),
    (include_bytes!("kept/weighted.hfstol"), "1.5"),
];

fn as_att(content: impl AsRef<[u8]>) -> crate::support::Run {
    let project = Project::new(&[]);
    project.write("net", content);
    project.run(&["convert", "net", "--to", "att", "-o", "-"])
}

#[test]
fn files_of_the_other_tools_are_known_by_their_content() {
    for (bytes, weight) in KEPT {
        let project = Project::new(&[]);
        project.write("net", bytes);
        assert_eq!(project.analyze("net", "ice age"), ["ice age"]);
        assert_eq!(project.generate("net", "q"), ["!"]);
        assert!(project.generate("net", "z").is_empty(), "`z` is known, though on no arc");
        assert_eq!(project.generate("net", "n"), ["!"], "the flag before `n:n` fails");
        let answer = project.run(&["analyze", "net", "--weights", "cats"]).success();
        let found = answer.trim_end().strip_prefix("cats\tcat+Pl\t").unwrap();
        assert_eq!(found.parse::<f32>(), weight.parse::<f32>());
    }
}

#[test]
fn att_text_is_read_however_it_is_spelled_and_saved() {
    let expected = "0\t1\ta\t@_SPACE_@\t1.5\n1\t2\t@0@\t@_TAB_@\t0\n2\t0.25\n";
    let utf16: Vec<u8> = WEIGHTED.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for content in [
        WEIGHTED.into(),
        utf16,
        gzipped(WEIGHTED.as_bytes()),
        format!("\u{feff}{}", WEIGHTED.replace('\n', "\r\n").trim_end()).into(),
        WEIGHTED.replace('\t', "  ").into(),
        WEIGHTED.replace('\n', "\t\n\n").into(),
        "0\t7\ta\t \t1.500000\n7\t9\t@_EPSILON_SYMBOL_@\t\t\n9\t0.25\n".into(),
        "5\t99999999999\ta\t \t1.5\n99999999999\t1\t@0@\t\t\n1\t0.25\n".into(),
    ] {
        assert_eq!(as_att(&content).success(), expected, "{}", content.escape_ascii());
    }
}

#[test]
fn every_net_of_a_file_is_converted_and_inverted() {
    let project = Project::new(&[("two.att", "0\t1\ta\tb\n1\n--\n0\t1\tc\td\n1\n")]);
    project.run(&["convert", "two.att", "--invert", "-o", "two.hfst"]).success();
    assert_eq!(as_att(project.read("two.hfst")).success(), "0\t1\tb\ta\n1\n--\n0\t1\td\tc\n1\n");
    project.run(&["convert", "two.att", "-o", "one.morfa"]).success();
    assert_eq!(
        [project.generate("one.morfa", "a"), project.generate("one.morfa", "c")],
        [["b"], ["d"]]
    );
}

#[test]
fn what_a_format_cannot_hold_is_said() {
    let project = Project::new(&[("w.att", WEIGHTED), ("e.att", "0\t1\t@E.F.G@\t@E.F.G@\n1\n")]);
    let cases = [
        ("w.att", "foma"),
        ("w.att", "hfstol-unweighted"),
        ("w.att", "att-foma"),
        ("e.att", "hfst"),
    ];
    let said = cases.map(|(net, format)| {
        let run = project.run(&["convert", net, "--to", format, "-o", "out"]);
        format!("{}: {}", run.status, run.stderr)
    });
    assert_snapshot!(said.concat(), @r"
    0: warning: foma's format holds no weights, so they were left out
    0: warning: the unweighted optimized-lookup format holds no weights, so they were left out
    2: error: foma's AT&T text cannot hold this net: the symbol `\t` holds a tab
    0: warning: HFST has no E flags, and will not obey `@E.F.G@`
    ");
    assert_snapshot!(project.run(&["convert", "w.att", "-o", "net.bin"]).failure(), @r"
    error: the name `net.bin` does not say which format to write
     |
     = help: add `--to` with one of att, att-foma, foma, hfst, hfstol, hfstol-weighted, hfstol-unweighted, morfa
    ");
}

fn gzipped(content: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn damaged_files_are_refused_with_the_place_and_the_cause() {
    let foma = |states: &str, arcs: &str| {
        let head = format!("##foma-net 1.0##\n##props##\n1 1 {states} 2 1 1 1 1 1 1 1 2 A\n");
        format!("{head}##sigma##\n3 a\n##states##\n{arcs}\n-1 -1 -1 -1 -1\n##end##\n").into_bytes()
    };
    let (tropical, optimized) = (KEPT[3].0, KEPT[4].0);
    let patched = |bytes: &[u8], at: usize, patch: &[u8]| {
        [&bytes[..at], patch, &bytes[at + patch.len()..]].concat()
    };
    let body = |bytes: &[u8]| 8 + usize::from(bytes[5]);
    let files = [
        b"0\t1\ta\tb\tNaN\n1\n".to_vec(),
        b"0\t1\ta\tb\n1\tx\tc\td\n".to_vec(),
        b"0\t1\ta\tb\n1\t2\t\xe9\t\xe9\n".to_vec(),
        b"0\t1\ta\tb \n1\n".to_vec(),
        foma("4000000000", "0 3 0 1"),
        foma("1", "0 3 5 1"),
        foma("1", "0 4 0 1"),
        foma("1", "0 3 0 1\n3 0"),
        KEPT[0].0[..60].to_vec(),
        patched(tropical, body(tropical) + 50, &[0xff; 7]),
        [tropical, b"rest"].concat(),
        patched(optimized, body(optimized) + 4, &[0xff; 4]),
        optimized[..optimized.len() - 5].to_vec(),
    ];
    assert_snapshot!(files.map(|content| as_att(content).failure()).concat());
}

#[test]
fn a_gzip_bomb_is_refused() {
    let bomb =
        [gzipped(b"##foma-net 1.0##\n"), gzipped(&vec![b'0'; 1 << 20]).repeat(4000)].concat();
    assert!(as_att(bomb).failure().contains("out of all proportion"));
}
