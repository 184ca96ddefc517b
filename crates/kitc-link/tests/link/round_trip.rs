use kitc_device::{Device, Kind, ObjectId, Page};
use kitc_link::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::linked;

/// Objects of every kind, number and page that the display has.
fn programs() -> impl Strategy<Value = Program> {
    select(Device::all()).prop_flat_map(|device| {
        let kinds: Vec<Kind> = device.kinds().collect();
        let object = (
            select(kinds),
            any::<u8>(),
            0..Page::COUNT,
            vec(any::<u8>(), 1..200),
        );
        let object = object.prop_map(move |(kind, number, page, mut bytes)| {
            if kind == Kind::String {
                bytes.iter_mut().for_each(|byte| *byte |= 1);
                bytes.push(0);
            } else {
                // Slots are judged by content, so nothing else may look like a string.
                bytes.push(1);
            }
            let (first, last) = device.numbers(kind).unwrap().into_inner();
            let number = first + (usize::from(number) % (first..=last).len()) as u8;
            let page = Page::new(page % device.pages_of(kind)).unwrap();
            Object {
                id: ObjectId::new(kind, number).on(page),
                bytes,
            }
        });
        (vec(b' '.., 0..=32), vec(object, 0..30)).prop_map(move |(title, objects)| Program {
            device,
            title,
            objects,
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_program_survives_its_upload_file(program in programs()) {
        let image = linked(&program);
        let bytes = image.upload_file();
        let file = UploadFile::parse(&bytes[..]).unwrap();
        let read = file.program().unwrap();
        prop_assert_eq!(&read.title, &program.title);
        prop_assert_eq!(read.objects.len(), program.stored().count());
        for object in program.stored() {
            prop_assert_eq!(read.get(object.id), Some(object));
        }
        prop_assert_eq!(linked(&read).upload_file(), bytes);
        let in_display = Image::from_memory(program.device, &file.to_memory()).unwrap();
        prop_assert_eq!(in_display.regions(), image.regions());
    }

    #[test]
    fn damage_to_the_memory_never_passes_and_never_panics(program in programs(), at: Index, flip in 1..=255u8) {
        let image = linked(&program);
        let head = image.regions()[0].bytes;
        // Half of the hits go to the lengths at the start.
        let at = at.index(if flip % 2 == 0 { 8 } else { head.len() });
        let mut memory = image.to_memory();
        memory.write(at, &[head[at] ^ flip]);
        if let Ok(damaged) = Image::from_memory(program.device, &memory) {
            prop_assert!(damaged.check_crc().is_err());
            let _ = (damaged.survey(), damaged.program());
        }
    }
}
