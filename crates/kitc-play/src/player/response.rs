//! What a display sends. All of it is documented.

use std::fmt;

use kitc_assets::stored::MonoFormat;
use kitc_device::{Call, Device, ESC, Family, Gauge, Item, Op, quote};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Response {
    /// The down or up code of a key or a switch.
    Touch(u8),
    Menu(u8),
    Gauge {
        kind: Gauge,
        number: u8,
        value: u8,
    },
    /// The digital inputs have changed.
    Port(u8),
    Matrix(u8),
    /// In a free touch area.
    Area {
        contact: Contact,
        x: u16,
        y: u16,
    },
    /// Any other `ESC letter length data`.
    Answer {
        letter: u8,
        data: Vec<u8>,
    },
    /// A picture of this many bytes.
    Hardcopy(usize),
    Bytes(Vec<u8>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contact {
    Up,
    Down,
    Drag,
}

impl Response {
    pub(super) fn new(letter: u8, data: Vec<u8>) -> Self {
        let area = |event: u8, x, y| {
            let contact = [Contact::Up, Contact::Down, Contact::Drag][usize::from(event)];
            Self::Area { contact, x, y }
        };
        match (letter, &data[..]) {
            (b'A', &[code]) => Self::Touch(code),
            (b'N', &[code]) => Self::Menu(code),
            (b'B', &[number, value]) => Self::Gauge {
                kind: Gauge::Bar,
                number,
                value,
            },
            (b'F', &[number, value]) => Self::Gauge {
                kind: Gauge::Instrument,
                number,
                value,
            },
            (b'P', &[levels]) => Self::Port(levels),
            (b'M', &[key]) => Self::Matrix(key),
            (b'H', &[event @ ..=2, x, y]) => area(event, x.into(), y.into()),
            (b'H', &[event @ ..=2, x, high_x, y, high_y]) => area(
                event,
                u16::from_le_bytes([x, high_x]),
                u16::from_le_bytes([y, high_y]),
            ),
            _ => Self::Answer { letter, data },
        }
    }

    /// The first response and its length; `None` while it is incomplete.
    pub fn read(device: &Device, bytes: &[u8]) -> Option<(Self, usize)> {
        if device.family == Family::Kit {
            return Self::read_from_kit(bytes, None);
        }
        match bytes {
            [] | [ESC] | [ESC, _] => return None,
            // A hardcopy is the command that would draw it.
            [ESC, b'U', b'L', ..] if device.takes_inline_pictures() => {
                let decoded = device.decode(bytes)?;
                if let Item::Call(call) = decoded.item {
                    let size = call.bytes("file").map_or(0, <[u8]>::len);
                    return Some((Self::Hardcopy(size), decoded.length));
                }
            }
            [ESC, letter, length, rest @ ..] if is_response(*letter, *length) => {
                let data = rest.get(..usize::from(*length))?;
                return Some((Self::new(*letter, data.to_vec()), 3 + data.len()));
            }
            _ => {}
        }
        let length = 1 + bytes[1..].iter().take_while(|byte| **byte != ESC).count();
        Some((Self::Bytes(bytes[..length].to_vec()), length))
    }

    /// The KIT sends bare bytes. kitc has it send a 0, which no key has, before each answer.
    pub(super) fn read_from_kit(bytes: &[u8], asked: Option<&Call>) -> Option<(Self, usize)> {
        let (asked, answer) = match (bytes.split_first()?, asked) {
            ((0, answer), Some(asked)) => (asked, answer),
            ((0, _), None) => return Some((Self::Bytes(vec![0]), 1)),
            ((code, _), _) => return Some((Self::Touch(*code), 1)),
        };
        let (letter, data) = match asked.op() {
            Op::Hardcopy => {
                let size = MonoFormat::Blv.measure(answer).ok()?;
                return Some((Self::Hardcopy(size), 1 + size));
            }
            Op::ReadPort => (b'Y', vec![asked.byte("port")?, *answer.first()?]),
            _ => (b'W', vec![*answer.first()?]),
        };
        Some((Self::Answer { letter, data }, 2))
    }
}

/// A stored macro can send any bytes, and a wrong length would swallow the responses after them.
fn is_response(letter: u8, length: u8) -> bool {
    matches!(
        (letter, length),
        (b'T', 0)
            | (b'A' | b'N' | b'P' | b'M', 1)
            | (b'B' | b'F' | b'X' | b'G' | b'Y', 2)
            | (b'D' | b'H', 3)
            | (b'H', 5)
            | (b'V' | b'J' | b'I' | b'W', _)
    )
}

impl fmt::Display for Response {
    /// One line of plain ASCII.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Touch(code) => write!(f, "touch {code}"),
            Self::Menu(code) => write!(f, "menu {code}"),
            Self::Gauge {
                kind: Gauge::Bar,
                number,
                value,
            } => write!(f, "bar {number} {value}"),
            Self::Gauge { number, value, .. } => write!(f, "instrument {number} {value}"),
            Self::Port(levels) => write!(f, "port {levels}"),
            Self::Matrix(key) => write!(f, "matrix {key}"),
            Self::Area { contact, x, y } => {
                let contact = match contact {
                    Contact::Up => "up",
                    Contact::Down => "down",
                    Contact::Drag => "drag",
                };
                write!(f, "area {contact} {x} {y}")
            }
            Self::Answer { letter, data } => {
                write!(f, "answer {}", char::from(*letter))?;
                match (letter, &data[..]) {
                    (b'V' | b'J', text) => write!(f, " {}", quote(text)),
                    (b'W', [channel, text @ ..]) if !text.is_empty() => {
                        write!(f, " {channel} {}", quote(text))
                    }
                    _ => data.iter().try_for_each(|byte| write!(f, " {byte}")),
                }
            }
            Self::Hardcopy(size) => write!(f, "hardcopy {size}"),
            Self::Bytes(bytes) => write!(f, "bytes {}", quote(bytes)),
        }
    }
}
