//! A source through the whole compiler, beside a few files that it can name.

use std::path::Path;
use std::sync::LazyLock;

use kitc_compile::{MemoryWorld, Options, Place, Severity, Sources, compile};
use kitc_link::{SlotOrder, UploadFile};

use crate::{fixtures, upload};

const MAIN: &str = "main.kmc";

static WORLD: LazyLock<MemoryWorld> = LazyLock::new(|| {
    let world = MemoryWorld::default()
        .with("tiny.fxt", "65\n#..\n.#.\n66\n##.\n##.\n")
        .with("20x10.bmp", fixtures::checkered_bmp(20, 10))
        .with("8x8.bmp", fixtures::checkered_bmp(8, 8))
        .with("dial_0.bmp", fixtures::checkered_bmp(24, 24))
        .with("dial_1.bmp", fixtures::checkered_bmp(24, 24))
        .with("broken.bmp", "BM")
        .with("fonts/sans.ttf", dejavu::sans_mono::regular());
    let world = fixtures::with_folder(world, "tests/vectors/edip240");
    fixtures::with_folder(world, "tests/vectors/ediptft43")
});

pub fn check(input: &[u8]) {
    let world = WORLD.clone().with(MAIN, input);
    let outcome = compile(&world, Path::new(MAIN), &Options::default());
    for diagnostic in &outcome.diagnostics {
        assert!(!diagnostic.message.is_empty());
        let related = diagnostic.related.iter().map(|related| related.place);
        for place in related.chain(diagnostic.place) {
            assert!(is_sound(&outcome.sources, place), "{diagnostic:?}");
        }
    }
    let mut severities = outcome.diagnostics.iter().map(|found| found.severity);
    let has_error = severities.any(|severity| severity == Severity::Error);
    assert_eq!(outcome.compilation.is_none(), has_error);

    if let Some(compilation) = outcome.compilation {
        let file = UploadFile::parse(compilation.image.upload_file()).unwrap();
        let program = file.program_by(Some(SlotOrder::default())).unwrap();
        upload::assert_same_objects(&program, &compilation.program);
        upload::assert_decompiles(&program, &compilation.image);
    }
}

/// Inside its file, and on character boundaries.
fn is_sound(sources: &Sources, place: Place) -> bool {
    let text = &sources.file(place.file).text;
    text.get(place.span.range()).is_some()
}

/// The directives that the fixtures use little.
const DIRECTIVES: [&str; 8] = [
    "WinFont: 9, \"DejaVu Sans Mono\", 0,0, 65-67+$20AC, 12\nMacro: 1\n#ZF 9\n#ZL 0,0,\"AB\"",
    "ExportOverview: 3\nExportWinFont: 1\nLogFontWidth: 4\nWinFont: 2[1], \"fonts/sans.ttf\", 1,3, 48-49, 9",
    "ExportMacro: 1, \"char\", <m.h>\nDestination <a.df>\nMacro: 1\nRawBytes: 27,\"x\",{0102}",
    "MaxSize: 9,9,1\nDithering: 2\nMakeTransparent: 1\nRemoveBorder: 2\nDoRLE: 1\nPicture: 1 <20x10.bmp>",
    "MaxColorDepth: 4\nAlphaThreshold: 9\nDoGamma: 1\nAnimation: 1 <dial_?.bmp>\nInstrument: 1 <dial_?.bmp>",
    "Pattern: 1 <8x8.bmp>\nBorder: 2 <dial_0.bmp>\nButton: 1[2] <8x8.bmp>,<8x8.bmp>",
    "CodeTable: 2\nString: 1, \"Tür\"\nAutoScan: 1\nRS485Adr: 3\nVerify\nMacro: 0\n#UL 0,0,<8x8.bmp>",
    "Include <default_constant.kmi>\nFont: 1, <4x6.fxt>\nMacro: 0\n#ZF 1\n#ZC 9,9,'a|b'",
];

pub fn seeds() -> Vec<Vec<u8>> {
    let folders = ["tests/cases", "crates/kitc/starters"];
    let folders = folders.into_iter().chain(fixtures::PROJECTS);
    let mut seeds = Vec::new();
    for (_, source) in folders.flat_map(|folder| fixtures::files_ending(folder, "kmc")) {
        // Short inputs run and mutate better, so each piece gets the display line.
        let is_code = |line: &&[u8]| !matches!(line.trim_ascii().first(), None | Some(b';'));
        let lines = source.split_inclusive(|&byte| byte == b'\n');
        let lines: Vec<_> = lines.filter(is_code).collect();
        seeds.push(lines.concat());
        for piece in lines[1..].chunks(8) {
            seeds.push([lines[0], b"Macro: 0\n", &piece.concat()].concat());
        }
    }
    for device in ["eDIP240-7", "eDIPTFT43-A"] {
        seeds.extend(DIRECTIVES.map(|lines| format!("{device}\n{lines}\n").into_bytes()));
    }
    let utf16 = "\u{FEFF}eDIP240-7 \"Tu\u{308}r\"\r\n".encode_utf16();
    seeds.push(utf16.flat_map(u16::to_le_bytes).collect());
    seeds
}
