#![allow(clippy::unwrap_used)]

mod damage;
mod layout_files;
mod layouts;
mod round_trip;
mod slots;

use kitc_device::{Device, Kind, MacroKind, ObjectId};
use kitc_link::{Image, LinkOptions, Object, Program, link};

/// Made by an independent model of the formats, not by kitc.
const OVEN: &[u8] = include_bytes!("expected/oven.expected.EEP");
const GAUGE: &[u8] = include_bytes!("expected/gauge.expected.DF");

const NORMAL: Kind = Kind::Macro(MacroKind::Normal);
const TOUCH: Kind = Kind::Macro(MacroKind::Touch);

fn object(kind: Kind, number: u8, bytes: &[u8]) -> Object {
    Object {
        id: ObjectId::new(kind, number),
        bytes: bytes.to_vec(),
    }
}

fn program(device: &str, objects: impl Into<Vec<Object>>) -> Program {
    Program {
        device: Device::find(device).unwrap(),
        title: b"Test".to_vec(),
        objects: objects.into(),
    }
}

fn linked(program: &Program) -> Image {
    link(program, &LinkOptions::default()).unwrap()
}

fn contains(haystack: &[u8], needle: &[u8]) -> bool {
    haystack
        .windows(needle.len())
        .any(|window| window == needle)
}
