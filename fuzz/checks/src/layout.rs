//! A layout file, and what is linked in it.

use std::sync::Arc;

use kitc_device::{Device, ObjectId};
use kitc_link::{Layout, LinkOptions, Memory, Object, Program, Status, UploadFile, link};

/// A .DF display has this much below the memory whose size its datasheet states.
const SYSTEM_ROOM: usize = 0x8000;

pub fn check(input: &[u8]) {
    let Ok(layout) = Layout::from_file(input).map(Arc::new) else {
        return;
    };
    // Writing spells out what the input may have left to a default, so it can pass the size limit.
    if let Ok(again) = Layout::parse(&layout.to_string()) {
        assert_eq!(again.to_string(), layout.to_string());
    }
    for &(device, _) in layout.displays.iter().take(2) {
        layout.unseen(device);
        for size in [3, 700] {
            assert_stays_in_memory(&program(&layout, device, size), &layout);
        }
    }
}

/// An object of each kind that the layout has.
fn program(layout: &Layout, device: &'static Device, size: usize) -> Program {
    let object = |&kind| {
        let id = ObjectId::new(kind, *device.numbers(kind)?.end());
        Some(Object {
            id,
            bytes: vec![b'x'; size],
        })
    };
    Program {
        device,
        title: b"Title".to_vec(),
        objects: layout.kinds.keys().filter_map(object).collect(),
    }
}

fn assert_stays_in_memory(program: &Program, layout: &Arc<Layout>) {
    let options = LinkOptions {
        layout: Some(layout.clone()),
        ..LinkOptions::default()
    };
    let Ok(image) = link(program, &options) else {
        return;
    };
    let (device, size) = (program.device, program.device.memory_size(false));
    let end = size
        + if device.extension() == "DF" {
            SYSTEM_ROOM
        } else {
            0
        };
    for region in image.regions() {
        assert!(region.address + region.bytes.len() <= end);
        assert!(region.memory == Memory::System || region.bytes.len() <= size);
    }
    // A stream may be beyond reading back, but what is read of it must write nowhere else.
    if let Ok(file) = UploadFile::of_image(&image) {
        assert!(
            file.blocks()
                .iter()
                .all(|own| own.address + own.data.len() <= end)
        );
        drop(file.program());
    }
}

/// The built-in layouts, each also as a learnt one with open questions.
pub fn seeds() -> Vec<Vec<u8>> {
    let open = |layout: &Arc<Layout>| {
        let mut layout = (**layout).clone();
        layout
            .displays
            .iter_mut()
            .for_each(|own| own.1 = Status::Learnt);
        layout.header.annex = false;
        layout.kind_order = layout.kinds.keys().copied().collect();
        let text = layout
            .to_string()
            .replace("order = \"source\"", "order = [\"source\", \"kind\"]");
        let text = text.replace(
            "\n\n[stream]",
            "\nalign = [2, 4]\nalign-end = 1\n\n[stream]",
        );
        match layout.displays[0].0.is_colour() {
            true => text,
            false => text + PICTURE,
        }
    };
    let texts = Layout::built_in().flat_map(|layout| [layout.to_string(), open(layout)]);
    texts
        .inspect(|text| drop(Layout::parse(text).unwrap()))
        .map(String::into_bytes)
        .collect()
}

const PICTURE: &str = r#"
[picture]
header = 'BH{width:u16}{height-1:u8}{pixels-length|picture-length:u24}'
bytes = "down"
first-pixel = "low"
ink = 1
spare = 0
"#;
