//! Markdown and snippets, in which the user's text stays text.

use base64::prelude::{BASE64_STANDARD, Engine};
use kitc_ide::{Paragraph, Part};
use lsp_types::{MarkupContent, MarkupKind};

use super::capabilities::Client;

pub fn paragraphs(paragraphs: &[Paragraph], client: Client) -> MarkupContent {
    let code = |language: &str, text: &str| {
        if !client.has_markdown {
            return text.to_owned();
        }
        let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_run.max(2) + 1);
        format!("{fence}{language}\n{text}\n{fence}")
    };
    let written = paragraphs.iter().filter_map(|paragraph| {
        Some(match paragraph {
            Paragraph::Code(text) => code("kmc", text),
            Paragraph::Prose(text) if client.has_markdown => text.clone(),
            Paragraph::Prose(text) => text.replace("**", ""),
            Paragraph::Picture(preview) if client.is_vs_code && client.has_markdown => {
                let png = BASE64_STANDARD.encode(preview.to_png()?);
                format!("![as stored](data:image/png;base64,{png})")
            }
            Paragraph::Picture(preview) => code("text", &preview.to_braille()),
        })
    });
    MarkupContent {
        kind: if client.has_markdown {
            MarkupKind::Markdown
        } else {
            MarkupKind::PlainText
        },
        value: written.collect::<Vec<_>>().join("\n\n"),
    }
}

pub fn snippet(parts: &[Part]) -> String {
    let escaped = |text: &str| {
        text.replace('\\', "\\\\")
            .replace('$', "\\$")
            .replace('}', "\\}")
    };
    let mut count = 0;
    let written = parts.iter().map(|part| match part {
        Part::Text(text) => escaped(text),
        Part::Placeholder(name) => {
            count += 1;
            format!("${{{count}:{}}}", escaped(name))
        }
    });
    written.collect()
}

/// The text up to the first placeholder, where the user goes on typing.
pub fn plain(parts: &[Part]) -> String {
    let texts = parts.iter().map_while(|part| match part {
        Part::Text(text) => Some(text.as_str()),
        Part::Placeholder(_) => None,
    });
    texts.collect()
}
