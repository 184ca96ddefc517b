//! Bitmaps and fonts, and the formats that the displays store them in.
//!
//! This crate is internal to `kitc`: its API may change in any release.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod bitmap;
mod colour;
pub mod convert;
mod error;
mod export;
pub mod font;
mod grid;
pub mod limits;
mod options;
pub mod recover;
mod reduce;
mod sheet;
mod source;
pub mod stored;

pub use bitmap::{Bitmap, Colours, Pixel};
pub use colour::{Rgb, Rgb565};
pub use error::{AssetError, ErrorKind};
pub use grid::{Grid, Size};
pub use options::{
    AlphaThreshold, ColourDepth, Dithering, Gamma, MakeTransparent, MaxSize, PictureFormat,
    PictureOptions, RemoveBorder, Rle, SvgOptions, Sweep,
};
