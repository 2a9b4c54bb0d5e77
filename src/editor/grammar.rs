//! One grammar of a workspace, and the files that it is made of.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use xxhash_rust::xxh3::{Xxh3, xxh3_64};

use super::index::{Index, Member};
use super::marks::{Declarations, SourceFile};
use super::neighbours::Sight;
use super::workspace::Memory;
use crate::compile::Language;
use crate::compile::regex::find_file;
use crate::files::FileKind;
use crate::project::Project;
use crate::report::Message;
use crate::source::decode;
use crate::workbench::testing::snapshot_path;

/// A project, or a guess at a source's grammar, with the unsaved texts as they were when it was asked for.
#[derive(Clone)]
pub struct OpenGrammar {
    name: PathBuf,
    pub(super) project: Project,
    /// `None` for a project.
    pub(super) guess: Option<Sight>,
    pub(super) manifest_errors: Vec<Message>,
    /// Every file that the sources name, and those themselves, in reading order.
    parts: Vec<Part>,
    pub(super) memory: Memory,
}

#[derive(Clone)]
struct Part {
    /// Canonical.
    path: PathBuf,
    /// `None` for a net or a list of words.
    language: Option<Language>,
    /// The same for files that see each other's definitions.
    stage: usize,
    /// The same for files that make one lexicon.
    lexicon: usize,
}

impl OpenGrammar {
    pub(super) fn new(
        name: PathBuf,
        project: Project,
        guess: Option<Sight>,
        manifest_errors: Vec<Message>,
        memory: &Memory,
    ) -> Self {
        let mut grammar = Self {
            name,
            project,
            guess,
            manifest_errors,
            parts: Vec::new(),
            memory: memory.clone(),
        };
        let mut lexicons = Vec::<(Language, usize)>::new();
        for source in [grammar.project.sources.clone(), grammar.sources_of_targets()].concat() {
            let (language, fresh) = (Language::of(&source), grammar.parts.len());
            // All lexc files make one lexicon, and so do lexd files that are neighbours.
            lexicons.retain(|&(kind, _)| kind == Language::Lexc || Some(kind) == language);
            let stage = lexicons
                .iter()
                .find(|&&(kind, _)| Some(kind) == language)
                .map_or(fresh, |&(_, stage)| stage);
            if let Some(kind @ (Language::Lexc | Language::Lexd)) = language {
                lexicons.push((kind, stage));
            }
            grammar.add(&source, language, stage, stage);
        }
        grammar
    }

    /// Those that no target shares with the main cascade.
    pub(super) fn sources_of_targets(&self) -> Vec<PathBuf> {
        let mut sources = Vec::new();
        for variant in self.project.targets.iter().map(|target| &target.variant) {
            for source in variant.before.iter().chain(&variant.after) {
                if !sources.contains(source) && !self.project.sources.contains(source) {
                    sources.push(source.clone());
                }
            }
        }
        sources
    }

    fn add(&mut self, path: &Path, language: Option<Language>, stage: usize, lexicon: usize) {
        const MAX_PARTS: usize = 10_000;
        let canonical = self.project.files.canonical(path);
        // Two scripts that run the same third one share its names.
        if let Some(other) =
            self.parts.iter().find(|part| part.path == canonical).map(|part| part.stage)
        {
            return self
                .parts
                .iter_mut()
                .filter(|part| part.stage == other)
                .for_each(|part| part.stage = stage);
        } else if self.parts.len() == MAX_PARTS
            || self.project.files.kind(path) != Some(FileKind::File)
        {
            return;
        }
        self.parts.push(Part { path: canonical.clone(), language, stage, lexicon });
        let Some(language @ (Language::Script | Language::Regex)) = language else { return };
        let Some(source) = self.source(
            &canonical,
            language,
            &mut Declarations::new(self.project.options.syntax.dialect),
        ) else {
            return;
        };
        for (name, language) in &source.marks.includes {
            if let Some(included) = self.find_file(path, name) {
                self.add(&included, *language, stage, self.parts.len());
            }
        }
    }

    pub(super) fn find_file(&self, naming: &Path, name: &str) -> Option<PathBuf> {
        find_file(&*self.project.files, &self.project.options, naming, name)
    }

    /// Its manifest, or else its last source. No other grammar of the workspace has the same.
    pub fn name(&self) -> &Path {
        &self.name
    }

    pub(super) fn file_count(&self) -> usize {
        self.parts.len()
    }

    /// Whether the file is one of its sources, its tests or its manifest.
    pub fn uses(&self, path: &Path) -> bool {
        let path = self.project.files.canonical(path);
        let is_under = |other: &Path| path.starts_with(self.project.files.canonical(other));
        self.parts.iter().any(|part| part.path == path)
            || self.project.manifests.iter().any(|manifest| is_under(manifest))
            || Language::of(&path).is_none()
                && self
                    .project
                    .tests
                    .iter()
                    .any(|test| is_under(test) || is_under(&snapshot_path(test)))
    }

    /// A hash of its files. While that stays the same, so do its mistakes and its forms.
    pub fn fingerprint(&self) -> u64 {
        let mut hasher = Xxh3::new();
        for path in self.project.manifests.iter().chain(self.parts.iter().map(|part| &part.path)) {
            hasher.update(path.as_os_str().as_encoded_bytes());
            hasher.update(
                &self.project.files.read(path).map_or(0, |bytes| xxh3_64(&bytes)).to_le_bytes(),
            );
        }
        hasher.update(format!("{:?}", self.manifest_errors).as_bytes());
        hasher.digest()
    }

    /// The text that locations in a file refer to: decoded, with LF for each line end and no byte-order mark.
    pub fn text(&self, path: &Path) -> Option<Arc<str>> {
        text_in(&self.project, path)
    }

    /// Its names and where they stand. Only the files that have changed are parsed again.
    pub fn index(&self) -> Index {
        let mut lexicons = hashbrown::HashMap::new();
        let member = |part: &Part| {
            let fresh = || Declarations::new(self.project.options.syntax.dialect);
            let source = self.source(
                &part.path,
                part.language?,
                lexicons.entry(part.lexicon).or_insert_with(fresh),
            )?;
            Some(Member { source, stage: part.stage, lexicon: part.lexicon })
        };
        Index::new(self.parts.iter().filter_map(member).collect(), self.clone())
    }

    /// `declarations` are those of the earlier files of its lexicon, and gain its own.
    pub(super) fn source(
        &self,
        path: &Path,
        language: Language,
        declarations: &mut Declarations,
    ) -> Option<Arc<SourceFile>> {
        let (bytes, options) = (self.project.files.read(path).ok()?, &self.project.options);
        if crate::compile::is_compiled(path, &bytes) {
            return None;
        }
        let settings =
            format!("{:?}", (language, options.syntax, options.encoding, declarations.key()));
        let key = xxh3_64(&bytes) ^ xxh3_64(settings.as_bytes());
        let known = self.memory.lock().sources.get(path).filter(|known| known.key == key).cloned();
        if let Some(known) = known {
            declarations.extend(&known);
            return Some(known);
        }
        let text = decode(&bytes, options.encoding)
            .ok()
            .filter(|text| u32::try_from(text.len()).is_ok())?;
        let source =
            Arc::new(SourceFile::read(path, text, language, options.syntax, declarations, key));
        self.memory.lock().sources.insert(path.to_owned(), source.clone());
        Some(source)
    }
}

/// As much of a file as can be decoded.
pub(super) fn text_in(project: &Project, path: &Path) -> Option<Arc<str>> {
    let bytes = project.files.read(path).ok()?;
    Some(decode(&bytes, project.options.encoding).unwrap_or_else(|failure| failure.before.into()))
}
