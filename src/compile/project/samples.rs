//! The projects under `lexicons/`, built into the program.

use std::path::{Path, PathBuf};

type Files = &'static [(&'static str, &'static [u8])];

/// By their paths from the crate's root.
static FILES: Files = include!(concat!(env!("OUT_DIR"), "/sample_files.rs"));

/// By sample. Empty if the sources have changed since these were compiled.
static IMAGES: Files = include!(concat!(env!("OUT_DIR"), "/sample_images.rs"));

pub(crate) const NAMES: [&str; 5] =
    ["english", "english-guesser", "porter", "spanish", "spanish-guesser"];

/// The sample that a GRAMMAR argument names. An existing path wins.
pub(super) fn named(grammar: &Path) -> Option<&'static str> {
    NAMES.into_iter().find(|name| grammar == Path::new(name) && !grammar.exists())
}

pub(super) fn folder(name: &str) -> PathBuf {
    Path::new("lexicons").join(name)
}

pub(super) fn files() -> impl Iterator<Item = (&'static Path, &'static [u8])> {
    FILES.iter().map(|&(path, content)| (Path::new(path), content))
}

pub(super) fn image(name: &str) -> Option<&'static [u8]> {
    IMAGES.iter().find(|&&(sample, _)| sample == name).map(|&(_, image)| image)
}

/// The files of a new project copied from `name`, a sample or `template`. A guesser's base sample
/// goes into a folder of the project.
pub(crate) fn copy_of(name: &str) -> Vec<(PathBuf, Vec<u8>)> {
    let base = name.strip_suffix("-guesser");
    let mut copy = Vec::new();
    for (path, content) in files() {
        if let Ok(within) = path.strip_prefix(folder(name)) {
            let mut content = content.to_vec();
            if let Some(base) = base.filter(|_| within == Path::new(super::MANIFEST)) {
                content = String::from_utf8_lossy(&content)
                    .replace(&format!("../{base}"), base)
                    .into_bytes();
            }
            copy.push((within.to_owned(), content));
        } else if let Some(base) = base
            && let Ok(within) = path.strip_prefix(folder(base))
        {
            copy.push((Path::new(base).join(within), content.to_vec()));
        }
    }
    copy
}
