//! The palette of the colour displays (documented).

/// A palette entry as it is after power-on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour {
    pub number: u8,
    /// The constant that names it in a source.
    pub name: &'static str,
    pub rgb: [u8; 3],
}

impl Colour {
    /// The colour number that draws nothing.
    pub const TRANSPARENT: u8 = 0;
    /// The colour number that leaves a setting as it is.
    pub const NO_CHANGE: u8 = 255;
    /// Palette entries are numbered from 1 to this.
    pub const LAST: u8 = 32;
}

const fn colour(number: u8, name: &'static str, rgb: [u8; 3]) -> Colour {
    Colour { number, name, rgb }
}

pub const DEFAULT_COLOURS: [Colour; 16] = [
    colour(1, "BLACK", [0, 0, 0]),
    colour(2, "BLUE", [0, 0, 255]),
    colour(3, "RED", [255, 0, 0]),
    colour(4, "GREEN", [0, 255, 0]),
    colour(5, "MAGENTA", [255, 0, 255]),
    colour(6, "CYAN", [0, 255, 255]),
    colour(7, "YELLOW", [255, 255, 0]),
    colour(8, "WHITE", [255, 255, 255]),
    colour(9, "DARKGREY", [111, 111, 111]),
    colour(10, "ORANGE", [255, 143, 0]),
    colour(11, "PURPLE", [143, 0, 255]),
    colour(12, "DEEPPINK", [255, 0, 143]),
    colour(13, "MINT", [0, 255, 143]),
    colour(14, "LAWNGREEN", [143, 255, 0]),
    colour(15, "SKYBLUE", [0, 143, 255]),
    colour(16, "GREY", [175, 175, 175]),
];
