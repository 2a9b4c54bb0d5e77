//! Finding a grammar, and merging its settings.

mod targets;

use crate::support::Project;

#[test]
fn a_project_is_found_from_its_subfolders() {
    let project = Project::new(&[
        ("morfa.toml", "sources = ['**/*.lexc', 'rules/r.xfst']"),
        ("stems/nouns/g.lexc", "LEXICON Root\ncat # ;"),
        ("rules/r.xfst", "source rules/more.xfst"),
        ("rules/more.xfst", "regex a -> u ;"),
    ]);
    let printed = project.shell("ln -s .. stems/loop; cd stems/nouns; morfa check; morfa words; morfa analyze cut; echo cat | morfa generate");
    assert_eq!(printed, "cut\ncut\tcat\n\ncat\tcut\n\n");
}

#[test]
fn a_word_is_not_taken_for_a_grammar_nor_a_source_for_a_word() {
    let project = Project::new(&[("g.regex", "a"), ("r.xfst", "regex a -> b ;")]);
    assert!(project.run(&["analyze", "cat"]).failure().contains("no file, folder or sample `cat`"));
    assert!(project.run(&["words"]).failure().contains("no grammar is named"));
    assert!(
        project.run(&["generate", "g.regex", "r.xfst", "a"]).stderr.contains("`r.xfst` is a file")
    );
    project.write("morfa.toml", "sources = ['g.regex']");
    assert!(project.run(&["analyze", "gone.morfa", "a"]).failure().contains("cannot read"));
}

#[test]
fn a_flag_beats_the_manifest_even_at_its_default() {
    let manifest = "sources = ['g.regex']\nmax-memory = 1\nmax-depth = 2\ndialect = 'foma'";
    let project = Project::new(&[("morfa.toml", manifest), ("g.regex", "[[[a|b]]]* a [a|b]^15 ε")]);
    assert!(project.check(&[]).contains("--max-depth"));
    assert!(project.check(&["--max-depth=1000"]).contains("--max-memory"));
    let limits = ["--max-depth=1000", "--max-memory=1024"];
    assert_eq!(project.check(&limits), "");
    assert!(project.check(&[limits[0], limits[1], "--dialect=standard"]).contains("Greek letter"));
}

#[test]
fn samples_and_files_do_not_hide_each_other() {
    let project = Project::new(&[
        ("lexicons/porter/porter.xfst", "regex s -> Z ;"),
        ("lexicons/template/morfa.toml", "broken"),
    ]);
    project.shell("morfa new p; morfa compile porter lexicons/porter/porter.xfst -o n.morfa");
    assert_eq!(project.analyze("porter", "cats"), ["cat"]);
    assert_eq!(project.analyze("n.morfa", "catZ"), ["cat"]);
}

#[test]
fn a_phrase_grammar_may_be_a_project() {
    let project = Project::new(&[("morfa.toml", "sources = ['g.cfg']"), ("g.cfg", "S -> 'a' 'b'")]);
    assert_eq!(project.shell("morfa check; morfa words; morfa parse 'a b'"), "a b\n(S a b)\n");
    assert!(project.run(&["check", "g.cfg", "g.cfg"]).failure().contains("part of a cascade"));
}

#[test]
fn only_check_and_compile_list_warnings() {
    let project =
        Project::new(&[("g.lexc", "LEXICON Root\ncat # ;\ndog Nowhere ;\nLEXICON Spare\nx # ;")]);
    for command in
        ["analyze g.lexc cat", "words g.lexc", "info g.lexc", "diff g.lexc g.lexc", "shell g.lexc"]
    {
        let said = project.run(&Vec::from_iter(command.split(' '))).stderr;
        assert_eq!(said, "warning: the grammar has 2 warnings; `morfa check` lists them\n");
    }
    let asked = project.run(&["words", "g.lexc", "--message-format", "short"]).stderr;
    assert_eq!((asked.lines().count(), asked), (2, project.check(&["g.lexc"])));
}

#[cfg(target_os = "linux")]
#[test]
fn many_threads_fit_a_limited_address_space() {
    let project = Project::new(&[("g.regex", "a:b")]);
    assert_eq!(
        project.shell("ulimit -v 4000000; echo b | morfa analyze g.regex --threads 200"),
        "b\ta\n\n"
    );
}
