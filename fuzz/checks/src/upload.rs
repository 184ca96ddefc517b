//! An upload file, through its program to source and back.

use std::path::Path;

use kitc_compile::{MemoryWorld, Options, compile};
use kitc_decompile::{MAIN_FILE, decompile, describe};
use kitc_device::Device;
use kitc_link::{Image, LinkOptions, Program, ReadError, SlotOrder, UploadFile, link};

use crate::fixtures;

pub fn check(input: &[u8]) {
    if let Err(error) = read(input) {
        assert!(error.offset.is_none_or(|offset| offset <= input.len()));
    }
}

fn read(input: &[u8]) -> Result<(), ReadError> {
    let file = UploadFile::parse(input)?;
    let blocks = file.blocks().iter().map(|block| &input[block.span.clone()]);
    let blocks = blocks.collect::<Vec<_>>().concat();
    assert!([file.preamble(), &blocks, file.closing()].concat() == input);

    // Hardly a mutation keeps the CRC right, so the search goes on past a wrong one.
    let image = file.image_unchecked()?;
    if file.check_crc(&image).is_ok() {
        assert_eq!(image.stored_crc(), image.computed_crc());
    }
    let program = image.program().map_err(|error| file.locate(error))?;
    for object in program.stored() {
        assert!(!describe(program.device, object).is_empty());
    }
    if let Ok(relinked) = link(&program, &LinkOptions::default()) {
        let again = UploadFile::parse(relinked.upload_file()).unwrap();
        let again = again.program_by(Some(SlotOrder::default())).unwrap();
        assert_same_objects(&again, &program);
        assert_decompiles(&again, &relinked);
    }
    Ok(())
}

/// In any order, since a colour display keeps its system macros apart from the rest.
pub(crate) fn assert_same_objects(one: &Program, other: &Program) {
    assert_eq!(one.stored().count(), other.stored().count());
    for object in one.stored() {
        assert_eq!(other.get(object.id), Some(object));
    }
}

/// Its source builds, and to the same file unless the decompiler reports a loss.
pub(crate) fn assert_decompiles(program: &Program, image: &Image) {
    let decompiled = decompile(program, &[]);
    let files = decompiled.files.into_iter();
    let world = files.fold(MemoryWorld::default(), |world, file| {
        world.with(file.path, file.bytes)
    });
    let outcome = compile(&world, Path::new(MAIN_FILE), &Options::default());
    let Some(rebuilt) = outcome.compilation else {
        panic!("{:?}", outcome.diagnostics);
    };
    assert!(
        !decompiled.losses.is_empty() || rebuilt.image.upload_file() == image.upload_file(),
        "{:?}",
        kitc_decompile::compare(program, &rebuilt.program)
    );
}

/// Each project with one small object of each kind, and a macro on each display.
pub fn seeds() -> Vec<Vec<u8>> {
    let shorten = |program: &Program| {
        let smallest = |kind| {
            let objects = program.stored().filter(|object| object.id.kind == kind);
            let small = objects.filter(|object| object.bytes.len() < 1000);
            small.min_by_key(|object| object.bytes.len()).cloned()
        };
        let program = Program {
            objects: program.device.kinds().filter_map(smallest).collect(),
            ..program.clone()
        };
        link(&program, &LinkOptions::default()).unwrap()
    };
    let bare = Device::all().iter().copied().map(fixtures::small_image);
    let images = fixtures::PROGRAMS.iter().map(shorten).chain(bare);
    images.map(|image| image.upload_file()).collect()
}
