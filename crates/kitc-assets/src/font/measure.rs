//! The size of a text on the display, as `STRING_W` and `STRING_H` give it.

use super::Font;

/// The setting of `ESC Z J`, as the vendor documents it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SpaceWidth {
    #[default]
    FromFont,
    LikeDigit,
    Dots(u8),
}

impl From<u8> for SpaceWidth {
    fn from(setting: u8) -> Self {
        match setting {
            0 => Self::FromFont,
            1 => Self::LikeDigit,
            dots => Self::Dots(dots),
        }
    }
}

/// The text settings that change sizes.
///
/// Inferred: the extra dots go on both sides of every character and are not zoomed, a space's
/// width is zoomed, and a code that the font lacks takes no room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextLayout {
    pub zoom_x: u8,
    pub zoom_y: u8,
    /// Dots to the left, and as many to the right, of each character.
    pub extra_width: u8,
    /// Dots above, and as many below, each line.
    pub extra_height: u8,
    pub space: SpaceWidth,
}

impl Default for TextLayout {
    fn default() -> Self {
        Self {
            zoom_x: 1,
            zoom_y: 1,
            extra_width: 0,
            extra_height: 0,
            space: SpaceWidth::FromFont,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TextSize {
    pub width: u32,
    pub height: u32,
}

impl Font {
    /// How far one character moves the text position.
    pub fn advance(&self, code: u8, layout: &TextLayout) -> u32 {
        let width_of = |code| self.glyph(code).map(|glyph| glyph.size().width);
        let width = match layout.space {
            SpaceWidth::LikeDigit if code == b' ' => width_of(b'0').or_else(|| width_of(code)),
            SpaceWidth::Dots(dots) if code == b' ' => Some(dots.into()),
            _ => width_of(code),
        };
        width.map_or(0, |width| {
            u32::from(width) * u32::from(layout.zoom_x) + 2 * u32::from(layout.extra_width)
        })
    }

    pub fn line_height(&self, layout: &TextLayout) -> u32 {
        u32::from(self.height()) * u32::from(layout.zoom_y) + 2 * u32::from(layout.extra_height)
    }

    pub fn line_width(&self, codes: &[u8], layout: &TextLayout) -> u32 {
        codes
            .iter()
            .map(|&code| self.advance(code, layout))
            .fold(0, u32::saturating_add)
    }

    /// The box around lines of the codes shown.
    pub fn measure(&self, lines: &[Vec<u8>], layout: &TextLayout) -> TextSize {
        let count = u32::try_from(lines.len()).unwrap_or(u32::MAX);
        TextSize {
            width: lines
                .iter()
                .map(|line| self.line_width(line, layout))
                .max()
                .unwrap_or(0),
            height: self.line_height(layout).saturating_mul(count),
        }
    }
}
