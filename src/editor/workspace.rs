//! Unsaved texts, and the grammar that each file belongs to.

use std::collections::{BTreeMap, VecDeque};
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::marks::SourceFile;
use super::{OpenGrammar, neighbours};
use crate::api::{Compiler, Transducer};
use crate::compile::Language;
use crate::files::{Disk, FileKind, Files, MANIFEST, Overlay};
use crate::project::{Project, find_project};
use crate::report::Message;
use crate::resources::Cancellation;
use crate::syntax::Dialect;

/// The files on disk, with an editor's unsaved texts in front of them.
///
/// A clone keeps the texts as they were, and is cheap. A change cancels all work on the earlier texts.
#[derive(Clone)]
pub struct Workspace {
    compiler: Compiler,
    files: Overlay,
    cancellation: Cancellation,
    memory: Memory,
}

/// What is remembered across changes. Its clones are one.
#[derive(Clone, Default)]
pub(super) struct Memory(Arc<Mutex<Remembered>>);

#[derive(Default)]
pub(super) struct Remembered {
    /// The latest reading of each file.
    pub(super) sources: BTreeMap<PathBuf, Arc<SourceFile>>,
    /// For each manifest, what it said when it last had no error.
    projects: BTreeMap<PathBuf, Project>,
    /// The net of one grammar at one commit.
    pub(super) committed: Option<((PathBuf, String), Arc<Transducer>)>,
}

impl Memory {
    pub(super) fn lock(&self) -> MutexGuard<'_, Remembered> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Workspace {
    /// `compiler` gives the settings, and should have no source. Its files, cache and cancellation are not used.
    pub fn new(compiler: Compiler) -> Self {
        let (cancellation, memory) = Default::default();
        let compiler = compiler.cache(None).deny_warnings(false);
        Self { compiler, files: Overlay::new(PlainFiles::default()), cancellation, memory }
    }

    /// Lets `text` stand for the file at `path`, which need not exist.
    pub fn set_text(&mut self, path: &Path, text: &str) {
        if !self.files.read(path).is_ok_and(|present| present == text.as_bytes()) {
            self.cancel();
        }
        self.files = self.files.clone().with(path, text);
    }

    /// Goes back to the file on disk.
    pub fn close(&mut self, path: &Path) {
        let unsaved = self.files.read(path).ok();
        self.files = self.files.clone().without(path);
        if unsaved != self.files.read(path).ok() {
            self.cancel();
        }
    }

    /// Cancels the work so far, as is due when a file has changed on disk.
    pub fn cancel(&mut self) {
        std::mem::take(&mut self.cancellation).cancel();
    }

    /// What the next change will cancel.
    pub fn cancellation(&self) -> &Cancellation {
        &self.cancellation
    }

    /// The project that uses the source, test or manifest at `path`. For any other source it is a
    /// guess from the neighbouring files, and for any other file `None`.
    pub fn grammar_of(&self, path: &Path) -> Option<OpenGrammar> {
        let folder = self.files.canonical(path.parent()?);
        let path = folder.join(path.file_name()?);
        let manifest = find_project(&self.files, &folder)
            .map(|found| self.files.canonical(&found).join(MANIFEST));
        let Some(manifest) = manifest else { return self.guess(&path, Vec::new()) };
        let (project, errors) = self.project(&manifest);
        let grammar = project.map(|project| {
            OpenGrammar::new(manifest.clone(), project, None, errors.clone(), &self.memory)
        });
        if let Some(grammar) = grammar.filter(|grammar| grammar.uses(&path)) {
            Some(grammar)
        } else if path == manifest {
            Some(OpenGrammar::new(manifest, self.open(&[]).ok()?, None, errors, &self.memory))
        } else {
            self.guess(&path, errors)
        }
    }

    /// The project that `folder` is in, or else the grammars with a lexicon that lie a few folders down.
    pub fn grammars_in(&self, folder: &Path) -> Vec<OpenGrammar> {
        const MAX_DEPTH: usize = 3;
        const MAX_FOLDERS: usize = 500;
        const MAX_GRAMMARS: usize = 8;
        let folder = self.files.canonical(folder);
        if let Some(project) = find_project(&self.files, &folder) {
            return Vec::from_iter(self.grammar_of(&project.join(MANIFEST)));
        }
        let (mut waiting, mut found) = (VecDeque::from([(folder, 0)]), Vec::new());
        for _ in 0..MAX_FOLDERS {
            let Some((folder, depth)) = waiting.pop_front().filter(|_| found.len() < MAX_GRAMMARS)
            else {
                break;
            };
            let manifest =
                Some(folder.join(MANIFEST)).filter(|path| self.files.kind(path).is_some());
            match manifest.or_else(|| neighbours::main_lexicon(&self.files, &folder)) {
                Some(path) => found.extend(self.grammar_of(&path)),
                None if depth < MAX_DEPTH => {
                    waiting.extend(
                        neighbours::folders_in(&self.files, &folder)
                            .map(|below| (below, depth + 1)),
                    );
                }
                None => {}
            }
        }
        found
    }

    fn open(&self, sources: &[PathBuf]) -> Result<Project, Vec<Message>> {
        let compiler =
            self.compiler.clone().files(self.files.clone()).cancellation(&self.cancellation);
        let grammar = sources
            .iter()
            .fold(compiler, Compiler::source)
            .open()
            .map_err(|error| error.messages)?;
        let mut project = grammar.project;
        project.options.marks_each_place = true;
        Ok(project)
    }

    /// While a manifest has errors, its last good state serves.
    fn project(&self, manifest: &Path) -> (Option<Project>, Vec<Message>) {
        let opened = self.open(&[manifest.to_owned()]);
        let projects = &mut self.memory.lock().projects;
        match opened {
            Ok(project) => {
                projects.insert(manifest.to_owned(), project.clone());
                (Some(project), Vec::new())
            }
            Err(errors) => {
                let mut project = projects.get(manifest).cloned();
                if let Some(project) = &mut project {
                    project.files = Arc::new(self.files.clone());
                    project.options.budget.cancellation = self.cancellation.clone();
                }
                (project, errors)
            }
        }
    }

    fn guess(&self, path: &Path, errors: Vec<Message>) -> Option<OpenGrammar> {
        Language::of(path)?;
        let open = |guess: neighbours::Guess| {
            let mut project = self.open(&guess.sources).ok()?;
            project.options.is_partial = true;
            let dialect = &mut project.options.syntax.dialect;
            if *dialect == Dialect::Standard {
                *dialect = guess.dialect();
            }
            let name = guess.sources.last()?.clone();
            Some(OpenGrammar::new(name, project, Some(guess.sight), errors.clone(), &self.memory))
        };
        let scripts = neighbours::scripts_near(&self.files, path).filter_map(open);
        let reader = scripts.filter(|script| script.uses(path)).max_by_key(OpenGrammar::file_count);
        reader
            .filter(|script| script.file_count() > 1)
            .or_else(|| open(neighbours::guess(&self.files, path)))
    }
}

/// The disk without its pipes and devices, which a manifest could name, and which could be the editor's own.
#[derive(Default)]
struct PlainFiles(Disk);

impl Files for PlainFiles {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.0.kind(path) {
            Some(FileKind::Stream) => Err(io::Error::other("it is not a plain file")),
            _ => self.0.read(path),
        }
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        self.0.kind(path)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        self.0.list(folder)
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        self.0.canonical(path)
    }

    fn read_head(&self, path: &Path, length: usize) -> io::Result<Vec<u8>> {
        match self.0.kind(path) {
            Some(FileKind::Stream) => self.read(path),
            _ => self.0.read_head(path, length),
        }
    }
}
