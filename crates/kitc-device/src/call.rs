//! A command with its values, and its bytes.

use std::fmt;

use smallvec::SmallVec;

use crate::value::List;
use crate::{
    Action, Command, ESC, ObjectId, Op, Orientation, Param, Range, Role, Value, ValueRef, Wire,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub command: &'static Command,
    /// A project may have a million calls, and most have too few numbers to need an allocation.
    pub(crate) numbers: SmallVec<[i32; 6]>,
    pub(crate) list: Option<List>,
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
    /// A call that has no values yet.
    #[inline]
    pub fn new(command: &'static Command) -> Self {
        Self {
            command,
            numbers: SmallVec::new(),
            list: None,
        }
    }

    /// Adds the next number, or sets the text, data or list that the command ends in.
    #[inline(always)]
    pub fn push(&mut self, value: Value) {
        match value {
            Value::Number(number) => self.push_number(number),
            Value::Bytes(bytes) => self.list = Some(List::of_bytes(bytes)),
            Value::Numbers(numbers) => self.list = Some(List::Numbers(numbers.into())),
        }
    }

    #[inline]
    pub fn push_number(&mut self, number: i32) {
        self.numbers.push(number);
    }

    /// The values that are single numbers. They belong to the first parameters.
    #[inline]
    pub fn numbers(&self) -> &[i32] {
        &self.numbers
    }

    pub fn numbers_mut(&mut self) -> &mut [i32] {
        &mut self.numbers
    }

    /// One for each parameter.
    #[inline]
    pub fn values(&self) -> impl Iterator<Item = ValueRef<'_>> {
        let numbers = self.numbers.iter().copied().map(ValueRef::Number);
        numbers.chain(self.list.as_ref().map(List::lend))
    }

    pub fn op(&self) -> Op {
        self.command.op
    }

    /// Each parameter with its value.
    pub fn args(&self) -> impl Iterator<Item = (&'static Param, ValueRef<'_>)> {
        self.command.params.iter().zip(self.values())
    }

    /// Each parameter that is a single number, with its value.
    #[inline]
    pub fn number_args(&self) -> impl Iterator<Item = (&'static Param, i32)> {
        self.command.params.iter().zip(self.numbers.iter().copied())
    }

    /// The index, the parameter and the value of its text, data or list.
    fn list_arg(&self) -> Option<(usize, &'static Param, ValueRef<'_>)> {
        let (index, list) = (self.numbers.len(), self.list.as_ref()?);
        Some((index, self.command.params.get(index)?, list.lend()))
    }

    /// The numbers of its parameters that have this role.
    pub fn with_role(&self, role: Role) -> impl Iterator<Item = i32> {
        (self.number_args())
            .filter_map(move |(param, number)| (param.role == role).then_some(number))
    }

    /// The text, data or picture that the command ends in, if it does.
    #[inline]
    pub fn data(&self) -> Option<&[u8]> {
        match self.list.as_ref()?.lend() {
            ValueRef::Bytes(bytes) => Some(bytes),
            _ => None,
        }
    }

    /// The stored objects that it needs, as ids on page 0, with every macro of a series.
    /// Touch and menu codes are left out, since they may be meant for the host.
    pub fn objects(&self) -> SmallVec<[ObjectId; 4]> {
        let mut objects = SmallVec::<[ObjectId; 4]>::new();
        for (param, number) in self.number_args() {
            let Some(id) = param.object(number) else {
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
        let expected = self.command.params.len();
        let found = self.numbers.len() + usize::from(self.list.is_some());
        if expected != found {
            return Err(EncodeError::ValueCount { expected, found });
        }
        match *self.command.letters.as_bytes() {
            [first, second] => out.extend_from_slice(&[ESC, first, second]),
            ref letters => out.extend([ESC].iter().chain(letters)),
        }
        for (index, (param, number)) in self.number_args().enumerate() {
            encode_number(index, param.name, param.wire, number, out)?;
        }
        match self.list_arg() {
            Some((index, param, list)) => encode_list(index, param, list, out),
            None => Ok(()),
        }
    }

    /// For each parameter, its first value outside the documented range.
    pub fn out_of_range(&self, orientation: Orientation) -> Vec<OutOfRange> {
        let mut excesses = Vec::new();
        self.find_excesses(orientation, |index, param, value, allowed| {
            excesses.push(OutOfRange {
                index,
                param,
                value,
                allowed: allowed.clone(),
            });
        });
        excesses
    }

    pub fn is_in_range(&self, orientation: Orientation) -> bool {
        let mut is_in_range = true;
        self.find_excesses(orientation, |_, _, _, _| is_in_range = false);
        is_in_range
    }

    #[inline]
    fn find_excesses(
        &self,
        orientation: Orientation,
        mut report: impl FnMut(usize, &'static Param, i32, &Range),
    ) {
        let (dependent, last) = (
            self.dependent_range(),
            self.command.params.len().saturating_sub(1),
        );
        for (index, (param, number)) in self.number_args().enumerate() {
            let allowed = match &dependent {
                Some(dependent) if index == last => dependent,
                _ => param.range(orientation),
            };
            if !allowed.contains(number) {
                report(index, param, number, allowed);
            }
        }
        if let Some((index, param, list)) = self.list_arg() {
            let allowed = param.range(orientation);
            let is_outside = |number: &i32| !allowed.contains(*number);
            let excess = match list {
                ValueRef::Numbers(numbers) => numbers.iter().copied().find(is_outside),
                ValueRef::Bytes(bytes) if allowed.spans() != [0..=255] => {
                    bytes.iter().copied().map(i32::from).find(is_outside)
                }
                _ => None,
            };
            if let Some(value) = excess {
                report(index, param, value, allowed);
            }
        }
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
    pub fn source(&self, mut custom: impl FnMut(&Param, ValueRef) -> Option<String>) -> String {
        let values = self.args().map(|(param, value)| {
            custom(param, value).unwrap_or_else(|| match (value, param.wire) {
                (ValueRef::Number(number), _) => param.format_value(number),
                (ValueRef::Numbers(numbers), _) => join(numbers, ","),
                (ValueRef::Bytes(data), Wire::FixedBytes(_)) => join(data, ","),
                (ValueRef::Bytes(data), Wire::Picture(_)) => {
                    let digits = data.iter().map(|byte| format!("{byte:02X}"));
                    format!("{{{}}}", String::from_iter(digits))
                }
                (ValueRef::Bytes(text), _) => quote(text),
            })
        });
        let line = format!("#{} {}", self.command.letters, join(values, ","));
        line.trim_end().to_owned()
    }
}

#[inline]
fn encode_number(
    index: usize,
    name: &'static str,
    wire: Wire,
    value: i32,
    out: &mut Vec<u8>,
) -> Result<(), EncodeError> {
    match (wire, value) {
        (Wire::Byte, 0..=0xFF) => out.push(value as u8),
        (Wire::Word, 0..=0xFFFF) => out.extend_from_slice(&(value as u16).to_le_bytes()),
        (Wire::Long, 0..) => out.extend_from_slice(&value.to_le_bytes()),
        _ if wire.is_number() => {
            let max = wire.max();
            return Err(EncodeError::DoesNotFit {
                index,
                name,
                value,
                max,
            });
        }
        _ => return Err(EncodeError::WrongKind { index, name }),
    }
    Ok(())
}

fn encode_list(
    index: usize,
    param: &Param,
    list: ValueRef,
    out: &mut Vec<u8>,
) -> Result<(), EncodeError> {
    let Param { name, wire, .. } = *param;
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
    match (wire, list) {
        (Wire::Text { limit }, ValueRef::Bytes(text)) => {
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
        (Wire::OpenText, ValueRef::Bytes(text)) => out.extend(text),
        (Wire::CountedBytes { most }, ValueRef::Bytes(data)) => {
            out.push(count(data.len(), 1, most)?);
            out.extend(data);
        }
        (Wire::FixedBytes(length), ValueRef::Bytes(data)) => {
            count(data.len(), length, length)?;
            out.extend(data);
        }
        (Wire::CountedWords, ValueRef::Numbers(values)) => {
            out.push(count(values.len(), 1, 255)?);
            for value in values {
                encode_number(index, name, Wire::Word, *value, out)?;
            }
        }
        (Wire::Picture(format), ValueRef::Bytes(data)) => {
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
