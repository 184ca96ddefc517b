use kitc_assets::font::{TextLayout, TextSize};

use super::parse;

/// In a font two dots high whose space is 1 dot wide, `0` 3 and `A` 4.
fn measure(text: &str, layout: TextLayout) -> (u32, u32) {
    let font = parse("32\n.\n.\n48\n###\n###\n65\n####\n####\n").unwrap();
    let lines: Vec<_> = text.split('|').map(Vec::from).collect();
    let TextSize { width, height } = font.measure(&lines, &layout);
    (width, height)
}

#[test]
fn the_widest_line_counts_and_missing_codes_take_no_room() {
    assert_eq!(measure("A|0 0?|", TextLayout::default()), (7, 6));
    assert_eq!(measure("", TextLayout::default()), (0, 2));
}

#[test]
fn zoom_scales_glyphs_and_extra_dots_surround_them() {
    let layout = TextLayout {
        zoom_x: 2,
        zoom_y: 3,
        extra_width: 1,
        extra_height: 5,
        ..TextLayout::default()
    };
    assert_eq!(measure("A0|A", layout), (18, 32));
}

#[test]
fn a_space_is_as_wide_as_the_setting_says() {
    let width = |setting: u8| {
        measure(
            " ",
            TextLayout {
                space: setting.into(),
                ..TextLayout::default()
            },
        )
        .0
    };
    assert_eq!([0, 1, 2, 9].map(width), [1, 3, 2, 9]);
}
