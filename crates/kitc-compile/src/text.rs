//! Text on its way from the source to the display's codes.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroU8;

use kitc_assets::font::look_alike;
use kitc_device::ESCAPE;
use kitc_syntax::windows_1252_byte;
use tinyvec::ArrayVec;

use crate::{Code, Diagnostic, Place};

/// Characters stay characters until the font that shows them is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Piece {
    /// A number or hex digits: no table changes it.
    Byte(u8),
    Character {
        written: char,
        /// Its code in the table that was in force where it stands.
        in_table: Option<u8>,
    },
}

impl Piece {
    /// The byte that the vendor's compiler gives, or the character if it could not have read it.
    #[inline]
    pub fn byte(self) -> Result<u8, char> {
        match self {
            Self::Byte(byte) => Ok(byte),
            Self::Character { written, in_table } => in_table
                .or_else(|| windows_1252_byte(written))
                .ok_or(written),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Text {
    /// A few ASCII characters that no code table changes. Most texts are, and need no allocation.
    Short(ArrayVec<[u8; 20]>),
    Pieces(Box<[Piece]>),
}

impl Default for Text {
    fn default() -> Self {
        Self::Short(ArrayVec::new())
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl FromIterator<Piece> for Text {
    fn from_iter<T: IntoIterator<Item = Piece>>(pieces: T) -> Self {
        Self::Pieces(pieces.into_iter().collect())
    }
}

impl Text {
    pub fn iter(&self) -> impl Iterator<Item = Piece> {
        let (short, pieces): (&[u8], &[Piece]) = match self {
            Self::Short(short) => (short, &[]),
            Self::Pieces(pieces) => (&[], pieces),
        };
        let character = |&byte| Piece::Character {
            written: char::from(byte),
            in_table: None,
        };
        short.iter().map(character).chain(pieces.iter().copied())
    }

    pub fn pieces(&self) -> Cow<'_, [Piece]> {
        match self {
            Self::Short(_) => self.iter().collect(),
            Self::Pieces(pieces) => Cow::Borrowed(pieces),
        }
    }

    pub fn pieces_mut(&mut self) -> &mut [Piece] {
        match self {
            Self::Short(_) => {
                *self = self.iter().collect();
                self.pieces_mut()
            }
            Self::Pieces(pieces) => pieces,
        }
    }

    /// By code table and Windows-1252 alone; else the first character that neither has.
    pub fn bytes(&self) -> Result<Vec<u8>, char> {
        match self {
            Self::Short(short) => Ok(short.to_vec()),
            Self::Pieces(pieces) => pieces.iter().map(|piece| piece.byte()).collect(),
        }
    }

    /// With 0 for each character that has no code yet: enough to find the marks.
    pub fn rough_bytes(&self) -> Vec<u8> {
        self.iter().map(|piece| piece.byte().unwrap_or(0)).collect()
    }

    /// Whether the vendor's compiler can read it, so that it needs no `WinFont`.
    pub fn is_plain(&self) -> bool {
        matches!(self, Self::Short(_)) || self.iter().all(|piece| piece.byte().is_ok())
    }

    /// Whether its characters are all ASCII, and no code table changes one.
    pub fn is_ascii(&self) -> bool {
        let is_ascii = |piece| match piece {
            Piece::Byte(_) => true,
            Piece::Character { written, in_table } => written.is_ascii() && in_table.is_none(),
        };
        matches!(self, Self::Short(_)) || self.iter().all(is_ascii)
    }

    /// As words for kitc itself, such as a font's name.
    pub fn written(&self) -> String {
        let character = |piece| match piece {
            Piece::Byte(byte) => char::from(byte),
            Piece::Character { written, .. } => written,
        };
        self.iter().map(character).collect()
    }

    /// In the codes of a `WinFont`; else the first character that it lacks.
    ///
    /// Text that the vendor's compiler can read keeps its ASCII and its code table's codes, which
    /// may be meant as codes; any other text goes through the font whole. The first `lead` pieces
    /// and the `marks` are instructions to the display: they stay, and a glyph that happens to
    /// have a mark's code is escaped, or is out of reach on a display without `has_escape`.
    pub fn in_font(
        &self,
        codes: &BTreeMap<char, u8>,
        lead: usize,
        marks: &[u8],
        has_escape: bool,
    ) -> Result<Vec<u8>, char> {
        let vendor_can_read = self.is_plain();
        let font_uses = |code: u8| codes.values().any(|&used| used == code);
        let mut bytes = Vec::new();
        for (index, piece) in self.iter().enumerate() {
            let in_font = match piece {
                Piece::Character { written, in_table } if index >= lead => {
                    let is_mark = u8::try_from(written).is_ok_and(|byte| marks.contains(&byte));
                    let keeps_code =
                        vendor_can_read && in_table.map_or(written.is_ascii(), font_uses);
                    let alike =
                        || codes.get(&look_alike(written).filter(|_| piece.byte().is_err())?);
                    let code = codes
                        .get(&written)
                        .or_else(alike)
                        .filter(|code| has_escape || !marks.contains(code));
                    let is_lacking = code.is_none() && !is_mark && in_table.is_none();
                    if is_lacking && !vendor_can_read && piece.byte().is_ok_and(font_uses) {
                        return Err(written);
                    }
                    code.filter(|_| !is_mark && !keeps_code)
                }
                _ => None,
            };
            match in_font {
                Some(&code) if marks.contains(&code) => bytes.extend([ESCAPE, code]),
                Some(&code) => bytes.push(code),
                None => bytes.push(piece.byte()?),
            }
        }
        Ok(bytes)
    }
}

pub(crate) fn unencodable(character: char, place: Place) -> Diagnostic {
    let message = format!(
        "`{character}` (U+{:04X}) has no code on the display",
        u32::from(character)
    );
    // The standard fonts follow code page 437, so its code is the likeliest to be right.
    let code = (0x80..=0xFF).find(|&code| kitc_assets::font::cp437(code) == character);
    let code = code.unwrap_or(0x80);
    let alike = look_alike(character).filter(|&alike| windows_1252_byte(alike).is_some());
    let retype = |alike| {
        format!(
            "type `{alike}` (U+{:04X}), which looks the same",
            u32::from(alike)
        )
    };
    Diagnostic::new(Code::UnencodableCharacter, place, message).hint_if(alike.map(retype)).hint(format!(
        "select a `TextFont`, which takes any character, or give it a code in a `CodeTable`: '{character}' = ${code:02X}"
    ))
}

#[derive(Clone, Debug, Default)]
pub(crate) struct CodeTables {
    in_force: Option<NonZeroU8>,
    codes: crate::FastMap<(NonZeroU8, char), u8>,
}

impl CodeTables {
    /// Table 0 converts nothing.
    pub fn select(&mut self, number: u8) {
        self.in_force = NonZeroU8::new(number);
    }

    pub fn in_force(&self) -> Option<NonZeroU8> {
        self.in_force
    }

    /// The codes of the table that is in force.
    pub fn codes_in_force(&self) -> BTreeMap<char, u8> {
        let codes = self.codes.iter();
        let own = codes.filter(|((table, _), _)| Some(*table) == self.in_force);
        own.map(|(&(_, character), &code)| (character, code))
            .collect()
    }

    pub fn assign(&mut self, table: NonZeroU8, character: char, code: u8) {
        self.codes.insert((table, character), code);
    }

    /// The text as if it were written here.
    pub fn apply(&self, text: &mut [Piece]) {
        for piece in text {
            if let Piece::Character { written, .. } = *piece {
                *piece = self.piece(written);
            }
        }
    }

    /// The text as it would be under each table, and under none.
    pub fn variants<'a>(&'a self, text: &'a Text) -> impl Iterator<Item = Text> + 'a {
        let tables: BTreeSet<_> = self.codes.keys().map(|&(table, _)| Some(table)).collect();
        tables.into_iter().chain([None]).map(|table| {
            let convert = |piece| match piece {
                Piece::Character { written, .. } => self.piece_in(table, written),
                Piece::Byte(_) => piece,
            };
            text.iter().map(convert).collect()
        })
    }

    /// A character to which a table gives this code.
    pub fn character(&self, code: u8) -> Option<char> {
        let matching = self.codes.iter().filter(|(_, own)| **own == code);
        Some(matching.map(|(key, _)| *key).min()?.1)
    }

    /// The text in a pair of quotes.
    pub fn text(&self, written: &str) -> Text {
        let pieces = || written.chars().map(|character| self.piece(character));
        let is_changed = |piece| {
            matches!(
                piece,
                Piece::Character {
                    in_table: Some(_),
                    ..
                }
            )
        };
        let is_kept =
            || written.is_ascii() && !(self.in_force.is_some() && pieces().any(is_changed));
        match written.as_bytes().try_into() {
            Ok(short) if is_kept() => Text::Short(short),
            _ => pieces().collect(),
        }
    }

    fn piece(&self, written: char) -> Piece {
        self.piece_in(self.in_force, written)
    }

    #[inline]
    fn piece_in(&self, table: Option<NonZeroU8>, written: char) -> Piece {
        let in_table = table
            .and_then(|table| self.codes.get(&(table, written)))
            .copied();
        Piece::Character { written, in_table }
    }
}
