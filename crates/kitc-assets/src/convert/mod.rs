//! From picture files to the objects that a display stores, one function per kind of object.
//!
//! A file that already holds the object passes through once it is found sound. So does a file
//! named `*.bin`, whatever the options say.

mod frames;
mod gauge;
mod instrument;
mod notice;
mod overview;
mod picture;
mod tiles;
mod visibility;

pub use gauge::{NeedleSize, gauge};
pub use instrument::instrument;
pub use notice::Notice;
pub use overview::{Overview, animation_overview, sheet};
pub use picture::{animation, button, inline_picture, picture};
pub use tiles::{border, pattern};

use crate::source::SourceFile;
pub use crate::source::{Input, Link, Linked};
use crate::stored::{G16, Instrument};
use crate::{AssetError, PictureOptions, Rgb, Size, limits};

/// An object in the form that the display stores.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Converted {
    pub bytes: Vec<u8>,
    /// The greatest width and height of its images.
    pub size: Size,
    /// The number of its images.
    pub frames: usize,
    pub notices: Vec<Notice>,
}

impl Converted {
    fn unchanged(bytes: &[u8], size: Size, frames: usize) -> Self {
        Self {
            bytes: bytes.to_vec(),
            size,
            frames,
            notices: Vec::new(),
        }
    }
}

/// How many pixels converting these files may unpack, judged by their headers.
pub fn most_pixels(files: &[Input], options: &PictureOptions) -> u64 {
    let of_file = |file: &Input| {
        // Opening a stored object would unpack it.
        if G16::matches(file.bytes) || Instrument::object_in(file.bytes).is_some() {
            return limits::MAX_STORED_PIXELS;
        }
        // Opening a drawing would parse it, and it is never drawn larger than this.
        if file.is_drawing() {
            return options.max_size.size.area() as u64;
        }
        SourceFile::open(file, options, Rgb::BLACK)
            .map_or(0, |file| file.size.area() as u64 * file.delays.len() as u64)
    };
    files.iter().map(of_file).sum()
}

/// Takes a lone `*.bin` file as the stored object, which `inspect` validates.
/// One that fails, but has the content of a picture file, is left to be converted.
fn from_bin(
    files: &[Input],
    inspect: impl FnOnce(&[u8]) -> Result<(Size, usize), AssetError>,
) -> Result<Option<Converted>, AssetError> {
    match files {
        [file] if file.has_extension("bin") => match inspect(file.bytes) {
            Ok((size, frames)) => Ok(Some(Converted::unchanged(file.bytes, size, frames))),
            Err(_) if file.is_picture() => Ok(None),
            Err(error) => Err(error.in_file(0)),
        },
        _ => Ok(None),
    }
}
