//! The grammars that are built into the library. Their names serve wherever a path does.

use std::path::{Path, PathBuf};

use super::MANIFEST;
use crate::files::samples::{folder, within};

/// The samples' names.
pub const NAMES: &[&str] = &["english", "english-guesser", "porter", "spanish", "spanish-guesser"];

/// The files of a small project to start from, by their paths within it.
pub fn template() -> Vec<(PathBuf, Vec<u8>)> {
    files_in("template", Path::new(""))
}

/// The files of a project that is a copy of the sample `name`, by their paths within it.
pub fn copy_of(name: &str) -> Option<Vec<(PathBuf, Vec<u8>)>> {
    let mut copy = NAMES.contains(&name).then(|| files_in(name, Path::new("")))?;
    // A guesser's base sample goes into a folder of the project.
    if let Some(base) = name.strip_suffix("-guesser") {
        for (_, content) in copy.iter_mut().filter(|(path, _)| path == MANIFEST) {
            *content = String::from_utf8_lossy(content).replace(&format!("../{base}"), base).into();
        }
        copy.extend(files_in(base, Path::new(base)));
    }
    Some(copy)
}

fn files_in(sample: &str, prefix: &Path) -> Vec<(PathBuf, Vec<u8>)> {
    within(&folder(sample)).map(|(path, content)| (prefix.join(path), content.to_vec())).collect()
}
