//! Animations from GIF files and from stills.
#![allow(clippy::unwrap_used)]

use gif::DisposalMethod;
use kitc_assets::Size;
use kitc_assets::convert::{self, Converted, Notice};
use kitc_assets::stored::G16;

use crate::picture_files::*;

const PALETTE: [Rgba; 4] = [RED, GREEN, BLUE, WHITE];

fn animate(frames: &[gif::Frame]) -> Converted {
    convert::animation(&inputs(&[gif(3, 1, &PALETTE, frames)]), &defaults()).unwrap()
}

fn looks(converted: &Converted) -> Vec<Vec<Rgba>> {
    bitmaps(converted).iter().map(look).collect()
}

#[test]
fn each_disposal_leaves_its_own_canvas() {
    for (dispose, left_behind) in [
        (DisposalMethod::Keep, GREEN),
        (DisposalMethod::Background, CLEAR),
        (DisposalMethod::Previous, RED),
    ] {
        let second = gif::Frame {
            dispose,
            ..gif_frame(1, &[1])
        };
        let converted = animate(&[gif_frame(0, &[0; 3]), second, gif_frame(2, &[2])]);
        assert_eq!(
            looks(&converted),
            [[RED; 3], [RED, GREEN, RED], [RED, left_behind, BLUE]]
        );
    }
}

#[test]
fn transparent_pixels_of_a_frame_show_the_frame_before() {
    let second = gif::Frame {
        transparent: Some(0),
        ..gif_frame(0, &[0, 0, 3])
    };
    let converted = animate(&[gif_frame(0, &[0, 1, 2]), second]);
    assert_eq!(looks(&converted), [[RED, GREEN, BLUE], [RED, GREEN, WHITE]]);
    assert_eq!(bitmaps(&converted)[1].pixels.values(), [0, 1, 3]);
}

#[test]
fn frames_may_bring_their_own_palette_and_overhang() {
    let second = gif::Frame {
        palette: Some(rgb_table(&[BLACK, BLUE])),
        ..gif_frame(2, &[0, 1, 1])
    };
    let converted = animate(&[gif_frame(0, &[0, 1, 2]), second]);
    assert_eq!(looks(&converted), [[RED, GREEN, BLUE], [RED, GREEN, BLACK]]);
}

#[test]
fn delays_are_rounded_to_what_a_display_counts() {
    let with_delays = |delays: &[u16]| {
        animate(&Vec::from_iter(delays.iter().map(|&delay| gif::Frame {
            delay,
            ..gif_frame(0, &[0; 3])
        })))
    };
    let converted = with_delays(&[0, 3, 14, 25, 1270, u16::MAX]);
    let object = G16::decode(&converted.bytes).unwrap();
    assert_eq!(object.first, 1);
    assert_eq!(
        Vec::from_iter(object.frames().map(|frame| frame.delay)),
        [1, 1, 1, 3, 127, 127]
    );
    assert_eq!(converted.notices, [Notice::DelaysChanged]);
    assert_eq!(with_delays(&[10, 250]).notices, []);
}

#[test]
fn stills_are_scaled_alike() {
    let files = [png(8, 4, |_, _| RED), png(4, 4, |_, _| BLUE)];
    let converted =
        convert::animation(&inputs(&files), &with(|o| o.max_size.size.width = 4)).unwrap();
    assert_eq!(looks(&converted), [vec![RED; 8], vec![BLUE; 4]]);
    assert_eq!((converted.size, converted.frames), (Size::new(4, 2), 2));
}

#[test]
fn mixing_up_pictures_and_animations_is_pointed_out() {
    assert_eq!(
        animate(&[gif_frame(0, &[0; 3])]).notices,
        [Notice::SingleImage]
    );
    let file = gif(1, 1, &PALETTE, &[gif_frame(0, &[0]), gif_frame(0, &[1])]);
    let converted = to_g16(&file, &defaults()).unwrap();
    assert_eq!(looks(&converted), [[RED]]);
    assert_eq!(converted.notices, [Notice::FirstImageOnly]);
}

#[test]
fn the_overview_shows_every_image() {
    let converted = animate(&[0, 1, 2].map(|index| gif_frame(0, &[index; 3])));
    let overview = convert::animation_overview(&converted.bytes).unwrap();
    assert_eq!((overview.first, overview.last), (1, 3));
    let sheet = image::load_from_memory(&overview.bmp).unwrap().to_rgba8();
    let coloured = sheet
        .pixels()
        .map(|pixel| pixel.0)
        .filter(|colour| ![BLACK, WHITE].contains(colour));
    assert_eq!(
        Vec::from_iter(coloured),
        [[RED; 3], [GREEN; 3], [BLUE; 3]].concat()
    );
}
