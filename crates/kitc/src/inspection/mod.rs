//! What an upload file holds. The fields are those of `kitc inspect --json`, so they are promised.

mod text;

use std::collections::{BTreeSet, HashMap};

use kitc_decompile::{called_macros, describe, directive, listing, readable};
use kitc_device::{Kind, Page};
use kitc_link::{Image, Program, ReadError, SlotOrder, Status, UploadFile, memory_name};
use serde::Serialize;

#[derive(Serialize)]
pub struct Inspection {
    display: Option<String>,
    title: String,
    /// How well the memory layout is known: a layout's status, or "unknown".
    layout: &'static str,
    crc: Crc,
    /// Bytes that the file writes.
    used: usize,
    capacity: Option<usize>,
    regions: Vec<Region>,
    /// Bytes of a CRC after the last object.
    #[serde(skip)]
    closing: usize,
    objects: Vec<Object>,
    slots: Option<Slots>,
    blocks: Vec<Block>,
}

#[derive(Serialize)]
struct Crc {
    ok: Option<bool>,
    stored: Option<u16>,
    computed: Option<u16>,
    announced: Option<u16>,
}

#[derive(Serialize)]
struct Region {
    memory: &'static str,
    address: usize,
    size: usize,
}

#[derive(Serialize)]
struct Block {
    offset: usize,
    #[serde(flatten)]
    writes: Region,
}

#[derive(Serialize)]
struct Object {
    #[serde(skip)]
    name: String,
    #[serde(skip)]
    definition: String,
    kind: &'static str,
    number: Option<u8>,
    page: u8,
    address: usize,
    size: usize,
    description: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    commands: Option<Vec<String>>,
}

#[derive(Serialize)]
struct Slots {
    /// The slot order that the objects are read by, in the form that `--slots` takes.
    order: String,
    /// Whether every slot's content fits kitc's own order.
    agrees: bool,
    used: Vec<UsedSlot>,
    /// Macros that commands call, and how many of those are stored if `order` is right.
    macros_called: usize,
    macros_found: usize,
}

#[derive(Serialize)]
struct UsedSlot {
    slot: u8,
    objects: usize,
    content: String,
    /// The kind that kitc's own order has there, and how well that is known.
    expected: Option<&'static str>,
    basis: Option<String>,
    agrees: bool,
}

impl Inspection {
    /// Gives as much as can be read, and what is wrong. A file with a wrong CRC is still read whole.
    pub fn of(file: &UploadFile, slots: Option<SlotOrder>) -> (Option<Self>, Option<ReadError>) {
        let stream = Self::of_stream(file);
        if !file.has_known_layout() {
            return (Some(stream), None);
        }
        let image = match (file.image_unchecked(), slots) {
            (Ok(image), Some(slots)) => image.with_slots(slots),
            (Ok(image), None) => image,
            (Err(error), _) => return (None, Some(error)),
        };
        let crc_fault = file.check_crc(&image).err();
        match stream.with_image(&image, crc_fault.is_none()) {
            Ok(inspection) => (Some(inspection), crc_fault),
            Err(error) => (None, Some(error)),
        }
    }

    fn of_stream(file: &UploadFile) -> Self {
        let block = |block: &kitc_link::Block| Block {
            offset: block.command.start,
            writes: Region {
                memory: memory_name(block.memory),
                address: block.address,
                size: block.data.len(),
            },
        };
        Self {
            display: file
                .device()
                .map(|device| device.name)
                .or(file.model())
                .map(str::to_owned),
            title: readable(file.title()),
            layout: if file.is_provisional() {
                Status::Provisional.word()
            } else {
                "unknown"
            },
            crc: Crc {
                ok: None,
                stored: None,
                computed: None,
                announced: file.announced().map(|(_, crc)| crc),
            },
            used: file.blocks().iter().map(|block| block.data.len()).sum(),
            capacity: None,
            regions: Vec::new(),
            closing: 0,
            objects: Vec::new(),
            slots: None,
            blocks: file.blocks().iter().map(block).collect(),
        }
    }

    fn with_image(self, image: &Image, crc_is_right: bool) -> Result<Self, ReadError> {
        let (device, program) = (image.device(), image.program()?);
        let contents: HashMap<_, _> = program
            .objects
            .iter()
            .map(|object| (object.id, object))
            .collect();
        let objects = image.placements()?.into_iter().filter_map(|placed| {
            let (id, object) = (placed.id, contents.get(&placed.id)?);
            Some(Object {
                name: id.to_string(),
                definition: directive(id),
                kind: id.kind.directive(),
                number: (!id.kind.is_system_macro()).then_some(id.number),
                page: id.page.number(),
                address: placed.address,
                size: placed.length,
                description: describe(device, object),
                commands: matches!(id.kind, Kind::Macro(_)).then(|| listing(device, &object.bytes)),
            })
        });
        let region = |region: kitc_link::Region| Region {
            memory: memory_name(region.memory),
            address: region.address,
            size: region.bytes.len(),
        };
        Ok(Self {
            title: readable(image.title()),
            layout: image.status().word(),
            crc: Crc {
                ok: (image.has_crc() || self.crc.announced.is_some()).then_some(crc_is_right),
                stored: image.has_crc().then(|| image.stored_crc()),
                computed: Some(image.computed_crc()),
                ..self.crc
            },
            capacity: Some(image.capacity()),
            regions: image.regions().into_iter().map(region).collect(),
            closing: image.layout().closing_size(),
            objects: objects.collect(),
            slots: image
                .layout()
                .has_slots()
                .then(|| Slots::of(image, &program))
                .transpose()?,
            ..self
        })
    }
}

impl Slots {
    fn of(image: &Image, program: &Program) -> Result<Self, ReadError> {
        let own = SlotOrder::default();
        let used: Vec<UsedSlot> = (image.survey()?.into_iter())
            .map(|survey| {
                let expected = own.kind_in(survey.slot);
                UsedSlot {
                    slot: survey.slot.number(),
                    objects: survey.objects,
                    content: survey.content.to_string(),
                    expected: expected.map(Kind::directive),
                    basis: expected
                        .and_then(SlotOrder::basis)
                        .map(|basis| basis.to_string()),
                    agrees: survey.agrees_with(&own),
                }
            })
            .collect();
        let called = called_macros(program);
        let stored: BTreeSet<_> = program
            .stored()
            .map(|object| object.id.on(Page::BASE))
            .collect();
        Ok(Self {
            order: image.slots()?.to_string(),
            agrees: used.iter().all(|slot| slot.agrees),
            used,
            macros_called: called.len(),
            macros_found: called.intersection(&stored).count(),
        })
    }
}
