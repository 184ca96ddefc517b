//! Draws layouts from the whole format.

use std::collections::BTreeMap;
use std::sync::Arc;

use fastrand::Rng;
use kitc_device::{Device, Family, Kind};
use kitc_link::layout::{
    Bit, BlockSize, Coverage, Crc, CrcPlace, Direction, Directory, Header, KindLayout,
    MemoryLayout, Order, PictureLayout, Place, Stream, TableOrder, Template, Title, WriteCommand,
};
use kitc_link::{Layout, Status};

pub fn pick<T: Clone>(rng: &mut Rng, all: &[T]) -> T {
    all[rng.usize(..all.len())].clone()
}

fn template(text: &str) -> Template {
    text.parse().unwrap()
}

/// A part of the header that has yet to be given its address.
enum Part {
    Field(String),
    Title(usize),
    Crc(Coverage),
    Table(Kind),
    Directory,
}

pub fn draw(rng: &mut Rng, device: &'static Device) -> Arc<Layout> {
    let is_large = device.memory > 1 << 16;
    let widths: &[usize] = if is_large { &[24, 32] } else { &[16, 24, 32] };
    let address_bits = pick(rng, widths);
    let memories = memories(rng, device, address_bits);
    let mut layout = Layout {
        format: Layout::FORMAT,
        fill: pick(rng, &[0xFF, 0xFF, 0x00]),
        address_bits,
        length_bits: pick(rng, &[16, 24, 32]),
        order: pick(rng, &[Order::ALL, &[Order::Source]].concat()).into(),
        kind_order: device.kinds().collect(),
        longest_title: None,
        alike: Vec::new(),
        displays: vec![(device, Status::Learnt)],
        header: Header::default(),
        directory: None,
        kinds: BTreeMap::new(),
        picture: (device.family == Family::Edip320).then(|| picture(rng)),
        stream: stream(rng, device, &memories),
        memories,
    };
    let mut parts = kinds(rng, device, &mut layout);
    parts.extend(fields(rng, device, &mut layout));
    rng.shuffle(&mut parts);
    if rng.bool() {
        rng.shuffle(&mut layout.kind_order);
    }
    place(rng, parts, &mut layout);
    let text = layout.to_string();
    Arc::new(Layout::parse(&text).unwrap_or_else(|error| panic!("{error}\n{text}")))
}

fn memories(rng: &mut Rng, device: &Device, address_bits: usize) -> Vec<MemoryLayout> {
    let count = match device.extension() {
        "DF" => pick(rng, &[1, 2, 2]),
        _ => pick(rng, &[1, 1, 1, 2]),
    };
    // The two displays whose write commands are known would misread other widths under `ESC &`.
    let is_known = matches!(device.family, Family::Edip240 | Family::Tft);
    let lead = pick(
        rng,
        if is_known {
            &["%"]
        } else {
            &["&", "&", "%"][..]
        },
    );
    let (size_bits, suffix) = (pick(rng, &[16, 24, 32]), pick(rng, &["W", "W", ""]));
    let memory = |(start, letter): (usize, &str)| {
        let align = pick(rng, &[1, 1, 1, 2, 4, 16]);
        let write =
            format!("{{1B}}{lead}{letter}{{address:u{address_bits}}}{{size:u{size_bits}}}{suffix}");
        MemoryLayout {
            start,
            write: write.parse().unwrap(),
            whole: (count == 2 && start == 0 && rng.bool()).into(),
            align: align.into(),
            align_end: pick(rng, &[1, align]).into(),
        }
    };
    let start = if device.is_colour() { 0x8000 } else { 0x4000 };
    let all = [(0, "D"), (start, "X")];
    all.into_iter().take(count).map(memory).collect()
}

fn picture(rng: &mut Rng) -> PictureLayout {
    let header = pick(
        rng,
        &[
            "{width:u16}{height:u16}",
            "BH7{00}{width:u16}{height:u16}{pixels-length:u32}",
            "BH7{picture-length:u24}{height-1:u8}{width-1:u16}{row-length:u8}{01}",
        ],
    );
    PictureLayout {
        header: template(header),
        bytes: pick(rng, Direction::ALL),
        first_pixel: pick(rng, Bit::ALL),
        bottom_up: rng.bool(),
        ink: rng.u8(..2),
        spare: rng.u8(..2),
    }
}

fn stream(rng: &mut Rng, device: &Device, memories: &[MemoryLayout]) -> Stream {
    let mut preamble = pick(rng, &["#MS0;#DL#TE{0C}", "{0C}", "{1B}DL"]).to_owned();
    preamble += pick(rng, &["program {model}{0D0A}", "loading{0D0A}"]);
    if device.family != Family::Kit {
        preamble += pick(rng, &["{title}", "{1B}ZT{title}", "{title}{0D0A}", ""]);
    }
    if memories.len() == 2 && rng.bool() {
        preamble += "#TP{system-length},$0000;";
    }
    let announcements = [
        "#TP{length},${stream-crc:hex};",
        "#TP{length},{stream-crc};",
        "",
    ];
    preamble += pick(rng, &announcements);
    let steps = ["{1B}BA{01}{step:u8}", "#BA1,{step};", ""];
    let (step, is_after) = (pick(rng, &steps), rng.usize(..4) == 0);
    if !step.is_empty() {
        let end = pick(rng, &["{steps}", "{blocks}"]);
        preamble += &format!("#BR1,0,20,99,35,0,{end},1,4;");
    }
    let block = match device.is_colour() {
        true => BlockSize::MultipleOf(1024),
        false => BlockSize::Fixed(pick(rng, &[128, 200, 256, 512])),
    };
    let restart = WriteCommand {
        suffix: b"J".to_vec(),
        ..memories[0].write.clone()
    };
    Stream {
        preamble: template(&preamble),
        before_block: template(if is_after { "" } else { step }),
        after_block: template(if is_after { step } else { "" }),
        first_step: rng.u8(..2),
        block: block.into(),
        ending: template(pick(rng, &["{1B}X{02}", "", "done{0D0A}"])),
        restart: pick(rng, &[restart.encode(0, 0), b"\x1B&R".to_vec()])[..].into(),
    }
}

fn kinds(rng: &mut Rng, device: &Device, layout: &mut Layout) -> Vec<Part> {
    let has_directory = device.pages > 1 || rng.bool();
    let count = device.kinds().count() + rng.usize(..4);
    let mut slots: Vec<usize> = (0..count).collect();
    rng.shuffle(&mut slots);
    let mut parts = Vec::new();
    for (kind, slot) in device.kinds().zip(slots) {
        let is_macro = matches!(kind, Kind::Macro(_));
        let fixed_in_8 = if kind.is_system_macro() { 7 } else { 2 };
        let is_fixed = device.pages_of(kind) == 1 && rng.usize(..8) < fixed_in_8;
        let place = match device.numbers(kind) {
            Some(numbers) if !has_directory || is_fixed => {
                parts.push(Part::Table(kind));
                Place::Table { at: 0, numbers }
            }
            _ => Place::Slot(slot),
        };
        let own = KindLayout {
            place,
            lengths: is_macro || (!device.is_colour() && rng.usize(..4) == 0),
            system: layout.memories.len() == 2 && is_macro && rng.bool(),
            unseen: None,
        };
        layout.kinds.insert(kind, own);
    }
    if has_directory {
        let pages = usize::from(device.pages);
        let (slot_step, page_step) = pick(rng, &[(pages, 1), (1, count)]);
        let filled = vec![layout.fill; layout.directory_entry_size()];
        let reversed = [&[0xFF, 0x00], &filled[2..]].concat();
        layout.directory = Some(Directory {
            at: 0,
            entries: count * pages,
            empty: Some(pick(rng, &[filled, reversed])[..].into()),
            slot_step,
            page_step,
            pages: device.pages,
            table_order: pick(rng, TableOrder::ALL).into(),
        });
        parts.push(Part::Directory);
    }
    parts
}

fn fields(rng: &mut Rng, device: &Device, layout: &mut Layout) -> Vec<Part> {
    let has_two = layout.memories.len() == 2;
    let lengths: &[&[&str]] = match has_two {
        true => &[
            &["system-length", "data-length"],
            &["length"],
            &["end"],
            &[],
        ],
        false => &[&["length"], &["end-2"], &["end-1"], &["body-length"], &[]],
    };
    let bits = layout.address_bits;
    let field = |name: &&str| Part::Field(format!("{{{name}:u{bits}}}"));
    let mut parts: Vec<Part> = pick(rng, lengths).iter().map(field).collect();
    if device.family != Family::Kit && rng.bool() {
        // The colour displays are documented to keep 32 characters.
        let sizes: &[usize] = if device.is_colour() {
            &[32]
        } else {
            &[16, 32, 40]
        };
        parts.push(Part::Title(pick(rng, sizes)));
    }
    let crcs = rng.usize(..if has_two { 5 } else { 4 });
    if rng.bool() {
        // Without a CRC, binary constants are refused: they could be a checksum of another kind.
        let constants = ["EAdip", "V3.2 EA", "{A55A}", "{03}"];
        let constants = &constants[..if crcs == 0 { 2 } else { 4 }];
        parts.push(Part::Field(pick(rng, constants).to_owned()));
    }
    match crcs {
        0 => {}
        1 => layout.header.crcs.push(Crc {
            at: CrcPlace::End,
            over: Coverage::All,
            from: 0.into(),
        }),
        2 | 3 => parts.push(Part::Crc(Coverage::All)),
        _ => parts.extend([Coverage::System, Coverage::Data].map(Part::Crc)),
    }
    parts
}

fn place(rng: &mut Rng, parts: Vec<Part>, layout: &mut Layout) {
    let mut at = 0;
    for part in parts {
        at += pick(rng, &[0, 0, 0, 1, 6, 20]);
        at += match part {
            Part::Field(text) => {
                let field = template(&text);
                let size = field.size().unwrap();
                layout.header.fields.insert(at, field);
                size
            }
            Part::Title(size) => {
                let pad = Some(pick(rng, &[0x00, b' ']));
                layout.header.title = Some(Title { at, size, pad });
                size
            }
            Part::Crc(over) => {
                let is_whole = over == Coverage::Data || rng.bool();
                let from = if is_whole { 0 } else { at + Crc::SIZE };
                let (at, from) = (CrcPlace::Header(at), from.into());
                layout.header.crcs.push(Crc { at, over, from });
                Crc::SIZE
            }
            Part::Table(kind) => {
                let size = layout.entry_size(layout.kinds[&kind].lengths);
                match &mut layout.kinds.get_mut(&kind).unwrap().place {
                    Place::Table { at: own, numbers } => {
                        *own = at;
                        numbers.len() * size
                    }
                    Place::Slot(_) => unreachable!(),
                }
            }
            Part::Directory => {
                let size = layout.directory_entry_size();
                let directory = layout.directory.as_mut().unwrap();
                directory.at = at;
                directory.entries * size
            }
        };
    }
    layout.header.size = at + pick(rng, &[0, 0, 9]);
    layout.header.crcs.sort_by_key(|own| own.over as u8);
}
