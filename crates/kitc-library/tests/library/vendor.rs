//! The stand-ins against the vendor's own font files.

use std::path::PathBuf;
use std::{env, fs};

use kitc_assets::Rle;
use kitc_assets::font::{Font, FontFormat};

use crate::{font_file, parsed};

#[test]
#[ignore = "needs the vendor's files"]
fn fonts_take_the_room_and_memory_of_the_originals() {
    let folder = PathBuf::from(env::var_os("KITC_VENDOR_FILES").unwrap()).join("samples/fonts");
    let mut compared = 0;
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_str().unwrap();
        if !name.to_lowercase().ends_with(".fxt") {
            continue;
        }
        let theirs = parsed(&String::from_utf8_lossy(&fs::read(&path).unwrap()));
        let ours = font_file(name);
        assert_eq!(ours.height(), theirs.height(), "{name}");
        assert!(
            ours.glyphs()
                .map(|(code, _)| code)
                .eq(theirs.glyphs().map(|(code, _)| code))
        );

        // Equal widths keep any text the same length. SWISS30B's ì and í need two more pixels.
        for ((code, own), (_, original)) in ours.glyphs().zip(theirs.glyphs()) {
            let widened = name.eq_ignore_ascii_case("swiss30b.fxt") && matches!(code, 141 | 161);
            let expected = original.size().width + if widened { 2 } else { 0 };
            assert_eq!(own.size().width, expected, "{code} of {name}");
        }

        for format in [FontFormat::Fh7, FontFormat::G16] {
            let stored = |font: &Font| font.encode(format, Rle::default()).unwrap().len();
            let (own, original) = (stored(&ours), stored(&theirs));
            println!("{name} as {format:?}: {own} bytes, the original {original}");
            assert!(own * 100 <= original * 105, "{name} as {format:?}");
        }
        compared += 1;
    }
    assert_eq!(compared, 11);
}
