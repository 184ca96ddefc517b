//! The constants that have a value at a place.

use std::collections::HashMap;

use kitc_compile::{Access, Evaluated, FileId, Occurrence, Origin, Symbol};

use super::{Completion, CompletionKind};
use crate::Document;
use crate::document::is_constant;
use crate::hover::written;

pub struct Assigned<'a> {
    /// As first written, without the marks of `!NAME!`.
    pub name: &'a str,
    /// The last assignment above the place.
    latest: &'a Occurrence,
    /// Whether the project itself assigns it.
    pub is_own: bool,
}

impl Assigned<'_> {
    pub fn is_text(&self) -> bool {
        matches!(self.latest.symbol, Symbol::Text(_))
    }

    pub fn number(&self) -> Option<i32> {
        match self.latest.value {
            Some(Evaluated::Number(number)) => Some(number),
            _ => None,
        }
    }

    pub fn completion(&self) -> Completion {
        let mark = if self.is_text() { "!" } else { "" };
        let value = self.latest.value.as_ref();
        let detail = value.map_or(String::new(), |value| format!("= {}", written(value)));
        let label = format!("{mark}{}{mark}", self.name);
        Completion::plain(label, CompletionKind::Constant, detail)
    }
}

/// Those that are assigned above the offset's line, with the project's own first.
pub fn above(document: Document<'_>, offset: usize) -> Vec<Assigned<'_>> {
    let read = bytes_read(document, document.line_at(offset).start);
    let mut constants: Vec<Assigned> = Vec::new();
    let mut indices = HashMap::new();
    let all = document.analysis.index.occurrences.iter();
    let assignments = all.filter(|found| is_constant(found) && found.access != Access::Use);
    for latest in assignments.filter(|found| found.place.span.start() < read[&found.place.file]) {
        let index = *indices.entry(latest.symbol).or_insert(constants.len());
        let is_own = document.of(latest.place).source().origin == Origin::Project;
        match constants.get_mut(index) {
            Some(known) => (known.latest, known.is_own) = (latest, known.is_own || is_own),
            None => constants.push(Assigned {
                name: document.text_at(document.bare_name(latest.place)),
                latest,
                is_own,
            }),
        }
    }
    constants.sort_by_key(|constant| !constant.is_own);
    constants
}

/// How much of each file the compiler has read when it comes to the offset.
fn bytes_read(document: Document, offset: usize) -> HashMap<FileId, usize> {
    let sources = &document.analysis.sources;
    let open = sources.include_trace(document.file);
    let mut read: HashMap<_, _> = open.map(|place| (place.file, place.span.start())).collect();
    read.insert(document.file, offset);
    for (file, source) in sources.all() {
        let is_above = source.named_at.is_none_or(|place| {
            read.get(&place.file)
                .is_some_and(|&end| place.span.start() < end)
        });
        read.entry(file)
            .or_insert(if is_above { usize::MAX } else { 0 });
    }
    read
}
