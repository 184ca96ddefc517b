//! A macro's bytes as lines of source.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use kitc_device::{
    Call, Colour, DEFAULT_COLOURS, DecodeError, Device, ESC, Kind, ObjectId, Param, Role, Value,
    Wire, quote,
};
use kitc_link::Program;

use crate::text::spelt;

const RAW_BYTES_PER_LINE: usize = 24;
/// The compiler takes no longer string.
const LONGEST_TEXT: usize = 65_535;

/// One command, or some bytes that are none.
pub(crate) enum Step<'a> {
    Call(Call),
    Raw(&'a [u8]),
}

/// Steps that build to exactly these bytes, whatever they are.
pub(crate) fn steps<'a>(device: &Device, mut rest: &'a [u8]) -> Vec<Step<'a>> {
    let mut steps = Vec::new();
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
                    // A one-letter command is known to be whole only from the byte after it.
                    Err(_) => (Vec::new(), 0..raw.end),
                }
            }
        };
        if calls.iter().any(has_overlong_text) {
            steps.extend(rest[..raw.start].chunks(RAW_BYTES_PER_LINE).map(Step::Raw));
        } else {
            steps.extend(calls.into_iter().map(Step::Call));
        }
        steps.extend(rest[raw.clone()].chunks(RAW_BYTES_PER_LINE).map(Step::Raw));
        rest = &rest[raw.end..];
    }
    steps
}

fn has_overlong_text(call: &Call) -> bool {
    call.args().any(|(param, value)| {
        matches!(value, Value::Bytes(text) if text.len() > LONGEST_TEXT)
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

impl Step<'_> {
    /// `picture` gives what stands for the data of an inline picture.
    pub(crate) fn source(&self, mut picture: impl FnMut(&[u8]) -> String) -> String {
        let call = match self {
            Self::Call(call) => call,
            Self::Raw(bytes) => return format!("RawBytes: {}", quote(bytes)),
        };
        let values = call.args().map(|(param, value)| match (value, param.wire) {
            (Value::Bytes(data), Wire::Picture(_)) => picture(data),
            _ => value_source(param, value),
        });
        let line = format!(
            "#{} {}",
            call.command.letters,
            values.collect::<Vec<_>>().join(",")
        );
        line.trim_end().to_owned()
    }

    pub(crate) fn comment(&self) -> &'static str {
        match self {
            Self::Call(call) => call.command.description,
            Self::Raw(_) => "No command of this display",
        }
    }
}

fn value_source(param: &Param, value: &Value) -> String {
    fn list(numbers: &[impl ToString]) -> String {
        numbers
            .iter()
            .map(ToString::to_string)
            .collect::<Vec<_>>()
            .join(",")
    }
    match (value, param.wire) {
        (&Value::Number(number), _) => {
            match (param.role, u8::try_from(number), colour_name(number)) {
                (Role::Colour, _, Some(name)) => name.to_owned(),
                (Role::Letter, Ok(letter @ b'A'..=b'Z'), _) => format!("'{}'", char::from(letter)),
                _ => number.to_string(),
            }
        }
        (Value::Numbers(numbers), _) => list(numbers),
        (Value::Bytes(data), Wire::FixedBytes(_)) => list(data),
        (Value::Bytes(data), Wire::CountedBytes { .. }) => quote(data),
        (Value::Bytes(text), _) => spelt(text),
    }
}

/// A macro's lines, to be read rather than built: an inline picture is only summed up, though two
/// that differ give different lines.
pub fn listing(device: &Device, bytes: &[u8]) -> Vec<String> {
    let picture = |data: &[u8]| {
        let mut hasher = DefaultHasher::new();
        data.hash(&mut hasher);
        format!(
            "<picture of {} bytes, {:08x}>",
            data.len(),
            hasher.finish() as u32
        )
    };
    steps(device, bytes)
        .iter()
        .map(|step| step.source(picture))
        .collect()
}

/// The macros that the program's commands call, by their ids on page 0.
pub fn called_macros(program: &Program) -> BTreeSet<ObjectId> {
    let is_macro = |id: &ObjectId| matches!(id.kind, Kind::Macro(_));
    let macros = program.stored().filter(|object| is_macro(&object.id));
    let named = macros
        .flat_map(|object| steps(program.device, &object.bytes))
        .flat_map(|step| match step {
            Step::Call(call) => call.objects(),
            Step::Raw(_) => Vec::new(),
        });
    named.filter(is_macro).collect()
}
