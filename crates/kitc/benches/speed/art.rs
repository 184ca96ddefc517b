//! Pictures like those that users bring: antialiased dials.

use std::f32::consts::TAU;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{DynamicImage, ImageResult, Rgba, RgbaImage};

const SIDE: u32 = 180;
const CENTRE: f32 = SIDE as f32 / 2.0;

type Point = [f32; 2];

/// The three layers of a compass, 180×180 each.
#[derive(Clone, Copy, Debug)]
pub enum Dial {
    /// A ring with ticks and numbers, white on black, which turns as a whole.
    Rose,
    /// A small marker on a transparent ground.
    Marker,
    /// A long arrow on a transparent ground.
    Needle,
}

impl Dial {
    pub const ALL: [Self; 3] = [Self::Rose, Self::Marker, Self::Needle];

    /// A PNG file. Frame 0 is the bare ground, and the others make one turn.
    pub fn frame(self, index: u16, count: u16) -> ImageResult<Vec<u8>> {
        let (ground, ink) = match self {
            Self::Rose => ([0, 0, 0, 255], [255, 255, 255]),
            Self::Marker => ([0; 4], [255, 102, 0]),
            Self::Needle => ([0; 4], [20, 230, 20]),
        };
        let mut pen = Pen {
            image: RgbaImage::from_pixel(SIDE, SIDE, Rgba(ground)),
            angle: TAU * f32::from(index) / f32::from(count - 1),
            ink,
        };
        match self {
            _ if index == 0 => {}
            Self::Rose => pen.rose(),
            Self::Marker => pen.path(&[[-7., -88.], [0., -82.], [7., -88.], [-7., -88.]], 4.0),
            Self::Needle => {
                pen.path(&[[0., 56.], [0., -56.]], 3.0);
                pen.path(&[[-4., -44.], [0., -57.], [4., -44.], [-4., -44.]], 3.0);
            }
        }
        png(&pen.image.into())
    }
}

/// Draws around the centre, turned by `angle`.
struct Pen {
    image: RgbaImage,
    angle: f32,
    ink: [u8; 3],
}

impl Pen {
    fn rose(&mut self) {
        for degrees in (0..360).step_by(5) {
            self.path(&[[-3.9, -89.], [3.9, -89.]], 1.2);
            if degrees % 15 == 0 {
                let inner = if degrees % 45 == 0 { -75. } else { -81. };
                self.path(&[[0., -89.], [0., inner]], 1.6);
            }
            if degrees % 45 == 0 {
                self.number(degrees, -71.);
            }
            self.angle += 5_f32.to_radians();
        }
    }

    fn number(&mut self, number: u16, top: f32) {
        // Each digit is a path through the corners of a figure eight, numbered in reading order.
        const DIGITS: [&str; 10] = [
            "01540", "15", "013245", "0132354", "02315", "102354", "104532", "014", "0154023",
            "3201354",
        ];
        let text = number.to_string();
        for (place, digit) in text.bytes().enumerate() {
            let left = 9.0 * place as f32 - 4.5 * text.len() as f32 + 2.0;
            let corners = DIGITS[usize::from(digit - b'0')].bytes().map(|corner| {
                let (column, row) = ((corner - b'0') % 2, (corner - b'0') / 2);
                [left + 5.0 * f32::from(column), top + 5.0 * f32::from(row)]
            });
            self.path(&corners.collect::<Vec<_>>(), 1.7);
        }
    }

    fn path(&mut self, points: &[Point], width: f32) {
        let (sin, cos) = self.angle.sin_cos();
        let turn = |[x, y]: Point| [CENTRE + x * cos - y * sin, CENTRE + x * sin + y * cos];
        for ends in points.windows(2) {
            self.line(turn(ends[0]), turn(ends[1]), width);
        }
    }

    fn line(&mut self, from: Point, to: Point, width: f32) {
        let [columns, rows] = [0, 1].map(|axis| {
            let (low, high) = (from[axis].min(to[axis]), from[axis].max(to[axis]));
            (low - width) as u32..SIDE.min((high + width) as u32 + 1)
        });
        let [run, rise] = [to[0] - from[0], to[1] - from[1]];
        for (x, y) in rows.flat_map(|y| columns.clone().map(move |x| (x, y))) {
            let [right, down] = [x as f32 + 0.5 - from[0], y as f32 + 0.5 - from[1]];
            let along = ((right * run + down * rise) / (run * run + rise * rise)).clamp(0., 1.);
            let distance = (right - along * run).hypot(down - along * rise);
            let cover = (width / 2.0 + 0.5 - distance).clamp(0., 1.);
            let Rgba([colour @ .., alpha]) = self.image.get_pixel_mut(x, y);
            if *alpha == 255 {
                *colour = [0, 1, 2].map(|n| colour[n].max((cover * f32::from(self.ink[n])) as u8));
            } else if cover > 0.0 {
                (*colour, *alpha) = (self.ink, (*alpha).max((cover * 255.0) as u8));
            }
        }
    }
}

/// Compressed as picture editors do; the `image` crate's own choice is far quicker to decode.
pub fn png(image: &DynamicImage) -> ImageResult<Vec<u8>> {
    let mut file = Vec::new();
    let (level, filter) = (CompressionType::Default, FilterType::Adaptive);
    image.write_with_encoder(PngEncoder::new_with_quality(&mut file, level, filter))?;
    Ok(file)
}
