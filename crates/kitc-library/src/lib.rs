//! The built-in library: stand-ins for the includes, fonts, patterns, borders and buttons that
//! come with the vendor's tools, and for what the displays keep in ROM; the dials and
//! needles of `Gauge`; and a typeface.
//!
//! This crate is internal to kitc and promises no stable API.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod defaults;
mod dials;
mod fonts;
mod formats;
mod includes;
mod pictures;
mod sheet;
mod typefaces;

use std::borrow::Cow;

use kitc_device::Device;

pub use defaults::{DefaultObject, defaults};
pub use dials::{Scale, dial, gauge_part_names, needle};
pub use fonts::{TerminalFont, factory_fonts, font, font_in_file, terminal_font};
pub use formats::{encode_pictures, picture_format};
pub use pictures::fill_pattern;
pub use typefaces::typeface;

/// The content of the library's file of this name, which has no folder and may be in any case.
///
/// Includes and FXT fonts are UTF-8 text. A picture is a BMP or a PNG, whatever its name ends in.
pub fn file(device: &Device, name: &str) -> Option<Cow<'static, [u8]>> {
    let text = includes::text(device, name).or_else(|| fonts::fxt(name));
    let bytes = text
        .map(String::into_bytes)
        .or_else(|| pictures::file(name));
    bytes
        .map(Cow::Owned)
        .or_else(|| typefaces::file(name).map(Cow::Borrowed))
}

/// Every name that [`file`] knows.
pub fn names() -> Vec<String> {
    let fixed = includes::names()
        .chain(typefaces::names())
        .map(str::to_owned);
    let all = fixed.chain(fonts::names()).chain(pictures::names());
    all.collect()
}
