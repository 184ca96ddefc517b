//! An object in a few words.

use kitc_assets::{Bitmap, Colours, Size};
use kitc_device::{Device, Kind};
use kitc_link::Object;

use crate::assets::images;
use crate::listing::{Statement, statements};
use crate::text::{counted, quote_text};

/// `14 high, 183 glyphs, codes 32-248`, `64x48, 16 colours`, `12 commands`, or a string's text.
pub fn describe(device: &Device, object: &Object) -> String {
    match object.id.kind {
        Kind::String => quote_text(object.bytes.strip_suffix(&[0]).unwrap_or(&object.bytes)),
        Kind::Macro(_) => describe_macro(&statements(device, &object.bytes)),
        kind => match images(device, object) {
            Some(images) => describe_images(kind, &images),
            None => "in no format that kitc reads".to_owned(),
        },
    }
}

fn describe_macro(statements: &[Statement]) -> String {
    let (mut commands, mut raw) = (0, 0);
    for statement in statements {
        match statement {
            Statement::Call(_) => commands += 1,
            Statement::Raw(bytes) => raw += bytes.len(),
        }
    }
    match raw {
        0 => counted(commands, "command"),
        _ => format!(
            "{} and {}",
            counted(commands, "command"),
            counted(raw, "other byte")
        ),
    }
}

pub(crate) fn describe_images(kind: Kind, images: &[(u8, Bitmap)]) -> String {
    let (Some((first, image)), Some((last, _))) = (images.first(), images.last()) else {
        return "no images".to_owned();
    };
    let Size { width, height } = Size::around(images.iter().map(|(_, image)| image.size()));
    let is_monospaced = || images.iter().all(|(_, glyph)| glyph.size().width == width);
    let mut parts = vec![match kind {
        Kind::Font if !is_monospaced() => format!("{height} high"),
        _ => format!("{width}x{height}"),
    }];
    match (kind, images.len()) {
        (Kind::Font, count) => {
            parts.push(format!("{}, codes {first}-{last}", counted(count, "glyph")))
        }
        (_, 1) => {}
        (_, count) => parts.push(counted(count, "image")),
    }
    match (&image.colours, image.colours.palette()) {
        (Colours::Mono, _) => {}
        (_, Some(palette)) => parts.push(counted(palette.len(), "colour")),
        (_, None) => parts.push("16-bit colour".to_owned()),
    }
    parts.join(", ")
}
