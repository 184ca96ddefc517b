//! Builds small projects for the other modules.

use std::path::Path;

use kitc_compile::{Compilation, MemoryWorld, Options, Outcome, Severity, compile};
use kitc_device::{Kind, MacroKind, ObjectId};

/// A font of two glyphs, three pixels wide and two high.
pub const TINY_FONT: &str = "65\n#..\n.#.\n66\n##.\n##.\n";

/// A white BMP of 24 bits.
pub fn bmp(width: u32, height: u32) -> Vec<u8> {
    let pixels = (width * 3).next_multiple_of(4) * height;
    let fields = [
        54 + pixels,
        0,
        54,
        40,
        width,
        height,
        24 << 16 | 1,
        0,
        pixels,
        0,
        0,
        0,
        0,
    ];
    b"BM"
        .iter()
        .copied()
        .chain(fields.into_iter().flat_map(u32::to_le_bytes))
        .chain(vec![255; pixels as usize])
        .collect()
}

/// What every case can name.
pub fn world() -> MemoryWorld {
    MemoryWorld::default()
        .with("tiny.fxt", TINY_FONT)
        .with("20x10.bmp", bmp(20, 10))
        .with("8x8.bmp", bmp(8, 8))
        .with("dial_0.bmp", bmp(30, 40))
        .with("dial_1.bmp", bmp(30, 40))
        .with("broken.bmp", "BM")
        .with("fonts/sans.ttf", dejavu::sans::regular())
}

pub fn run(world: MemoryWorld, source: impl Into<Vec<u8>>, options: &Options) -> Outcome {
    compile(
        &world.with("main.kmc", source),
        Path::new("main.kmc"),
        options,
    )
}

#[track_caller]
pub fn built(outcome: Outcome) -> Compilation {
    outcome
        .compilation
        .unwrap_or_else(|| panic!("{:#?}", outcome.diagnostics))
}

#[track_caller]
pub fn build(source: &str) -> Compilation {
    built(run(world(), source, &Options::default()))
}

pub fn macro_bytes(compilation: &Compilation, number: u8) -> &[u8] {
    &compilation
        .program
        .get(ObjectId::new(Kind::Macro(MacroKind::Normal), number))
        .unwrap()
        .bytes
}

/// Errors and warnings as `file:line code`.
pub fn complaints(outcome: &Outcome) -> Vec<String> {
    let complaints = outcome
        .diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.severity != Severity::Note);
    let place = |place| outcome.sources.describe(place).replace('\\', "/");
    complaints
        .map(|diagnostic| {
            format!(
                "{} {}",
                diagnostic.place.map_or("-".to_owned(), place),
                diagnostic.code
            )
        })
        .collect()
}
