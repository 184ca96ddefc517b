//! An instrument made by turning one needle over a dial. It is stored as a sequence of pictures is.

use rayon::prelude::*;

use super::frames::Frames;
use super::instrument::{assemble, dial_image, overlay};
use super::{Converted, Input, Notice};
use crate::reduce::{KEY, keyed};
use crate::source::{Drawing, Rgba, Scale, Source, blend, is_opaque, rgb, weighted, weighted_mean};
use crate::stored::InstrumentImage;
use crate::{AssetError, Grid, PictureOptions, Rgb, Rgb565, Size, Sweep, limits};

/// Which size a needle gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NeedleSize {
    /// It was drawn for this dial, and is scaled by as much as the dial is.
    AsDrawn,
    /// It or the dial is for general use, so its height becomes the dial's shorter side.
    FitDial,
}

/// `files` are the dial and the needle, which points up and turns about its picture's centre.
pub fn gauge(
    files: &[Input; 2],
    sweep: Sweep,
    needle_size: NeedleSize,
    options: &PictureOptions,
) -> Result<Converted, AssetError> {
    let mut frames = Frames::stills(files, options)?;
    let scale = frames.scale(frames.files[0].size, options)?;
    let count = u64::from(sweep.positions) + 1;
    limits::check_total_pixels(scale.to.area() as u64 * count, limits::MAX_STORED_PIXELS)?;
    let dial = frames.read_one(0, scale, options)?;
    let needle =
        Needle::new(&frames, sweep, needle_size, options).map_err(|error| error.in_file(1))?;
    let mut notices =
        super::visibility::notices(&frames.files[..1], std::slice::from_ref(&dial), options);

    let dial = dial.pixels();
    let mut dial_image = dial_image(&dial);
    let position = |index| {
        let mut pixels = needle.turned(scale.to, sweep.angle(index));
        blend_onto_dial(&mut pixels, &dial, options);
        overlay(&pixels, &dial_image.frame.pixels, options.rle)
    };
    let overlays: Vec<_> = (0..sweep.positions).into_par_iter().map(position).collect();
    if overlays
        .iter()
        .all(|image| drawn_places(image).next().is_none())
    {
        notices.push(Notice::NeedleInvisible);
    }
    // Inferred: a display wipes a needle away by drawing the dial again.
    let stored = &mut dial_image.frame.pixels;
    let places = overlays.iter().flat_map(drawn_places);
    let mut bare = places.filter(|&(x, y)| dial.get(x, y).is_some_and(|colour| !is_opaque(colour)));
    match options.matte {
        Some(Rgb(matte)) => {
            bare.for_each(|(x, y)| stored.set(x, y, keyed(Rgb565::from_rgb(matte).0, true, KEY)))
        }
        None => notices.extend(bare.next().map(|_| Notice::NeedleOffDial)),
    }
    let images: Vec<_> = std::iter::once(&dial_image)
        .chain(&overlays)
        .map(InstrumentImage::pack)
        .collect();
    assemble(scale.to, &images, [frames.notices, notices].concat())
}

fn drawn_places(image: &InstrumentImage) -> impl Iterator<Item = (u16, u16)> {
    let rows = image.frame.pixels.rows().zip(image.y..);
    rows.flat_map(|(row, y)| {
        let drawn = row
            .iter()
            .zip(image.x..)
            .filter(|(value, _)| **value != KEY.0);
        drawn.map(move |(_, x)| (x, y))
    })
}

/// Where the dial is transparent, the needle is treated like any picture.
fn blend_onto_dial(needle: &mut Grid<Rgba>, dial: &Grid<Rgba>, options: &PictureOptions) {
    let pixels = needle.values_mut().iter_mut().zip(dial.values());
    for (pixel, under) in pixels.filter(|(pixel, _)| is_opaque(**pixel)) {
        match is_opaque(*under)
            .then_some(Rgb(rgb(*under)))
            .or(options.matte)
        {
            Some(under) => *pixel = blend(*pixel, under),
            None => {
                pixel[3] = if pixel[3] < options.alpha_threshold.0 {
                    0
                } else {
                    255
                }
            }
        }
    }
}

enum Needle<'a> {
    /// With its width and height on the dial.
    Drawing(&'a Drawing, [f32; 2]),
    Pixels(Grid<Rgba>),
}

impl<'a> Needle<'a> {
    fn new(
        frames: &'a Frames,
        sweep: Sweep,
        size: NeedleSize,
        options: &PictureOptions,
    ) -> Result<Self, AssetError> {
        let (dial, needle) = (&frames.files[0], &frames.files[1]);
        let sides = |size: Size| [size.width, size.height].map(f32::from);
        let stored = sides(Scale::fitting(dial.size, options.max_size).to);
        let drawn = dial.drawing().map_or(sides(dial.size), Drawing::own_size);
        let on_dial = |own: [f32; 2]| match size {
            NeedleSize::AsDrawn => [0, 1].map(|n| own[n] * stored[n] / drawn[n]),
            NeedleSize::FitDial => own.map(|side| side * stored[0].min(stored[1]) / own[1]),
        };
        if let Some(drawing) = needle.drawing() {
            let extent = on_dial(drawing.own_size());
            drawing.check_work(sweep.positions.into(), extent)?;
            return Ok(Self::Drawing(drawing, extent));
        }
        let [width, height] = on_dial(sides(needle.size)).map(|side| side.round().max(1.0) as u32);
        let scale = Scale {
            from: needle.size,
            to: limits::check_size(width, height)?,
        };
        let _turn = frames.wait_for_turn();
        let mut source: Source = needle.first_with_alpha(options)?;
        source.make_transparent(options.make_transparent);
        source.scale(scale, true);
        Ok(Self::Pixels(source.pixels().into_owned()))
    }

    fn turned(&self, canvas: Size, degrees: f64) -> Grid<Rgba> {
        match self {
            Self::Drawing(drawing, extent) => drawing.draw(canvas, *extent, degrees as f32),
            Self::Pixels(pixels) => turn(pixels, canvas, degrees),
        }
    }
}

/// Turns a picture about its centre, which lands on that of `canvas`. Whole numbers give the same
/// pixels on every machine: places count 65536ths of half a pixel.
fn turn(pixels: &Grid<Rgba>, canvas: Size, degrees: f64) -> Grid<Rgba> {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let [sin, cos] = [sin, cos].map(|value| (value * 65536.0).round() as i64);
    let middle = |length: u16| i64::from(length) - 1;
    let size = pixels.size();
    Grid::from_fn(canvas, |x, y| {
        let right = 2 * i64::from(x) - middle(canvas.width);
        let down = 2 * i64::from(y) - middle(canvas.height);
        let x = right * cos + down * sin + (middle(size.width) << 16);
        let y = down * cos - right * sin + (middle(size.height) << 16);
        sample(pixels, (x + 256) >> 9, (y + 256) >> 9)
    })
}

/// The mean of the four pixels around a place that is given in 256ths of a pixel.
fn sample(pixels: &Grid<Rgba>, x: i64, y: i64) -> Rgba {
    let neighbours = |place: i64| {
        [
            (place >> 8, 256 - (place & 255)),
            ((place >> 8) + 1, place & 255),
        ]
    };
    let mut sums = [0; 4];
    for (y, down) in neighbours(y) {
        for (x, across) in neighbours(x) {
            let place = u16::try_from(x).ok().zip(u16::try_from(y).ok());
            if let Some(colour) = place
                .and_then(|(x, y)| pixels.get(x, y))
                .filter(|colour| is_opaque(*colour))
            {
                let added = weighted(colour, (down * across) as u32);
                sums = std::array::from_fn(|n| sums[n] + u64::from(added[n]));
            }
        }
    }
    weighted_mean(sums, 1 << 16)
}
