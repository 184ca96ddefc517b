//! The built-in library: stand-ins for the includes, fonts, patterns, borders and buttons that
//! come with the vendor's tools, and for what the displays keep in ROM.
//!
//! This crate is internal to kitc and promises no stable API.

#![deny(clippy::disallowed_methods, clippy::print_stdout, clippy::print_stderr)]

mod defaults;
mod fonts;
mod formats;
mod includes;
mod pictures;
mod sheet;

use std::borrow::Cow;

use kitc_device::Device;

pub use defaults::{DefaultObject, defaults};
pub use fonts::{TerminalFont, factory_fonts, font, font_in_file, terminal_font};
pub use formats::{encode_pictures, picture_format};
pub use pictures::fill_pattern;

/// The content of the library's file of this name, which has no folder and may be in any case.
///
/// Includes and fonts are UTF-8 text. A picture is a BMP or a PNG, whatever its name ends in.
pub fn file(device: &Device, name: &str) -> Option<Cow<'static, [u8]>> {
    let text = includes::text(device, name).or_else(|| fonts::fxt(name));
    let bytes = text
        .map(String::into_bytes)
        .or_else(|| pictures::file(name));
    bytes.map(Cow::Owned)
}

/// Every name that [`file`] knows.
pub fn names() -> Vec<String> {
    let includes = includes::names().map(str::to_owned);
    let all = includes.chain(fonts::names()).chain(pictures::names());
    all.collect()
}
