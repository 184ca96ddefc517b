use kitc_assets::convert::{self, Converted, Input};
use kitc_assets::stored::{Border, Pattern};
use kitc_assets::{AssetError, PictureOptions, Size};
use kitc_device::{EDIP240, EDIPTFT43, KIT129, Kind};
use kitc_library::{defaults, fill_pattern};

type Converter = fn(&[Input], &PictureOptions) -> Result<Converted, AssetError>;

/// The default objects of one kind, as the compiler stores them.
fn stored(kind: Kind, convert: Converter) -> Vec<(u8, Converted)> {
    let options = PictureOptions::new(Size::new(480, 272));
    let objects = defaults(&EDIPTFT43)
        .into_iter()
        .filter(|object| object.kind == kind);
    let store = |names: &[String]| {
        let read = |name: &String| kitc_library::file(&EDIPTFT43, name).unwrap_or_default();
        let contents: Vec<_> = names.iter().map(read).collect();
        let files = names.iter().zip(&contents);
        let inputs: Vec<_> = files.map(|(name, bytes)| Input { name, bytes }).collect();
        let converted = convert(&inputs, &options).unwrap_or_else(|error| panic!("{error}"));
        assert!(converted.notices.is_empty(), "{names:?}");
        converted
    };
    objects
        .map(|object| (object.number, store(&object.files)))
        .collect()
}

#[test]
fn patterns_are_monochrome_and_differ() {
    let patterns = stored(Kind::Pattern, convert::pattern);
    assert_eq!(patterns.len(), 20);
    for (index, (number, pattern)) in patterns.iter().enumerate() {
        assert!(Pattern::decode(&pattern.bytes).unwrap().is_monochrome());
        let mut earlier = patterns[..index].iter();
        assert!(
            earlier.all(|(_, other)| other.bytes != pattern.bytes),
            "{number}"
        );
    }
}

#[test]
fn borders_follow_the_vendors_palette_conventions() {
    for (number, stored) in stored(Kind::Border, convert::border) {
        let border = Border::decode(&stored.bytes).unwrap();
        assert_eq!(border.is_recolourable(), number <= 31, "{number}");
        assert_eq!(
            border.pressed.is_some(),
            matches!(number, 31 | 32),
            "{number}"
        );
        assert_eq!(
            border.colours.transparent_value().is_some(),
            number > 110,
            "{number}"
        );
        if number <= 20 {
            assert_eq!(
                stored.bytes[..12],
                [1, 4, 0, 0, 0, 0, 0x1F, 0, 0, 0xF8, 0xE0, 7]
            );
            let from_the_edge = [0, 11].map(|x| border.normal.get(x, 11));
            assert_eq!(from_the_edge, [Some(1), Some(3)], "{number}");
        }
    }
}

#[test]
fn the_edges_of_borders_stretch_without_seams() {
    for (number, stored) in stored(Kind::Border, convert::border) {
        let border = Border::decode(&stored.bytes).unwrap();
        for image in [Some(border.normal), border.pressed].into_iter().flatten() {
            for (along, across) in (9..16).flat_map(|along| (0..24).map(move |at| (along, at))) {
                assert_eq!(image.get(across, along), image.get(across, 8), "{number}");
                // An arrow's shading runs along its shaft, and so changes across it.
                if number < 120 {
                    assert_eq!(image.get(along, across), image.get(8, across), "{number}");
                }
            }
        }
    }
}

#[test]
fn buttons_have_the_documented_sizes() {
    let buttons = stored(Kind::Button, convert::button);
    let sizes = buttons
        .iter()
        .map(|(_, button)| (button.size.width, button.size.height));
    assert!(sizes.eq([(60, 12), (60, 12), (60, 13), (42, 15), (36, 15)]));
}

#[test]
fn rom_patterns_have_the_datasheets_densities() {
    let dots = |device, number| -> Option<u32> {
        Some(
            fill_pattern(device, number)?
                .iter()
                .map(|row| row.count_ones())
                .sum(),
        )
    };
    assert_eq!(
        [0, 1, 2, 3, 4, 5, 6].map(|n| dots(&EDIP240, n)),
        [0, 64, 8, 16, 32, 48, 56].map(Some)
    );
    assert_eq!([2, 3].map(|n| dots(&KIT129, n)), [Some(16), Some(32)]);
    for (device, count) in [(&EDIP240, 16), (&KIT129, 8), (&EDIPTFT43, 0)] {
        assert_eq!(
            (0..=255).filter_map(|n| fill_pattern(device, n)).count(),
            count
        );
    }
}
