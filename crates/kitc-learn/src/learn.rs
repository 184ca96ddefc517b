//! Puts the steps together, and accepts a layout only if it rebuilds the vendor's file.

use std::cmp::Reverse;
use std::sync::Arc;

use kitc_device::{Device, Item, ObjectId};
use kitc_link::layout::{Candidates, Crc, CrcPlace, MemoryLayout, Order};
use kitc_link::{Layout, LinkOptions, Object, Program, Status, UploadFile, link};
use memchr::memmem;

use crate::arrangement::Arrangement;
use crate::entries::keep_best;
use crate::error::{Budget, Cause, LearnError, beyond, too_little};
use crate::pair::Pair;
use crate::search::{alike_kinds, solutions};
use crate::writes::{Writes, readings};
use crate::{crcs, forms, header, stream, tables};

#[derive(Clone, Debug)]
pub struct Learnt {
    pub layout: Arc<Layout>,
    /// The objects whose bytes kitc does not reproduce. The proof took them from the vendor's file.
    pub cut: Vec<ObjectId>,
}

/// `file` is what the vendor's compiler made of `program`, whose source is `name`.kmc.
pub fn learn(program: &Program, name: &str, file: &[u8]) -> Result<Learnt, LearnError> {
    let budget = Budget::new();
    let fail = |cause| LearnError {
        cause,
        found: Vec::new(),
    };
    let mut first_error = None;
    for writes in readings(file, &budget).map_err(fail)? {
        let mut found = vec![describe_writes(&writes)];
        let pair = Pair::new(program, name, &writes);
        match learn_from(&pair, &writes, file, &budget, &mut found) {
            Ok(learnt) => return Ok(learnt),
            Err(cause) => first_error.get_or_insert(LearnError { cause, found }),
        };
    }
    Err(first_error.unwrap_or(fail(Cause::NoWrites)))
}

fn learn_from(
    pair: &Pair,
    writes: &Writes,
    file: &[u8],
    budget: &Budget,
    found: &mut Vec<String>,
) -> Result<Learnt, Cause> {
    check_model(pair, writes.opening)?;
    // No documented command restarts a display, so the file stops short of its end.
    if (pair.device.decode(writes.restart())).is_some_and(|own| matches!(own.item, Item::Call(_))) {
        return Err(Cause::Cut("its last command is no restart".to_owned()));
    }
    pair.check_belonging()?;
    let mut arrangements = Vec::new();
    let mut first_error = None;
    for solution in solutions(pair, budget)? {
        budget.spend(pair.head().len().min(1 << 16) / 8)?;
        match Arrangement::new(pair, solution) {
            Ok(arrangement) => arrangements.push(arrangement),
            Err(cause) => first_error = first_error.or(Some(cause)),
        }
    }
    // An entry that is read too narrow leaves its other bytes unexplained.
    keep_best(&mut arrangements, |own| {
        let rest = own.claims.unexplained();
        Reverse(rest.iter().map(|(_, bytes)| bytes.len()).sum::<usize>())
    });
    if let Some(first) = arrangements.first() {
        found.push(describe_entries(pair, first));
        first_error = None;
    }
    let mut layouts: Vec<Learnt> = Vec::new();
    for arrangement in &arrangements {
        budget.spend(100_000 + file.len() / 4)?;
        match prove(pair, writes, arrangement, file) {
            Ok(learnt) if layouts.iter().all(|own| own.layout == learnt.layout) => {
                layouts.push(learnt)
            }
            Ok(_) => return Err(too_little("its tables can be read in more than one way")),
            // This reading may be the right one, so no other can be trusted.
            Err(cause @ Cause::TooLittle(_)) => return Err(cause),
            Err(cause) => first_error = first_error.or(Some(cause)),
        }
    }
    layouts.pop().ok_or(first_error.unwrap_or(Cause::NoWrites))
}

fn check_model(pair: &Pair, opening: &[u8]) -> Result<(), Cause> {
    let has = |bytes: &[u8], text: &str| memmem::find(bytes, text.as_bytes()).is_some();
    if has(pair.head(), "kitc provisional") && has(opening, " PROVISIONAL") {
        return Err(Cause::Provisional);
    }
    let is_named = |device: &&&Device| has(opening, device.name) && !has(pair.title, device.name);
    match Device::all().iter().find(is_named) {
        Some(other) if !has(opening, pair.device.name) => Err(Cause::NotAPair(format!(
            "it is for the {other}, and the source is for the {}",
            pair.device
        ))),
        _ => Ok(()),
    }
}

fn prove(
    pair: &Pair,
    writes: &Writes,
    arrangement: &Arrangement,
    file: &[u8],
) -> Result<Learnt, Cause> {
    let (mut layout, limits) = describe(pair, writes, arrangement)?;
    let stored = stored_objects(pair, arrangement, &limits);
    let program = Program {
        device: pair.device,
        title: pair.title.to_vec(),
        objects: stored,
    };
    let options = LinkOptions {
        layout: Some(checked(&layout)?),
        extended_memory: true,
        ..LinkOptions::default()
    };
    let image = link(&program, &options).map_err(|error| beyond(error.to_string()))?;
    let rebuilt = image.upload_file();
    if rebuilt != file {
        let same = rebuilt.iter().zip(file).take_while(|(a, b)| a == b).count();
        return Err(beyond(format!(
            "the nearest layout rebuilds it only up to offset {same}"
        )));
    }
    forms::add(pair, &program.objects, &mut layout);
    let layout = checked(&layout)?;
    let read =
        UploadFile::parse_in(file, Some(&layout)).and_then(|file| file.image()?.placements());
    read.map_err(|error| beyond(format!("the layout cannot read it back: {error}")))?;
    let cut = arrangement.solution.objects().filter(|own| !own.is_same);
    let mut cut: Vec<ObjectId> = cut.map(|own| pair.objects[own.index].id).collect();
    if layout.picture.is_some() {
        cut.retain(|id| {
            id.kind != kitc_device::Kind::Picture || !is_reproduced(pair, &layout, &program, *id)
        });
    }
    cut.sort_unstable();
    Ok(Learnt { layout, cut })
}

/// Whether the learnt form of pictures gives the vendor's bytes for this one.
fn is_reproduced(pair: &Pair, layout: &Layout, stored: &Program, id: ObjectId) -> bool {
    let converted = || {
        let ours = pair.objects.iter().find(|own| own.id == id)?;
        let images = kitc_link::form::picture_images(pair.device, &ours.bytes)?;
        let all = images
            .iter()
            .map(|image| layout.picture.as_ref()?.encode_settled(image));
        let converted = all.collect::<Option<Vec<_>>>()?.concat();
        Some(stored.get(id)?.bytes.starts_with(&converted))
    };
    converted().unwrap_or_default()
}

/// The layout as a file would give it, so that it has passed every check of a user's.
fn checked(layout: &Layout) -> Result<Arc<Layout>, Cause> {
    let read = Layout::parse(&layout.to_string());
    read.map(Arc::new).map_err(|error| beyond(error.message))
}

/// The layout, and up to where the objects of each memory reach.
fn describe(
    pair: &Pair,
    writes: &Writes,
    arrangement: &Arrangement,
) -> Result<(Layout, Vec<usize>), Cause> {
    let (widths, mut claims) = (arrangement.solution.widths, arrangement.claims.clone());
    let (mut kinds, directory) = tables::kinds(pair, arrangement, &mut claims)?;
    let (header, longest_title) = header::explain(
        pair,
        arrangement,
        &mut kinds,
        directory.as_ref(),
        &mut claims,
    )?;
    let mut limits: Vec<usize> = (0..pair.memories.len())
        .map(|memory| pair.range(memory).end)
        .collect();
    if let (Some(last), true) = (
        limits.last_mut(),
        header.crcs.iter().any(|own| own.at == CrcPlace::End),
    ) {
        *last -= Crc::SIZE;
    }
    let block = stream::block_size(writes)?;
    let mut memories = Vec::new();
    for (index, own) in writes.memories.iter().enumerate() {
        let (align, align_end) = arrangement.alignment(index, limits[index])?;
        let could_be = |&whole: &bool| match whole {
            true => index == 0 && own.blocks.len() == 1,
            false => own.blocks.len() > 1 || own.length() <= block,
        };
        let whole = Candidates::of([false, true].into_iter().filter(could_be));
        memories.push(MemoryLayout {
            start: own.start,
            write: own.write.clone(),
            whole: whole.ok_or_else(|| beyond("its blocks differ in size"))?,
            align,
            align_end,
        });
    }
    let mut layout = Layout {
        format: Layout::FORMAT,
        fill: arrangement.claims.fill,
        address_bits: 8 * widths.address,
        length_bits: 8 * widths.length,
        order: Order::Source.into(),
        kind_order: arrangement.kind_order(pair),
        longest_title,
        alike: Vec::new(),
        displays: vec![(pair.device, Status::Learnt)],
        stream: stream::explain(pair, writes, &header)?,
        header,
        directory,
        kinds,
        picture: None,
        memories,
    };
    for index in 0..layout.header.crcs.len() {
        layout.header.crcs[index].from = crcs::starts(&layout.header.crcs[index], &layout, &claims);
    }
    layout.order = arrangement.orders(pair, &layout)?;
    // Only the order of the source tells which of the same objects is whose, and only within one
    // memory.
    let alike = alike_kinds(pair);
    for pair in alike.iter().flat_map(|group| group.windows(2)) {
        if layout.kinds[&pair[0]].system != layout.kinds[&pair[1]].system {
            return Err(too_little(format!(
                "its {} and its {} are the same",
                pair[0], pair[1]
            )));
        }
    }
    if layout.order.all() == [Order::Source] {
        layout.kind_order.clear();
    } else {
        layout.alike = alike;
    }
    Ok((layout, limits))
}

/// The project's objects in source order, with the bytes that the vendor's file has for them.
fn stored_objects(pair: &Pair, arrangement: &Arrangement, limits: &[usize]) -> Vec<Object> {
    let mut stored: Vec<Object> = pair.objects.iter().map(|&own| own.clone()).collect();
    for (objects, &limit) in arrangement.objects.iter().zip(limits) {
        let ends = objects.iter().skip(1).map(|own| own.address).chain([limit]);
        for (own, end) in objects.iter().zip(ends).filter(|(own, _)| !own.is_same) {
            let length = own.length.unwrap_or(end.saturating_sub(own.address));
            stored[own.index].bytes = pair.bytes_from(own.address)[..length].to_vec();
        }
    }
    stored
}

fn describe_writes(writes: &Writes) -> String {
    let memories = writes.memories.iter().map(|own| {
        let (length, blocks) = (own.length(), own.blocks.len());
        let plural = if blocks == 1 { "" } else { "s" };
        format!(
            "{length} bytes at {:#X} in {blocks} block{plural}",
            own.start
        )
    });
    format!("writes of {}", Vec::from_iter(memories).join(", and of "))
}

fn describe_entries(pair: &Pair, arrangement: &Arrangement) -> String {
    let same = arrangement
        .solution
        .objects()
        .filter(|own| own.is_same)
        .count();
    format!(
        "entries with {}-bit addresses for all {} objects, {same} of them with kitc's own bytes, and a header of {} bytes",
        8 * arrangement.solution.widths.address,
        pair.objects.len(),
        arrangement.claims.bytes.len()
    )
}
