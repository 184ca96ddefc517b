//! TrueType and OpenType files: finding a face, and drawing its glyphs.

mod catalogue;
mod dropout;
mod edges;
mod face;
mod outline;
mod pixel_grid;
mod rasteriser;
mod scan;
mod smooth;
mod strike;
mod tabular;
mod typeface;

pub use self::catalogue::{
    Catalogue, FontMap, FontNotFound, FontRename, FoundFont, has_font_extension,
};
pub use self::face::{Face, Style, name_key};
pub(super) use self::rasteriser::Rendering;
pub(super) use self::typeface::{SYMBOL_PAGE, Typeface};
