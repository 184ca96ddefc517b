//! Draws a face's glyphs at one size.

use skrifa::MetadataProvider;
use skrifa::instance::Size;
use skrifa::metrics::GlyphMetrics;
use skrifa::outline::{DrawSettings, HintingInstance, SmoothMode, Target};
use ttf_parser::GlyphId;

use super::outline::{Outline, Point};
use super::strike::Shades;
use super::{Typeface, scan, smooth};
use crate::AssetError;
use crate::font::MAX_GLYPH_SIZE;
use crate::font::ink::{Ink, PlacedGlyph};

/// The slope of a synthesised italic: 12 degrees.
const SLANT: f32 = 0.2126;
/// Hinting programs are not written for smaller sizes, and throw points far out there.
const MIN_HINTED_EM: u16 = 6;
/// Leaves room for the sizes that are tried and found slightly too large.
const MAX_EXTENT: f32 = MAX_GLYPH_SIZE as f32 + 16.0;
/// No glyph that could be stored reaches this far from its origin, in dots.
const MAX_REACH: f32 = 4.0 * MAX_GLYPH_SIZE as f32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::font) enum Rendering {
    /// One bit for a dot, from the tables that Windows reads if the face has them.
    Windows,
    /// One bit for a dot.
    Mono,
    /// With shades. Only heights are hinted, so that letters keep their shapes.
    Smooth,
    /// A pixel font at a size that it was drawn for, which hinting could only harm.
    OnGrid,
}

pub(in crate::font) struct Rasteriser<'a> {
    face: &'a Typeface<'a>,
    em: u16,
    rendering: Rendering,
    metrics: GlyphMetrics<'a>,
    hinting: Option<HintingInstance>,
}

impl Typeface<'_> {
    pub fn rasteriser(&self, em: u16, rendering: Rendering) -> Rasteriser<'_> {
        let target = match rendering {
            Rendering::Windows | Rendering::Mono => Some(Target::Mono),
            Rendering::Smooth => Some(Target::Smooth {
                mode: SmoothMode::Light,
                symmetric_rendering: true,
                preserve_linear_metrics: false,
            }),
            Rendering::OnGrid => None,
        };
        let size = Size::new(em.into());
        Rasteriser {
            // A font whose hinting programs are broken is still drawn, unhinted.
            hinting: target.filter(|_| em >= MIN_HINTED_EM).and_then(|target| {
                HintingInstance::new(&self.outlines, size, &self.location, target).ok()
            }),
            ..self.unhinted_rasteriser(em, rendering)
        }
    }

    pub fn unhinted_rasteriser(&self, em: u16, rendering: Rendering) -> Rasteriser<'_> {
        let size = Size::new(em.into());
        Rasteriser {
            face: self,
            em,
            rendering,
            metrics: self.font.glyph_metrics(size, &self.location),
            hinting: None,
        }
    }
}

impl Rasteriser<'_> {
    pub fn draw(&self, glyph: GlyphId) -> Result<PlacedGlyph, AssetError> {
        let face = self.face;
        let slant = if face.synthesised.italic { SLANT } else { 0.0 };
        let mut drawn = match self.bitmap(glyph) {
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

    /// A bitmap beats the outline where it has the shades that are wanted.
    fn bitmap(&self, glyph: GlyphId) -> Option<PlacedGlyph> {
        let strikes = self.face.strikes.as_ref()?;
        let shades = match self.rendering {
            _ if self.face.is_bitmaps_only => Shades::Any,
            Rendering::Windows if strikes.is_apple => return None,
            Rendering::Smooth => return None,
            _ => Shades::OneBit,
        };
        let mut bitmap = strikes.glyph(glyph, self.em, shades)?;
        if self.rendering != Rendering::Smooth {
            bitmap.ink = bitmap.ink.without_shades();
        }
        Some(bitmap)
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
        if slant != 0.0 {
            outline.slant(slant);
        }
        if self.rendering == Rendering::OnGrid {
            outline.snap_to_grid();
        }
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
            Some(_) => match self.rendering {
                Rendering::Windows | Rendering::Mono => {
                    scan::convert(&outline, face.dropouts, self.em)
                }
                Rendering::Smooth => smooth::convert(&outline),
                Rendering::OnGrid => smooth::convert(&outline).without_shades(),
            },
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
