//! Keeping up with the client's texts and files.

use std::io;
use std::rc::Rc;

use lsp_server::{ErrorCode, Notification, Request, RequestId};
use lsp_types::notification::{self as notices, Notification as _};
use lsp_types::request::{RegisterCapability, Request as _};
use lsp_types::{MessageType, NumberOrString, Uri};
use morfa::MANIFEST;
use morfa::files::Disk;
use serde_json::{Value, json};

use super::{Server, params};
use crate::lsp::documents::{Document, canonical};
use crate::lsp::positions::Lines;
use crate::lsp::transport::{self, Refusal};
use crate::lsp::uri;

impl Server {
    pub(super) fn notice(
        &mut self,
        Notification { method, params: sent }: Notification,
    ) -> io::Result<()> {
        let earlier = self.workspace.cancellation().clone();
        match method.as_str() {
            notices::Cancel::METHOD => {
                let id = params(&sent["id"]).ok().map(|id| match id {
                    NumberOrString::Number(number) => RequestId::from(number),
                    NumberOrString::String(text) => text.into(),
                });
                return self.give_up_waiting(
                    |other| Some(other) == id.as_ref(),
                    ErrorCode::RequestCanceled,
                );
            }
            notices::Initialized::METHOD
                if self.client.is_some_and(|client| client.watches_files) =>
            {
                watch_files()?
            }
            notices::Initialized::METHOD => {}
            _ => match self.change(&method, &sent) {
                Ok(true) => {}
                Ok(false) => return Ok(()),
                Err(Refusal(_, problem)) => {
                    let message = format!("`{method}` is ignored: {problem}");
                    return transport::notify::<notices::LogMessage>(lsp_types::LogMessageParams {
                        typ: MessageType::WARNING,
                        message,
                    });
                }
            },
        }
        if earlier.is_cancelled() {
            self.give_up_waiting(|_| true, ErrorCode::ContentModified)?;
        }
        let projects = self
            .documents
            .roots
            .iter()
            .filter_map(|root| morfa::find_project(&Disk::default(), root));
        let open = self.documents.open.values().map(|document| document.path.clone());
        let files = self
            .current
            .clone()
            .into_iter()
            .chain(open)
            .chain(projects.map(|folder| folder.join(MANIFEST)))
            .collect();
        self.checks.0 += 1;
        self.background.check(self.checks.0, &self.workspace, files);
        Ok(())
    }

    /// Takes in a notification, and says whether it was about the files.
    fn change(&mut self, method: &str, sent: &Value) -> Result<bool, Refusal> {
        if method == notices::DidChangeWatchedFiles::METHOD {
            // The editor's own saves come this way too, and change nothing.
            let changed =
                params::<lsp_types::DidChangeWatchedFilesParams>(sent)?.changes.into_iter();
            if changed
                .filter_map(|change| uri::to_path(&change.uri))
                .any(|path| !self.documents.open.contains_key(&canonical(&path)))
            {
                self.workspace.cancel();
            }
            return Ok(true);
        } else if method == notices::DidChangeWorkspaceFolders::METHOD {
            let event = params::<lsp_types::DidChangeWorkspaceFoldersParams>(sent)?.event;
            let [added, removed] = [event.added, event.removed].map(|folders| {
                Vec::from_iter(folders.iter().filter_map(|folder| uri::to_path(&folder.uri)))
            });
            self.documents.roots.retain(|root| !removed.contains(root));
            self.documents.roots.extend(added);
            return Ok(true);
        } else if !method.starts_with("textDocument/did") {
            return Ok(false);
        }
        let uri: Uri = params(&sent["textDocument"]["uri"])?;
        let Some(path) = uri::to_path(&uri) else { return Ok(false) };
        let (key, version) =
            (canonical(&path), params(&sent["textDocument"]["version"]).unwrap_or_default());
        match (method, self.documents.open.get_mut(&key)) {
            (notices::DidOpenTextDocument::METHOD, _) => {
                let lines = Rc::new(Lines::new(
                    params::<String>(&sent["textDocument"]["text"])?.into(),
                    self.documents.unit,
                ));
                self.documents
                    .open
                    .insert(key.clone(), Document { uri, path: path.clone(), version, lines });
            }
            (notices::DidChangeTextDocument::METHOD, Some(document)) => {
                params::<Vec<_>>(&sent["contentChanges"])?
                    .into_iter()
                    .for_each(|change| document.change(change));
                document.version = version;
            }
            (notices::DidSaveTextDocument::METHOD, _) => _ = self.saved.insert(path.clone()),
            (notices::DidCloseTextDocument::METHOD, _) => _ = self.documents.open.remove(&key),
            _ => return Ok(false),
        }
        match self.documents.open.get(&key) {
            Some(document) => self.workspace.set_text(&path, &document.lines.text),
            None => self.workspace.close(&path),
        }
        self.current = Some(path).filter(|_| self.documents.open.contains_key(&key));
        self.diagnostics.touch(&key, method == notices::DidChangeTextDocument::METHOD);
        Ok(true)
    }
}

/// Asks to be told when a source changes on disk, as by `git switch`.
fn watch_files() -> io::Result<()> {
    let watchers =
        ["**/*.{lexc,lexd,twol,twolc,xfst,foma,xfscript,script,regex,xre}", "**/morfa.toml"]
            .map(|glob| json!({"globPattern": glob}));
    let registration = json!({"id": "sources", "method": notices::DidChangeWatchedFiles::METHOD, "registerOptions": {"watchers": watchers}});
    transport::send(Request::new(
        "watch".to_owned().into(),
        RegisterCapability::METHOD.to_owned(),
        json!({"registrations": [registration]}),
    ))
}
