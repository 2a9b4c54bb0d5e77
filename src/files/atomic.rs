//! Writing a file whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::report::Error;

/// Replaces `path` with `bytes`. On any failure, a power cut included, the old file stays as it was.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    replace(path, bytes).map_err(|cause| Error::io("write", path, &cause))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // These may stand for a file that others are writing to as well, at an offset that they share.
    if path.starts_with("/dev") || path.starts_with("/proc/self/fd") {
        match (path.file_name().and_then(|name| name.to_str()), path.parent()) {
            (Some("stdout"), _) => return write_through(io::stdout(), bytes),
            (Some("stderr"), _) => return write_through(io::stderr(), bytes),
            (number, Some(folder)) if folder.ends_with("fd") => {
                return match number {
                    Some("1") => write_through(io::stdout(), bytes),
                    Some("2") => write_through(io::stderr(), bytes),
                    _ => write_through(fs::OpenOptions::new().append(true).open(path)?, bytes),
                };
            }
            _ => {}
        }
    }
    let old = fs::metadata(path).ok();
    // Renaming over a device or a pipe would destroy it.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    // A symbolic link keeps pointing at the new content.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let mut temporary = tempfile::Builder::new()
        .prefix(".morfa-")
        .make_in(folder.unwrap_or(Path::new(".")), |name| fs::File::create_new(name))?;
    temporary.as_file_mut().write_all(bytes)?;
    if let Some(old) = old {
        temporary.as_file().set_permissions(old.permissions())?;
    }
    temporary.as_file().sync_data()?;
    temporary.persist(&path)?;
    Ok(())
}

fn write_through(mut stream: impl Write, bytes: &[u8]) -> io::Result<()> {
    stream.write_all(bytes).and_then(|()| stream.flush())
}
