//! What a shell needs of its front end.

use std::fs::OpenOptions;
use std::io::Write;
use std::path::Path;

use crate::files::write_atomically;
use crate::formats::Format;
use crate::report::{Error, Message};

/// Where a [`Shell`](super::Shell) prints, warns and writes.
pub trait Terminal: Send {
    /// Where results go. It is flushed after each command.
    fn output(&mut self) -> &mut dyn Write;

    /// Shows warnings. Errors are returned instead.
    fn report(&mut self, warnings: &[Message]);

    /// Shows the warnings of the grammar that was loaded, which may be many.
    fn report_loaded(&mut self, warnings: &[Message]) {
        self.report(warnings);
    }

    /// Is told when the compiling of that grammar begins and ends.
    fn compiling(&mut self, _is_compiling: bool) {}

    /// Whether a person is reading, who wants sizes told and long listings cut short.
    fn is_interactive(&self) -> bool {
        false
    }

    /// Whether the output may be coloured.
    fn has_colour(&self) -> bool {
        false
    }

    /// The format of every net that is saved. By default the file's extension and the net choose it.
    fn net_format(&self) -> Option<Format> {
        None
    }

    /// Writes a file for a command, by default on disk. The shell has seen to it that it is no source.
    fn write_file(&mut self, path: &Path, content: &[u8], append: bool) -> Result<(), Error> {
        if !append {
            return write_atomically(path, content);
        }
        let file = OpenOptions::new().append(true).create(true).open(path);
        file.and_then(|mut file| file.write_all(content))
            .map_err(|cause| Error::io("write", path, &cause))
    }
}
