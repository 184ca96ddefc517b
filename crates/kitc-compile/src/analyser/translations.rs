//! `Translations`: the strings of each page, from a CSV file with a column for each language.

use kitc_device::{ESCAPE, Kind, ObjectId, PRESSED_LABEL, Page};
use kitc_syntax::{Name, Span, fold_name, is_name, normalise};

use super::Analyser;
use crate::arguments::Arguments;
use crate::csv::{self, Cell};
use crate::diagnostic::{Checked, Reported, counted};
use crate::objects::Body;
use crate::text::Text;
use crate::{Code, Placed, code_pages, limits};

/// These would end a text, or be obeyed in it, where they stand for a string.
const UNFIT_NUMBERS: &[u8] = b"\n\r\x1B\\|~";

/// A column that becomes a page.
struct Language {
    column: usize,
    heading: String,
    page: Page,
}

impl Analyser<'_> {
    pub(super) fn translations(&mut self, arguments: &mut Arguments) -> Checked<()> {
        let name = arguments.file()?;
        let mut wanted = Vec::new();
        while let Some(span) = arguments.rest.first().map(|expr| expr.span) {
            let Some(value) = self.evaluator().next_words(arguments)? else {
                let message = "a column's heading between quotes is due here";
                return Err(arguments.fault(Code::WrongValueType, span, message));
            };
            let place = self.context.place(span);
            wanted.push(Placed { value, place });
        }
        let mut file = self.loader.load_one(name, limits::SOURCE_SIZE)?;
        self.context.spend(file.bytes.len(), name.span)?;
        if file.bytes.starts_with(b"PK\x03\x04") || file.bytes.starts_with(b"\xD0\xCF\x11\xE0") {
            let message = format!("{} is a spreadsheet's own file", name.text);
            let hint = "save it as \"CSV UTF-8\"";
            return Err(self.context.error(Code::Encoding, name.span, message, hint));
        }
        if let Some((text, encoding)) = code_pages::decode_by_guess(&file.bytes) {
            let message = format!("{} is not Unicode, and is read as {encoding}", name.text);
            let hint = "if a letter comes out wrong, save it as \"CSV UTF-8\"";
            self.context
                .warn(Code::GuessedEncoding, name.span, message, hint);
            file.bytes = text.into_bytes();
        }
        let (id, decoded) = self.loader.add_text(&file)?;
        let unsupported = (!self.context.device().stores(Kind::String))
            .then(|| self.unsupported_kind(Kind::String, arguments.span));

        let outer_file = self.context.file.replace(id);
        let outcome = self.read_table(&decoded.text, &wanted, unsupported);
        if let Err(reported) = outcome {
            self.spoil_names(&decoded.text, reported);
        }
        self.context.file.set(outer_file);
        outcome
    }

    fn read_table(
        &mut self,
        text: &str,
        wanted: &[Placed<String>],
        unsupported: Option<Reported>,
    ) -> Checked<()> {
        unsupported.map_or(Ok(()), Err)?;
        let rows = || csv::rows(text).filter(|row| !row.iter().all(Cell::is_blank));
        let header = rows().next().unwrap_or_default();
        self.check_cells(&header, header.len(), text)?;
        let languages = self.languages(&header, wanted)?;

        // The rows that bring their number come first, so that no other is given it.
        let is_new = |key: &str| is_name(key) && !self.environment.has_number(key);
        let new: Vec<_> = rows().map(|row| is_new(row[0].text.trim())).collect();
        let mut outcome = Ok(());
        for pass in [false, true] {
            for (row, _) in rows().zip(&new).skip(1).filter(|(_, new)| **new == pass) {
                self.context.diagnostics.unless_stopped()?;
                let checked = self.check_cells(&row, header.len(), text);
                outcome = outcome.and(checked.and_then(|()| self.read_row(&row, &languages, text)));
            }
        }
        outcome
    }

    /// The names of a table with errors get no further error where they are used.
    fn spoil_names(&mut self, text: &str, reported: Reported) {
        self.objects.losses.kinds.insert(Kind::String);
        for row in csv::rows(text).take(limits::CONSTANTS) {
            let (text, span) = (row[0].text.trim(), row[0].span);
            if is_name(text) && !self.environment.has_number(text) {
                let _ = self
                    .environment
                    .define_number(Name { text, span }, Err(reported));
            }
        }
    }

    fn check_cells(&self, row: &[Cell], columns: usize, file: &str) -> Checked<()> {
        if let Some(cell) = row.iter().find(|cell| cell.has_open_quote(file)) {
            let quote = Span::new(cell.span.start(), cell.span.start() + 1);
            let hint = "close it at the end of the cell; a quote within a cell is written twice";
            return Err(self
                .context
                .error(Code::Syntax, quote, "this quote is not closed", hint));
        }
        match row.iter().skip(columns).find(|cell| !cell.is_blank()) {
            Some(cell) => Err(self.context.error(
                Code::WrongValueCount,
                cell.span,
                format!(
                    "this cell lies past the {} of the first row",
                    counted(columns, "column")
                ),
                "put quotes around a text that holds the separator",
            )),
            None => Ok(()),
        }
    }

    /// The `wanted` columns, or else all that have a heading.
    fn languages(&self, header: &[Cell], wanted: &[Placed<String>]) -> Checked<Vec<Language>> {
        let headings = || {
            let cells = header.iter().enumerate().skip(1);
            cells.filter(|(_, cell)| !cell.is_blank())
        };
        let Some((_, last)) = headings().next_back() else {
            return Err(self.context.error(
                Code::WrongValueCount,
                header.first().map_or(Span::default(), |cell| cell.span),
                "the first row names no language",
                "start the file with a row such as `name,en,de`, with commas, semicolons or tabs",
            ));
        };
        let find = |Placed { value, place }: &Placed<String>| {
            let is_meant = |cell: &Cell| fold_name(cell.text.trim()) == fold_name(value);
            headings().find(|(_, cell)| is_meant(cell)).ok_or_else(|| {
                let known: Vec<_> = headings().map(|(_, cell)| cell.text.trim()).collect();
                let message = format!("the file has no column \"{value}\"");
                let hint = format!("it has \"{}\"", known.join("\", \""));
                self.context
                    .error(Code::ValueDoesNotFit, *place, message, hint)
            })
        };
        let columns: Vec<_> = match wanted {
            [] => headings().collect(),
            _ => wanted.iter().map(find).collect::<Checked<_>>()?,
        };
        if columns.len() > Page::all().count() {
            let message = format!("there are {} languages, and 16 pages", columns.len());
            let hint = "name the columns to store: `Translations: <file>, \"en\", \"de\"`";
            return Err(self
                .context
                .error(Code::Unsupported, last.span, message, hint));
        }
        let language = |((column, cell), page): ((usize, &Cell), Page)| Language {
            column,
            heading: cell.text.trim().to_owned(),
            page,
        };
        Ok(columns.into_iter().zip(Page::all()).map(language).collect())
    }

    fn read_row(&mut self, row: &[Cell], languages: &[Language], file: &str) -> Checked<()> {
        let key = row[0].text.trim();
        let number = self.string_number(key, row[0].span_of_word(file))?;
        let row_end = row.last().map_or(0, |cell| cell.span.end());
        for language in languages {
            let id = ObjectId::new(Kind::String, number).on(language.page);
            let cell = row.get(language.column);
            let span = cell.map_or(Span::new(row_end, row_end), |cell| cell.span);
            let value = format!("`{key}` has no text for \"{}\"", language.heading);
            let place = self.context.place(span);
            self.objects.cells.insert(id, Placed { value, place });
            if let Some(cell) = cell.filter(|cell| !cell.text.is_empty()) {
                let text = self.text_of_cell(cell)?;
                let name = is_name(key).then(|| key.to_owned());
                let definition = self.enter(id, span, span, name)?;
                self.objects[definition].body = Body::String(text);
            }
        }
        Ok(())
    }

    /// A name that has no value yet is given the lowest free number.
    fn string_number(&mut self, key: &str, span: Span) -> Checked<u8> {
        let name = Name { text: key, span };
        let value = match key.parse() {
            Ok(number) => number,
            Err(_) if self.environment.has_number(key) => self.environment.number(name)?,
            Err(_) if is_name(key) => {
                let free = self.free_string_number(span).map(i32::from);
                self.environment.define_number(name, free)?
            }
            Err(_) => {
                return Err(self.context.error(
                    Code::Syntax,
                    span,
                    "a string's number or name is due in the first column",
                    "a name is made of letters, digits and `_`, as in MENU_TITLE",
                ));
            }
        };
        let number = u8::try_from(value).ok().filter(|&number| number != 0);
        number.ok_or_else(|| {
            let hint = match is_name(key) {
                true => format!("`{key}` is a constant already; give this row another name"),
                false => "strings are numbered 1..255".to_owned(),
            };
            let message = format!("there can be no string {value}");
            self.context
                .error(Code::ValueDoesNotFit, span, message, hint)
        })
    }

    fn free_string_number(&self, span: Span) -> Checked<u8> {
        let is_free = |&number: &u8| {
            let id = ObjectId::new(Kind::String, number);
            !UNFIT_NUMBERS.contains(&number)
                && !self.objects.cells.contains_key(&id)
                && self.objects.on_any_page(id).next().is_none()
        };
        (1..=u8::MAX).find(is_free).ok_or_else(|| {
            let message = "no string number is left for this row".to_owned();
            let hint =
                "a display has 255 strings; write texts that need no translation into the macros";
            self.context
                .stop(Code::ValueDoesNotFit, span, message, hint)
        })
    }

    /// A line break and `|` start a new line. Every other character is shown as it is.
    fn text_of_cell(&self, cell: &Cell) -> Checked<Text> {
        let mut written = String::new();
        for character in normalise(&cell.text).chars() {
            match u8::try_from(character) {
                Ok(b'\n') => written.push('|'),
                Ok(b'\t') => written.push(' '),
                Ok(ESCAPE | PRESSED_LABEL) => written.extend([ESCAPE.into(), character]),
                _ if character.is_control() => {
                    let message = format!(
                        "this cell holds the control character U+{:04X}",
                        u32::from(character)
                    );
                    let hint =
                        "remove it; if it should be a letter, save the file as \"CSV UTF-8\"";
                    return Err(self.context.error(Code::Encoding, cell.span, message, hint));
                }
                _ => written.push(character),
            }
        }
        if written.chars().count() > limits::TEXT_LENGTH {
            let message = format!(
                "this string passes the limit of {} characters",
                limits::TEXT_LENGTH
            );
            return Err(self
                .context
                .error(Code::LimitExceeded, cell.span, message, "split it"));
        }
        Ok(self.environment.code_tables.text(&written))
    }
}
