//! What a display sends: its bytes, and the line that `kitc run` prints for it.

use kitc_device::args::{Corners, GaugeValue, Point, PortValue};
use kitc_device::{
    Action, Checksums, Contact, Device, EDIP128, EDIP240, EDIPTFT43, ESC, Family, Firmware, Gauge,
    Info, KIT129, Response, Wire,
};

use crate::hex;

/// The lines for all that is complete, when the bytes arrive in pieces of this size.
fn lines(device: &Device, bytes: &[u8], piece: usize) -> Vec<String> {
    let (mut lines, mut waiting) = (Vec::new(), Vec::new());
    for piece in bytes.chunks(piece) {
        waiting.extend(piece);
        while let Some((response, length)) = Response::decode(device, &waiting, None) {
            lines.push(response.to_string());
            waiting.drain(..length);
        }
    }
    lines
}

#[test]
fn each_response_has_its_datasheets_bytes_and_its_line() {
    let gauge = GaugeValue {
        number: 2,
        value: 27,
    };
    let at = Point { x: 100, y: 5 };
    #[rustfmt::skip]
    let cases = [
        (&EDIP240, Response::Touch(27), "1B 41 01 1B", "touch 27"),
        (&EDIP240, Response::Menu(3), "1B 4E 01 03", "menu 3"),
        (&EDIP240, Response::MenuRequest, "1B 54 00", "answer T"),
        (&EDIP240, Response::Gauge(Gauge::Bar, gauge), "1B 42 02 02 1B", "bar 2 27"),
        (&EDIPTFT43, Response::Gauge(Gauge::Instrument, gauge), "1B 46 02 02 1B", "instrument 2 27"),
        (&EDIP240, Response::Area(Contact::Down, at), "1B 48 03 01 64 05", "area down 100 5"),
        (&EDIP128, Response::Area(Contact::Up, at), "1B 48 05 00 64 00 05 00", "area up 100 5"),
        (&EDIPTFT43, Response::Area(Contact::Drag, Point { x: 300, y: 260 }), "1B 48 05 02 2C 01 04 01", "area drag 300 260"),
        (&EDIPTFT43, Response::Port(55), "1B 50 01 37", "port 55"),
        (&EDIPTFT43, Response::Matrix(9), "1B 4D 01 09", "matrix 9"),
        (&EDIP240, Response::Switch { code: 6, state: 1 }, "1B 58 02 06 01", "answer X 6 1"),
        (&EDIP240, Response::RadioGroup { group: 1, code: 12 }, "1B 47 02 01 0C", "answer G 1 12"),
        (&EDIP128, Response::Input(PortValue { port: 3, value: 1 }), "1B 59 02 03 01", "answer Y 3 1"),
        (&EDIPTFT43, Response::Voltage(2, 5000), "1B 44 03 02 88 13", "answer D 2 136 19"),
        (&EDIPTFT43, Response::UserValue(1, b"2.5".into()), "1B 57 04 01 32 2E 35", "answer W 1 \"2.5\""),
        (&EDIP240, Response::Version(b"EA\0".into()), "1B 56 03 45 41 00", "answer V \"EA\",0"),
        (&EDIP128, Response::Title(Vec::new()), "1B 4A 00", "answer J \"\""),
        (&EDIP240, Response::Hardcopy(at, vec![8, 1, ESC]), "1B 55 4C 64 05 08 01 1B", "hardcopy 3"),
    ];
    for (device, response, bytes, line) in cases {
        let bytes = hex(bytes);
        assert_eq!(response.encode(device), bytes, "{line}");
        assert_eq!(lines(device, &bytes.repeat(2), 1), [line, line]);
        assert_eq!(
            Response::decode(device, &bytes, None),
            Some((response, bytes.len()))
        );
    }
}

#[test]
fn every_counted_row_decodes_to_a_response_that_encodes_again() {
    let framed = Device::all()
        .iter()
        .filter(|device| device.family != Family::Kit);
    for format in framed.flat_map(|device| device.responses()) {
        let width = |wire: Wire| wire.number_width().unwrap_or(21);
        let count = format.fields.iter().map(|field| width(field.wire)).sum();
        let bytes = [vec![ESC, format.letter, count as u8], vec![1; count]].concat();
        if format.letter != b'U' {
            let (response, _) = Response::decode(format.device, &bytes, None).unwrap();
            assert!(!matches!(response, Response::Bytes(_)), "{format:?}");
            assert_eq!(response.encode(format.device), bytes);
        }
    }
}

#[test]
fn a_macros_bytes_do_not_swallow_the_responses_after_them() {
    let bytes = b"ok\x1bA\x09\x1bA\x01\x05\x1b\x1bB\x02\x01\x3c\x1bH\x03\x07\x1bA\x01\x06\x1bB\x02";
    assert_eq!(
        lines(&EDIP240, bytes, bytes.len()),
        [
            "bytes \"ok\"",
            "bytes 27,\"A\",9",
            "touch 5",
            "bytes 27",
            "bar 1 60",
            "bytes 27,\"H\",3,7",
            "touch 6"
        ]
    );
}

#[test]
fn the_kits_bytes_mean_what_was_asked() {
    let area = Corners {
        x1: 5,
        y1: 7,
        x2: 4,
        y2: 0,
    };
    let input = PortValue { port: 3, value: 1 };
    let picture = Response::Hardcopy(Point { x: 4, y: 0 }, vec![2, 8, 0, ESC]);
    for (asked, response, bytes) in [
        (None, Response::Touch(ESC), "1B"),
        (Some(Action::SendKey), Response::HeldKey(0), "00"),
        (Some(Action::ReadPort(3)), Response::Input(input), "01"),
        (Some(Action::Hardcopy(area)), picture, "02 08 00 1B"),
    ] {
        let bytes = hex(bytes);
        assert_eq!(response.encode(&KIT129), bytes);
        let (whole, cut) = ([&bytes[..], &[9]].concat(), &bytes[..bytes.len() - 1]);
        assert_eq!(Response::decode(&KIT129, cut, asked), None);
        assert_eq!(
            Response::decode(&KIT129, &whole, asked),
            Some((response, bytes.len()))
        );
    }
    assert_eq!(Response::Port(1).encode(&KIT129), []);
}

#[test]
fn the_information_is_found_behind_a_false_start_and_is_short_on_old_firmware() {
    let checksums = Checksums {
        computed: 0x1234,
        stored: 0x5678,
        length: 0x01_3AE3,
    };
    let sent = |minor| {
        let info = Info::new(&EDIP240, Firmware::new(1, minor), 32768, checksums);
        Response::Info(info).encode(&EDIP240)
    };
    assert_eq!(
        sent(6),
        hex("1B 49 15 F0 00 80 00 16 41 2B 2B 00 00 00 00 20 00 34 12 78 56 E3 3A 01")
    );
    for (minor, checksums, end) in [(6, Some(checksums), 27), (3, None, 20)] {
        let bytes = [b"\x1bJ\x05", &sent(minor)[..]].concat();
        let (info, place) = Response::find(&bytes, |response| match response {
            Response::Info(info) => Some(info),
            _ => None,
        })
        .unwrap();
        assert_eq!(
            (info.memory(), info.checksums(), place),
            (Some(32768), checksums, 3..end)
        );
    }
}
