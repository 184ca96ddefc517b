//! Rasterises TrueType glyphs to fill a given cell. Text is never set from these outlines at
//! their own proportions, so this scales each axis by itself and does without hinting.

use ab_glyph::{Font, FontRef, OutlinedGlyph, PxScaleFactor, point};

use crate::ink::Ink;
use crate::recipe::Room;

/// A TrueType face at one size.
pub struct Face {
    pub file: fn() -> &'static [u8],
    /// Pixels from the baseline to the top of `H`, and of `x`.
    pub cap_height: f32,
    pub x_height: f32,
    /// Horizontal scale over vertical scale, for a glyph that has the room.
    pub aspect: f32,
}

/// Sub-pixel positions tried, to find the one with the sharpest stems.
const PHASES: u8 = 8;

impl Face {
    pub fn ink(&self, character: char, room: Room) -> Option<Ink> {
        let font = FontRef::try_from_slice((self.file)()).ok()?;
        let outline_of = |character| font.outline(font.glyph_id(character));
        // The outline's `min.y` is its top and `max.y` its bottom, measured upwards.
        let scale_for = |character, pixels: f32| Some(pixels / outline_of(character)?.bounds.min.y);
        let capitals = scale_for('H', self.cap_height)?;
        let natural = match character.is_lowercase() {
            true => scale_for('x', self.x_height)?,
            false => capitals,
        };

        let outline = outline_of(character)?;
        let (top, bottom) = (outline.bounds.min.y, outline.bounds.max.y);
        let limit = |pixels: usize, units: f32| (pixels as f32 + 0.45) / units.max(1.0);
        let vertical = natural
            .min(limit(room.ascent, top))
            .min(limit(room.ascent + room.descent, top - bottom));
        let overhang = (-bottom * vertical - room.descent as f32 - 0.45).max(0.0);
        let horizontal = (capitals * self.aspect).min(room.width as f32 / outline.bounds.width());

        let candidates = (0..PHASES).map(|phase| {
            let position = point(f32::from(phase) / f32::from(PHASES), -overhang);
            let glyph = font
                .glyph_id(character)
                .with_scale_and_position(1.0, position);
            let scale = PxScaleFactor {
                horizontal,
                vertical,
            };
            threshold(&OutlinedGlyph::new(glyph, outline.clone(), scale))
        });
        let sharpest = candidates.min_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(sharpest.0)
    }
}

/// The pixels that are at least half covered, and how much coverage that rounded away.
fn threshold(glyph: &OutlinedGlyph) -> (Ink, f32) {
    let bounds = glyph.px_bounds();
    let mut rows = vec![vec![false; bounds.width() as usize]; bounds.height() as usize];
    let mut blur = 0.0;
    glyph.draw(|x, y, coverage| {
        rows[y as usize][x as usize] = coverage >= 0.5;
        blur += (coverage * (1.0 - coverage)).max(0.0);
    });
    (Ink::new(rows, -bounds.min.y as isize), blur)
}
