//! What the overview sheets of fonts and of animations share.

use crate::{Bitmap, Grid, Rgb565, Size};

/// A pale grey, on which both the edges of a white image and its transparent pixels show.
pub(crate) const BACKGROUND: Rgb565 = Rgb565::from_rgb([216, 224, 232]);

/// The labels' characters, 3×5 dots each: one octal digit per row.
const LETTERING: [(char, u16); 19] = [
    ('0', 0o75557),
    ('1', 0o26227),
    ('2', 0o71747),
    ('3', 0o71317),
    ('4', 0o55711),
    ('5', 0o74717),
    ('6', 0o74757),
    ('7', 0o71122),
    ('8', 0o75757),
    ('9', 0o75717),
    ('A', 0o25755),
    ('B', 0o65656),
    ('C', 0o34443),
    ('D', 0o65556),
    ('E', 0o74647),
    ('F', 0o74644),
    ('(', 0o12221),
    (')', 0o42224),
    ('+', 0o02720),
];

/// RGB565 pixels, black on white.
pub(crate) fn label(text: &str, scale: u16) -> Grid<u16> {
    let shape_of = |c| {
        LETTERING
            .iter()
            .find(|&&(letter, _)| letter == c)
            .map_or(0, |&(_, shape)| shape)
    };
    let shapes: Vec<u16> = text.chars().map(shape_of).collect();
    let size = Size::new((4 * shapes.len() as u16 - 1) * scale, 5 * scale);
    Grid::from_fn(size, |x, y| {
        let (letter, column, row) = (usize::from(x / scale / 4), x / scale % 4, y / scale);
        let is_ink = column < 3 && shapes[letter] >> (14 - 3 * row - column) & 1 != 0;
        if is_ink {
            Rgb565::BLACK.0
        } else {
            Rgb565::WHITE.0
        }
    })
}

/// The image in RGB565, with the background where it is transparent.
pub(crate) fn on_background(image: &Bitmap) -> Grid<u16> {
    image.to_rgba().map(|colour| match colour {
        [.., 0] => BACKGROUND.0,
        [red, green, blue, _] => Rgb565::from_rgb([red, green, blue]).0,
    })
}
