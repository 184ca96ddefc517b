//! Where files are found, and what the options change.

use std::path::Path;

use kitc_compile::{Code, ConstantValue, MemoryWorld, Options, Transfer, compile};

use crate::project::{TINY_FONT, bmp, build, built, complaints, macro_bytes, run, world};

fn inputs(world: MemoryWorld, source: &str, options: &Options) -> (Vec<String>, Vec<String>) {
    let main = Path::new("top/project/main.kmc");
    let outcome = compile(
        &world.with(main, format!("eDIP240-7\n{source}")),
        main,
        options,
    );
    let inputs = outcome.inputs.iter().filter(|path| *path != main);
    (
        inputs
            .map(|path| path.display().to_string().replace('\\', "/"))
            .collect(),
        complaints(&outcome),
    )
}

fn fonts_at(paths: &[&str]) -> MemoryWorld {
    paths.iter().fold(MemoryWorld::default(), |world, path| {
        world.with(path, TINY_FONT)
    })
}

#[test]
fn names_are_matched_in_any_case_and_composition() {
    let world = fonts_at(&["top/My Fonts/Gru\u{308}n.FXT"]);
    let (found, complaints) = inputs(
        world,
        "Font 1 <.\\..\\my fonts/GRÜN.fxt>",
        &Options::default(),
    );
    assert_eq!(
        (found, complaints),
        (vec!["top/My Fonts/Gru\u{308}n.FXT".to_owned()], vec![])
    );
}

#[test]
fn path_comes_first_is_replaced_and_ends_with_its_file() {
    let world = fonts_at(&[
        "top/project/a/1.fxt",
        "top/project/1.fxt",
        "top/project/2.fxt",
        "top/project/a/2.fxt",
        "top/project/b/3.fxt",
        "top/project/b/c/4.fxt",
    ])
    .with("top/project/b/inc.kmi", "Path <c>\nFont 4 <4.fxt>");
    let source =
        "Path <a>\nFont 1 <1.fxt>\nPath <b\\>\nFont 2 <2.fxt>\nInclude <inc.kmi>\nFont 3 <3.fxt>";
    let (found, complaints) = inputs(world, source, &Options::default());
    let expected = ["2.fxt", "a/1.fxt", "b/3.fxt", "b/c/4.fxt", "b/inc.kmi"]
        .map(|name| format!("top/project/{name}"));
    assert_eq!((found, complaints), (expected.to_vec(), vec![]));
}

#[test]
fn a_foreign_absolute_path_is_found_by_its_longest_tail_with_one_warning() {
    let world = fonts_at(&["top/Splash/1.fxt", "top/Splash/2.fxt", "top/project/1.fxt"]);
    let (found, complaints) = inputs(
        world,
        "Path <C:\\Work\\Splash>\nFont 1 <1.fxt>\nFont 2 <2.fxt>",
        &Options::default(),
    );
    assert_eq!(found, ["top/Splash/1.fxt", "top/Splash/2.fxt"]);
    assert_eq!(complaints, ["top/project/main.kmc:2 absolute-path"]);
}

#[test]
fn folders_below_a_foreign_path_add_no_warning() {
    let world = fonts_at(&["top/Splash/1.fxt", "top/Splash/Small/2.fxt"]);
    let source = "Path <C:\\Work\\Splash>\nFont 1 <1.fxt>\nFont 2 <small\\2.fxt>";
    let (_, complaints) = inputs(world, source, &Options::default());
    assert_eq!(complaints, ["top/project/main.kmc:2 absolute-path"]);
}

#[test]
#[cfg(unix)]
fn names_from_old_archives_are_read_as_windows_or_dos_wrote_them() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let world = MemoryWorld::default()
        .with(OsStr::from_bytes(b"top/project/gr\xFCn.fxt"), TINY_FONT)
        .with(
            OsStr::from_bytes(b"top/project/Men\x81/gro\xE1.fxt"),
            TINY_FONT,
        );
    let source = "Font 1 <grün.fxt>\nFont 2 <MENÜ\\groß.fxt>";
    let (found, complaints) = inputs(world, source, &Options::default());
    assert_eq!((found.len(), complaints), (2, vec![]));
}

#[test]
fn a_missing_file_is_offered_under_its_other_extension_and_never_as_a_folder() {
    let remedy = |name: &str| {
        let source = format!("eDIP240-7\nPicture 1 <{name}>");
        run(world(), source, &Options::default()).diagnostics[0].hints[1].clone()
    };
    assert_eq!(remedy("8X8.jpeg"), "did you mean `8x8.bmp`?");
    assert!(remedy("fonts").contains("--library"));
}

#[test]
fn libraries_come_after_the_project_and_before_the_built_in_one() {
    let world = fonts_at(&[
        "top/project/4x6.fxt",
        "lib/4x6.fxt",
        "lib/deep/6x8.fxt",
        "lib/eDIP128/x.fxt",
        "lib/eDIP240-7/x.fxt",
    ]);
    let options = Options {
        libraries: vec!["lib".into()],
        ..Options::default()
    };
    let source = "Font 1 <4x6.fxt>\nFont 2 <..\\Fonts\\6x8.fxt>\nFont 3 <7x12.fxt>\nFont 4 <x.fxt>";
    let (found, complaints) = inputs(world, source, &options);
    assert_eq!(
        found,
        [
            "lib/deep/6x8.fxt",
            "lib/eDIP240-7/x.fxt",
            "top/project/4x6.fxt"
        ]
    );
    assert!(complaints.is_empty());
}

#[test]
fn stand_ins_and_inferred_slots_get_one_note_each() {
    let notes = |source: &str| -> Vec<Code> {
        run(world(), source, &Options::default())
            .diagnostics
            .iter()
            .map(|diagnostic| diagnostic.code)
            .collect()
    };
    let source = "Include <..\\default_font.kmi>\neDIPTFT43-A\nInclude <default_border.kmi>\nPowerOnMacro:\n#DL\nMacro: 1\n#DL\nTouchMacro: 1\n#DL";
    assert_eq!(notes(source), [Code::BuiltInLibrary, Code::InferredSlot]);
    assert_eq!(notes("eDIPTFT43-A\nPowerOnMacro:\n#DL"), []);
    assert_eq!(
        notes("Macro: 0\n#DL"),
        [Code::AssumedDevice, Code::ProvisionalLayout]
    );
}

#[test]
fn a_fault_in_an_asset_names_its_file_and_line() {
    let world = world()
        .with("bad.fxt", "65\n#.\n##\n66\n#.\n#\n")
        .with("mixed.kmi", b"; \xFC\n; \xC3\xBC".as_slice());
    let source = "eDIP240-7\nPicture 1 <broken.bmp>\nFont 1 <bad.fxt>\nInclude <mixed.kmi>\nInclude <8x8.bmp>";
    let expected = [
        "main.kmc:2 bad-asset",
        "bad.fxt:6 bad-asset",
        "mixed.kmi:2 mixed-encoding",
        "main.kmc:5 encoding",
    ];
    assert_eq!(
        complaints(&run(world, source, &Options::default())),
        expected
    );
}

#[test]
fn a_project_too_big_lists_its_largest_objects() {
    let pictures: String = (1..=8)
        .map(|number| format!("Picture {number} <full.bmp>\n"))
        .collect();
    let outcome = run(
        world().with("full.bmp", bmp(240, 128)),
        format!("eDIP240-7\nPicture 0 <8x8.bmp>\n{pictures}"),
        &Options::default(),
    );
    let [error] = &outcome.diagnostics[..] else {
        panic!("{:?}", outcome.diagnostics)
    };
    assert_eq!(error.code, Code::OutOfMemory);
    assert!(
        error
            .message
            .contains("the largest objects are picture 1 (3842 bytes)"),
        "{}",
        error.message
    );
    assert!(
        error
            .hints
            .iter()
            .any(|hint| hint.contains("--extended-memory"))
    );
}

#[test]
fn a_define_replaces_the_first_assignment_only() {
    let defines = ["n=$10+2", "NEW=4", "name=\"ab\"", "!v!=1.2"]
        .map(|text| text.parse().unwrap())
        .to_vec();
    let source =
        "eDIP240-7\nN = 1\n!NAME! = \"default\"\nMacro: 0\n#SB N,new,!name!,!V!\nN = N+1\n#SB N";
    let compilation = built(run(
        world(),
        source,
        &Options {
            defines,
            ..Options::default()
        },
    ));
    assert_eq!(
        macro_bytes(&compilation, 0),
        b"\x1bSB\x07\x12\x04ab1.2\x1bSB\x01\x13"
    );
    let constant = &compilation.constants[0];
    assert_eq!(
        (constant.name.as_str(), &constant.value, constant.varies),
        ("N", &ConstantValue::Number(19), true)
    );
}

#[test]
fn random_repeats_follows_the_seed_and_keeps_its_bounds() {
    let values = |seed| {
        let source = format!(
            "eDIP240-7\nMacro: 0\n#SB {}",
            "RANDOM(10,90,5),".repeat(200)
        );
        macro_bytes(
            &built(run(
                world(),
                source,
                &Options {
                    seed,
                    ..Options::default()
                },
            )),
            0,
        )[4..]
            .to_vec()
    };
    let first = values(0);
    // SplitMix64 starts with 0xE220A8397B1DCDAF for seed 0. Stored projects depend on the sequence.
    assert_eq!(u64::from(first[0]), 10 + 0xE220_A839_7B1D_CDAF % 81);
    assert_eq!(first, values(0));
    assert_ne!(first, values(1));
    assert!(first.iter().all(|value| (10..=90).contains(value)));
    assert!(first.windows(2).all(|pair| pair[0].abs_diff(pair[1]) <= 5));
}

#[test]
fn transfer_directives_are_kept() {
    let transfer =
        build("eDIP240-7\nCOM4: 115200\nUSB: \"Adapter\"\nAutoScan: 0\nRS485Adr: 7\nVERIFY")
            .transfer;
    let usb_name = Some("Adapter".to_owned());
    let expected = Transfer {
        com_port: Some(4),
        usb_name,
        baud: Some(115_200),
        auto_scan: Some(false),
        rs485_address: Some(7),
    };
    assert_eq!(transfer, expected);
}

#[test]
fn every_encoding_of_every_text_file_gives_the_same_image() {
    let files = [
        (
            "main.kmc",
            "eDIP240-7 \"Tür\"\nInclude <ä.kmi>\nFont: 1, <ä.fxt>\nMacro: 0\n#ZL 0,0,\"Tür\"\n",
        ),
        ("ä.kmi", "CodeTable: 1\n'ü' = $81\n"),
        ("ä.fxt", "; ü\n129 'ü'\n#.#\n.#.\n"),
    ];
    let image = |encode: &dyn Fn(&str) -> Vec<u8>| {
        let world = files
            .iter()
            .fold(MemoryWorld::default(), |world, (name, text)| {
                world.with(name, encode(text))
            });
        built(compile(&world, Path::new("main.kmc"), &Options::default()))
            .image
            .upload_file()
    };
    let vendor = image(&|text| {
        text.replace('\n', "\r\n")
            .chars()
            .map(|c| c as u8)
            .collect()
    });
    let variants: [fn(&str) -> String; 5] = [
        |text| format!("\u{FEFF}{text}"),
        |text| text.replace('\n', "\r"),
        |text| text.replace('ü', "u\u{308}").replace('ä', "a\u{308}"),
        |text| text.replace(' ', "\u{A0}"),
        |text| format!("{text}\u{1A}"),
    ];
    for variant in variants {
        assert!(
            image(&|text| variant(text).into_bytes()) == vendor,
            "{:?}",
            variant("a ü\n")
        );
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            assert!(
                image(&|text| variant(text).encode_utf16().flat_map(to_bytes).collect()) == vendor
            );
        }
    }
}

#[test]
fn a_misspelt_define_is_reported() {
    let defines = ["VERSOIN=2", "USED=1", "SET=1"]
        .map(|text| text.parse().unwrap())
        .to_vec();
    let outcome = run(
        world(),
        "eDIP240-7\nVERSION = USED\nSET = 0",
        &Options {
            defines,
            ..Options::default()
        },
    );
    assert_eq!(complaints(&outcome), ["- unused-define"]);
    assert_eq!(outcome.diagnostics[0].hints, ["did you mean `VERSION`?"]);
}

#[test]
fn a_defined_text_goes_through_the_code_table() {
    let defines = ["!SET!=ü", "!USED!=ü"].map(|text| text.parse().unwrap());
    let source =
        "eDIP240-7\nCodeTable: 1\n'ü' = 129\n!SET! = \"\"\n'ü' = 5\nMacro: 0\n#SB !SET!,!USED!";
    let options = Options {
        defines: defines.to_vec(),
        ..Options::default()
    };
    let compilation = built(run(world(), source, &options));
    assert_eq!(macro_bytes(&compilation, 0), b"\x1bSB\x02\x81\x05");
}

#[test]
fn a_bare_display_line_keeps_the_title() {
    let title = "x".repeat(40);
    let source = format!("eDIP240-7 \"{title}\"\neDIP240-7");
    let outcome = run(world(), source, &Options::default());
    assert_eq!(complaints(&outcome), [""; 0]);
    assert_eq!(built(outcome).program.title, title.as_bytes());
}

#[test]
fn a_full_memory_names_what_no_macro_uses() {
    let source = "eDIP240-7\nInclude <default_font.kmi>\nLogo = 1\nPicture Logo <full.bmp>\n\
                  Picture 2 <full.bmp>\nPowerOnMacro:\n#ZF CHICAGO14\n#UI 0,0,2\nMacro 9:\n#ZF 1";
    let outcome = run(
        world().with("full.bmp", bmp(240, 128)),
        source,
        &Options::default(),
    );
    let error = outcome.diagnostics.last().unwrap();
    assert_eq!(error.code, Code::OutOfMemory);
    let [_, unused, include, ..] = &error.hints[..] else {
        panic!("{:?}", error.hints)
    };
    for name in [
        "picture 1 (Logo, 3842 bytes)",
        "font 6 (SWISS30B, ",
        "font 7",
    ] {
        assert!(unused.contains(name), "{unused}");
    }
    for name in ["picture 2", "font 1", "font 5", "macro 9"] {
        assert!(!unused.contains(name), "{unused}");
    }
    assert!(include.starts_with("default_font.kmi stores"), "{include}");
}
