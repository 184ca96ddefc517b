//! A macro's bytes as lines of source.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use kitc_device::{
    Call, Colour, DEFAULT_COLOURS, DecodeError, Device, ESC, Kind, ObjectId, Role, ValueRef, Wire,
    quote,
};
use kitc_link::Program;

use crate::text::quote_text;

const RAW_BYTES_PER_LINE: usize = 24;
/// The longest string that the compiler accepts.
const LONGEST_TEXT: usize = 65_535;

/// One line of a macro: a command, or bytes that are no command.
pub(crate) enum Statement<'a> {
    Call(Call),
    Raw(&'a [u8]),
}

/// Statements that build to exactly these bytes, whatever they are.
pub(crate) fn statements<'a>(device: &Device, mut rest: &'a [u8]) -> Vec<Statement<'a>> {
    let mut statements = Vec::new();
    while !rest.is_empty() {
        let (calls, raw) = match device.decode_macro(rest) {
            Ok(calls) => (calls, rest.len()..rest.len()),
            Err(error) => {
                let raw = match error {
                    DecodeError::Truncated { offset } => offset..rest.len(),
                    DecodeError::Unknown { offset } => {
                        let more = rest[offset + 1..].iter().take_while(|&&byte| byte != ESC);
                        offset..offset + 1 + more.count()
                    }
                };
                match device.decode_macro(&rest[..raw.start]) {
                    Ok(calls) => (calls, raw),
                    // The last command may have one letter, which only the next byte can tell.
                    Err(_) => (Vec::new(), 0..raw.end),
                }
            }
        };
        if calls.iter().any(has_overlong_text) {
            statements.extend(
                rest[..raw.start]
                    .chunks(RAW_BYTES_PER_LINE)
                    .map(Statement::Raw),
            );
        } else {
            statements.extend(calls.into_iter().map(Statement::Call));
        }
        statements.extend(
            rest[raw.clone()]
                .chunks(RAW_BYTES_PER_LINE)
                .map(Statement::Raw),
        );
        rest = &rest[raw.end..];
    }
    statements
}

fn has_overlong_text(call: &Call) -> bool {
    call.args().any(|(param, value)| {
        matches!(value, ValueRef::Bytes(text) if text.len() > LONGEST_TEXT)
            && !matches!(param.wire, Wire::Picture(_))
    })
}

/// The colour numbers that have a name in the vendor's standard constants.
pub(crate) fn colour_name(number: i32) -> Option<&'static str> {
    match u8::try_from(number).ok()? {
        Colour::TRANSPARENT => Some("TRANSPARENT"),
        Colour::NO_CHANGE => Some("NOCHANGE"),
        number => DEFAULT_COLOURS
            .iter()
            .find(|colour| colour.number == number)
            .map(|colour| colour.name),
    }
}

impl Statement<'_> {
    /// `picture` may give what to write in place of an inline picture's bytes.
    pub(crate) fn source(&self, mut picture: impl FnMut(&[u8]) -> Option<String>) -> String {
        match self {
            Self::Raw(bytes) => format!("RawBytes: {}", quote(bytes)),
            Self::Call(call) => call.source(|param, value| match (value, param.wire) {
                (ValueRef::Number(number), _) if param.role == Role::Colour => {
                    colour_name(number).map(String::from)
                }
                (ValueRef::Bytes(data), Wire::Picture(_)) => picture(data),
                (ValueRef::Bytes(text), Wire::Text { .. } | Wire::OpenText) => {
                    Some(quote_text(text))
                }
                _ => None,
            }),
        }
    }

    pub(crate) fn call(&self) -> Option<&Call> {
        match self {
            Self::Call(call) => Some(call),
            Self::Raw(_) => None,
        }
    }

    pub(crate) fn comment(&self) -> &'static str {
        self.call().map_or("No command of this display", |call| {
            call.command.description
        })
    }
}

/// A macro's lines, to be read rather than built. An inline picture appears as its size and a hash,
/// so that different pictures give different lines.
pub fn listing(device: &Device, bytes: &[u8]) -> Vec<String> {
    let picture = |data: &[u8]| {
        let mut hasher = DefaultHasher::new();
        data.hash(&mut hasher);
        let (size, hash) = (data.len(), hasher.finish() as u32);
        Some(format!("<picture of {size} bytes, {hash:08x}>"))
    };
    statements(device, bytes)
        .iter()
        .map(|statement| statement.source(picture))
        .collect()
}

/// The macros that the program's commands call, by their ids on page 0.
pub fn called_macros(program: &Program) -> BTreeSet<ObjectId> {
    let is_macro = |id: &ObjectId| matches!(id.kind, Kind::Macro(_));
    let macros = program.stored().filter(|object| is_macro(&object.id));
    let named = macros
        .flat_map(|object| statements(program.device, &object.bytes))
        .flat_map(|statement| statement.call().map(Call::objects).unwrap_or_default());
    named.filter(is_macro).collect()
}
