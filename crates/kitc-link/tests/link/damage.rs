use kitc_device::Device;
use kitc_link::*;

use crate::{GAUGE, NORMAL, OVEN, linked, object, program};

fn error(bytes: &[u8]) -> ReadError {
    UploadFile::parse(bytes)
        .and_then(|file| file.program())
        .unwrap_err()
}

fn changed(bytes: &[u8], at: usize, value: u8) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    bytes[at] = value;
    bytes
}

#[test]
fn a_file_cut_anywhere_after_its_model_is_reported_as_cut_there() {
    for bytes in [OVEN, GAUGE] {
        for length in (71..600).chain(bytes.len() - 40..bytes.len()) {
            let error = error(&bytes[..length]);
            assert!(
                matches!(error.fault, Fault::Truncated(_)),
                "{length}: {error}"
            );
            assert_eq!(error.offset, Some(length));
        }
    }
    assert_eq!(
        error(&OVEN[..400]).to_string(),
        "the file is cut short: it ends in block 2, which lacks 247 of its 256 bytes (offset 400)"
    );
}

#[test]
fn other_files_are_not_upload_files() {
    for bytes in [&b""[..], b"eDIP240-7 \"a source\"\r\n", b"\x1B&E\0\0\0\0J"] {
        assert_eq!(error(bytes).fault, Fault::NotAnUploadFile);
    }
}

#[test]
fn a_changed_byte_fails_the_crc_at_the_offset_of_the_stored_one() {
    let error = error(&changed(OVEN, 4500, 0x55));
    assert!(matches!(
        error.fault,
        Fault::Crc {
            which: "stored",
            expected: 0x186A,
            ..
        }
    ));
    assert_eq!(
        (error.offset, error.address),
        (Some(OVEN.len() - 13), Some(4466))
    );
}

#[test]
fn a_wrong_announcement_is_found() {
    let at = OVEN
        .windows(4)
        .position(|window| window == b"30EE")
        .unwrap();
    assert!(matches!(
        error(&changed(OVEN, at, b'4')).fault,
        Fault::Crc {
            which: "announced",
            ..
        }
    ));
    assert!(
        error(&changed(OVEN, at - 3, b'9'))
            .to_string()
            .contains("announces 4469 bytes and writes 4468")
    );
}

#[test]
fn a_lost_or_broken_block_is_located() {
    let file = UploadFile::parse(OVEN).unwrap();
    let third = &file.blocks()[2];
    let lost = error(&[&OVEN[..third.span.start], &OVEN[third.span.end..]].concat());
    assert!(
        lost.to_string()
            .contains("block 3 writes the EEPROM at 0x300, where the EEPROM at 0x200 is due")
    );
    assert_eq!(lost.offset, Some(third.command.start));
    assert_eq!(
        error(&changed(OVEN, third.command.start + 1, b'?')).offset,
        Some(third.command.start)
    );
    assert_eq!(error(&[OVEN, b"\n"].concat()).offset, Some(OVEN.len()));
}

#[test]
fn an_entry_that_points_outside_is_located() {
    let image = linked(&program("eDIP240-7", [object(NORMAL, 1, b"abc")]));
    let mut memory = image.to_memory();
    memory.write(566, &[4, 0]);
    let error = Image::from_memory(image.device(), &memory)
        .unwrap()
        .program()
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "the file is damaged: the entry of macro 1 points outside the image (memory address 0x234)"
    );
}

#[test]
fn a_flood_of_blocks_is_refused() {
    let flood = write_command(Memory::Eeprom, 0, &[]).repeat(70_000);
    assert!(error(&flood).to_string().contains("more than 65536 blocks"));
}

#[test]
fn a_spoilt_preamble_does_not_hide_that_a_file_is_provisional() {
    for device in ["eDIP128-6", "eDIP320-8"] {
        let bytes = linked(&program(device, [])).upload_file();
        for at in 0..UploadFile::parse(&bytes[..]).unwrap().preamble().len() {
            assert!(
                UploadFile::parse(changed(&bytes, at, b'x'))
                    .unwrap()
                    .is_provisional()
            );
        }
    }
}

#[test]
fn blank_memory_holds_no_image() {
    for device in Device::all() {
        assert_eq!(
            Image::from_memory(device, &RawMemory::default())
                .unwrap_err()
                .fault,
            Fault::Blank
        );
    }
}
