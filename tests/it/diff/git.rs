//! `--git`.

use std::process::Command;

use crate::support::Project;

fn git(project: &Project, arguments: &[&str]) {
    let mut git = Command::new("git");
    git.args([
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.org",
        "-c",
        "commit.gpgsign=false",
    ]);
    // Inside a hook, these would point at the repository that the tests belong to.
    git.env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE").env_remove("GIT_WORK_TREE");
    assert!(git.args(arguments).current_dir(project.path("")).output().unwrap().status.success());
}

fn commit(project: &Project) {
    for arguments in [&["init"][..], &["add", "."], &["commit", "-m", "Begin"]] {
        git(project, arguments);
    }
}

#[test]
fn a_project_is_compared_with_its_past_and_left_alone() {
    let project = Project::new(&[
        ("lang/morfa.toml", "sources = ['../common/*.lexc']"),
        ("common/a.lexc", "LEXICON Root\ncat # ;\n"),
    ]);
    commit(&project);
    assert!(project.run(&["diff", "--git", "HEAD", "lang"]).success().starts_with("same"));
    project.write("common/a.lexc", "LEXICON Root\ndog # ;\n");
    let index = project.read(".git/index");
    let mut inside = project.command(&["diff", "--git", "HEAD"]);
    let output = inside.current_dir(project.path("lang")).output().unwrap();
    let report = String::from_utf8(output.stdout).unwrap();
    assert!(report.contains("- cat") && report.contains("+ dog"), "{report}");
    assert_eq!(project.read(".git/index"), index);
    assert_eq!(project.read("common/a.lexc"), b"LEXICON Root\ndog # ;\n");
}

#[test]
fn an_old_script_never_reads_todays_files() {
    let project = Project::new(&[
        ("src/main.xfst", "read lexc words.lexc\n"),
        ("words.lexc", "LEXICON Root\ncat # ;\n"),
    ]);
    project.write("fixed.xfst", format!("read lexc {}\n", project.path("words.lexc").display()));
    commit(&project);
    project.write("words.lexc", "LEXICON Root\ndog # ;\n");
    assert!(project.run(&["diff", "--git", "HEAD", "src/main.xfst"]).stdout.contains("- cat"));
    assert!(project.run(&["diff", "--git", "HEAD", "fixed.xfst"]).stdout.contains("- cat"));
}

#[test]
fn what_is_not_in_the_past_is_named() {
    let project = Project::new(&[("a.regex", "a ;"), ("broken.regex", "[a ;")]);
    commit(&project);
    project.write("b.regex", "b ;");
    project.write("broken.regex", "a ;");
    let failure = |revision, grammar| project.run(&["diff", "--git", revision, grammar]).failure();
    assert!(failure("nonesuch", "a.regex").contains("git knows no commit `nonesuch`"));
    assert!(failure("HEAD", "b.regex").contains("`b.regex` is not in the commit `HEAD`"));
    assert!(failure("HEAD", "broken.regex").contains("does not compile as it was at `HEAD`"));
}

#[test]
fn a_renamed_grammar_is_followed() {
    let words = "LEXICON Root\ncat # ;\nowl # ;\nhen # ;\nyak # ;\n";
    let project = Project::new(&[
        ("old.lexc", words),
        ("lang/morfa.toml", "sources = ['w.lexc']"),
        ("lang/w.lexc", "LEXICON Root\nox # ;"),
    ]);
    commit(&project);
    git(&project, &["mv", "old.lexc", "new.lexc"]);
    project.write("new.lexc", words.replace("cat", "dog"));
    let run = project.run(&["diff", "--git", "HEAD", "new.lexc"]);
    assert!(run.stdout.contains("- cat") && run.stderr.contains("old.lexc"), "{}", run.stderr);
    std::fs::rename(project.path("lang"), project.path("tongue")).unwrap();
    assert!(project.run(&["diff", "--git", "HEAD", "tongue"]).success().starts_with("same"));
}

#[test]
fn a_submodule_is_read_as_it_was_and_a_file_outside_as_it_is() {
    let outside = Project::new(&[("extra.lexc", "LEXICON Root\nowl # ;\n")]);
    let manifest = format!("sources = ['shared/*.lexc', {:?}]", outside.path("extra.lexc"));
    let project =
        Project::new(&[("morfa.toml", &manifest), ("shared/a.lexc", "LEXICON Root\ncat # ;\n")]);
    let commit_inside = || {
        for arguments in [&["init"][..], &["add", "."], &["commit", "-m", "Words"]] {
            git(&project, &[&["-C", "shared"], arguments].concat());
        }
    };
    commit_inside();
    commit(&project);
    project.write("shared/a.lexc", "LEXICON Root\ndog # ;\n");
    commit_inside();
    let report = project.run(&["diff", "--git", "HEAD"]).stdout;
    assert!(
        report.contains("- cat") && report.contains("+ dog") && !report.contains("owl"),
        "{report}"
    );
    std::fs::remove_dir_all(project.path("shared/.git")).unwrap();
    project.write("morfa.toml", "sources = ['shared/a.lexc']");
    git(&project, &["add", "morfa.toml"]);
    git(&project, &["commit", "-m", "Name it"]);
    assert!(
        project.run(&["diff", "--git", "HEAD"]).failure().contains("the submodule `shared` lacks")
    );
}

#[test]
fn nothing_is_written_that_an_interruption_could_leave() {
    let project = Project::new(&[("a.regex", "a ;")]);
    commit(&project);
    let mut command = project.command(&["diff", "--git", "HEAD", "a.regex"]);
    assert!(command.env("TMPDIR", project.path("nowhere")).output().unwrap().status.success());
}
