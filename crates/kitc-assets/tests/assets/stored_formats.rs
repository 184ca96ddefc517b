//! The stored formats: their exact bytes, and that each survives encoding and decoding.

use kitc_assets::stored::{Border, Frame, G16, Instrument, MonoFormat, Pattern};
use kitc_assets::{Bitmap, Colours, ErrorKind, Grid, Rgb565, Rle, Size};
use proptest::prelude::*;

use crate::strategies::{self, seeded};

/// Checks the round trip, the length within longer data, and that a cut is noticed.
macro_rules! check_codec {
    ($format:ty, $object:expr) => {{
        let bytes = $object.encode()?;
        let longer = [&bytes[..], b"more"].concat();
        prop_assert_eq!(<$format>::decode(&longer)?, $object);
        prop_assert_eq!(<$format>::measure(&longer)?, bytes.len());
        prop_assert!(<$format>::decode(&bytes[..bytes.len() - 1]).is_err());
    }};
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn g16_survives(object in strategies::g16()) {
        check_codec!(G16, object);
    }

    #[test]
    fn i16_survives(object in strategies::instrument()) {
        check_codec!(Instrument, object);
    }

    #[test]
    fn pattern_survives(object in strategies::pattern()) {
        check_codec!(Pattern, object);
    }

    #[test]
    fn border_survives(object in strategies::border()) {
        check_codec!(Border, object);
    }

    #[test]
    fn monochrome_pictures_survive(bitmap in strategies::bitmap(Just(Colours::Mono), strategies::size())) {
        for format in [MonoFormat::Blh, MonoFormat::Blv] {
            let bytes = format.encode(&bitmap)?;
            let pair = bytes.repeat(2);
            prop_assert_eq!(format.decode_all(&pair)?, [bitmap.clone(), bitmap.clone()]);
            prop_assert_eq!(format.measure(&pair)?, bytes.len());
            prop_assert!(format.decode(&bytes[..bytes.len() - 1]).is_err());
        }
    }
}

fn single(colours: Colours, values: &[u16], rle: Rle) -> G16 {
    let size = Size::new(values.len() as u16, 1);
    let pixels = Grid::from_fn(size, |x, _| values[usize::from(x)]);
    G16 {
        colours,
        first: 0,
        images: vec![Some(Frame::new(pixels, rle))],
    }
}

#[test]
fn g16_has_the_documented_layout() {
    let colours = Colours::Palette {
        colours: vec![Rgb565(0x1234), Rgb565(0xABCD), Rgb565(0x00FF)],
        transparent: Some(2),
    };
    let expected = [
        &b"\x1BUL\0\0\0\0G16"[..],
        &[4, 1, 2, 3, 0, 3, 0, 0, 3, 0, 1, 0],
        &[0x34, 0x12, 0xCD, 0xAB, 0xFF, 0x00],
        &[3, 0, 1, 0, 36, 0, 0, 0],
        &[0x12, 0x10],
    ];
    assert_eq!(
        single(colours, &[1, 2, 1], Rle::Off).encode().unwrap(),
        expected.concat()
    );
}

#[test]
fn automatic_compression_must_save_more_than_a_tenth() {
    let chosen = |run: u16| {
        let values: Vec<_> = (1..=20).map(|n: u16| n.max(run)).collect();
        let object = single(Colours::Direct { transparent: None }, &values, Rle::Auto);
        G16::decode(&object.encode().unwrap())
            .unwrap()
            .frame(0)
            .unwrap()
            .rle
    };
    // Of 40 bytes, a run of four leaves 36 and a run of five 34.
    assert_eq!([chosen(4), chosen(5)], [Rle::Off, Rle::On]);
}

#[test]
fn inline_g16_is_measured_without_its_command() {
    let object = single(Colours::Mono, &[1, 0, 1], Rle::Off);
    let data = object.encode().unwrap().split_off(G16::COMMAND_BYTES);
    let stream = [&data[..], b"\x1BDL"].concat();
    assert_eq!(G16::decode_inline(&stream).unwrap(), (object, data.len()));
}

#[test]
fn blh_runs_along_rows_and_blv_down_columns() {
    let bitmap = Bitmap::mono(Size::new(9, 9), |x, y| {
        matches!((x, y), (0, 0) | (8, 1) | (1, 8))
    });
    let mut blh = [0; 20];
    (blh[0], blh[1], blh[2], blh[5], blh[18]) = (9, 9, 0x80, 0x80, 0x40);
    let mut blv = [0; 20];
    (blv[0], blv[1], blv[2], blv[10], blv[12]) = (9, 9, 0x01, 0x02, 0x01);
    assert_eq!(MonoFormat::Blh.encode(&bitmap).unwrap(), blh);
    assert_eq!(MonoFormat::Blv.encode(&bitmap).unwrap(), blv);
}

#[test]
fn blh_holds_at_most_255_pixels_a_side() {
    let bitmap = Bitmap::mono(Size::new(256, 1), |_, _| true);
    assert_eq!(
        MonoFormat::Blh.encode(&bitmap).unwrap_err().kind,
        ErrorKind::TooLarge
    );
}

#[test]
fn encoders_refuse_what_the_format_cannot_say() {
    assert!(single(Colours::Mono, &[2], Rle::Off).encode().is_err());
    let mut object = single(Colours::Mono, &[1], Rle::Off);
    object.first = 255;
    object.images.push(None);
    assert_eq!(object.encode().unwrap_err().kind, ErrorKind::TooLarge);
}
