//! What the client can show, and what the server offers.

use lsp_types::{
    CodeActionProviderCapability, ColorProviderCapability, CompletionOptions, DocumentLinkOptions,
    FoldingRangeProviderCapability, HoverProviderCapability, OneOf, RenameOptions,
    ServerCapabilities, SignatureHelpOptions, TextDocumentSyncKind, TextDocumentSyncOptions,
};
use serde_json::Value;

#[derive(Clone, Copy)]
pub struct Client {
    pub has_snippets: bool,
    pub has_label_details: bool,
    pub has_markdown: bool,
    /// VS Code and its relatives show images, and have commands that open their pop-ups.
    pub is_vs_code: bool,
    pub has_nested_outline: bool,
}

impl Client {
    /// Reads only what matters, so that a client's slip elsewhere does no harm.
    pub fn new(capabilities: &Value) -> Self {
        let document = &capabilities["textDocument"];
        let formats = document["hover"]["contentFormat"].as_array();
        let item = &document["completion"]["completionItem"];
        Self {
            has_snippets: item["snippetSupport"] == true,
            has_label_details: item["labelDetailsSupport"] == true,
            has_markdown: formats.is_some_and(|formats| formats.contains(&"markdown".into())),
            // No capability says so, and the relatives have other names but the same parser.
            is_vs_code: capabilities["general"]["markdown"]["parser"] == "marked",
            has_nested_outline: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
                == true,
        }
    }
}

pub fn of_server() -> ServerCapabilities {
    let characters = |all: &str| Some(all.chars().map(String::from).collect());
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        // With whole texts, the server's copy cannot drift from the editor's and misplace an edit.
        change: Some(TextDocumentSyncKind::FULL),
        save: Some(true.into()),
        ..Default::default()
    };
    ServerCapabilities {
        text_document_sync: Some(sync.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: characters("#<\\/! ,"),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: characters(" ,("),
            ..Default::default()
        }),
        hover_provider: Some(HoverProviderCapability::Simple(true)),
        inlay_hint_provider: Some(OneOf::Left(true)),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        code_action_provider: Some(CodeActionProviderCapability::Simple(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(FoldingRangeProviderCapability::Simple(true)),
        document_link_provider: Some(DocumentLinkOptions {
            resolve_provider: None,
            work_done_progress_options: Default::default(),
        }),
        color_provider: Some(ColorProviderCapability::Simple(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        ..Default::default()
    }
}
