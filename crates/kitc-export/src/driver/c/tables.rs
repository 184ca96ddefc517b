//! The display's and the project's data in C.

use kitc_device::{ObjectId, Op, PictureFormat};

use super::{character, guarded};
use crate::driver::codes::{Codes, Run, TextCodes};
use crate::driver::project::{Project, Protocol, Response, Setting, Value};
use crate::driver::wrap;
use crate::sheet::elements;

/// The little that firmware sees of them, since the size of its struct depends on it.
pub fn model_header(project: &Project) -> String {
    let body = format!(
        "\n#define PANEL_KITC_HAS_PROTOCOL {}\n#define PANEL_KITC_BUFFER_SIZE {}\n",
        u8::from(project.protocol.is_some()),
        project.shared_buffer_size()
    );
    let comment = format!("This driver is for the {}.", project.device);
    guarded("MODEL", &comment, &body)
}

pub fn header(project: &Project) -> String {
    let (device, text_codes) = (project.device, &project.text_codes);
    let mut body = String::new();
    let mut define = |name: &str, comment: &str, value: &dyn ToString| {
        if !comment.is_empty() {
            body += &format!("\n/* {comment} */\n");
        }
        body += &format!("#define {name} {}\n", value.to_string());
    };
    for Setting {
        name,
        comment,
        value,
    } in &project.settings
    {
        let value = match *value {
            Value::Bool(flag) => u8::from(flag).to_string(),
            Value::Byte(number) => number.to_string(),
            Value::Word(number) => number.to_string(),
            Value::Size(number) => number.to_string(),
            Value::Long(number) => format!("UINT32_C({number})"),
            Value::Crc32(crc) => format!("UINT32_C(0x{crc:08X})"),
        };
        define(name, comment, &value);
    }
    if let Some(protocol) = &project.protocol {
        let [stored, other] = protocol.crcs.map(|crc| format!("0x{crc:04X}U"));
        let comment = "A display that holds it reports one of these CRCs (inferred).";
        define("STORED_CRC", comment, &stored);
        define("OTHER_CRC", "", &other);
        let is_wide = |one: &Response| one.letter == 'H' && one.numbers > 3;
        let in_words = u8::from(protocol.responses.iter().any(is_wide));
        let comment = "Whether a touch area reports 16-bit coordinates.";
        define("TOUCH_IN_WORDS", comment, &in_words);
    }
    let is = |format| u8::from(device.picture_format == format);
    let comment = "If pictures are neither of these, they are BLH.";
    define("PICTURES_ARE_G16", comment, &is(PictureFormat::G16));
    define("PICTURES_ARE_BLV", "", &is(PictureFormat::Blv));
    let has_menus = u8::from(device.command_for(Op::MenuKey).is_some());
    define("HAS_MENUS", "Whether a key can open a menu.", &has_menus);
    if let Some(limit) = device.text_limit {
        define("TEXT_LIMIT", "The most codes in a drawn text.", &limit);
    }
    let comment = "Whether the display would obey this code in a text.";
    define(
        "NEEDS_ESCAPE(code, in_label)",
        comment,
        &is_mark(text_codes),
    );
    let kind = match text_codes.is_narrow() {
        true => "uint16_t",
        false => "uint32_t",
    };
    define("CHARACTER", "It holds each character of the fonts.", &kind);
    let comment = "The lengths of the tables in panel_project.c.";
    define("FONT_COUNT", comment, &text_codes.fonts.len());
    if let Some(protocol) = &project.protocol {
        define("RESPONSE_COUNT", "", &protocol.responses.len());
        define("MODEL_NAME_COUNT", "", &protocol.model_names.len());
        define("PIECES_COUNT", "", &protocol.pieces.len());
        define("ADDRESS_COUNT", "", &protocol.addresses.len());
        define("CLOSING_SIZE", "", &protocol.closing.len());
    }
    let comment = format!("What the driver knows of the {device} and of the project.");
    guarded("PROJECT", &comment, &body)
}

fn is_mark(text_codes: &TextCodes) -> String {
    let equals = |code: &u8| format!("(code) == {}", character(*code));
    let in_label = |code| format!("((in_label) && {})", equals(code));
    let marks = text_codes.marks.iter().map(equals);
    let tests = Vec::from_iter(marks.chain(text_codes.label_marks.iter().map(in_label)));
    match tests.is_empty() {
        true => "0".to_owned(),
        false => format!("\\\n    ({})", tests.join(" || ")),
    }
}

pub fn source(project: &Project) -> String {
    let text_codes = &project.text_codes;
    let mut text = "/* The tables that panel_internal.h describes. */\n".to_owned();
    text += "#include \"panel_internal.h\"\n";
    text += &codes("", "panel_kitc_usual_codes", &text_codes.usual);
    for (id, own) in &text_codes.own {
        text += &codes("static ", &name_of_codes(*id), own);
    }
    if !text_codes.fonts.is_empty() {
        let row = |(id, index): &(ObjectId, Option<usize>)| {
            let own = index.map(|index| name_of_codes(text_codes.own[index].0));
            let name = own.as_deref().unwrap_or("panel_kitc_usual_codes");
            format!("{{{}, {}, {name}}}", id.number, id.page)
        };
        let rows = text_codes.fonts.iter().map(row);
        text += &table("const font_t panel_kitc_fonts[FONT_COUNT]", rows);
    }
    if let Some(protocol) = &project.protocol {
        text += &codes("", "panel_kitc_terminal_codes", &text_codes.terminal);
        text += &protocol_tables(protocol);
    }
    text
}

fn protocol_tables(protocol: &Protocol) -> String {
    let responses = protocol.responses.iter();
    let responses =
        responses.map(|one| format!("{{'{}', {}, {}}}", one.letter, one.numbers, one.most));
    let names = protocol
        .model_names
        .iter()
        .map(|name| format!("\"{name}\""));
    let pieces = protocol.pieces.iter();
    let pieces = pieces.map(|(count, length)| format!("{{{count}, {length}}}"));
    [
        table(
            "const response_t panel_kitc_responses[RESPONSE_COUNT]",
            responses,
        ),
        table(
            "const char *const panel_kitc_model_names[MODEL_NAME_COUNT]",
            names,
        ),
        table("const pieces_t panel_kitc_pieces[PIECES_COUNT]", pieces),
        table(
            "const uint8_t panel_kitc_addresses[ADDRESS_COUNT]",
            protocol.addresses.iter().map(u8::to_string),
        ),
        format!(
            "\nconst uint8_t panel_kitc_closing[CLOSING_SIZE] = {{\n{}}};\n",
            elements(&protocol.closing)
        ),
    ]
    .concat()
}

fn name_of_codes(id: ObjectId) -> String {
    format!("codes_of_font_{}_page_{}", id.number, id.page)
}

fn codes(storage: &str, name: &str, codes: &Codes) -> String {
    let row = |run: &Run| {
        format!(
            "{{0x{:04X}, {}, {}}}",
            u32::from(run.first),
            run.count,
            run.code
        )
    };
    let last = format!("{{0, 0, {}}}", character(codes.other));
    let rows = codes.runs.iter().map(row).chain([last]);
    table(&format!("{storage}const codes_t {name}[]"), rows)
}

fn table(declaration: &str, rows: impl Iterator<Item = String>) -> String {
    let rows = wrap("    ", "    ", &Vec::from_iter(rows), ",");
    format!("\n{declaration} = {{\n{rows},\n}};\n")
}
