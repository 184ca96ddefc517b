//! The side files that a source can ask for. Their names and the C header's form are documented;
//! that macros exported under one name share the file is inferred.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use kitc_assets::font::{Font, width_table};
use kitc_device::{ObjectId, Page};

use crate::compiler::Compiler;
use crate::draft::Body;
use crate::paths::folder_of;
use crate::{Export, Place, Placed};

const BYTES_PER_LINE: usize = 20;

/// What is switched on, each with the line that did it, and the files so far.
#[derive(Default)]
pub(crate) struct Exports {
    pub macros: Option<MacroExport>,
    pub font_overview: Option<Place>,
    pub animation_overview: Option<Place>,
    pub win_fonts: Option<Place>,
    pub width_columns: Option<Placed<u8>>,
    files: BTreeMap<PathBuf, Export>,
}

#[derive(Clone)]
pub(crate) struct MacroExport {
    pub forms: MacroForms,
    pub c_type: String,
    pub file: Option<PathBuf>,
    pub place: Place,
}

impl MacroExport {
    /// What each macro that it applies to holds a copy of.
    pub fn text_length(&self) -> usize {
        self.c_type.len() + self.file.as_ref().map_or(0, |file| file.as_os_str().len())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct MacroForms {
    pub header: bool,
    pub binary: bool,
}

impl Exports {
    fn file(&mut self, path: PathBuf, place: Place) -> &mut Vec<u8> {
        &mut self
            .files
            .entry(path.clone())
            .or_insert(Export {
                path,
                bytes: Vec::new(),
                place,
            })
            .bytes
    }

    pub fn take_files(&mut self) -> Vec<Export> {
        std::mem::take(&mut self.files).into_values().collect()
    }
}

impl Compiler<'_> {
    pub fn export_beside_source(&mut self, name: &str, bytes: Vec<u8>, place: Place) {
        // Font names come from the source, and must not become folders.
        let name = name.replace(['/', '\\', ':', '*', '?', '"', '<', '>', '|'], "_");
        if self.spend(bytes.len() / 8, place).is_ok() {
            *self
                .exports
                .file(folder_of(self.main_path).join(name), place) = bytes;
        }
    }

    pub fn log_widths(&mut self, heading: &str, font: &Font, stored_bytes: usize) {
        let Some(Placed {
            value: columns,
            place,
        }) = self.exports.width_columns
        else {
            return;
        };
        let (codes, table) = (font.codes(), width_table(font, columns.into()));
        let (height, first, last) = (font.height(), codes.start(), codes.end());
        let entry = format!(
            "{heading}: {height} pixels high, codes {first}..{last}, {stored_bytes} bytes\n{table}\n"
        );
        self.exports
            .file(self.main_path.with_extension("log"), place)
            .extend(entry.bytes());
    }

    /// Needs the macros' bytes, so it follows the second pass.
    pub fn export_macro_files(&mut self) {
        for (_, definition) in self
            .draft
            .macros()
            .filter(|(_, definition)| !definition.bytes.is_empty())
        {
            let Body::Macro {
                export: Some(export),
                ..
            } = &definition.body
            else {
                continue;
            };
            let name = export_name(definition.id);
            let base = export
                .file
                .clone()
                .unwrap_or_else(|| folder_of(self.main_path).join(&name));
            if export.forms.header {
                let header = c_array(&name, &export.c_type, &definition.bytes);
                self.exports
                    .file(with_ending(&base, "h"), export.place)
                    .extend(header.bytes());
            }
            if export.forms.binary {
                self.exports
                    .file(with_ending(&base, "bin"), export.place)
                    .extend(&definition.bytes);
            }
        }
    }
}

/// `menu.de` and `menu.en` stay two names.
fn with_ending(base: &Path, ending: &str) -> PathBuf {
    let own = base.extension().unwrap_or_default();
    if own.eq_ignore_ascii_case("h") || own.eq_ignore_ascii_case("bin") {
        return base.with_extension(ending);
    }
    let mut name = base.as_os_str().to_owned();
    name.push(format!(".{ending}"));
    name.into()
}

/// `9`, or `9_2` on page 2 (ours), so that the pages' files do not replace each other.
pub(crate) fn number_in_name(id: ObjectId) -> String {
    match id.page {
        Page::BASE => id.number.to_string(),
        page => format!("{}_{page}", id.number),
    }
}

/// `Macro_5`, `TouchMacro_1_2` on page 2, `PowerOnMacro`.
fn export_name(id: ObjectId) -> String {
    match id.kind.directive() {
        name if id.kind.is_system_macro() => name.to_owned(),
        name => format!("{name}_{}", number_in_name(id)),
    }
}

fn c_array(name: &str, c_type: &str, bytes: &[u8]) -> String {
    let row = |row: &[u8]| {
        row.iter()
            .map(|byte| format!("{byte:3}"))
            .collect::<Vec<_>>()
            .join(",")
    };
    let rows = bytes
        .chunks(BYTES_PER_LINE)
        .map(row)
        .collect::<Vec<_>>()
        .join(",\n  ");
    let (words, symbol, length) = (
        name.replace('_', " "),
        name.to_ascii_uppercase(),
        bytes.len(),
    );
    format!(
        "/* {words} */\n\n#define {symbol}_LEN {length}\n\n{c_type} {symbol}[{symbol}_LEN] =\n{{\n  {rows}\n}};\n\n"
    )
}
