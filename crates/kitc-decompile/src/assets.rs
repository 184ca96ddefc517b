//! Stored fonts and pictures, as files for a source and as images to look at.

use kitc_assets::font::{Font, FontFormat, lossless_fxt};
use kitc_assets::recover::{self, Recovered, RecoveredFile};
use kitc_assets::stored::{Border, G16, Instrument, Pattern};
use kitc_assets::{AssetError, Bitmap, Colours, PictureOptions, Rle, Size};
use kitc_device::{Device, Family, Kind};
use kitc_library::picture_format;
use kitc_link::Object;

/// The picture options of a source that sets none.
pub(crate) fn default_options(device: &Device) -> PictureOptions {
    PictureOptions::new(Size::new(device.screen.width, device.screen.height))
}

/// The most editable files that build to exactly this object, or why there are none.
pub(crate) fn recover(
    device: &Device,
    object: &Object,
    options: &PictureOptions,
) -> Result<Recovered, String> {
    let stored = &object.bytes;
    let recovered = match object.id.kind {
        Kind::Font => return font(stored, options),
        // The compiler stores the vendor's unknown format as it is.
        Kind::Picture if device.family == Family::Edip320 && G16::decode(stored).is_err() => {
            return Ok(one_file(".BH7", stored.clone(), *options));
        }
        Kind::Pattern => recover::pattern(stored, options),
        Kind::Border => recover::border(stored, options),
        Kind::Button => recover::button(stored, options),
        Kind::Animation => recover::animation(stored, options),
        Kind::Instrument => recover::instrument(stored, options),
        _ => recover::picture(stored, picture_format(device.picture_format), options),
    };
    recovered.map_err(|error| error.to_string())
}

fn font(stored: &[u8], options: &PictureOptions) -> Result<Recovered, String> {
    Font::decode(stored).map_err(|error| error.to_string())?;
    let as_text = [options.rle, Rle::Auto, Rle::On, Rle::Off]
        .into_iter()
        .find_map(|rle| Some((".FXT", lossless_fxt(stored, rle)?.into_bytes(), rle)));
    let (suffix, bytes, rle) = as_text.unwrap_or_else(|| match FontFormat::of(stored) {
        Ok(FontFormat::Fh7) => (".FH7", stored.to_vec(), options.rle),
        _ => (".G16", stored.to_vec(), options.rle),
    });
    Ok(one_file(suffix, bytes, PictureOptions { rle, ..*options }))
}

fn one_file(suffix: &str, bytes: Vec<u8>, options: PictureOptions) -> Recovered {
    let suffix = suffix.to_owned();
    Recovered {
        files: vec![RecoveredFile { suffix, bytes }],
        sequence: None,
        options,
    }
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
                    colours: Colours::Direct { transparent },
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
