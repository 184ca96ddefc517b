//! Which character stands at which code.

use std::ops::RangeInclusive;

/// The symbols that the compiler manual's character tables show for the terminal fonts.
const CONTROLS: &str = "␀⇧⇩⇨⇦✓♪⍾⌫⇥␊⤓␌␍␎␏０１２３４５６７８９◷␛↑↓→←";

/// Codes from 127: code page 437, except for 128, 158, 254 and 255, which follow the vendor's
/// font files.
const UPPER: &str = concat!(
    "⌂",
    "€üéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥ßƒáíóúñÑªº¿⌐¬½¼¡«»",
    "░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀",
    "αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²³¯",
);

/// The codes that a font has.
#[derive(Clone, Copy)]
pub enum Codes {
    Ascii,
    /// ASCII, the euro, the umlauts and ß.
    German,
    /// ASCII, the euro, the accented letters and the degree sign.
    Latin,
    /// All but the control codes and the box drawing.
    Text,
    /// All 256, with Ç in place of the euro.
    Terminal,
    Digits,
}

impl Codes {
    pub fn characters(self) -> impl Iterator<Item = (u8, char)> {
        let all = CONTROLS.chars().chain(' '..='~').chain(UPPER.chars());
        (0..=u8::MAX)
            .zip(all)
            .filter(move |(code, _)| self.ranges().iter().any(|range| range.contains(code)))
            .map(move |(code, character)| match (self, character) {
                (Self::Terminal, '€') => (code, 'Ç'),
                _ => (code, character),
            })
    }

    fn ranges(self) -> &'static [RangeInclusive<u8>] {
        match self {
            Self::Ascii => &[32..=127],
            Self::German => &[
                32..=129,
                132..=132,
                142..=142,
                148..=148,
                153..=154,
                158..=158,
            ],
            Self::Latin => &[32..=154, 160..=167, 225..=225, 248..=248],
            Self::Text => &[32..=175, 224..=255],
            Self::Terminal => &[0..=255],
            Self::Digits => &[b'+'..=b'+', b'-'..=b'.', b'0'..=b':'],
        }
    }
}
