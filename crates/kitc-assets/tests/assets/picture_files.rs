//! Picture files made by other encoders than ours, and shorthand for converting them.
#![allow(clippy::unwrap_used)]

use std::io::Cursor;

use image::{ImageFormat, RgbaImage};
use kitc_assets::convert::{self, Converted, Input};
use kitc_assets::stored::G16;
use kitc_assets::{AssetError, Bitmap, PictureFormat, PictureOptions, Size};

pub type Rgba = [u8; 4];

pub const BLACK: Rgba = [0, 0, 0, 255];
pub const WHITE: Rgba = [255; 4];
pub const RED: Rgba = [255, 0, 0, 255];
pub const GREEN: Rgba = [0, 255, 0, 255];
pub const BLUE: Rgba = [0, 0, 255, 255];
pub const CLEAR: Rgba = [0; 4];

pub fn defaults() -> PictureOptions {
    PictureOptions::new(Size::new(480, 272))
}

pub fn with(change: impl FnOnce(&mut PictureOptions)) -> PictureOptions {
    let mut options = defaults();
    change(&mut options);
    options
}

/// Under a name that says nothing about the format.
pub fn inputs(files: &[impl AsRef<[u8]>]) -> Vec<Input<'_>> {
    files
        .iter()
        .map(|file| named("file.dat", file.as_ref()))
        .collect()
}

pub fn named<'a>(name: &'a str, bytes: &'a [u8]) -> Input<'a> {
    Input { name, bytes }
}

pub fn to_g16(file: &[u8], options: &PictureOptions) -> Result<Converted, AssetError> {
    convert::picture(&inputs(&[file]), PictureFormat::G16, options)
}

pub fn bitmaps(converted: &Converted) -> Vec<Bitmap> {
    G16::decode(&converted.bytes).unwrap().bitmaps().collect()
}

pub fn to_bitmap(file: &[u8], options: &PictureOptions) -> Bitmap {
    bitmaps(&to_g16(file, options).unwrap()).remove(0)
}

/// With every transparent pixel as `CLEAR`.
pub fn look(bitmap: &Bitmap) -> Vec<Rgba> {
    let pixels = bitmap
        .to_rgba()
        .map(|colour| if colour[3] == 0 { CLEAR } else { colour });
    pixels.values().to_vec()
}

pub fn encode(
    format: ImageFormat,
    width: u32,
    height: u32,
    colour: impl Fn(u32, u32) -> Rgba,
) -> Vec<u8> {
    let image = RgbaImage::from_fn(width, height, |x, y| colour(x, y).into());
    let mut image = image::DynamicImage::from(image);
    if format == ImageFormat::Jpeg {
        image = image.to_rgb8().into();
    }
    let mut file = Cursor::new(Vec::new());
    image.write_to(&mut file, format).unwrap();
    file.into_inner()
}

pub fn png(width: u32, height: u32, colour: impl Fn(u32, u32) -> Rgba) -> Vec<u8> {
    encode(ImageFormat::Png, width, height, colour)
}

pub fn png_row(colours: &[Rgba]) -> Vec<u8> {
    png(colours.len() as u32, 1, |x, _| colours[x as usize])
}

pub fn png_with(
    [width, height]: [u32; 2],
    data: &[u8],
    configure: impl FnOnce(&mut png::Encoder<&mut Vec<u8>>),
) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    configure(&mut encoder);
    encoder
        .write_header()
        .unwrap()
        .write_image_data(data)
        .unwrap();
    file
}

pub fn indexed_png(width: u32, palette: &[Rgba], indices: &[u8]) -> Vec<u8> {
    png_with([width, indices.len() as u32 / width], indices, |encoder| {
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(rgb_table(palette));
        encoder.set_trns(Vec::from_iter(palette.iter().map(|colour| colour[3])));
    })
}

pub fn rgb_table(palette: &[Rgba]) -> Vec<u8> {
    palette
        .iter()
        .flat_map(|colour| &colour[..3])
        .copied()
        .collect()
}

/// `table` is the palette or the bit masks, and `data` the rows as the file holds them.
pub fn bmp(
    [width, height]: [i32; 2],
    bits: i32,
    compression: i32,
    table: &[Rgba],
    data: &[u8],
) -> Vec<u8> {
    let start = 54 + 4 * table.len() as i32;
    let colours = if bits <= 8 { table.len() as i32 } else { 0 };
    let header = [
        0,
        0,
        start,
        40,
        width,
        height,
        bits << 16 | 1,
        compression,
        0,
        0,
        0,
        colours,
        0,
    ];
    let mut file = [b"BM", header.map(i32::to_le_bytes).as_flattened()].concat();
    file.extend(
        table
            .iter()
            .flat_map(|&[red, green, blue, _]| [blue, green, red, 0]),
    );
    file.extend(data);
    file
}

pub fn gif(width: u16, height: u16, palette: &[Rgba], frames: &[gif::Frame]) -> Vec<u8> {
    let mut encoder = gif::Encoder::new(Vec::new(), width, height, &rgb_table(palette)).unwrap();
    for frame in frames {
        encoder.write_frame(frame).unwrap();
    }
    encoder.into_inner().unwrap()
}

/// A frame of one row.
pub fn gif_frame(left: u16, indices: &[u8]) -> gif::Frame<'static> {
    gif::Frame {
        left,
        ..gif::Frame::from_indexed_pixels(indices.len() as u16, 1, indices, None)
    }
}
