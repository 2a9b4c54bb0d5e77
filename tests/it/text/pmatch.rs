use std::path::Path;

use morfa::Pmatch;
use morfa::stream::PmatchStream;

use super::Trickle;
use crate::support::{Project, is_installed};

const WORDS: &str = r#"[{owl} | {nest}] [0:" N" | 0:" Cmp" 0:%#::10 {nest} 0:" N"]
    | {no} 0:"@PMATCH_BACKTRACK@" 0:"@PMATCH_INPUT_MARK@" {.} 0:" Abbr"
    | {no} [0:" Det" | 0:" Adv"] | {.} 0:" CLB"
    | {owl} 0:" N" 0:"@PMATCH_INPUT_MARK@" {'s} 0:" Gen""#;

const SCRIPT: &str = r#"set need-separators off
Define known @bin"words.hfst" ;
Define gap [ Whitespace | Punct | # ] ;
Define word [ known | UpCase(known, U) ] LC(gap) RC(gap) ;
Define guess [ "a-z" | Lst({äö}) ]+ 0:" ??"::1000 LC(gap) RC(gap) ;
regex [ word | Ins(guess) | {.} 0:" CLB" ] EndTag(token) ;
"#;

const TEXT: &str = "OWL owlnest, zä no.\nowl's Owl 4owl.\n";

fn project() -> Project {
    let project = Project::new(&[("words.regex", WORDS), ("t.pmscript", SCRIPT), ("text", TEXT)]);
    project.run(&["compile", "words.regex", "-o", "words.hfst"]).success();
    project
}

fn tokenised(tokeniser: &Pmatch, text: &str, size: u64) -> String {
    let mut output = Vec::new();
    let stream = PmatchStream::new(tokeniser).superblanks(true);
    stream.answer(&mut Trickle(text.as_bytes(), size), &mut output, &mut |_| {}).unwrap();
    String::from_utf8(output).unwrap()
}

#[test]
fn a_script_a_compiled_file_and_a_kept_one_of_version_1_split_alike() {
    let project = project();
    project.write("kept.pmhfst", include_bytes!("kept/tokeniser-1.pmhfst"));
    project.run(&["compile", "t.pmscript", "-o", "t.pmhfst"]).success();
    let [script, compiled, kept] = ["t.pmscript", "t.pmhfst", "kept.pmhfst"]
        .map(|name| project.pipe(&["analyze", name], TEXT).success());
    assert_eq!((&compiled, &kept), (&script, &script));
    insta::assert_snapshot!(
        script + &project.run(&["analyze", "t.pmhfst", "--format", "json", "no."]).success()
    );
}

#[test]
fn every_cut_and_every_changed_byte_of_a_file_is_refused() {
    let kept = include_bytes!("kept/tokeniser-1.pmhfst");
    for at in (0..kept.len()).step_by(7) {
        let mut changed = kept.to_vec();
        changed[at] ^= 1;
        assert!(Pmatch::from_bytes(Path::new("t"), &changed).is_err(), "{at}");
        assert!(Pmatch::from_bytes(Path::new("t"), &kept[..at]).is_err(), "{at}");
    }
}

#[test]
fn a_long_line_is_split_as_its_parts_are() {
    let tokeniser =
        Pmatch::from_bytes(Path::new("t"), include_bytes!("kept/tokeniser-1.pmhfst")).unwrap();
    let part = format!("owl {}.", "ж".repeat(500));
    let cohorts = |text: &str| {
        tokenised(&tokeniser, text, u64::MAX).matches("\"<owl>\"\n\t\"owl\" N\n").count()
    };
    assert_eq!(cohorts(&part.repeat(500)), 500);
    let blanks = "owl[a\nowl][b]\\[owl\0[c]\n";
    assert_eq!(tokenised(&tokeniser, blanks, 1), tokenised(&tokeniser, blanks, u64::MAX));
    assert_eq!(cohorts(blanks), 2);
}

#[test]
fn what_is_outside_the_subset_is_refused_by_name() {
    let project = Project::new(&[]);
    let scripts = [
        "Define a OptCap({x}) ;\nDefine b a -> c ;\nDefine f(x) x ;\nDefine c Alpha+ ;\nregex [ a ;",
        "regex {a} RC({b}) {c} ;",
        "regex [{a} RC({b})]+ ;",
        "Define a {x} (Ins(a)) ;\nregex a ;",
        "regex {a} # ;",
        "regex {a} LC(\"bc\") ;",
        "Define word {a} ;",
        "Define word {a} ;\nregex wrod ;",
        "set max-recursion 5\nregex \"z-a\" ;",
    ];
    insta::assert_snapshot!(String::from_iter(scripts.map(|script| {
        project.write("t.pmscript", script);
        project.check(&["t.pmscript"]) + "\n"
    })));
    project.write("t.pmscript", format!("regex {} ;", "[".repeat(100_000)));
    assert!(project.check(&["t.pmscript"]).contains("nested too deeply"));
    assert!(project.run(&["generate", "t.pmscript", "a"]).failure().contains("is a tokeniser"));
}

#[cfg(unix)]
#[test]
fn the_stand_ins_print_what_hfst_prints() {
    if !is_installed("hfst-tokenise") {
        return;
    }
    let project = project();
    project.shell("morfa stand-ins bin; hfst-pmatch2fst < t.pmscript > t; bin/hfst-pmatch2fst < t.pmscript > bin/t");
    for options in ["-g", "-g -W -l1", "-n", ""] {
        let [theirs, ours] = ["", "bin/"].map(|folder| {
            project.shell(&format!("{folder}hfst-tokenise {options} {folder}t < text"))
        });
        assert_eq!(ours, theirs, "{options}");
    }
    assert!(
        project
            .shell("if bin/hfst-tokenise t < text 2>&1; then exit 1; fi")
            .contains("no tokeniser that morfa compiled")
    );
}

#[test]
fn a_run_that_is_too_long_for_a_match_gets_a_warning_and_hides_no_short_one() {
    let project = Project::new(&[("t.pmscript", "set need-separators off\nregex {1}+ {.} ;")]);
    let long = format!("{}.", "1".repeat(100));
    let run = project.pipe(
        &["analyze", "t.pmscript", "--format", "tokens"],
        format!("{}. {long}", "1".repeat(3000)),
    );
    assert!(run.stderr.contains("truncated"), "{}", run.stderr);
    let tokens = Vec::from_iter(run.stdout.split_whitespace());
    assert!(tokens.len() == 2 && tokens[0].ends_with("1.") && tokens[1] == long, "{tokens:?}");
}
