//! Telling the picture formats apart by their content.

use super::{Rgba, Source, bmp, gif, jpeg, png, tga};
use crate::stored::{G16, Instrument, MonoFormat};
use crate::{AssetError, Bitmap, ErrorKind, Gamma, PictureOptions, Size};

/// A file's content, and its name. The name counts only for formats that have no signature.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    pub name: &'a str,
    pub bytes: &'a [u8],
}

impl Input<'_> {
    pub fn has_extension(&self, extension: &str) -> bool {
        self.name
            .rsplit_once('.')
            .is_some_and(|(_, own)| own.eq_ignore_ascii_case(extension))
    }

    /// The monochrome format that the extension names.
    pub(crate) fn mono_format(&self) -> Option<MonoFormat> {
        [MonoFormat::Blh, MonoFormat::Blv]
            .into_iter()
            .find(|format| self.has_extension(format.name()))
    }

    /// Whether the content shows which picture format it is in.
    pub fn is_picture(&self) -> bool {
        let tests = [png::matches, gif::matches, jpeg::matches, bmp::matches];
        let mut tests = tests.into_iter().chain([G16::matches, tga::matches]);
        tests.any(|matches: fn(&[u8]) -> bool| matches(self.bytes))
    }
}

enum Format {
    Bmp,
    Gif,
    Jpeg,
    Png,
    Tga,
    G16,
    Mono(MonoFormat),
}

/// A picture file of known format and size, whose pixels are not decoded yet.
pub(crate) struct SourceFile<'a> {
    bytes: &'a [u8],
    format: Format,
    pub size: Size,
    /// One entry per image: its delay in hundredths of a second, or 0.
    pub delays: Vec<u16>,
}

impl<'a> SourceFile<'a> {
    pub fn open(input: &Input<'a>) -> Result<Self, AssetError> {
        let bytes = input.bytes;
        let file = |format, size, delays| Self {
            bytes,
            format,
            size,
            delays,
        };
        // BLH and BLV start with a size, whose bytes can spell "BM". So they are tried first, and
        // count only if the file has exactly the length that this size needs.
        if let Some(format) = input.mono_format() {
            match format.decode_all(bytes) {
                Ok(images) => {
                    let size = Size::around(images.iter().map(Bitmap::size));
                    if images.iter().all(|image| image.size().area() > 0) {
                        return Ok(file(Format::Mono(format), size, vec![0; images.len()]));
                    }
                }
                Err(error) if !input.is_picture() => return Err(error),
                Err(_) => {}
            }
        }
        Ok(if png::matches(bytes) {
            file(Format::Png, png::size(bytes)?, vec![0])
        } else if gif::matches(bytes) {
            let (size, delays) = gif::scan(bytes)?;
            file(Format::Gif, size, delays)
        } else if jpeg::matches(bytes) {
            file(Format::Jpeg, jpeg::size(bytes)?, vec![0])
        } else if bmp::matches(bytes) {
            file(Format::Bmp, bmp::size(bytes)?, vec![0])
        } else if G16::matches(bytes) {
            let object = G16::decode(bytes)?;
            let delays: Vec<_> = object.frames().map(|f| u16::from(f.delay) * 10).collect();
            if delays.is_empty() {
                return Err(AssetError::damaged("the G16 file holds no image"));
            }
            file(Format::G16, object.size(), delays)
        } else if tga::matches(bytes) {
            file(Format::Tga, tga::size(bytes)?, vec![0])
        } else {
            return Err(unknown_format(bytes));
        })
    }

    /// Whether the file is in one of the displays' own formats.
    pub fn is_stored(&self) -> bool {
        matches!(self.format, Format::G16 | Format::Mono(_))
    }

    /// Hands the rows of a true-colour picture to `each`, from the top and with alpha as stored.
    /// `None` if `each` says so, or if the file is damaged or of a kind that only `read` decodes.
    pub fn read_rows(&self, gamma: Gamma, each: impl FnMut(&[Rgba]) -> Option<()>) -> Option<()> {
        match self.format {
            Format::Bmp => bmp::read_rows(self.bytes, each),
            Format::Png => png::read_rows(self.bytes, gamma, each),
            _ => None,
        }
    }

    /// Hands the first `count` images to `each`, so that a long animation is never held whole.
    pub fn read(
        &self,
        count: usize,
        options: &PictureOptions,
        mut each: impl FnMut(Source),
    ) -> Result<(), AssetError> {
        let mut source = match self.format {
            Format::Bmp => bmp::read(self.bytes)?,
            Format::Jpeg => jpeg::read(self.bytes)?,
            Format::Png => png::read(self.bytes, options.gamma)?,
            Format::Tga => tga::read(self.bytes)?,
            Format::Gif => return gif::read(self.bytes, count, each),
            Format::G16 => {
                let object = G16::decode(self.bytes)?;
                let images = object.bitmaps().take(count);
                images.for_each(|image| each(Source::from(&image)));
                return Ok(());
            }
            Format::Mono(format) => {
                let images = format.decode_all(self.bytes)?;
                images.iter().take(count).map(Source::from).for_each(each);
                return Ok(());
            }
        };
        source.apply_alpha_threshold(options.alpha_threshold);
        each(source);
        Ok(())
    }
}

fn unknown_format(bytes: &[u8]) -> AssetError {
    if Instrument::object_in(bytes).is_some() {
        return AssetError::unsuitable(
            "the file is an instrument, not a picture",
            "name it alone in an `Instrument:` line",
        );
    }
    let others: [(usize, &[u8], &str); 7] = [
        (8, b"WEBP", "a WebP picture"),
        (0, b"II*\0", "a TIFF picture"),
        (0, b"MM\0*", "a TIFF picture"),
        (4, b"ftyp", "a HEIF or AVIF picture, or a video"),
        (0, b"8BPS", "a Photoshop document"),
        (0, b"<svg", "an SVG drawing"),
        (0, b"%PDF", "a PDF document"),
    ];
    let other = others.into_iter().find(|(offset, signature, _)| {
        let rest = bytes.get(*offset..).unwrap_or_default();
        rest.starts_with(signature)
    });
    let cause = match other {
        Some((.., what)) => format!("the file is {what}, which kitc does not read"),
        None if bytes.is_empty() => "the file is empty".to_owned(),
        None => "the file is not a picture in a format that kitc reads".to_owned(),
    };
    AssetError::new(
        ErrorKind::UnknownFormat,
        cause,
        "save the picture as PNG, BMP, GIF, JPEG, TGA or G16; a BLH or BLV file needs that extension",
    )
}
