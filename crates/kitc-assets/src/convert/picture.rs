//! Pictures, buttons and animations.
//!
//! Inferred: a picture or a button is numbered from 0 and an animation from 1; a monochrome pair
//! is two pictures back to back.

use super::frames::Frames;
use super::visibility::ink_light_shapes;
use super::{Converted, Input, Notice, from_bin};
use crate::reduce::{Reduced, reduce, reduce_by_rows};
use crate::source::Source;
use crate::stored::{Frame, G16, MonoFormat};
use crate::{
    AssetError, Bitmap, ColourDepth, Colours, MakeTransparent, PictureFormat, PictureOptions,
    RemoveBorder, Rle, Size,
};

/// A picture from one file, or a pair from two.
pub fn picture(
    files: &[Input],
    format: PictureFormat,
    options: &PictureOptions,
) -> Result<Converted, AssetError> {
    still("picture", 2, files, format, options)
}

/// A button from one file, or from two: the normal look and the pressed one.
pub fn button(files: &[Input], options: &PictureOptions) -> Result<Converted, AssetError> {
    still("button", 2, files, PictureFormat::G16, options)
}

/// The data that follows `ESC U L x y`.
pub fn inline_picture(
    file: &Input,
    format: PictureFormat,
    options: &PictureOptions,
) -> Result<Converted, AssetError> {
    let mut converted = still("picture", 1, &[*file], format, options)?;
    if format == PictureFormat::G16 {
        converted.bytes.drain(..G16::COMMAND_BYTES);
    }
    Ok(converted)
}

/// An animation from an animated GIF, PNG or WebP, a G16 file or a list of stills. Every image is
/// stored whole.
pub fn animation(files: &[Input], options: &PictureOptions) -> Result<Converted, AssetError> {
    if let Some(converted) = from_bin(files, inspect_g16)? {
        return Ok(converted);
    }
    let options = &options.for_format(PictureFormat::G16);
    let mut frames = Frames::animation(files, options)?;
    if let Some(converted) = pass_g16(files, &frames, options)? {
        return Ok(converted);
    }
    let delays: Vec<_> = frames.delays().map(tenths).collect();
    if frames
        .delays()
        .any(|delay| delay != 0 && delay != u16::from(tenths(delay)) * 10)
    {
        frames.notices.push(Notice::DelaysChanged);
    }
    if delays.len() == 1 {
        frames.notices.push(Notice::SingleImage);
    }
    to_g16(frames, 1, &delays, options)
}

/// A still picture states no delay, and so gets the shortest that a display can count.
fn tenths(hundredths: u16) -> u8 {
    (hundredths.saturating_add(5) / 10).clamp(1, Frame::MAX_DELAY.into()) as u8
}

fn still(
    kind: &str,
    most: usize,
    files: &[Input],
    format: PictureFormat,
    options: &PictureOptions,
) -> Result<Converted, AssetError> {
    let inspect = |bytes: &[u8]| match format.mono() {
        Some(mono) => inspect_mono(mono, bytes),
        None => inspect_g16(bytes),
    };
    if let Some(converted) = from_bin(files, inspect)? {
        return Ok(converted);
    }
    let options = &options.for_format(format);
    let frames = Frames::up_to(most, kind, files, options)?;
    match format.mono() {
        Some(mono) => match pass_mono(files, &frames, mono, options) {
            Some(converted) => Ok(converted),
            None => to_mono(frames, mono, options),
        },
        None => match pass_g16(files, &frames, options)? {
            Some(converted) => Ok(converted),
            None => to_g16(frames, 0, &[0, 0], options),
        },
    }
}

fn inspect_g16(bytes: &[u8]) -> Result<(Size, usize), AssetError> {
    G16::decode(bytes).map(|object| (object.size(), object.frames().count()))
}

fn inspect_mono(format: MonoFormat, bytes: &[u8]) -> Result<(Size, usize), AssetError> {
    let images = format.decode_all(bytes)?;
    Ok((Size::around(images.iter().map(Bitmap::size)), images.len()))
}

/// The only input, if it is in a display's format and no option scales it, crops it or drops an image.
fn lone_stored_file<'a>(
    files: &'a [Input],
    frames: &Frames,
    options: &PictureOptions,
) -> Option<&'a Input<'a>> {
    let ([input], [file]) = (files, &frames.files[..]) else {
        return None;
    };
    let is_trimmed = frames.count() == 1
        && matches!(
            options.remove_border,
            RemoveBorder::Plain | RemoveBorder::Transparent
        );
    let is_whole = file.delays.len() == frames.count();
    let fits = file.size.fits_in(options.max_size.size);
    (file.is_stored() && is_whole && fits && !is_trimmed).then_some(input)
}

fn pass_mono(
    files: &[Input],
    frames: &Frames,
    format: MonoFormat,
    options: &PictureOptions,
) -> Option<Converted> {
    let file = lone_stored_file(files, frames, options)?;
    (file.mono_format() == Some(format) && !G16::matches(file.bytes))
        .then(|| Converted::unchanged(file.bytes, frames.size, frames.count()))
}

/// A G16 file's own bytes, unless an option asks for a change.
fn pass_g16(
    files: &[Input],
    frames: &Frames,
    options: &PictureOptions,
) -> Result<Option<Converted>, AssetError> {
    let Some(file) = lone_stored_file(files, frames, options).filter(|f| G16::matches(f.bytes))
    else {
        return Ok(None);
    };
    let (object, length) = G16::read(file.bytes).map_err(|error| error.in_file(0))?;
    let suits = G16::stored_depth(file.bytes) <= Some(options.max_colour_depth)
        && (options.make_transparent == MakeTransparent::Off
            || object.colours.transparent_value().is_some())
        && (options.rle == Rle::Auto || object.frames().all(|frame| frame.rle == options.rle));
    Ok(suits.then(|| Converted::unchanged(&file.bytes[..length], frames.size, frames.count())))
}

fn to_g16(
    mut frames: Frames,
    first: u8,
    delays: &[u8],
    options: &PictureOptions,
) -> Result<Converted, AssetError> {
    let reduced = reduce_for_g16(&mut frames, options)?;
    frames
        .notices
        .extend(reduced.dithered_flat.map(Notice::FlatColourDithered));
    let rle = options.rle;
    let images = reduced.images.into_iter().zip(delays.iter().copied());
    let object = G16 {
        colours: reduced.colours,
        first,
        images: images
            .map(|(pixels, delay)| Some(Frame { pixels, delay, rle }))
            .collect(),
    };
    Ok(Converted {
        bytes: object.encode()?,
        size: object.size(),
        frames: object.images.len(),
        notices: frames.notices,
    })
}

fn read(frames: &mut Frames, options: &PictureOptions) -> Result<Vec<Source>, AssetError> {
    let mut sources = frames.read_fitted(options)?;
    if options.max_colour_depth == ColourDepth::One {
        frames
            .notices
            .extend(ink_light_shapes(&mut sources, options.dithering));
    }
    Ok(sources)
}

fn reduce_for_g16(frames: &mut Frames, options: &PictureOptions) -> Result<Reduced, AssetError> {
    if let [file] = &frames.files[..]
        && let Some(reduced) = reduce_by_rows(file, options)
    {
        return Ok(reduced);
    }
    let sources = read(frames, options)?;
    let reduced = reduce(&sources, options.max_colour_depth, options.dithering);
    let notices = &mut frames.notices;
    if reduced.lost_colours {
        notices.push(Notice::ColoursReduced(options.max_colour_depth));
    }
    if reduced.colours == Colours::Mono && sources.iter().any(Source::has_transparency) {
        notices.push(Notice::TransparencyLost);
    }
    Ok(reduced)
}

fn to_mono(
    mut frames: Frames,
    format: MonoFormat,
    options: &PictureOptions,
) -> Result<Converted, AssetError> {
    let sources = read(&mut frames, options)?;
    let reduced = reduce(&sources, ColourDepth::One, options.dithering);
    let mut notices = frames.notices;
    if reduced.lost_colours {
        notices.push(Notice::ColoursReduced(ColourDepth::One));
    }
    let mut bytes = Vec::new();
    for (index, pixels) in reduced.images.into_iter().enumerate() {
        let colours = Colours::Mono;
        let stored = format.encode(&Bitmap { colours, pixels });
        bytes.extend(stored.map_err(|error| error.in_file(index.min(frames.files.len() - 1)))?);
    }
    Ok(Converted {
        bytes,
        size: Size::around(sources.iter().map(Source::size)),
        frames: sources.len(),
        notices,
    })
}
