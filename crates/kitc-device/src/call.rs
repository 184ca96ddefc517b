//! A command with its values, and its bytes.

use std::fmt;

use crate::{Action, Command, ESC, ObjectId, Op, Orientation, Param, Range, Role, Wire};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Number(i32),
    /// Text without its NUL, data without its count, or an inline picture as
    /// [`crate::PictureFormat::inline_data`] gives it.
    Bytes(Vec<u8>),
    /// For [`Wire::CountedWords`], without the count.
    Numbers(Vec<i32>),
}

impl From<i32> for Value {
    fn from(number: i32) -> Self {
        Self::Number(number)
    }
}

impl From<&[u8]> for Value {
    fn from(bytes: &[u8]) -> Self {
        Self::Bytes(bytes.to_vec())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub command: &'static Command,
    /// One for each parameter.
    pub values: Vec<Value>,
}

/// Why a call cannot be encoded. `index` counts the command's parameters from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum EncodeError {
    #[error("the command takes {expected} values, not {found}")]
    ValueCount { expected: usize, found: usize },
    #[error("`{name}` is given the wrong kind of value")]
    WrongKind { index: usize, name: &'static str },
    #[error("{value} does not fit in `{name}`, which holds 0..{max}")]
    DoesNotFit {
        index: usize,
        name: &'static str,
        value: i32,
        max: i32,
    },
    #[error("`{name}` holds a zero byte, which would end it early")]
    NulInText { index: usize, name: &'static str },
    #[error("`{name}` has {length} characters, and this display takes at most {limit}")]
    TextTooLong {
        index: usize,
        name: &'static str,
        length: usize,
        limit: usize,
    },
    #[error("`{name}` takes {allowed} values, not {found}")]
    ListLength {
        index: usize,
        name: &'static str,
        found: usize,
        allowed: Range,
    },
    #[error("`{name}` is not one whole picture in this display's format")]
    BadPicture { index: usize, name: &'static str },
}

impl EncodeError {
    /// The parameter at fault.
    pub fn index(&self) -> Option<usize> {
        match *self {
            Self::ValueCount { .. } => None,
            Self::WrongKind { index, .. }
            | Self::DoesNotFit { index, .. }
            | Self::NulInText { index, .. }
            | Self::TextTooLong { index, .. }
            | Self::ListLength { index, .. }
            | Self::BadPicture { index, .. } => Some(index),
        }
    }
}

/// A value that fits its bytes but that the datasheet does not allow.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{}` is {value}, outside the documented range {}", param.name, param.spell(allowed))]
pub struct OutOfRange {
    /// Counts the command's parameters from 0.
    pub index: usize,
    pub param: &'static Param,
    pub value: i32,
    pub allowed: Range,
}

impl Call {
    pub fn op(&self) -> Op {
        self.command.op
    }

    /// Each parameter with its value.
    pub fn args(&self) -> impl Iterator<Item = (&'static Param, &Value)> {
        self.command.params.iter().zip(&self.values)
    }

    /// The numbers of its parameters that have this role.
    pub fn with_role(&self, role: Role) -> impl Iterator<Item = i32> {
        self.args().filter_map(move |(param, value)| match value {
            Value::Number(number) if param.role == role => Some(*number),
            _ => None,
        })
    }

    /// The text, data or picture that the command ends in, if it does.
    pub fn data(&self) -> Option<&[u8]> {
        match self.values.last()? {
            Value::Bytes(bytes) => Some(bytes),
            _ => None,
        }
    }

    /// The stored objects that it needs, as ids on page 0, with every macro of a series.
    /// Touch and menu codes are left out, since they may be meant for the host.
    pub fn objects(&self) -> Vec<ObjectId> {
        let mut objects: Vec<ObjectId> = Vec::new();
        for (param, value) in self.args() {
            let Value::Number(number) = value else {
                continue;
            };
            let Some(id) = param.object(*number) else {
                continue;
            };
            match (param.role, objects.last().copied()) {
                (Role::LastMacro(_), Some(first)) => {
                    objects.pop();
                    let series = first.number.min(id.number)..=first.number.max(id.number);
                    objects.extend(series.map(|number| ObjectId::new(id.kind, number)));
                }
                _ => objects.push(id),
            }
        }
        objects
    }

    /// The command in binary mode, from its ESC on.
    pub fn encode(&self) -> Result<Vec<u8>, EncodeError> {
        let mut out = Vec::new();
        self.encode_into(&mut out).map(|()| out)
    }

    /// Appends what [`Call::encode`] gives. After an error, `out` may hold a part of it.
    pub fn encode_into(&self, out: &mut Vec<u8>) -> Result<(), EncodeError> {
        let (expected, found) = (self.command.params.len(), self.values.len());
        if expected != found {
            return Err(EncodeError::ValueCount { expected, found });
        }
        out.push(ESC);
        out.extend(self.command.letters.bytes());
        for (index, (param, value)) in self.args().enumerate() {
            encode_value(index, param, value, out)?;
        }
        Ok(())
    }

    /// For each parameter, its first value outside the documented range.
    pub fn out_of_range(&self, orientation: Orientation) -> Vec<OutOfRange> {
        let dependent = self.dependent_range();
        let mut excesses = Vec::new();
        for (index, (param, value)) in self.args().enumerate() {
            let allowed = match &dependent {
                Some(dependent) if index + 1 == self.values.len() => dependent,
                _ => param.range(orientation),
            };
            let outside = |number: &i32| !allowed.contains(*number);
            let excess = match value {
                Value::Number(number) => Some(*number).filter(outside),
                Value::Numbers(numbers) => numbers.iter().copied().find(outside),
                Value::Bytes(bytes) => bytes.iter().copied().map(i32::from).find(outside),
            };
            if let Some(value) = excess {
                let allowed = allowed.clone();
                excesses.push(OutOfRange {
                    index,
                    param,
                    value,
                    allowed,
                });
            }
        }
        excesses
    }

    /// The range of a last parameter whose meaning depends on an earlier value.
    fn dependent_range(&self) -> Option<Range> {
        if !matches!(self.op(), Op::WritePort | Op::DefineBar(_)) {
            return None;
        }
        let span = match self.action()? {
            // One port is cleared, set or inverted; port 0 takes a bit mask.
            Action::WritePort(output) if output.port != 0 => 0..=2,
            // Styles 2 and 3 draw a line, and take its width in place of a pattern.
            Action::DefineBar(_, bar)
                if matches!((bar.style, bar.pattern), (Some(2 | 3), Some(_))) =>
            {
                0..=255
            }
            _ => return None,
        };
        Some(Range(vec![span]))
    }

    /// As a line of source, with an inline picture in `{hex}`. `custom` may write a value its own way.
    pub fn source(&self, mut custom: impl FnMut(&Param, &Value) -> Option<String>) -> String {
        let values = self.args().map(|(param, value)| {
            custom(param, value).unwrap_or_else(|| match (value, param.wire) {
                (Value::Number(number), _) => param.format_value(*number),
                (Value::Numbers(numbers), _) => join(numbers, ","),
                (Value::Bytes(data), Wire::FixedBytes(_)) => join(data, ","),
                (Value::Bytes(data), Wire::Picture(_)) => {
                    let digits = data.iter().map(|byte| format!("{byte:02X}"));
                    format!("{{{}}}", String::from_iter(digits))
                }
                (Value::Bytes(text), _) => quote(text),
            })
        });
        let line = format!("#{} {}", self.command.letters, join(values, ","));
        line.trim_end().to_owned()
    }
}

fn encode_value(
    index: usize,
    param: &Param,
    value: &Value,
    out: &mut Vec<u8>,
) -> Result<(), EncodeError> {
    let Param { name, wire, .. } = *param;
    let number = |value: i32, width: usize| {
        let max = wire.max();
        if !(0..=max).contains(&value) {
            return Err(EncodeError::DoesNotFit {
                index,
                name,
                value,
                max,
            });
        }
        Ok(value.to_le_bytes().into_iter().take(width))
    };
    let count = |found: usize, least: usize, most: usize| {
        if !(least..=most).contains(&found) {
            let allowed = Range(vec![least as i32..=most as i32]);
            return Err(EncodeError::ListLength {
                index,
                name,
                found,
                allowed,
            });
        }
        // Only the KIT takes 256, which it writes as 0.
        Ok((found % 256) as u8)
    };
    match (wire, value, wire.number_width()) {
        (_, Value::Number(value), Some(width)) => out.extend(number(*value, width)?),
        (Wire::Text { limit }, Value::Bytes(text), _) => {
            if text.contains(&0) {
                return Err(EncodeError::NulInText { index, name });
            }
            let length = text.len();
            if let Some(limit) = limit.filter(|limit| length > *limit) {
                return Err(EncodeError::TextTooLong {
                    index,
                    name,
                    length,
                    limit,
                });
            }
            out.extend(text);
            out.push(0);
        }
        (Wire::OpenText, Value::Bytes(text), _) => out.extend(text),
        (Wire::CountedBytes { most }, Value::Bytes(data), _) => {
            out.push(count(data.len(), 1, most)?);
            out.extend(data);
        }
        (Wire::FixedBytes(length), Value::Bytes(data), _) => {
            count(data.len(), length, length)?;
            out.extend(data);
        }
        (Wire::CountedWords, Value::Numbers(values), _) => {
            out.push(count(values.len(), 1, 255)?);
            for value in values {
                out.extend(number(*value, 2)?);
            }
        }
        (Wire::Picture(format), Value::Bytes(data), _) => {
            if format.measure(data) != Ok(data.len()) {
                return Err(EncodeError::BadPicture { index, name });
            }
            out.extend(data);
        }
        _ => return Err(EncodeError::WrongKind { index, name }),
    }
    Ok(())
}

/// Bytes as a source writes them: `27,"EQ"`. Whatever is not plain ASCII
/// becomes a number, which no code table changes.
pub fn quote(bytes: &[u8]) -> String {
    quote_with(bytes, |_| None)
}

/// As [`quote`], but `letter` may give a character for a byte that is not plain ASCII.
pub fn quote_with(bytes: &[u8], letter: impl Fn(u8) -> Option<char>) -> String {
    if bytes.is_empty() {
        return "\"\"".to_owned();
    }
    let shown = |&byte: &u8| match byte {
        b' '..=b'~' if byte != b'"' => Some(char::from(byte)),
        _ => letter(byte),
    };
    let part = |run: &[u8]| match run.iter().map(shown).collect::<Option<String>>() {
        Some(text) => format!("\"{text}\""),
        None => join(run, ","),
    };
    let runs = bytes.chunk_by(|a, b| shown(a).is_some() && shown(b).is_some());
    join(runs.map(part), ",")
}

pub(crate) fn join(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(separator)
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.source(|_, _| None))
    }
}
