use std::io::Cursor;

use dejavu::{sans, sans_condensed, serif};
use kitc_assets::font::{Catalogue, Face, FontMap, FontRename, FoundFont, Style};

use super::sfnt::{Tables, collection};

fn faces(data: &[u8]) -> Vec<Face> {
    Face::read_all(&mut Cursor::new(data))
}

fn file_of(found: FoundFont) -> String {
    found.path.display().to_string()
}

fn catalogue(files: &[(&str, &[u8])]) -> Catalogue {
    let mut catalogue = Catalogue::default();
    for &(path, data) in files {
        catalogue.add(path.as_ref(), faces(data));
    }
    catalogue
}

fn dejavu_files() -> Catalogue {
    catalogue(&[
        ("light", sans::extra_light()),
        ("condensed", sans_condensed::regular()),
        ("bold", sans::bold()),
        ("oblique", sans::oblique()),
        ("regular", sans::regular()),
        ("copy", sans::regular()),
        ("serif", serif::regular()),
    ])
}

fn style(number: i32) -> Style {
    number.try_into().unwrap()
}

fn map(renames: &[&str]) -> FontMap {
    FontMap(
        renames
            .iter()
            .map(|rename| rename.parse().unwrap())
            .collect(),
    )
}

#[test]
fn a_family_gives_its_nearest_style() {
    let files = dejavu_files();
    let find = |name, number| file_of(files.find(name, style(number)).unwrap());
    assert_eq!(
        [0, 1, 2, 3].map(|n| find("DejaVu Sans", n)),
        ["regular", "bold", "oblique", "oblique"]
    );
    assert_eq!(find("dejavu-serif", 3), "serif");
    assert_eq!(find("DejaVu Sans Condensed", 0), "condensed");
    assert_eq!(find("DejaVu Sans Bold", 0), "bold");
}

#[test]
fn only_the_very_style_is_exact() {
    let is_exact = |data| faces(data)[0].is_exactly("DejaVu Sans", style(0));
    let files = [
        sans::regular(),
        sans::bold(),
        sans::extra_light(),
        sans_condensed::regular(),
    ];
    assert_eq!(files.map(is_exact), [true, false, false, false]);
}

#[test]
fn each_face_of_a_collection_is_found() {
    let file = collection(&Tables::of(sans::regular()), &Tables::of(serif::regular()));
    let files = catalogue(&[
        ("both", &file),
        ("text", b"not a font at all"),
        ("cut", &file[..40]),
    ]);
    assert_eq!(
        ["DejaVu Sans", "DejaVu Serif"].map(|name| files.find(name, style(0)).unwrap().index),
        [0, 1]
    );
}

#[test]
fn liberation_stands_in_for_a_missing_twin_only() {
    let named = |family| Tables::of(sans::regular()).named(family).file();
    let files = catalogue(&[
        ("sans", &named("Liberation Sans")),
        ("mono", &named("Liberation Mono")),
        ("courier", &named("Courier New")),
    ]);
    let choose = |name| {
        files
            .choose(name, style(0), &map(&[]))
            .map(|found| (found.path, found.stand_in))
    };
    assert_eq!(
        choose("ARIAL"),
        Ok(("sans".into(), Some("Liberation Sans")))
    );
    assert_eq!(choose("Courier New"), Ok(("courier".into(), None)));
    assert!(choose("Arial Black").is_err());
    assert!(
        choose("Times New Roman").unwrap_err().hints()[0]
            .contains("\"Liberation Serif\" would stand in")
    );
}

#[test]
fn a_missing_font_lists_near_names_and_the_way_out() {
    let error = dejavu_files()
        .choose("DejaVu Serf", style(0), &map(&[]))
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "the font \"DejaVu Serf\" is not installed"
    );
    assert_eq!(error.near[0], "DejaVu Serif");
    assert!(error.hints()[1].ends_with("--font-map \"DejaVu Serf=DejaVu Serif\""));
}

#[test]
fn the_font_map_renames_and_its_last_entry_wins() {
    let files = dejavu_files();
    let renames = map(&[
        "Verdana=Nothing",
        "verdana = DejaVu Serif",
        "Tahoma=Nothing",
    ]);
    assert_eq!(
        file_of(files.choose("Verdana", style(0), &renames).unwrap()),
        "serif"
    );
    let error = files.choose("Tahoma", style(0), &renames).unwrap_err();
    assert_eq!(
        (error.name.as_str(), error.written.as_str()),
        ("Nothing", "Tahoma")
    );
    for bad in ["Verdana", "=A", "A= "] {
        assert!(bad.parse::<FontRename>().is_err());
    }
}
