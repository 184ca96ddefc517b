//! Gives the characters of the `TextFont`s their codes.
//!
//! A character has one code in all fonts that hold it, so a text is right in each of them. Two
//! characters share a code only if no font holds both.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use kitc_device::{Align, Device, PRESSED_LABEL};

use crate::context::Context;
use crate::diagnostic::Reported;
use crate::text::Piece;
use crate::{Code, Place};

/// A character, and its code in the table that was in force where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Character {
    pub written: char,
    in_table: Option<u8>,
}

impl Character {
    pub const SPACE: Self = Self {
        written: ' ',
        in_table: None,
    };

    /// A number counts as the ASCII character that it is the code of.
    pub fn of(piece: Piece) -> Option<Self> {
        let (written, in_table) = match piece {
            Piece::Byte(byte @ b' '..=b'~') => (byte.into(), None),
            Piece::Byte(_) => return None,
            Piece::Character { written, in_table } => (written, in_table),
        };
        (!written.is_ascii_control()).then_some(Self { written, in_table })
    }

    /// The code that it has for any other font.
    pub fn byte(self) -> Option<u8> {
        let Self { written, in_table } = self;
        Piece::Character { written, in_table }.byte().ok()
    }
}

pub(super) struct Codes(BTreeMap<Character, u8>);

impl Codes {
    pub fn characters(&self, held: &BTreeSet<Character>) -> BTreeMap<u8, char> {
        let with_code = |own: &Character| Some((*self.0.get(own)?, own.written));
        held.iter().filter_map(with_code).collect()
    }

    /// Enters the codes in a text, as if a code table had given them.
    pub fn apply(&self, text: &mut [Piece]) {
        for piece in text {
            if let Piece::Character { written, in_table } = *piece
                && let Some(&code) = self.0.get(&Character { written, in_table })
                && piece.byte() != Ok(code)
            {
                let in_table = Some(code);
                *piece = Piece::Character { written, in_table };
            }
        }
    }
}

/// A character for which no code is left.
#[derive(Clone, Copy)]
pub(super) struct Overflow {
    pub character: Character,
    /// The fullest of the fonts that need it.
    pub font: usize,
}

/// The codes that a display obeys in a text, or in a label.
pub(super) fn marks(device: &Device) -> Vec<u8> {
    let mut marks = device.text_syntax().marks();
    marks.extend(device.is_colour().then_some(PRESSED_LABEL));
    marks
}

/// `needs` has the characters of each font. `avoided` codes are given out last.
pub(super) fn assign(
    needs: &[BTreeSet<Character>],
    string_codes: &BTreeSet<u8>,
    avoided: &BTreeSet<u8>,
    device: &Device,
) -> Result<Codes, Overflow> {
    let mut holders: BTreeMap<Character, Vec<usize>> = BTreeMap::new();
    for (font, characters) in needs.iter().enumerate() {
        for &character in characters {
            holders.entry(character).or_default().push(font);
        }
    }
    let mut taken = vec![[None; 256]; needs.len()];
    let mut codes = BTreeMap::new();
    let mut take = |character: Character, fonts: &[usize], code: u8| {
        let at = usize::from(code);
        let is_free = |&font: &usize| taken[font][at].is_none_or(|own| own == character.written);
        let is_taken = fonts.iter().all(is_free);
        if is_taken {
            for &font in fonts {
                taken[font][at] = Some(character.written);
            }
            codes.insert(character, code);
        }
        is_taken
    };

    // A code table outranks Windows-1252, and both outrank the characters that have no code yet.
    let mut waiting: Vec<_> = holders.into_iter().collect();
    waiting.sort_by_key(|(character, _)| character.in_table.is_none());
    waiting.retain(|(character, fonts)| {
        let is_usable = |code: &u8| code.is_ascii() || !string_codes.contains(code);
        let own = character.byte().filter(is_usable);
        !own.is_some_and(|code| take(*character, fonts, code))
    });

    let marks = marks(device);
    let is_plain = |code: &u8| {
        !marks.contains(code) && !string_codes.contains(code) && Align::from_letter(*code).is_none()
    };
    let mut free: Vec<u8> = (128..=255)
        .chain((33..=127).rev())
        .filter(is_plain)
        .collect();
    free.sort_by_key(|code| avoided.contains(code));
    // A code that is free in many fonts is the hardest to find.
    waiting.sort_by_key(|(_, fonts)| Reverse(fonts.len()));
    for (character, fonts) in waiting {
        if !free.iter().any(|&code| take(character, &fonts, code)) {
            let fullest = fonts
                .iter()
                .max_by_key(|&&font| (needs[font].len(), Reverse(font)));
            let font = fullest.copied().unwrap_or_default();
            return Err(Overflow { character, font });
        }
    }
    Ok(Codes(codes))
}

pub(super) fn too_many(
    name: &str,
    count: usize,
    overflow: Overflow,
    place: Place,
    context: &Context,
) -> Reported {
    let message = format!(
        "\"{name}\" would hold {count} characters, and has no code left for `{}`: a font has 224 at most",
        overflow.character.written
    );
    let diagnostic = crate::Diagnostic::new(Code::TooManyCharacters, place, message);
    let by_page = "for languages on pages, give each page its own font: `TextFont: 1[2], ...` holds only the texts of page 2";
    let by_text = "or define it twice, with the region 32-126, and select one of the two in front of each text: such a font holds only the texts that it is selected for";
    let has_pages = context.device().pages_of(kitc_device::Kind::Font) > 1;
    context.fail(match has_pages {
        true => diagnostic.hint(by_page).hint(by_text),
        false => diagnostic.hint(by_text.trim_start_matches("or ")),
    })
}
