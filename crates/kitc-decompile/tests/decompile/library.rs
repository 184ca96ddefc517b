use kitc_assets::font::FontFormat;
use kitc_decompile::library;
use kitc_device::{EDIPTFT43, Kind, ObjectId};

use crate::{font, object, program};

#[test]
fn only_a_font_of_the_standard_size_gets_the_standard_name() {
    let four_by_six = format!("65\n{}", "#..#\n".repeat(6));
    let fonts = [1, 2].map(|number| font(number, &four_by_six, FontFormat::G16));
    let library = library(&program(&EDIPTFT43, fonts));
    let paths: Vec<_> = library
        .files
        .files
        .iter()
        .map(|file| &file.path[..])
        .collect();
    assert_eq!(paths, ["4x6.FXT", "default_font.kmi", "font_2.FXT"]);
    assert_eq!(library.standard, [ObjectId::new(Kind::Font, 1)]);
    assert!(library.missing.contains(&ObjectId::new(Kind::Font, 2)));
}

#[test]
fn a_file_is_in_the_format_that_its_name_says() {
    let palette = [0x00, 0x00, 0x1F, 0x00, 0x00, 0xF8, 0xE0, 0x07];
    let border = [&[1, 4, 0, 0][..], &palette, &[0, 1, 2, 3].repeat(9 * 16)].concat();
    let library = library(&program(
        &EDIPTFT43,
        [1, 101].map(|number| object(Kind::Border, number, &border)),
    ));
    let starts: Vec<_> = library
        .files
        .files
        .iter()
        .map(|file| (&file.path[..], &file.bytes[..2]))
        .collect();
    assert_eq!(
        starts[..2],
        [("border01.bmp", &b"BM"[..]), ("Bar3DGrey.G16", b"\x1BU")]
    );
}
