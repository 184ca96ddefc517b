//! The codes that show characters in the project's fonts, for text that is written at run time.

use std::collections::BTreeMap;

use kitc_assets::font::cp437;
use kitc_device::ObjectId;
use kitc_syntax::windows_1252_byte;

use crate::{ConvertedFont, Objects};

/// Few fonts have all of code page 437, and a code table can name the rest.
const IN_DOS_FONTS: &str = "äöüÄÖÜß°";

#[derive(Clone, Debug)]
pub struct CharacterCodes {
    /// The code table that is in force at the end of the source.
    table: BTreeMap<char, u8>,
    pub fonts: BTreeMap<ObjectId, FontCodes>,
}

#[derive(Clone, Debug)]
pub enum FontCodes {
    /// Code page 437, as in the fonts that a display brings along.
    Dos,
    Windows,
    /// A font that kitc has rendered knows its characters, and needs no code table.
    Own(BTreeMap<char, u8>),
}

impl CharacterCodes {
    pub(crate) fn new(table: BTreeMap<char, u8>, objects: &Objects) -> Self {
        let stored = objects.stored();
        let fonts = stored.filter_map(|one| Some((one.id, FontCodes::of(one.font()?))));
        let fonts = fonts.collect();
        Self { table, fonts }
    }

    /// A font from a file shows what the code table says, ASCII, and the usual characters of
    /// its order.
    pub fn in_font(&self, font: &FontCodes) -> BTreeMap<char, u8> {
        let beyond_ascii: Vec<_> = match font {
            FontCodes::Own(codes) => return codes.clone(),
            FontCodes::Dos => (0x80..=0xFF)
                .map(|code| (cp437(code), code))
                .filter(|&(character, _)| IN_DOS_FONTS.contains(character))
                .collect(),
            FontCodes::Windows => ('\u{A0}'..='™')
                .filter_map(|character| Some((character, windows_1252_byte(character)?)))
                .collect(),
        };
        let ascii = (b' '..=b'~').map(|code| (char::from(code), code));
        let is_free = |(_, code): &(char, u8)| !self.table.values().any(|own| own == code);
        let others = ascii.chain(beyond_ascii.into_iter().filter(is_free));
        others.chain(self.table.clone()).collect()
    }
}

impl FontCodes {
    fn of(converted: &ConvertedFont) -> Self {
        let has_letters_of_windows = || converted.font.glyphs().any(|(code, _)| code >= 0xA0);
        match &converted.codes {
            Some(codes) => Self::Own(codes.clone()),
            None if !converted.is_in_dos_order() && has_letters_of_windows() => Self::Windows,
            None => Self::Dos,
        }
    }
}

impl ConvertedFont {
    /// In Windows order $81 and $8D, the `ü` and `ì` of DOS, are empty or hold the same box.
    pub(crate) fn is_in_dos_order(&self) -> bool {
        let [u_umlaut, i_grave] = [0x81, 0x8D].map(|code| self.font.glyph(code));
        self.codes.is_none() && u_umlaut.is_some() && u_umlaut != i_grave
    }
}
