//! Turns an outline into dots that say how much of each is covered.

use ab_glyph_rasterizer::{Rasterizer, point};

use super::outline::Outline;
use crate::font::ink::{Bounds, Ink, SOLID};

pub(super) fn convert(outline: &Outline) -> Ink {
    let Some((low, high)) = outline.extent() else {
        return Ink::default();
    };
    // The rasteriser writes one dot past each edge.
    let bounds = Bounds {
        left: low.x.floor() as i32 - 1,
        right: high.x.ceil() as i32 + 1,
        bottom: low.y.floor() as i32,
        top: high.y.ceil() as i32,
    };
    let mut rasteriser = Rasterizer::new(bounds.width() as usize, bounds.height() as usize);
    for segment in outline.contours().iter().flatten() {
        let at = |index: usize| {
            let own = segment.points()[index];
            point(own.x - bounds.left as f32, own.y - bounds.bottom as f32)
        };
        match segment.points().len() {
            2 => rasteriser.draw_line(at(0), at(1)),
            3 => rasteriser.draw_quad(at(0), at(1), at(2)),
            _ => rasteriser.draw_cubic(at(0), at(1), at(2), at(3)),
        }
    }
    let mut ink = Ink::blank(bounds);
    rasteriser.for_each_pixel_2d(|x, y, covered| {
        // The overlapping contours of a variable font cover a dot more than once.
        let level = (covered.min(1.0) * f32::from(SOLID)).round() as u8;
        ink.shade(bounds.left + x as i32, bounds.bottom + y as i32, level);
    });
    ink.trimmed()
}
