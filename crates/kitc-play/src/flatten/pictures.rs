//! Pictures as part of the command that draws them.

use std::collections::{BTreeMap, BTreeSet};

use kitc_assets::stored::{Frame, G16};
use kitc_assets::{AssetError, Bitmap, Colors, Grid, Rgb565, Rle};
use kitc_device::{self as device, Call, Kind, ObjectId, Op, PictureFormat, Topic};
use kitc_library::picture_format;

use super::{Flattener, Outcome, refused};
use crate::Limit;
use crate::command::Values;
use crate::geometry::{Point, Pose, Rect};
use crate::settings::{AS_STORED, MODE_REPLACE};

const PICTURE: device::Artwork = device::Artwork::Picture;

/// The settings that a picture is drawn with.
#[derive(Clone, Copy)]
pub struct Look {
    pub pose: Pose,
    /// On a colour display, of a monochrome picture's ink and paper.
    pub colours: [i32; 2],
    pub transparency: i32,
    /// On a monochrome display.
    pub mode: i32,
}

impl Look {
    pub const PLAIN: Self = Self {
        pose: Pose::PLAIN,
        colours: [0, 0],
        transparency: AS_STORED,
        mode: MODE_REPLACE,
    };
}

/// A picture that kitc draws with settings of its own choice.
#[derive(Clone)]
pub struct Layer {
    pub corner: Point,
    pub bitmap: Bitmap,
    pub look: Look,
}

/// What a pixel of a colour display is to become.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Paint {
    Keep,
    /// An entry of the display's palette.
    Swatch(i32),
    Colour(Rgb565),
}

impl Flattener {
    pub(super) fn draw_stored_picture(&mut self, call: &Call) -> Outcome {
        let (id, corner) = (
            self.id(Kind::Picture, call.get_byte("picture")),
            self.point_of(call),
        );
        let (first, second) = self.images(id)?;
        if self.device.takes_inline_pictures() {
            self.give_back(Some(Topic::Pictures));
            return self.send_picture(corner, &first);
        }
        self.draw_dots_as_set(corner, &first, second.as_ref());
        Ok(())
    }

    pub(super) fn draw_inline_picture(&mut self, call: &Call) -> Outcome {
        if self.device.takes_inline_pictures() {
            self.forward(call);
            return Ok(());
        }
        let format = self.device.picture_format;
        let stored = format.stored_data(call.bytes("file").unwrap_or_default());
        let images = decode(format, &stored).map_err(|error| refused(call, error.cause))?;
        if let Some(first) = images.first() {
            let corner = self.point_of(call);
            self.draw_dots_as_set(corner, first, images.get(1));
        }
        Ok(())
    }

    /// A picture or a button, with its second image if it is a pair.
    pub(super) fn images(&self, id: ObjectId) -> Outcome<(Bitmap, Option<Bitmap>)> {
        let images = self
            .stock
            .decode(id, |stored| decode(self.device.picture_format, stored))?;
        let mut images = images.into_iter();
        let first = images.next().ok_or_else(|| Limit::Damaged {
            id,
            cause: "it holds no image".to_owned(),
        })?;
        Ok((first, images.next()))
    }

    pub(super) fn pose(&mut self, of: device::Artwork) -> Pose {
        Pose {
            zoom: self
                .setting(Op::BitmapZoom(of))
                .map_or([1, 1], |call| call.zoom()),
            mirror: self.setting_values(Op::BitmapMirror(of)) != [0],
            angle: self
                .setting_value(Op::BitmapAngle(of), "angle")
                .unwrap_or(0),
        }
    }

    pub(super) fn draw_layers(&mut self, layers: &[Layer]) -> Outcome {
        layers
            .iter()
            .try_for_each(|layer| self.draw_picture(layer.corner, &layer.bitmap, layer.look))
    }

    pub(super) fn draw_picture(&mut self, corner: Point, bitmap: &Bitmap, look: Look) -> Outcome {
        if !self.device.takes_inline_pictures() {
            self.draw_dots(corner, bitmap, look);
            return Ok(());
        }
        self.borrow(Op::BitmapZoom(PICTURE), &look.pose.zoom);
        self.borrow(Op::BitmapAngle(PICTURE), &[look.pose.angle]);
        self.borrow(Op::BitmapMirror(PICTURE), &[look.pose.mirror.into()]);
        self.borrow(Op::PictureMode, &[look.mode]);
        self.borrow(Op::PictureBlink, &[0]);
        match bitmap.colors {
            Colors::Mono => self.borrow(Op::BitmapColours(PICTURE), &look.colours),
            _ => self.borrow(Op::BitmapTransparency(PICTURE), &[look.transparency]),
        }
        self.send_picture(corner, bitmap)
    }

    fn send_picture(&mut self, corner: Point, bitmap: &Bitmap) -> Outcome {
        let format = self.device.picture_format;
        let stored = match picture_format(format).mono() {
            Some(mono) => mono.encode(bitmap),
            None => G16 {
                colors: bitmap.colors.clone(),
                first: 0,
                images: vec![Some(Frame::new(bitmap.pixels.clone(), Rle::Auto))],
            }
            .encode(),
        };
        let stored = stored.map_err(|error| Limit::BadCommand {
            letters: "UL",
            cause: error.cause,
        })?;
        self.send_with(
            Op::InlinePicture,
            &[corner.x, corner.y],
            format.inline_data(&stored),
        );
        Ok(())
    }

    /// Pictures that paint an area of a colour display. Each palette entry gets a monochrome one, so
    /// that they hold for whatever colour the entry has.
    pub(super) fn layers(&mut self, area: Rect, paint_at: impl Fn(Point) -> Paint) -> Vec<Layer> {
        let Some(area) = self.visible(area) else {
            return Vec::new();
        };
        let paints: Vec<Paint> = area.points().map(paint_at).collect();
        let (mut swatches, mut colours) = (BTreeSet::new(), BTreeSet::new());
        for paint in &paints {
            match *paint {
                Paint::Keep | Paint::Swatch(0) => {}
                Paint::Swatch(swatch) => _ = swatches.insert(swatch),
                Paint::Colour(colour) => _ = colours.insert(colour.0),
            }
        }
        let size = area.size();
        let at = |x: u16, y: u16| paints[usize::from(y) * usize::from(size.width) + usize::from(x)];
        let layer = |bitmap, swatch| Layer {
            corner: area.corner(),
            bitmap,
            look: Look {
                colours: [swatch, 0],
                ..Look::PLAIN
            },
        };
        let mask = |swatch| {
            layer(
                Bitmap::mono(size, |x, y| at(x, y) == Paint::Swatch(swatch)),
                swatch,
            )
        };
        let mut layers: Vec<_> = swatches.into_iter().map(mask).collect();
        if !colours.is_empty() {
            layers.push(layer(colour_bitmap(size, &colours, at), 0));
        }
        layers
    }
}

/// In the fewest bits a pixel, and transparent where `at` is no colour.
fn colour_bitmap(
    size: kitc_assets::Size,
    colours: &BTreeSet<u16>,
    at: impl Fn(u16, u16) -> Paint,
) -> Bitmap {
    let key = (0..=u16::MAX)
        .find(|colour| !colours.contains(colour))
        .unwrap_or(0);
    let direct = |x, y| match at(x, y) {
        Paint::Colour(colour) => colour.0,
        Paint::Keep | Paint::Swatch(_) => key,
    };
    if colours.len() > 255 {
        let colors = Colors::Direct {
            transparent: Some(Rgb565(key)),
        };
        return Bitmap {
            colors,
            pixels: Grid::from_fn(size, direct),
        };
    }
    let palette = || [key].into_iter().chain(colours.iter().copied());
    let indices: BTreeMap<u16, u16> = palette().zip(0..).collect();
    Bitmap {
        colors: Colors::Palette {
            colors: palette().map(Rgb565).collect(),
            transparent: Some(0),
        },
        pixels: Grid::from_fn(size, |x, y| indices[&direct(x, y)]),
    }
}

fn decode(format: PictureFormat, stored: &[u8]) -> Result<Vec<Bitmap>, AssetError> {
    match picture_format(format).mono() {
        Some(mono) => mono.decode_all(stored),
        None => Ok(G16::decode(stored)?.bitmaps().take(2).collect()),
    }
}
