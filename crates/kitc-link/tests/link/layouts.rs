use kitc_device::{Device, Kind, MacroKind, ObjectId, Page};
use kitc_link::*;

use crate::{GAUGE, NORMAL, OVEN, TOUCH, contains, linked, object, program};

fn ids(program: &Program) -> Vec<String> {
    program
        .objects
        .iter()
        .map(|object| object.id.to_string())
        .collect()
}

#[test]
fn expected_files_are_read_and_written_again() {
    let oven = [
        "picture 3",
        "font 1",
        "font 4",
        "power-on macro",
        "touch macro 7",
        "macro 0",
        "menu macro 20",
    ];
    let gauge = [
        "instrument 2",
        "font 3",
        "font 5",
        "power-on macro",
        "reset macro",
    ];
    for (bytes, title, objects) in [(OVEN, "Oven", &oven[..]), (GAUGE, "Gauge", &gauge)] {
        let program = UploadFile::parse(bytes).unwrap().program().unwrap();
        assert_eq!(program.title, title.as_bytes());
        assert_eq!(ids(&program), objects);
        assert_eq!(linked(&program).upload_file(), bytes);
    }
}

#[test]
fn both_crcs_and_the_length_are_reported() {
    let crcs = |bytes| {
        let image = UploadFile::parse(bytes).unwrap().image().unwrap();
        (image.stored_crc(), image.stream_crc(), image.used())
    };
    assert_eq!(crcs(OVEN), (0x186A, 0x30EE, 4468));
    assert_eq!(crcs(GAUGE), (0xF706, 0x5A48, 8155));
}

#[test]
fn preamble_blocks_and_closing_are_the_whole_file() {
    for bytes in [OVEN, GAUGE] {
        let file = UploadFile::parse(bytes).unwrap();
        let mut joined = file.preamble().to_vec();
        for block in file.blocks() {
            joined.extend(&bytes[block.span.clone()]);
            assert_eq!(
                bytes[block.command.clone()],
                write_command(block.memory, block.address, file.data(block))
            );
        }
        joined.extend(file.closing());
        assert_eq!(joined, bytes);
        let last = file.blocks().last().unwrap();
        assert_eq!(
            file.closing(),
            [b"\x1BX\x02", &restart_command(last.memory)[..]].concat()
        );
    }
}

#[test]
fn macro_tables_have_lengths_and_gaps_and_follow_slot_then_page() {
    let mut second_page = object(NORMAL, 9, b"pp");
    second_page.id.page = Page::new(2).unwrap();
    let objects = [
        object(TOUCH, 3, b"ttt"),
        second_page,
        object(NORMAL, 1, b"a"),
        object(NORMAL, 3, b"b"),
    ];
    let memory = linked(&program("eDIPTFT43-A", objects)).to_memory();
    let directory = |slot: usize, page: usize| memory.read(128 + (slot * 16 + page) * 5, 5);
    assert_eq!(directory(8, 0), [1, 3, 0, 6, 0]);
    assert_eq!(directory(8, 2), [9, 9, 18, 6, 0]);
    assert_eq!(directory(9, 0), [3, 3, 24, 6, 0]);
    let tables = [
        [5, 0x80, 0, 1, 0, 0],
        [0xFF; 6],
        [6, 0x80, 0, 1, 0, 0],
        [3, 0x80, 0, 2, 0, 0],
        [0, 0x80, 0, 3, 0, 0],
    ];
    assert_eq!(memory.read(1536, 30), tables.concat());
    assert_eq!(memory.read(0x8000, 7), b"tttppab");
}

#[test]
fn block_size_grows_to_keep_the_bar_within_254_steps() {
    let fixed = 1536 + 3;
    for (total, block) in [
        (254 * 1024, 1024),
        (254 * 1024 + 1, 2048),
        (774_208, 3072),
        (2_283_418, 9216),
    ] {
        let image = linked(&program(
            "eDIPTFT43-A",
            [object(Kind::Picture, 1, &vec![7; total - fixed])],
        ));
        let file = UploadFile::parse(image.upload_file()).unwrap();
        assert_eq!(file.blocks()[1].data.len(), block);
        assert_eq!(file.image().unwrap().used(), total);
    }
}

#[test]
fn the_preamble_fits_each_colour_display() {
    let file = linked(&program("eDIPTFT70-A", [])).upload_file();
    assert!(contains(
        &file,
        b"#TW2,1,1,100,30;program eDIPTFT70-A\r\n\nTest#TP1536,$8000;"
    ));
    assert!(contains(&file, b"#BR1,0,64,799,90,0,1,1;"));
}

#[test]
fn empty_and_replaced_objects_are_not_stored() {
    let objects = [
        object(NORMAL, 1, b"old"),
        object(NORMAL, 2, b""),
        object(NORMAL, 1, b"new"),
    ];
    let program = program("eDIP240-7", objects);
    assert_eq!(
        linked(&program).program().unwrap().objects,
        [object(NORMAL, 1, b"new")]
    );
    assert_eq!(program.get(ObjectId::new(NORMAL, 2)), None);
}

#[test]
fn a_page_falls_back_to_page_0() {
    let page = |number| ObjectId::new(NORMAL, 1).on(Page::new(number).unwrap());
    let objects = [
        object(NORMAL, 1, b"base"),
        Object {
            id: page(2),
            bytes: b"two".to_vec(),
        },
    ];
    let program = program("eDIPTFT43-A", objects);
    assert_eq!(program.find(page(2)).unwrap().bytes, b"two");
    assert_eq!(program.find(page(3)).unwrap().bytes, b"base");
    assert_eq!(program.get(page(3)), None);
}

#[test]
fn usage_adds_up() {
    let program = UploadFile::parse(OVEN).unwrap().program().unwrap();
    let usage = Usage::of(&program, &linked(&program));
    assert_eq!(usage.system, 3632 + 4 + 2);
    assert_eq!((usage.kinds[0].kind, usage.kinds[0].count), (Kind::Font, 2));
    assert_eq!((usage.used, usage.free()), (4468, 32_768 - 4468));
}

#[test]
fn the_edip240_fills_to_the_last_byte_with_and_without_its_extension() {
    let of_size = |total: usize| {
        program(
            "eDIP240-7",
            [
                object(NORMAL, 1, b"ab"),
                object(Kind::Picture, 4, &vec![1; total - 3636]),
            ],
        )
    };
    let extended = LinkOptions {
        extended_memory: true,
        ..LinkOptions::default()
    };
    assert!(!linked(&of_size(32_768)).needs_extended_memory());
    assert_eq!(
        link(&of_size(32_769), &LinkOptions::default()).unwrap_err(),
        LinkError::TooBig {
            device: "eDIP240-7",
            memory: None,
            needed: 32_769,
            capacity: 32_768,
            largest: vec![
                (ObjectId::new(Kind::Picture, 4), 29_133),
                (ObjectId::new(NORMAL, 1), 2)
            ],
            fits_extended: true,
        }
    );
    let full = link(&of_size(65_536), &extended).unwrap();
    let file = UploadFile::parse(full.upload_file()).unwrap();
    assert!(file.image().unwrap().needs_extended_memory());
    assert_eq!(file.program().unwrap(), of_size(65_536));
    assert!(matches!(
        link(&of_size(65_537), &extended),
        Err(LinkError::TooBig {
            fits_extended: false,
            ..
        })
    ));
}

#[test]
fn each_part_of_a_colour_display_has_its_own_limit() {
    let error = |kind, size| {
        link(
            &program("eDIPTFT43-A", [object(kind, 0, &vec![1; size])]),
            &LinkOptions::default(),
        )
        .err()
        .map(|error| error.to_string())
    };
    let power_on = Kind::Macro(MacroKind::PowerOn);
    assert_eq!(error(power_on, 32_768 - 1536), None);
    assert_eq!(
        error(power_on, 32_768 - 1535).unwrap(),
        "the project needs 32769 bytes, 1 more than the eDIPTFT43-A's system part holds"
    );
    assert_eq!(error(Kind::Picture, 4096 * 1024), None);
    assert_eq!(
        error(Kind::Picture, 4096 * 1024 + 2).unwrap(),
        "the project needs 4194306 bytes, 2 more than the eDIPTFT43-A's data part holds"
    );
}

#[test]
fn an_object_without_a_place_is_refused() {
    let error = |device, object| {
        link(&program(device, [object]), &LinkOptions::default())
            .unwrap_err()
            .to_string()
    };
    assert_eq!(
        error("eDIP240-7", object(Kind::Font, 16, b"x")),
        "the eDIP240-7 has no place for font 16: its fonts are numbered 1 to 15"
    );
    assert_eq!(
        error("eDIPTFT43-A", object(Kind::Macro(MacroKind::Menu), 1, b"x")),
        "the eDIPTFT43-A has no place for menu macro 1: it stores no menu macros"
    );
}

#[test]
fn provisional_images_are_marked_in_name_stream_and_memory() {
    let mut names: Vec<_> = Device::all()
        .iter()
        .filter(|device| Layout::of(device).is_provisional())
        .map(|device| device.name)
        .collect();
    names.sort_unstable();
    assert_eq!(
        names,
        [
            "KIT129-6",
            "PLUGL128-6",
            "PLUGS102-6",
            "eDIP128-6",
            "eDIP160-7",
            "eDIP320-8"
        ]
    );
    for name in names {
        let image = linked(&program(name, [object(NORMAL, 1, b"x")]));
        assert!(
            image
                .layout()
                .file_name(image.device(), "a")
                .starts_with("a.provisional.")
        );
        assert!(contains(image.regions()[0].bytes, b"kitc provisional"));
        let file = UploadFile::parse(image.upload_file()).unwrap();
        assert!(file.is_provisional() && contains(file.preamble(), b"PROVISIONAL"));
    }
    let device = &kitc_device::EDIP240;
    assert_eq!(Layout::of(device).file_name(device, "a"), "a.EEP");
}

#[test]
fn a_vendor_file_is_never_read_in_a_provisional_layout() {
    let at = OVEN.windows(3).position(|window| window == b"240").unwrap();
    let bytes = [&OVEN[..at], b"160", &OVEN[at + 3..]].concat();
    let file = UploadFile::parse(bytes).unwrap();
    assert_eq!(
        (file.model(), file.title()),
        (Some("eDIP160-7"), &b"Oven"[..])
    );
    assert_eq!(
        (file.blocks().len(), file.announced()),
        (18, Some((4468, 0x30EE)))
    );
    assert!(!file.is_provisional());
    assert_eq!(
        file.image().unwrap_err().fault,
        Fault::UnknownLayout("eDIP160-7")
    );
    let in_display = Image::from_memory(file.device().unwrap(), &file.to_memory());
    assert_eq!(
        in_display.unwrap_err().fault,
        Fault::UnknownLayout("eDIP160-7")
    );
}

#[test]
fn titles_cannot_disturb_the_stream() {
    for device in ["eDIP240-7", "eDIPTFT43-A", "eDIP128-6"] {
        let mut program = program(device, [object(NORMAL, 1, b"x")]);
        program.title = b"a#TP1,$8000;\x1B&E\0\0\0\0J\r\n".to_vec();
        let bytes = linked(&program).upload_file();
        let file = UploadFile::parse(&bytes[..]).unwrap();
        assert_eq!(file.title(), b"a#TP1,$8000; &E    J  ");
        assert_eq!(linked(&file.program().unwrap()).upload_file(), bytes);
    }
}

#[test]
fn a_colour_display_keeps_32_characters_of_the_title() {
    let program = Program {
        title: vec![b'x'; 40],
        ..program("eDIPTFT43-A", [])
    };
    let file = UploadFile::parse(linked(&program).upload_file()).unwrap();
    assert_eq!(file.title(), [b'x'; 32]);
    assert_eq!(file.image().unwrap().title(), [b'x'; 32]);
}
