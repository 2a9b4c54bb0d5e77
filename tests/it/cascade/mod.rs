//! `compile`, `check`, projects, and the options that they share.

use insta::assert_snapshot;

mod mistakes;

use crate::support::Project;

const WORDS: &str = "Multichar_Symbols +Pl\nLEXICON Root\ncafé End ;\nfox End ;\n";
const ENDINGS: &str = "LEXICON End\n# ;\n+Pl:^s # ;\n";
const RULES: &str = "define Insert [..] -> e || x _ \"^\" ;\nregex Insert .o. \"^\" -> 0 ;\n";
const MANIFEST: &str = "sources = [\"root.lexc\", \"*.lexc\", \"rules/*.xfst\"]\n";

fn project() -> Project {
    Project::new(&[
        ("root.lexc", WORDS),
        ("endings.lexc", ENDINGS),
        ("rules/spelling.xfst", RULES),
        ("morfa.toml", MANIFEST),
    ])
}

#[test]
fn a_project_its_sources_and_its_net_give_the_same_answers() {
    let project = project();
    project.run(&["compile", ".", "-o", "a.morfa", "--deny-warnings"]).success();
    project
        .run(&["compile", "root.lexc", "rules/spelling.xfst", "endings.lexc", "-o", "b.morfa"])
        .success();
    for grammar in [".", "morfa.toml", "a.morfa", "b.morfa"] {
        assert_eq!(project.analyze(grammar, "foxes"), ["fox+Pl"]);
    }
}

#[test]
fn a_compiled_net_can_be_a_stage() {
    let project = project();
    project.write("shout.regex", "s -> S");
    project.run(&["compile", "-o", "a.morfa"]).success();
    project.run(&["compile", "a.morfa", "shout.regex", "-o", "a.morfa"]).success();
    assert_eq!(project.generate("a.morfa", "fox+Pl"), ["foxeS"]);
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let project = Project::new(&[]);
    for threads in ["1", "5"] {
        project.run(&["compile", "spanish", "--threads", threads, "-o", threads]).success();
    }
    assert!(project.read("1") == project.read("5"));
}

#[test]
fn a_failed_compile_leaves_the_net_alone() {
    let project = project();
    project.run(&["compile", "-o", "net.morfa"]).success();
    let before = project.read("net.morfa");
    project.write("endings.lexc", "LEXICON End\n+Pl:^s #\n");
    project.write("rules/spelling.xfst", "regex [a ;\n");
    let errors =
        project.run(&["compile", "-o", "net.morfa", "--message-format", "short"]).failure();
    assert!(errors.contains("endings.lexc:2:") && errors.contains("spelling.xfst:1:"), "{errors}");
    assert_eq!(project.read("net.morfa"), before);
}

#[test]
fn a_source_is_never_overwritten() {
    let project = project();
    assert!(
        project
            .run(&["compile", "-o", "rules/spelling.xfst"])
            .failure()
            .contains("would be overwritten")
    );
    assert_eq!(project.read("rules/spelling.xfst"), RULES.as_bytes());
}

#[test]
fn warnings_can_be_denied_and_allowed() {
    let project = Project::new(&[("g.regex", "a:b .o. c")]);
    assert!(
        project
            .run(&["check", "g.regex", "--deny-warnings"])
            .failure()
            .contains("warning[empty-result]")
    );
    project.run(&["check", "g.regex", "--deny-warnings", "--allow", "empty-result"]).success();
    project.write("morfa.toml", "sources = ['g.regex']\nallow = ['empty-result']");
    project.run(&["check", "--deny-warnings"]).success();
    assert!(
        project
            .run(&["check", "--allow", "empty-reslut"])
            .failure()
            .contains("did you mean `empty-result`")
    );
}

#[test]
fn people_are_shown_ten_warnings_of_a_kind() {
    let project =
        Project::new(&[("g.xfst", &format!("{}union net", "regex a:b .o. c ;\n".repeat(12)))]);
    let count = |said: &str| said.matches("warning[empty-result]").count();
    let said = project.run(&["check", "g.xfst"]).stderr;
    assert!(count(&said) == 10 && said.contains("2 more `empty-result` warnings"), "{said}");
    assert_eq!(count(&project.run(&["check", "g.xfst", "--message-format", "short"]).stderr), 12);
}

#[test]
fn the_step_that_empties_a_cascade_is_named_in_each_format() {
    let script = "define 語 {日本} \"^\" ;\ndefine Cleanup \"^\":0 ;\nregex 語 .o. [a -> b] .o. Cleanup .o. [b -> c] ;\n";
    let project = Project::new(&[("g.xfst", script)]);
    let said = ["human", "short", "json"]
        .map(|format| project.run(&["check", "g.xfst", "--message-format", format]).stderr);
    assert_snapshot!(said.concat());
}

#[test]
fn mistakes_in_a_manifest() {
    let project = project();
    let said = [
        "source = ['root.lexc']",
        "sources = ['root.lexc'",
        "sources = ['rot.lexc', 'stems/*.lexc']\ndialect = 'fomma'\nencoding = 'klingon'",
        "version = 2\nsources = []\nnovelty = 1",
    ]
    .map(|manifest| {
        project.write("morfa.toml", manifest);
        project.run(&["check"]).failure()
    });
    assert_snapshot!(said.concat());
}

#[test]
fn a_manifest_of_version_1_opens() {
    let project = project();
    project.write("morfa.toml", include_str!("version-1.toml"));
    assert_eq!(project.analyze(".", "cafés"), ["café+Pl"]);
}

#[test]
fn files_read_the_same_however_they_were_saved() {
    let utf16 =
        |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let ways: [fn(&str) -> Vec<u8>; 5] = [
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.trim_end().into(),
        utf16,
    ];
    let project = project();
    project.run(&["compile", "-o", "clean.morfa"]).success();
    for save in ways {
        for (name, text) in [
            ("root.lexc", WORDS),
            ("endings.lexc", ENDINGS),
            ("rules/spelling.xfst", RULES),
            ("morfa.toml", MANIFEST),
        ] {
            project.write(name, save(text));
        }
        project.run(&["compile", "-o", "saved.morfa", "--deny-warnings"]).success();
        assert_eq!(project.read("saved.morfa"), project.read("clean.morfa"));
    }
}

#[test]
fn a_code_page_is_named_and_then_read() {
    let project = project();
    project.write("root.lexc", WORDS.chars().map(|letter| letter as u8).collect::<Vec<u8>>());
    assert_snapshot!(project.run(&["check"]).failure());
    assert_eq!(
        project.run(&["analyze", "--encoding", "latin1", ".", "café"]).success(),
        "café\tcafé\n\n"
    );
}

#[test]
fn timings_name_the_rules_and_their_lines() {
    let timings = project().run(&["compile", "-o", "net.morfa", "--timings"]).stderr;
    assert!(
        timings.contains("ms  build the lexicon")
            && timings.contains("rules/spelling.xfst:1  Insert"),
        "{timings}"
    );
}

#[test]
fn every_command_has_an_example_a_man_page_and_completions() {
    let project = Project::new(&[]);
    project.run(&["man", "-o", "man"]).success();
    let completions = project.run(&["completions", "bash"]).success();
    let pages: Vec<_> =
        std::fs::read_dir(project.path("man")).unwrap().map(|page| page.unwrap().path()).collect();
    assert!(pages.len() > 20);
    for page in pages {
        // A command's own name may have a hyphen, so the page's name does not tell its words.
        let text = std::fs::read_to_string(page).unwrap().replace("\\-", "-");
        let usage = text.split_once("SYNOPSIS\n\\fBmorfa").unwrap().1;
        let command: Vec<&str> = usage.split_once("\\fR").unwrap().0.split_whitespace().collect();
        assert!(
            project.run(&[&command[..], &["--help"]].concat()).success().contains("Example"),
            "{command:?}"
        );
        assert!(command.iter().all(|word| completions.contains(word)));
    }
}

#[test]
fn the_help_begins_with_the_everyday_commands_and_analyse_is_an_alias() {
    let project = Project::new(&[("a.lexc", "LEXICON Root\ncat:cats # ;")]);
    let help = project.run(&["--help"]).success();
    assert!(help.contains("<COMMAND>\n\nEveryday:\n  analyze "), "{help}");
    assert_eq!(project.run(&["analyse", "a.lexc", "cats"]).success(), "cats\tcat\n\n");
}
