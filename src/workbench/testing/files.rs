//! Which files to test.

use std::path::{Path, PathBuf};

use super::runner::Kind;
use crate::compile::{Language, is_compiled};
use crate::files::{FileKind, files_under};
use crate::formats::HEAD_LENGTH;
use crate::project::Project;
use crate::report::Error;

/// Whether, by its extension, `path` can only be a test or a snapshot, and no grammar.
pub fn is_test_file(path: &Path) -> bool {
    matches!(Kind::of(path), Some(Kind::Words | Kind::Yaml)) || is_snapshot(path)
}

fn is_snapshot(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "snap")
}

/// The files `named`, or if there is none the project's tests and sources. Each comes once.
pub(crate) fn chosen_files(project: &Project, named: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let (files, mut chosen) = (&*project.files, Vec::new());
    for path in if named.is_empty() { &project.tests } else { named } {
        if files.kind(path) == Some(FileKind::Folder) {
            let within = files_under(files, path)?.into_iter();
            chosen.extend(within.filter(|path| is_test_file(path) && !is_snapshot(path)));
        } else {
            chosen.push(if is_snapshot(path) {
                path.with_extension("words")
            } else {
                path.clone()
            });
        }
    }
    let is_text = |path: &&PathBuf| {
        let is_net =
            || files.read_head(path, HEAD_LENGTH).is_ok_and(|head| is_compiled(path, &head));
        named.is_empty() && Language::of(path).is_some() && !is_net()
    };
    chosen.extend(project.sources.iter().filter(is_text).cloned());
    let mut seen = hashbrown::HashSet::new();
    chosen.retain(|path| seen.insert(path.clone()));
    Ok(chosen)
}
