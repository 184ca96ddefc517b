//! Changes to a source.
//!
//! An edit never writes again what stays. An editor may hold other characters than kitc reads in
//! a Windows-1252 file, such as U+0080 for `€`, and could not save ours.

use kitc_compile::Place;
use kitc_syntax::{Span, lines};

use crate::Document;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub place: Place,
    pub text: String,
}

/// The edits that give the document the blanks of `formatted`, which differs in nothing else.
pub fn blank_edits(document: Document, formatted: &str) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (old, new) in lines(document.text()).zip(lines(formatted)) {
        let (mut have, mut want) = (old.trimmed(), new.trimmed());
        let (mut have_from, mut want_from) = (old.start, new.start);
        loop {
            let span = Span::new(have_from, have.start);
            let blanks = &formatted[want_from..want.start];
            if document.text()[span.range()] != *blanks {
                let (place, text) = (document.place(span), blanks.to_owned());
                edits.push(Edit { place, text });
            }
            let next = have.text.chars().next();
            let Some(shared) = next.filter(|&next| want.text.starts_with(next)) else {
                break;
            };
            let length = shared.len_utf8();
            (have_from, want_from) = (have.start + length, want.start + length);
            for line in [&mut have, &mut want] {
                (line.text, line.start) = (&line.text[length..], line.start + length);
                *line = line.trimmed();
            }
        }
    }
    edits
}
