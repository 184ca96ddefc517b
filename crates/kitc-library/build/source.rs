//! Where glyphs come from.

use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::MonoFont;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::{OriginDimensions, Point};
use font8x8::UnicodeFonts;

use crate::ink::{Ink, Rows, stretched};
use crate::outline::Face;
use crate::recipe::Room;
use crate::sheet;

pub enum Source {
    /// Whole cells from a sheet under `art/glyphs`, used as drawn. A taller font gets blank
    /// rows above them.
    Drawn(&'static str),
    /// Whole cells from a sheet, stretched to the font's height.
    DrawnStretched(&'static str),
    /// Drawings from a sheet, stretched to this many rows and stood on the baseline.
    Symbols(&'static str, usize),
    /// One X11 misc-fixed font, in the encodings that hold the Western letters, the euro and Greek.
    Fixed([&'static MonoFont<'static>; 3]),
    /// The letters of `font8x8`.
    Pc,
    /// The box drawing and blocks of `font8x8`, stretched to the font's height.
    PcBoxes,
    Outline(Face),
    /// `+ - . :` made of bars and discs this thick, to go with heavy digits.
    Signs(usize),
    /// Another source, for these characters alone.
    Only(&'static str, &'static Source),
}

pub enum Glyph {
    /// Ready to use.
    Cell(Rows),
    /// To be fitted to the cell. It was made for a cell of the given width, if any.
    Loose(Ink, Option<usize>),
}

impl Source {
    pub fn glyph(&self, character: char, room: Room) -> Option<Glyph> {
        let height = room.ascent + room.descent;
        Some(match self {
            Self::Drawn(sheet) => {
                let rows = drawn(sheet, character)?;
                let blank = vec![vec![false; rows[0].len()]; height - rows.len()];
                Glyph::Cell([blank, rows].concat())
            }
            Self::DrawnStretched(sheet) => {
                Glyph::Cell(stretched(&drawn(sheet, character)?, height))
            }
            Self::Symbols(sheet, height) => {
                let rows = stretched(&drawn(sheet, character)?, *height);
                Glyph::Loose(Ink::new(rows, *height as isize), None)
            }
            Self::Fixed(fonts) => fonts.iter().find_map(|font| fixed(font, character))?,
            Self::Pc => {
                let bits = (font8x8::BASIC_FONTS.get(character))
                    .or_else(|| font8x8::LATIN_FONTS.get(character))
                    .or_else(|| font8x8::GREEK_FONTS.get(character))?;
                Glyph::Cell(unpacked(bits))
            }
            Self::PcBoxes => {
                let bits = (font8x8::BOX_FONTS.get(character))
                    .or_else(|| font8x8::BLOCK_FONTS.get(character))?;
                Glyph::Cell(stretched(&unpacked(bits), height))
            }
            Self::Outline(face) => Glyph::Loose(face.ink(character, room)?, None),
            Self::Signs(stroke) => Glyph::Loose(sign(character, *stroke, room)?, None),
            Self::Only(characters, source) => {
                return source.glyph(characters.contains(character).then_some(character)?, room);
            }
        })
    }
}

fn grid(width: usize, height: usize, is_set: impl Fn(usize, usize) -> bool) -> Rows {
    let row = |y| (0..width).map(|x| is_set(x, y)).collect();
    (0..height).map(row).collect()
}

fn drawn(sheet: &str, character: char) -> Option<Rows> {
    let rows = sheet::drawing(sheet, &character.to_string())?;
    let pixels = |row: &str| row.chars().map(|pixel| pixel == '#').collect();
    Some(rows.into_iter().map(pixels).collect())
}

fn unpacked(bits: [u8; 8]) -> Rows {
    grid(8, 8, |x, y| bits[y] >> x & 1 == 1)
}

fn fixed(font: &MonoFont, character: char) -> Option<Glyph> {
    let index = font.glyph_mapping.index(character);
    if character != '?' && index == font.glyph_mapping.index('?') {
        return None;
    }
    let size = font.character_size;
    let (width, height) = (size.width as usize, size.height as usize);
    let per_row = font.image.size().width as usize / width;
    let (left, top) = (index % per_row * width, index / per_row * height);
    let rows = grid(width, height, |x, y| {
        let point = Point::new((left + x) as i32, (top + y) as i32);
        font.image.pixel(point) == Some(BinaryColor::On)
    });
    let ink = Ink::new(rows, font.baseline as isize + 1);
    Some(Glyph::Loose(ink, Some(width)))
}

fn sign(character: char, stroke: usize, room: Room) -> Option<Ink> {
    let (width, height) = (room.width, room.ascent);
    // Distances are doubled, so that a centre can lie between two pixels.
    let across = |x: usize| (2 * x + 1).abs_diff(width);
    let down = |y: usize, centre: usize| (2 * y + 1).abs_diff(centre);
    let middle = height + (height + stroke) % 2;
    let diameter = (stroke * 5 / 4).min(width);
    let diameter = diameter + (diameter + width) % 2;
    let disc =
        |x, y, top: usize| across(x).pow(2) + down(y, 2 * top + diameter).pow(2) < diameter.pow(2);
    let bar = |y| down(y, middle) < stroke;
    let rows = match character {
        '-' => grid(width, height, |_, y| bar(y)),
        '+' => grid(width, height, |x, y| {
            bar(y) || across(x) < stroke && down(y, middle) < width
        }),
        '.' => grid(width, height, |x, y| disc(x, y, height - diameter)),
        ':' => grid(width, height, |x, y| {
            disc(x, y, height / 5) || disc(x, y, height - height / 5 - diameter)
        }),
        _ => return None,
    };
    Some(Ink::new(rows, height as isize))
}
