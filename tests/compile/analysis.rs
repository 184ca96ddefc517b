//! What an editor gets from an analysis: the index, values despite errors, and the asset cache.

use std::path::Path;

use kitc_compile::{
    Analysis, AssetCache, Code, ConstantValue, Evaluated, MemoryWorld, Occurrence, Options, Symbol,
    analyse, build,
};
use kitc_device::{Kind, MacroKind};

use crate::project::{bmp, built, run, world};

fn analysed(world: &MemoryWorld, source: &str, cache: &AssetCache) -> Analysis {
    let world = world.clone().with("main.kmc", source);
    analyse(&world, Path::new("main.kmc"), &Options::default(), cache)
}

/// Each occurrence as `file:line text access value`.
fn occurrences(analysis: &Analysis, symbol: Symbol) -> Vec<String> {
    let describe = |Occurrence {
                        place,
                        access,
                        value,
                        ..
                    }: &Occurrence| {
        let text = &analysis.sources.file(place.file).text[place.span.range()];
        let value = match value {
            Some(Evaluated::Number(number)) => number.to_string(),
            Some(Evaluated::Text(text)) => text.to_string(),
            None => "-".to_owned(),
        };
        format!(
            "{} {text} {access:?} {value}",
            analysis.sources.describe(*place)
        )
    };
    analysis.index.of(symbol).map(describe).collect()
}

/// The symbols where the main file first has this text.
fn symbols_at(analysis: &Analysis, text: &str) -> Vec<Symbol> {
    let (id, file) = analysis.sources.all().nth(1).unwrap();
    let found = analysis.index.at(id, file.text.find(text).unwrap());
    found.map(|occurrence| occurrence.symbol).collect()
}

const FAULTY: &str = "eDIPTFT43-A\r
Include <names.kmi>\r
x = 5\r
x += START\r
!Door! = \"Tu\u{308}r\"\r
Picture: 3 <20x10.bmp>\r
String: 7, !door!\r
Macro: START\r
#UI X++, PICTURE_H(3), 1+2\r
#GD x, start\r
#ZL x, 0, !DOOR! \"half\r
#ST 1\r
#ZL 0,0, 1,7\r
#AT 0,0,9,9, 4,0, \"\"\r
TouchMacro: 4[1]\r
#MN 2\r
";

fn faulty() -> Analysis {
    let world = world().with("names.kmi", "START = 2");
    analysed(&world, FAULTY, &AssetCache::disabled())
}

#[test]
fn constants_are_indexed_with_their_values_even_in_faulty_lines() {
    let analysis = faulty();
    let of = |text| occurrences(&analysis, symbols_at(&analysis, text)[0]);
    assert_eq!(
        of("x = 5"),
        [
            "main.kmc:3 x Definition 5",
            "main.kmc:4 x Update 7",
            "main.kmc:9 X Update 8",
            "main.kmc:10 x Use 8",
            "main.kmc:11 x Use 8"
        ]
    );
    assert_eq!(
        of("START"),
        [
            "names.kmi:1 START Definition 2",
            "main.kmc:4 START Use 2",
            "main.kmc:8 START Use 2",
            "main.kmc:10 start Use 2"
        ]
    );
    assert_eq!(
        of("!Door!"),
        [
            "main.kmc:5 !Door! Definition Tür",
            "main.kmc:7 !door! Use Tür",
            "main.kmc:11 !DOOR! Use -"
        ]
    );
}

#[test]
fn objects_are_indexed_by_their_numbers() {
    let analysis = faulty();
    let of = |kind, number| occurrences(&analysis, Symbol::Object(kind, number));
    let [normal, touch] = [MacroKind::Normal, MacroKind::Touch].map(Kind::Macro);
    assert_eq!(
        of(normal, 2),
        ["main.kmc:8 START Definition -", "main.kmc:16 2 Use -"]
    );
    assert_eq!(
        of(touch, 4),
        ["main.kmc:14 4 Use -", "main.kmc:15 4 Definition -"]
    );
    assert_eq!(
        of(Kind::Picture, 3),
        [
            "main.kmc:6 3 Definition -",
            "main.kmc:9 3 Use -",
            "main.kmc:9 1+2 Use -"
        ]
    );
    assert_eq!(
        of(Kind::String, 7),
        ["main.kmc:7 7 Definition -", "main.kmc:13 1,7 Use -"]
    );
    assert!(matches!(
        symbols_at(&analysis, "START\r\n#UI")[..],
        [Symbol::Number(_), Symbol::Object(_, 2)]
    ));
    let files = analysis.index.files.iter().map(|file| file.value.as_path());
    assert!(files.eq(["names.kmi", "20x10.bmp"].map(Path::new)));
}

#[test]
fn errors_discard_neither_constants_nor_objects() {
    let analysis = faulty();
    assert!(!analysis.is_complete);
    assert!(build(&analysis, &Options::default()).compilation.is_none());
    let x = analysis
        .constants
        .iter()
        .find(|constant| constant.name == "x");
    assert_eq!(x.unwrap().value, ConstantValue::Number(8));
    let objects: Vec<_> = analysis.objects.stored().collect();
    let ids: Vec<_> = objects.iter().map(|object| object.id.to_string()).collect();
    assert_eq!(
        ids,
        ["picture 3", "string 7", "macro 2", "touch macro 4[1]"]
    );
    assert_eq!(objects[0].size().unwrap().width, 20);
    assert_eq!(objects[1].bytes, b"T\xFCr\0");
    assert_eq!(
        objects[2].commands().next().unwrap().call.to_string(),
        "#UI 7,10,3"
    );
}

const ASSETS: &str = "eDIPTFT43-A
Include <default_font.kmi>
Font: 20 <tiny.fxt>
Font: 21, 65,65 <tiny.fxt>
WinFont: 22, \"DejaVu Sans\", 0,0, 65-67, 12
Picture: 1 <20x10.bmp>
Instrument: 1 <dial_?.bmp>
Macro: 1
#UL 0,0,<8x8.bmp>
";

#[test]
fn a_second_analysis_converts_only_what_has_changed() {
    let cache = AssetCache::default();
    let conversions = |world: &MemoryWorld, source: &str| {
        let before = cache.conversions();
        let outcome = build(&analysed(world, source, &cache), &Options::default());
        let uncached = run(world.clone(), source, &Options::default());
        assert_eq!(outcome.diagnostics, uncached.diagnostics);
        assert_eq!(built(outcome).program, built(uncached).program);
        cache.conversions() - before
    };
    assert!(conversions(&world(), ASSETS) > 6);
    assert_eq!(conversions(&world(), ASSETS), 0);
    assert_eq!(
        conversions(&world(), &ASSETS.replace("Picture: 1", "\nPicture: 2")),
        0
    );
    assert_eq!(
        conversions(&world().with("20x10.bmp", bmp(21, 10)), ASSETS),
        1
    );
    assert_eq!(conversions(&world().with("tiny.fxt", "65\n#\n"), ASSETS), 2);
    assert_eq!(conversions(&world(), &ASSETS.replace(", 12", ", 13")), 1);
    assert_eq!(
        conversions(
            &world(),
            &ASSETS.replace("Macro", "MaxColorDepth: 1\nMacro")
        ),
        1
    );
}

#[test]
fn a_file_that_cannot_be_converted_is_tried_once_and_reported_each_time() {
    let cache = AssetCache::default();
    for _ in 0..2 {
        let analysis = analysed(&world(), "eDIPTFT43-A\nPicture: 1 <broken.bmp>", &cache);
        assert_eq!((analysis.diagnostics.len(), cache.conversions()), (1, 1));
    }
}

#[test]
fn a_full_cache_drops_what_was_not_used_for_longest() {
    let (capacity, source) = (
        50_000,
        "eDIPTFT43-A\nPicture: 1 <8x8.bmp>\nPicture: 2 <edited.bmp>",
    );
    let cache = AssetCache::with_capacity(capacity);
    for edits in 1..=100 {
        analysed(&world().with("edited.bmp", bmp(edits, 1)), source, &cache);
        assert!(cache.bytes() <= capacity);
        assert_eq!(cache.conversions(), u64::from(edits) + 1);
    }
}

#[test]
fn a_note_says_that_nothing_runs_at_power_on() {
    for (source, is_noted) in [
        ("eDIP240-7\nMacro: 0\n#DL", true),
        ("eDIP240-7\nPowerOnMacro:\nResetMacro:\n#DL", true),
        ("eDIP240-7\nPowerOnMacro:\n#DL", false),
        ("eDIP240-7\nPicture: 1 <8x8.bmp>", false),
        ("KIT129-6\nMacro: 0\n#DL", false),
        ("KIT129-6\nMacro: 1\n#DL", true),
    ] {
        let outcome = run(world(), source, &Options::default());
        let mut codes = outcome.diagnostics.iter().map(|one| one.code);
        assert_eq!(
            codes.any(|code| code == Code::NoPowerOnMacro),
            is_noted,
            "{source}"
        );
    }
}
