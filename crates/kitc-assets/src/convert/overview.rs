//! All images of an object on one sheet.

use crate::stored::G16;
use crate::{AssetError, Bitmap, Colors, Grid, Rgb565, Size, limits};

const GAP: usize = 4;
const BACKGROUND: Rgb565 = Rgb565::from_rgb([200; 3]);

/// What `ExportOverview` writes for an animation.
#[derive(Clone, Debug)]
pub struct Overview {
    pub bmp: Vec<u8>,
    /// The numbers of the first and the last image, for the file's name.
    pub first: u8,
    pub last: u8,
}

/// The sheet of a stored animation.
pub fn animation_overview(stored: &[u8]) -> Result<Overview, AssetError> {
    let object = G16::decode(stored)?;
    let images: Vec<_> = object.bitmaps().collect();
    Ok(Overview {
        bmp: sheet(&images)?.to_bmp()?,
        first: object.first,
        last: object.first + (object.images.len() - 1) as u8,
    })
}

/// The images in reading order, on grey that shows through where they are transparent.
pub fn sheet(images: &[Bitmap]) -> Result<Bitmap, AssetError> {
    let cell = Size::around(images.iter().map(Bitmap::size));
    let [step_x, step_y] = [cell.width, cell.height].map(|side| usize::from(side) + GAP);
    // Up to eight go in one row, more in a rough square.
    let columns = images.len().isqrt().max(8).min(images.len()).max(1);
    let side = |count: usize, step: usize| u32::try_from(count * step + GAP).unwrap_or(u32::MAX);
    let size = limits::check_size(
        side(columns, step_x),
        side(images.len().div_ceil(columns), step_y),
    )?;
    let mut pixels = Grid::filled(size, BACKGROUND.0);
    for (index, image) in images.iter().enumerate() {
        let flat = image.to_rgba().map(|color| match color {
            [.., 0] => BACKGROUND.0,
            [red, green, blue, _] => Rgb565::from_rgb([red, green, blue]).0,
        });
        let (x, y) = (
            index % columns * step_x + GAP,
            index / columns * step_y + GAP,
        );
        pixels.paste(x as u16, y as u16, &flat);
    }
    Ok(Bitmap {
        colors: Colors::Direct { transparent: None },
        pixels,
    })
}
