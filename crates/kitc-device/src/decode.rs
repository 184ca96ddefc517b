//! Reading commands back from bytes, one item at a time.

use crate::{Call, Command, Device, Op, Param, Role, Value, Wire};

/// Starts a command in binary mode.
pub const ESC: u8 = 0x1B;

/// The memory that an upload command addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Memory {
    /// `E`: the eDIP240's memory. Address and length have 16 bits.
    Eeprom,
    /// `D`: the TFT's system part. Address and length have 24 bits.
    System,
    /// `X`: the TFT's data part. Address and length have 24 bits.
    Data,
}

/// What only upload files hold. The bytes are confirmed by vendor output; no
/// datasheet mentions them, so their meaning is inferred.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Upload<'a> {
    /// `#TP<length>,$<value>;`: a length with its CRC, or with the address $8000.
    Announce { length: u32, value: u16 },
    /// `ESC & memory address length 'W' data`
    Write {
        memory: Memory,
        address: u32,
        data: &'a [u8],
    },
    /// `ESC & memory 0 0 'J'`
    Restart { memory: Memory },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item<'a> {
    Call(Call),
    /// A character or control code for the terminal.
    Terminal(u8),
    Upload(Upload<'a>),
    /// An escape character and what follows it, as far as it is no command here.
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded<'a> {
    pub item: Item<'a>,
    /// How many bytes it takes: at least 1.
    pub length: usize,
}

/// Why a stored macro is not a series of commands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("the macro ends inside the command at its byte {offset}")]
    Truncated { offset: usize },
    #[error("byte {offset} of the macro starts no command of this display")]
    Unknown { offset: usize },
}

impl Device {
    /// The first item of what a display receives, in binary or ASCII mode.
    /// `None` means that it is incomplete: call again with more bytes.
    pub fn decode<'a>(&self, bytes: &'a [u8]) -> Option<Decoded<'a>> {
        let mut reader = Reader::new(bytes);
        let item = match self.item(&mut reader) {
            Ok(item) => item,
            Err(Stop::Invalid) => Item::Unknown,
            Err(Stop::Incomplete) => return None,
        };
        let length = reader.position();
        Some(Decoded { item, length })
    }

    /// The commands of a stored macro, which encode to the same bytes again.
    pub fn decode_macro(&self, bytes: &[u8]) -> Result<Vec<Call>, DecodeError> {
        let mut reader = Reader::new(bytes);
        let mut calls = Vec::new();
        while !reader.rest().is_empty() {
            let offset = reader.position();
            let call = self.stored_call(&mut reader).map_err(|stop| match stop {
                Stop::Incomplete => DecodeError::Truncated { offset },
                Stop::Invalid => DecodeError::Unknown { offset },
            })?;
            calls.push(call);
        }
        Ok(calls)
    }

    fn stored_call(&self, reader: &mut Reader) -> Result<Call, Stop> {
        if reader.byte()? != ESC {
            return Err(Stop::Invalid);
        }
        let command = self.letters(reader)?;
        self.values(command, reader, Mode::Stored)
    }

    fn item<'a>(&self, reader: &mut Reader<'a>) -> Result<Item<'a>, Stop> {
        let mode = match reader.byte()? {
            ESC if reader.skip(b'&')? => return upload(reader).map(Item::Upload),
            ESC => Mode::Binary,
            b'#' if self.has_ascii_mode() => Mode::Ascii,
            byte => return Ok(Item::Terminal(byte)),
        };
        if mode == Mode::Ascii && reader.skip(b'#')? {
            return Ok(Item::Terminal(b'#'));
        }
        let command = self.letters(reader)?;
        // Inferred from firmware that writes `#AS,0,`: a comma may stand before the first number.
        // Before a text, and after a command without values, it is a character like any other.
        let is_text = |param: &Param| matches!(param.wire, Wire::Text { .. } | Wire::OpenText);
        if mode == Mode::Ascii && !command.params.first().is_none_or(is_text) {
            reader.skip(b',')?;
        }
        if mode == Mode::Ascii
            && command.op == Op::CursorPosition
            && let Some(announce) = announcement(reader)?
        {
            return Ok(Item::Upload(announce));
        }
        self.values(command, reader, mode).map(Item::Call)
    }

    /// Reads the longest letters that are a command.
    fn letters(&self, reader: &mut Reader) -> Result<&'static Command, Stop> {
        // An escape character starts the next item even after a broken one.
        let is_escape = |byte| byte == ESC || (byte == b'#' && self.has_ascii_mode());
        let first = reader.peek()?;
        if is_escape(first) {
            return Err(Stop::Invalid);
        }
        reader.byte()?;
        let (mut short, mut is_group) = (None, false);
        for command in self.commands() {
            match *command.letters.as_bytes() {
                [only] if only == first => short = Some(command),
                [group, second] if group == first => {
                    if reader.skip(second)? {
                        return Ok(command);
                    }
                    is_group = true;
                }
                _ => {}
            }
        }
        if short.is_none() && is_group && !is_escape(reader.peek()?) {
            reader.byte()?;
        }
        short.ok_or(Stop::Invalid)
    }

    fn values(
        &self,
        command: &'static Command,
        reader: &mut Reader,
        mode: Mode,
    ) -> Result<Call, Stop> {
        let mut call = Call::new(command);
        for param in &command.params {
            call.push(self.value(param, reader, mode)?);
        }
        Ok(call)
    }

    fn value(&self, param: &Param, reader: &mut Reader, mode: Mode) -> Result<Value, Stop> {
        // The KIT, which has no ASCII mode, also ends text at NUL alone.
        let live = mode != Mode::Stored && self.has_ascii_mode();
        let bytes = match param.wire {
            Wire::Byte if mode == Mode::Ascii && param.role == Role::Letter => {
                return ascii_letter(reader).map(Value::Number);
            }
            Wire::Byte => return mode.number(reader, 1).map(Value::Number),
            Wire::Word => return mode.number(reader, 2).map(Value::Number),
            Wire::Long => return mode.number(reader, 4).map(Value::Number),
            Wire::CountedWords => {
                let count = mode.count(reader, 255)?;
                let numbers = (0..count).map(|_| mode.number(reader, 2));
                return numbers.collect::<Result<_, _>>().map(Value::Numbers);
            }
            Wire::FixedBytes(count) => {
                let bytes = (0..count).map(|_| mode.number(reader, 1).map(|n| n as u8));
                return bytes.collect::<Result<_, _>>().map(Value::Bytes);
            }
            Wire::Text { limit } => {
                let text =
                    reader.until(|byte| byte == 0 || (live && matches!(byte, b'\r' | b'\n')));
                reader.byte()?;
                if limit.is_some_and(|limit| text.len() > limit) {
                    return Err(Stop::Invalid);
                }
                text
            }
            // What arrives later reaches the terminal as plain bytes, to the same effect.
            Wire::OpenText => reader.until(|byte| byte == ESC || (live && byte == b'#')),
            // Inferred: in ASCII mode too, data and pictures are sent as they are.
            Wire::CountedBytes { most } => {
                let count = mode.count(reader, most)?;
                reader.take(count)?
            }
            Wire::Picture(format) => reader.take(format.measure(reader.rest())?)?,
        };
        Ok(bytes.into())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Binary,
    Ascii,
    /// Binary as a compiler writes it: only NUL ends a text, and `#` is a character.
    Stored,
}

impl Mode {
    fn number(self, reader: &mut Reader, width: usize) -> Result<i32, Stop> {
        let number = match self {
            Self::Ascii => ascii_number(reader)?,
            Self::Binary | Self::Stored => reader.number(width)?,
        };
        let fits = u64::from(number) >> (8 * width) == 0;
        i32::try_from(number)
            .ok()
            .filter(|_| fits)
            .ok_or(Stop::Invalid)
    }

    fn count(self, reader: &mut Reader, most: usize) -> Result<usize, Stop> {
        let count = match self.number(reader, 1)? {
            0 => 256,
            count => count as usize,
        };
        if count > most {
            Err(Stop::Invalid)
        } else {
            Ok(count)
        }
    }
}

/// Decimal digits, or hexadecimal ones after `$`, and the separator that ends them.
fn ascii_number(reader: &mut Reader) -> Result<u32, Stop> {
    while reader.skip(b' ')? {}
    let radix = if reader.skip(b'$')? { 16 } else { 10 };
    let digits = reader.until(|byte| !char::from(byte).is_digit(radix));
    ascii_separator(reader)?;
    u32::from_str_radix(&String::from_utf8_lossy(digits), radix).map_err(|_| Stop::Invalid)
}

/// Inferred: an option letter may be sent as itself or as its code.
fn ascii_letter(reader: &mut Reader) -> Result<i32, Stop> {
    if !reader.peek()?.is_ascii_uppercase() {
        return Mode::Ascii.number(reader, 1);
    }
    let letter = reader.byte()?;
    ascii_separator(reader)?;
    Ok(letter.into())
}

/// Any character separates. Inferred: an escape character also starts the next command.
fn ascii_separator(reader: &mut Reader) -> Result<(), Stop> {
    if !matches!(reader.peek()?, ESC | b'#') {
        reader.byte()?;
    }
    Ok(())
}

/// An upload file's `#TP` differs from a cursor position by its hexadecimal value.
fn announcement(reader: &mut Reader) -> Result<Option<Upload<'static>>, Stop> {
    let mut ahead = reader.clone();
    let length = match ascii_number(&mut ahead) {
        Ok(length) if ahead.peek()? == b'$' => length,
        Err(Stop::Incomplete) => return Err(Stop::Incomplete),
        _ => return Ok(None),
    };
    *reader = ahead;
    let value = u16::try_from(ascii_number(reader)?).map_err(|_| Stop::Invalid)?;
    Ok(Some(Upload::Announce { length, value }))
}

fn upload<'a>(reader: &mut Reader<'a>) -> Result<Upload<'a>, Stop> {
    let (memory, width) = match reader.peek()? {
        b'E' => (Memory::Eeprom, 2),
        b'D' => (Memory::System, 3),
        b'X' => (Memory::Data, 3),
        _ => return Err(Stop::Invalid),
    };
    reader.byte()?;
    let (address, length) = (reader.number(width)?, reader.size(width)?);
    match reader.byte()? {
        b'W' => Ok(Upload::Write {
            memory,
            address,
            data: reader.take(length)?,
        }),
        b'J' => Ok(Upload::Restart { memory }),
        _ => Err(Stop::Invalid),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Incomplete,
    Invalid,
}

/// A place in bytes of which more may follow.
#[derive(Clone)]
pub(crate) struct Reader<'a> {
    length: usize,
    rest: &'a [u8],
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self {
            length: bytes.len(),
            rest: bytes,
        }
    }

    pub fn position(&self) -> usize {
        self.length - self.rest.len()
    }

    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }

    pub fn take(&mut self, count: usize) -> Result<&'a [u8], Stop> {
        self.rest.split_off(..count).ok_or(Stop::Incomplete)
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N], Stop> {
        self.take(N)?.try_into().map_err(|_| Stop::Incomplete)
    }

    pub fn byte(&mut self) -> Result<u8, Stop> {
        self.rest.split_off_first().copied().ok_or(Stop::Incomplete)
    }

    fn peek(&self) -> Result<u8, Stop> {
        self.rest.first().copied().ok_or(Stop::Incomplete)
    }

    /// Reads the next byte only if it is this one.
    fn skip(&mut self, byte: u8) -> Result<bool, Stop> {
        Ok(self.peek()? == byte && self.byte().is_ok())
    }

    /// Reads up to the first byte that ends the stretch, or else all.
    fn until(&mut self, ends: impl Fn(u8) -> bool) -> &'a [u8] {
        let count = self.rest.iter().take_while(|byte| !ends(**byte)).count();
        self.take(count).unwrap_or_default()
    }

    /// A little-endian number of up to 4 bytes.
    fn number(&mut self, width: usize) -> Result<u32, Stop> {
        let bytes = self.take(width)?.iter().rev();
        Ok(bytes.fold(0, |number, byte| number << 8 | u32::from(*byte)))
    }

    pub fn size(&mut self, width: usize) -> Result<usize, Stop> {
        self.number(width).map(|number| number as usize)
    }
}
