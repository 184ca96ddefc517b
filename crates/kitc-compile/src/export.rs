//! The side files that a source can ask for. Their names and the C header's form are documented;
//! that macros exported under one name share the file is inferred.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use kitc_assets::font::{self, width_table};
use kitc_assets::{AssetError, convert};
use kitc_device::{ObjectId, Page};

use crate::context::Context;
use crate::diagnostic::Checked;
use crate::paths::folder_of;
use crate::pictures::code_of;
use crate::{Definition, DefinitionId, Objects, Place, Placed};

const BYTES_PER_LINE: usize = 20;

/// A file that the source asks to have written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Export {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    /// The directive that asks for it.
    pub place: Place,
}

/// Which exports are switched on, each with the line that did it.
#[derive(Default)]
pub(crate) struct ExportOptions {
    pub macros: Option<Placed<MacroExport>>,
    pub font_overview: Option<Place>,
    pub animation_overview: Option<Place>,
    pub win_fonts: Option<Place>,
    pub width_columns: Option<Placed<u8>>,
}

#[derive(Clone)]
pub(crate) struct MacroExport {
    pub header: bool,
    pub binary: bool,
    pub c_type: String,
    pub file: Option<PathBuf>,
}

/// What is to be written of an object.
pub(crate) enum SideFile {
    Macro(MacroExport),
    AnimationOverview {
        source: PathBuf,
    },
    /// With the stem of the file's name.
    Font(String, FontExport),
}

pub(crate) enum FontExport {
    Overview,
    Fxt,
    Widths { columns: u8 },
}

/// The analysis only notes the side files. Building makes them.
pub(crate) struct ExportRequests {
    pub main_path: PathBuf,
    /// Each with its object and the directive that asks for it.
    pub list: Vec<(DefinitionId, SideFile, Place)>,
}

impl ExportRequests {
    pub fn add(&mut self, key: DefinitionId, asked_at: Option<Place>, file: SideFile) {
        self.list.extend(asked_at.map(|place| (key, file, place)));
    }

    pub fn make_files(&self, objects: &Objects, context: &Context) -> Vec<Export> {
        let mut files = BTreeMap::new();
        for &(key, ref request, place) in &self.list {
            let Ok(parts) = self.make(request, &objects[key], context) else {
                continue;
            };
            for (path, bytes) in parts {
                if context.spend(bytes.len() / 8, place).is_err() {
                    return Vec::new();
                }
                let file = files.entry(path.clone()).or_insert(Export {
                    path,
                    bytes: Vec::new(),
                    place,
                });
                // Macros and width tables share their files. Of two sheets the later one stays.
                if !matches!(
                    request,
                    SideFile::Macro(_) | SideFile::Font(_, FontExport::Widths { .. })
                ) {
                    file.bytes.clear();
                }
                file.bytes.extend(bytes);
            }
        }
        files.into_values().collect()
    }

    fn make(
        &self,
        request: &SideFile,
        object: &Definition,
        context: &Context,
    ) -> Checked<Vec<(PathBuf, Vec<u8>)>> {
        let folder = folder_of(&self.main_path);
        // Font names come from the source, and must not become folders.
        let beside_source = |name: String| {
            folder.join(name.replace(['/', '\\', ':', '*', '?', '"', '<', '>', '|'], "_"))
        };
        let bad_sheet = |error: AssetError| {
            let message = format!("the overview: {}", error.cause);
            context.error(code_of(&error), object.place, message, error.remedy)
        };
        let mut files = Vec::new();
        match (request, object.font().map(|converted| &converted.font)) {
            (SideFile::Macro(export), _) if object.is_stored() && !object.bytes.is_empty() => {
                let name = export_name(object.id);
                let base = export.file.clone().unwrap_or_else(|| folder.join(&name));
                let header = || c_array(&name, &export.c_type, &object.bytes).into();
                files.extend(export.header.then(|| (with_ending(&base, "h"), header())));
                files.extend(
                    export
                        .binary
                        .then(|| (with_ending(&base, "bin"), object.bytes.clone())),
                );
            }
            (SideFile::AnimationOverview { source }, _) => {
                let convert::Overview { bmp, first, last } =
                    convert::animation_overview(&object.bytes).map_err(bad_sheet)?;
                let source = source.file_name().unwrap_or_default().to_string_lossy();
                let (number, source) = (number_in_name(object.id), source.replace('.', "_"));
                files.push((
                    beside_source(format!("Animation{number}_{source}_{first}-{last}.bmp")),
                    bmp,
                ));
            }
            (SideFile::Font(stem, FontExport::Overview), Some(font)) => {
                let sheet = font::overview(font).map_err(bad_sheet)?;
                files.push((
                    beside_source(format!("{stem}.bmp")),
                    sheet.to_bmp().map_err(bad_sheet)?,
                ));
            }
            (SideFile::Font(stem, FontExport::Fxt), Some(font)) => {
                files.extend(
                    font.to_fxt()
                        .map(|text| (beside_source(format!("{stem}.fxt")), text.into())),
                );
            }
            (SideFile::Font(stem, FontExport::Widths { columns }), Some(font)) => {
                let (height, (first, last)) = (font.height(), font.codes().into_inner());
                let (size, table) = (object.bytes.len(), width_table(font, (*columns).into()));
                let text = format!(
                    "{stem}: {height} pixels high, codes {first}..{last}, {size} bytes\n{table}\n"
                );
                files.push((self.main_path.with_extension("log"), text.into()));
            }
            _ => {}
        }
        Ok(files)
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
