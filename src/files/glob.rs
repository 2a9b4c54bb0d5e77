//! Finding files by a pattern, or by walking a folder.

use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};
use hashbrown::HashSet;

use super::{FileKind, Files, tidied};
use crate::algorithms::IndirectSort;
use crate::report::Error;

const OPTIONS: MatchOptions = MatchOptions {
    case_sensitive: true,
    require_literal_separator: true,
    require_literal_leading_dot: true,
};

/// The paths that a shell's `pattern` matches from `folder`, sorted. `**` is any run of folders.
pub(crate) fn matching_paths(files: &dyn Files, folder: &Path, pattern: &str) -> Vec<PathBuf> {
    let mut found = vec![folder.to_owned()];
    for part in Path::new(pattern).iter() {
        let text = part.to_string_lossy();
        found = if text == "**" {
            folders_under(files, found)
        } else if text.contains(['*', '?', '[']) {
            let Ok(pattern) = Pattern::new(&text) else { return Vec::new() };
            let matches = |path: &PathBuf| pattern.matches_with(&name_of(path), OPTIONS);
            found.iter().flat_map(|folder| children(files, folder)).filter(matches).collect()
        } else {
            found.iter().map(|folder| folder.join(part)).collect()
        };
    }
    let existing = found.iter().filter(|path| files.kind(path).is_some());
    let mut found: Vec<PathBuf> = existing.map(|path| tidied(path)).collect();
    found.indirect_sort();
    found
}

/// The files in `folder` at any depth, sorted. Hidden ones are left out, and so are links to folders.
pub(crate) fn files_under(files: &dyn Files, folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let (mut found, mut pending) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = pending.pop() {
        let names = files.list(&folder).map_err(|cause| Error::io("read", &folder, &cause))?;
        for name in names.iter().filter(|name| !name.to_string_lossy().starts_with('.')) {
            let path = folder.join(name);
            if files.kind(&path) != Some(FileKind::Folder) {
                found.push(path);
            } else if files.canonical(&path) == files.canonical(&folder).join(name) {
                pending.push(path);
            }
        }
    }
    found.indirect_sort();
    Ok(found)
}

/// `roots` and the folders under them that are not hidden. Each comes once, since links may loop.
fn folders_under(files: &dyn Files, mut roots: Vec<PathBuf>) -> Vec<PathBuf> {
    let mut seen: HashSet<PathBuf> = roots.iter().map(|root| files.canonical(root)).collect();
    let mut next = 0;
    while let Some(folder) = roots.get(next) {
        let mut more = children(files, folder);
        more.retain(|path| {
            !name_of(path).starts_with('.')
                && files.kind(path) == Some(FileKind::Folder)
                && seen.insert(files.canonical(path))
        });
        roots.append(&mut more);
        next += 1;
    }
    roots
}

fn children(files: &dyn Files, folder: &Path) -> Vec<PathBuf> {
    let mut names = files.list(folder).unwrap_or_default();
    names.indirect_sort();
    names.iter().map(|name| folder.join(name)).collect()
}

fn name_of(path: &Path) -> std::borrow::Cow<'_, str> {
    path.file_name().unwrap_or_default().to_string_lossy()
}
