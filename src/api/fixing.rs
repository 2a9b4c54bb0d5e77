//! Making the fixes that are certain.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Grammar, Loaded};
use crate::files::{Disk, Files, Overlay, samples, write_atomically};
use crate::report::{Error, Fix, Message, Severity};
use crate::source::Encoding;

/// One fix may uncover another, and two at one place take a round each.
const MAX_ROUNDS: usize = 1000;

/// A source with its certain fixes made, and not yet written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FixedFile {
    /// The file, as it was named.
    pub path: PathBuf,
    /// Its new content, with the line ends that it had.
    pub text: String,
    /// What was done, in order. Each refers to the text as it was at the time.
    pub fixes: Vec<Fix>,
    original: Vec<u8>,
}

impl FixedFile {
    /// Replaces the file on disk, whole or not at all. It refuses if that has changed since it was read.
    pub fn write(&self) -> Result<(), Error> {
        let present = Disk::default()
            .read(&self.path)
            .map_err(|cause| Error::io("read", &self.path, &cause))?;
        if present != self.original {
            return Err(Error::new(format!(
                "`{}` has changed meanwhile, and is left as it is",
                self.path.display()
            )));
        }
        write_atomically(&self.path, self.text.as_bytes())
    }

    /// Makes those of the `fixes` that do not touch an earlier one.
    fn apply(&mut self, fixes: Vec<&Fix>) {
        let mut edits = Vec::<(Range<usize>, &str)>::new();
        for fix in fixes {
            let own = fix
                .edits
                .iter()
                .map(|edit| Some((edit.location.bytes_in(&self.text)?, &*edit.replacement)));
            let Some(own) = own.collect::<Option<Vec<_>>>() else { continue };
            let touches = |a: &Range<usize>, b: &Range<usize>| a.start <= b.end && b.start <= a.end;
            if !own.iter().any(|new| edits.iter().any(|old| touches(&new.0, &old.0))) {
                edits.extend(own);
                self.fixes.push(fix.clone());
            }
        }
        edits.sort_unstable_by_key(|(range, _)| std::cmp::Reverse(range.start));
        let line_end =
            ["\r\n", "\r"].into_iter().find(|end| self.text.contains(end)).unwrap_or("\n");
        for (range, replacement) in edits {
            self.text.replace_range(range, &replacement.replace('\n', line_end));
        }
    }
}

impl Grammar {
    /// The sources that have [certain](Fix::is_certain) fixes, with those made. It writes nothing. The
    /// warnings name the files that could not be changed.
    ///
    /// ```
    /// let lexicon = "Multichar_Symbols +N\nLEXICON Root\ncat+N+Plural:cats # ;";
    /// let fixed = morfa::Compiler::new().text("g.lexc", lexicon).open()?.fix()?.value;
    /// assert!(fixed[0].text.starts_with("Multichar_Symbols +Plural +N\n"));
    /// # Ok::<(), morfa::Error>(())
    /// ```
    pub fn fix(&self) -> Result<Loaded<Vec<FixedFile>>, Error> {
        let mut fixed = BTreeMap::<PathBuf, Option<FixedFile>>::new();
        let (mut grammar, mut warnings, mut error_count) = (self.clone(), Vec::new(), usize::MAX);
        grammar.project.options.marks_each_place = true;
        grammar.project.options.deny_warnings = false;
        for _ in 0..MAX_ROUNDS {
            let messages = grammar.all_messages()?;
            let errors =
                messages.iter().filter(|message| message.severity() == Severity::Error).count();
            if errors > std::mem::replace(&mut error_count, errors) {
                return Err(Error::new(
                    "the fixes would give the grammar a new error, so none is made",
                ));
            }
            let mut by_file = BTreeMap::<&Path, Vec<&Fix>>::new();
            for fix in messages.iter().flat_map(Message::fixes).filter(|fix| fix.is_certain) {
                by_file.entry(&fix.edits[0].location.path).or_default().push(fix);
            }
            let mut has_changed = false;
            for (path, fixes) in by_file {
                let opened =
                    || self.open_to_fix(path).map_err(|warning| warnings.push(*warning)).ok();
                if let Some(file) = fixed.entry(path.to_owned()).or_insert_with(opened) {
                    let made = file.fixes.len();
                    file.apply(fixes);
                    has_changed |= file.fixes.len() > made;
                }
            }
            if !has_changed {
                break;
            }
            let with = |files: Overlay, file: &FixedFile| files.with(&file.path, &file.text);
            grammar.project.files = Arc::new(
                fixed.values().flatten().fold(Overlay::new(self.project.files.clone()), with),
            );
        }
        let value = fixed.into_values().flatten().filter(|file| !file.fixes.is_empty()).collect();
        Ok(Loaded { value, warnings, files: self.files() })
    }

    /// What [`Self::check`] says, be it an error or not. It fails only if it is cancelled.
    pub(crate) fn all_messages(&self) -> Result<Vec<Message>, Error> {
        self.check()
            .or_else(|error| if error.is_cancelled() { Err(error) } else { Ok(error.messages) })
    }

    fn open_to_fix(&self, path: &Path) -> Result<FixedFile, Box<Message>> {
        let refusal = |why: &str| {
            Box::new(Message::warning(format!("`{}` {why}, so it is not fixed", path.display())))
        };
        if self
            .sources()
            .iter()
            .any(|source| samples::is_built_in(source) && samples::shown(source) == path)
        {
            return Err(refusal("is a sample's"));
        }
        let original = self.project.files.read(path).map_err(|_| refusal("cannot be read"))?;
        let is_utf16 =
            Encoding::sniff(&original).is_some_and(|(encoding, _)| encoding.name() != "UTF-8");
        let text = str::from_utf8(&original)
            .ok()
            .filter(|_| !is_utf16)
            .ok_or_else(|| refusal("is not in UTF-8"))?;
        Ok(FixedFile { path: path.to_owned(), text: text.to_owned(), fixes: Vec::new(), original })
    }
}
