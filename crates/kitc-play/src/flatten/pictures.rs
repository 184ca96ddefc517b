//! Pictures as part of the command that draws them.

use std::collections::{BTreeMap, BTreeSet};

use kitc_assets::{Bitmap, Colours, Grid, Rgb565, Rle, Size};
use kitc_device::Artwork::Picture;
use kitc_device::args::{self, Zoom};
use kitc_device::{Action as A, Colour, Op, Topic};
use kitc_engine::{BitmapStyle, Images, PixelColour, Point, Problem, Rect, Sprite};
use kitc_library::encode_pictures;

use super::{Sender, dots};
use crate::notice::Outcome;

/// The settings that make up the pose of pictures.
pub const POSE: [Op; 3] = [
    Op::BitmapZoom(Picture),
    Op::BitmapMirror(Picture),
    Op::BitmapAngle(Picture),
];

/// Draws a picture of the project, with the project's settings.
pub fn draw_as_set(sender: &mut Sender, corner: Point, images: &Images) -> Outcome {
    if sender.device.takes_inline_pictures() {
        sender.give_back(Some(Topic::Pictures));
        return send(sender, corner, images.get(0));
    }
    sender.depend_on(POSE);
    sender.depend_on([Op::PictureMode, Op::PictureBlink, Op::PicturePattern]);
    let sprite = images.sprite(0, corner, sender.engine.settings.picture);
    dots::draw(sender, &sprite, images.second());
    Ok(())
}

/// Draws a picture with its own settings.
pub fn draw(sender: &mut Sender, sprite: &Sprite) -> Outcome {
    if !sender.device.takes_inline_pictures() {
        dots::draw(sender, sprite, None);
        return Ok(());
    }
    let BitmapStyle { pose, ink, .. } = sprite.style;
    let ([x, y], fg, bg) = (pose.zoom, ink.fg, ink.bg);
    sender.borrow(A::BitmapZoom(Picture, Zoom { x, y }));
    sender.borrow(A::BitmapAngle(Picture, pose.angle as u8));
    sender.borrow(A::BitmapMirror(Picture, pose.mirror));
    sender.borrow(A::PictureMode(ink.mode as u8));
    sender.borrow(A::PictureBlink(0));
    sender.borrow(match sprite.bitmap.colours {
        Colours::Mono => A::BitmapColours(Picture, args::Colours { fg, bg }),
        _ => A::BitmapTransparency(Picture, sprite.style.transparency as u8),
    });
    send(sender, sprite.corner, &sprite.bitmap)
}

pub fn draw_all(sender: &mut Sender, sprites: &[Sprite]) -> Outcome {
    sprites.iter().try_for_each(|sprite| draw(sender, sprite))
}

fn send(sender: &mut Sender, corner: Point, bitmap: &Bitmap) -> Outcome {
    let format = sender.device.picture_format;
    let stored = encode_pictures(format, std::slice::from_ref(bitmap), Rle::Auto);
    let stored = stored.map_err(|error| Problem::BadValue {
        letters: "UL",
        cause: error.cause,
    })?;
    // The corner has been clamped to the screen.
    sender.depend_on([Op::Orientation]);
    sender.send(A::InlinePicture(corner, format.inline_data(&stored)));
    Ok(())
}

/// Paints an area of a colour display.
pub fn paint(sender: &mut Sender, area: Rect, colour_at: impl Fn(Point) -> PixelColour) -> Outcome {
    let sprites = layers(sender, area, colour_at);
    draw_all(sender, &sprites)
}

/// The pictures that paint an area of a colour display. Each palette entry gets a monochrome one,
/// so that they hold for whatever colour the entry has.
pub fn layers(
    sender: &mut Sender,
    area: Rect,
    colour_at: impl Fn(Point) -> PixelColour,
) -> Vec<Sprite> {
    let area = sender.visible(area);
    let pixels: Vec<_> = area.points().map(colour_at).collect();
    let (mut numbers, mut colours) = (BTreeSet::new(), BTreeSet::new());
    for pixel in &pixels {
        match *pixel {
            PixelColour::TRANSPARENT => {}
            PixelColour::Palette(number) => _ = numbers.insert(number),
            PixelColour::Direct(colour) => _ = colours.insert(colour.0),
        }
    }
    let size = area.size();
    let at = |x: u16, y: u16| pixels[usize::from(y) * usize::from(size.width) + usize::from(x)];
    let layer = |bitmap: Bitmap, fg| {
        let mut style = BitmapStyle::default();
        (style.ink.fg, style.ink.bg) = (fg, Colour::TRANSPARENT);
        Sprite {
            bitmap: bitmap.into(),
            corner: area.corner(),
            style,
        }
    };
    let mask = |number| Bitmap::mono(size, |x, y| at(x, y) == PixelColour::Palette(number));
    let mut layers: Vec<_> = numbers.iter().map(|&fg| layer(mask(fg), fg)).collect();
    if !colours.is_empty() {
        layers.push(layer(
            colour_bitmap(size, &colours, at),
            Colour::TRANSPARENT,
        ));
    }
    layers
}

/// In the fewest bits a pixel, and transparent where `at` is no colour.
fn colour_bitmap(
    size: Size,
    colours: &BTreeSet<u16>,
    at: impl Fn(u16, u16) -> PixelColour,
) -> Bitmap {
    let key = (0..=u16::MAX)
        .find(|colour| !colours.contains(colour))
        .unwrap_or(0);
    let direct = |x, y| match at(x, y) {
        PixelColour::Direct(colour) => colour.0,
        PixelColour::Palette(_) => key,
    };
    if colours.len() > 255 {
        let colours = Colours::Direct {
            transparent: Some(Rgb565(key)),
        };
        return Bitmap {
            colours,
            pixels: Grid::from_fn(size, direct),
        };
    }
    let palette = || [key].into_iter().chain(colours.iter().copied());
    let indices: BTreeMap<u16, u16> = palette().zip(0..).collect();
    Bitmap {
        colours: Colours::Palette {
            colours: palette().map(Rgb565).collect(),
            transparent: Some(0),
        },
        pixels: Grid::from_fn(size, |x, y| indices[&direct(x, y)]),
    }
}
