//! That decompiled source builds to the same bytes is tested in `kitc`, which has the compiler.
#![allow(clippy::unwrap_used)]

mod compare;
mod library;
mod source;

use kitc_assets::Rle;
use kitc_assets::font::{FontFile, FontFormat, import};
use kitc_device::{Device, Kind, MacroKind, ObjectId};
use kitc_link::{Object, Program};

const NORMAL: Kind = Kind::Macro(MacroKind::Normal);

fn object(kind: Kind, number: u8, bytes: &[u8]) -> Object {
    Object {
        id: ObjectId::new(kind, number),
        bytes: bytes.to_vec(),
    }
}

fn program(device: &'static Device, objects: impl Into<Vec<Object>>) -> Program {
    Program {
        device,
        title: b"Test".to_vec(),
        objects: objects.into(),
    }
}

fn font(number: u8, fxt: &str, format: FontFormat) -> Object {
    object(
        Kind::Font,
        number,
        &import(FontFile::Text(fxt), format, Rle::Auto)
            .unwrap()
            .bytes,
    )
}
