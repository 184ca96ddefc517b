//! The control characters in a display's texts. Each family's datasheet documents them.

use crate::{Device, Family};

pub const NEW_LINE: u8 = b'|';
pub const ESCAPE: u8 = b'\\';
/// In a colour display's key label, what follows is the label of the pressed key.
pub const PRESSED_LABEL: u8 = b'~';

#[derive(Clone, Copy, Debug)]
pub struct TextSyntax {
    /// In the order: on and off, inverted, off and on.
    blink_markers: &'static [u8],
    /// Whether [`ESCAPE`] makes the next code an ordinary one.
    pub has_escape: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextSymbol {
    Letter(u8),
    NewLine,
    /// 0 blinks on and off, 1 inverted, and 2 off and on.
    BlinkMarker(usize),
}

impl Device {
    pub fn text_syntax(&self) -> TextSyntax {
        let (blink_markers, has_escape): (&[u8], bool) = match self.family {
            Family::Edip128 | Family::Plug => (b"~@&", true),
            Family::Edip240 | Family::Edip320 => (b"~@", false),
            Family::Tft => (b"", true),
            Family::Kit => (b"", false),
        };
        TextSyntax {
            blink_markers,
            has_escape,
        }
    }
}

impl TextSyntax {
    /// The control characters, which are not drawn.
    pub fn marks(self) -> Vec<u8> {
        let escape = self.has_escape.then_some(ESCAPE);
        [&[NEW_LINE], escape.as_slice(), self.blink_markers].concat()
    }

    pub fn symbols(self, text: &[u8]) -> impl Iterator<Item = TextSymbol> {
        let mut codes = text.iter().copied();
        std::iter::from_fn(move || match codes.next()? {
            NEW_LINE => Some(TextSymbol::NewLine),
            ESCAPE if self.has_escape => codes.next().map(TextSymbol::Letter),
            code => {
                let marker = self.blink_markers.iter().position(|&own| own == code);
                Some(marker.map_or(TextSymbol::Letter(code), TextSymbol::BlinkMarker))
            }
        })
    }

    /// The codes shown on each line.
    pub fn lines(self, text: &[u8]) -> Vec<Vec<u8>> {
        let (mut lines, mut line) = (Vec::new(), Vec::with_capacity(text.len()));
        for symbol in self.symbols(text) {
            match symbol {
                TextSymbol::Letter(code) => line.push(code),
                TextSymbol::NewLine => lines.push(std::mem::take(&mut line)),
                TextSymbol::BlinkMarker(_) => {}
            }
        }
        lines.push(line);
        lines
    }

    /// Whether the text is one line of codes that are all shown.
    pub fn is_plain(self, text: &[u8]) -> bool {
        // No mark is a letter, a digit or a space.
        let is_letter = |code: &u8| {
            code.is_ascii_alphanumeric()
                || *code == b' '
                || self.symbols(&[*code]).next() == Some(TextSymbol::Letter(*code))
        };
        text.iter().all(is_letter)
    }

    /// What stands before the first `mark` that is not escaped, and what after it.
    pub fn split(self, text: &[u8], mark: u8) -> (&[u8], Option<&[u8]>) {
        let mut at = 0;
        while let Some(&code) = text.get(at) {
            if code == mark {
                return (&text[..at], Some(&text[at + 1..]));
            }
            at += 1 + usize::from(self.has_escape && code == ESCAPE);
        }
        (text, None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{EDIP240, EDIPTFT43, KIT129, PLUGL128};

    #[test]
    fn each_family_obeys_its_own_marks() {
        let lines = |device: &Device| device.text_syntax().lines(br"~&a\|b\");
        assert_eq!(lines(&EDIPTFT43), [b"~&a|b"]);
        assert_eq!(lines(&PLUGL128), [b"a|b"]);
        assert_eq!(lines(&EDIP240), [&br"&a\"[..], br"b\"]);
        assert_eq!(lines(&KIT129), [&br"~&a\"[..], br"b\"]);
    }

    #[test]
    fn a_backslash_makes_the_next_code_ordinary() {
        let lines = EDIPTFT43.text_syntax().lines(br"a\|b\\|c\");
        assert_eq!(lines, [&br"a|b\"[..], b"c"]);
    }

    #[test]
    fn an_escaped_mark_does_not_split() {
        let (normal, pressed) = EDIPTFT43.text_syntax().split(br"a\~\\~b~", PRESSED_LABEL);
        assert_eq!((normal, pressed), (&br"a\~\\"[..], Some(&b"b~"[..])));
    }
}
