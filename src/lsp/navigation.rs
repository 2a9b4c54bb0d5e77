//! The requests that the index answers at once.

use std::path::PathBuf;
use std::rc::Rc;

use lsp_server::ErrorCode;
use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, DocumentSymbol, DocumentSymbolResponse,
    Location, Position, Range, SemanticTokens, SymbolInformation, SymbolKind, TextEdit,
    WorkspaceEdit,
};
use morfa::editor::{Index, Item, Kind, OpenGrammar};

use super::documents::{Documents, Places};
use super::positions::Lines;
use super::tokens;
use super::transport::Refusal;

/// The source that a request is about.
pub(super) struct Source<'a> {
    pub(super) path: PathBuf,
    pub(super) lines: Rc<Lines>,
    pub(super) grammar: OpenGrammar,
    pub(super) index: Index,
    pub(super) documents: &'a Documents,
}

impl Source<'_> {
    fn places(&self) -> Places<'_> {
        self.documents.places(&self.grammar)
    }

    pub(super) fn definitions(&self, at: Position) -> Option<Vec<Location>> {
        let found = self.index.definitions(&self.path, self.lines.to_library(at));
        (!found.is_empty()).then(|| self.places().locations(&found))
    }

    pub(super) fn references(&self, at: Position, with_definitions: bool) -> Vec<Location> {
        self.places().locations(&self.index.references(
            &self.path,
            self.lines.to_library(at),
            with_definitions,
        ))
    }

    pub(super) fn name_to_rename(&self, at: Position) -> Option<Range> {
        self.index
            .name_to_rename(&self.path, self.lines.to_library(at))
            .map(|place| self.lines.range(&place))
    }

    pub(super) fn rename(
        &self,
        at: Position,
        name: &str,
    ) -> Result<Option<WorkspaceEdit>, Refusal> {
        match self.index.rename(&self.path, self.lines.to_library(at), name) {
            Ok(edits) => Ok(self.places().edit(&edits)),
            Err(error) => Err(Refusal(
                ErrorCode::RequestFailed,
                self.places().shorten(error.to_string().trim_start_matches("error: ")),
            )),
        }
    }

    pub(super) fn outline(&self, is_nested: bool) -> DocumentSymbolResponse {
        let items = self.index.outline(&self.path);
        if !is_nested {
            return DocumentSymbolResponse::Flat(symbols(items, &mut self.places()));
        }
        #[expect(deprecated, reason = "the struct has no constructor")]
        let symbol = |item: Item| DocumentSymbol {
            kind: symbol_kind(item.kind),
            range: self.lines.range(&item.extent),
            selection_range: self.lines.range(&item.location),
            name: visible(item.name),
            detail: None,
            tags: None,
            deprecated: None,
            children: None,
        };
        DocumentSymbolResponse::Nested(items.into_iter().map(symbol).collect())
    }

    pub(super) fn completions(&self, at: Position) -> CompletionList {
        let cursor = self.lines.to_library(at);
        let (end, before) = (
            self.lines.position(cursor.line, cursor.offset),
            self.lines.before(cursor.line, cursor.offset),
        );
        let item = |completion: morfa::editor::Completion| {
            let typed = &before[self.lines.before(cursor.line, completion.start).len()..];
            let range = Range::new(self.lines.position(cursor.line, completion.start), end);
            let is_symbol = matches!(completion.kind, Kind::Symbol | Kind::Flag);
            CompletionItem {
                kind: Some(match completion.kind {
                    Kind::Lexicon | Kind::Pattern => CompletionItemKind::CLASS,
                    Kind::Definition => CompletionItemKind::FUNCTION,
                    Kind::Set => CompletionItemKind::ENUM,
                    Kind::Keyword => CompletionItemKind::KEYWORD,
                    _ => CompletionItemKind::ENUM_MEMBER,
                }),
                // A symbol may have been begun without its escapes.
                filter_text: (is_symbol && !completion.text.starts_with(typed))
                    .then(|| typed.to_owned()),
                text_edit: Some(TextEdit::new(range, completion.text.clone()).into()),
                label: completion.text,
                ..Default::default()
            }
        };
        // The next letter may turn a name into a form, or begin a tag.
        CompletionList {
            is_incomplete: true,
            items: self.index.completions(&self.path, cursor).into_iter().map(item).collect(),
        }
    }

    pub(super) fn tokens(&self, range: Option<Range>) -> SemanticTokens {
        let lines = range.map_or(1..=usize::MAX, |range| {
            range.start.line as usize + 1..=range.end.line as usize + 1
        });
        tokens::encode(&self.index.highlights(&self.path, lines), &self.lines)
    }
}

pub(super) fn search(
    grammars: &[OpenGrammar],
    query: &str,
    documents: &Documents,
) -> Vec<SymbolInformation> {
    const MAX_SYMBOLS: usize = 200;
    let search = |grammar: &OpenGrammar| {
        symbols(grammar.index().search(query, MAX_SYMBOLS), &mut documents.places(grammar))
    };
    let mut all = Vec::new();
    for symbol in grammars.iter().flat_map(search) {
        if !all.contains(&symbol) {
            all.push(symbol);
        }
    }
    all
}

fn symbols(items: Vec<Item>, places: &mut Places<'_>) -> Vec<SymbolInformation> {
    #[expect(deprecated, reason = "the struct has no constructor")]
    let symbol = |item: Item| {
        Some(SymbolInformation {
            kind: symbol_kind(item.kind),
            location: places.location(&item.location)?,
            name: visible(item.name),
            container_name: item.container,
            tags: None,
            deprecated: None,
        })
    };
    items.into_iter().filter_map(symbol).collect()
}

/// The protocol forbids a blank name.
fn visible(name: String) -> String {
    if name.trim().is_empty() { format!("\"{name}\"") } else { name }
}

fn symbol_kind(kind: Kind) -> SymbolKind {
    match kind {
        Kind::Lexicon | Kind::Pattern => SymbolKind::CLASS,
        Kind::Definition => SymbolKind::FUNCTION,
        Kind::Set => SymbolKind::ENUM,
        Kind::Rule => SymbolKind::METHOD,
        Kind::Symbol | Kind::Flag => SymbolKind::ENUM_MEMBER,
        _ => SymbolKind::STRING,
    }
}
