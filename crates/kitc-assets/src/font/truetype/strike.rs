//! Bitmaps that a font's designer drew for particular sizes.

use skrifa::raw::tables::bitmap::{BitmapContent, BitmapDataFormat, BitmapMetrics, BitmapSize};
use skrifa::raw::tables::{ebdt::Ebdt, eblc::Eblc};
use skrifa::raw::{FontRead, TableProvider};
use skrifa::{FontRef, Tag};
use ttf_parser::GlyphId;

use crate::font::ink::{Bounds, Ink, PlacedGlyph};

pub(super) struct Strikes<'a> {
    locations: Eblc<'a>,
    images: Ebdt<'a>,
    /// Apple's tables have the same format under other tags, and Windows ignores them.
    pub is_apple: bool,
}

/// How many shades a strike may have to be used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shades {
    OneBit,
    Any,
}

impl<'a> Strikes<'a> {
    pub fn of(font: &FontRef<'a>) -> Option<Self> {
        let read = |locations, images, is_apple| {
            Some(Self {
                locations: Eblc::read(font.data_for_tag(Tag::new(locations))?).ok()?,
                images: Ebdt::read(font.data_for_tag(Tag::new(images))?).ok()?,
                is_apple,
            })
        };
        read(b"EBLC", b"EBDT", false).or_else(|| read(b"bloc", b"bdat", true))
    }

    pub fn sizes(&self) -> Vec<u16> {
        let strikes = self.locations.bitmap_sizes().iter();
        let mut sizes: Vec<u16> = strikes.map(|strike| strike.ppem_y().into()).collect();
        sizes.sort_unstable();
        sizes.dedup();
        sizes
    }

    /// The image of `glyph` at exactly `em` dots per em, if the font has one.
    pub fn glyph(&self, glyph: GlyphId, em: u16, shades: Shades) -> Option<PlacedGlyph> {
        let strikes = self.locations.bitmap_sizes().iter();
        strikes
            .filter(|strike| u16::from(strike.ppem_y()) == em)
            .filter(|strike| match strike.bit_depth() {
                1 => true,
                2 | 4 | 8 => shades == Shades::Any,
                _ => false,
            })
            .find_map(|strike| self.image(strike, glyph))
    }

    fn image(&self, strike: &BitmapSize, glyph: GlyphId) -> Option<PlacedGlyph> {
        let location = strike.location(self.locations.offset_data(), glyph.0.into());
        let image = self.images.data(&location.ok()?).ok()?;
        let (left, top, width, height, advance) = match image.metrics {
            BitmapMetrics::Small(m) => (
                m.bearing_x(),
                m.bearing_y(),
                m.width(),
                m.height(),
                m.advance(),
            ),
            BitmapMetrics::Big(m) => (
                m.hori_bearing_x(),
                m.hori_bearing_y(),
                m.width(),
                m.height(),
                m.hori_advance(),
            ),
        };
        let depth = usize::from(strike.bit_depth());
        let packed = usize::from(width) * depth;
        let (bits, bits_per_row) = match image.content {
            BitmapContent::Data(BitmapDataFormat::BitAligned, bits) => (bits, packed),
            BitmapContent::Data(BitmapDataFormat::ByteAligned, bits) => {
                (bits, packed.next_multiple_of(8))
            }
            _ => return None,
        };
        let bottom = i32::from(top) - i32::from(height);
        let bounds = Bounds::sized(left.into(), bottom, width.into(), height.into());
        Some(PlacedGlyph {
            ink: Ink::from_bits(bounds, bits, bits_per_row, depth),
            advance: advance.into(),
        })
    }
}
