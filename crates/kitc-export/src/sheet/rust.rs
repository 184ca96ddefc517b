//! A sheet as a Rust module, for `mod` or `include!`, with or without `std`.

use super::{Sheet, Symbol, Value, comment, elements};

pub fn module(sheet: &Sheet, notice: &str) -> String {
    let mut text = format!("// {notice}\n");
    for section in &sheet.sections {
        text += &format!("\n// {}\n", comment(&section.comment));
        for Symbol { name, value } in &section.symbols {
            text += &match value {
                Value::Number(number) => format!("pub const {name}: i32 = {number};\n"),
                Value::Byte(number) => format!("pub const {name}: u8 = {number};\n"),
                Value::Crc(crc) => format!("pub const {name}: u16 = 0x{crc:04X};\n"),
                Value::Text(bytes) => {
                    format!("pub const {name}: &[u8] = b\"{}\";\n", bytes.escape_ascii())
                }
                Value::Array(bytes) => format!(
                    "pub static {name}: [u8; {}] = [\n{}];\n",
                    bytes.len(),
                    elements(bytes)
                ),
            };
        }
    }
    text
}
