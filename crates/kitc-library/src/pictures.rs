//! Patterns, borders and buttons, from the text art under `art/`.

use std::sync::LazyLock;

use kitc_assets::{Bitmap, Colours, Grid, Rgb565, Size};
use kitc_device::{Device, Family};

use crate::defaults::{borders, button_files, patterns};
use crate::sheet;

const PATTERN_ART: &str = include_str!("../art/patterns.txt");
const FRAME_ART: &str = include_str!("../art/frames.txt");
const SHADED_ART: &str = include_str!("../art/shaded.txt");
const BUTTON_ART: &str = include_str!("../art/buttons.txt");

pub(crate) const PATTERN_COUNT: u8 = 20;
pub(crate) const FRAME_COUNT: u8 = 20;
pub(crate) const BUTTONS: [&str; 5] = ["radio", "check", "arrow", "side_tab", "bottom_tab"];

/// Each shape comes in every colour, numbered from the given border.
pub(crate) const BAR_SHAPES: [(u8, &str); 3] =
    [(101, "Bar3D"), (111, "BarRound"), (121, "BarArrow")];
pub(crate) const BAR_COLOURS: [(&str, [u8; 3]); 7] = [
    ("Grey", GREY),
    ("Blue", [24, 64, 248]),
    ("Red", [240, 32, 32]),
    ("Green", [24, 208, 48]),
    ("Magenta", [232, 32, 224]),
    ("Cyan", [16, 216, 232]),
    ("Yellow", [248, 224, 16]),
];
const GREY: [u8; 3] = [184, 184, 184];

/// Follows the picture in the eDIP240's and eDIP128's datasheets; inferred for the eDIP320 and
/// the PLUG.
const ROM_PATTERNS: &[&str] = &[
    "blank",
    "solid",
    "pattern01",
    "pattern02",
    "pattern03",
    "grey75",
    "grey88",
    "sand",
    "pattern04",
    "pattern05",
    "pattern09",
    "pattern08",
    "pattern10",
    "pattern13",
    "pattern14",
    "pattern15",
];

/// The KIT129's datasheet names patterns 2, 3 and 7; the rest are inferred.
const KIT_PATTERNS: &[&str] = &[
    "blank",
    "solid",
    "pattern02",
    "pattern03",
    "grey75",
    "pattern04",
    "pattern05",
    "pattern10",
];

/// A fill pattern from a monochrome display's ROM: rows from the top, leftmost pixel in the high
/// bit. The colour displays have none.
pub fn fill_pattern(device: &Device, number: u8) -> Option<[u8; 8]> {
    let names = match device.family {
        Family::Tft => return None,
        Family::Kit => KIT_PATTERNS,
        _ => ROM_PATTERNS,
    };
    let rows = sheet::drawing(PATTERN_ART, names.get(usize::from(number))?)?;
    let bits = |row: &str| {
        row.bytes()
            .fold(0, |bits, pixel| bits << 1 | u8::from(pixel == b'#'))
    };
    Some(<[&str; 8]>::try_from(rows).ok()?.map(bits))
}

pub(crate) fn names() -> impl Iterator<Item = String> {
    let files = patterns().chain(borders()).flat_map(|object| object.files);
    files.chain(button_files().into_iter().flatten())
}

pub(crate) fn file(name: &str) -> Option<Vec<u8>> {
    static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| names().collect());
    let name = NAMES
        .iter()
        .find(|known| known.eq_ignore_ascii_case(name))?;
    let (stem, _) = name.split_once('.')?;
    let bitmap = bitmap(stem)?;
    match bitmap.colours.transparent_value() {
        Some(_) => bitmap.to_uncompressed_png().ok(),
        None => bitmap.to_bmp().ok(),
    }
}

fn bitmap(stem: &str) -> Option<Bitmap> {
    let bar = || {
        let (colour, rgb) = BAR_COLOURS
            .into_iter()
            .find(|(colour, _)| stem.ends_with(colour))?;
        shaded(stem.strip_suffix(colour)?, rgb)
    };
    match stem {
        "3Dgrey_Normal" => shaded("key", GREY),
        "3Dgrey_Selected" => shaded("key_pressed", GREY),
        _ => painted(PATTERN_ART, stem, ".#", Colours::Mono)
            .or_else(|| painted(BUTTON_ART, stem, ".#", Colours::Mono))
            .or_else(|| frame(stem))
            .or_else(bar),
    }
}

/// The palette and its order are those of the vendor's four-colour borders (confirmed).
fn frame(name: &str) -> Option<Bitmap> {
    let palette = [[0, 0, 0], [0, 0, 255], [255, 0, 0], [0, 255, 0]];
    let colours = Colours::Palette {
        colours: palette.map(Rgb565::from_rgb).to_vec(),
        transparent: None,
    };
    painted(FRAME_ART, name, ".#+-", colours)
}

fn shaded(name: &str, colour: [u8; 3]) -> Option<Bitmap> {
    /// Black or white, and how many percent of it each shade mixes in.
    const SHADES: [(u16, u16); 8] = [
        (0, 100),
        (0, 62),
        (0, 40),
        (0, 18),
        (0, 0),
        (255, 28),
        (255, 58),
        (255, 90),
    ];
    /// Differs from every shade, so that it can stand for transparency in any format.
    const KEY: Rgb565 = Rgb565::from_rgb([255, 128, 0]);

    let shade = |(other, percent)| {
        let mix = |own| ((u16::from(own) * (100 - percent) + other * percent) / 100) as u8;
        Rgb565::from_rgb(colour.map(mix))
    };
    let rows = sheet::drawing(SHADED_ART, name)?;
    let has_gaps = rows.iter().any(|row| row.contains('.'));
    let colours = Colours::Palette {
        colours: SHADES.map(shade).into_iter().chain([KEY]).collect(),
        transparent: has_gaps.then_some(SHADES.len() as u8),
    };
    painted(SHADED_ART, name, "01234567.", colours)
}

/// `legend` has the character for each colour number.
fn painted(art: &str, name: &str, legend: &str, colours: Colours) -> Option<Bitmap> {
    let rows = sheet::drawing(art, name)?;
    let size = Size::new(rows.first()?.len() as u16, rows.len() as u16);
    let mut numbers = [u16::MAX; 256];
    for (character, number) in legend.bytes().zip(0..) {
        numbers[usize::from(character)] = number;
    }
    let number = |character| numbers[usize::from(character)];
    let values: Vec<u16> = rows.concat().bytes().map(number).collect();
    let pixels = Grid::new(size, values).filter(|grid| !grid.values().contains(&u16::MAX))?;
    Some(Bitmap { colours, pixels })
}
