//! Which files to test.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::compile::Language;
use crate::compile::project::Project;
use crate::source::Error;
use crate::workbench::testing::{Kind, TestFile};

/// Whether `path` can only be a test, and no grammar.
pub(super) fn is_test(path: &Path) -> bool {
    matches!(Kind::of(path), Some(Kind::Words | Kind::Yaml)) || is_snapshot(path)
}

fn is_snapshot(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "snap")
}

/// The files `named`, or if there is none the project's tests and sources. Each comes once.
pub(super) fn chosen(project: &Project, named: &[PathBuf]) -> Result<Vec<TestFile>, Error> {
    let mut files = Vec::new();
    let in_project = named.is_empty();
    for path in if in_project { &project.tests } else { named } {
        let paths = if path.is_dir() { tests_in(path)? } else { vec![path.clone()] };
        for path in paths {
            let path = if is_snapshot(&path) { path.with_extension("words") } else { path };
            let built_in = in_project && project.cx.memory.contains_key(&path);
            add(&mut files, TestFile { path, built_in });
        }
    }
    if in_project {
        let is_text = |path: &&PathBuf| Language::of(path).is_some() && !is_compiled(path);
        for path in project.sources.iter().filter(is_text) {
            add(&mut files, of_project(project, path));
        }
    }
    Ok(files)
}

/// Adds the lexicons among the files that a build read, since a script may name its own.
pub(super) fn add_lexicons(files: &mut Vec<TestFile>, project: &Project, read: &[PathBuf]) {
    for path in read.iter().filter(|path| Language::of(path) == Some(Language::Lexc)) {
        add(files, of_project(project, path));
    }
}

fn of_project(project: &Project, path: &Path) -> TestFile {
    TestFile { path: path.to_owned(), built_in: project.cx.memory.contains_key(path) }
}

fn add(files: &mut Vec<TestFile>, file: TestFile) {
    if !files.contains(&file) {
        files.push(file);
    }
}

/// `.foma` names both scripts and compiled nets.
fn is_compiled(path: &Path) -> bool {
    let mut head = Vec::new();
    let read = fs::File::open(path).and_then(|file| file.take(4096).read_to_end(&mut head));
    Language::of(path) == Some(Language::Script)
        && read.is_ok()
        && crate::formats::recognises(&head)
}

/// Sorted, and at any depth. Links to folders are not followed, since they may loop.
fn tests_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let (mut found, mut pending) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = pending.pop() {
        let unreadable = |cause| Error::io("read", &folder, &cause);
        for entry in fs::read_dir(&folder).map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            if entry.file_name().to_string_lossy().starts_with('.') {
                continue;
            } else if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                pending.push(entry.path());
            } else if is_test(&entry.path()) && !is_snapshot(&entry.path()) {
                found.push(entry.path());
            }
        }
    }
    found.sort();
    Ok(found)
}
