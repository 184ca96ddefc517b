//! The fonts and pictures that a drawing names. resvg is given no way to read a file itself.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use resvg::usvg::{
    Font, FontData, FontFamily, FontKey, FontResolver, FontStyle, ImageHrefResolver, ImageKind,
    Indent, Resolvers, WriteOptions,
};

use super::parse::{parse, to_tree};
use crate::error::excerpt;
use crate::font::Style;
use crate::source::{Input, Link, Linked, SourceFile, xml};
use crate::{AssetError, Gamma, PictureOptions, Rgb, Size, limits};

/// For text that names no font. The built-in library has it.
pub(super) const DEFAULT_FAMILY: &str = "Noto Sans";
const MOST_LINKS: usize = 64;
const BOLD_FROM: u16 = 600;

/// The drawing with its text turned into shapes and its pictures embedded, if it has either.
/// From then on its bytes alone decide how it looks.
pub(crate) fn self_contained(
    bytes: &[u8],
    colour: Rgb,
    mut load: impl FnMut(&Link) -> Result<Linked, AssetError>,
) -> Result<Option<Vec<u8>>, AssetError> {
    let mentions = |word: &[u8; 4]| bytes.windows(4).any(|own| own == word);
    if !(mentions(b"text") || mentions(b"mage") || bytes.contains(&0)) {
        return Ok(None);
    }
    let survey = Links {
        is_survey: true,
        ..Links::default()
    };
    parse(bytes, colour, &survey)?;
    let wanted = std::mem::take(&mut survey.state().missing);
    if wanted.is_empty() {
        return Ok(None);
    }
    if wanted.len() > MOST_LINKS {
        return Err(AssetError::too_large(
            format!("the drawing names more than {MOST_LINKS} fonts and pictures"),
            "export it as PNG",
        ));
    }
    let mut links = Links::default();
    for link in wanted {
        let Linked { bytes, face } = load(&link)?;
        // The high half names an instance of a variable font, whose axes resvg sets itself.
        links
            .loaded
            .push((link, FontData::new(bytes, face & 0xFFFF)));
    }
    let (tree, _) = parse(bytes, colour, &links)?;
    links.check_complete()?;
    let options = WriteOptions {
        indent: Indent::None,
        ..WriteOptions::default()
    };
    Ok(Some(tree.to_string(&options).into_bytes()))
}

#[derive(Default)]
pub(super) struct Links {
    /// Only the links are of interest, so embedded pictures are left out.
    is_survey: bool,
    /// A picture's bytes are shared in the same way as a font's.
    loaded: Vec<(Link, FontData)>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    missing: Vec<Link>,
    error: Option<AssetError>,
    pixels: u64,
    pictures: usize,
    is_in_inner_drawing: bool,
}

impl Links {
    pub fn resolvers(&self, colour: Rgb) -> Resolvers<'_> {
        Resolvers {
            image_href: ImageHrefResolver {
                resolve_data: Box::new(move |_, bytes, _, _| self.picture(&bytes, colour)),
                resolve_string: Box::new(move |name, _, _| {
                    let index = self.find(Link::File(name.to_owned()))?;
                    self.picture(self.loaded[index].1.as_bytes(), colour)
                }),
            },
            font: self,
        }
    }

    /// Fails if the parser had to leave something out.
    pub fn check_complete(&self) -> Result<(), AssetError> {
        let mut state = self.state();
        let missing = state.missing.first().map(|link| {
            let cause = match link {
                Link::File(name) => format!("the drawing needs the file {}", excerpt(name)),
                Link::Font { .. } => "the drawing has text, and there is no font for it".to_owned(),
            };
            AssetError::unsuitable(
                cause,
                "embed its pictures, and convert its text to outlines",
            )
        });
        state.error.take().or(missing).map_or(Ok(()), Err)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn find(&self, link: Link) -> Option<usize> {
        let index = self.loaded.iter().position(|(own, _)| *own == link);
        let missing = &mut self.state().missing;
        if index.is_none() && missing.len() <= MOST_LINKS && !missing.contains(&link) {
            missing.push(link);
        }
        index
    }

    fn picture(&self, bytes: &[u8], colour: Rgb) -> Option<ImageKind> {
        if self.state().error.is_some() {
            return None;
        }
        self.try_picture(bytes, colour).unwrap_or_else(|mut error| {
            error.cause = format!("in a picture within the drawing, {}", error.cause);
            self.state().error.get_or_insert(error);
            None
        })
    }

    fn try_picture(&self, bytes: &[u8], colour: Rgb) -> Result<Option<ImageKind>, AssetError> {
        self.state().pictures += 1;
        if self.state().pictures > limits::MAX_SVG_PICTURES {
            let cause = format!(
                "the limit of {} pictures is passed",
                limits::MAX_SVG_PICTURES
            );
            return Err(AssetError::too_large(cause, "export the drawing as PNG"));
        }
        if !xml::is_svg(bytes) {
            let png = (!self.is_survey).then(|| self.as_png(bytes)).transpose()?;
            return Ok(png.map(|png| ImageKind::PNG(Arc::new(png))));
        }
        if std::mem::replace(&mut self.state().is_in_inner_drawing, true) {
            return Err(AssetError::unsuitable(
                "there is yet another drawing",
                "paste the drawings into one",
            ));
        }
        let tree = to_tree(bytes, colour, self);
        self.state().is_in_inner_drawing = false;
        Ok(Some(ImageKind::SVG(tree?)))
    }

    /// Decoded here, a picture obeys the limits, and a damaged one is an error instead of a gap.
    fn as_png(&self, bytes: &[u8]) -> Result<Vec<u8>, AssetError> {
        let mut options = PictureOptions::new(Size::new(u16::MAX, u16::MAX));
        options.gamma = Gamma::Apply;
        let file = SourceFile::open(&Input { name: "", bytes }, &options, Rgb::BLACK)?;
        self.state().pixels += file.size.area() as u64;
        limits::check_total_pixels(self.state().pixels, limits::MAX_PIXELS)?;
        let source = file.first_with_alpha(&options)?;

        let mut png = Vec::new();
        let mut encoder =
            png::Encoder::new(&mut png, file.size.width.into(), file.size.height.into());
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::Fastest);
        let written = encoder.write_header().and_then(|mut writer| {
            writer.write_image_data(source.pixels().values().as_flattened())
        });
        written.map_err(|error| AssetError::damaged(error.to_string()))?;
        Ok(png)
    }
}

impl FontResolver for Links {
    fn select_font(&self, font: &Font) -> Option<FontKey> {
        let families = font.families().iter().flat_map(names).collect();
        let style = Style {
            bold: font.weight() >= BOLD_FROM,
            italic: font.style() != FontStyle::Normal,
        };
        let index = self.find(Link::Font { families, style })?;
        Some(FontKey(index as u64))
    }

    fn select_fallback(&self, character: char, _: &Font, _: &[FontKey]) -> Option<FontKey> {
        self.state().error.get_or_insert_with(|| {
            let shown = excerpt(&character.to_string());
            AssetError::unsuitable(
                format!(
                    "the font of the drawing's text lacks {shown} (U+{:04X})",
                    u32::from(character)
                ),
                "give the text another font, or convert it to outlines",
            )
        });
        None
    }

    fn load(&self, FontKey(index): FontKey) -> Option<FontData> {
        Some(self.loaded.get(index as usize)?.1.clone())
    }
}

/// The families that may stand for a name of CSS, best first.
fn names(family: &FontFamily) -> Vec<String> {
    let names = match family {
        FontFamily::Named(name) => &[name.as_str()][..],
        FontFamily::Serif => &["Times New Roman", "DejaVu Serif"],
        FontFamily::Monospace => &["Courier New", "DejaVu Sans Mono"],
        _ => &[DEFAULT_FAMILY, "Arial", "DejaVu Sans"],
    };
    names.iter().map(|name| (*name).to_owned()).collect()
}
