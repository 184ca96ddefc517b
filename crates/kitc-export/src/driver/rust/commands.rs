//! The commands' functions in Rust.

use crate::driver::function::{Answer, Effect, Function, Number, Tail};
use crate::driver::{WIDTH, wrap, wrap_words};

pub fn module(functions: &[Function]) -> String {
    let mut blocks = String::new();
    for group in functions.chunk_by(|a, b| a.command.topic == b.command.topic) {
        let methods = Vec::from_iter(group.iter().map(method)).join("\n");
        let title = group[0].command.topic.title();
        blocks += &format!("\n/// {title}\nimpl<P: Port> Display<P> {{\n{methods}}}\n");
    }
    let mut text = "//! The display's commands. A text is anything that prints, such as \
                    `format_args!`, and `\\n`\n//! starts a new line in it.\n\n\
                    #![allow(clippy::too_many_arguments)]\n\n\
                    use core::fmt;\n\n\
                    use super::error::Outcome;\n\
                    use super::queue::Head;\n"
        .to_owned();
    // Not every display's commands need these.
    let optional = [
        ("Expected::", "use super::stream::Expected;\n"),
        (": Align", "use super::text::Align;\n"),
        (": Direction", "use super::text::Direction;\n"),
    ];
    let needed = optional.iter().filter(|(usage, _)| blocks.contains(usage));
    text.extend(needed.map(|(_, import)| *import));
    text + "use super::text::Usage;\nuse super::{Display, Error, Port};\n" + &blocks
}

fn method(function: &Function) -> String {
    let mut text = wrap_words("    /// ", "    /// ", &function.summary()) + "\n";
    for (name, note) in function.notes() {
        text += &wrap_words(&format!("    /// - `{name}`: "), "    ///   ", &note);
        text += "\n";
    }
    text + &signature(function) + &body(function) + "    }\n"
}

fn signature(function: &Function) -> String {
    let mut parameters = vec!["&mut self".to_owned()];
    for (name, number) in &function.numbers {
        let kind = match number {
            Number::Bool => "bool",
            Number::Byte => "u8",
            Number::Word => "u16",
            Number::Long => "u32",
            Number::Align => "Align",
            Number::Direction => "Direction",
        };
        parameters.push(format!("{name}: {kind}"));
    }
    parameters.extend(function.tail.map(|(name, tail)| match tail {
        Tail::Bytes { .. } | Tail::Picture => format!("{name}: &[u8]"),
        Tail::Words => format!("{name}: &[u16]"),
        Tail::FixedBytes(length) => format!("{name}: &[u8; {length}]"),
        Tail::Ascii => format!("{name}: &str"),
        _ => format!("{name}: impl fmt::Display"),
    }));
    let around = |list| format!("    pub fn {}({list}) -> Outcome<P> {{\n", function.name);
    let line = around(parameters.join(", "));
    if line.len() <= WIDTH {
        return line;
    }
    let indent = "        ";
    around(format!(
        "\n{},\n    ",
        wrap(indent, indent, &parameters, ",")
    ))
}

fn body(function: &Function) -> String {
    let mut lines = Vec::new();
    let mut head = vec![format!("Head::new(b\"{}\")", function.command.letters)];
    head.extend(function.numbers.iter().map(|(name, number)| match number {
        Number::Bool | Number::Byte => format!(".byte({name})"),
        Number::Word => format!(".word({name})"),
        Number::Long => format!(".long({name})"),
        Number::Align | Number::Direction => format!(".byte({name} as u8)"),
    }));
    let counted = match function.tail {
        Some((name, Tail::Bytes { most })) => Some((name, most)),
        Some((name, Tail::Words)) => Some((name, u8::MAX.into())),
        _ => None,
    };
    if let Some((name, most)) = counted {
        lines.push(format!("if !(1..={most}).contains(&{name}.len()) {{"));
        lines.extend(["    return Err(Error::BadArgument);", "}"].map(String::from));
        head.push(format!(".byte({name}.len() as u8)"));
    }
    lines.extend(function.effect.map(|one| format!("{};", effect(one))));

    let call = |head: &str| {
        let Some((name, tail)) = function.tail else {
            return format!("self.command(&{head})");
        };
        let text = |usage: &str| format!("with_text(&{head}, &{name}, Usage::{usage})");
        "self.".to_owned()
            + &match tail {
                Tail::Text => text("Text"),
                Tail::ShortText(most) => text(&format!("ShortText({most})")),
                Tail::Label => text("Label"),
                Tail::MenuLabel => text("MenuLabel"),
                Tail::MenuItems => text("Menu"),
                Tail::TerminalText => format!("with_terminal_text(&{head}, &{name})"),
                Tail::Ascii => format!("with_ascii(&{head}, {name})"),
                Tail::Bytes { .. } | Tail::FixedBytes(_) => format!("with_bytes(&{head}, {name})"),
                Tail::Words => format!("with_words(&{head}, {name})"),
                Tail::Picture => format!("with_picture(&{head}, {name})"),
            }
    };
    const INDENT: &str = "        ";
    let fits = |line: &String| INDENT.len() + line.len() <= WIDTH;
    match [
        call(&head.concat()),
        format!("let head = {};", head.concat()),
    ] {
        [whole, _] if fits(&whole) => lines.push(whole),
        [_, first] if fits(&first) => lines.extend([first, call("head")]),
        _ => {
            let chain = head.join(&format!("\n{INDENT}    "));
            lines.extend([format!("let head = {chain};"), call("head")]);
        }
    }
    String::from_iter(lines.iter().map(|line| format!("{INDENT}{line}\n")))
}

fn effect(effect: Effect) -> &'static str {
    match effect {
        Effect::TextFont => "self.lettering.text_font = font",
        Effect::LabelFont => "self.lettering.label_font = font",
        Effect::MenuFont => "self.lettering.menu_font = font",
        Effect::SelectPage => "self.lettering.page = page",
        Effect::SavePage => "self.lettering.saved_page = self.lettering.page",
        Effect::RestorePage => "self.lettering.page = self.lettering.saved_page",
        Effect::StringCode => "self.lettering.string_code = code",
        Effect::Expects(Answer::HeldKey) => "self.expect(Expected::HeldKey)?",
        Effect::Expects(Answer::Input) => "self.expect(Expected::Input(port))?",
        Effect::Expects(Answer::Bytes) => "self.expect(Expected::Bytes(data.len()))?",
        Effect::Expects(Answer::Picture) => "self.expect(Expected::Picture)?",
    }
}
