//! The files as they were at a git commit. The work tree and the index are left alone.

use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use tempfile::TempDir;

use super::{Disk, FileKind, Files};
use crate::report::Error;

/// As many as Linux follows in one path.
const MAX_LINKS: usize = 40;

/// The disk, with one git work tree as it was at a commit.
///
/// Every path that leads into the work tree gives the old file, be it relative, absolute or a link.
#[derive(Debug)]
pub struct Commit {
    /// Where relative paths start. Canonical, as is `root`.
    start: PathBuf,
    root: PathBuf,
    /// Holds a checkout, which has git's filters applied as a real one would.
    scratch: TempDir,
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
        let root = output(git(&folder).args(["rev-parse", "--show-toplevel"]))?;
        let root = disk.canonical(Path::new(root.trim_end_matches(['\n', '\r'])));
        if !folder.starts_with(&root) {
            return Err(Error::new(format!("`{}` is outside the work tree", path.display())));
        }
        let scratch = tempfile::Builder::new().prefix("morfa-").tempdir()?;
        let commit = Self { start: disk.canonical(Path::new("")), root, scratch };
        export(&commit.root, revision, &commit.stored(&commit.root))?;
        Ok(commit)
    }

    /// Where the content is of a path that has no link in it.
    fn stored(&self, canonical: &Path) -> PathBuf {
        match canonical.strip_prefix(&self.root) {
            Ok(within) => self.scratch.path().join("tree").join(within),
            Err(_) => canonical.to_owned(),
        }
    }

    fn locate(&self, path: &Path) -> PathBuf {
        self.stored(&self.canonical(path))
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
                        && let Ok(target) = fs::read_link(self.stored(reached))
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
        Disk::default().read(&self.locate(path))
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        Disk::default().kind(&self.locate(path))
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        Disk::default().list(&self.locate(folder))
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        let mut reached = self.start.clone();
        self.follow(&mut reached, path, &mut 0);
        reached
    }
}

/// Checks the commit out through an index of its own.
fn export(root: &Path, revision: &str, copy: &Path) -> Result<(), Error> {
    let verify = |name: &str| {
        output(git(root).args(["rev-parse", "--verify", "--quiet", "--end-of-options", name]))
    };
    // In two steps, since `:/text` takes all that follows it for its text.
    let commit = verify(revision)
        .and_then(|object| verify(&format!("{}^{{commit}}", object.trim())))
        .map_err(|_| Error::new(format!("git knows no commit `{revision}`")))?;
    let private = || {
        let mut command = git(root);
        command.env("GIT_INDEX_FILE", copy.with_file_name("index"));
        command.args(["-c", "core.splitIndex=false", "-c", "core.sparseCheckout=false"]);
        command
    };
    output(private().args(["read-tree", commit.trim()]))?;
    output(private().args(["checkout-index", "--all", "--prefix"]).arg(copy.join("")))?;
    Ok(())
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

fn output(command: &mut Command) -> Result<String, Error> {
    let output = command.output().map_err(|cause| Error::io("run", Path::new("git"), &cause))?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        return Err(Error::new(format!("git says: {}", said.trim().trim_start_matches("fatal: "))));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
