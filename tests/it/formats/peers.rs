//! Round trips through foma and HFST themselves.

use std::collections::BTreeSet;
use std::process::Command;

use crate::support::Project;

/// Wildcards with a known symbol on no arc, flags, a space, a multichar symbol and epsilons.
const REGEX: &str = r#"{cat} ["+Sg":0 | "+Pl":s] | {ice} " " {age} | %# [\z]* | 0:x y
    | ["@P.F.on@" u | v] "@R.F.on@" w"#;
const INPUTS: &str = "cat+Sg\ncat+Pl\ncat\nice age\n#qa\n#z\ny\nuw\nvw\n";
const ANSWERS: [&str; 6] =
    ["#qa\t#qa", "cat+Pl\tcats", "cat+Sg\tcat", "ice age\tice age", "uw\tuw", "y\txy"];

/// A project in which `tool` can be run, or `None` where it is not installed. CI must have it.
fn project_with(tool: &str) -> Option<Project> {
    if Command::new(tool).arg("-h").output().is_err() {
        assert!(std::env::var_os("CI").is_none(), "CI needs `{tool}`: install foma and hfst");
        // Written past the test harness, which would swallow it.
        let note = format!("note: a round trip was skipped, as `{tool}` is not installed\n");
        std::io::Write::write_all(&mut std::io::stderr(), note.as_bytes()).unwrap();
        return None;
    }
    let regex = format!("{};\n", REGEX.replace('\n', ""));
    let script = format!("regex {regex}save stack theirs\n");
    Some(Project::new(&[("inputs", INPUTS), ("regex", &regex), ("script", &script)]))
}

/// Runs a pipeline with `morfa` standing for the binary under test.
#[track_caller]
fn shell(project: &Project, line: &str) -> String {
    let line = format!("morfa() {{ \"$0\" \"$@\"; }}; {line}");
    let mut command = Command::new("sh");
    command.args(["-ec", &line, env!("CARGO_BIN_EXE_morfa")]).current_dir(project.path(""));
    let output = command.output().unwrap();
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn assert_answers(project: &Project, line: &str) {
    let output = shell(project, &format!("{line} < inputs"));
    let found = output.lines().filter(|line| !line.is_empty() && !line.contains("+?"));
    let found = found.map(|line| Vec::from_iter(line.split('\t').take(2)).join("\t"));
    assert_eq!(Vec::from_iter(BTreeSet::from_iter(found)), ANSWERS, "{line}");
}

#[test]
fn through_foma() {
    let Some(project) = project_with("flookup") else { return };
    assert_answers(&project, "foma -qf script > log; morfa generate --exact theirs");
    assert_answers(&project, "morfa convert theirs --to foma -o ours; flookup -i ours");
    assert_answers(&project, "morfa convert theirs --to foma --invert -o turned; flookup turned");
    let reread = "foma -q -e 'read att text' -e 'save stack again' -s > log; flookup -i again";
    assert_answers(&project, &format!("morfa convert theirs --to att-foma -o text; {reread}"));
    let same = "foma -q -e 'load stack ours' -e 'load stack theirs' -e 'test equivalent' -s";
    assert!(shell(&project, same).contains("1 (1 = TRUE"));
}

#[test]
fn definitions_through_foma() {
    let Some(project) = project_with("flookup") else { return };
    shell(&project, "foma -e 'define A a:b;' -e 'define End c .#.;' -e 'save defined theirs' -s");
    shell(&project, "morfa convert theirs --to foma -o ours");
    let script = "-e 'load defined ours' -e 'regex A c (c) .o. b -> x || _ End;' -e 'lower-words'";
    let words = shell(&project, &format!("foma -q {script} -s"));
    assert!(words.ends_with("xc\nbcc\n") || words.ends_with("bcc\nxc\n"), "{words}");
}

#[test]
fn through_hfst() {
    let Some(project) = project_with("hfst-lookup") else { return };
    shell(&project, "hfst-regexp2fst -S regex -o theirs");
    for kind in ["-t", "-F", "-O", "-w"] {
        let convert = format!("hfst-fst2fst {kind} theirs -o other");
        assert_answers(&project, &format!("{convert}; morfa generate --exact other"));
    }
    for format in ["hfst", "hfstol-weighted", "hfstol-unweighted"] {
        let convert = format!("morfa convert theirs --to {format} -o ours");
        assert_answers(&project, &format!("{convert}; hfst-lookup -q ours"));
        shell(&project, "hfst-fst2fst -t ours | hfst-compare -q theirs");
    }
    shell(
        &project,
        "morfa convert theirs -o text.att; hfst-txt2fst text.att | hfst-compare -q theirs",
    );
    assert_answers(&project, "hfst-txt2fst text.att -o again; hfst-lookup -q again");
}

#[test]
fn weights_through_hfst() {
    let Some(project) = project_with("hfst-lookup") else { return };
    // State 1 goes in the index table and state 2 in the transition table, each with a final weight.
    project.write("net.att", "0\t1\ta\tx\t0.5\n1\t2\tb\ty\t-1\n1\t2\tc\tz\n1\t2.25\n2\t4\n");
    project.write("inputs", "a\nab\n");
    shell(&project, "morfa convert net.att -o ours.hfstol; morfa convert net.att -o ours.hfst");
    shell(&project, "hfst-fst2fst -w ours.hfst -o theirs.hfstol");
    for lookup in [
        "hfst-optimized-lookup -w ours.hfstol",
        "hfst-lookup -q ours.hfstol",
        "hfst-lookup -q ours.hfst",
        "morfa generate --weights theirs.hfstol",
    ] {
        let output = shell(&project, &format!("{lookup} < inputs"));
        let weights = output.lines().filter_map(|line| line.split('\t').nth(2)?.parse().ok());
        assert_eq!(weights.collect::<Vec<f32>>(), [2.75, 3.5], "{lookup}");
    }
}

#[test]
fn the_empty_net_and_the_empty_word_through_both() {
    let Some(project) = project_with("hfst-lookup").and(project_with("flookup")) else { return };
    for (text, regex) in [("0\t1\ta\ta\n", "a - a"), ("0\n", "0")] {
        project.write("net.att", text);
        shell(&project, &format!("echo '{regex}' | hfst-regexp2fst -o theirs"));
        for format in ["hfst", "hfstol"] {
            let convert = format!("morfa convert theirs --to {format} -o ours");
            shell(&project, &format!("{convert}; hfst-fst2fst -t ours | hfst-compare -q theirs"));
        }
        shell(&project, "morfa convert net.att -o ours.foma");
        let same =
            format!("foma -e 'load stack ours.foma' -e 'regex {regex};' -e 'test equivalent' -s");
        assert!(shell(&project, &same).contains("1 (1 = TRUE"));
    }
}
