//! Windows character sets, as the `script` of a `WinFont` numbers them.

use encoding_rs::Encoding;

/// A Windows character set. Of the East Asian ones only the one-byte codes exist here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Charset {
    number: u8,
    name: &'static str,
    /// `None` for code page 437, which encoding_rs lacks.
    encoding: Option<&'static Encoding>,
}

const SYMBOL: u8 = 2;

/// Windows' numbers and names. The vendor's manual shows 0, 1 and 204, and the names of 0 and 204.
static CHARSETS: [Charset; 18] = {
    use encoding_rs as e;
    const fn charset(number: u8, name: &'static str, encoding: &'static Encoding) -> Charset {
        Charset {
            number,
            name,
            encoding: Some(encoding),
        }
    }
    [
        charset(0, "ANSI", &e::WINDOWS_1252_INIT),
        charset(1, "DEFAULT", &e::WINDOWS_1252_INIT),
        charset(SYMBOL, "SYMBOL", &e::WINDOWS_1252_INIT),
        charset(77, "MAC", &e::MACINTOSH_INIT),
        charset(128, "SHIFTJIS", &e::SHIFT_JIS_INIT),
        charset(129, "HANGEUL", &e::EUC_KR_INIT),
        charset(134, "GB2312", &e::GBK_INIT),
        charset(136, "CHINESEBIG5", &e::BIG5_INIT),
        charset(161, "GREEK", &e::WINDOWS_1253_INIT),
        charset(162, "TURKISH", &e::WINDOWS_1254_INIT),
        charset(163, "VIETNAMESE", &e::WINDOWS_1258_INIT),
        charset(177, "HEBREW", &e::WINDOWS_1255_INIT),
        charset(178, "ARABIC", &e::WINDOWS_1256_INIT),
        charset(186, "BALTIC", &e::WINDOWS_1257_INIT),
        charset(204, "RUSSIAN", &e::WINDOWS_1251_INIT),
        charset(222, "THAI", &e::WINDOWS_874_INIT),
        charset(238, "EASTEUROPE", &e::WINDOWS_1250_INIT),
        Charset {
            number: 255,
            name: "OEM",
            encoding: None,
        },
    ]
};

impl Charset {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        CHARSETS.iter().copied()
    }

    pub(super) fn number(self) -> u8 {
        self.number
    }

    pub(super) fn name(self) -> &'static str {
        self.name
    }

    pub(super) fn is_symbol(self) -> bool {
        self.number == SYMBOL
    }

    /// The character at `code`, if the set has one there.
    pub(super) fn character(self, code: u8) -> Option<char> {
        match self.encoding {
            Some(encoding) => decode_byte(encoding, code),
            None => Some(cp437(code)),
        }
    }
}

pub(super) fn decode_byte(encoding: &'static Encoding, code: u8) -> Option<char> {
    encoding
        .decode_without_bom_handling_and_without_replacement(&[code])?
        .chars()
        .next()
}

/// Another character with the same look, for a font that has only one of the two.
pub fn look_alike(character: char) -> Option<char> {
    Some(match character {
        'μ' => 'µ',
        'µ' => 'μ',
        '\u{3A9}' => '\u{2126}',
        '\u{2126}' => '\u{3A9}',
        '\u{2010}' | '\u{2011}' => '-',
        '\u{A0}' | '\u{202F}' => ' ',
        _ => return None,
    })
}

/// Whether it lies in one of Unicode's private use areas, where icon fonts keep their pictures.
pub(super) fn is_icon(character: char) -> bool {
    matches!(character, '\u{E000}'..='\u{F8FF}' | '\u{F0000}'..)
}

/// The character that code page 437, the order of the displays' standard fonts, shows for `code`.
pub fn cp437(code: u8) -> char {
    const CONTROLS: &str = "\0☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
    const FROM_127: &str = "⌂ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»\
        ░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀\
        αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{A0}";
    match code {
        ..32 => CONTROLS.chars().nth(code.into()),
        127.. => FROM_127.chars().nth(usize::from(code - 127)),
        _ => None,
    }
    .unwrap_or(code.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_page_437_has_its_landmarks() {
        let text: String = [31, 65, 0x80, 0x84, 0xB0, 0xDF, 0xE1, 0xF8, 0xFE]
            .map(cp437)
            .iter()
            .collect();
        assert_eq!(text, "▼AÇä░▀ß°■");
    }
}
