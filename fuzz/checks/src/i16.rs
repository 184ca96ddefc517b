//! An instrument, bare or in an .I16 file.

use kitc_assets::stored::Instrument;
use kitc_assets::{Grid, PictureOptions, Rle, Size, recover};
use kitc_device::Kind;

use crate::fixtures;

/// Larger objects are only decoded, since the round trips would slow the search.
const MOST_PIXELS: usize = 10_000;

pub fn check(input: &[u8]) {
    let input = Instrument::object_in(input).unwrap_or(input);
    let object = match Instrument::decode(input) {
        Ok(object) => object,
        Err(error) => return assert!(!error.cause.is_empty() && !error.remedy.is_empty()),
    };
    if object.size.area() * object.images.len() > MOST_PIXELS {
        return;
    }
    let stored = &input[..Instrument::measure(input).unwrap()];
    assert_eq!(Instrument::decode(stored).unwrap(), object);
    let encoded = object.encode().unwrap();
    assert_eq!(Instrument::decode(&encoded).unwrap(), object);
    for picture in object.positions().unwrap() {
        assert_eq!(picture.size(), object.size);
    }
    // It gives only files that convert to the same bytes again.
    recover::instrument(stored, &PictureOptions::new(Size::new(480, 272))).unwrap();
}

pub fn seeds() -> Vec<Vec<u8>> {
    let mut seeds = Vec::new();
    for stored in fixtures::objects(&[Kind::Instrument], usize::MAX) {
        for rle in [Rle::Off, Rle::On] {
            let small = corner(Instrument::decode(&stored).unwrap(), rle);
            let small = small.encode().unwrap();
            seeds.extend([Instrument::file_of(&small), small]);
        }
    }
    seeds
}

/// The top left corner of its first images.
fn corner(mut object: Instrument, rle: Rle) -> Instrument {
    object.size = Size::new(8, 6);
    object.images.truncate(3);
    for (image, place) in object.images.iter_mut().zip(0..) {
        let whole = &image.frame.pixels;
        let size = Size::new(8 - 2 * place, 6 - 2 * place);
        image.frame.pixels = Grid::from_fn(size, |x, y| whole.get(x, y).unwrap_or(x));
        (image.x, image.y, image.frame.rle) = (place, place, rle);
    }
    object
}
