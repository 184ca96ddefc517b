//! CSV files as spreadsheets save them: with any usual separator and line end.

use csv_core::{ReadFieldResult, ReaderBuilder};
use kitc_syntax::Span;

const SEPARATORS: [u8; 3] = [b',', b';', b'\t'];

pub(crate) struct Cell {
    pub text: String,
    /// With its quotes.
    pub span: Span,
}

/// The rows of a file, each as its cells.
pub(crate) fn rows(text: &str) -> Rows<'_> {
    // Excel's way to name the separator is a first line such as `sep=;`.
    if let [b's', b'e', b'p', b'=', separator, b'\r' | b'\n', ..] = *text.as_bytes() {
        return Rows::new(text, "sep=;".len(), separator);
    }
    let headings = |&separator: &u8| Rows::new(text, 0, separator).next().map(|row| row.len());
    let separator = SEPARATORS.into_iter().max_by_key(headings);
    Rows::new(text, 0, separator.unwrap_or(b','))
}

pub(crate) struct Rows<'t> {
    text: &'t str,
    at: usize,
    reader: csv_core::Reader,
    /// Whether a space follows each separator, as in a file that was typed by hand.
    is_spaced: bool,
}

impl<'t> Rows<'t> {
    /// More columns than a spreadsheet has are not kept.
    const MOST_CELLS: usize = 16_384;

    fn new(text: &'t str, at: usize, separator: u8) -> Self {
        let reader = ReaderBuilder::new().delimiter(separator).build();
        let first = text[at..].trim_start().split(['\r', '\n']).next();
        let mut headings = first.unwrap_or_default().split(char::from(separator));
        let is_spaced = headings
            .nth(1)
            .is_some_and(|second| second.starts_with(' '));
        Self {
            text,
            at,
            reader,
            is_spaced,
        }
    }

    /// Also says whether the cell ends its row.
    fn cell(&mut self) -> Option<(Cell, bool)> {
        while self.is_spaced && self.text.as_bytes().get(self.at) == Some(&b' ') {
            self.at += 1;
        }
        let (start, mut content, mut buffer) = (self.at, Vec::new(), [0; 256]);
        loop {
            let rest = &self.text.as_bytes()[self.at..];
            let (result, read, written) = self.reader.read_field(rest, &mut buffer);
            self.at += read;
            content.extend(&buffer[..written]);
            let ends_row = match result {
                ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => continue,
                ReadFieldResult::Field { record_end } => record_end,
                ReadFieldResult::End => return None,
            };
            // What was read has the line ends before the cell, and the separator after it.
            let end = self.at - usize::from(read > 0);
            let own = self.text.get(start..end).unwrap_or_default();
            let length = own.trim_start_matches(['\r', '\n']).len();
            let cell = Cell {
                text: String::from_utf8_lossy(&content).into_owned(),
                span: Span::new(end - length, end),
            };
            return Some((cell, ends_row));
        }
    }
}

impl Iterator for Rows<'_> {
    type Item = Vec<Cell>;

    fn next(&mut self) -> Option<Vec<Cell>> {
        let mut row = Vec::new();
        loop {
            let (cell, ends_row) = self.cell()?;
            row.extend((row.len() < Self::MOST_CELLS).then_some(cell));
            if ends_row {
                return Some(row);
            }
        }
    }
}

impl Cell {
    /// Whether it opens a quote and so swallows the cells after it. `file` is the whole text.
    pub fn has_open_quote(&self, file: &str) -> bool {
        let own = &file[self.span.range()];
        let runs_on = own.contains(['\r', '\n']) && !own.ends_with('"');
        own.starts_with('"') && (runs_on || own.matches('"').count() % 2 == 1)
    }

    /// Without the quotes and spaces around it.
    pub fn span_of_word(&self, file: &str) -> Span {
        let (own, word) = (&file[self.span.range()], self.text.trim());
        let start = own.find(word).map(|at| self.span.start() + at);
        start.map_or(self.span, |start| Span::new(start, start + word.len()))
    }

    pub fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }
}
