//! A layout file is user input.

use std::sync::Arc;

use kitc_device::{Device, EDIP240, EDIP320, EDIPTFT43, Kind, ObjectId};
use kitc_link::{Layout, LinkError, LinkOptions, Object, Program, Status, link};

fn edited(device: &Device, old: &str, new: &str) -> String {
    let text = Layout::of(device).to_string();
    assert!(text.contains(old), "no {old} in\n{text}");
    text.replacen(old, new, 1)
}

fn link_picture(device: &'static Device, text: &str, size: usize) -> Result<usize, LinkError> {
    let mut program = Program::new(device);
    let (id, bytes) = (ObjectId::new(Kind::Picture, 1), vec![1; size]);
    program.objects.push(Object { id, bytes });
    let options = LinkOptions {
        layout: Some(Arc::new(Layout::parse(text).unwrap())),
        ..LinkOptions::default()
    };
    Ok(link(&program, &options)?.used())
}

#[test]
fn a_built_in_layout_is_the_same_after_writing_and_reading_but_counts_as_learnt() {
    for layout in Layout::built_in() {
        let mut expected = (**layout).clone();
        for (_, status) in &mut expected.displays {
            if !layout.is_provisional() {
                *status = Status::Learnt;
            }
        }
        assert_eq!(Layout::parse(&layout.to_string()), Ok(expected));
    }
}

#[test]
fn each_fault_is_named() {
    for (device, old, new, message) in [
        (
            &EDIP240,
            "format = 1",
            "format = 2",
            "it is in format 2, and this kitc reads format 1",
        ),
        (
            &EDIP240,
            "fill =",
            "filler =",
            "line 2: unknown field `filler`",
        ),
        (
            &EDIP240,
            "address-bits = 16",
            "address-bits = 8",
            "`address-bits` is 16, 24 or 32",
        ),
        (
            &EDIP240,
            "eDIP240-7",
            "eDIP999",
            "is not a display that kitc knows",
        ),
        (
            &EDIP240,
            "[displays]",
            "[displays]\nedip240 = \"learnt\"",
            "the eDIP240-7 is named twice",
        ),
        (&EDIP240, "\"source\"", "\"kind\"", "needs a `kind-order`"),
        (
            &EDIP240,
            "size = 3632",
            "size = 3000",
            "MenuMacro reaches past the header's 3000 bytes",
        ),
        (
            &EDIP240,
            "size = 3632",
            "size = 40000",
            "the header is larger than its memory",
        ),
        (
            &EDIP240,
            "table = 32,",
            "table = 30,",
            "the table of Font overlaps the table of Picture",
        ),
        (
            &EDIP240,
            "{address:u16}",
            "{address:u24}",
            "reads that write command as",
        ),
        (
            &EDIP240,
            "block = 256",
            "block = 0",
            "a block is 16 to 1024 bytes",
        ),
        (
            &EDIP240,
            "{end-2:u16}",
            "{step:u16}",
            "the field at 0 cannot hold step",
        ),
        (
            &EDIPTFT43,
            "start = 0x8000",
            "start = 0x900000",
            "lies outside the eDIPTFT32-A's",
        ),
        (
            &EDIPTFT43,
            "slot = 14",
            "slot = 16",
            "lies outside the directory",
        ),
        (
            &EDIPTFT43,
            "slot = 14",
            "slot = 13",
            "share a directory entry",
        ),
    ] {
        let error = Layout::parse(&edited(device, old, new)).unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
    }
    let long = Layout::parse(&" ".repeat(Layout::FILE_SIZE + 1)).unwrap_err();
    assert_eq!(long.to_string(), "it is larger than 65536 bytes");
}

#[test]
fn no_value_takes_an_image_past_the_memory() {
    let high = edited(&EDIP320, "start = 0x8000", "start = 0x1B000");
    assert!(link_picture(&EDIP320, &high, 0x1000).is_ok());
    let past = link_picture(&EDIP320, &high, 0x1001);
    assert!(matches!(past, Err(LinkError::TooBig { .. })), "{past:?}");
}

#[test]
fn a_stream_cannot_write_beside_its_blocks() {
    let stray = edited(&EDIP240, "ending = '", "ending = '{1B}&E{FFFF0100}Wx");
    let error = link_picture(&EDIP240, &stray, 9).unwrap_err().to_string();
    assert!(error.ends_with("not one of the image's blocks"), "{error}");
}

#[test]
fn the_spelling_of_a_display_does_not_change_a_layout() {
    let text = Layout::of(&EDIPTFT43).to_string();
    let respelt = text.replace("eDIPTFT43-A", "tft43");
    assert_ne!(respelt, text);
    assert_eq!(Layout::parse(&respelt), Layout::parse(&text));
}
