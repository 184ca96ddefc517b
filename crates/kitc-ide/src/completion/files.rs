//! The files and folders that can stand between `<` and `>`.

use std::collections::HashSet;
use std::path::Path;

use kitc_assets::font::has_font_extension;
use kitc_compile::{Directive, FolderEntry, Options, World, folder_entries};
use kitc_device::Kind;
use kitc_syntax::{ExprKind, Span, Statement, Token, TokenKind, Tree, fold_name};

use super::{Completion, CompletionKind, Completions, Part, end_of_run, fitting};
use crate::Document;
use crate::callee::Callee;

const SEPARATORS: [char; 2] = ['\\', '/'];
const PICTURES: &[&str] = &[
    "svg", "svgz", "webp", "ico", "apng", "bmp", "png", "gif", "jpg", "jpeg", "tga", "g16", "i16",
    "blh", "blv",
];

/// In the order in which the compiler looks for a file.
pub fn complete(
    document: Document,
    tree: &Tree,
    name: Token,
    offset: usize,
    world: &dyn World,
    options: &Options,
) -> Completions {
    let (text, is_closed) = (document.text(), name.kind == TokenKind::File);
    let written = &text[name.span.start() + 1..offset];
    let (folder, typed) = written.split_at(written.rfind(SEPARATORS).map_or(0, |at| at + 1));
    let rest_of_part = |c| is_closed && c != '>' && !SEPARATORS.contains(&c);
    let span = Span::new(offset - typed.len(), end_of_run(text, offset, rest_of_part));
    let callee = Callee::of(document, &tree.statement);
    // A placeholder that is still in its place narrows nothing down.
    let parameters = callee.map_or(Vec::new(), Callee::parameters);
    let is_placeholder = parameters.iter().any(|own| *own == text[name.span.range()]);

    let own = document.source().path.parent().unwrap_or(Path::new(""));
    let mut found = Vec::new();
    let mut add = |entries: Vec<FolderEntry>, detail: &'static str| {
        let named = entries
            .into_iter()
            .filter_map(|entry| Some((!entry.is_folder, entry.name.into_string().ok()?, detail)));
        let start = found.len();
        found.extend(named);
        found[start..].sort();
    };
    let names_folder = matches!(callee, Some(Callee::Directive(own)) if is_path(own));
    if let Some(path) = search_path(document, offset).filter(|_| !names_folder) {
        add(
            folder_entries(world, own, &[path, folder]),
            "in the Path folder",
        );
    }
    add(folder_entries(world, own, &[folder]), "");
    for library in &options.libraries {
        add(folder_entries(world, library, &[folder]), "in a library");
    }
    if folder.is_empty() {
        let mut names = kitc_library::names();
        if matches!(callee, Some(Callee::Directive(own)) if own.name == "Gauge") {
            names = kitc_library::gauge_part_names().map(String::from).collect();
        }
        let entries = names.into_iter().map(|name| FolderEntry {
            name: name.into(),
            is_folder: false,
        });
        add(entries.collect(), "built in");
    }

    let separator = if folder.ends_with('/') { "/" } else { "\\" };
    let mut seen = HashSet::new();
    let items = found.into_iter().filter_map(|(is_file, name, detail)| {
        let is_hidden = name.starts_with('.') || name.contains(['<', '>', '\\', '\n', '\r']);
        if is_hidden || (is_file && !fits(callee, &name)) || !seen.insert(fold_name(&name)) {
            return None;
        }
        let (kind, after) = match is_file {
            true => (CompletionKind::File, if is_closed { "" } else { ">" }),
            false if text[span.end()..].starts_with(SEPARATORS) => (CompletionKind::Folder, ""),
            false => (CompletionKind::Folder, separator),
        };
        let mut item = Completion::plain(name, kind, detail);
        item.parts.push(Part::text(after));
        Some(item)
    });
    let items = fitting(if is_placeholder { "" } else { typed }, items);
    Completions { span, items }
}

fn is_path(directive: &Directive) -> bool {
    directive.parameters == ["<folder>"]
}

/// The folder of the last `Path` above the offset's line.
fn search_path(document: Document<'_>, offset: usize) -> Option<&str> {
    let above = document
        .trees()
        .take_while(|(line, _)| line.span().end() < offset);
    let paths = above.filter_map(|(_, tree)| match tree.statement {
        Statement::Directive { keyword, values } if is_path(Directive::named(keyword.text)?) => {
            match values.first()?.kind {
                ExprKind::File(name) => Some(name.text),
                _ => None,
            }
        }
        _ => None,
    });
    paths.last()
}

/// Whether a file of this name is likely to be meant. Any file may be, where that is not known.
fn fits(callee: Option<Callee>, name: &str) -> bool {
    let ending = Path::new(name).extension().unwrap_or_default();
    let is_among = |endings: &[&str]| endings.iter().any(|own| ending.eq_ignore_ascii_case(own));
    let Some(Callee::Directive(directive)) = callee else {
        return is_among(PICTURES);
    };
    match (directive.name, directive.defines()) {
        _ if is_path(directive) => false,
        ("Include", _) => is_among(&["kmi"]),
        ("Translations", _) => is_among(&["csv"]),
        ("Font", _) => is_among(&["fxt", "bdf", "g16", "fh7"]),
        (_, Some(Kind::Font)) => has_font_extension(Path::new(name)),
        (_, None | Some(Kind::String | Kind::Macro(_))) => true,
        (_, Some(_)) => is_among(PICTURES),
    }
}
