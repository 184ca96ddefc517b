//! Text to codes, and macros and strings to their stored bytes.

use std::borrow::Cow;
use std::collections::BTreeMap;

use kitc_device::{
    Align, Call, Command, Device, EncodeError, Kind, NEW_LINE, ObjectId, PRESSED_LABEL, Role, Value,
};
use kitc_engine::{MAX_TEXT, expand_strings, split_at_string_code};

use crate::context::Context;
use crate::diagnostic::{Checked, Reported};
use crate::flow::{Flow, Setting, Settings};
use crate::fonts::use_text_font_codes;
use crate::macro_item::{MacroCommand, MacroItem};
use crate::objects::{Body, ConvertedFont, Definition, Objects};
use crate::text::{Piece, Text, unencodable};
use crate::{Access, Code, Place};

/// What a command does with its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TextKind {
    Drawn,
    Label,
    MenuLabel,
    MenuItems,
}

impl TextKind {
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
        objects: &'d Objects,
    ) -> Option<(ObjectId, &'d ConvertedFont)> {
        let key = settings.resolve(
            ObjectId::new(Kind::Font, settings.get(self.font_setting())?),
            objects,
        )?;
        Some((objects[key].id, objects[key].font()?))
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
        let lead = self.lead(text.iter().next().and_then(|piece| piece.byte().ok()));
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

/// The text as the display shows it. None if one of its strings is missing, or it is too long.
pub(crate) fn with_strings<S: AsRef<[u8]>>(
    text: &[u8],
    code: u8,
    stored: impl Fn(u8) -> Option<S>,
) -> Option<Cow<'_, [u8]>> {
    let (plain, numbers) = split_at_string_code(text, code);
    if numbers.is_empty() {
        return Some(plain.into());
    }
    let mut is_whole = true;
    let shown = expand_strings(text, code, |number| {
        let string = stored(number);
        is_whole &= string.is_some();
        string
    });
    (is_whole && shown.len() <= MAX_TEXT).then_some(shown.into())
}

pub(crate) fn signature_hint(command: &Command) -> String {
    format!("write `{}`: {}", command.signature(), command.description)
}

/// Gives each macro and string its bytes, and each command its text.
pub(crate) fn run(objects: &mut Objects, flow: &Flow, context: &Context) {
    let win_fonts = &win_fonts(objects);
    let (mut texts, mut bytes) = (Vec::new(), Vec::new());
    for key in objects.keys() {
        let encoder = Encoder {
            context,
            objects,
            win_fonts,
        };
        let definition = &objects[key];
        texts.extend(
            definition
                .text()
                .map(|text| encoder.string(definition, text)),
        );
        for (command, settings) in flow.commands(key, objects) {
            if let Some(text) = &command.text {
                texts.push(encoder.text_of_command(command, text, &settings));
            }
        }
        store(&mut objects[key], &mut texts.drain(..), &mut bytes, context);
    }
}

/// `texts` are the definition's, in their order. `bytes` is a buffer that has room already.
fn store(
    definition: &mut Definition,
    texts: &mut impl Iterator<Item = Checked<Vec<u8>>>,
    bytes: &mut Vec<u8>,
    context: &Context,
) {
    match &mut definition.body {
        Body::String(_) => definition.bytes = texts.next().and_then(Result::ok).unwrap_or_default(),
        Body::Macro(items) => {
            bytes.clear();
            for item in items {
                match item {
                    MacroItem::Command(command) => {
                        let text = command.text.as_ref().and_then(|_| texts.next());
                        command.is_encoded = encode_command(command, text, bytes, context).is_ok();
                    }
                    MacroItem::Raw(raw) => bytes.extend(&*raw),
                    MacroItem::Faulty(_) => {}
                }
            }
            definition.bytes = bytes.clone();
        }
        _ => {}
    }
}

/// The bytes of a command that belongs to no macro, so that its font is not known.
pub(crate) fn from_host(
    command: &mut MacroCommand,
    objects: &Objects,
    win_fonts: &WinFonts,
    context: &Context,
) -> Checked<Vec<u8>> {
    let encoder = Encoder {
        context,
        objects,
        win_fonts,
    };
    let text = command.text.clone().map(|mut text| {
        if TextKind::of(&command.call).is_some() {
            use_text_font_codes(&mut text, objects);
        }
        encoder.text_of_command(command, &text, &Settings::UNKNOWN)
    });
    let mut bytes = Vec::new();
    encode_command(command, text, &mut bytes, context).map(|()| bytes)
}

/// The fonts that know their characters, each with its codes.
pub(crate) type WinFonts = Vec<(ObjectId, BTreeMap<char, u8>)>;

pub(crate) fn win_fonts(objects: &Objects) -> WinFonts {
    let with_codes = |font: &Definition| Some((font.id, font.font()?.codes.clone()?));
    objects.stored().filter_map(with_codes).collect()
}

struct Encoder<'a> {
    context: &'a Context,
    objects: &'a Objects,
    win_fonts: &'a WinFonts,
}

impl Encoder<'_> {
    fn text_of_command(
        &self,
        command: &MacroCommand,
        text: &Text,
        settings: &Settings,
    ) -> Checked<Vec<u8>> {
        let place = command.text_place();
        let bytes = match TextKind::of(&command.call) {
            Some(TextKind::MenuLabel) => self.menu_label(text, settings, place)?,
            Some(kind) => self.text_in_selected_font(text, kind, settings, place)?,
            None => text
                .bytes()
                .map_err(|character| self.context.fail(unencodable(character, place)))?,
        };
        for string in settings.strings_in(&bytes) {
            self.context.record(string.into(), Access::Use, place, None);
        }
        Ok(bytes)
    }

    /// The first line is the key's label, and the others are in the menu's font.
    fn menu_label(&self, text: &Text, settings: &Settings, place: Place) -> Checked<Vec<u8>> {
        let codes = text.rough_bytes();
        let (label, _) = self.context.device().text_syntax().split(&codes, NEW_LINE);
        let pieces = text.pieces();
        let (label, items) = pieces.split_at(label.len());
        let encode = |part: &[Piece], kind| {
            self.text_in_selected_font(&Text::Pieces(part.into()), kind, settings, place)
        };
        Ok([
            encode(label, TextKind::MenuLabel)?,
            encode(items, TextKind::MenuItems)?,
        ]
        .concat())
    }

    fn text_in_selected_font(
        &self,
        text: &Text,
        kind: TextKind,
        settings: &Settings,
        place: Place,
    ) -> Checked<Vec<u8>> {
        let Some((id, font)) = kind.font(settings, self.objects) else {
            let number = settings.get(kind.font_setting());
            let is_eligible = |id: ObjectId| number.is_none_or(|number| number == id.number);
            let is_faulty =
                settings.is_faulty(kind.font_setting()) || settings.is_faulty(Setting::Page);
            let bytes = self.text_in_any_font(text, kind, is_eligible);
            return bytes.map_err(|fault| self.report(fault, is_faulty, place));
        };
        kind
            .encode(text, font.codes.as_ref(), self.context.device())
            .map_err(|character| {
                let why = match font.codes.as_ref().map(|codes| codes.get(&character)) {
                    Some(Some(code)) => format!(
                        "has it at code {code}, which this display obeys and cannot show; let the font start at a code above {code}"
                    ),
                    Some(None) => "its regions leave it out".to_owned(),
                    None => "it has only the codes of its file".to_owned(),
                };
                let mut diagnostic = unencodable(character, place);
                diagnostic
                    .hints
                    .insert(0, format!("{id} is selected here, and {why}"));
                self.context.fail(diagnostic)
            })
    }

    /// Where the source leaves the font open, the `WinFont`s that hold the text must agree on it.
    fn text_in_any_font(
        &self,
        text: &Text,
        kind: TextKind,
        eligible: impl Fn(ObjectId) -> bool,
    ) -> Result<Vec<u8>, NoFont> {
        let character = match text.bytes() {
            Ok(bytes) => return Ok(bytes),
            Err(character) => character,
        };
        let fonts = self.win_fonts.iter().filter(|(id, _)| eligible(*id));
        let mut readings = fonts.filter_map(|(id, codes)| {
            Some((
                id,
                kind.encode(text, Some(codes), self.context.device()).ok()?,
            ))
        });
        let (&first, bytes) = readings.next().ok_or(NoFont::Holds(character))?;
        match readings.find(|(_, other)| *other != bytes) {
            None => Ok(bytes),
            Some((&second, _)) => Err(NoFont::IsSelected(first, second)),
        }
    }

    /// Adds no error if an earlier one may have taken away the font, or its selection.
    fn report(&self, fault: NoFont, selection_is_faulty: bool, place: Place) -> Reported {
        let context = self.context;
        match (fault, context.diagnostics.earlier_error()) {
            (_, Some(earlier)) if self.objects.losses.win_font => earlier,
            (NoFont::IsSelected(..), Some(earlier)) if selection_is_faulty => earlier,
            (NoFont::Holds(character), _) => context.fail(unencodable(character, place)),
            (NoFont::IsSelected(first, second), _) => {
                let message = format!(
                    "{first} and {second} have different codes for this text, and neither is selected here"
                );
                let hint =
                    "select the font in this macro, or give both fonts the same script and regions";
                context.error(Code::UnencodableCharacter, place, message, hint)
            }
        }
    }

    /// With its closing NUL. A font on the string's own page is taken as the one that shows it.
    fn string(&self, &Definition { id, place, .. }: &Definition, text: &Text) -> Checked<Vec<u8>> {
        if text.iter().any(|piece| piece == Piece::Byte(0)) {
            let message = "a zero byte would end this string early";
            let hint = "leave it out; the compiler adds the closing one";
            return Err(self
                .context
                .error(Code::ValueDoesNotFit, place, message, hint));
        }
        self.text_in_any_font(text, TextKind::Drawn, |font| font.page == id.page)
            .or_else(|_| self.text_in_any_font(text, TextKind::Drawn, |_| true))
            .map(|bytes| [bytes, vec![0]].concat())
            .map_err(|fault| self.report(fault, false, place))
    }
}

/// Why a text beyond Windows-1252 has no codes.
enum NoFont {
    Holds(char),
    /// These two hold it, at different codes.
    IsSelected(ObjectId, ObjectId),
}

fn encode_command(
    command: &mut MacroCommand,
    text: Option<Checked<Vec<u8>>>,
    bytes: &mut Vec<u8>,
    context: &Context,
) -> Checked<()> {
    if let Some(text) = text.transpose()? {
        command.call.push(Value::Bytes(text));
    }
    let start = bytes.len();
    command.call.encode_into(bytes).map_err(|error| {
        bytes.truncate(start);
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
        let hint = signature_hint(command.call.command);
        context.error(code, place, error.to_string(), hint)
    })
}
