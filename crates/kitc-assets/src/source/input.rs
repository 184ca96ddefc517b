//! A file that is handed over for conversion, and the others that a drawing in it names.

use super::{bmp, gif, ico, jpeg, png, svg, tga, webp, xml};
use crate::font::Style;
use crate::stored::{G16, MonoFormat};
use crate::{AssetError, Rgb};

/// A file's content, and its name. The name counts only for formats that have no signature.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    pub name: &'a str,
    pub bytes: &'a [u8],
}

/// Something outside itself that an SVG drawing needs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Link {
    /// A picture, by the URL reference that the drawing has for it.
    File(String),
    /// The first of these families that is at hand.
    Font { families: Vec<String>, style: Style },
}

/// The file for a [`Link`].
pub struct Linked {
    pub bytes: Vec<u8>,
    /// A font's position in its collection, otherwise 0.
    pub face: u32,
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
        let tests: [fn(&[u8]) -> bool; 9] = [
            png::matches,
            gif::matches,
            jpeg::matches,
            bmp::matches,
            webp::matches,
            ico::matches,
            G16::matches,
            tga::matches,
            xml::is_svg,
        ];
        tests.iter().any(|matches| matches(self.bytes))
    }

    pub(crate) fn is_drawing(&self) -> bool {
        xml::is_svg(self.bytes) && self.mono_format().is_none()
    }

    /// For an SVG drawing with text or linked pictures: one that looks the same and needs no other
    /// file. Only such a drawing can be converted. `colour` is what `currentColor` stands for.
    pub fn self_contained(
        &self,
        colour: Rgb,
        load: impl FnMut(&Link) -> Result<Linked, AssetError>,
    ) -> Result<Option<Vec<u8>>, AssetError> {
        if !self.is_drawing() {
            return Ok(None);
        }
        svg::self_contained(self.bytes, colour, load)
    }
}
