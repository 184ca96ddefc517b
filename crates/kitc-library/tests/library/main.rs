mod fonts;
mod includes;
mod pictures;
mod vendor;

use kitc_assets::font::{Font, FontFile};
use kitc_device::{Device, EDIPTFT43};

fn text(device: &Device, name: &str) -> String {
    let bytes = kitc_library::file(device, name).unwrap_or_else(|| panic!("{name} is missing"));
    String::from_utf8_lossy(&bytes).into_owned()
}

fn parsed(fxt: &str) -> Font {
    let font = FontFile::Text(fxt).read();
    font.unwrap_or_else(|error| panic!("{error}"))
}

/// A font as the compiler gets it: from the file's text.
fn font_file(name: &str) -> Font {
    parsed(&text(&EDIPTFT43, name))
}

#[test]
fn every_listed_name_is_found_in_any_case() {
    let names = kitc_library::names();
    assert_eq!(names.len(), 5 + 2 + 14 + 20 + 45 + 10);
    for name in names {
        let lower = kitc_library::file(&EDIPTFT43, &name.to_lowercase());
        assert!(lower.is_some(), "{name}");
        assert_eq!(lower, kitc_library::file(&EDIPTFT43, &name.to_uppercase()));
    }
}

#[test]
fn other_names_are_not_found() {
    for name in [
        "",
        ".",
        "6x8",
        "6x8.bmp",
        "border21.bmp",
        "blank.bmp",
        "terminal 8x8.fxt",
        "ä.fxt",
    ] {
        assert_eq!(kitc_library::file(&EDIPTFT43, name), None, "{name}");
    }
}
