//! Puts each request to `kitc-ide`, and its answer into the protocol's types.

use kitc_device::Kind;
use kitc_ide::{CompletionKind, OutlineItem, OutlineKind, Paragraph, Part, Trigger};
use lsp_server::{ErrorCode, ResponseError};
use lsp_types::request::{self, Request};
use lsp_types::{self as lsp, CompletionItemKind, SymbolKind};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::transport::error;
use super::view::View;
use super::{diagnostics, markup};

/// The error is a sentence for the user.
type Answer<T> = Result<T, String>;

/// A file that is not open gets the answer null.
pub fn answer(view: Option<&View>, method: &str, params: Value) -> Result<Value, ResponseError> {
    match method {
        request::Completion::METHOD => call(completion, view, params),
        request::SignatureHelpRequest::METHOD => call(signature_help, view, params),
        request::InlayHintRequest::METHOD => call(inlay_hints, view, params),
        request::HoverRequest::METHOD => call(hover, view, params),
        request::GotoDefinition::METHOD => call(definition, view, params),
        request::References::METHOD => call(references, view, params),
        request::PrepareRenameRequest::METHOD => call(prepare_rename, view, params),
        request::Rename::METHOD => call(rename, view, params),
        request::CodeActionRequest::METHOD => call(code_actions, view, params),
        request::DocumentSymbolRequest::METHOD => call(symbols, view, params),
        request::FoldingRangeRequest::METHOD => call(folding_ranges, view, params),
        request::DocumentLinkRequest::METHOD => call(links, view, params),
        request::DocumentColor::METHOD => call(colours, view, params),
        request::ColorPresentationRequest::METHOD => call(colour_as_text, view, params),
        request::Formatting::METHOD => call(formatting, view, params),
        _ => Err(error(
            ErrorCode::MethodNotFound,
            "kitc does not know this request",
        )),
    }
}

fn call<P: DeserializeOwned, T: Serialize>(
    feature: fn(&View, P) -> Answer<T>,
    view: Option<&View>,
    params: Value,
) -> Result<Value, ResponseError> {
    let params =
        serde_json::from_value(params).map_err(|it| error(ErrorCode::InvalidParams, it))?;
    let answer = view.map(|view| feature(view, params)).transpose();
    answer
        .map(|answer| json!(answer))
        .map_err(|reason| error(ErrorCode::RequestFailed, reason))
}

fn completion(view: &View, params: lsp::CompletionParams) -> Answer<lsp::CompletionList> {
    let offset = view
        .positions
        .offset(params.text_document_position.position);
    let trigger = match params.context.map(|context| context.trigger_kind) {
        None | Some(lsp::CompletionTriggerKind::INVOKED) => Trigger::Asked,
        Some(_) => Trigger::Character,
    };
    let inputs = &view.workspace.inputs;
    let options = inputs.settings.source.options();
    let found = kitc_ide::complete(view.document, offset, trigger, &inputs.world(), &options);
    let typed = view
        .document
        .source()
        .text
        .get(found.span.start()..offset)
        .unwrap_or_default();
    let range = view.positions.range(found.span);
    let items = found.items.into_iter().enumerate().map(|(index, item)| {
        let has_placeholder = item
            .parts
            .iter()
            .any(|it| matches!(it, Part::Placeholder(_)));
        let (format, text) = match has_placeholder && view.client.has_snippets {
            true => (lsp::InsertTextFormat::SNIPPET, markup::snippet(&item.parts)),
            false => (
                lsp::InsertTextFormat::PLAIN_TEXT,
                markup::plain(&item.parts),
            ),
        };
        let follow_up = match item.kind {
            CompletionKind::Folder => Some("editor.action.triggerSuggest"),
            _ => has_placeholder.then_some("editor.action.triggerParameterHints"),
        };
        // Two letters say nothing, so the description must show in the list itself.
        let (label, description) = match item.detail {
            detail if detail.is_empty() => (item.label.clone(), None),
            detail if view.client.has_label_details => (item.label.clone(), Some(detail)),
            detail => (format!("{}  {detail}", item.label), None),
        };
        lsp::CompletionItem {
            kind: Some(completion_kind(item.kind)),
            // The list is filtered and sorted already, and `#bar` must not lose `#BR`.
            filter_text: Some(format!("{typed} {}", item.label)),
            command: follow_up
                .filter(|_| view.client.is_vs_code)
                .map(|name| lsp::Command::new(String::new(), name.to_owned(), None)),
            sort_text: Some(format!("{index:04}")),
            label,
            label_details: description
                .clone()
                .map(|description| lsp::CompletionItemLabelDetails {
                    detail: None,
                    description: Some(description),
                }),
            detail: description,
            documentation: item.signature.map(|signature| {
                let code = markup::paragraphs(&[Paragraph::Code(signature)], view.client);
                lsp::Documentation::MarkupContent(code)
            }),
            insert_text_format: Some(format),
            text_edit: Some(lsp::TextEdit::new(range, text).into()),
            ..Default::default()
        }
    });
    Ok(lsp::CompletionList {
        is_incomplete: true,
        items: items.collect(),
    })
}

fn completion_kind(kind: CompletionKind) -> CompletionItemKind {
    match kind {
        CompletionKind::Command => CompletionItemKind::METHOD,
        CompletionKind::Directive => CompletionItemKind::KEYWORD,
        CompletionKind::Display => CompletionItemKind::MODULE,
        CompletionKind::Function => CompletionItemKind::FUNCTION,
        CompletionKind::Constant => CompletionItemKind::CONSTANT,
        CompletionKind::Value => CompletionItemKind::ENUM_MEMBER,
        CompletionKind::File => CompletionItemKind::FILE,
        CompletionKind::Folder => CompletionItemKind::FOLDER,
    }
}

fn signature_help(
    view: &View,
    params: lsp::TextDocumentPositionParams,
) -> Answer<Option<lsp::SignatureHelp>> {
    let found = kitc_ide::signature(view.document, view.positions.offset(params.position));
    Ok(found.map(|signature| {
        let active = signature.active.unwrap_or(signature.parameters.len());
        // A signature is ASCII, so its bytes are units of UTF-16.
        let parameters =
            signature
                .parameters
                .into_iter()
                .map(|(span, takes)| lsp::ParameterInformation {
                    label: lsp::ParameterLabel::LabelOffsets([
                        span.start() as u32,
                        span.end() as u32,
                    ]),
                    documentation: takes.map(lsp::Documentation::String),
                });
        lsp::SignatureHelp {
            signatures: vec![lsp::SignatureInformation {
                label: signature.label,
                documentation: Some(lsp::Documentation::String(signature.description.into())),
                parameters: Some(parameters.collect()),
                active_parameter: None,
            }],
            active_signature: Some(0),
            active_parameter: Some(active as u32),
        }
    }))
}

fn inlay_hints(view: &View, params: lsp::InlayHintParams) -> Answer<Vec<lsp::InlayHint>> {
    let hints = kitc_ide::inlay_hints(view.document, view.positions.span(params.range));
    let converted = hints.into_iter().map(|hint| lsp::InlayHint {
        position: view.positions.position(hint.offset),
        label: format!("{}:", hint.name).into(),
        kind: Some(lsp::InlayHintKind::PARAMETER),
        text_edits: None,
        tooltip: None,
        padding_left: None,
        padding_right: Some(true),
        data: None,
    });
    Ok(converted.collect())
}

fn hover(view: &View, params: lsp::TextDocumentPositionParams) -> Answer<Option<lsp::Hover>> {
    let found = kitc_ide::hover(view.document, view.positions.offset(params.position));
    Ok(found.map(|hover| lsp::Hover {
        contents: lsp::HoverContents::Markup(markup::paragraphs(&hover.paragraphs, view.client)),
        range: Some(view.positions.range(hover.span)),
    }))
}

fn definition(view: &View, params: lsp::TextDocumentPositionParams) -> Answer<Vec<lsp::Location>> {
    let targets = kitc_ide::definition(view.document, view.positions.offset(params.position));
    Ok(targets.iter().filter_map(|it| view.target(it)).collect())
}

fn references(view: &View, params: lsp::ReferenceParams) -> Answer<Vec<lsp::Location>> {
    let offset = view
        .positions
        .offset(params.text_document_position.position);
    let places = kitc_ide::references(view.document, offset, params.context.include_declaration);
    Ok(places
        .into_iter()
        .filter_map(|it| view.location(it))
        .collect())
}

fn prepare_rename(view: &View, params: lsp::TextDocumentPositionParams) -> Answer<lsp::Range> {
    let name = kitc_ide::renamed_name(view.document, view.positions.offset(params.position));
    Ok(view
        .positions
        .range(name.map_err(|it| it.to_string())?.span))
}

fn rename(view: &View, params: lsp::RenameParams) -> Answer<lsp::WorkspaceEdit> {
    let offset = view
        .positions
        .offset(params.text_document_position.position);
    Ok(view.rename(offset, &params.new_name)?.into_workspace_edit())
}

/// The fixes for the whole of the lines, so that the cursor need not hit the fault.
fn code_actions(view: &View, params: lsp::CodeActionParams) -> Answer<Vec<lsp::CodeAction>> {
    let std::ops::Range { start, end } = view.positions.span(params.range).range();
    let lines = view.document.line_at(start).start..=view.document.line_at(end).span().end();
    let mut actions: Vec<_> = view
        .project
        .diagnostics()
        .filter(|found| {
            found
                .place
                .is_some_and(|it| lines.contains(&it.span.start()))
        })
        .filter_map(|found| {
            let fix = kitc_ide::quick_fix(view.document, found)?;
            let buffers = &view.workspace.inputs.buffers;
            Some(lsp::CodeAction {
                title: fix.title,
                kind: Some(lsp::CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![diagnostics::convert(found, view.project, buffers)]),
                edit: Some(view.changes(fix.edits).ok()?.into_workspace_edit()),
                is_preferred: Some(true),
                ..Default::default()
            })
        })
        .collect();
    actions.dedup_by(|a, b| a.edit == b.edit);
    Ok(actions)
}

#[expect(
    deprecated,
    reason = "the protocol's types still have the field `deprecated`"
)]
fn symbols(view: &View, params: lsp::DocumentSymbolParams) -> Answer<lsp::DocumentSymbolResponse> {
    fn nested(item: &OutlineItem, view: &View) -> lsp::DocumentSymbol {
        lsp::DocumentSymbol {
            name: item.name.clone(),
            detail: Some(item.detail.clone()),
            kind: symbol_kind(item.kind),
            tags: None,
            deprecated: None,
            range: view.positions.range(item.span),
            selection_range: view.positions.range(item.name_span),
            children: Some(item.children.iter().map(|it| nested(it, view)).collect()),
        }
    }
    let items = kitc_ide::outline(view.document);
    if view.client.has_nested_outline {
        let symbols = items.iter().map(|item| nested(item, view));
        return Ok(lsp::DocumentSymbolResponse::Nested(symbols.collect()));
    }
    let all = items
        .iter()
        .flat_map(|item| std::iter::once(item).chain(&item.children));
    let flat = all.map(|item| lsp::SymbolInformation {
        name: item.name.clone(),
        kind: symbol_kind(item.kind),
        tags: None,
        deprecated: None,
        location: lsp::Location::new(
            params.text_document.uri.clone(),
            view.positions.range(item.span),
        ),
        container_name: None,
    });
    Ok(lsp::DocumentSymbolResponse::Flat(flat.collect()))
}

fn symbol_kind(kind: OutlineKind) -> SymbolKind {
    match kind {
        OutlineKind::Constant => SymbolKind::CONSTANT,
        OutlineKind::Object(Kind::Macro(_)) => SymbolKind::FUNCTION,
        OutlineKind::Object(Kind::String) => SymbolKind::STRING,
        OutlineKind::Object(_) => SymbolKind::OBJECT,
    }
}

fn folding_ranges(view: &View, _: Value) -> Answer<Vec<lsp::FoldingRange>> {
    let folds = kitc_ide::folds(view.document).into_iter();
    let ranges = folds.map(|fold| lsp::FoldingRange {
        start_line: view.positions.position(fold.span.start()).line,
        end_line: view.positions.position(fold.span.end()).line,
        kind: fold.is_comment.then_some(lsp::FoldingRangeKind::Comment),
        ..Default::default()
    });
    Ok(ranges.collect())
}

fn links(view: &View, _: Value) -> Answer<Vec<lsp::DocumentLink>> {
    let links = kitc_ide::links(view.document)
        .into_iter()
        .filter_map(|link| {
            Some(lsp::DocumentLink {
                range: view.positions.range(link.span),
                target: Some(view.target(&link.target)?.uri),
                tooltip: None,
                data: None,
            })
        });
    Ok(links.collect())
}

fn colours(view: &View, _: Value) -> Answer<Vec<lsp::ColorInformation>> {
    let colours = kitc_ide::swatches(view.document).into_iter().map(|swatch| {
        let [red, green, blue] = swatch.rgb.map(|part| f32::from(part) / 255.0);
        lsp::ColorInformation {
            range: view.positions.range(swatch.span),
            color: lsp::Color {
                red,
                green,
                blue,
                alpha: 1.0,
            },
        }
    });
    Ok(colours.collect())
}

fn colour_as_text(
    _: &View,
    params: lsp::ColorPresentationParams,
) -> Answer<[lsp::ColorPresentation; 1]> {
    let lsp::Color {
        red, green, blue, ..
    } = params.color;
    let [red, green, blue] = [red, green, blue].map(|part| (part * 255.0).round() as u8);
    Ok([lsp::ColorPresentation {
        label: format!("{red}, {green}, {blue}"),
        ..Default::default()
    }])
}

fn formatting(view: &View, _: Value) -> Answer<Vec<lsp::TextEdit>> {
    let formatted = kitc_compile::format(&view.document.source().text);
    let edits = kitc_ide::blank_edits(view.document, &formatted);
    Ok(view.changes(edits)?.into_text_edits())
}
