//! Stored fonts and pictures, as files for a source and as images to look at.

use kitc_assets::font::{Font, FontFormat, lossless_fxt};
use kitc_assets::recover::{self, Recovered, RecoveredFile};
use kitc_assets::stored::{Border, G16, Instrument, Pattern};
use kitc_assets::{AssetError, Bitmap, Colors, PictureOptions, Rle, Size};
use kitc_device::{Device, Kind};
use kitc_library::picture_format;
use kitc_link::Object;

/// The options in force where a source has set none.
pub(crate) fn default_options(device: &Device) -> PictureOptions {
    PictureOptions::new(Size::new(device.screen.width, device.screen.height))
}

/// The most editable files that build to exactly this object, or why there are none.
pub(crate) fn recover(
    device: &Device,
    object: &Object,
    in_force: &PictureOptions,
) -> Result<Recovered, String> {
    let stored = &object.bytes;
    let recovered = match object.id.kind {
        Kind::Font => return font(stored, in_force),
        Kind::Pattern => recover::pattern(stored, in_force),
        Kind::Border => recover::border(stored, in_force),
        Kind::Button => recover::button(stored, in_force),
        Kind::Animation => recover::animation(stored, in_force),
        Kind::Instrument => recover::instrument(stored, in_force),
        _ => recover::picture(stored, picture_format(device.picture_format), in_force),
    };
    recovered.map_err(|error| error.to_string())
}

fn font(stored: &[u8], in_force: &PictureOptions) -> Result<Recovered, String> {
    Font::decode(stored).map_err(|error| error.to_string())?;
    let as_text = [in_force.rle, Rle::Auto, Rle::On, Rle::Off]
        .into_iter()
        .find_map(|rle| Some((".FXT", lossless_fxt(stored, rle)?.into_bytes(), rle)));
    let (suffix, bytes, rle) = as_text.unwrap_or_else(|| match FontFormat::of(stored) {
        Ok(FontFormat::Fh7) => (".FH7", stored.to_vec(), in_force.rle),
        _ => (".G16", stored.to_vec(), in_force.rle),
    });
    Ok(Recovered {
        files: vec![RecoveredFile {
            suffix: suffix.to_owned(),
            bytes,
        }],
        sequence: None,
        options: PictureOptions { rle, ..*in_force },
    })
}

/// An object's images by their numbers, which in a font are character codes. `None` for a
/// string, a macro, and anything that does not decode.
pub(crate) fn images(device: &Device, object: &Object) -> Option<Vec<(u8, Bitmap)>> {
    let stored = &object.bytes;
    let bitmaps: Result<Vec<Bitmap>, AssetError> =
        match (object.id.kind, picture_format(device.picture_format).mono()) {
            (Kind::String | Kind::Macro(_), _) => return None,
            (Kind::Font, _) => {
                let font = Font::decode(stored).ok()?;
                return Some(
                    font.glyphs()
                        .map(|(code, glyph)| (code, glyph.clone()))
                        .collect(),
                );
            }
            (Kind::Pattern, _) => Pattern::decode(stored).map(|pattern| vec![pattern.bitmap]),
            (Kind::Border, _) => Border::decode(stored).map(|border| border.bitmaps().collect()),
            (Kind::Instrument, _) => Instrument::decode(stored).map(|instrument| {
                let transparent = Some(instrument.key);
                let bitmap = |pixels| Bitmap {
                    colors: Colors::Direct { transparent },
                    pixels,
                };
                instrument
                    .images
                    .into_iter()
                    .map(|image| bitmap(image.frame.pixels))
                    .collect()
            }),
            (_, Some(mono)) => mono.decode_all(stored),
            (_, None) => {
                let object = G16::decode(stored).ok()?;
                let numbers =
                    (object.first..=u8::MAX).filter(|&number| object.frame(number).is_some());
                return Some(numbers.zip(object.bitmaps()).collect());
            }
        };
    Some((0..=u8::MAX).zip(bitmaps.ok()?).collect())
}
