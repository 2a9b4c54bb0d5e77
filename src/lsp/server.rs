//! The server's state, and what each message does to it.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId};
use lsp_types::notification::{self as notices, Notification as _};
use lsp_types::request::{self as requests, Request as _};
use lsp_types::{
    MessageType, NumberOrString, Range, ShowMessageParams, TextDocumentPositionParams, Uri,
};
use morfa::MANIFEST;
use morfa::editor::{Note, Workspace};
use morfa::files::Disk;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::background::{Background, Finished, Outcome, Purpose};
use super::capabilities::{self, Client};
use super::diagnostics::Diagnostics;
use super::documents::{Document, Documents, canonical};
use super::navigation::{self, Source};
use super::positions::Lines;
use super::transport::{self, Refusal, respond};
use super::{hover, uri};

pub(super) struct Server {
    /// `None` before `initialize`.
    client: Option<Client>,
    is_shut_down: bool,
    workspace: Workspace,
    documents: Documents,
    diagnostics: Diagnostics,
    background: Background,
    /// The number of the last check that was asked for, and of the last that has ended.
    checks: (u64, u64),
    /// The file that was last opened or changed, whose grammar is built in a pause.
    current: Option<PathBuf>,
    /// The files saved since their grammar was last tested and compared.
    saved: BTreeSet<PathBuf>,
    /// Requests for fixes, which wait for the check.
    waiting_for_check: Vec<Request>,
    /// Hovers that wait for their forms, with what is known already.
    waiting_for_forms: BTreeMap<RequestId, (Vec<Note>, Range)>,
}

fn params<P: DeserializeOwned>(value: &Value) -> Result<P, Refusal> {
    P::deserialize(value).map_err(|cause| Refusal(ErrorCode::InvalidParams, cause.to_string()))
}

impl Server {
    pub(super) fn new(workspace: Workspace, background: Background) -> Self {
        let (
            client,
            is_shut_down,
            documents,
            diagnostics,
            checks,
            current,
            saved,
            waiting_for_check,
            waiting_for_forms,
        ) = Default::default();
        Self {
            client,
            is_shut_down,
            workspace,
            documents,
            diagnostics,
            background,
            checks,
            current,
            saved,
            waiting_for_check,
            waiting_for_forms,
        }
    }

    pub(super) fn is_shut_down(&self) -> bool {
        self.is_shut_down
    }

    pub(super) fn receive(&mut self, message: Message) -> io::Result<()> {
        match message {
            Message::Request(request) => self.request(request),
            Message::Notification(notification) if self.client.is_some() && !self.is_shut_down => {
                self.notice(notification)
            }
            _ => Ok(()),
        }
    }

    fn request(&mut self, request: Request) -> io::Result<()> {
        let refusal = |code, text: &str| Err(Refusal(code, text.to_owned()));
        let answer = match (request.method.as_str(), self.client) {
            _ if self.is_shut_down => {
                refusal(ErrorCode::InvalidRequest, "the server has been shut down")
            }
            (requests::Initialize::METHOD, None) => {
                let client = *self.client.insert(Client::of(&request.params));
                (self.documents.unit, self.documents.roots) =
                    (client.unit, capabilities::roots(&request.params));
                Ok(Some(json!(capabilities::of_server(client))))
            }
            (requests::Initialize::METHOD, _) => {
                refusal(ErrorCode::InvalidRequest, "the server is initialized already")
            }
            (_, None) => refusal(ErrorCode::ServerNotInitialized, "`initialize` must come first"),
            (requests::Shutdown::METHOD, _) => {
                self.is_shut_down = true;
                self.workspace.cancel();
                self.give_up_waiting(|_| true, ErrorCode::RequestCanceled)?;
                Ok(Some(Value::Null))
            }
            (requests::CodeActionRequest::METHOD, _) if self.is_checking() => {
                self.waiting_for_check.push(request);
                return Ok(());
            }
            (requests::HoverRequest::METHOD, Some(client)) => self.hover(&request, client),
            (_, Some(client)) => self.answer(&request, client).map(Some),
        };
        answer.transpose().map_or(Ok(()), |answer| respond(request.id, answer))
    }

    /// `None` for a file that is no source.
    fn source(&self, uri: &Uri) -> Option<Source<'_>> {
        let path = uri::to_path(uri)?;
        let grammar = self.workspace.grammar_of(&path)?;
        let lines = self.documents.places(&grammar).file(&path)?.1.clone();
        Some(Source { index: grammar.index(), path, lines, grammar, documents: &self.documents })
    }

    fn answer(
        &self,
        Request { method, params: sent, .. }: &Request,
        client: Client,
    ) -> Result<Value, Refusal> {
        let source = || params(&sent["textDocument"]["uri"]).map(|uri| self.source(&uri));
        let position = || params(&sent["position"]);
        Ok(match method.as_str() {
            requests::GotoDefinition::METHOD => json!(
                source()?.zip(Some(position()?)).and_then(|(source, at)| source.definitions(at))
            ),
            requests::References::METHOD => {
                let (at, with_definitions) =
                    (position()?, sent["context"]["includeDeclaration"] != false);
                json!(source()?.map(|source| source.references(at, with_definitions)))
            }
            requests::PrepareRenameRequest::METHOD => json!(
                source()?.zip(Some(position()?)).and_then(|(source, at)| source.name_to_rename(at))
            ),
            requests::Rename::METHOD => {
                let (at, name): (_, String) = (position()?, params(&sent["newName"])?);
                json!(source()?.map(|source| source.rename(at, &name)).transpose()?)
            }
            requests::Completion::METHOD => {
                json!(source()?.zip(Some(position()?)).map(|(source, at)| source.completions(at)))
            }
            requests::DocumentSymbolRequest::METHOD => {
                json!(source()?.map(|source| source.outline(client.nests_symbols)))
            }
            requests::SemanticTokensFullRequest::METHOD
            | requests::SemanticTokensRangeRequest::METHOD => {
                let range = params(&sent["range"])?;
                json!(source()?.map(|source| source.tokens(range)))
            }
            requests::CodeActionRequest::METHOD => {
                let (uri, range): (Uri, _) =
                    (params(&sent["textDocument"]["uri"])?, params(&sent["range"])?);
                json!(uri::to_path(&uri).map(|path| self.diagnostics.fixes(
                    &canonical(&path),
                    range,
                    &self.documents
                )))
            }
            requests::WorkspaceSymbolRequest::METHOD => {
                let open = self
                    .documents
                    .open
                    .values()
                    .filter_map(|document| self.workspace.grammar_of(&document.path));
                let below =
                    self.documents.roots.iter().flat_map(|root| self.workspace.grammars_in(root));
                let grammars = BTreeMap::from_iter(
                    open.chain(below).map(|grammar| (grammar.name().to_owned(), grammar)),
                );
                json!(navigation::search(
                    &Vec::from_iter(grammars.into_values()),
                    &params::<String>(&sent["query"])?,
                    &self.documents
                ))
            }
            _ => {
                return Err(Refusal(ErrorCode::MethodNotFound, format!("morfa has no `{method}`")));
            }
        })
    }

    /// `None` if the answer must wait for a build.
    fn hover(&mut self, request: &Request, client: Client) -> Result<Option<Value>, Refusal> {
        let TextDocumentPositionParams { text_document, position } = params(&request.params)?;
        let Some(Source { path, lines, grammar, index, .. }) = self.source(&text_document.uri)
        else {
            return Ok(Some(Value::Null));
        };
        let Some(description) = index.describe(&path, lines.to_library(position)) else {
            return Ok(Some(Value::Null));
        };
        let range = lines.range(&description.location);
        let Some(subject) = description.subject else {
            return Ok(Some(json!(hover::popup(&description.notes, range, client.reads_markdown))));
        };
        self.waiting_for_forms.insert(request.id.clone(), (description.notes, range));
        self.background.build(
            &grammar,
            Purpose::Forms(request.id.clone(), subject),
            &self.workspace,
        );
        Ok(None)
    }

    fn give_up_waiting(
        &mut self,
        is_meant: impl Fn(&RequestId) -> bool,
        code: ErrorCode,
    ) -> io::Result<()> {
        let fixes = self
            .waiting_for_check
            .extract_if(.., |request| is_meant(&request.id))
            .map(|request| request.id);
        let hovers = self.waiting_for_forms.extract_if(.., |id, _| is_meant(id)).map(|(id, _)| id);
        fixes.chain(hovers).try_for_each(|id| {
            respond(id, Err::<(), _>(Refusal(code, "the answer is no longer wanted".to_owned())))
        })
    }

    fn notice(&mut self, Notification { method, params: sent }: Notification) -> io::Result<()> {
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

    pub(super) fn finish(&mut self, Finished(cancellation, outcome): Finished) -> io::Result<()> {
        if cancellation.is_cancelled() {
            return Ok(());
        }
        let findings = &mut self.diagnostics.findings;
        match outcome {
            Outcome::Checked(number, all) => {
                self.checks.1 = number;
                self.diagnostics.replace(all);
                self.publish()?;
                if !self.is_checking() {
                    self.start_builds();
                }
                return std::mem::take(&mut self.waiting_for_check)
                    .into_iter()
                    .try_for_each(|request| self.request(request));
            }
            Outcome::Built(name, fingerprint, messages) => match findings.get_mut(&name) {
                Some(known)
                    if known.checked.fingerprint == fingerprint && known.built != messages =>
                {
                    known.built = messages
                }
                _ => return Ok(()),
            },
            Outcome::Tested(name, messages) => findings
                .get_mut(&name)
                .into_iter()
                .for_each(|known| known.failing_tests = messages.clone()),
            Outcome::Forms(id, forms) => {
                let Some((notes, range)) = self.waiting_for_forms.remove(&id) else {
                    return Ok(());
                };
                let as_markdown = self.client.is_some_and(|client| client.reads_markdown);
                return respond(
                    id,
                    Ok(hover::popup(
                        &Vec::from_iter(forms.into_iter().chain(notes)),
                        range,
                        as_markdown,
                    )),
                );
            }
            Outcome::Compared(name, summary) => {
                let is_reviewed = |path: &Path| {
                    findings.get(&name).is_none_or(|known| known.checked.grammar.uses(path))
                };
                let was_due = self.saved.extract_if(.., |path| is_reviewed(path)).count() > 0;
                let Some(summary) = summary.filter(|_| was_due) else { return Ok(()) };
                let message = format!("Since the last commit: {summary}");
                return transport::notify::<notices::ShowMessage>(ShowMessageParams {
                    typ: MessageType::INFO,
                    message,
                });
            }
        }
        self.publish()
    }

    fn is_checking(&self) -> bool {
        self.checks.0 != self.checks.1
    }

    /// A check that is under way may cover a file of which the last one knew nothing.
    fn publish(&mut self) -> io::Result<()> {
        if self.is_checking() { Ok(()) } else { self.diagnostics.publish(&self.documents) }
    }

    fn start_builds(&mut self) {
        let grammars =
            || self.diagnostics.findings.values().map(|findings| &findings.checked.grammar);
        self.saved.retain(|path| grammars().any(|grammar| grammar.uses(path)));
        for grammar in grammars() {
            if self.saved.iter().any(|path| grammar.uses(path)) {
                self.background.build(grammar, Purpose::Review, &self.workspace);
            } else if self.current.as_ref().is_some_and(|path| grammar.uses(path)) {
                self.background.build(grammar, Purpose::Mistakes, &self.workspace);
            }
        }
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
        requests::RegisterCapability::METHOD.to_owned(),
        json!({"registrations": [registration]}),
    ))
}
