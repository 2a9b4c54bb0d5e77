//! The files as they were at a git commit. The work tree and the index are left alone.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, io};

use super::{Disk, FileKind, Files, MANIFEST};
use crate::report::Error;

/// As many as Linux follows in one path.
const MAX_LINKS: usize = 40;

/// The disk, with one git work tree and its submodules as they were at a commit.
///
/// Every path that leads into the work tree gives the old file, be it relative, absolute or a link.
/// A path that leads out of it gives today's. Files are read from git as they are asked for, so
/// nothing is ever written.
#[derive(Debug)]
pub struct Commit {
    /// Where relative paths start. Canonical, as are `root` and the keys of `items`.
    start: PathBuf,
    root: PathBuf,
    id: String,
    items: BTreeMap<PathBuf, Item>,
}

#[derive(Debug)]
enum Item {
    /// The repository that holds it, and its object there.
    File(PathBuf, String),
    Link(PathBuf),
    Folder,
    /// A submodule that is not checked out, or lacks this commit.
    Unavailable(String),
}

impl Commit {
    /// `revision` of the repository that holds `path` on `disk`. It runs `git`.
    pub fn open(disk: &Disk, path: &Path, revision: &str) -> Result<Self, Error> {
        let folder = match disk.kind(path) {
            None => return Err(Error::io("find", path, &io::ErrorKind::NotFound.into())),
            Some(FileKind::Folder) => disk.canonical(path),
            // A file that is a link may have pointed elsewhere before.
            Some(_) => disk.canonical(path.parent().unwrap_or(path)),
        };
        let root = top_level(&folder)?;
        if !folder.starts_with(&root) {
            return Err(Error::new(format!("`{}` is outside the work tree", path.display())));
        }
        let verify = |name: &str| {
            line(git(&root).args(["rev-parse", "--verify", "--quiet", "--end-of-options", name]))
        };
        // In two steps, since `:/text` takes all that follows it for its text.
        let id = verify(revision)
            .and_then(|object| verify(&format!("{object}^{{commit}}")))
            .map_err(|_| Error::new(format!("git knows no commit `{revision}`")))?;
        let mut items = BTreeMap::new();
        list_tree(&root, &id, &mut items)?;
        Ok(Self { start: disk.canonical(Path::new("")), root, id, items })
    }

    pub(crate) fn id(&self) -> &str {
        &self.id
    }

    /// What today's grammar at `path` was called in the commit: the same if that was there, or else
    /// the name that git sees it renamed from. A project goes by its manifest.
    pub fn former_path(&self, path: &Path) -> Option<PathBuf> {
        let today = Disk::default().canonical(&self.start.join(path));
        let is_project = today.is_dir();
        let named = |path: &Path| if is_project { path.join(MANIFEST) } else { path.to_owned() };
        if self.kind(&named(path)).is_some() {
            return Some(path.to_owned());
        }
        let renames =
            ["diff-index", "--find-renames", "--diff-filter=R", "--name-status", "-z", &self.id];
        let listed = output(git(&self.root).args(renames)).ok()?;
        let fields = Vec::from_iter(
            listed.split(|&byte| byte == 0).map(|field| self.root.join(path_of(field))),
        );
        let renamed = fields.chunks_exact(3).find(|fields| fields[2] == named(&today));
        let former = renamed
            .map(|fields| fields[1].clone())
            .or_else(|| self.vanished_twin(&named(&today)))?;
        Some(if is_project { former.parent()?.to_owned() } else { former })
    }

    /// Of a rename that git has not been told of: the one file that is gone, and had the same name or
    /// else the same extension.
    fn vanished_twin(&self, today: &Path) -> Option<PathBuf> {
        let is_gone = |path: &&PathBuf| path.extension() == today.extension() && !path.exists();
        let files = self.items.iter().filter(|(_, item)| matches!(item, Item::File(..)));
        let gone = Vec::from_iter(files.map(|(path, _)| path).filter(is_gone));
        let namesakes = Vec::from_iter(
            gone.iter().copied().filter(|path| path.file_name() == today.file_name()),
        );
        match (&namesakes[..], &gone[..]) {
            ([only], _) | ([], [only]) => Some(only.to_path_buf()),
            _ => None,
        }
    }

    /// `None` for a path outside the work tree.
    fn item(&self, canonical: &Path) -> Option<io::Result<&Item>> {
        let missing = || match canonical
            .ancestors()
            .find_map(|above| self.items.get_key_value(above))
        {
            Some((folder, Item::Unavailable(id))) => io::Error::other(format!(
                "the submodule `{}` lacks its commit {id:.10}; `git submodule update --init` may fetch it",
                folder.strip_prefix(&self.root).unwrap_or(folder).display()
            )),
            _ => io::Error::new(io::ErrorKind::NotFound, "it is not in that commit"),
        };
        let item = self.items.get(canonical).filter(|item| !matches!(item, Item::Unavailable(_)));
        canonical.starts_with(&self.root).then(|| item.ok_or_else(missing))
    }

    fn link_target(&self, path: &Path) -> Option<PathBuf> {
        match self.item(path) {
            None => std::fs::read_link(path).ok(),
            Some(Ok(Item::Link(target))) => Some(target.clone()),
            Some(_) => None,
        }
    }

    /// Follows `path` from `reached`, and its links as they were.
    fn follow(&self, reached: &mut PathBuf, path: &Path, links: &mut usize) {
        for part in path.components() {
            match part {
                Component::CurDir => {}
                Component::ParentDir => _ = reached.pop(),
                _ => {
                    reached.push(part);
                    if *links < MAX_LINKS
                        && let Some(target) = self.link_target(reached)
                    {
                        *links += 1;
                        reached.pop();
                        self.follow(reached, &target, links);
                    }
                }
            }
        }
    }
}

impl Files for Commit {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let path = self.canonical(path);
        match self.item(&path).transpose()? {
            None => Disk::default().read(&path),
            Some(Item::File(repository, object)) => {
                // Git's filters give the file as a checkout would.
                let mut command = git(repository);
                command
                    .args(["cat-file", "--filters", "--path"])
                    .arg(path.strip_prefix(repository).unwrap_or(&path));
                output(command.arg(object)).map_err(io::Error::other)
            }
            Some(_) => Err(io::ErrorKind::IsADirectory.into()),
        }
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        let path = self.canonical(path);
        let item = match self.item(&path).transpose() {
            // Reading it will say what is wrong with its submodule.
            Err(cause) if cause.kind() == io::ErrorKind::Other => {
                return Some(if path.is_dir() { FileKind::Folder } else { FileKind::File });
            }
            item => item.ok()?,
        };
        match item {
            None => Disk::default().kind(&path),
            Some(Item::File(..)) => Some(FileKind::File),
            Some(Item::Folder) => Some(FileKind::Folder),
            Some(_) => None,
        }
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let folder = self.canonical(folder);
        if self.item(&folder).transpose()?.is_none() {
            return Disk::default().list(&folder);
        }
        let below = self
            .items
            .range(folder.clone()..)
            .map(|(path, _)| path)
            .take_while(|path| path.starts_with(&folder));
        Ok(below
            .filter(|path| path.parent() == Some(&folder))
            .filter_map(|path| Some(path.file_name()?.to_owned()))
            .collect())
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        let mut reached = self.start.clone();
        self.follow(&mut reached, path, &mut 0);
        reached
    }
}

/// Adds all that a commit holds, and what its submodules held then.
fn list_tree(
    repository: &Path,
    commit: &str,
    items: &mut BTreeMap<PathBuf, Item>,
) -> Result<(), Error> {
    let listed = output(git(repository).args(["ls-tree", "-r", "-t", "-z", commit]))?;
    items.insert(repository.to_owned(), Item::Folder);
    for record in listed.split(|&byte| byte == 0) {
        let Some(tab) = record.iter().position(|&byte| byte == b'\t') else { continue };
        let (about, path) =
            (String::from_utf8_lossy(&record[..tab]), repository.join(path_of(&record[tab + 1..])));
        let [mode, kind, object] = Vec::from_iter(about.split(' '))[..] else { continue };
        let item = match (mode, kind) {
            ("120000", _) => {
                Item::Link(path_of(&output(git(repository).args(["cat-file", "blob", object]))?))
            }
            (_, "blob") => Item::File(repository.to_owned(), object.to_owned()),
            (_, "tree") => Item::Folder,
            _ if top_level(&path).is_ok_and(|top| top == path)
                && list_tree(&path, object, items).is_ok() =>
            {
                Item::Folder
            }
            _ => Item::Unavailable(object.to_owned()),
        };
        items.insert(path, item);
    }
    Ok(())
}

fn top_level(folder: &Path) -> Result<PathBuf, Error> {
    Ok(Disk::default()
        .canonical(Path::new(&line(git(folder).args(["rev-parse", "--show-toplevel"]))?)))
}

fn path_of(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into();
    #[cfg(not(unix))]
    return String::from_utf8_lossy(bytes).into_owned().into();
}

fn line(command: &mut Command) -> Result<String, Error> {
    Ok(String::from_utf8_lossy(&output(command)?).trim_end_matches(['\n', '\r']).to_owned())
}

fn git(folder: &Path) -> Command {
    let mut command = Command::new("git");
    command.current_dir(folder).stdin(Stdio::null());
    // A hook may set this alone, and git would then take `folder` for the top of the work tree.
    if env::var_os("GIT_WORK_TREE").is_none() {
        command.env_remove("GIT_DIR");
    }
    command
}

fn output(command: &mut Command) -> Result<Vec<u8>, Error> {
    let output = command.output().map_err(|cause| Error::io("run", Path::new("git"), &cause))?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        return Err(Error::new(format!("git says: {}", said.trim().trim_start_matches("fatal: "))));
    }
    Ok(output.stdout)
}
