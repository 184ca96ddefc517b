//! The sheet of `ExportOverview`: every glyph in a table of sixteen columns.

use super::Font;
use crate::sheet::{BACKGROUND, label, on_background};
use crate::{AssetError, Bitmap, Colours, Grid, Rgb565, Size, limits};

const RULE: Rgb565 = Rgb565::from_rgb([112, 120, 128]);
const MARGIN: u16 = 4;

/// Rows are labelled with their first code, in hexadecimal and decimal, and columns with what to
/// add to it. Rows without a glyph are left out.
pub fn overview(font: &Font) -> Result<Bitmap, AssetError> {
    let mut rows: Vec<u8> = font.glyphs().map(|(code, _)| code & 0xF0).collect();
    rows.dedup();
    let scale = if font.height() < 40 { 2 } else { 4 };
    let padded = |size: Size| Size::new(size.width + 2 * MARGIN + 1, size.height + 2 * MARGIN + 1);
    let cell = padded(Size::around([font.size, label("+F", scale).size()]));
    let corner = padded(label("F0 (240)", scale).size());
    let size = Size::new(
        corner.width + 16 * cell.width + 1,
        corner.height + rows.len() as u16 * cell.height + 1,
    );
    if size.area() as u64 > limits::MAX_PIXELS {
        return Err(AssetError::unsuitable(
            format!("the overview would be {size} pixels, which is too large"),
            "put `ExportOverview: 0` before this font",
        ));
    }

    let mut sheet = Grid::from_fn(size, |x, y| {
        let is_rule = |at: u16, first: u16, pitch: u16| {
            at == 0 || (at >= first && (at - first).is_multiple_of(pitch))
        };
        match (
            x < corner.width || y < corner.height,
            is_rule(x, corner.width, cell.width) || is_rule(y, corner.height, cell.height),
        ) {
            (_, true) => RULE.0,
            (true, _) => Rgb565::WHITE.0,
            _ => BACKGROUND.0,
        }
    });
    let mut centre = |x: u16, y: u16, area: Size, picture: &Grid<u16>| {
        let Size { width, height } = picture.size();
        sheet.paste(
            x + (area.width + 1 - width) / 2,
            y + (area.height + 1 - height) / 2,
            picture,
        );
    };
    let left_of = |column: u8| corner.width + u16::from(column) * cell.width;
    for column in 0..16 {
        let area = Size::new(cell.width, corner.height);
        centre(
            left_of(column),
            0,
            area,
            &label(&format!("+{column:X}"), scale),
        );
    }
    for (row, first) in (0..).zip(rows) {
        let top = corner.height + row * cell.height;
        let area = Size::new(corner.width, cell.height);
        centre(
            0,
            top,
            area,
            &label(&format!("{first:02X} {:>5}", format!("({first})")), scale),
        );
        for column in 0..16 {
            if let Some(glyph) = font.glyph(first + column) {
                centre(left_of(column), top, cell, &on_background(glyph));
            }
        }
    }
    Ok(Bitmap {
        colours: Colours::Direct { transparent: None },
        pixels: sheet,
    })
}
