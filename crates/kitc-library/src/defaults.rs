//! Which file the default includes store under which number.

use kitc_device::{Device, Family, Kind};

use crate::pictures::{BAR_COLOURS, BAR_SHAPES, BUTTONS, FRAME_COUNT, PATTERN_COUNT};

/// One object that a default include stores.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DefaultObject {
    pub kind: Kind,
    pub number: u8,
    /// The constant that the include defines for the number.
    pub constant: Option<&'static str>,
    /// Names for [`crate::file`]. A second one is the pressed state.
    pub files: Vec<String>,
}

/// What the default includes store, in their order. Its fonts, patterns and borders are also
/// what a new display holds.
pub fn defaults(device: &Device) -> Vec<DefaultObject> {
    let mut objects = fonts(device.family);
    if device.is_colour() {
        objects.extend(patterns().chain(borders()));
    }
    objects.extend(buttons(device));
    objects
}

fn object(kind: Kind, number: u8, files: Vec<String>) -> DefaultObject {
    DefaultObject {
        kind,
        number,
        constant: None,
        files,
    }
}

/// Documented in the datasheets and, with the constants, in the compiler manual.
fn fonts(family: Family) -> Vec<DefaultObject> {
    const TEXT: &[(&str, &str)] = &[
        ("FONT4x6", "4x6"),
        ("FONT6x8", "6x8"),
        ("FONT7x12", "7x12"),
        ("GENEVA10", "GENEVA10"),
        ("CHICAGO14", "CHICAG14"),
        ("SWISS30B", "SWISS30B"),
    ];
    const KIT: &[(&str, &str)] = &[
        ("FONT4x6", "4x6"),
        ("FONT5x6", "5x6"),
        ("FONT6x8", "6x8"),
        ("FONT8x8", "8x8"),
        ("FONT8x16", "8x16"),
    ];
    let fonts = match family {
        Family::Kit => KIT.to_vec(),
        Family::Tft => [
            TEXT,
            &[("BIGZIF50", "BIGZIF50"), ("BIGZIF100", "BIGZIF100")],
        ]
        .concat(),
        _ => [TEXT, &[("BIGZIF57", "BIGZIF57")]].concat(),
    };
    let font = |(number, (constant, stem))| DefaultObject {
        constant: Some(constant),
        ..object(Kind::Font, number, vec![format!("{stem}.FXT")])
    };
    (1..).zip(fonts).map(font).collect()
}

/// Confirmed by the vendor compiler's log, as are the borders.
pub(crate) fn patterns() -> impl Iterator<Item = DefaultObject> {
    (1..=PATTERN_COUNT).map(|n| object(Kind::Pattern, n, vec![format!("pattern{n:02}.bmp")]))
}

pub(crate) fn borders() -> impl Iterator<Item = DefaultObject> {
    let frames = (1..=FRAME_COUNT).map(|n| (n, vec![format!("border{n:02}.bmp")]));
    let keys = [(31, "Register"), (32, "3Dgrey")].map(|(number, stem)| {
        let files = ["Normal", "Selected"].map(|state| format!("{stem}_{state}.bmp"));
        (number, files.to_vec())
    });
    let bars = BAR_SHAPES.into_iter().flat_map(|(first, shape)| {
        let bar = move |(number, (colour, _))| (number, vec![format!("{shape}{colour}.G16")]);
        (first..).zip(BAR_COLOURS).map(bar)
    });
    let all = frames.chain(keys).chain(bars);
    all.map(|(number, files)| object(Kind::Border, number, files))
}

/// Only the eDIP320 is known to have these. Their numbers, and their use on the other displays,
/// are inferred; the file names are our own.
fn buttons(device: &Device) -> impl Iterator<Item = DefaultObject> {
    let kind = if device.is_colour() {
        Kind::Button
    } else {
        Kind::Picture
    };
    let states = if device.is_colour() || device.picture_pairs {
        2
    } else {
        1
    };
    let button =
        move |(number, pair): (u8, [String; 2])| object(kind, number, pair[..states].to_vec());
    (1..).zip(button_files()).map(button)
}

pub(crate) fn button_files() -> [[String; 2]; 5] {
    BUTTONS.map(|stem| ["off", "on"].map(|state| format!("{stem}_{state}.bmp")))
}
