//! Which request is answered by what, and when.

use std::collections::BTreeMap;
use std::io;

use lsp_server::{ErrorCode, Request};
use lsp_types::request::{self as requests, Request as _};
use lsp_types::{TextDocumentPositionParams, Uri};
use serde_json::{Value, json};

use super::{Server, params};
use crate::lsp::background::Purpose;
use crate::lsp::capabilities::{self, Client};
use crate::lsp::documents::canonical;
use crate::lsp::navigation::{self, Source};
use crate::lsp::transport::{Refusal, respond};
use crate::lsp::{hover, uri};

impl Server {
    pub(super) fn request(&mut self, request: Request) -> io::Result<()> {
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
}
