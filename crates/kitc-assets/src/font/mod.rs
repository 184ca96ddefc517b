//! Fonts: reading their sources, storing them as FH7 or G16, and measuring text.

mod bdf;
mod cell;
mod charset;
mod export;
mod fh7;
mod format;
mod fxt;
mod g16;
mod glyphs;
mod import;
mod ink;
mod measure;
mod overview;
mod text_font;
mod truetype;
mod warning;
mod winfont;

pub use self::bdf::is_bdf;
pub use self::charset::{Charset, cp437, look_alike};
pub use self::export::{export_stem, width_table};
pub use self::format::FontFormat;
pub use self::glyphs::{Font, MAX_GLYPH_SIZE};
pub use self::import::{FontFile, StoredFont, import, is_binary, lossless_fxt};
pub use self::measure::{SpaceWidth, TextLayout, TextSize};
pub use self::overview::overview;
pub use self::text_font::{Smoothing, TextFont, TextFontFile, TextFontRequest};
pub use self::truetype::{
    Catalogue, Face, FontMap, FontNotFound, FontRename, FoundFont, Style, has_font_extension,
    name_key,
};
pub use self::warning::FontWarning;
pub use self::winfont::{Drawback, GlyphDots, Script, WinFont, WinFontRequest};
pub use crate::AssetError as FontError;

/// The largest font file to read. The largest East Asian collections have about 120 MB.
pub const MAX_FILE_BYTES: u64 = 256 << 20;
