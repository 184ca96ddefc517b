//! What can go wrong inside a display.

use kitc_device::{Call, Device, Kind, ObjectId};

#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum Problem {
    #[error("{0} calls itself without end, so a real display would stop answering")]
    EndlessMacro(ObjectId),
    #[error("the macros were stopped: they draw or wait far more than any screen needs")]
    Overload,
    #[error("{0} was not run: calls go at most {depth} levels deep", depth = Device::CALL_DEPTH)]
    NestingTooDeep(ObjectId),
    #[error("{0} is not stored")]
    MissingObject(ObjectId),
    #[error("{id} cannot be read: {cause}")]
    DamagedObject { id: ObjectId, cause: String },
    #[error("the picture in #UL cannot be read: {0}")]
    DamagedPicture(String),
    /// With the first few of them.
    #[error("the bytes {} are no command of this display", hex(.0))]
    Undecodable(Vec<u8>),
    /// A command names a bar graph, a key or the like that no command has defined.
    #[error("{0} is not defined")]
    Undefined(String),
    #[error("#{letters}: {cause}")]
    BadValue {
        letters: &'static str,
        cause: String,
    },
    /// The compiler warns of these too.
    #[error("#{letters}: {cause}")]
    OutOfRange {
        letters: &'static str,
        cause: String,
    },
    #[error("a touch area was left out: the display keeps at most {0}")]
    TooManyTouchAreas(u8),
    #[error("an answer was dropped: nobody empties the send buffer")]
    SendBufferFull,
    #[error("input was ignored: the display is powered down")]
    Asleep,
    #[error("text past its first 20,000 characters is not simulated")]
    LongText,
    #[error("{0} is not simulated")]
    Unsimulated(&'static str),
}

pub type Outcome<T = ()> = Result<T, Problem>;

impl Problem {
    pub fn undefined(what: &str, number: u8) -> Self {
        Self::Undefined(format!("{what} {number}"))
    }

    pub fn bad_value(call: &Call, cause: impl ToString) -> Self {
        Self::BadValue {
            letters: call.command.letters,
            cause: cause.to_string(),
        }
    }

    /// The way out, where there is one to name.
    pub fn remedy(&self) -> Option<&'static str> {
        Some(match self {
            Self::EndlessMacro(_) => "repeat with #MA, #MG or a process instead",
            Self::Overload => "look for macros that call each other many times over",
            Self::NestingTooDeep(_) => "call fewer macros from within one another",
            Self::MissingObject(id) => match id.kind {
                Kind::Font => "define it, or include <default_font.kmi>",
                Kind::Pattern => "define it, or include <default_pattern.kmi>",
                Kind::Border => "define it, or include <default_border.kmi>",
                Kind::Macro(_) => {
                    "define it on this page or on page 0; an empty macro is not stored"
                }
                _ => "define it on this page or on page 0",
            },
            Self::TooManyTouchAreas(_) => "delete the previous screen's areas with #AL 0,0",
            _ => return None,
        })
    }
}

fn hex(bytes: &[u8]) -> String {
    let bytes: Vec<_> = bytes.iter().map(|byte| format!("${byte:02X}")).collect();
    bytes.join(" ")
}
