//! The public library, as a program meets it.

mod messages;
mod tags;
mod transducer;

use std::ffi::OsString;
use std::io;
use std::path::Path;

use morfa::files::{Disk, FileKind, Files, Overlay};
use morfa::{Cancellation, Compiler};

use crate::support::Project;

struct Nothing;

impl Files for Nothing {
    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn kind(&self, _: &Path) -> Option<FileKind> {
        None
    }

    fn list(&self, _: &Path) -> io::Result<Vec<OsString>> {
        Err(io::ErrorKind::NotFound.into())
    }
}

#[test]
fn a_whole_project_can_be_in_memory() {
    let files = Overlay::new(Nothing)
        .with("p/morfa.toml", "sources = ['stems/*.lexc', 'r.xfst']\ntests = ['tests']")
        .with("p/stems/a.lexc", "LEXICON Root\ncat # ;")
        .with("p/r.xfst", "source ../common/more.xfst")
        .with("common/more.xfst", "regex a -> u ;")
        .with("p/tests/t.words", "cat")
        .with("p/tests/t.snap", "# morfa snapshot 1\ncat\t->\tcut\n");
    let project = morfa::find_project(&files, Path::new("p/stems")).unwrap();
    let grammar = Compiler::new().files(files).source(project).open().unwrap();
    let suites = grammar.test(&[], &Default::default()).unwrap().value;
    assert!(suites.len() == 1 && suites[0].passed());
    // The disk has this file.
    let script = Compiler::new().files(Nothing).text("g.xfst", "read text Cargo.toml");
    assert!(script.compile().unwrap_err().to_string().contains("there is no file"));
}

#[test]
fn unsaved_text_stands_in_for_a_file_by_any_path() {
    let project = Project::new(&[
        ("g.xfst", "read lexc sub/../a.lexc"),
        ("a.lexc", "LEXICON Root\nold # ;"),
        ("sub/x", ""),
    ]);
    let files = Overlay::new(Disk::in_folder(project.path("")))
        .with(project.path("a.lexc"), "LEXICON Root\nnew # ;");
    let analyzer =
        Compiler::new().files(files).source("g.xfst").compile().unwrap().analyzer().unwrap();
    assert_eq!(["old", "new"].map(|word| analyzer.analyze(word).len()), [0, 1]);
}

#[test]
fn a_check_builds_no_net() {
    let compiler = Compiler::new()
        .max_memory(1)
        .text("g.regex", "[a|b]* a [a|b]^30")
        .text("r.twolc", "Alphabet a b a:b ;\nRules\n\"r\" a:b <=> _ b ;")
        .text("r.xfst", "define Vowel a ; regex Vowle -> b ;");
    let grammar = compiler.open().unwrap();
    assert_eq!(
        Vec::from_iter(grammar.check().unwrap().iter().filter_map(|warning| warning.name())),
        ["undefined-name"]
    );
    assert!(grammar.compile().unwrap_err().to_string().contains("`max-memory = MB`"));
}

#[test]
fn work_that_is_under_way_can_be_cancelled() {
    let cancellation = Cancellation::default();
    let switch = cancellation.clone();
    let compiler = Compiler::new()
        .max_memory(30_000)
        .cancellation(&cancellation)
        .progress(move |_| switch.cancel());
    assert!(compiler.text("g.regex", "[a|b]* a [a|b]^40").compile().unwrap_err().is_cancelled());
    cancellation.reset();
    let net = Compiler::new()
        .cancellation(&cancellation)
        .text("g.regex", "a*")
        .compile()
        .unwrap()
        .into_transducer();
    let mut words = net.words(morfa::inspect::Listing::LOWER);
    assert!(words.next().unwrap().is_ok());
    cancellation.cancel();
    assert!(words.find_map(Result::err).unwrap().is_cancelled());
    assert!(net.star().unwrap_err().is_cancelled());
}
