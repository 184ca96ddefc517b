//! The second pass: text to codes, and macros and strings to their stored bytes.

use std::collections::BTreeMap;

use kitc_device::{
    Align, Call, Command, Device, EncodeError, Kind, NEW_LINE, ObjectId, PRESSED_LABEL, Role, Value,
};

use crate::compiler::Compiler;
use crate::draft::{Body, DefinitionId, Draft, DraftCommand, DraftFont, Step};
use crate::flow::{Flow, Setting, Settings};
use crate::text::{Piece, Text};
use crate::{Code, Diagnostic, Place};

/// What a command does with its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Usage {
    Drawn,
    Label,
    MenuLabel,
    MenuItems,
}

impl Usage {
    /// None for text that no stored font shows.
    pub fn of(call: &Call) -> Option<Self> {
        match call.command.params.last()?.role {
            Role::Text => Some(Self::Drawn),
            Role::Label => Some(Self::Label),
            Role::MenuLabel => Some(Self::MenuLabel),
            Role::MenuItems => Some(Self::MenuItems),
            _ => None,
        }
    }

    pub fn font_setting(self) -> Setting {
        match self {
            Self::Drawn => Setting::TextFont,
            Self::Label | Self::MenuLabel => Setting::LabelFont,
            Self::MenuItems => Setting::MenuFont,
        }
    }

    /// The font that shows it, if the source decides that.
    pub fn font<'d>(
        self,
        settings: &Settings,
        draft: &'d Draft,
    ) -> Option<(ObjectId, &'d DraftFont)> {
        let key = settings.resolve(
            ObjectId::new(Kind::Font, settings.get(self.font_setting())?),
            draft,
        )?;
        Some((draft[key].id, draft[key].font()?))
    }

    /// How many bytes at the start say where the text goes (documented).
    pub fn lead(self, first: Option<u8>) -> usize {
        match self {
            Self::Label => usize::from(first.and_then(Align::from_letter).is_some()),
            Self::MenuLabel => 2,
            Self::Drawn | Self::MenuItems => 0,
        }
    }

    pub fn has_pressed_face(self, device: &Device) -> bool {
        self == Self::Label && device.is_colour()
    }

    pub fn encode(
        self,
        text: &Text,
        codes: Option<&BTreeMap<char, u8>>,
        device: &Device,
    ) -> Result<Vec<u8>, char> {
        let Some(codes) = codes else {
            return text.bytes();
        };
        let lead = self.lead(text.0.first().and_then(|piece| piece.byte().ok()));
        let syntax = device.text_syntax();
        let mut marks = syntax.marks();
        marks.extend(self.has_pressed_face(device).then_some(PRESSED_LABEL));
        let mut bytes = text.in_font(codes, lead, &marks, syntax.has_escape)?;
        // A glyph's code must not pass for an alignment letter. Centred is the default.
        if lead == 0 && self.lead(bytes.first().copied()) > 0 {
            bytes.insert(0, b'C');
        }
        Ok(bytes)
    }
}

/// The text with the strings whose numbers follow `code` in place; None if one is missing.
pub(crate) fn expand_strings(
    text: &[u8],
    code: u8,
    stored: impl Fn(u8) -> Option<Vec<u8>>,
) -> Option<Vec<u8>> {
    let (plain, numbers) = split_at_string_code(text, code);
    numbers
        .iter()
        .try_fold(plain.to_vec(), |mut shown, &number| {
            shown.extend(stored(number)?);
            (shown.len() <= crate::limits::TEXT_LENGTH).then_some(shown)
        })
}

/// What stands before the string code, and the string numbers after it. Code 0 is none.
pub(crate) fn split_at_string_code(text: &[u8], code: u8) -> (&[u8], &[u8]) {
    match text.iter().position(|&byte| byte == code && code != 0) {
        Some(at) => (&text[..at], &text[at + 1..]),
        None => (text, &[]),
    }
}

pub(crate) fn unencodable(character: char, place: Place) -> Diagnostic {
    let message = format!(
        "`{character}` (U+{:04X}) has no code on the display",
        u32::from(character)
    );
    // The standard fonts follow code page 437, so its code is the likeliest to be right.
    let code = (0x80..=0xFF).find(|&code| kitc_assets::font::cp437(code) == character);
    let code = code.unwrap_or(0x80);
    Diagnostic::new(Code::UnencodableCharacter, place, message).hint(format!(
        "select a `WinFont` that holds it, or give it a code in a `CodeTable`: '{character}' = ${code:02X}"
    ))
}

pub(crate) fn signature_hint(command: &Command) -> String {
    format!("write `{}`: {}", command.signature(), command.description)
}

impl Compiler<'_> {
    pub fn encode_macros_and_strings(&mut self, flow: &Flow) {
        let device = self.device();
        let win_fonts: Vec<_> = self
            .draft
            .stored()
            .filter_map(|(_, definition)| Some((definition.id, definition.font()?.codes.clone()?)))
            .collect();
        let keys: Vec<_> = self.draft.all().map(|(key, _)| key).collect();
        for key in keys {
            let encoder = Encoder {
                draft: &self.draft,
                device,
                win_fonts: &win_fonts,
            };
            let texts = encoder.texts_of_macro(key, flow);
            let string = encoder.string(key);
            let definition = &mut self.draft[key];
            if let Body::Macro { steps, .. } = &mut definition.body {
                for (step, text) in steps.iter_mut().zip(texts) {
                    match encode_step(step, text) {
                        Ok(bytes) => definition.bytes.extend(bytes),
                        Err(diagnostic) => self.diagnostics.push(*diagnostic),
                    }
                }
            }
            match string {
                Some(Ok(bytes)) => definition.bytes = bytes,
                Some(Err(diagnostic)) => self.diagnostics.push(*diagnostic),
                None => {}
            }
        }
    }
}

type Encoded = Result<Vec<u8>, Box<Diagnostic>>;

struct Encoder<'a> {
    draft: &'a Draft,
    device: &'a Device,
    win_fonts: &'a [(ObjectId, BTreeMap<char, u8>)],
}

impl Encoder<'_> {
    /// One for each step.
    fn texts_of_macro(&self, key: DefinitionId, flow: &Flow) -> Vec<Option<Encoded>> {
        let text_of = |(step, settings): (&Step, Settings)| match step {
            Step::Command(command) => {
                Some(self.text_of_command(command, command.text.as_ref()?, &settings))
            }
            Step::Raw(_) => None,
        };
        self.draft[key]
            .steps()
            .iter()
            .zip(flow.settings(key, self.draft))
            .map(text_of)
            .collect()
    }

    fn text_of_command(&self, command: &DraftCommand, text: &Text, settings: &Settings) -> Encoded {
        let place = command.text_place();
        let Some(usage) = Usage::of(&command.call) else {
            return text
                .bytes()
                .map_err(|character| unencodable(character, place).into());
        };
        let mut length = text.0.len();
        if usage == Usage::MenuLabel {
            let codes: Vec<_> = text
                .0
                .iter()
                .map(|piece| piece.byte().unwrap_or(0))
                .collect();
            length = self.device.text_syntax().split(&codes, NEW_LINE).0.len();
        }
        let (own, items) = text.0.split_at(length);
        let mut bytes = self.text_in_selected_font(&Text(own.to_vec()), usage, settings, place)?;
        bytes.extend(self.text_in_selected_font(
            &Text(items.to_vec()),
            Usage::MenuItems,
            settings,
            place,
        )?);
        Ok(bytes)
    }

    fn text_in_selected_font(
        &self,
        text: &Text,
        usage: Usage,
        settings: &Settings,
        place: Place,
    ) -> Encoded {
        let Some((id, font)) = usage.font(settings, self.draft) else {
            let number = settings.get(usage.font_setting());
            return self.text_in_any_font(
                text,
                usage,
                |id| number.is_none_or(|number| number == id.number),
                place,
            );
        };
        usage
            .encode(text, font.codes.as_ref(), self.device)
            .map_err(|character| {
                let why = match font.codes.as_ref().map(|codes| codes.get(&character)) {
                    Some(Some(code)) => format!(
                        "has it at code {code}, which this display obeys and cannot show; let the font start at a code above {code}"
                    ),
                    Some(None) => "its regions leave it out".to_owned(),
                    None => "it is no `WinFont`".to_owned(),
                };
                let mut diagnostic = unencodable(character, place);
                diagnostic
                    .hints
                    .insert(0, format!("{id} is selected here, and {why}"));
                diagnostic.into()
            })
    }

    /// Where the source leaves the font open, the `WinFont`s that hold the text must agree on it.
    fn text_in_any_font(
        &self,
        text: &Text,
        usage: Usage,
        eligible: impl Fn(ObjectId) -> bool,
        place: Place,
    ) -> Encoded {
        let character = match text.bytes() {
            Ok(bytes) => return Ok(bytes),
            Err(character) => character,
        };
        let fonts = self.win_fonts.iter().filter(|(id, _)| eligible(*id));
        let mut readings = fonts.filter_map(|(id, codes)| {
            Some((id, usage.encode(text, Some(codes), self.device).ok()?))
        });
        let (first, bytes) = readings
            .next()
            .ok_or_else(|| unencodable(character, place))?;
        match readings.find(|(_, other)| *other != bytes) {
            None => Ok(bytes),
            Some((second, _)) => {
                let message = format!(
                    "{first} and {second} have different codes for this text, and neither is selected here"
                );
                let hint =
                    "select the font in this macro, or give both fonts the same script and regions";
                Err(Diagnostic::new(Code::UnencodableCharacter, place, message)
                    .hint(hint)
                    .into())
            }
        }
    }

    /// With its closing NUL. A font on the string's own page is taken as the one that shows it.
    fn string(&self, key: DefinitionId) -> Option<Encoded> {
        let definition = &self.draft[key];
        let Body::String(text) = &definition.body else {
            return None;
        };
        let (page, place) = (definition.id.page, definition.place);
        if text.0.contains(&Piece::Byte(0)) {
            let diagnostic = Diagnostic::new(
                Code::ValueDoesNotFit,
                place,
                "a zero byte would end this string early",
            );
            return Some(Err(diagnostic
                .hint("leave it out; the compiler adds the closing one")
                .into()));
        }
        let bytes = self
            .text_in_any_font(text, Usage::Drawn, |id| id.page == page, place)
            .or_else(|_| self.text_in_any_font(text, Usage::Drawn, |_| true, place));
        Some(bytes.map(|bytes| [bytes, vec![0]].concat()))
    }
}

/// Also completes the command with its text, for the lints.
fn encode_step(step: &mut Step, text: Option<Encoded>) -> Encoded {
    let command = match step {
        Step::Raw(bytes) => return Ok(bytes.clone()),
        Step::Command(command) => command,
    };
    if let (Some(text), Some(last)) = (text.transpose()?, command.call.values.last_mut()) {
        *last = Value::Bytes(text);
    }
    command.call.encode().map_err(|error| {
        let place = error
            .index()
            .map_or(command.place, |index| command.value_place(index));
        let code = match error {
            EncodeError::ValueCount { .. } | EncodeError::ListLength { .. } => {
                Code::WrongValueCount
            }
            EncodeError::WrongKind { .. } | EncodeError::BadPicture { .. } => Code::WrongValueType,
            EncodeError::DoesNotFit { .. }
            | EncodeError::NulInText { .. }
            | EncodeError::TextTooLong { .. } => Code::ValueDoesNotFit,
        };
        Diagnostic::new(code, place, error.to_string())
            .hint(signature_hint(command.call.command))
            .into()
    })
}
