//! Pictures as designers hand them over: soft edges, faint icons, colour profiles, newer formats.

use std::path::Path;

use kitc_assets::stored::{G16, MonoFormat};
use kitc_assets::{Grid, Rgb565};
use kitc_compile::{MemoryWorld, Options, Outcome};

use crate::project::{built, run};

pub type Rgba = [u8; 4];

pub fn artwork(name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/artwork");
    std::fs::read(folder.join(name)).unwrap()
}

/// These lines as a project for a colour display.
pub fn colour_project(world: MemoryWorld, lines: &str) -> Outcome {
    run(world, format!("eDIPTFT43-A\n{lines}"), &Options::default())
}

fn with_artwork(name: &str, lines: &str) -> Outcome {
    colour_project(MemoryWorld::default().with(name, artwork(name)), lines)
}

#[track_caller]
pub fn first_object(outcome: Outcome) -> Vec<u8> {
    built(outcome).program.objects.remove(0).bytes
}

/// The images of the first object.
#[track_caller]
pub fn images(outcome: Outcome) -> Vec<Grid<Rgba>> {
    let object = G16::decode(&first_object(outcome)).unwrap();
    object.bitmaps().map(|image| image.to_rgba()).collect()
}

/// The colour that `#FP` shows for these levels.
pub fn shown(colour: [u8; 3]) -> Rgba {
    let [red, green, blue] = Rgb565::from_rgb(colour).to_rgb();
    [red, green, blue, 255]
}

/// The messages with this code, each followed by its hints.
pub fn said(outcome: &Outcome, code: &str) -> String {
    let all = outcome.diagnostics.iter();
    all.filter(|diagnostic| diagnostic.code.to_string() == code)
        .map(|diagnostic| format!("{}; {}\n", diagnostic.message, diagnostic.hints.join("; ")))
        .collect()
}

fn opaque_pixels(image: &Grid<Rgba>) -> usize {
    image.values().iter().filter(|pixel| pixel[3] > 0).count()
}

#[test]
fn a_matte_blends_soft_edges_as_pillow_does_and_keeps_the_rest_transparent() {
    let found = images(with_artwork(
        "ring.png",
        "Matte: $286CA0\nPicture: 1, <ring.png>",
    ));
    let wanted = images(with_artwork(
        "ring_blended.png",
        "Dithering: 0\nPicture: 1, <ring_blended.png>",
    ));
    assert_eq!(opaque_pixels(&found[0]), 24 * 24 - 352);
    for (found, wanted) in found[0].values().iter().zip(wanted[0].values()) {
        let found = if found[3] == 0 {
            shown([40, 108, 160])
        } else {
            *found
        };
        assert_eq!(found, *wanted);
    }
}

#[test]
fn a_matte_can_be_switched_off() {
    let bytes = |lines| {
        first_object(with_artwork(
            "ring.png",
            &format!("{lines}\nPicture: 1, <ring.png>"),
        ))
    };
    assert_eq!(bytes("Matte: 0\nMatte: -1"), bytes(""));
    assert_ne!(bytes("Matte: 0"), bytes(""));
}

#[test]
fn a_dithered_flat_colour_gets_a_note_and_either_cure_works() {
    let project = |lines| with_artwork("flat.png", &format!("{lines}\nPicture: 1, <flat.png>"));
    let note = said(&project(""), "asset-converted");
    assert!(
        note.contains("$001C36") && note.contains("`Dithering: 0`"),
        "{note}"
    );
    for cure in ["Dithering: 0", "Matte: 0"] {
        assert_eq!(said(&project(cure), "asset-converted"), "");
        assert_eq!(
            images(project(cure))[0].values(),
            [shown([0, 28, 54]); 3600]
        );
    }
}

#[test]
fn a_white_icon_is_drawn_by_its_shape_on_a_monochrome_display() {
    let world = MemoryWorld::default().with("white.png", artwork("white.png"));
    let outcome = run(
        world,
        "eDIP240-7\nPicture: 1, <white.png>",
        &Options::default(),
    );
    assert!(said(&outcome, "asset-converted").contains("its shape is drawn"));
    let image = MonoFormat::Blh
        .decode_all(&first_object(outcome))
        .unwrap()
        .remove(0);
    assert_eq!(image.pixels.values().iter().sum::<u16>(), 160);
}

#[test]
fn a_faint_icon_is_a_warning_whose_cures_work() {
    let project = |lines| with_artwork("faded.png", &format!("{lines}\nPicture: 1, <faded.png>"));
    let warning = said(&project(""), "asset-altered");
    assert!(
        warning.contains("the stored picture is empty") && warning.contains("`AlphaThreshold: 49`"),
        "{warning}"
    );
    for cure in ["AlphaThreshold: 49", "Matte: $FFFFFF"] {
        assert_eq!(said(&project(cure), "asset-altered"), "");
        assert!(opaque_pixels(&images(project(cure))[0]) >= 150, "{cure}");
    }
    let world = MemoryWorld::default().with("faded.png", artwork("faded.png"));
    let outcome = run(
        world,
        "eDIP240-7\nPicture: 1, <faded.png>",
        &Options::default(),
    );
    assert!(said(&outcome, "asset-altered").contains("draws its shape"));
}

#[test]
fn a_colour_profile_is_applied_on_request_and_noted_otherwise() {
    let project = |gamma| {
        with_artwork(
            "wide.png",
            &format!("Dithering: 0\nDoGamma: {gamma}\nPicture: 1, <wide.png>"),
        )
    };
    assert!(said(&project(0), "asset-converted").contains("`DoGamma: 1`"));
    assert_eq!(images(project(0))[0].values()[0], shown([93, 164, 87]));
    assert_eq!(images(project(1))[0].values()[0], shown([4, 165, 81]));
}

#[test]
fn cyan_ink_looks_as_it_is_printed() {
    let found = images(with_artwork(
        "cyan.jpg",
        "Dithering: 0\nPicture: 1, <cyan.jpg>",
    ));
    assert_eq!(found[0].values()[0], shown([0, 175, 239]));
}

#[test]
fn webp_and_ico_give_the_same_shape_as_png() {
    let shape = |name: &str| {
        let found = images(with_artwork(name, &format!("Picture: 1, <{name}>")));
        found[0].map(|pixel| pixel[3]).values().to_vec()
    };
    assert_eq!(shape("icon.webp"), shape("ring.png"));
    assert_eq!(shape("icon.ico"), shape("ring.png"));
}

#[test]
fn an_animated_png_moves() {
    let outcome = with_artwork("animated.png", "Animation: 1, <animated.png>");
    assert_eq!(said(&outcome, "asset-altered"), "");
    let object = G16::decode(&first_object(outcome)).unwrap();
    assert_eq!(
        Vec::from_iter(object.frames().map(|frame| frame.delay)),
        [2; 3]
    );
    let colours = object.bitmaps().map(|image| image.to_rgba().values()[0]);
    assert_eq!(
        Vec::from_iter(colours),
        [[255, 0, 0], [0, 0, 255], [0, 255, 0]].map(shown)
    );
}
