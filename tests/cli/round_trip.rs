//! Build, decompile, build again: the same upload file.

use std::path::Path;

use kitc_compile::{MemoryWorld, Options, Severity, compile};
use kitc_decompile::{MAIN_FILE, decompile};
use kitc_device::{Device, Kind, MacroKind, ObjectId};
use kitc_link::{LinkOptions, Object, Program, UploadFile, link};

use crate::generated;

/// `KITC_SEEDS=1000 cargo test round_trip` searches longer.
fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("KITC_SEEDS").map_or(6, |count| count.parse().unwrap())
}

fn build(world: &MemoryWorld, main: &str, case: &str) -> Vec<u8> {
    let outcome = compile(world, Path::new(main), &Options::default());
    let errors = outcome
        .diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.severity == Severity::Error);
    let errors: Vec<_> = errors.map(|error| &error.message).collect();
    assert!(errors.is_empty(), "{case}: {main}: {errors:#?}");
    outcome.compilation.unwrap().image.upload_file()
}

fn assert_round_trip(upload_file: &[u8], case: &str) {
    let program = UploadFile::parse(upload_file).unwrap().program().unwrap();
    let decompiled = decompile(&program, &[]);
    assert_eq!(decompiled.losses, [], "{case}");
    let files = decompiled.files.into_iter();
    let world = files.fold(MemoryWorld::default(), |world, file| {
        world.with(file.path, file.bytes)
    });
    let rebuilt = build(&world, MAIN_FILE, case);
    let differences = || {
        kitc_decompile::compare(
            &program,
            &UploadFile::parse(&rebuilt[..]).unwrap().program().unwrap(),
        )
    };
    assert!(rebuilt == upload_file, "{case}: {:?}", differences());
}

#[test]
fn text_fonts_and_translations_come_back_in_the_vendors_language() {
    let source = "eDIPTFT43-A \"t\"\nInclude <default_constant.kmi>\nTextFont: 1, <sans.ttf>, 12\n\
        Matte: $101820\nSmoothText: $FFFFFF\nTextFont: 2, <sans.ttf>, 16\nTranslations: <t.csv>\n\
        PowerOnMacro:\n#ST 1\n#ZF 2\n#ZL 0,0,\"Tür „Жук“\",1,HELLO";
    let world = MemoryWorld::default()
        .with("main.kmc", source)
        .with("sans.ttf", dejavu::sans::regular())
        .with("t.csv", "name,en,ru\nHELLO,Hello,Привет\n");
    let upload_file = build(&world, "main.kmc", "text fonts");
    assert_round_trip(&upload_file, "text fonts");

    let program = UploadFile::parse(upload_file).unwrap().program().unwrap();
    let files = decompile(&program, &[]).files;
    let main = files
        .iter()
        .find(|file| Path::new(&file.path) == Path::new(MAIN_FILE));
    let text = String::from_utf8_lossy(&main.unwrap().bytes);
    let words = text.lines().filter_map(|line| line.split_once(':'));
    let mut words: Vec<_> = words
        .map(|(word, _)| word)
        .filter(|word| !word.contains([';', '#']))
        .collect();
    words.dedup();
    assert_eq!(words, ["Font", "String", "PowerOnMacro"], "{text}");
}

#[test]
fn generated_projects_survive_on_every_display() {
    for (&device, index) in Device::all().iter().zip(0..) {
        for seed in seeds() {
            let case = format!("{device}, seed {seed}");
            let project = generated::project(device, seed * 100 + index);
            assert_round_trip(&build(&project, generated::MAIN, &case), &case);
        }
    }
}

#[test]
fn any_bytes_survive_as_a_macro() {
    for &device in Device::all() {
        for seed in seeds() {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut noise = |number| {
                let mut bytes = Vec::new();
                for _ in 0..rng.u8(1..10) {
                    let command = rng.choice(device.commands()).unwrap();
                    bytes.push(kitc_device::ESC);
                    bytes.extend(command.letters.bytes());
                    bytes.extend(
                        (0..rng.u8(..12))
                            .map(|_| if rng.bool() { rng.u8(..3) } else { rng.u8(..) }),
                    );
                }
                Object {
                    id: ObjectId::new(Kind::Macro(MacroKind::Normal), number),
                    bytes,
                }
            };
            let program = Program {
                objects: (0..30).map(&mut noise).collect(),
                ..Program::new(device)
            };
            let image = link(&program, &LinkOptions::default()).unwrap();
            assert_round_trip(&image.upload_file(), &format!("{device}, seed {seed}"));
        }
    }
}
