//! The open texts, and the library's places as the client knows them.

use std::collections::{BTreeMap, HashMap};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::rc::Rc;

use lsp_types::{TextDocumentContentChangeEvent, TextEdit, Uri, WorkspaceEdit};
use morfa::editor::OpenGrammar;
use morfa::files::{Disk, Files};
use morfa::{Edit, Location};

use super::positions::{Lines, Unit};
use super::uri;

pub(super) struct Document {
    pub(super) uri: Uri,
    /// As the client names it, which may be through a link.
    pub(super) path: PathBuf,
    pub(super) version: i32,
    pub(super) lines: Rc<Lines>,
}

impl Document {
    pub(super) fn change(
        &mut self,
        TextDocumentContentChangeEvent { range, text, .. }: TextDocumentContentChangeEvent,
    ) {
        let old = &self.lines;
        let text = match range
            .map(|range| [range.start, range.end].map(|position| old.byte_at(position)))
        {
            Some([start, end]) => [&old.text[..start], &text, &old.text[end.max(start)..]].concat(),
            None => text,
        };
        self.lines = Rc::new(Lines::new(text.into(), old.unit()));
    }
}

#[derive(Default)]
pub(super) struct Documents {
    /// By canonical path.
    pub(super) open: BTreeMap<PathBuf, Document>,
    /// The workspace's folders, as the client names them.
    pub(super) roots: Vec<PathBuf>,
    pub(super) unit: Unit,
}

pub(super) fn canonical(path: &Path) -> PathBuf {
    Disk::default().canonical(path)
}

impl Documents {
    /// A file that is not open is named by way of its workspace folder, so that a link in that stays.
    pub(super) fn uri_of(&self, path: &Path) -> Option<Uri> {
        let path = canonical(path);
        let under_root = |root: &PathBuf| Some(root.join(path.strip_prefix(canonical(root)).ok()?));
        match self.open.get(&path) {
            Some(document) => Some(document.uri.clone()),
            None => {
                uri::from_path(self.roots.iter().find_map(under_root).as_ref().unwrap_or(&path))
            }
        }
    }

    pub(super) fn places<'a>(&'a self, grammar: &'a OpenGrammar) -> Places<'a> {
        Places { documents: self, grammar, files: HashMap::new() }
    }
}

/// Converts the places in one grammar. Each file is read once.
pub(super) struct Places<'a> {
    documents: &'a Documents,
    grammar: &'a OpenGrammar,
    files: HashMap<PathBuf, Option<(Uri, Rc<Lines>)>>,
}

impl Places<'_> {
    pub(super) fn file(&mut self, path: &Path) -> Option<&(Uri, Rc<Lines>)> {
        let Self { documents, grammar, files } = self;
        let read = || {
            let lines = match documents.open.get(&canonical(path)) {
                Some(document) => document.lines.clone(),
                None => Rc::new(Lines::new(grammar.text(path)?, documents.unit)),
            };
            Some((documents.uri_of(path)?, lines))
        };
        files.entry(path.to_owned()).or_insert_with(read).as_ref()
    }

    /// `text` with the files that it names given from the grammar's folder.
    pub(super) fn shorten(&self, text: &str) -> String {
        match self.grammar.name().parent().filter(|folder| folder.parent().is_some()) {
            Some(folder) => text.replace(&format!("{}{MAIN_SEPARATOR}", folder.display()), ""),
            None => text.to_owned(),
        }
    }

    pub(super) fn location(&mut self, place: &Location) -> Option<lsp_types::Location> {
        let (uri, lines) = self.file(&place.path)?;
        Some(lsp_types::Location::new(uri.clone(), lines.range(place)))
    }

    pub(super) fn locations(&mut self, places: &[Location]) -> Vec<lsp_types::Location> {
        places.iter().filter_map(|place| self.location(place)).collect()
    }

    /// `None` if any of them has no place that the client could edit.
    #[expect(clippy::mutable_key_type, reason = "a URI's hash is that of its text")]
    pub(super) fn edit(&mut self, edits: &[Edit]) -> Option<WorkspaceEdit> {
        let mut changes = HashMap::<Uri, Vec<TextEdit>>::new();
        for edit in edits {
            let place = self.location(&edit.location)?;
            changes
                .entry(place.uri)
                .or_default()
                .push(TextEdit::new(place.range, edit.replacement.clone()));
        }
        Some(WorkspaceEdit::new(changes))
    }
}
