//! The fonts. Heights, cell widths and codes are those of the vendor's font of the same name,
//! so that an old project's text takes the same room. That is confirmed by the vendor's files, except
//! for the terminal fonts, which have no file and follow the datasheets.

use embedded_graphics::mono_font::{iso_8859_1, iso_8859_7, iso_8859_15};

use crate::codes::Codes;
use crate::outline::Face;
use crate::recipe::Recipe;
use crate::source::Source::{
    self, Drawn, DrawnStretched, Only, Outline, Pc, PcBoxes, Signs, Symbols,
};

pub const ALL: &[Recipe] = &[
    FONT_4X6,
    FONT_5X6,
    FONT_6X8,
    FONT_7X12,
    FONT_8X8,
    FONT_8X16,
    FONT_16X32,
    GENEVA10,
    GENEVA12,
    CHICAG14,
    SWISS30B,
    BIGZIF50,
    BIGZIF57,
    BIGZIF100,
    TERMINAL_8X8,
    TERMINAL_8X16,
];

macro_rules! art {
    ($name:literal) => {
        include_str!(concat!("../art/glyphs/", $name, ".txt"))
    };
}

macro_rules! fixed {
    ($font:ident) => {
        Source::Fixed([&iso_8859_1::$font, &iso_8859_15::$font, &iso_8859_7::$font])
    };
}

const BOLD_SYMBOLS: &str = art!("bold-symbols");
const CONTROLS: Source = DrawnStretched(art!("controls"));

const FONT_4X6: Recipe = Recipe {
    name: "4x6",
    codes: Codes::German,
    height: 6,
    descent: 1,
    width: 4,
    widths: &[],
    changed_widths: &[],
    gap: 1,
    sources: &[Drawn(art!("4x6")), fixed!(FONT_4X6)],
};

const FONT_5X6: Recipe = Recipe {
    name: "5x6",
    width: 5,
    sources: &[Drawn(art!("5x6")), fixed!(FONT_5X7)],
    ..FONT_4X6
};

const FONT_6X8: Recipe = Recipe {
    name: "6x8",
    codes: Codes::Text,
    height: 8,
    width: 6,
    sources: &[Drawn(art!("6x8")), fixed!(FONT_6X10)],
    ..FONT_4X6
};

const FONT_7X12: Recipe = Recipe {
    name: "7x12",
    height: 12,
    descent: 2,
    width: 7,
    sources: &[
        Drawn(art!("7x12")),
        fixed!(FONT_7X13_BOLD),
        Symbols(BOLD_SYMBOLS, 7),
    ],
    ..FONT_6X8
};

const FONT_8X8: Recipe = Recipe {
    name: "8x8",
    width: 8,
    sources: &[Symbols(BOLD_SYMBOLS, 7), Pc],
    ..FONT_6X8
};

const FONT_8X16: Recipe = Recipe {
    name: "8x16",
    height: 16,
    descent: 3,
    sources: &[fixed!(FONT_8X13_BOLD), Symbols(BOLD_SYMBOLS, 10)],
    ..FONT_8X8
};

const TERMINAL_8X8: Recipe = Recipe {
    name: "terminal 8x8",
    codes: Codes::Terminal,
    sources: &[Symbols(BOLD_SYMBOLS, 7), Pc, PcBoxes, CONTROLS],
    ..FONT_8X8
};

const TERMINAL_8X16: Recipe = Recipe {
    name: "terminal 8x16",
    codes: Codes::Terminal,
    sources: &[
        fixed!(FONT_8X13_BOLD),
        Symbols(BOLD_SYMBOLS, 10),
        PcBoxes,
        CONTROLS,
    ],
    ..FONT_8X16
};

const FONT_16X32: Recipe = Recipe {
    name: "16x32",
    codes: Codes::Ascii,
    height: 32,
    descent: 8,
    width: 16,
    widths: &[],
    changed_widths: &[],
    gap: 1,
    sources: &[Outline(Face {
        file: dejavu::sans_mono::bold,
        cap_height: 22.0,
        x_height: 17.0,
        aspect: 0.88,
    })],
};

const GENEVA10: Recipe = Recipe {
    name: "GENEVA10",
    codes: Codes::Latin,
    height: 10,
    descent: 2,
    width: 5,
    widths: &[
        (2, "|"),
        (3, "!'.I`ilìí"),
        (4, "(),:;[]^fjt{}ïî"),
        (6, " $+0123456789=?BCDGHJKNOPQRSTUVXY_vxy~€ÖÜÑß"),
        (7, "#*/A⌂ÄÅ"),
        (8, "&@MWmwæ"),
        (9, "%Æ"),
    ],
    changed_widths: &[],
    gap: 1,
    sources: &[Drawn(art!("geneva")), fixed!(FONT_6X10)],
};

/// The letters of GENEVA10 on a taller line, with a narrower space.
const GENEVA12: Recipe = Recipe {
    name: "GENEVA12",
    height: 12,
    changed_widths: &[(3, " "), (6, "/\\")],
    ..GENEVA10
};

const CHICAG14: Recipe = Recipe {
    name: "CHICAG14",
    codes: Codes::Latin,
    height: 14,
    descent: 3,
    width: 8,
    widths: &[
        (3, "'|"),
        (4, "!,.:;ilìí"),
        (5, "()[]`{}"),
        (6, " Itïî°"),
        (7, "\"$*+-/<>EFLS\\^cfjrsÉ"),
        (9, "KN_⌂Ñ"),
        (10, "#&"),
        (11, "%@Æ"),
        (12, "MWmwæ"),
    ],
    changed_widths: &[],
    gap: 2,
    sources: &[
        Drawn(art!("chicago")),
        Only("aegnopquvxyzüéâäàåçêëèôöòûùÿáóúñ", &fixed!(FONT_7X14_BOLD)),
        fixed!(FONT_7X13_BOLD),
    ],
};

const SWISS: Face = Face {
    file: dejavu::sans::bold,
    cap_height: 22.0,
    x_height: 16.0,
    aspect: 0.78,
};

const SWISS30B: Recipe = Recipe {
    name: "SWISS30B",
    codes: Codes::Latin,
    height: 30,
    descent: 7,
    width: 15,
    widths: &[
        (6, "Iil"),
        (7, "',.:;`"),
        (8, "!jìí"),
        (9, "()[]"),
        (10, " rïî"),
        (11, "\""),
        (12, "/\\ft°"),
        (14, "*?JLhnsuz{|}üûùúñ"),
        (16, "BKPRX_bdgopqôöòóº"),
        (17, "-<=>AHNSUVZ^~ÄÅÜ"),
        (18, "&+DTY"),
        (19, "CGM⌂Ñ"),
        (20, "#OQÖ"),
        (21, "€"),
        (22, "m"),
        (23, "%wæ"),
        (24, "Æ"),
        (25, "@W"),
    ],
    changed_widths: &[],
    gap: 2,
    sources: &[
        // The proportional face's J is a narrow hook below the baseline.
        Only(
            "J",
            &Outline(Face {
                file: dejavu::sans_mono::bold,
                aspect: 0.9,
                ..SWISS
            }),
        ),
        Only("+-", &Signs(4)),
        Outline(SWISS),
    ],
};

const fn digits(cap_height: f32, aspect: f32) -> Source {
    Outline(Face {
        file: dejavu::sans::bold,
        cap_height,
        x_height: cap_height,
        aspect,
    })
}

const BIGZIF50: Recipe = Recipe {
    name: "BIGZIF50",
    codes: Codes::Digits,
    height: 50,
    descent: 1,
    width: 40,
    widths: &[(21, ".:"), (22, "+-")],
    changed_widths: &[],
    gap: 2,
    sources: &[Signs(6), digits(47.0, 0.88)],
};

const BIGZIF57: Recipe = Recipe {
    name: "BIGZIF57",
    height: 57,
    descent: 2,
    width: 37,
    widths: &[(14, ".:"), (32, "+-")],
    gap: 4,
    sources: &[Signs(8), digits(53.0, 0.75)],
    ..BIGZIF50
};

const BIGZIF100: Recipe = Recipe {
    name: "BIGZIF100",
    height: 100,
    descent: 2,
    width: 80,
    widths: &[(42, ".:"), (45, "+-")],
    gap: 5,
    sources: &[Signs(13), digits(95.0, 0.88)],
    ..BIGZIF50
};
