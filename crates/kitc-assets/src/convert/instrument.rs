//! Instruments. With the default options the result is confirmed by vendor output; what
//! `MaxSize`, `MakeTransparent`, `AlphaThreshold` and `DoRLE: 0` do to one is inferred.

use rayon::prelude::*;

use super::frames::Frames;
use super::{Converted, Input, Notice};
use crate::grid::Rect;
use crate::reduce::{KEY, keyed, truncated};
use crate::source::{Rgba, is_opaque};
use crate::stored::{Frame, Instrument, InstrumentImage, PackedImage};
use crate::{AssetError, Grid, PictureOptions, Rle, Size, limits};

const ANGLES: [i16; 2] = [270, 270];

/// An instrument from an .I16 file, or from the dial followed by one picture per needle position.
pub fn instrument(files: &[Input], options: &PictureOptions) -> Result<Converted, AssetError> {
    if let [file] = files {
        return from_one_file(file).map_err(|error| error.in_file(0));
    }
    limits::check_frame_count("instrument", files.len(), limits::MAX_INSTRUMENT_FRAMES)?;
    let mut frames = Frames::stills(files, options)?;
    check_sizes(&frames)?;
    let scale = frames.scale(frames.size, options)?;
    let dial = dial_image(&frames.read_one(0, scale, options)?.pixels());
    let pack = |index| {
        let source = frames.read_one(index, scale, options)?;
        let image = overlay(&source.pixels(), &dial.frame.pixels, options.rle);
        Ok((image.pack(), source.shows(is_opaque)))
    };
    // Errors are collected too, so that the first bad file is named whichever thread met it.
    let overlays: Vec<_> = (1..files.len()).into_par_iter().map(pack).collect();
    let (mut images, mut is_visible) = (vec![dial.pack()], false);
    for overlay in overlays {
        let (image, shows): (_, bool) = overlay?;
        images.push(image);
        is_visible |= shows;
    }
    if !is_visible && let Ok(needle) = frames.files[1].first_with_alpha(options) {
        let (alpha, is_one_bit) = (needle.strongest_alpha(), false);
        let is_faint = (1..options.alpha_threshold.0).contains(&alpha);
        frames.notices.extend(is_faint.then_some(Notice::TooFaint {
            file: 1,
            alpha,
            is_one_bit,
        }));
    }
    assemble(scale.to, &images, frames.notices)
}

/// The instrument of a dial and its overlays.
pub(super) fn assemble(
    size: Size,
    images: &[PackedImage],
    notices: Vec<Notice>,
) -> Result<Converted, AssetError> {
    let header = Instrument {
        size,
        key: KEY,
        transparent: true,
        center: [size.width / 2, size.height / 2],
        angles: ANGLES,
        reach: [0; 2],
        images: Vec::new(),
    };
    Ok(Converted {
        bytes: header.encode_with(images)?,
        size,
        frames: images.len(),
        notices,
    })
}

fn from_one_file(file: &Input) -> Result<Converted, AssetError> {
    let Some(object) = Instrument::object_in(file.bytes) else {
        return Err(AssetError::unsuitable(
            if file.is_picture() {
                "an instrument cannot be made of one picture"
            } else {
                "the file is not an instrument"
            },
            "use an .I16 file, or a numbered sequence such as <needle_???.png> whose first picture is the dial; `Gauge` makes one from a dial and a needle",
        ));
    };
    // An .I16 file states the object's length first, and has the editor's settings after it.
    let object = match file.bytes.first_chunk() {
        Some(length) if object.len() < file.bytes.len() => {
            let length = u32::from_le_bytes(*length) as usize;
            object.get(..length).ok_or_else(|| {
                AssetError::damaged(format!(
                    "the I16 file is cut short: it holds {} of the instrument's {length} bytes",
                    object.len()
                ))
            })?
        }
        _ => object,
    };
    let Instrument { size, images, .. } = Instrument::decode(object)?;
    Ok(Converted::unchanged(object, size, images.len()))
}

fn check_sizes(frames: &Frames) -> Result<(), AssetError> {
    let sizes = || frames.files.iter().map(|file| file.size);
    let dial = sizes().next().unwrap_or_default();
    match sizes().enumerate().find(|(_, size)| *size != dial) {
        None => Ok(()),
        Some((index, size)) => Err(AssetError::unsuitable(
            format!("the picture is {size}, but the dial is {dial}"),
            "give every picture of an instrument the size of the first, with transparency around the needle",
        )
        .in_file(index)),
    }
}

pub(super) fn dial_image(pixels: &Grid<Rgba>) -> InstrumentImage {
    let values = pixels.map(|colour| keyed(truncated(colour).0, is_opaque(colour), KEY));
    InstrumentImage {
        x: 0,
        y: 0,
        frame: Frame::new(values, Rle::Off),
    }
}

/// The opaque part of a needle position, with what equals the dial left transparent.
pub(super) fn overlay(pixels: &Grid<Rgba>, dial: &Grid<u16>, rle: Rle) -> InstrumentImage {
    let mut image = blank(rle);
    let Some(rect @ Rect { x, y, .. }) = pixels.bounds(is_opaque) else {
        return image;
    };
    let mut values = Grid::filled(rect.size, 0);
    let under = pixels.rows().zip(dial.rows()).skip(y.into());
    for (row, (colours, dial)) in values.rows_mut().zip(under) {
        let under = colours[x.into()..].iter().zip(&dial[x.into()..]);
        for (value, (colour, dial)) in row.iter_mut().zip(under) {
            let own = keyed(truncated(*colour).0, is_opaque(*colour), KEY);
            *value = if own == *dial { KEY.0 } else { own };
        }
    }
    (image.x, image.y, image.frame.pixels) = (x, y, values);
    image
}

/// An overlay that shows nothing. It has one pixel, since no vendor file shows an image of none.
fn blank(rle: Rle) -> InstrumentImage {
    let rle = if rle == Rle::Off { Rle::Off } else { Rle::On };
    InstrumentImage {
        x: 0,
        y: 0,
        frame: Frame::new(Grid::filled(Size::new(1, 1), KEY.0), rle),
    }
}
