//! Which colour pictures, patterns and borders give to a pixel of the screen.

use std::sync::Arc;

use kitc_assets::stored::{Border, Pattern};
use kitc_assets::{Bitmap, Pixel, Rgb565};
use kitc_device::Colour;

use crate::{Axes, BitmapStyle, BorderStyle, Ink, Point, Rect};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PixelColour {
    /// Whatever the display's palette has under this number when the pixel is drawn.
    Palette(u8),
    Direct(Rgb565),
}

impl PixelColour {
    pub const TRANSPARENT: Self = Self::Palette(Colour::TRANSPARENT);
}

/// A picture, with the place and the settings that it is drawn with.
#[derive(Clone, Debug)]
pub struct Sprite {
    pub bitmap: Arc<Bitmap>,
    pub corner: Point,
    pub style: BitmapStyle,
}

impl Sprite {
    pub fn rect(&self) -> Rect {
        self.style.pose.rect(self.corner, self.bitmap.size())
    }

    /// Gives the x and y in the bitmap for a place on the screen.
    pub fn source(&self) -> impl Fn(Point) -> (u16, u16) + Copy + use<> {
        self.style.pose.source(self.rect())
    }
}

/// An 8×8 pattern of one bit a pixel. Inferred: patterns line up with the screen's corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dots(pub [u8; 8]);

impl Dots {
    pub const SOLID: Self = Self([0xFF; 8]);

    pub fn has(self, place: Point) -> bool {
        self.0[(place.y & 7) as usize] << (place.x & 7) & 0x80 != 0
    }
}

/// For a colour display's stored pattern, which lines up as [`Dots`] do.
pub fn pattern_pixel(pattern: &Pattern, ink: Ink, place: Point) -> PixelColour {
    let (x, y) = ((place.x & 7) as u16, (place.y & 7) as u16);
    let value = pattern.bitmap.pixels.get(x, y).unwrap_or(0);
    match pattern.bitmap.colours.pixel(value) {
        Pixel::Transparent(_) => PixelColour::TRANSPARENT,
        Pixel::Opaque(colour) if !pattern.is_monochrome() => PixelColour::Direct(colour),
        _ => PixelColour::Palette(if value == 1 { ink.fg } else { ink.bg }),
    }
}

/// For a colour display's border, which repeats its middle tiles to fill `rect`.
pub fn border_pixels(
    border: &Border,
    style: BorderStyle,
    rect: Rect,
    is_pressed: bool,
) -> impl Fn(Point) -> PixelColour {
    let pressed = border.pressed.as_ref().filter(|_| is_pressed);
    let image = pressed.unwrap_or(&border.normal);
    let takes_colours = border.is_recolourable();
    let (axes, extent) = Axes::filling(rect, style.angle);
    move |place| {
        let point = axes.inner(place);
        let x = Border::tiled(point.x as u16, extent.width());
        let y = Border::tiled(point.y as u16, extent.height());
        let index = image.get(x, y).unwrap_or(0);
        match (index, border.colours.pixel(index)) {
            (1..=3, _) if takes_colours => PixelColour::Palette(style.colours[index as usize - 1]),
            (_, Pixel::Opaque(colour)) if !takes_colours => PixelColour::Direct(colour),
            _ => PixelColour::TRANSPARENT,
        }
    }
}
