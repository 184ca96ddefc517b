//! A project's numbers and bytes as source for the host's firmware.
//!
//! A [`Sheet`] says what is exported, and one module for each language says how.

mod c;
mod library;
mod names;
mod rust;
#[cfg(feature = "streams")]
mod streams;

use std::collections::BTreeMap;
use std::path::Path;

use kitc_compile::{Compilation, Constant, ConstantValue};
use kitc_device::{Kind, ObjectId, Page};
use kitc_link::{Image, Program};

use self::names::{Names, identifier};
pub use self::names::{default_prefix, parse_prefix};

/// How the first comment of every exported file starts.
pub const NOTICE_START: &str = "Written by kitc export from ";

const DISPLAY: &str = "PROJECT_DISPLAY";
const TITLE: &str = "PROJECT_TITLE";
const CRC: &str = "PROJECT_CRC";
const UPLOAD_FILE: &str = "UPLOAD_FILE";
/// Firmware may include several exported files, so no constant in any of them may take these names.
const RESERVED: [&str; 8] = [
    DISPLAY,
    TITLE,
    CRC,
    UPLOAD_FILE,
    "UPLOAD_FILE_SIZE",
    "KITC_CONSTANTS_H",
    "KITC_STREAMS_H",
    "KITC_UPLOAD_FILE_H",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    CHeader,
    /// Arrays with external linkage.
    CSource,
    Rust,
}

impl Language {
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "h" | "hpp" => Some(Self::CHeader),
            "c" => Some(Self::CSource),
            "rs" => Some(Self::Rust),
            _ => None,
        }
    }
}

enum Value {
    Number(i32),
    /// The number of an object, which commands take as one byte.
    Byte(u8),
    Crc(u16),
    Text(Vec<u8>),
    /// In C it comes with a `_SIZE`.
    Array(Vec<u8>),
}

struct Symbol {
    /// Upper-case ASCII, and unique.
    name: String,
    value: Value,
}

impl Symbol {
    fn new(name: &str, value: Value) -> Self {
        let name = name.to_owned();
        Self { name, value }
    }
}

struct Section {
    comment: String,
    symbols: Vec<Symbol>,
}

impl Section {
    fn new(comment: impl Into<String>, symbols: Vec<Symbol>) -> Self {
        let comment = comment.into();
        Self { comment, symbols }
    }
}

/// The content of one exported file.
pub struct Sheet {
    /// Goes into the include guard, so that one C file can include all of a project's exports.
    subject: &'static str,
    sections: Vec<Section>,
}

impl Sheet {
    pub fn of_source(compilation: &Compilation) -> Self {
        Self::constants(
            &compilation.program,
            &compilation.image,
            &compilation.constants,
            &compilation.object_names,
        )
    }

    pub fn of_image(program: &Program, image: &Image) -> Self {
        Self::constants(program, image, &[], &BTreeMap::new())
    }

    pub fn of_upload_file(bytes: Vec<u8>, is_provisional: bool) -> Self {
        let comment = match is_provisional {
            true => {
                "PROVISIONAL: this is in a layout of kitc's own. Do not send it to a real display."
            }
            false => "Send these bytes to the display as ordinary data, in order, to program it.",
        };
        let symbols = vec![Symbol::new(UPLOAD_FILE, Value::Array(bytes))];
        Self {
            subject: UPLOAD_FILE,
            sections: vec![Section::new(comment, symbols)],
        }
    }

    fn constants(
        program: &Program,
        image: &Image,
        constants: &[Constant],
        object_names: &BTreeMap<ObjectId, String>,
    ) -> Self {
        let mut project = vec![
            Symbol::new(DISPLAY, Value::Text(program.device.name.into())),
            Symbol::new(TITLE, Value::Text(image.title().to_vec())),
        ];
        // A real display never holds a provisional image, so there is no CRC to compare.
        if !image.is_provisional() && image.has_crc() {
            project.push(Symbol::new(CRC, Value::Crc(image.stored_crc())));
        }

        let own = constants.iter().filter(|constant| !constant.from_library);
        let (varying, fixed): (Vec<_>, Vec<_>) = own.partition(|constant| constant.varies);
        let wanted = |constant: &&Constant| match &constant.value {
            ConstantValue::Number(number) => (constant.name.clone(), Value::Number(*number)),
            ConstantValue::Text(text) => {
                (format!("TEXT_{}", constant.name), Value::Text(text.clone()))
            }
        };
        let mut names = Names::reserving(RESERVED);
        let constants = names.give(fixed.iter().map(wanted).collect());
        let macros = names.give(macros(program, object_names));

        let mut sections = vec![
            Section::new("The project", project),
            Section::new("Its constants", constants),
            Section::new("Its macros", macros),
        ];
        sections.retain(|section| !section.symbols.is_empty());
        if !varying.is_empty() {
            let list: Vec<_> = varying
                .iter()
                .map(|constant| identifier(&constant.name))
                .collect();
            let comment = format!(
                "Left out, since the source gives them more than one value: {}",
                list.join(", ")
            );
            sections.push(Section::new(comment, Vec::new()));
        }
        Self {
            subject: "CONSTANTS",
            sections,
        }
    }

    /// `prefix` is an identifier, which only C uses, and `origin` the file that the sheet was made from.
    pub fn write(&self, language: Language, prefix: &str, origin: &Path) -> String {
        let notice = notice(origin);
        match language {
            Language::CHeader => c::header(self, prefix, &notice),
            Language::CSource => c::source(self, prefix, &notice),
            Language::Rust => rust::module(self, &notice),
        }
    }
}

pub(crate) fn notice(origin: &Path) -> String {
    let origin = origin.file_name().unwrap_or_default().display();
    comment(&format!("{NOTICE_START}{origin}. Do not edit."))
}

/// `TOUCH_MACRO_HEAT` where the source says `TouchMacro: HEAT`, else `TOUCH_MACRO_7`.
fn macros(program: &Program, object_names: &BTreeMap<ObjectId, String>) -> Vec<(String, Value)> {
    let numbered = |id: &ObjectId| matches!(id.kind, Kind::Macro(kind) if !kind.is_system());
    let mut named = BTreeMap::new();
    for id in program.stored().map(|object| object.id).filter(numbered) {
        let name: &mut Option<&String> = named.entry(id.on(Page::BASE)).or_default();
        *name = name.or(object_names.get(&id));
    }
    let symbol = |(id, name): (ObjectId, Option<&String>)| {
        let name = name.cloned().unwrap_or_else(|| id.number.to_string());
        (format!("{} {name}", id.kind), Value::Byte(id.number))
    };
    named.into_iter().map(symbol).collect()
}

/// A comment of plain ASCII, which can neither end early nor swallow the next line.
fn comment(text: &str) -> String {
    let is_safe = |c: char| (c == ' ' || c.is_ascii_graphic()) && !matches!(c, '*' | '\\' | '?');
    text.chars()
        .map(|c| if is_safe(c) { c } else { '_' })
        .collect()
}

/// The elements of an array, in lines of their own.
pub(crate) fn elements(bytes: &[u8]) -> String {
    const DIGITS: &[u8; 16] = b"0123456789ABCDEF";
    let mut text = String::with_capacity(bytes.len() * 7);
    for line in bytes.chunks(16) {
        text += "   ";
        for &byte in line {
            let [high, low] =
                [byte >> 4, byte & 15].map(|digit| char::from(DIGITS[usize::from(digit)]));
            text.extend([' ', '0', 'x', high, low, ',']);
        }
        text.push('\n');
    }
    text
}
