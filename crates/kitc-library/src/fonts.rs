//! The stand-in fonts, as the build script packed them.

use kitc_assets::font::Font;
use kitc_assets::{Bitmap, Colours, Grid, Size};
use kitc_device::{Device, Kind};

use crate::defaults::defaults;

struct PackedFont {
    name: &'static str,
    height: u16,
    /// Per glyph: its code, its width, then its pixels in reading order, low bit first and
    /// padded to a byte.
    glyphs: &'static [u8],
}

static FONTS: &[PackedFont] = include!(concat!(env!("OUT_DIR"), "/fonts.rs"));

/// Starts the names of the fonts that no file stands for.
const TERMINAL: &str = "terminal ";

/// The fonts that the KIT's compiler takes as `INTERN4x6` and so on.
const INTERN: [&str; 5] = ["4x6", "5x6", "6x8", "8x8", "8x16"];

/// The fonts that a display keeps in ROM for its terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TerminalFont {
    Size8x8,
    Size8x16,
}

/// A font by its file name without `.FXT`, or by the KIT's name for it, such as `INTERN4x6`.
pub fn font(name: &str) -> Option<Font> {
    let is_named = |size: &&str| format!("INTERN{size}").eq_ignore_ascii_case(name);
    file_font(INTERN.into_iter().find(is_named).unwrap_or(name))
}

/// A terminal font, with all 256 codes.
pub fn terminal_font(size: TerminalFont) -> Font {
    let height = match size {
        TerminalFont::Size8x8 => 8,
        TerminalFont::Size8x16 => 16,
    };
    FONTS
        .iter()
        .find(|font| font.name.starts_with(TERMINAL) && font.height == height)
        .and_then(PackedFont::unpack)
        .expect("the build script packs both terminal fonts")
}

/// The fonts of a display that has never been programmed, by number.
pub fn factory_fonts(device: &Device) -> Vec<(u8, Font)> {
    let objects = defaults(device).into_iter();
    objects
        .filter(|object| object.kind == Kind::Font)
        .filter_map(|object| Some((object.number, font_in_file(object.files.first()?)?)))
        .collect()
}

pub(crate) fn names() -> impl Iterator<Item = String> {
    file_fonts().map(|font| format!("{}.FXT", font.name))
}

/// What reading the FXT [`file`](crate::file) of this name gives, in a fraction of the time.
pub fn font_in_file(file_name: &str) -> Option<Font> {
    file_font(stem(file_name)?)
}

pub(crate) fn fxt(file_name: &str) -> Option<String> {
    font_in_file(file_name)?.to_fxt()
}

fn stem(file_name: &str) -> Option<&str> {
    let (stem, extension) = file_name.rsplit_once('.')?;
    extension.eq_ignore_ascii_case("fxt").then_some(stem)
}

fn file_fonts() -> impl Iterator<Item = &'static PackedFont> {
    FONTS.iter().filter(|font| !font.name.starts_with(TERMINAL))
}

fn file_font(stem: &str) -> Option<Font> {
    file_fonts()
        .find(|font| font.name.eq_ignore_ascii_case(stem))?
        .unpack()
}

impl PackedFont {
    fn unpack(&self) -> Option<Font> {
        let mut glyphs = Vec::new();
        let mut rest = self.glyphs;
        while let [code, width, after @ ..] = rest {
            let size = Size::new(u16::from(*width), self.height);
            let (bits, next) = after.split_at(size.area().div_ceil(8));
            let dots = |byte: &u8| std::array::from_fn::<_, 8, _>(|n| u16::from(byte >> n & 1));
            let mut values = bits.iter().map(dots).collect::<Vec<_>>().into_flattened();
            values.truncate(size.area());
            let (colours, pixels) = (Colours::Mono, Grid::new(size, values)?);
            glyphs.push((*code, Bitmap { colours, pixels }));
            rest = next;
        }
        Font::from_glyphs(glyphs).ok()
    }
}
