//! The stream decoder.

use kitc_device::{DecodeError, Device, EDIP240, EDIPTFT43, Item, KIT129, PictureFormat};

use crate::{hex, source};

/// Each item as text, with `...` for an incomplete end.
fn items(device: &Device, mut bytes: &[u8]) -> String {
    let mut items = Vec::new();
    while !bytes.is_empty() {
        let Some(decoded) = device.decode(bytes) else {
            items.push("...".to_owned());
            break;
        };
        items.push(match decoded.item {
            Item::Call(call) => call.to_string(),
            Item::Terminal(byte) => byte.escape_ascii().to_string(),
            Item::Upload(upload) => format!("{upload:?}"),
            Item::Unknown => format!("?{}", decoded.length),
        });
        bytes = &bytes[decoded.length..];
    }
    items.join(" | ")
}

#[test]
fn both_modes_mix_with_terminal_text() {
    for (stream, expected) in [
        (&b"a##\x1bDL#DI\n"[..], r"a | # | #DL | #DI | \n"),
        (b"#ZL1,2,a#b\rc", r#"#ZL 1,2,"a#b" | c"#),
        (b"\x1bZL\x01\x02a\nb", r#"#ZL 1,2,"a" | b"#),
        (b"#X5;#X$1F #X7#DL", "#X 5 | #X 31 | #X 7 | #DL"),
        (b"#SB2,#\x1b#DL", r##"#SB "#",27 | #DL"##),
        (b"#AS,0,#YH,100,#DL", "#AS 0 | #YH 100 | #DL"),
        (
            b"#TP,1,2,#SB,1,,#ZL,1,2,,\r",
            r#"#TP 1,2 | #SB "," | #ZL 1,2,",""#,
        ),
        (b"#TA,#ZT,a", r#"#TA | , | #ZT ",a""#),
        (b"\x1bGP,,", "#GP 44,44"),
        (b"#GP,", "..."),
        (b"#GP1,2", "..."),
        (b"\x1b", "..."),
    ] {
        assert_eq!(items(&EDIP240, stream), expected);
    }
    let lists = b"#GX5,2,300,4,#MLN,1,2,#MU65,1,2,";
    assert_eq!(
        items(&EDIPTFT43, lists),
        "#GX 5,300,4 | #ML 'N',1,2 | #MU 'A',1,2"
    );
}

#[test]
fn decoding_goes_on_after_what_is_no_command() {
    for (stream, expected) in [
        (&b"\x1bJa"[..], "?2 | a"),
        (b"\x1bDQa", "?3 | a"),
        (b"\x1b\x1bDL", "?1 | #DL"),
        (b"#D#DL", "?2 | #DL"),
        (b"#GP#DL", "?3 | #DL"),
        (b"#X256,a", "?6 | a"),
        (b"#X99999999999999999999,a", "?23 | a"),
        (b"\x1bSB\0a", "?4 | a"),
    ] {
        assert_eq!(items(&EDIP240, stream), expected);
    }
}

#[test]
fn the_kit_has_no_ascii_mode_and_takes_the_longest_letters() {
    assert_eq!(items(&KIT129, b"#X"), "# | X");
    assert_eq!(
        items(&KIT129, b"\x1bFT\x02\x1bF\x02\x01\x01\x1bF"),
        "#FT 2 | #F 2,1,1 | ..."
    );
    assert_eq!(items(&KIT129, b"\x1bZL\0\0a\rb\0"), r#"#ZL 0,0,"a",13,"b""#);
}

#[test]
fn upload_files_have_items_of_their_own() {
    assert_eq!(
        items(
            &EDIP240,
            b"\x1bZTOven#TP4000,$90DB;#TP1,2,\x1b&E\x00\x01\x02\x00W#\x1b\x1b&E\0\0\0\0J"
        ),
        "#ZT \"Oven\" | Announce { length: 4000, value: 37083 } | #TP 1,2 | \
         Write { memory: Eeprom, address: 256, data: [35, 27] } | Restart { memory: Eeprom }"
    );
    assert_eq!(
        items(
            &EDIPTFT43,
            b"\x1b&X\0\x80\x01\x01\0\0W\x07\x1b&D\0\0\0\0\0\0J\x1b&X\0\0\0\xff\xff\xffW"
        ),
        "Write { memory: Data, address: 98304, data: [7] } | Restart { memory: System } | ..."
    );
}

#[test]
fn a_stored_macro_keeps_line_ends_and_hashes_in_its_text() {
    let calls = EDIP240
        .decode_macro(b"\x1bZL\0\0a\r\0\x1bZT#1\x1bDL")
        .unwrap();
    assert_eq!(source(&calls), r##"#ZL 0,0,"a",13 #ZT "#1" #DL"##);
    assert_eq!(
        EDIP240.decode_macro(b"\x1bDLa"),
        Err(DecodeError::Unknown { offset: 3 })
    );
    assert_eq!(
        EDIP240.decode_macro(b"\x1bDL\x1bZL\0\0a"),
        Err(DecodeError::Truncated { offset: 3 })
    );
}

/// `#UL 0,0` with a G16 picture of one image, two rows high.
fn g16(bits: u8, width: u8, flags: u8, row: &str) -> Vec<u8> {
    let colours = if matches!(bits, 4 | 8) { 3 } else { 0 };
    let mut picture = b"\x1bUL\0\0\0\0G16".to_vec();
    picture.extend([bits, 0, 0, colours, 0, 3, 0, 0, width, 0, 2, 0]);
    picture.extend(vec![0; 2 * usize::from(colours)]);
    picture.extend([width, 0, 2, 0, 30 + 2 * colours, 0, 0, flags]);
    picture.extend(hex(row).repeat(2));
    picture
}

#[test]
fn a_g16_picture_is_measured_to_its_last_byte() {
    for picture in [
        g16(1, 9, 0, "FF 80"),
        g16(4, 3, 0, "01 20"),
        g16(8, 3, 5, "00 01 02"),
        g16(16, 2, 0, "00 00 1B 1B"),
        // The compiler manual's two examples of a compressed row.
        g16(1, 128, 0x80, "84 00 03 12 34 56 78 86 FF"),
        g16(16, 16, 0x80, "84 00 00 02 12 34 56 78 AB CD 87 FF FF"),
    ] {
        let calls = EDIPTFT43
            .decode_macro(&[&picture[..], b"\x1bDL"].concat())
            .unwrap();
        let inline = calls[0].data().unwrap();
        assert_eq!(inline, PictureFormat::G16.inline_data(&picture));
        assert_eq!(PictureFormat::G16.stored_data(inline), picture);
        assert_eq!(calls[1].to_string(), "#DL");
        assert!((1..picture.len()).all(|cut| EDIPTFT43.decode(&picture[..cut]).is_none()));
    }
}

#[test]
fn a_malformed_g16_picture_is_no_command() {
    let run_past_the_row = g16(1, 8, 0x80, "81 00");
    for picture in [
        run_past_the_row,
        g16(2, 4, 0, "00"),
        b"\x1bUL\0\0\0\0BM".to_vec(),
    ] {
        assert_eq!(
            EDIPTFT43.decode_macro(&picture),
            Err(DecodeError::Unknown { offset: 0 })
        );
    }
}
