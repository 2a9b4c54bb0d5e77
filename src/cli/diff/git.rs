//! A grammar as it was at an earlier commit. The work tree and the index are left alone.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::source::Error;

/// Copies the commit into a temporary folder, and calls `load` there with the grammar's path.
/// `load` also returns the files that it read.
pub(super) fn at<T>(
    revision: &str,
    grammar: &Path,
    load: impl FnOnce(&Path) -> Result<(T, Vec<PathBuf>), Error>,
) -> Result<T, Error> {
    let absolute = |path: &Path| path.canonicalize().map_err(|e| Error::io("find", path, &e));
    let (named, here) = (grammar.display(), absolute(Path::new("."))?);
    // A file that is a link may have pointed elsewhere before, so only its folder is resolved.
    let (folder, name) = match grammar.file_name().filter(|_| grammar.is_file()) {
        Some(name) => (absolute(&here.join(grammar).with_file_name(""))?, name),
        None => (absolute(grammar)?, "".as_ref()),
    };
    let root = output(git(&folder).args(["rev-parse", "--show-toplevel"]))?;
    let root = absolute(Path::new(root.trim_end_matches(['\n', '\r'])))?;
    let within = folder
        .strip_prefix(&root)
        .map_err(|_| Error::new(format!("`{named}` is outside the work tree")))?;

    let scratch = tempfile::Builder::new().prefix("morfa-").tempdir()?;
    let copy = absolute(scratch.path())?.join("tree");
    export(&root, revision, &copy)?;
    let old = copy.join(within).join(name);
    if !old.exists() {
        return Err(Error::new(format!("`{named}` is not in the commit `{revision}`")));
    }

    // A script's files are also looked for in the working folder, which must be the old one too.
    let there = here.strip_prefix(&root).map_or(here.clone(), |within| copy.join(within));
    fs::create_dir_all(&there)?;
    env::set_current_dir(&there)?;
    let short = old.strip_prefix(&there).unwrap_or(&old);
    let loaded = load(if short.as_os_str().is_empty() { Path::new(".") } else { short });
    env::set_current_dir(&here)?;

    let (value, files) = loaded.map_err(|error| {
        let context = Error::new(format!("`{named}` does not compile as it was at `{revision}`"));
        Error::from_messages([error.messages(), context.messages()].concat())
    })?;
    let mut files = files.iter().filter_map(|file| there.join(file).canonicalize().ok());
    match files.find(|file| file.starts_with(&root) && !file.starts_with(&copy)) {
        None => Ok(value),
        Some(file) => {
            let problem = format!("the old grammar reads today's `{}`", file.display());
            Err(Error::new(problem).with_help("name it by a path from the file that reads it"))
        }
    }
}

/// Checks the commit out through an index of its own.
fn export(root: &Path, revision: &str, copy: &Path) -> Result<(), Error> {
    let verify = ["rev-parse", "--verify", "--quiet", "--end-of-options"];
    let commit = output(git(root).args(verify).arg(format!("{revision}^{{commit}}")))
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
