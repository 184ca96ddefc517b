//! The display's and the project's data in Rust.

use kitc_device::ObjectId;

use crate::driver::codes::{Codes, Run, TextCodes};
use crate::driver::function::Function;
use crate::driver::project::{Project, Protocol, Value};
use crate::driver::wrap;
use crate::sheet::elements;

pub fn module(project: &Project, functions: &[Function]) -> String {
    let device = project.device;
    let mut text = format!("//! What the driver knows of the {device} and of the project.\n\n");
    text += "use super::picture::PictureFormat;\nuse super::text::{Codes, Font};\n";
    if project.protocol.is_some() {
        text += "use super::{responses::Response, update::Pieces};\n";
    }
    let longest_head = functions.iter().map(Function::head_length).max();
    text += &format!(
        "\npub const HAS_PROTOCOL: bool = {};\n\
         pub const PICTURE_FORMAT: PictureFormat = PictureFormat::{:?};\n\
         pub const LONGEST_HEAD: usize = {};\n",
        project.protocol.is_some(),
        device.picture_format,
        longest_head.unwrap_or(0),
    );
    for setting in &project.settings {
        if !setting.comment.is_empty() {
            text += &format!("\n// {}\n", setting.comment);
        }
        let typed = match setting.value {
            Value::Bool(flag) => format!("bool = {flag}"),
            Value::Byte(number) => format!("u8 = {number}"),
            Value::Word(number) => format!("u16 = {number}"),
            Value::Size(number) => format!("usize = {number}"),
            Value::Long(number) => format!("u32 = {number}"),
            Value::Crc32(crc) => format!("u32 = 0x{crc:08X}"),
        };
        text += &format!("pub const {}: {typed};\n", setting.name);
    }
    text.extend(project.protocol.as_ref().map(protocol_tables));
    text + &text_tables(&project.text_codes)
}

fn protocol_tables(protocol: &Protocol) -> String {
    let [stored, other] = protocol.crcs;
    let responses = protocol.responses.iter().map(|one| {
        let (letter, numbers, most) = (one.letter, one.numbers, one.most);
        format!("Response {{ letter: b'{letter}', numbers: {numbers}, most: {most} }}")
    });
    let pieces = protocol.pieces.iter();
    let pieces =
        pieces.map(|(count, length)| format!("Pieces {{ count: {count}, length: {length} }}"));
    format!(
        "\n// A display that holds it reports one of these CRCs (inferred), and one of these names.\n\
         pub const CRCS: [u16; 2] = [0x{stored:04X}, 0x{other:04X}];\n\
         pub const MODEL_NAMES: &[&str] = &{:?};\n\
         \n// The upload file is these pieces, and then the closing.\n\
         pub const PIECES: &[Pieces] = {};\n\
         pub const CLOSING: &[u8] = &[\n{}];\n\
         \n// The RS-485 addresses that the display may have after a restart.\n\
         pub const ADDRESSES: &[u8] = {};\n\
         \npub const RESPONSES: &[Response] = {};\n",
        protocol.model_names,
        slice("", pieces),
        elements(&protocol.closing),
        slice("", protocol.addresses.iter().map(u8::to_string)),
        slice("", responses),
    )
}

fn text_tables(text_codes: &TextCodes) -> String {
    let row = |(id, index): &(ObjectId, Option<usize>)| {
        let own = index.map(|index| name_of_codes(text_codes.own[index].0));
        let name = own.as_deref().unwrap_or("USUAL_CODES");
        let (number, page) = (id.number, id.page);
        format!("Font {{ number: {number}, page: {page}, codes: &{name} }}")
    };
    let mut text = format!(
        "\n// The codes that the display would obey in any text, and in a label.\n\
         pub const MARKS: &[u8] = b\"{}\";\n\
         pub const LABEL_MARKS: &[u8] = b\"{}\";\n\
         \npub static FONTS: &[Font] = {};\n",
        text_codes.marks.escape_ascii(),
        text_codes.label_marks.escape_ascii(),
        slice("", text_codes.fonts.iter().map(row)),
    );
    text += &codes("USUAL_CODES", &text_codes.usual);
    text += &codes("TERMINAL_CODES", &text_codes.terminal);
    for (id, own) in &text_codes.own {
        text += &codes(&name_of_codes(*id), own);
    }
    text
}

fn name_of_codes(id: ObjectId) -> String {
    format!("CODES_OF_FONT_{}_PAGE_{}", id.number, id.page)
}

fn codes(name: &str, codes: &Codes) -> String {
    let row = |run: &Run| {
        format!(
            "('{}', {}, {})",
            run.first.escape_default(),
            run.count,
            run.code
        )
    };
    let runs = slice("    ", codes.runs.iter().map(row));
    let other = codes.other;
    format!("\npub static {name}: Codes = Codes {{\n    runs: {runs},\n    other: {other},\n}};\n")
}

fn slice(indent: &str, rows: impl Iterator<Item = String>) -> String {
    let (rows, inner) = (Vec::from_iter(rows), format!("{indent}    "));
    match rows.is_empty() {
        true => "&[]".to_owned(),
        false => format!("&[\n{},\n{indent}]", wrap(&inner, &inner, &rows, ",")),
    }
}
