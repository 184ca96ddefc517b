//! One face of a TrueType or OpenType file: its character map, outlines and bitmap strikes.

use skrifa::instance::{Location, Size};
use skrifa::metrics::GlyphMetrics;
use skrifa::outline::{DrawSettings, HintingInstance, OutlineGlyphCollection, Target};
use skrifa::{FontRef, MetadataProvider, Tag};
use ttf_parser::{GlyphId, PlatformId};

use super::dropout::DropoutControl;
use super::face::style_of;
use super::outline::{Outline, Point};
use super::{Style, scan, strike};
use crate::AssetError;
use crate::font::MAX_GLYPH_SIZE;
use crate::font::charset::decode_byte;
use crate::font::ink::{Ink, PlacedGlyph};

/// Symbol fonts keep their glyphs at this code point plus the code.
pub(super) const SYMBOL_PAGE: u32 = 0xF000;
/// The slope of a synthesised italic: 12 degrees.
const SLANT: f32 = 0.2126;
/// Hinting programs are not written for smaller sizes, and throw points far out there.
const MIN_HINTED_EM: u16 = 6;
/// Leaves room for the sizes that are tried and found slightly too large.
const MAX_EXTENT: f32 = MAX_GLYPH_SIZE as f32 + 16.0;
/// No glyph that could be stored reaches this far from its origin, in dots.
const MAX_REACH: f32 = 4.0 * MAX_GLYPH_SIZE as f32;

pub(super) struct Typeface<'a> {
    tables: ttf_parser::Face<'a>,
    font: FontRef<'a>,
    outlines: OutlineGlyphCollection<'a>,
    /// Where a variable font has the style that was asked for.
    location: Location,
    /// The part of the style that the face lacks.
    synthesised: Style,
    dropouts: DropoutControl,
}

impl<'a> Typeface<'a> {
    pub fn open(data: &'a [u8], index: u32, style: Style) -> Result<Self, AssetError> {
        let unreadable = |reason: &dyn std::fmt::Display| {
            if data.starts_with(b"wOF") {
                return AssetError::unsuitable(
                    "this is a WOFF web font",
                    "use the same font as a .ttf or .otf file",
                );
            }
            AssetError::unsuitable(
                format!("this is not a usable TrueType or OpenType font: {reason}"),
                "WinFont takes .ttf, .otf, .ttc and .otb files; FXT, BDF and G16 files belong in a `Font` directive",
            )
        };
        let tables = ttf_parser::Face::parse(data, index).map_err(|e| unreadable(&e))?;
        let font = FontRef::from_index(data, index).map_err(|e| unreadable(&e))?;
        let table = |tag| {
            tables
                .raw_face()
                .table(ttf_parser::Tag::from_bytes(tag))
                .unwrap_or_default()
        };

        let own = style_of(table(b"OS/2"), table(b"head"));
        let axes = font.axes();
        let axis = |tag| axes.get_by_tag(Tag::new(tag));
        let can_be_bold = axis(b"wght").is_some_and(|axis| axis.max_value() >= 600.0);
        let can_lean = axis(b"ital").or(axis(b"slnt")).is_some();
        let mut settings = vec![("wght", if style.bold { 700.0 } else { 400.0 })];
        if style.italic {
            settings.extend([("ital", 1.0), ("slnt", -12.0)]);
        }
        Ok(Self {
            outlines: font.outline_glyphs(),
            location: axes.location(settings),
            synthesised: Style {
                bold: style.bold && !own.bold && !can_be_bold,
                italic: style.italic && !own.italic && !can_lean,
            },
            dropouts: DropoutControl::of_program(table(b"prep")),
            tables,
            font,
        })
    }

    pub fn is_monospaced(&self) -> bool {
        self.tables.is_monospaced()
    }

    fn character_maps(&self) -> impl Iterator<Item = ttf_parser::cmap::Subtable<'a>> {
        self.tables
            .tables()
            .cmap
            .into_iter()
            .flat_map(|cmap| cmap.subtables)
    }

    pub fn glyph_of(&self, character: char) -> Option<GlyphId> {
        let in_mac_roman = || {
            // Fonts from classic Mac OS have no other map.
            let mut maps = self.character_maps();
            let map = maps
                .next()
                .filter(|map| map.platform_id == PlatformId::Macintosh && map.encoding_id == 0)?;
            maps.next().is_none().then_some(())?;
            let code = (0..=255)
                .find(|&code| decode_byte(encoding_rs::MACINTOSH, code) == Some(character))?;
            map.glyph_index(code.into())
        };
        self.tables
            .glyph_index(character)
            .or_else(in_mac_roman)
            .filter(|glyph| glyph.0 != 0)
    }

    /// The glyph that a symbol font such as Wingdings has for a code, or for a code point in its page.
    pub fn symbol_glyph(&self, number: u32) -> Option<GlyphId> {
        let map = self
            .character_maps()
            .find(|map| map.platform_id == PlatformId::Windows && map.encoding_id == 0)?;
        let in_page = (number <= 0xFF).then_some(SYMBOL_PAGE + number);
        in_page
            .into_iter()
            .chain([number])
            .find_map(|number| map.glyph_index(number).filter(|glyph| glyph.0 != 0))
    }

    /// The lowest and highest point of each glyph's design, in ems. Blank glyphs are left out.
    pub fn design_extents(&self, glyphs: &[GlyphId]) -> Vec<(GlyphId, (f64, f64))> {
        let metrics = self.font.glyph_metrics(Size::unscaled(), &self.location);
        let em = f64::from(self.tables.units_per_em());
        let extent = |&glyph: &GlyphId| {
            let bounds = metrics.bounds(glyph.0.into())?;
            let [low, high] = [bounds.y_min, bounds.y_max].map(|y| f64::from(y) / em);
            (low < high).then_some((glyph, (low, high)))
        };
        glyphs.iter().filter_map(extent).collect()
    }

    /// The em sizes at which the font has one-bit bitmaps.
    pub fn strike_sizes(&self) -> Vec<u16> {
        strike::sizes(&self.font)
    }

    pub fn rasteriser(&self, em: u16) -> Rasteriser<'_> {
        let size = Size::new(em.into());
        Rasteriser {
            face: self,
            em,
            metrics: self.font.glyph_metrics(size, &self.location),
            // A font whose hinting programs are broken is still drawn, unhinted.
            hinting: (em >= MIN_HINTED_EM)
                .then(|| {
                    HintingInstance::new(&self.outlines, size, &self.location, Target::Mono).ok()
                })
                .flatten(),
        }
    }
}

/// Draws a face's glyphs at one em size.
pub(super) struct Rasteriser<'a> {
    face: &'a Typeface<'a>,
    em: u16,
    metrics: GlyphMetrics<'a>,
    hinting: Option<HintingInstance>,
}

impl Rasteriser<'_> {
    pub fn draw(&self, glyph: GlyphId) -> Result<PlacedGlyph, AssetError> {
        let face = self.face;
        let slant = if face.synthesised.italic { SLANT } else { 0.0 };
        let mut drawn = match strike::glyph(&face.tables, &face.font, glyph, self.em) {
            Some(bitmap) => PlacedGlyph {
                ink: bitmap.ink.slanted(slant),
                ..bitmap
            },
            None => self.draw_outline(glyph, slant)?,
        };
        if face.synthesised.bold {
            let weight = (i32::from(self.em) / 24).max(1);
            drawn.ink = drawn.ink.thickened(weight);
            drawn.advance += weight;
        }
        Ok(drawn)
    }

    fn draw_outline(&self, glyph: GlyphId, slant: f32) -> Result<PlacedGlyph, AssetError> {
        let face = self.face;
        let size = Size::new(self.em.into());
        let scaled_advance = self.metrics.advance_width(glyph.0.into());
        let damaged = |reason: &dyn std::fmt::Display| {
            AssetError::unsuitable(
                format!("the font's glyph {} cannot be drawn: {reason}", glyph.0),
                "the file may be damaged; install it again, or choose another font",
            )
        };

        let mut outline = Outline::default();
        let mut hinted_advance = None;
        if let Some(design) = face.outlines.get(glyph.0.into()) {
            let settings = match &self.hinting {
                Some(hinting) => DrawSettings::hinted(hinting, false),
                None => DrawSettings::unhinted(size, &face.location),
            };
            hinted_advance = design
                .draw(settings, &mut outline)
                .map_err(|e| damaged(&e))?
                .advance_width;
        } else if face.outlines.format().is_some() && face.strike_sizes().is_empty() {
            return Err(damaged(&"its outline is missing"));
        }
        outline.slant(slant);
        let ink = match outline.extent() {
            Some((low, high)) if !is_storable(low, high) => {
                return Err(AssetError::unsuitable(
                    format!(
                        "the font's glyph {} would be more than {MAX_GLYPH_SIZE} dots across",
                        glyph.0
                    ),
                    "give a smaller size",
                ));
            }
            Some(_) => scan::convert(&outline, face.dropouts, self.em),
            None => Ink::default(),
        };
        let advance = hinted_advance.or(scaled_advance).unwrap_or(0.0);
        Ok(PlacedGlyph {
            ink,
            advance: advance.round().clamp(0.0, MAX_REACH) as i32,
        })
    }
}

fn is_storable(low: Point<f32>, high: Point<f32>) -> bool {
    (high.x - low.x).max(high.y - low.y) <= MAX_EXTENT && low.x.abs().max(low.y.abs()) <= MAX_REACH
}
