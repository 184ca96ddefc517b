//! The hints that are certain, as edits.

use kitc_compile::{Code, Diagnostic, Directive, Fix};
use kitc_syntax::{Line, Span, SyntaxError, SyntaxErrorKind, lines};

use crate::{Document, Edit, shown_place};

/// Each one costs a parse of the line.
const MOST_QUOTES: usize = 16;

#[derive(Debug)]
pub struct QuickFix {
    pub title: String,
    pub edits: Vec<Edit>,
}

/// The fix for a diagnostic that lies in this document.
pub fn quick_fix(document: Document, diagnostic: &Diagnostic) -> Option<QuickFix> {
    let place = diagnostic.place.filter(|&place| document.holds(place))?;
    let (span, written) = (place.span, document.text_at(place));
    let one = |title: &str, span, text: &str| {
        let (place, text) = (document.place(span), text.to_owned());
        Some(QuickFix {
            title: title.to_owned(),
            edits: vec![Edit { place, text }],
        })
    };
    let write = |text: &str| one(&format!("Write `{text}`"), span, text);
    let insert = |title, at, text| one(title, Span::new(at, at), text);
    match (&diagnostic.fix, diagnostic.code) {
        (Some(Fix::Replace(text)), _) => write(text),
        (Some(Fix::Include(name)), _) => include(document, name),
        (None, Code::MisspeltDirective) => write(Directive::named(written)?.name),
        (None, Code::MissingComma) => {
            let tokens = document.parse(document.line_at(span.start())).tokens;
            let first = tokens
                .iter()
                .find(|token| token.span.start() == span.start())?;
            insert("Put a comma between the values", first.span.end(), ",")
        }
        (None, Code::LabelLosesLetter) if written.starts_with(['"', '\'']) => {
            insert("Centre the whole label", span.start() + 1, "C")
        }
        (None, Code::Syntax) if written == "//" => write(";"),
        (None, Code::TypographicQuote) => straight_quotes(document, span.start()),
        _ => None,
    }
}

/// Below the display line, or in a source without one above the first statement.
fn include(document: Document, name: &str) -> Option<QuickFix> {
    let top = shown_place(document.analysis, None)?;
    let main = document.of(top);
    let line = main.line_at(top.span.start());
    let own_end = lines(main.text()).map(|line| line.end).next();
    let end = own_end.filter(|end| !end.is_empty()).unwrap_or("\n");
    let (at, text) = match line.display_model() {
        Some(_) => (line.span().end(), format!("{end}Include <{name}>")),
        None => (line.start, format!("Include <{name}>{end}")),
    };
    let place = main.place(Span::new(at, at));
    Some(QuickFix {
        title: format!("Add `Include <{name}>`"),
        edits: vec![Edit { place, text }],
    })
}

/// Replaces the quotes that the parser stumbles over, if that leaves the line without a fault.
fn straight_quotes(document: Document, offset: usize) -> Option<QuickFix> {
    let line = document.line_at(offset);
    let (mut text, mut edits, mut shrunk) = (line.text.to_owned(), Vec::new(), 0);
    for _ in 0..MOST_QUOTES {
        let mended = Line {
            text: &text,
            start: 0,
            end: "",
        };
        let Some(SyntaxError { kind, span }) = document.parse(mended).error else {
            let title = "Use straight quotes".to_owned();
            return Some(QuickFix { title, edits });
        };
        let straight = match kind {
            SyntaxErrorKind::TypographicQuote('‘' | '’' | '‚' | '´' | '`' | '′') => "'",
            SyntaxErrorKind::TypographicQuote(_) => "\"",
            _ => return None,
        };
        let moved = line.start + shrunk;
        edits.push(Edit {
            place: document.place(Span::new(span.start() + moved, span.end() + moved)),
            text: straight.to_owned(),
        });
        shrunk += span.range().len() - straight.len();
        text.replace_range(span.range(), straight);
    }
    None
}
