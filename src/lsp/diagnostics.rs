//! What is known to be wrong with each grammar, and what the client has been told of it.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};

use lsp_types::notification::PublishDiagnostics;
use lsp_types::{
    CodeAction, CodeActionKind, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity,
    NumberOrString, PublishDiagnosticsParams, Range, Uri,
};
use morfa::editor::OpenGrammar;
use morfa::{Message, Severity};

use super::background::Checked;
use super::documents::{Documents, Places, canonical};
use super::{transport, uri};

pub(super) struct Findings {
    pub(super) checked: Checked,
    /// What only its net shows.
    pub(super) built: Vec<Message>,
    /// As of the last save.
    pub(super) failing_tests: Vec<Message>,
}

impl Findings {
    fn messages(&self) -> impl Iterator<Item = &Message> {
        self.checked.messages.iter().chain(&self.built).chain(&self.failing_tests)
    }
}

#[derive(Default)]
pub(super) struct Diagnostics {
    /// By the grammar's name.
    pub(super) findings: BTreeMap<PathBuf, Findings>,
    published: BTreeMap<Uri, Vec<Diagnostic>>,
    /// Files whose client waits for word, though it may be the same as before. Canonical.
    touched: BTreeSet<PathBuf>,
}

impl Diagnostics {
    /// Notes that a file was opened or saved or, if `has_changed`, that its tests' lines may have moved.
    pub(super) fn touch(&mut self, path: &Path, has_changed: bool) {
        self.touched.insert(path.to_owned());
        for findings in self.findings.values_mut().filter(|_| has_changed) {
            findings
                .failing_tests
                .retain(|test| test.location().is_some_and(|place| canonical(&place.path) != path));
        }
    }

    /// Makes these the grammars in use.
    pub(super) fn replace(&mut self, all: Vec<Checked>) {
        let mut earlier = std::mem::take(&mut self.findings);
        for checked in all {
            let (built, failing_tests) = match earlier.remove(checked.grammar.name()) {
                Some(old) if old.checked.fingerprint == checked.fingerprint => {
                    (old.built, old.failing_tests)
                }
                old => (Vec::new(), old.map(|old| old.failing_tests).unwrap_or_default()),
            };
            self.findings.insert(
                checked.grammar.name().to_owned(),
                Findings { checked, built, failing_tests },
            );
        }
    }

    /// Tells the client of each file whose diagnostics have changed.
    #[expect(clippy::mutable_key_type, reason = "a URI's order is that of its text")]
    pub(super) fn publish(&mut self, documents: &Documents) -> io::Result<()> {
        let mut all = BTreeMap::<Uri, Vec<Diagnostic>>::new();
        for findings in self.findings.values() {
            let (grammar, earlier) = (&findings.checked.grammar, all.clone());
            let mut places = documents.places(grammar);
            for (uri, diagnostic) in
                findings.messages().filter_map(|message| convert(message, grammar, &mut places))
            {
                // Two grammars may share a file.
                if !earlier.get(&uri).is_some_and(|said| said.contains(&diagnostic)) {
                    all.entry(uri).or_default().push(diagnostic);
                }
            }
        }
        let touched = BTreeSet::from_iter(
            std::mem::take(&mut self.touched).iter().filter_map(|path| documents.uri_of(path)),
        );
        for uri in BTreeSet::from_iter(all.keys().chain(self.published.keys()).chain(&touched)) {
            if touched.contains(uri) || all.get(uri) != self.published.get(uri) {
                let document =
                    uri::to_path(uri).and_then(|path| documents.open.get(&canonical(&path)));
                let (diagnostics, version) =
                    (all.get(uri).cloned().unwrap_or_default(), document.map(|open| open.version));
                transport::notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(
                    uri.clone(),
                    diagnostics,
                    version,
                ))?;
            }
        }
        self.published = all;
        Ok(())
    }

    /// The fixes for the mistakes on the lines of `range`, those within it first.
    pub(super) fn fixes(
        &self,
        path: &Path,
        range: Range,
        documents: &Documents,
    ) -> Vec<CodeAction> {
        let mut actions = Vec::<(bool, CodeAction)>::new();
        for findings in self.findings.values() {
            let (grammar, lines) = (
                &findings.checked.grammar,
                range.start.line as usize + 1..=range.end.line as usize + 1,
            );
            let mut places = documents.places(grammar);
            let is_here = |place: &morfa::Location| {
                place.line <= *lines.end()
                    && *lines.start() <= place.end_line
                    && canonical(&place.path) == path
            };
            for message in
                findings.messages().filter(|message| message.location().is_some_and(is_here))
            {
                let Some((_, diagnostic)) = convert(message, grammar, &mut places) else {
                    continue;
                };
                let is_apart =
                    diagnostic.range.end < range.start || range.end < diagnostic.range.start;
                for (rank, fix) in message.fixes().iter().enumerate() {
                    let action = CodeAction {
                        title: fix.title.clone(),
                        kind: Some(CodeActionKind::QUICKFIX),
                        diagnostics: Some(vec![diagnostic.clone()]),
                        edit: places.edit(&fix.edits),
                        is_preferred: Some(rank == 0),
                        ..Default::default()
                    };
                    if action.edit.is_some()
                        && actions.iter().all(|(_, other)| other.edit != action.edit)
                    {
                        actions.push((is_apart, action));
                    }
                }
            }
        }
        actions.sort_by_key(|&(is_apart, _)| is_apart);
        actions.into_iter().map(|(_, action)| action).collect()
    }
}

/// A message with no place stands at the top of the grammar's manifest.
fn convert(
    message: &Message,
    grammar: &OpenGrammar,
    places: &mut Places<'_>,
) -> Option<(Uri, Diagnostic)> {
    let place = match message.location() {
        Some(place) => places.location(place)?,
        None => lsp_types::Location::new(places.file(grammar.name())?.0.clone(), Range::default()),
    };
    let related = message.related().iter().filter_map(|label| {
        Some(DiagnosticRelatedInformation {
            location: places.location(&label.location)?,
            message: label.text.clone(),
        })
    });
    let lines = [message.text()]
        .into_iter()
        .chain(message.notes().iter().map(String::as_str))
        .chain(message.help());
    let diagnostic = Diagnostic {
        range: place.range,
        severity: Some(if message.severity() == Severity::Error {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        }),
        code: message.name().map(|name| NumberOrString::String(name.to_owned())),
        source: Some("morfa".to_owned()),
        related_information: Some(Vec::from_iter(related)).filter(|related| !related.is_empty()),
        message: places.shorten(&Vec::from_iter(lines).join("\n")),
        ..Default::default()
    };
    Some((place.uri, diagnostic))
}
