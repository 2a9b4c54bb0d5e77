//! `morfa stand-ins`: the links.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use morfa::Error;

use super::{Outcome, pkg_config, tools};

/// Whether `path` is a link to this morfa, or to one that has since been moved or removed.
pub(super) fn is_own_link(path: &Path) -> bool {
    let own = env::current_exe().ok();
    fs::read_link(path).is_ok_and(|target| {
        target.ends_with("morfa") || own.is_some() && path.canonicalize().ok() == own
    })
}

/// Makes no link at all if any name is taken by another file.
pub(crate) fn install(folder: &Path) -> Outcome {
    let morfa = env::current_exe()
        .map_err(|cause| Error::new(format!("cannot find morfa's own file: {cause}")))?;
    let wraps = pkg_config::real().map(|_| pkg_config::NAME);
    let names = Vec::from_iter(tools::ALL.iter().flat_map(|tool| tool.names).copied().chain(wraps));
    let links = Vec::from_iter(names.iter().map(|name| folder.join(name)));
    if let Some(taken) =
        links.iter().find(|link| link.symlink_metadata().is_ok() && !is_own_link(link))
    {
        return Err(Error::new(format!(
            "`{}` is there already, and is no link to morfa",
            taken.display()
        ))
        .with_help("name a new folder"));
    }
    fs::create_dir_all(folder).map_err(|cause| Error::io("create", folder, &cause))?;
    for path in links.iter().filter(|path| fs::read_link(path).ok().as_ref() != Some(&morfa)) {
        // A build that is under way never finds the name missing.
        let made =
            tempfile::Builder::new().prefix(".morfa-").make_in(folder, |name| link(&morfa, name));
        made.and_then(|made| Ok(made.persist(path)?))
            .map_err(|cause| Error::io("write", path, &cause))?;
    }
    let folder = std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned());
    writeln!(
        io::stdout(),
        "{} programs are in {1}. Put it first on PATH, and run ./configure again:\n  export PATH=\"{1}:$PATH\"",
        links.len(),
        folder.display()
    )?;
    Ok(ExitCode::SUCCESS)
}

#[cfg(unix)]
fn link(target: &Path, name: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(target, name)
}

#[cfg(not(unix))]
fn link(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::Error::other("stand-ins need a Unix system, such as WSL"))
}
