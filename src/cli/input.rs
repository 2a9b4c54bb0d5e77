//! Standard input: as a file, and as lines to answer.

use std::ffi::OsString;
use std::io::{self, BufWriter, Read, StdoutLock, Write};
use std::path::{Path, PathBuf};

use morfa::files::{Disk, FileKind, Files};
use morfa::{Error, TextReader};

use super::Ui;

/// Whether `path` stands for standard input. A file that is really called `-` wins.
pub(super) fn is_standard_input(path: &Path) -> bool {
    path == "-" && !path.exists()
}

/// The disk, and standard input under the name `-`.
#[derive(Default)]
pub(super) struct DiskAndInput(Disk);

impl Files for DiskAndInput {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if !is_standard_input(path) {
            return self.0.read(path);
        }
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        if is_standard_input(path) { Some(FileKind::Stream) } else { self.0.kind(path) }
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        self.0.list(folder)
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        self.0.canonical(path)
    }

    fn read_head(&self, path: &Path, length: usize) -> io::Result<Vec<u8>> {
        self.0.read_head(path, length)
    }
}

/// Calls `answer` with each of `arguments` or, if there is none, each line, less the spaces round it.
pub(super) fn answer_each(
    arguments: &[String],
    ui: &Ui,
    mut answer: impl FnMut(&str, &mut BufWriter<StdoutLock<'static>>) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut out = BufWriter::new(io::stdout().lock());
    if !arguments.is_empty() {
        arguments.iter().try_for_each(|argument| answer(argument, &mut out))?;
        return Ok(out.flush()?);
    }
    let (mut reader, mut has_warned) = (TextReader::new(io::stdin(), ui.encoding), false);
    while let Some(block) = reader.next_block()? {
        if let Some(line) = block.undecodable.first().filter(|_| !has_warned) {
            has_warned = true;
            ui.warn(format!(
                "line {line} of the input cannot be decoded, and later ones may not be; \
                 name its code page with `--encoding`, such as latin1"
            ));
        }
        for line in block.text.lines() {
            answer(line.trim_start_matches('\u{feff}').trim(), &mut out)?;
        }
        out.flush()?;
    }
    Ok(())
}
