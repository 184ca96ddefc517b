//! Encoding, range checks and references.

use kitc_device::{
    Call, EDIP128, EDIP240, EDIP320, EDIPTFT32, EDIPTFT43, KIT129,
    Orientation::{self, Landscape, Portrait, Unknown},
    PLUGL128, PLUGS102, Value, quote,
};

use crate::{call, hex};

fn bytes(bytes: &[u8]) -> Option<Value> {
    Some(bytes.into())
}

#[test]
fn values_take_their_displays_widths() {
    for (call, expected) in [
        (call(&EDIP240, "GP", &[200, 3], None), "1B 47 50 C8 03"),
        (
            call(&EDIP320, "GP", &[300, 3], None),
            "1B 47 50 2C 01 03 00",
        ),
        (
            call(&EDIP240, "AU", &[1, 2, 3, 4, 5], bytes(b"C")),
            "1B 41 55 01 02 03 04 05 43 00",
        ),
        (
            call(&EDIPTFT43, "AU", &[1, 2, 4, 5], bytes(b"")),
            "1B 41 55 01 00 02 00 04 05 00",
        ),
        (
            call(&EDIP240, "SB", &[], bytes(b"\x1b\0A")),
            "1B 53 42 03 1B 00 41",
        ),
        (
            call(&EDIP240, "ZT", &[], bytes(b"A\r\n")),
            "1B 5A 54 41 0D 0A",
        ),
        (
            call(&EDIPTFT43, "GX", &[130], Some(Value::Numbers(vec![1, 258]))),
            "1B 47 58 82 02 01 00 02 01",
        ),
        (
            call(&PLUGL128, "+R", &[115_200, 7, 1], None),
            "1B 2B 52 00 C2 01 00 07 01",
        ),
        (
            call(&PLUGL128, "YO", &[0, 24_000, 2, 1], None),
            "1B 59 4F 00 C0 5D 02 01",
        ),
    ] {
        assert_eq!(call.encode(), Ok(hex(expected)), "{call}");
    }
}

#[test]
fn the_kit_writes_a_count_of_256_as_zero() {
    let encoded = call(&KIT129, "S", &[], bytes(&[7; 256])).encode().unwrap();
    assert_eq!((&encoded[..4], encoded.len()), (&b"\x1bS\0\x07"[..], 259));
}

#[test]
fn what_has_no_bytes_is_refused() {
    let many = Some(Value::Numbers(vec![0; 256]));
    for (call, index, message) in [
        (
            call(&EDIP240, "GP", &[1], None),
            None,
            "the command takes 2 values, not 1",
        ),
        (
            call(&EDIP240, "GP", &[1, 256], None),
            Some(1),
            "256 does not fit in `y`, which holds 0..255",
        ),
        (
            call(&EDIP320, "GP", &[-1, 0], None),
            Some(0),
            "-1 does not fit in `x`, which holds 0..65535",
        ),
        (
            call(&EDIP240, "GP", &[1], bytes(b"A")),
            Some(1),
            "`y` is given the wrong kind of value",
        ),
        (
            call(&EDIP240, "ZL", &[0, 0], bytes(b"A\0B")),
            Some(2),
            "`text` holds a zero byte, which would end it early",
        ),
        (
            call(&KIT129, "ZL", &[0, 0], bytes(&[65; 31])),
            Some(2),
            "`text` has 31 characters, and this display takes at most 30",
        ),
        (
            call(&EDIP240, "SB", &[], bytes(&[0; 256])),
            Some(0),
            "`data` takes 1..255 values, not 256",
        ),
        (
            call(&KIT129, "S", &[], bytes(b"")),
            Some(0),
            "`data` takes 1..256 values, not 0",
        ),
        (
            call(&EDIPTFT43, "GY", &[1], many),
            Some(1),
            "`xs` takes 1..255 values, not 256",
        ),
        (
            call(&PLUGL128, "VU", &[128], bytes(&[0; 99])),
            Some(1),
            "`points` takes 100 values, not 99",
        ),
        (
            call(&EDIP240, "UL", &[0, 0], bytes(&[8, 2, 0])),
            Some(2),
            "`file` is not one whole picture in this display's format",
        ),
    ] {
        let error = call.encode().unwrap_err();
        assert_eq!(
            (error.index(), error.to_string().as_str()),
            (index, message)
        );
    }
}

fn complaints(call: &Call, orientation: Orientation) -> String {
    let found = call.out_of_range(orientation);
    found.iter().map(ToString::to_string).collect()
}

#[test]
fn a_value_out_of_range_is_reported_and_still_encodes() {
    for (call, message) in [
        (
            call(&EDIP240, "GR", &[45, 0, 240, 36], None),
            "`x2` is 240, outside the documented range 0..239",
        ),
        (
            call(&PLUGS102, "GP", &[102, 0], None),
            "`x` is 102, outside the documented range 0..101",
        ),
        (
            call(&EDIPTFT43, "FZ", &[255, 33], None),
            "`bg` is 33, outside the documented range 0..32 or 255",
        ),
        (
            call(&EDIP320, "ML", &[66, 0, 9], None),
            "`kind` is 66, outside the documented range 'A', 'M', 'N', 'T'",
        ),
        (
            call(&EDIP128, "YW", &[1, 3], None),
            "`value` is 3, outside the documented range 0..2",
        ),
        (call(&EDIP128, "YW", &[0, 3], None), ""),
        // Where a datasheet gives two ranges, the wider one counts.
        (call(&EDIP128, "ZZ", &[8, 8], None), ""),
        (call(&EDIP128, "UZ", &[8, 8], None), ""),
        (
            call(&EDIP240, "AZ", &[4, 5], None),
            "`zoom_y` is 5, outside the documented range 1..4",
        ),
        (
            call(&EDIP240, "BR", &[1, 0, 0, 9, 9, 0, 9, 1, 20], None),
            "`pattern` is 20, outside the documented range 0..15",
        ),
        (
            call(&EDIP240, "BR", &[1, 0, 0, 9, 9, 0, 9, 2, 20], None),
            "",
        ),
        (
            call(&EDIPTFT32, "GX", &[1], Some(Value::Numbers(vec![0, 240]))),
            "`ys` is 240, outside the documented range 0..239",
        ),
    ] {
        assert_eq!(complaints(&call, Landscape), message);
        assert!(call.encode().is_ok());
    }
}

#[test]
fn coordinates_follow_the_orientation() {
    let fits = |device, x, y| {
        let point = call(device, "GP", &[x, y], None);
        [Landscape, Portrait, Unknown].map(|turn| point.out_of_range(turn).is_empty())
    };
    assert_eq!(fits(&EDIPTFT43, 479, 271), [true, false, true]);
    assert_eq!(fits(&EDIPTFT43, 271, 479), [false, true, true]);
    assert_eq!(fits(&EDIPTFT43, 480, 0), [false; 3]);
    assert_eq!(fits(&EDIPTFT32, 0, 319), [false; 3], "it cannot be turned");
    assert_eq!(
        [0, 1, 2, 3].map(Orientation::from_angle),
        [Landscape, Portrait, Landscape, Portrait]
    );
}

#[test]
fn a_call_names_the_objects_that_it_needs() {
    for (call, expected) in [
        (call(&EDIP240, "ZF", &[0], None), ""),
        (call(&EDIPTFT43, "ZF", &[0], None), "font 0"),
        (call(&EDIP240, "RM", &[0, 0, 1, 1, 4], None), ""),
        (call(&EDIPTFT43, "RM", &[0, 0, 1, 1, 4], None), "pattern 4"),
        (call(&EDIPTFT43, "AE", &[0, 0], None), ""),
        (
            call(&EDIP240, "AJ", &[0, 0, 7, 1, 2], bytes(b"")),
            "picture 7",
        ),
        (
            call(&EDIP240, "MD", &[1, 2, 5, 6, 10], None),
            "macro 5, macro 6",
        ),
        (
            call(&EDIPTFT43, "MD", &[1, 2, 6, 5, 10], None),
            "process macro 5, process macro 6",
        ),
        (call(&KIT129, "MP", &[3], None), "port macro 3"),
    ] {
        let objects: Vec<_> = call.objects().iter().map(ToString::to_string).collect();
        assert_eq!(objects.join(", "), expected, "{call}");
    }
}

#[test]
fn source_text_keeps_every_byte() {
    assert_eq!(quote(b""), r#""""#);
    assert_eq!(
        quote(b"\x1bT\x81r \"a\"\r\n"),
        r#"27,"T",129,"r ",34,"a",34,13,10"#
    );
    assert_eq!(
        call(&EDIP320, "ML", &[78, 1, 65], None).to_string(),
        "#ML 'N',1,65"
    );
}
