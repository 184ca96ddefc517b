//! An asset in a display's terms, between the file it comes from and the file it becomes.

use std::borrow::Cow;
use std::fmt;

use kitc_assets::convert::{self, Converted, Input, Notice};
use kitc_assets::font::{self, Font, FontFile, FontFormat, FontWarning};
use kitc_assets::stored::{G16, Instrument};
use kitc_assets::{AssetError, Bitmap, Colours, PictureFormat, PictureOptions, Rle};

use super::names::Target;

pub enum Asset {
    Font(Font, Vec<FontWarning>),
    Instrument(Converted),
    /// A picture, a pair or an animation, as G16.
    Pictures(Converted),
    /// A picture or a pair, in the BLH or BLV format that was asked for.
    Monochrome(Converted),
}

impl Asset {
    pub fn read(
        files: &[Input],
        target: Target,
        options: &PictureOptions,
    ) -> Result<Self, AssetError> {
        if let [file] = files {
            if is_font(file, target) {
                let mut warnings = Vec::new();
                return Ok(Self::Font(read_font(file.bytes, &mut warnings)?, warnings));
            }
            if Instrument::object_in(file.bytes).is_some() {
                return Ok(Self::Instrument(convert::instrument(files, options)?));
            }
        }
        let picture = |format| convert::picture(files, format, options);
        Ok(match target {
            Target::I16 => Self::Instrument(convert::instrument(files, options)?),
            Target::Blh => Self::Monochrome(picture(PictureFormat::Blh)?),
            Target::Blv => Self::Monochrome(picture(PictureFormat::Blv)?),
            _ if files.len() > 1 => Self::Pictures(convert::animation(files, options)?),
            _ => Self::Pictures(match picture(PictureFormat::G16)? {
                first if first.notices.contains(&Notice::FirstImageOnly) => {
                    convert::animation(files, options)?
                }
                whole => whole,
            }),
        })
    }

    pub fn notices(&self) -> &[Notice] {
        match self {
            Self::Font(..) => &[],
            Self::Instrument(object) | Self::Pictures(object) | Self::Monochrome(object) => {
                &object.notices
            }
        }
    }

    /// Whether the pictures written for it can have transparent pixels. A sheet has none.
    pub fn exports_transparency(&self, as_images: bool) -> bool {
        let has_key = |colours: &Colours| colours.transparent_value().is_some();
        match self {
            Self::Font(font, _) => {
                as_images && font.glyphs().any(|(_, glyph)| has_key(&glyph.colours))
            }
            Self::Instrument(_) => as_images,
            Self::Pictures(object) => {
                (as_images || object.frames == 1)
                    && G16::decode(&object.bytes).is_ok_and(|object| has_key(&object.colours))
            }
            Self::Monochrome(_) => false,
        }
    }

    /// The whole asset as one file. Several images become a sheet where the format holds one.
    pub fn to_file(&self, target: Target) -> Result<Cow<'_, [u8]>, AssetError> {
        Ok(Cow::Owned(match (self, target) {
            (Self::Font(font, _), Target::G16) => font.encode(FontFormat::G16, Rle::Auto)?,
            (Self::Font(font, _), Target::Fh7) => font.encode(FontFormat::Fh7, Rle::Auto)?,
            (Self::Font(font, _), Target::Fxt) => font
                .to_fxt()
                .ok_or_else(|| self.cannot_become(target))?
                .into_bytes(),
            (Self::Font(font, _), Target::Png | Target::Bmp) => {
                encode(&font::overview(font)?, target)?
            }
            (Self::Instrument(object), Target::I16) => Instrument::file_of(&object.bytes),
            (Self::Instrument(object), Target::Png | Target::Bmp) => {
                let positions = Instrument::decode(&object.bytes)?.positions()?;
                encode(&convert::sheet(&positions, 0)?, target)?
            }
            (Self::Pictures(object), Target::G16) | (Self::Monochrome(object), _) => {
                return Ok(Cow::Borrowed(&object.bytes));
            }
            (Self::Pictures(object), Target::Gif) => G16::decode(&object.bytes)?.to_gif()?,
            (Self::Pictures(object), Target::Png | Target::Bmp) => {
                let object = G16::decode(&object.bytes)?;
                match &object.bitmaps().collect::<Vec<_>>()[..] {
                    [only] => encode(only, target)?,
                    several => encode(&convert::sheet(several, object.first)?, target)?,
                }
            }
            _ => return Err(self.cannot_become(target)),
        }))
    }

    /// One file per image, each with its number or character code.
    pub fn to_images(&self, target: Target) -> Result<Vec<(u8, Vec<u8>)>, AssetError> {
        let images: Vec<_> = match self {
            Self::Font(font, _) => font
                .glyphs()
                .map(|(code, glyph)| (code, glyph.clone()))
                .collect(),
            Self::Instrument(object) => (0..=u8::MAX)
                .zip(Instrument::decode(&object.bytes)?.layers()?)
                .collect(),
            Self::Pictures(object) => {
                let object = G16::decode(&object.bytes)?;
                let numbers = (0..=u8::MAX).filter(|number| object.frame(*number).is_some());
                numbers.zip(object.bitmaps()).collect()
            }
            Self::Monochrome(_) => return Err(self.cannot_become(target)),
        };
        let files = images
            .iter()
            .map(|(number, image)| Ok((*number, encode(image, target)?)));
        files.collect()
    }

    fn cannot_become(&self, target: Target) -> AssetError {
        let (what, remedy) = match self {
            Self::Font(font, _) if font.is_colour() => {
                ("a colour font", "convert it to G16, PNG or BMP")
            }
            Self::Font(..) => ("a font", "convert it to FXT, FH7, G16, PNG or BMP"),
            Self::Instrument(_) => ("an instrument", "convert it to PNG or BMP"),
            _ => ("a picture", "convert it to G16, BLH, BLV, PNG, BMP or GIF"),
        };
        AssetError::unsuitable(format!("{what} cannot become {}", target.name()), remedy)
    }
}

impl fmt::Display for Asset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Font(font, _) => {
                let (first, last) = font.codes().into_inner();
                write!(
                    f,
                    "font {} pixels high with codes {first} to {last}",
                    font.height()
                )
            }
            Self::Instrument(object) => {
                write!(
                    f,
                    "instrument of {} with {} positions",
                    object.size,
                    object.frames - 1
                )
            }
            Self::Pictures(object) | Self::Monochrome(object) => match object.frames {
                1 => write!(f, "picture of {}", object.size),
                count => write!(f, "{count} images of {}", object.size),
            },
        }
    }
}

fn is_font(file: &Input, target: Target) -> bool {
    let wants_font = matches!(target, Target::Fxt | Target::Fh7);
    match FontFormat::of(file.bytes) {
        Ok(FontFormat::Fh7) => true,
        // G16 does not say what it holds. Pictures are numbered from 0 or 1, and have no gaps.
        Ok(FontFormat::G16) => G16::decode(file.bytes).is_ok_and(|object| {
            wants_font
                || object.images.len() > 1 && (object.first > 1 || object.images.contains(&None))
        }),
        Err(_) if file.is_picture() || Instrument::object_in(file.bytes).is_some() => false,
        Err(_) => {
            wants_font
                || ["fxt", "bdf", "fon", "pcf", "ttf", "otf"]
                    .iter()
                    .any(|known| file.has_extension(known))
        }
    }
}

fn read_font(bytes: &[u8], warnings: &mut Vec<FontWarning>) -> Result<Font, AssetError> {
    if font::is_binary(bytes) {
        return FontFile::Binary(bytes).read();
    }
    let decoded = kitc_syntax::decode(bytes).map_err(|error| {
        let cause = format!(
            "the text is marked as {}, but breaks its rules",
            error.encoding
        );
        AssetError::unsuitable(cause, "save it again as UTF-8")
    })?;
    FontFile::Text(&kitc_syntax::normalise(&decoded.text)).read_with(warnings)
}

fn encode(image: &Bitmap, target: Target) -> Result<Vec<u8>, AssetError> {
    match target {
        Target::Bmp => image.to_bmp(),
        _ => image.to_png(),
    }
}
