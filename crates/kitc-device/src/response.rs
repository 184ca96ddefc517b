//! What a display sends, and its bytes. The formats are in `tables/responses.rs`.

use std::{fmt, ops::Range};

use crate::args::{GaugeValue, Point, PortValue};
use crate::decode::{Reader, Stop};
use crate::tables::responses;
use crate::{Action, Device, ESC, Family, Gauge, Info, Item, ResponseFormat, quote};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Response {
    /// The down or up code of a key or a switch.
    Touch(u8),
    Menu(u8),
    /// A touch menu waits for the host to open it.
    MenuRequest,
    Gauge(Gauge, GaugeValue),
    /// The new levels of the digital inputs.
    Port(u8),
    Matrix(u8),
    /// A contact in a free touch area.
    Area(Contact, Point),
    Switch {
        code: u8,
        state: u8,
    },
    RadioGroup {
        group: u8,
        code: u8,
    },
    Input(PortValue),
    /// A channel and its millivolts.
    Voltage(u8, u16),
    /// A channel and its scaled value as text.
    UserValue(u8, Vec<u8>),
    Version(Vec<u8>),
    Title(Vec<u8>),
    Info(Info),
    /// The code of the KIT's key that is held, or 0.
    HeldKey(u8),
    /// The top left corner, and the picture as [`crate::PictureFormat::inline_data`] gives it.
    Hardcopy(Point, Vec<u8>),
    /// The data of `#SB`, and anything else that is no response.
    Bytes(Vec<u8>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contact {
    Up = 0,
    Down = 1,
    Drag = 2,
}

impl Contact {
    pub(crate) const WORDS: [&str; 3] = ["up", "down", "drag"];
}

impl Response {
    /// From the fields of its format: the numbers, and the text or data that follows them.
    fn from_fields(letter: u8, numbers: &[i32], data: &[u8]) -> Option<Self> {
        let bytes: Vec<u8> = numbers.iter().map(|number| *number as u8).collect();
        Some(match (letter, &bytes[..]) {
            (b'A', &[code]) => Self::Touch(code),
            (b'N', &[code]) => Self::Menu(code),
            (b'T', []) => Self::MenuRequest,
            (b'B', &[number, value]) => Self::Gauge(Gauge::Bar, GaugeValue { number, value }),
            (b'F', &[number, value]) => {
                Self::Gauge(Gauge::Instrument, GaugeValue { number, value })
            }
            (b'P', &[levels]) => Self::Port(levels),
            (b'M', &[key]) => Self::Matrix(key),
            (b'H', &[contact @ ..=2, _, _]) => {
                let contact = [Contact::Up, Contact::Down, Contact::Drag][usize::from(contact)];
                let (x, y) = (numbers[1], numbers[2]);
                Self::Area(contact, Point { x, y })
            }
            (b'X', &[code, state]) => Self::Switch { code, state },
            (b'G', &[group, code]) => Self::RadioGroup { group, code },
            (b'Y', &[port, value]) => Self::Input(PortValue { port, value }),
            (b'D', &[channel, _]) => Self::Voltage(channel, numbers[1] as u16),
            (b'W', &[channel]) => Self::UserValue(channel, data.to_vec()),
            (b'V', []) => Self::Version(data.to_vec()),
            (b'J', []) => Self::Title(data.to_vec()),
            (b'I', []) => Self::Info(Info(data.to_vec())),
            _ => return None,
        })
    }

    /// The inverse of [`Response::from_fields`].
    fn fields(&self) -> (u8, Vec<i32>, &[u8]) {
        let bytes = |letter, bytes: &[u8]| {
            (
                letter,
                bytes.iter().copied().map(i32::from).collect(),
                &[][..],
            )
        };
        match *self {
            Self::Touch(code) => bytes(b'A', &[code]),
            Self::Menu(code) => bytes(b'N', &[code]),
            Self::MenuRequest => bytes(b'T', &[]),
            Self::Gauge(Gauge::Bar, gauge) => bytes(b'B', &[gauge.number, gauge.value]),
            Self::Gauge(Gauge::Instrument, gauge) => bytes(b'F', &[gauge.number, gauge.value]),
            Self::Port(levels) => bytes(b'P', &[levels]),
            Self::Matrix(key) => bytes(b'M', &[key]),
            Self::Area(contact, at) => (b'H', vec![contact as i32, at.x, at.y], &[]),
            Self::Switch { code, state } => bytes(b'X', &[code, state]),
            Self::RadioGroup { group, code } => bytes(b'G', &[group, code]),
            Self::Input(input) => bytes(b'Y', &[input.port, input.value]),
            Self::Voltage(channel, voltage) => (b'D', vec![channel.into(), voltage.into()], &[]),
            Self::UserValue(channel, ref text) => (b'W', vec![channel.into()], text),
            Self::Version(ref text) => (b'V', vec![], text),
            Self::Title(ref text) => (b'J', vec![], text),
            Self::Info(Info(ref data)) => (b'I', vec![], data),
            Self::HeldKey(code) => bytes(b'W', &[code]),
            Self::Hardcopy(at, ref picture) => (b'U', vec![at.x, at.y], picture),
            Self::Bytes(ref data) => (0, vec![], data),
        }
    }

    /// As this display sends it. One that the display does not have gives no bytes.
    pub fn encode(&self, device: &Device) -> Vec<u8> {
        if let Self::Bytes(data) = self {
            return data.clone();
        }
        let (letter, numbers, data) = self.fields();
        let Some(format) = device.responses().find(|format| format.letter == letter) else {
            return Vec::new();
        };
        // The KIT leaves out the first numbers, which repeat the host's question.
        let skipped = numbers.len().saturating_sub(format.number_widths().count());
        let numbers = numbers[skipped..].iter().zip(format.number_widths());
        let numbers =
            numbers.flat_map(|(number, width)| number.to_le_bytes().into_iter().take(width));
        let mut body: Vec<u8> = numbers.collect();
        body.extend(data);
        match (device.family, self) {
            (Family::Kit, _) => body,
            (_, Self::Hardcopy(..)) => [&[ESC, b'U', b'L'], &body[..]].concat(),
            _ => {
                body.truncate(u8::MAX.into());
                [vec![ESC, letter, body.len() as u8], body].concat()
            }
        }
    }

    /// The first response in what a display has sent, and its length. `None` means that it is
    /// incomplete: call again with more bytes.
    ///
    /// The KIT sends bare bytes, so only the question tells their meaning: `asked` is the one
    /// whose answer comes next. Other displays ignore it.
    pub fn decode(device: &Device, bytes: &[u8], asked: Option<Action>) -> Option<(Self, usize)> {
        let (&first, rest) = bytes.split_first()?;
        if device.family == Family::Kit {
            return Some(match (asked, first) {
                (Some(Action::Hardcopy(area)), _) => {
                    let (x, y) = (area.x1.min(area.x2), area.y1.min(area.y2));
                    let length = device.picture_format.measure(bytes).ok()?;
                    (
                        Self::Hardcopy(Point { x, y }, bytes[..length].to_vec()),
                        length,
                    )
                }
                (Some(Action::ReadPort(port)), value) => {
                    (Self::Input(PortValue { port, value }), 1)
                }
                (Some(Action::SendKey), code) => (Self::HeldKey(code), 1),
                (_, 0) => (Self::Bytes(vec![0]), 1),
                (_, code) => (Self::Touch(code), 1),
            });
        }
        // A hardcopy is the command that would draw it.
        if bytes.starts_with(&[ESC, b'U', b'L']) && device.takes_inline_pictures() {
            let decoded = device.decode(bytes)?;
            if let Item::Call(call) = decoded.item
                && let Some(Action::InlinePicture(at, picture)) = call.action()
            {
                return Some((Self::Hardcopy(at, picture.to_vec()), decoded.length));
            }
        }
        match Self::counted(bytes) {
            Ok(found) => Some(found),
            Err(Stop::Incomplete) => None,
            Err(Stop::Invalid) => {
                let length = 1 + rest.iter().take_while(|byte| **byte != ESC).count();
                Some((Self::Bytes(bytes[..length].to_vec()), length))
            }
        }
    }

    /// The first response that `pick` takes, and where it stands. This tries every position, so it
    /// also finds one that follows other bytes which look like the start of a response.
    pub fn find<T>(bytes: &[u8], pick: impl Fn(Self) -> Option<T>) -> Option<(T, Range<usize>)> {
        (0..bytes.len()).find_map(|at| {
            let (response, length) = Self::counted(&bytes[at..]).ok()?;
            Some((pick(response)?, at..at + length))
        })
    }

    /// Reads `ESC letter count fields` in the format of any display, since a host may not know yet
    /// which one it talks to.
    fn counted(bytes: &[u8]) -> Result<(Self, usize), Stop> {
        let mut reader = Reader::new(bytes);
        if reader.byte()? != ESC {
            return Err(Stop::Invalid);
        }
        let [letter, count] = reader.array()?;
        // A macro can send any bytes, and a wrong count would swallow the responses after them.
        let fits = |format: &&ResponseFormat| format.letter == letter && format.has_count(count);
        let format = responses::all().iter().find(fits).ok_or(Stop::Invalid)?;
        let mut body = Reader::new(reader.take(count.into())?);
        let numbers = format
            .number_widths()
            .map(|width| Ok(body.size(width)? as i32));
        let numbers: Vec<_> = numbers.collect::<Result<_, _>>()?;
        let response = Self::from_fields(letter, &numbers, body.rest()).ok_or(Stop::Invalid)?;
        Ok((response, reader.position()))
    }
}

impl fmt::Display for Response {
    /// One line of plain ASCII, as `kitc run` prints it.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (letter, numbers, data) = self.fields();
        let numbers: String = numbers.iter().map(|number| format!(" {number}")).collect();
        let answer = format!("answer {}", char::from(letter));
        match self {
            Self::Touch(_) => write!(f, "touch{numbers}"),
            Self::Menu(_) => write!(f, "menu{numbers}"),
            Self::Gauge(Gauge::Bar, _) => write!(f, "bar{numbers}"),
            Self::Gauge(Gauge::Instrument, _) => write!(f, "instrument{numbers}"),
            Self::Port(_) => write!(f, "port{numbers}"),
            Self::Matrix(_) => write!(f, "matrix{numbers}"),
            Self::Area(contact, Point { x, y }) => {
                write!(f, "area {} {x} {y}", Contact::WORDS[*contact as usize])
            }
            Self::Hardcopy(..) => write!(f, "hardcopy {}", data.len()),
            Self::Bytes(_) => write!(f, "bytes {}", quote(data)),
            Self::Voltage(channel, millivolts) => {
                let [low, high] = millivolts.to_le_bytes();
                write!(f, "{answer} {channel} {low} {high}")
            }
            Self::Version(_) | Self::Title(_) => write!(f, "{answer} {}", quote(data)),
            Self::UserValue(..) if !data.is_empty() => {
                write!(f, "{answer}{numbers} {}", quote(data))
            }
            _ => {
                write!(f, "{answer}{numbers}")?;
                data.iter().try_for_each(|byte| write!(f, " {byte}"))
            }
        }
    }
}
