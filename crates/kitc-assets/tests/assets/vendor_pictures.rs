//! Files that the vendor's tools made.
#![allow(clippy::unwrap_used)]

use std::path::PathBuf;

use kitc_assets::convert;
use kitc_assets::stored::{G16, Instrument};

use crate::picture_files::{defaults, inputs};

fn sample(name: &str) -> Vec<u8> {
    let folder = PathBuf::from(std::env::var_os("KITC_VENDOR_FILES").unwrap());
    std::fs::read(folder.join("samples").join(name)).unwrap()
}

#[test]
#[ignore = "needs the vendor's files"]
fn a_vendor_instrument_encodes_to_its_own_bytes() {
    let file = sample("compass.I16");
    let stored = convert::instrument(&inputs(&[&file]), &defaults())
        .unwrap()
        .bytes;
    assert!(stored == file[4..][..703_885]);
    assert!(Instrument::decode(&stored).unwrap().encode().unwrap() == stored);
}

#[test]
#[ignore = "needs the vendor's files"]
fn vendor_g16_files_with_palettes_encode_to_their_own_bytes() {
    for name in ["Arial_Color_0-9", "ZIF70color", "ZIF70colorTransparent"] {
        let file = sample(&format!("fonts/{name}.G16"));
        assert!(
            G16::decode(&file).unwrap().encode().unwrap() == file,
            "{name}"
        );
    }
}
