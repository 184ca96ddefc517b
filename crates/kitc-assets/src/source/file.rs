//! Telling the picture formats apart by their content, and reading any of them.

use super::ico::Icon;
use super::orientation::Turn;
use super::profile::Profile;
use super::svg::Drawing;
use super::{Input, Rgba, Scale, Source, apng, bmp, gif, ico, jpeg, png, tga, webp};
use crate::stored::{G16, Instrument, MonoFormat};
use crate::{AssetError, Bitmap, ErrorKind, Gamma, PictureOptions, Rgb, Size, limits};

enum Format<'a> {
    Bmp,
    Gif,
    Ico(Icon<'a>),
    Jpeg,
    Png,
    Svg(Drawing),
    Tga,
    WebP,
    G16,
    Mono(MonoFormat),
}

/// A picture file of known format and size, whose pixels are not decoded yet.
pub(crate) struct SourceFile<'a> {
    bytes: &'a [u8],
    format: Format<'a>,
    turn: Turn,
    /// Once it is upright. For a drawing, the size at which it will be drawn.
    pub size: Size,
    /// One entry per image: its delay in hundredths of a second, or 0.
    pub delays: Vec<u16>,
}

impl<'a> SourceFile<'a> {
    /// `colour` is what `currentColor` stands for in a drawing.
    pub fn open(
        input: &Input<'a>,
        options: &PictureOptions,
        colour: Rgb,
    ) -> Result<Self, AssetError> {
        let bytes = input.bytes;
        let turned = |format, size, delays, turn: Turn| Self {
            bytes,
            format,
            turn,
            size: turn.size(size),
            delays,
        };
        let file = |format, size, delays| turned(format, size, delays, Turn::default());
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
            let delays = Some(apng::delays(bytes)).filter(|delays| !delays.is_empty());
            let turn = png::turn(bytes);
            turned(
                Format::Png,
                png::size(bytes)?,
                delays.unwrap_or(vec![0]),
                turn,
            )
        } else if gif::matches(bytes) {
            let (size, delays) = gif::scan(bytes)?;
            file(Format::Gif, size, delays)
        } else if jpeg::matches(bytes) {
            let (size, turn) = jpeg::scan(bytes)?;
            turned(Format::Jpeg, size, vec![0], turn)
        } else if bmp::matches(bytes) {
            file(Format::Bmp, bmp::size(bytes)?, vec![0])
        } else if webp::matches(bytes) {
            let (size, delays) = webp::scan(bytes)?;
            turned(
                Format::WebP,
                size,
                delays,
                Turn::stated(webp::chunk(bytes, b"EXIF"), webp::chunk(bytes, b"XMP ")),
            )
        } else if G16::matches(bytes) {
            let object = G16::decode(bytes)?;
            let delays: Vec<_> = object.frames().map(|f| u16::from(f.delay) * 10).collect();
            if delays.is_empty() {
                return Err(AssetError::damaged("the G16 file holds no image"));
            }
            file(Format::G16, object.size(), delays)
        } else if ico::matches(bytes) {
            let icon = Icon::choose(bytes, options.max_size.size)?;
            let size = icon.size;
            file(Format::Ico(icon), size, vec![0])
        } else if tga::matches(bytes) {
            file(Format::Tga, tga::size(bytes)?, vec![0])
        } else if input.is_drawing() {
            let drawing = Drawing::open(bytes, colour)?;
            let size = options.svg.size_of(drawing.own_size());
            file(Format::Svg(drawing), size, vec![0])
        } else {
            return Err(unknown_format(bytes));
        })
    }

    /// Whether the file is in one of the displays' own formats.
    pub fn is_stored(&self) -> bool {
        matches!(self.format, Format::G16 | Format::Mono(_))
    }

    pub fn drawing(&self) -> Option<&Drawing> {
        match &self.format {
            Format::Svg(drawing) => Some(drawing),
            _ => None,
        }
    }

    /// Has a drawing drawn at the size that `scale` leads to.
    pub fn draw_scaled(&mut self, scale: Scale) -> Result<(), AssetError> {
        if self.drawing().is_some() {
            let Size { width, height } = scale.apply(self.size);
            self.size = limits::check_size(width.into(), height.into())?;
        }
        Ok(())
    }

    /// Scales an image of this file, unless it is a drawing and so has its size already.
    pub fn scale(&self, source: &mut Source, scale: Scale, options: &PictureOptions) {
        if self.drawing().is_none() {
            source.scale(scale, options.matte.is_some());
        }
    }

    /// The file's colour profile, unless it is sRGB.
    fn profile(&self) -> Option<Profile> {
        let icc = match self.format {
            Format::Bmp => bmp::icc(self.bytes)?.to_vec(),
            Format::Jpeg => jpeg::icc(self.bytes)?,
            Format::Png => png::icc(self.bytes)?,
            Format::WebP => webp::chunk(self.bytes, b"ICCP")?.to_vec(),
            _ => return None,
        };
        Profile::of_screen(&icc)
    }

    /// `DoGamma: 0` asks for the numbers as they are, in the formats that the vendor's compiler reads.
    fn obeys_profile(&self, gamma: Gamma) -> bool {
        gamma == Gamma::Apply || matches!(self.format, Format::WebP)
    }

    pub fn ignores_profile(&self, gamma: Gamma) -> bool {
        !self.obeys_profile(gamma) && self.profile().is_some()
    }

    /// Hands the rows of a true-colour picture to `each`, from the top and with alpha as stored.
    /// `None` if `each` says so, or if the file is damaged or of a kind that only `read` decodes.
    pub fn read_rows(&self, gamma: Gamma, each: impl FnMut(&[Rgba]) -> Option<()>) -> Option<()> {
        match self.format {
            _ if self.turn != Turn::default() => None,
            _ if self.obeys_profile(gamma) && self.profile().is_some() => None,
            Format::Bmp => bmp::read_rows(self.bytes, each),
            Format::Png => png::read_rows(self.bytes, gamma, each),
            _ => None,
        }
    }

    /// Hands the first `count` images to `each`, so that a long animation is never held whole.
    /// Under a `Matte` they keep their levels of alpha, for [`Source::apply_matte`].
    pub fn read(
        &self,
        count: usize,
        options: &PictureOptions,
        mut each: impl FnMut(Source),
    ) -> Result<(), AssetError> {
        let has_alpha_channel = !self.is_stored() && !matches!(self.format, Format::Gif);
        self.read_with_alpha(count, options.gamma, &mut |mut source| {
            if has_alpha_channel && options.matte.is_none() {
                source.apply_alpha_threshold(options.alpha_threshold);
            }
            each(source);
        })
    }

    /// The first image, with its levels of alpha.
    pub fn first_with_alpha(&self, options: &PictureOptions) -> Result<Source, AssetError> {
        let mut first = None;
        self.read_with_alpha(1, options.gamma, &mut |source| first = Some(source))?;
        first.ok_or_else(|| AssetError::damaged("the file holds no image"))
    }

    fn read_with_alpha(
        &self,
        count: usize,
        gamma: Gamma,
        each: &mut dyn FnMut(Source),
    ) -> Result<(), AssetError> {
        let profile = self.obeys_profile(gamma).then(|| self.profile()).flatten();
        // A profile has its own gamma.
        let gamma = if profile.is_some() {
            Gamma::Ignore
        } else {
            gamma
        };
        let mut each = |mut source| {
            self.turn.apply(&mut source);
            if let Some(profile) = &profile {
                profile.apply(&mut source);
            }
            each(source);
        };
        let bytes = self.bytes;
        match &self.format {
            Format::Bmp => bmp::read(bytes).map(each),
            Format::Gif => gif::read(bytes, count, each),
            Format::Ico(icon) => icon.read(gamma).map(each),
            Format::Jpeg => jpeg::read(bytes).map(each),
            Format::Png if count > 1 => apng::read(bytes, count, gamma, each),
            Format::Png => png::read(bytes, gamma).map(each),
            Format::Svg(drawing) => {
                let size = limits::check_size(self.size.width.into(), self.size.height.into())?;
                let extent = [size.width, size.height].map(f32::from);
                drawing.check_work(1, extent)?;
                each(Source::TrueColour(drawing.draw(size, extent, 0.0)));
                Ok(())
            }
            Format::Tga => tga::read(bytes).map(each),
            Format::WebP => webp::read(bytes, count, each),
            Format::G16 => G16::decode(bytes).map(|object| {
                let images = object.bitmaps().take(count);
                images.for_each(|image| each(Source::from(&image)));
            }),
            Format::Mono(format) => format.decode_all(bytes).map(|images| {
                images.iter().take(count).map(Source::from).for_each(each);
            }),
        }
    }
}

fn unknown_format(bytes: &[u8]) -> AssetError {
    if Instrument::object_in(bytes).is_some() {
        return AssetError::unsuitable(
            "the file is an instrument, not a picture",
            "name it alone in an `Instrument:` line",
        );
    }
    let others: [(usize, &[u8], &str); 8] = [
        (0, b"II*\0", "a TIFF picture"),
        (0, b"MM\0*", "a TIFF picture"),
        (4, b"ftyp", "a HEIF or AVIF picture, or a video"),
        (0, b"8BPS", "a Photoshop document"),
        (0, b"\x1F\x8B", "a compressed file such as SVGZ"),
        (0, b"%!PS", "an EPS drawing"),
        (0, b"icns", "a macOS icon"),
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
        "save the picture as PNG, SVG, WebP, BMP, GIF, JPEG, TGA, ICO or G16; a BLH or BLV file needs that extension",
    )
}
