//! Round trips through foma and HFST themselves.

use std::collections::BTreeSet;

use crate::support::{Project, is_installed};

/// Wildcards with a known symbol on no arc, flags, a space, a multichar symbol and epsilons.
const REGEX: &str = r#"{cat} ["+Sg":0 | "+Pl":s] | {ice} " " {age} | %# [\z]* | 0:x y
    | ["@P.F.on@" u | v] "@R.F.on@" w"#;
const INPUTS: &str = "cat+Sg\ncat+Pl\ncat\nice age\n#qa\n#z\ny\nuw\nvw\n";
const ANSWERS: [&str; 6] =
    ["#qa\t#qa", "cat+Pl\tcats", "cat+Sg\tcat", "ice age\tice age", "uw\tuw", "y\txy"];

/// A project in which `tool` can be run, or `None` where it is not installed. CI must have it.
fn project_with(tool: &str) -> Option<Project> {
    if !is_installed(tool) {
        return None;
    }
    let regex = format!("{};\n", REGEX.replace('\n', ""));
    let script = format!("regex {regex}save stack theirs\n");
    Some(Project::new(&[("inputs", INPUTS), ("regex", &regex), ("script", &script)]))
}

#[track_caller]
fn assert_answers(project: &Project, line: &str) {
    let output = project.shell(&format!("{line} < inputs"));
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
    assert!(project.shell(same).contains("1 (1 = TRUE"));
}

#[test]
fn definitions_through_foma() {
    let Some(project) = project_with("flookup") else { return };
    project.shell("foma -e 'define A a:b;' -e 'define End c .#.;' -e 'save defined theirs' -s");
    project.shell("morfa convert theirs --to foma -o ours");
    let script = "-e 'load defined ours' -e 'regex A c (c) .o. b -> x || _ End;' -e 'lower-words'";
    let words = project.shell(&format!("foma -q {script} -s"));
    assert!(words.ends_with("xc\nbcc\n") || words.ends_with("bcc\nxc\n"), "{words}");
}

#[test]
fn through_hfst() {
    let Some(project) = project_with("hfst-lookup") else { return };
    project.shell("hfst-regexp2fst -S regex -o theirs");
    for kind in ["-t", "-F", "-O", "-w"] {
        let convert = format!("hfst-fst2fst {kind} theirs -o other");
        assert_answers(&project, &format!("{convert}; morfa generate --exact other"));
    }
    for format in ["hfst", "hfstol-weighted", "hfstol-unweighted"] {
        let convert = format!("morfa convert theirs --to {format} -o ours");
        assert_answers(&project, &format!("{convert}; hfst-lookup -q ours"));
        project.shell("hfst-fst2fst -t ours | hfst-compare -q theirs");
    }
    project
        .shell("morfa convert theirs -o text.att; hfst-txt2fst text.att | hfst-compare -q theirs");
    assert_answers(&project, "hfst-txt2fst text.att -o again; hfst-lookup -q again");
}

#[test]
fn weights_through_hfst() {
    let Some(project) = project_with("hfst-lookup") else { return };
    // State 1 goes in the index table and state 2 in the transition table, each with a final weight.
    project.write("net.att", "0\t1\ta\tx\t0.5\n1\t2\tb\ty\t-1\n1\t2\tc\tz\n1\t2.25\n2\t4\n");
    project.write("inputs", "a\nab\n");
    project.shell("morfa convert net.att -o ours.hfstol; morfa convert net.att -o ours.hfst");
    project.shell("hfst-fst2fst -w ours.hfst -o theirs.hfstol");
    for lookup in [
        "hfst-optimized-lookup -w ours.hfstol",
        "hfst-lookup -q ours.hfstol",
        "hfst-lookup -q ours.hfst",
        "morfa generate --weights theirs.hfstol",
    ] {
        let output = project.shell(&format!("{lookup} < inputs"));
        let weights = output.lines().filter_map(|line| line.split('\t').nth(2)?.parse().ok());
        assert_eq!(weights.collect::<Vec<f32>>(), [2.75, 3.5], "{lookup}");
    }
}

#[test]
fn the_empty_net_and_the_empty_word_through_both() {
    let Some(project) = project_with("hfst-lookup").and(project_with("flookup")) else { return };
    for (text, regex) in [("0\t1\ta\ta\n", "a - a"), ("0\n", "0")] {
        project.write("net.att", text);
        project.shell(&format!("echo '{regex}' | hfst-regexp2fst -o theirs"));
        for format in ["hfst", "hfstol"] {
            let convert = format!("morfa convert theirs --to {format} -o ours");
            project.shell(&format!("{convert}; hfst-fst2fst -t ours | hfst-compare -q theirs"));
        }
        project.shell("morfa convert net.att -o ours.foma");
        let same =
            format!("foma -e 'load stack ours.foma' -e 'regex {regex};' -e 'test equivalent' -s");
        assert!(project.shell(&same).contains("1 (1 = TRUE"));
    }
}

#[test]
fn rules_that_hfst_twolc_compiled_apply_as_their_source_does() {
    let lexicon = "Multichar_Symbols @P.F.x@ +N\nLEXICON Root\n@P.F.x@ Stems ;\nLEXICON Stems\n\
                   bob+N:bob # ;\nqob End ;\nLEXICON End\n@P.F.x@ # ;\n%^s # ;";
    let rules = "Alphabet b o s b:p b:m %^:0 0:e ;\nRules\n\"Final\" b:p <=> _ .#. ;\n\
                 \"Initial\" b:m <=> .#. _ ;\n\"Insert\" 0:e <=> %^: _ s ;";
    let Some(project) = project_with("hfst-twolc") else { return };
    project.write("g.lexc", lexicon);
    project.write("r.twolc", rules);
    project.shell("hfst-twolc -q -i r.twolc -o r.hfst");
    let words = |rules| {
        project
            .shell(&format!("morfa compile g.lexc {rules} -o g.morfa; morfa words --pairs g.morfa"))
    };
    assert_eq!(words("r.hfst"), words("r.twolc"));
    assert!(words("r.hfst").contains("qobes"));
    assert_eq!(project.generate("r.hfst", "bqb"), ["mqp"]);
}
