//! A command as a driver's function, in terms that both languages share.

use kitc_device::{
    Command, Device, Evidence, Family, Lettering, Op, Orientation, Param, Role, Topic, Wire,
};

use super::naming::function_name;

/// The parameters that are either off or on, where the display allows only 0 and 1.
const SWITCHES: [&str; 5] = ["on", "erase", "save", "lsb_first", "touch_wakes"];

pub struct Function {
    pub name: String,
    pub command: &'static Command,
    /// They follow the command's letters.
    pub numbers: Vec<(&'static str, Number)>,
    /// The last parameter, if that is no number.
    pub tail: Option<(&'static str, Tail)>,
    pub effect: Option<Effect>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Number {
    Bool,
    Byte,
    Word,
    Long,
    /// The letters with which a label starts. A parameter of their own keeps them out of the text.
    Align,
    Direction,
}

#[derive(Clone, Copy)]
pub enum Tail {
    Text,
    ShortText(usize),
    Label,
    MenuLabel,
    MenuItems,
    TerminalText,
    /// It is sent as it is: a format, or a text whose font the driver cannot know.
    Ascii,
    Bytes {
        most: usize,
    },
    Words,
    FixedBytes(usize),
    Picture,
}

/// What the driver must remember of a command.
#[derive(Clone, Copy)]
pub enum Effect {
    TextFont,
    LabelFont,
    MenuFont,
    SelectPage,
    SavePage,
    RestorePage,
    StringCode,
    /// In a plain stream, only the question tells what the next bytes mean.
    Expects(Answer),
}

#[derive(Clone, Copy)]
pub enum Answer {
    HeldKey,
    Input,
    Bytes,
    Picture,
}

impl Function {
    pub fn all(device: &Device) -> Vec<Self> {
        let mut functions: Vec<Self> = Vec::new();
        for command in device.commands() {
            let mut function = Self::new(device, command);
            // The KIT's datasheet has two spellings of one command.
            if functions.iter().any(|other| other.name == function.name) {
                function.name += &format!("_{}", command.letters.to_lowercase());
            }
            functions.push(function);
        }
        functions
    }

    fn new(device: &Device, command: &'static Command) -> Self {
        let (mut numbers, mut tail) = (Vec::new(), None);
        for param in &command.params {
            let name = name_of(param);
            let mut ends_in = |kind| tail = Some((name, kind));
            match (param.wire, param.role) {
                (Wire::Byte, _) if is_switch(param) => numbers.push((name, Number::Bool)),
                (Wire::Byte, _) => numbers.push((name, Number::Byte)),
                (Wire::Word, _) => numbers.push((name, Number::Word)),
                (Wire::Long, _) => numbers.push((name, Number::Long)),
                (Wire::Text { .. }, Role::Label) => {
                    numbers.push(("align", Number::Align));
                    ends_in(Tail::Label);
                }
                (Wire::Text { .. }, Role::MenuLabel) => {
                    numbers.extend([("direction", Number::Direction), ("align", Number::Align)]);
                    ends_in(Tail::MenuLabel);
                }
                (Wire::Text { .. }, Role::MenuItems) => ends_in(Tail::MenuItems),
                (Wire::Text { .. }, Role::Format) => ends_in(Tail::Ascii),
                (Wire::Text { .. }, _) if command.topic == Topic::Keyboard => ends_in(Tail::Ascii),
                (Wire::Text { limit }, _) => ends_in(limit.map_or(Tail::Text, Tail::ShortText)),
                (Wire::OpenText, _) => ends_in(Tail::TerminalText),
                (Wire::CountedBytes { most }, _) => ends_in(Tail::Bytes { most }),
                (Wire::CountedWords, _) => ends_in(Tail::Words),
                (Wire::FixedBytes(length), _) => ends_in(Tail::FixedBytes(length)),
                (Wire::Picture(_), _) => ends_in(Tail::Picture),
            }
        }
        Self {
            name: function_name(command.op),
            command,
            numbers,
            tail,
            effect: Effect::of(device, command.op),
        }
    }

    /// The bytes before its text, list or picture, a count included.
    pub fn head_length(&self) -> usize {
        let width = |(_, number): &(_, Number)| match number {
            Number::Word => 2,
            Number::Long => 4,
            _ => 1,
        };
        let has_count = matches!(self.tail, Some((_, Tail::Bytes { .. } | Tail::Words)));
        let numbers: usize = self.numbers.iter().map(width).sum();
        1 + self.command.letters.len() + numbers + usize::from(has_count)
    }

    /// What it does, with the command's letters.
    pub fn summary(&self) -> String {
        let command = self.command;
        let mut text = format!("{} (#{}).", command.description, command.letters);
        if let Some(firmware) = command.since {
            text += &format!(" It needs firmware {firmware}.");
        }
        text += match command.evidence {
            Evidence::Confirmed | Evidence::Documented => "",
            Evidence::Inferred => " Its bytes are inferred.",
            Evidence::Provisional => " Only kitc's virtual display understands it.",
        };
        text
    }

    /// Each parameter of which the name does not tell all, with what to know of it.
    pub fn notes(&self) -> Vec<(&'static str, String)> {
        let note = |param: &Param| match (param.wire, self.tail) {
            (wire, Some((_, tail))) if !wire.is_number() => match tail {
                Tail::Text | Tail::Label | Tail::TerminalText => String::new(),
                Tail::ShortText(most) => format!("at most {most} characters"),
                Tail::MenuLabel => "the key's text, and then each item on a line".to_owned(),
                Tail::MenuItems => "each on a line".to_owned(),
                Tail::Bytes { most } => format!("1 to {most} bytes"),
                Tail::Picture => "one picture as `kitc convert` writes it".to_owned(),
                Tail::Ascii => format!("ASCII, sent as it is; {}", param.explanation())
                    .trim_end_matches("; ")
                    .to_owned(),
                Tail::Words | Tail::FixedBytes(_) => param.explanation(),
            },
            _ => note_on_number(param),
        };
        let notes = self.command.params.iter();
        let notes = notes.map(|param| (name_of(param), note(param).replace('°', " degrees")));
        notes.filter(|(_, note)| !note.is_empty()).collect()
    }
}

/// `macro` is a keyword in Rust.
fn name_of(param: &Param) -> &'static str {
    match param.name {
        "macro" => "macro_number",
        name => name,
    }
}

fn is_switch(param: &Param) -> bool {
    SWITCHES.contains(&param.name) && param.range(Orientation::Unknown).spans() == [0..=1]
}

fn note_on_number(param: &Param) -> String {
    let range = param.range(Orientation::Unknown);
    let has_meaning = |value| param.meanings.iter().any(|meaning| meaning.value == value);
    let goes_without_saying = matches!(param.role, Role::X | Role::Y | Role::Colour)
        || range.spans() == [0..=param.wire.max()]
        || range.spans().iter().cloned().flatten().all(has_meaning);
    match param.explanation() {
        _ if is_switch(param) && param.meanings.iter().any(|one| one.text == "on") => String::new(),
        text if is_switch(param) => text.replace("0 =", "false =").replace("1 =", "true ="),
        text if goes_without_saying => text,
        text if text.is_empty() => param.spell(range),
        text => format!("{}; {text}", param.spell(range)),
    }
}

impl Effect {
    fn of(device: &Device, op: Op) -> Option<Self> {
        Some(match op {
            Op::Font(Lettering::Text) => Self::TextFont,
            Op::Font(Lettering::Label) => Self::LabelFont,
            Op::Font(Lettering::Menu) => Self::MenuFont,
            Op::SelectPage => Self::SelectPage,
            Op::SavePage => Self::SavePage,
            Op::RestorePage => Self::RestorePage,
            Op::StringCode => Self::StringCode,
            _ if device.family != Family::Kit => return None,
            Op::SendKey => Self::Expects(Answer::HeldKey),
            Op::ReadPort => Self::Expects(Answer::Input),
            Op::SendBytes => Self::Expects(Answer::Bytes),
            Op::Hardcopy => Self::Expects(Answer::Picture),
            _ => return None,
        })
    }
}
