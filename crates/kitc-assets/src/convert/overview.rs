//! All images of an object on one sheet.

use crate::sheet::{label, on_background};
use crate::stored::G16;
use crate::{AssetError, Bitmap, Colours, Grid, Rgb565, Size, limits};

const GAP: usize = 8;
const LABEL_SCALE: u16 = 2;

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
        bmp: sheet(&images, object.first)?.to_bmp()?,
        first: object.first,
        last: object.first + (object.images.len() - 1) as u8,
    })
}

/// The images in reading order, numbered from `first`, on grey where they are transparent.
pub fn sheet(images: &[Bitmap], first: u8) -> Result<Bitmap, AssetError> {
    let caption = label("000", LABEL_SCALE).size();
    let caption_height = usize::from(caption.height) + GAP / 2;
    let largest = Size::around(images.iter().map(Bitmap::size));
    let step_x = usize::from(largest.width.max(caption.width)) + GAP;
    let step_y = caption_height + usize::from(largest.height) + GAP;
    // Up to eight go in one row, more in a rough square.
    let columns = images.len().isqrt().max(8).min(images.len()).max(1);
    let side = |count: usize, step: usize| u32::try_from(count * step + GAP).unwrap_or(u32::MAX);
    let size = limits::check_size(
        side(columns, step_x),
        side(images.len().div_ceil(columns), step_y),
    )
    .map_err(|error| AssetError {
        cause: format!(
            "{} images of {largest} do not fit on one sheet",
            images.len()
        ),
        remedy: "do without the overview, or use fewer or smaller images".to_owned(),
        ..error
    })?;
    let mut pixels = Grid::filled(size, Rgb565::WHITE.0);
    for (index, image) in images.iter().enumerate() {
        let number = label(&(usize::from(first) + index).to_string(), LABEL_SCALE);
        let x = (index % columns * step_x + GAP) as u16;
        let y = index / columns * step_y + GAP;
        pixels.paste(x, y as u16, &number);
        pixels.paste(x, (y + caption_height) as u16, &on_background(image));
    }
    Ok(Bitmap {
        colours: Colours::Direct { transparent: None },
        pixels,
    })
}
