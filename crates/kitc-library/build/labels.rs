//! The outlines of the characters that can label a dial.

use std::error::Error;
use std::fmt::Write;

use ab_glyph::{Font, FontRef, OutlineCurve};

const BEYOND_ASCII: &str = "°±²³µ¼½¾ÄÖÜäöüßΩ€−‰";

/// Rust source for a slice of `Outline`, which is described in `src/dials.rs`.
pub fn table() -> Result<String, Box<dyn Error>> {
    let font = FontRef::try_from_slice(notosans::REGULAR_TTF)?;
    let scale = 2048.0 / font.units_per_em().ok_or("the typeface has no em")?;
    let mut table = String::from("&[\n");
    for character in (' '..='~').chain(BEYOND_ASCII.chars()) {
        let id = font.glyph_id(character);
        if id.0 == 0 {
            return Err(format!("the labels' typeface lacks {character:?}").into());
        }
        let advance = (font.h_advance_unscaled(id) * scale) as u16;
        let path = path_data(
            &font
                .outline(id)
                .map_or(Vec::new(), |outline| outline.curves),
            scale,
        )?;
        writeln!(
            table,
            "Outline {{ character: {character:?}, advance: {advance}, path: {path:?} }},"
        )?;
    }
    Ok(table + "]")
}

fn path_data(curves: &[OutlineCurve], scale: f32) -> Result<String, std::fmt::Error> {
    let (mut data, mut pen) = (String::new(), None);
    for curve in curves {
        let (command, points) = match *curve {
            OutlineCurve::Line(from, to) => ('L', vec![from, to]),
            OutlineCurve::Quad(from, by, to) => ('Q', vec![from, by, to]),
            OutlineCurve::Cubic(from, first, second, to) => ('C', vec![from, first, second, to]),
        };
        if pen != Some(points[0]) {
            write!(
                data,
                "M{:.0} {:.0}",
                points[0].x * scale,
                -points[0].y * scale
            )?;
        }
        let rest = points[1..]
            .iter()
            .map(|point| format!("{:.0} {:.0}", point.x * scale, -point.y * scale));
        write!(data, "{command}{}", rest.collect::<Vec<_>>().join(" "))?;
        pen = points.last().copied();
    }
    Ok(data)
}
