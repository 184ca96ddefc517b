//! Comparing a picture with a reference, for `preview --expect` and for scenarios.

use std::path::Path;

use kitc_assets::{Bitmap, Grid, Size};
use kitc_sim::Rect;
use kitc_sim::picture::{self, MAX_PIXELS};

use crate::error::CliError;
use crate::failure::Failure;
use crate::host::files;

const FILE_SIZE: usize = 256 << 20;

pub struct Change {
    /// In words.
    pub how: String,
    /// The differences in red. `None` if it would be too large.
    pub picture: Option<Bitmap>,
}

pub fn read(path: &Path) -> Result<Grid<[u8; 4]>, Failure> {
    let unusable = |cause: &dyn ToString| CliError::BadReference(path, cause.to_string());
    let decoded = image::load_from_memory(&files::read(path, FILE_SIZE)?);
    let pixels = decoded.map_err(|error| unusable(&error))?.into_rgba8();
    let (width, height) = (pixels.width().try_into(), pixels.height().try_into());
    let grid = width.ok().zip(height.ok()).and_then(|(width, height)| {
        let values = pixels.pixels().map(|pixel| pixel.0).collect();
        Grid::new(Size::new(width, height), values)
    });
    grid.ok_or_else(|| unusable(&"it is larger than any preview").into())
}

/// `None` if the two are alike.
pub fn compare(actual: &Bitmap, expected: &Grid<[u8; 4]>) -> Option<Change> {
    // This is the usual case, and needs no picture.
    if actual.to_rgba() == *expected {
        return None;
    }
    let (size, expected_size) = (actual.size(), expected.size());
    let sizes = format!("it is {size} pixels, and the reference {expected_size}");
    if Size::around([size, expected_size]).area() > MAX_PIXELS {
        let (how, picture) = (sizes, None);
        return Some(Change { how, picture });
    }
    let difference = picture::difference(actual, expected)?;
    let Rect {
        left,
        top,
        right,
        bottom,
    } = difference.rect;
    let how = match difference.pixels {
        _ if size != expected_size => sizes,
        1 => format!("1 pixel, at {left},{top}"),
        count => format!("{count} pixels, from {left},{top} to {right},{bottom}"),
    };
    let picture = Some(difference.picture);
    Some(Change { how, picture })
}

pub fn to_png(picture: &Bitmap) -> Result<Vec<u8>, Failure> {
    let too_large = |error: kitc_assets::AssetError| CliError::PreviewTooLarge(error.to_string());
    Ok(picture.to_png().map_err(too_large)?)
}
