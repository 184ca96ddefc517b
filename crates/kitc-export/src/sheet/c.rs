//! A sheet as C89, which is also C++.

use super::{Sheet, Symbol, Value, comment, elements};

pub fn header(sheet: &Sheet, prefix: &str, notice: &str) -> String {
    let guard = format!("{prefix}_KITC_{}_H", sheet.subject);
    let array = |name: &str, bytes: &[u8]| {
        format!(
            "#define {name}_SIZE {}UL\nstatic const unsigned char {name}[{name}_SIZE] = {{\n{}}};\n",
            bytes.len(),
            elements(bytes)
        )
    };
    format!(
        "/* {notice} */\n#ifndef {guard}\n#define {guard}\n{}\n#endif\n",
        sections(sheet, prefix, array)
    )
}

pub fn source(sheet: &Sheet, prefix: &str, notice: &str) -> String {
    // Declared first, since in C++ a const has internal linkage otherwise.
    let array = |name: &str, bytes: &[u8]| {
        let (size, data) = (
            format!("const unsigned long {name}_SIZE"),
            format!("const unsigned char {name}[]"),
        );
        format!(
            "extern {size};\nextern {data};\n\n{size} = {}UL;\n{data} = {{\n{}}};\n",
            bytes.len(),
            elements(bytes)
        )
    };
    format!("/* {notice} */\n{}", sections(sheet, prefix, array))
}

fn sections(sheet: &Sheet, prefix: &str, array: impl Fn(&str, &[u8]) -> String) -> String {
    let mut text = String::new();
    for section in &sheet.sections {
        text += &format!("\n/* {} */\n", comment(&section.comment));
        for Symbol { name, value } in &section.symbols {
            let name = format!("{prefix}_{name}");
            let value = match value {
                Value::Array(bytes) => {
                    text += &array(&name, bytes);
                    continue;
                }
                // C reads -2147483648 as the negative of a number that is too large for an int.
                Value::Number(i32::MIN) => format!("({} - 1)", i32::MIN + 1),
                Value::Number(number @ ..0) => format!("({number})"),
                Value::Number(number) => number.to_string(),
                Value::Byte(number) => number.to_string(),
                Value::Crc(crc) => format!("0x{crc:04X}U"),
                Value::Text(bytes) => string(bytes),
            };
            text += &format!("#define {name} {value}\n");
        }
    }
    text
}

/// Octal escapes end after three digits, unlike hexadecimal ones; `?` could start a trigraph.
fn string(bytes: &[u8]) -> String {
    let escaped = bytes.iter().map(|&byte| match byte {
        b'"' | b'\\' | b'?' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
