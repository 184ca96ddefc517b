//! Takes the place of the `svg` module when the Cargo feature is left out.

use super::{Link, Linked, Rgba};
use crate::{AssetError, ErrorKind, Grid, Rgb, Size};

pub(crate) enum Drawing {}

impl Drawing {
    pub fn open(_: &[u8], _: Rgb) -> Result<Self, AssetError> {
        Err(AssetError::new(
            ErrorKind::UnknownFormat,
            "the file is an SVG drawing, and this kitc was built without the feature `svg`",
            "add `features = [\"svg\"]` to the kitc dependency in Cargo.toml",
        ))
    }

    pub fn own_size(&self) -> [f32; 2] {
        match *self {}
    }

    pub fn is_flat(&self) -> bool {
        match *self {}
    }

    pub fn check_work(&self, _: usize, _: [f32; 2]) -> Result<(), AssetError> {
        match *self {}
    }

    pub fn draw(&self, _: Size, _: [f32; 2], _: f32) -> Grid<Rgba> {
        match *self {}
    }
}

pub(crate) fn self_contained(
    _: &[u8],
    _: Rgb,
    _: impl FnMut(&Link) -> Result<Linked, AssetError>,
) -> Result<Option<Vec<u8>>, AssetError> {
    Ok(None)
}
