//! Pictures as files that editors open, and that kitc reads back.

use crate::source::Source;
use crate::stored::{G16, pack_row};
use crate::{AssetError, Bitmap, ColourDepth, Colours, Dithering, Rgb565, reduce};

impl Bitmap {
    /// A PNG file. It keeps the palette with its order, and the transparent colour.
    pub fn to_png(&self) -> Result<Vec<u8>, AssetError> {
        self.to_png_with(png::Compression::default())
    }

    /// For a file that is only read back: starting a compressor takes longer than all the rest.
    pub fn to_uncompressed_png(&self) -> Result<Vec<u8>, AssetError> {
        self.to_png_with(png::Compression::NoCompression)
    }

    fn to_png_with(&self, compression: png::Compression) -> Result<Vec<u8>, AssetError> {
        self.check_exportable()?;
        let size = self.size();
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, size.width.into(), size.height.into());
        encoder.set_compression(compression);
        let mut data = Vec::new();
        if let Some(palette) = file_palette(&self.colours) {
            let depth = self.colours.depth();
            encoder.set_color(png::ColorType::Indexed);
            encoder.set_depth(png::BitDepth::from_u8(depth as u8).unwrap_or(png::BitDepth::Eight));
            encoder.set_palette(palette.concat());
            let transparent = self.colours.transparent_value().map(usize::from);
            if let Some(index) = transparent.filter(|index| *index < palette.len()) {
                encoder.set_trns([vec![255; index], vec![0]].concat());
            }
            for row in self.pixels.rows() {
                pack_row(row, depth, &mut data);
            }
        } else if self.colours.transparent_value().is_some() {
            encoder.set_color(png::ColorType::Rgba);
            data.extend(self.to_rgba().values().as_flattened());
        } else {
            encoder.set_color(png::ColorType::Rgb);
            let values = self.pixels.values().iter();
            data.extend(values.flat_map(|value| Rgb565(*value).to_rgb()));
        }
        encoder
            .write_header()
            .and_then(|mut writer| {
                writer.write_image_data(&data)?;
                writer.finish()
            })
            .map_err(|error| unwritable(&error.to_string()))?;
        Ok(file)
    }

    /// A BMP file. It keeps the palette with its order; transparent pixels show the key colour.
    // The `image` crate writes neither 1 nor 4 bits per pixel, and 1 bit is what marks ink.
    pub fn to_bmp(&self) -> Result<Vec<u8>, AssetError> {
        const FILE_HEADER: usize = 14;
        const INFO_HEADER: usize = 40;
        const PIXELS_PER_METRE: usize = 3780;

        self.check_exportable()?;
        let palette = file_palette(&self.colours).unwrap_or_default();
        let depth = self.colours.depth();
        let mut data = Vec::new();
        for row in self.pixels.rows().rev() {
            if depth == ColourDepth::Sixteen {
                for value in row {
                    data.extend(Rgb565(*value).to_rgb().into_iter().rev());
                }
            } else {
                pack_row(row, depth, &mut data);
            }
            data.resize(data.len().next_multiple_of(4), 0);
        }
        let bits = if palette.is_empty() { 24 } else { depth as _ };
        let start = FILE_HEADER + INFO_HEADER + 4 * palette.len();
        let size = self.size();
        let mut file = b"BM".to_vec();
        for field in [
            start + data.len(),
            0,
            start,
            INFO_HEADER,
            size.width.into(),
            size.height.into(),
            bits << 16 | 1, // and one plane
            0,              // not compressed
            data.len(),
            PIXELS_PER_METRE,
            PIXELS_PER_METRE,
            palette.len(),
            0,
        ] {
            let field = u32::try_from(field).map_err(|_| unwritable("it exceeds 4 GB"))?;
            file.extend(field.to_le_bytes());
        }
        for [red, green, blue] in palette {
            file.extend([blue, green, red, 0]);
        }
        file.extend(data);
        Ok(file)
    }

    fn check_exportable(&self) -> Result<(), AssetError> {
        if self.size().area() == 0 {
            return Err(unwritable("it has no pixels"));
        }
        self.colours.check(&self.pixels)
    }
}

impl G16 {
    /// An animated GIF file with the delays. More than 256 colours are reduced.
    pub fn to_gif(&self) -> Result<Vec<u8>, AssetError> {
        let sources: Vec<_> = self.bitmaps().map(|image| Source::from(&image)).collect();
        let reduced = reduce::reduce(&sources, ColourDepth::Eight, Dithering::Off);
        let palette = file_palette(&reduced.colours).unwrap_or_default().concat();
        let size = self.size();
        let write = || {
            let mut encoder = gif::Encoder::new(Vec::new(), size.width, size.height, &palette)?;
            encoder.set_repeat(gif::Repeat::Infinite)?;
            for (pixels, frame) in reduced.images.iter().zip(self.frames()) {
                encoder.write_frame(&gif::Frame {
                    width: pixels.size().width,
                    height: pixels.size().height,
                    buffer: pixels.values().iter().map(|index| *index as u8).collect(),
                    delay: u16::from(frame.delay) * 10,
                    dispose: gif::DisposalMethod::Background,
                    transparent: reduced.colours.transparent_value().map(|index| index as u8),
                    ..gif::Frame::default()
                })?;
            }
            encoder.into_inner()
        };
        write().map_err(|error| unwritable(&error.to_string()))
    }
}

fn file_palette(colours: &Colours) -> Option<Vec<[u8; 3]>> {
    let palette = colours.palette()?;
    Some(palette.iter().map(|colour| colour.to_rgb()).collect())
}

fn unwritable(reason: &str) -> AssetError {
    AssetError::unsuitable(
        format!("the picture cannot be written in this format: {reason}"),
        "keep it in the format that it has",
    )
}
