//! Targets, and `morfa build`.

use crate::support::Project;

const MANIFEST: &str = r#"sources = ["g.lexc"]
tests = ["*.yaml"]

[targets.descriptive]
after = ["borders.regex"]
outputs = { "out/all.morfa" = "both" }

[targets.normative]
before = ["no-errors.regex"]
after = ["borders.regex"]
without = ["Dir/LR"]
outputs = { "out/analyser.hfstol" = "analyze", "out/generator.hfstol" = "generate" }
"#;

const LEXICON: &str = "Multichar_Symbols +Pl +Err
LEXICON Root
ox+Pl:ox%>en # ;
ox+Err+Pl:ox%>es # ;
ox+Pl:ox%>n # ; ! Dir/LR
Dir/LR%! # ;
";

fn project() -> Project {
    Project::new(&[
        ("morfa.toml", MANIFEST),
        ("g.lexc", LEXICON),
        ("borders.regex", "%> -> 0"),
        ("no-errors.regex", r#"~$"+Err""#),
    ])
}

#[test]
fn each_target_is_written_as_the_grammar_that_its_name_picks() {
    let project = project();
    project.run(&["build"]).success();
    assert_eq!(project.shell("morfa words out/all.morfa | sort"), "Dir/LR!\noxen\noxes\noxn\n");
    assert_eq!(project.shell("morfa words --target normative | sort"), "Dir/LR!\noxen\n");
    assert_eq!(project.generate("out/generator.hfstol", "ox+Pl"), ["oxen"]);
    assert_eq!(project.generate("out/analyser.hfstol", "oxen"), ["ox+Pl"]);
    assert_eq!(project.analyze(".", "ox>es"), ["ox+Err+Pl"]);
    project.shell("morfa compile . --target descriptive -o alone.morfa");
    assert!(project.shell("morfa diff alone.morfa . --target descriptive").starts_with("same"));
    assert_eq!(project.read("alone.morfa"), project.read("out/all.morfa"));
}

#[test]
fn only_the_targets_that_are_named_are_built() {
    let project = project();
    project.run(&["build", "descriptive"]).success();
    assert_eq!(project.shell("ls out"), "all.morfa\n");
    assert!(project.run(&["build", "normativ"]).failure().contains("did you mean `normative`?"));
}

#[test]
fn a_test_file_runs_against_the_target_of_its_type() {
    let project = project();
    project.write("ox_normative.yaml", "Tests:\n  Ox:\n    ox+Pl: oxen\n");
    project.write("ox_descriptive.yaml", "Tests:\n  Ox:\n    ox+Pl: [oxen, oxn]\n");
    project.run(&["test"]).success();
    project.write("ox_normative.yaml", "Tests:\n  Ox:\n    ox+Pl: [oxen, oxn]\n");
    assert_eq!(project.run(&["test"]).status, 1);
}

#[test]
fn no_output_replaces_a_source_or_another_output() {
    let project = project();
    project.write(
        "morfa.toml",
        MANIFEST.replace("out/all.morfa\" = \"both", "out/analyser.hfstol\" = \"analyze"),
    );
    assert!(project.run(&["build"]).failure().contains("analyser.hfstol"));
    project.shell("morfa compile borders.regex -o borders.att");
    let before = project.read("borders.att");
    project.write(
        "morfa.toml",
        "sources = ['g.lexc']\n[targets.t]\nafter = ['borders.att']\noutputs = { 'borders.att' = 'generate' }",
    );
    project.run(&["build"]).failure();
    assert_eq!(project.read("borders.att"), before);
}
