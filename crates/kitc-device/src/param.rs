//! One parameter of a command: its bytes, its range and its meaning.

use std::{fmt, ops::RangeInclusive};

use crate::call::join;
use crate::{Kind, MacroKind, ObjectId, Orientation, PictureFormat};

/// How a value is sent. Numbers are unsigned and little-endian.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wire {
    Byte,
    Word,
    Long,
    /// Bytes closed by NUL.
    Text {
        limit: Option<usize>,
    },
    /// Bytes with no end mark: they run up to the next command.
    OpenText,
    /// A count byte, then 1 to `most` bytes. A count of 0 stands for 256.
    CountedBytes {
        most: usize,
    },
    /// A count byte, then 1 to 255 16-bit numbers.
    CountedWords,
    /// Exactly this many bytes.
    FixedBytes(usize),
    /// A picture, whose header gives its length.
    Picture(PictureFormat),
}

impl Wire {
    /// The width in bytes, if the value is one number. Text, data and lists have none: they come
    /// last in their command, and take the rest of the source line.
    pub fn number_width(self) -> Option<usize> {
        match self {
            Self::Byte => Some(1),
            Self::Word => Some(2),
            Self::Long => Some(4),
            _ => None,
        }
    }

    pub fn is_number(self) -> bool {
        self.number_width().is_some()
    }

    /// The greatest number that fits: of the value, or of each of its elements.
    pub fn max(self) -> i32 {
        match self {
            Self::Word | Self::CountedWords => 0xFFFF,
            Self::Long => i32::MAX,
            _ => 0xFF,
        }
    }
}

/// What a parameter is used for, so that a check can treat all commands alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    X,
    Y,
    Colour,
    /// A character that picks an option, such as `'N'`.
    Letter,
    /// Names a stored object without running it now. See [`Param::object`].
    Object(Kind),
    /// Runs this macro at once, one call level down.
    MacroCall(MacroKind),
    /// The two ends of a series of macros that runs later.
    FirstMacro(MacroKind),
    LastMacro(MacroKind),
    /// Runs the touch macro of this number, or is sent to the host. 0 does neither.
    TouchCode,
    /// The menu macro or code of a menu's first item; the others follow it.
    MenuCode,
    /// Text in the font of [`crate::Lettering::Text`].
    Text,
    /// A key's label, whose first letter may be the alignment: `C`, `L` or `R`.
    Label,
    /// A direction letter, an alignment letter, the label, then `|` before each item.
    MenuLabel,
    /// Menu items, separated by `|`.
    MenuItems,
    TerminalText,
    /// Two points of a scale: `"0=0.0;100=12.5"`.
    Format,
}

/// The values that the datasheet allows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Range(pub(crate) Vec<RangeInclusive<i32>>);

impl Range {
    #[inline]
    pub fn contains(&self, value: i32) -> bool {
        (self.0.iter()).any(|span| *span.start() <= value && value <= *span.end())
    }

    pub fn spans(&self) -> &[RangeInclusive<i32>] {
        &self.0
    }
}

impl fmt::Display for Range {
    /// `0..32 or 255`
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, span) in self.0.iter().enumerate() {
            match index {
                0 => {}
                _ if index + 1 == self.0.len() => f.write_str(" or ")?,
                _ => f.write_str(", ")?,
            }
            write!(f, "{}", span.start())?;
            if span.end() != span.start() {
                write!(f, "..{}", span.end())?;
            }
        }
        Ok(())
    }
}

/// What one value of a parameter stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Meaning {
    pub value: i32,
    pub text: &'static str,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Param {
    pub name: &'static str,
    pub wire: Wire,
    pub role: Role,
    /// The values that stand for something, ascending: all of a mode's, or a number's special ones.
    pub meanings: Vec<Meaning>,
    /// The unit, or whatever else the name does not say.
    pub(crate) note: &'static str,
    pub(crate) range: Range,
    /// The range on a screen turned by 90 degrees, if it depends on that.
    pub(crate) portrait: Option<Range>,
    /// Whether 0 stands for "none" or "built in" rather than a stored object.
    pub(crate) zero_is_none: bool,
}

impl Param {
    /// The documented values: of the number, or of each element of a list.
    #[inline]
    pub fn range(&self, orientation: Orientation) -> &Range {
        let last = |range: &Range| range.0.last().map(|span| *span.end());
        match (&self.portrait, orientation) {
            (Some(portrait), Orientation::Portrait) => portrait,
            (Some(portrait), Orientation::Unknown) if last(portrait) > last(&self.range) => {
                portrait
            }
            _ => &self.range,
        }
    }

    /// A number as a source writes it: `7`, or `'N'` if it is a letter that picks an option.
    pub fn format_value(&self, value: i32) -> String {
        match (self.role, u8::try_from(value)) {
            (Role::Letter, Ok(letter @ b'A'..=b'Z')) => format!("'{}'", char::from(letter)),
            _ => value.to_string(),
        }
    }

    /// A range of this parameter as a source writes its values.
    pub fn spell(&self, range: &Range) -> String {
        let values = range.0.iter().cloned().flatten();
        match self.role {
            Role::Letter => join(values.map(|value| self.format_value(value)), ", "),
            _ => range.to_string(),
        }
    }

    /// The unit and the meanings: `tenths of a second; 0 = no blinking`. It may be empty.
    pub fn explanation(&self) -> String {
        let meaning = |&Meaning { value, text }| format!("{} = {text}", self.format_value(value));
        let meanings = join(self.meanings.iter().map(meaning), ", ");
        join(
            [self.note, &meanings]
                .iter()
                .filter(|part| !part.is_empty()),
            "; ",
        )
    }

    /// The stored object, on page 0, that must exist for this value to work.
    /// There is none for a value that means "none" or a built-in font.
    #[inline]
    pub fn object(&self, value: i32) -> Option<ObjectId> {
        let kind = match self.role {
            Role::Object(kind) => kind,
            Role::MacroCall(kind) | Role::FirstMacro(kind) | Role::LastMacro(kind) => {
                Kind::Macro(kind)
            }
            _ => return None,
        };
        let number = u8::try_from(value).ok()?;
        (number != 0 || !self.zero_is_none).then(|| ObjectId::new(kind, number))
    }
}

impl fmt::Display for Param {
    /// As in a signature: `x1`, `"text"`, `data...` or `<file>`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.name;
        match self.wire {
            Wire::Byte | Wire::Word | Wire::Long => f.write_str(name),
            Wire::Text { .. } | Wire::OpenText => write!(f, "\"{name}\""),
            Wire::CountedBytes { .. } | Wire::CountedWords | Wire::FixedBytes(_) => {
                write!(f, "{name}...")
            }
            Wire::Picture(_) => write!(f, "<{name}>"),
        }
    }
}
