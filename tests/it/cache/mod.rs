//! The cache changes no answer.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use morfa::files::Disk;
use morfa::{Cache, Compiler};

use crate::support::Project;

fn project() -> Project {
    Project::new(&[
        ("morfa.toml", "sources = ['*.lexc', 'rules/r.xfst']"),
        ("a.lexc", "LEXICON Root\ncat # ;\ndog Nuons ;\nLEXICON Nouns\n# ;"),
        ("rules/r.xfst", "source more.xfst"),
        ("more.xfst", "regex a -> o ;"),
    ])
}

fn compiler(project: &Project) -> Compiler {
    Compiler::new()
        .files(Disk::in_folder(project.path("")))
        .cache(Cache::in_folder(project.path("cache")))
}

/// The forms of `cat` and `bat`, and whether they had to be compiled.
fn forms(compiler: Compiler) -> (String, bool) {
    let has_compiled = Arc::new(AtomicBool::new(false));
    let noted = has_compiled.clone();
    let compiler = compiler.progress(move |_| noted.store(true, Ordering::Relaxed));
    let analyzer = compiler.source(".").open().unwrap().analyzer().unwrap().value;
    let forms = ["cat", "bat"].map(|word| analyzer.generate(word).outputs().collect::<String>());
    (forms.concat(), has_compiled.load(Ordering::Relaxed))
}

fn entries(project: &Project) -> Vec<PathBuf> {
    std::fs::read_dir(project.path("cache")).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn every_change_that_could_matter_is_noticed() {
    let project = project();
    let changes = [
        ("unread.txt", "", "cot"),
        ("more.xfst", "regex a -> u ;", "cut"),
        ("b.lexc", "LEXICON Root\nbat # ;", "cutbut"),
        // A file beside the script now hides the one in the working folder.
        ("rules/more.xfst", "regex a -> i ε ;", "ciεtbiεt"),
        ("morfa.toml", "sources = ['*.lexc', 'rules/r.xfst']\ndialect = 'foma'", "citbit"),
    ];
    for (file, text, expected) in changes {
        project.write(file, text);
        assert_eq!(forms(compiler(&project)), (expected.into(), true));
        assert_eq!(forms(compiler(&project)), (expected.into(), false));
    }
    assert!(compiler(&project).deny_warnings(true).source(".").open().unwrap().analyzer().is_err());
}

#[test]
fn a_hit_has_the_same_net_warnings_and_files() {
    let project = project();
    let [miss, hit] = [(); 2].map(|()| {
        let loaded = compiler(&project).source(".").open().unwrap().transducer().unwrap();
        let written = morfa::convert::write(morfa::convert::Format::Hfst, &[("", &loaded.value)]);
        (written.unwrap().bytes, loaded.warnings, loaded.files)
    });
    assert_eq!(miss, hit);
    assert_eq!((hit.1[0].edits().len(), hit.2.len(), entries(&project).len()), (1, 4, 1));
}

#[test]
fn damage_is_only_a_miss() {
    let (project, mut random) = (project(), fastrand::Rng::with_seed(1));
    forms(compiler(&project));
    let entry = &entries(&project)[0];
    for round in 0..40 {
        let mut bytes = std::fs::read(entry).unwrap();
        let at = random.usize(..bytes.len());
        if round % 2 == 0 {
            bytes[at] ^= 1 << random.u8(..8)
        } else {
            bytes.truncate(at)
        }
        std::fs::write(entry, bytes).unwrap();
        assert_eq!(forms(compiler(&project)), ("cot".into(), true));
    }
    let unwritable = Cache::in_folder(project.path("a.lexc/cache"));
    assert_eq!(forms(compiler(&project).cache(unwritable)), ("cot".into(), true));
}

#[test]
fn it_is_bounded_and_drops_only_its_own_files() {
    let project = project();
    forms(compiler(&project));
    let size = entries(&project)[0].metadata().unwrap().len();
    project.write("cache/notes.txt", "mine");
    let cache = Cache::in_folder(project.path("cache")).max_bytes(3 * size + size / 2);
    for depth in 100..110 {
        forms(compiler(&project).cache(cache.clone()).max_depth(depth));
    }
    assert_eq!((entries(&project).len(), project.read("cache/notes.txt")), (4, b"mine".into()));
}

#[test]
fn processes_share_it_and_it_can_be_turned_off() {
    let printed = project().shell(
        "export XDG_CACHE_HOME=$PWD/shared
        (export MORFA_CACHE=off; morfa words; test ! -e shared)
        for each in 1 2 3 4 5 6; do morfa words & done; wait; ls shared/morfa | wc -l",
    );
    assert_eq!(printed, "cot\n".repeat(7) + "1\n");
}
