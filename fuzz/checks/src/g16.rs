//! G16 as a picture, an animation and a font, and the FH7 fonts that are read beside it.

use kitc_assets::font::{Font, FontFormat};
use kitc_assets::stored::G16;
use kitc_assets::{PictureFormat, PictureOptions, Rle, Size, convert, recover};
use kitc_device::{EDIPTFT43, Item, Kind};

use crate::fixtures;

/// Larger objects are only decoded, since the round trips would slow the search.
const MOST_PIXELS: usize = 10_000;

pub fn check(input: &[u8]) {
    if let Ok(font) = Font::decode(input) {
        let stored = font.encode(FontFormat::G16, Rle::Auto).unwrap();
        assert_eq!(Font::decode(&stored), Ok(font));
    }
    let object = match G16::decode(input) {
        Ok(object) => object,
        Err(error) => return assert!(!error.cause.is_empty() && !error.remedy.is_empty()),
    };
    if object.size().area() * object.images.len() > MOST_PIXELS {
        return;
    }
    let stored = &input[..G16::measure(input).unwrap()];
    assert_eq!(G16::decode(stored).unwrap(), object);
    assert_eq!(G16::decode(&object.encode().unwrap()).unwrap(), object);

    // The object is a command too, and the command decoder has a reader of its own.
    let command = EDIPTFT43.decode(input).unwrap();
    assert!(matches!(command.item, Item::Call(_)));
    assert_eq!(command.length, stored.len());

    if object.frames().next().is_some() {
        // Each gives only files that convert to the same bytes again.
        let options = PictureOptions::new(Size::new(480, 272));
        recover::picture(stored, PictureFormat::G16, &options).unwrap();
        recover::animation(stored, &options).unwrap();
        convert::animation_overview(stored).unwrap();
    }
}

pub fn seeds() -> Vec<Vec<u8>> {
    let kinds = [Kind::Picture, Kind::Button, Kind::Animation];
    let mut seeds = fixtures::objects(&kinds, 2000);
    seeds.retain(|object| G16::matches(object));
    for font in fixtures::small_fonts() {
        seeds.extend(font.encode(FontFormat::Fh7, Rle::Off));
        seeds.extend([Rle::Off, Rle::On].map(|rle| font.encode(FontFormat::G16, rle).unwrap()));
    }
    seeds
}
