//! The commands' functions in C.

use super::{character, guarded};
use crate::driver::function::{Answer, Effect, Function, Number, Tail};
use crate::driver::{wrap, wrap_words};

pub fn header(functions: &[Function]) -> String {
    let mut body = "\n#include \"panel_display.h\"\n\n".to_owned();
    body += "#ifdef __cplusplus\nextern \"C\" {\n#endif\n";
    for group in functions.chunk_by(|a, b| a.command.topic == b.command.topic) {
        body += &format!("\n/* --- {} --- */\n", group[0].command.topic.title());
        for function in group {
            body += &format!("\n{}\n{};\n", comment(function), signature(function));
        }
    }
    body += "\n#ifdef __cplusplus\n}\n#endif\n";
    let comment = "The display's commands. Texts are UTF-8, and \\n starts a new line.";
    guarded("COMMANDS", comment, &body)
}

pub fn source(functions: &[Function]) -> String {
    let mut text = "#include \"panel_commands.h\"\n#include \"panel_internal.h\"\n".to_owned();
    for function in functions {
        text += &format!("\n{}\n{{\n{}}}\n", signature(function), body(function));
    }
    text
}

fn comment(function: &Function) -> String {
    let mut text = wrap_words("/* ", " * ", &function.summary());
    for (name, note) in function.notes() {
        text += &format!(
            "\n{}",
            wrap_words(&format!(" * {name}: "), " *     ", &note)
        );
    }
    text + " */"
}

fn signature(function: &Function) -> String {
    let mut parameters = vec!["panel_display_t *display".to_owned()];
    for (name, number) in &function.numbers {
        let kind = match number {
            Number::Bool => "bool",
            Number::Byte => "uint8_t",
            Number::Word => "uint16_t",
            Number::Long => "uint32_t",
            Number::Align => "kitc_align_t",
            Number::Direction => "kitc_direction_t",
        };
        parameters.push(format!("{kind} {name}"));
    }
    parameters.extend(function.tail.map(|(name, tail)| match tail {
        Tail::Bytes { .. } | Tail::Picture => format!("const uint8_t *{name}, size_t length"),
        Tail::Words => format!("const uint16_t *{name}, size_t count"),
        Tail::FixedBytes(length) => format!("const uint8_t {name}[{length}]"),
        _ => format!("const char *{name}"),
    }));
    let start = format!("kitc_status_t panel_{}(", function.name);
    wrap(&start, "        ", &parameters, ",") + ")"
}

fn body(function: &Function) -> String {
    let mut bytes = Vec::from_iter(function.command.letters.bytes().map(character));
    bytes.extend(function.numbers.iter().map(|(name, number)| match number {
        Number::Bool | Number::Byte => (*name).to_owned(),
        Number::Word => format!("WORD({name})"),
        Number::Long => format!("LONG({name})"),
        Number::Align | Number::Direction => format!("(uint8_t){name}"),
    }));
    let counted = match function.tail {
        Some((_, Tail::Bytes { most })) => Some(("length", most)),
        Some((_, Tail::Words)) => Some(("count", u8::MAX.into())),
        _ => None,
    };
    bytes.extend(counted.map(|(count, _)| format!("(uint8_t){count}")));

    let array = function.tail.map_or("command", |_| "head");
    let is_constant = function.numbers.is_empty() && counted.is_none();
    let storage = if is_constant { "static " } else { "" };
    let start = format!("    {storage}const uint8_t {array}[] = {{");
    let mut text = wrap(&start, "        ", &bytes, ",") + "};\n\n";
    if let Some((count, most)) = counted {
        text += &format!("    if ({count} < 1 || {count} > {most}) {{\n");
        text += "        return panel_kitc_note(display, KITC_BAD_ARGUMENT);\n    }\n";
    }
    text += &function.effect.map(effect).unwrap_or_default();
    let (callee, rest) = match function.tail {
        None => ("panel_kitc_command", String::new()),
        Some((name, tail)) => match tail {
            Tail::Text => ("panel_kitc_with_text", format!(", {name}, AS_TEXT")),
            Tail::ShortText(_) => ("panel_kitc_with_text", format!(", {name}, AS_SHORT_TEXT")),
            Tail::Label => ("panel_kitc_with_text", format!(", {name}, AS_LABEL")),
            Tail::MenuLabel => ("panel_kitc_with_text", format!(", {name}, AS_MENU_LABEL")),
            Tail::MenuItems => ("panel_kitc_with_text", format!(", {name}, AS_MENU")),
            Tail::TerminalText => ("panel_kitc_with_terminal_text", format!(", {name}")),
            Tail::Ascii => ("panel_kitc_with_ascii", format!(", {name}")),
            Tail::Bytes { .. } => ("panel_kitc_with_bytes", format!(", {name}, length")),
            Tail::FixedBytes(length) => ("panel_kitc_with_bytes", format!(", {name}, {length}")),
            Tail::Words => ("panel_kitc_with_words", format!(", {name}, count")),
            Tail::Picture => ("panel_kitc_with_picture", format!(", {name}, length")),
        },
    };
    text + &format!("    return {callee}(display, {array}, sizeof {array}{rest});\n")
}

fn effect(effect: Effect) -> String {
    let statement = match effect {
        Effect::TextFont => "display->fonts[AS_TEXT] = font",
        Effect::LabelFont => "display->fonts[AS_LABEL] = font",
        Effect::MenuFont => "display->fonts[AS_MENU] = font",
        Effect::SelectPage => "display->page = page",
        Effect::SavePage => "display->saved_page = display->page",
        Effect::RestorePage => "display->page = display->saved_page",
        Effect::StringCode => "display->string_code = code",
        Effect::Expects(answer) => {
            let answer = match answer {
                Answer::HeldKey => "KITC_EVENT_HELD_KEY, 0, 1",
                Answer::Input => "KITC_EVENT_INPUT, port, 1",
                Answer::Bytes => "KITC_EVENT_BYTES, 0, (uint16_t)length",
                Answer::Picture => "KITC_EVENT_BYTES, 0, PICTURE_LENGTH",
            };
            return format!(
                "    if (panel_kitc_expect(display, {answer}) != KITC_OK) {{\n        return KITC_BUSY;\n    }}\n"
            );
        }
    };
    format!("    {statement};\n")
}
