//! What the client and the server tell each other at the start.

use std::path::PathBuf;

use lsp_types::{
    CodeActionKind, CodeActionOptions, CompletionOptions, InitializeResult, OneOf,
    PositionEncodingKind, RenameOptions, SemanticTokensFullOptions, SemanticTokensOptions,
    ServerCapabilities, ServerInfo, TextDocumentSyncKind, TextDocumentSyncOptions,
    WorkspaceFoldersServerCapabilities, WorkspaceServerCapabilities,
};
use serde_json::Value;

use super::positions::Unit;
use super::{tokens, uri};

/// The little that matters of a client. It is picked from the JSON, so that no odd field can fail the start.
#[derive(Clone, Copy, Default)]
pub(super) struct Client {
    pub(super) unit: Unit,
    pub(super) reads_markdown: bool,
    pub(super) nests_symbols: bool,
    pub(super) watches_files: bool,
}

impl Client {
    pub(super) fn of(params: &Value) -> Self {
        let field = |path: &str| params.pointer(&format!("/capabilities/{path}"));
        let lists = |path, item| {
            field(path).and_then(Value::as_array).map(|list| list.iter().any(|each| each == item))
        };
        let offers = |encoding| lists("general/positionEncodings", encoding) == Some(true);
        let unit = match () {
            () if offers("utf-8") => Unit::Utf8,
            () if offers("utf-32") && !offers("utf-16") => Unit::Utf32,
            () => Unit::Utf16,
        };
        Self {
            unit,
            reads_markdown: lists("textDocument/hover/contentFormat", "markdown") != Some(false),
            nests_symbols: field("textDocument/documentSymbol/hierarchicalDocumentSymbolSupport")
                == Some(&Value::Bool(true)),
            watches_files: field("workspace/didChangeWatchedFiles/dynamicRegistration")
                == Some(&Value::Bool(true)),
        }
    }
}

pub(super) fn roots(params: &Value) -> Vec<PathBuf> {
    let path = |uri: &Value| uri::to_path(&uri.as_str()?.parse().ok()?);
    let folders = params["workspaceFolders"].as_array().into_iter().flatten();
    match Vec::from_iter(folders.filter_map(|folder| path(&folder["uri"]))) {
        none if none.is_empty() => Vec::from_iter(
            path(&params["rootUri"]).or(params["rootPath"].as_str().map(PathBuf::from)),
        ),
        folders => folders,
    }
}

pub(super) fn of_server(client: Client) -> InitializeResult {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    let tokens = SemanticTokensOptions {
        legend: tokens::legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    let folders = WorkspaceFoldersServerCapabilities {
        supported: Some(true),
        change_notifications: Some(OneOf::Left(true)),
    };
    let trigger_characters = Some(["+", "@", "<", "{", "^", "["].map(String::from).into());
    let capabilities = ServerCapabilities {
        position_encoding: Some(match client.unit {
            Unit::Utf8 => PositionEncodingKind::UTF8,
            Unit::Utf16 => PositionEncodingKind::UTF16,
            Unit::Utf32 => PositionEncodingKind::UTF32,
        }),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions { trigger_characters, ..Default::default() }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(
            CodeActionOptions {
                code_action_kinds: Some(vec![CodeActionKind::QUICKFIX]),
                ..Default::default()
            }
            .into(),
        ),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        semantic_tokens_provider: Some(tokens.into()),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(folders),
            file_operations: None,
        }),
        ..Default::default()
    };
    let server_info = Some(ServerInfo {
        name: "morfa".to_owned(),
        version: Some(env!("CARGO_PKG_VERSION").to_owned()),
    });
    InitializeResult { capabilities, server_info }
}
