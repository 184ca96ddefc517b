//! Whether a layout has a place and a form for each object of a program.

use std::borrow::Cow;
use std::collections::BTreeSet;

use kitc_device::{Device, Kind, ObjectId, Op, Page};

use crate::error::LinkError;
use crate::form::{is_own_form, picture_images};
use crate::layout::candidates::{Obstacle, Obstacles};
use crate::layout::{Header, Layout, Place, UnseenForm};
use crate::program::{Object, Program};

/// Where an object's entry goes.
#[derive(Clone, Copy)]
pub(crate) enum Home {
    /// At this address in the header.
    Fixed(usize),
    Slot(usize),
    Annex,
}

/// An object as it is to be stored.
pub(crate) struct Admitted<'a> {
    pub id: ObjectId,
    pub bytes: Cow<'a, [u8]>,
    pub home: Home,
    pub has_length: bool,
    /// The index of its memory.
    pub memory: usize,
}

/// `slot` stands in for the layout's own place for the object's kind.
pub(crate) fn admit<'a>(
    layout: &Layout,
    device: &'static Device,
    object: &'a Object,
    slot: Option<usize>,
    obstacles: &mut Obstacles,
) -> Result<Admitted<'a>, LinkError> {
    let id = object.id;
    let own = layout.kinds.get(&id.kind);
    let own_slot = || match (own?.place.clone(), &layout.directory) {
        (Place::Slot(slot), Some(directory)) => {
            let mut pages = directory.pages_of(device, id.kind);
            pages.any(|page| page == id.page).then_some(slot)
        }
        _ => None,
    };
    let home = (slot.or_else(own_slot).map(Home::Slot))
        .or_else(|| layout.fixed_entry(id).map(Home::Fixed))
        .or(layout.header.annex.then_some(Home::Annex))
        .ok_or_else(|| no_place(layout, device, id))?;
    let is_system = own.is_some_and(|own| own.system);
    Ok(Admitted {
        id,
        bytes: stored_form(
            layout,
            device,
            object,
            own.and_then(|own| own.unseen),
            obstacles,
        ),
        home,
        has_length: matches!(home, Home::Annex) || own.is_some_and(|own| own.lengths),
        memory: if is_system {
            0
        } else {
            layout.memories.len() - 1
        },
    })
}

fn no_place(layout: &Layout, device: &'static Device, id: ObjectId) -> LinkError {
    let kind = id.kind;
    let Some(numbers) = device.numbers(kind).filter(|_| !device.can_store(id)) else {
        let what = match layout.kinds.get(&kind) {
            _ if !device.stores(kind) => {
                let reason = format!("it stores no {kind}s");
                let device = device.name;
                return LinkError::NoPlace { device, id, reason };
            }
            None => format!("the place of {kind}s"),
            Some(_) if id.page != Page::BASE => format!("page {}, for {id}", id.page),
            Some(_) => format!("the place of {id}"),
        };
        let device = device.name;
        return LinkError::Unseen { device, what };
    };
    let reason = match numbers.into_inner() {
        _ if kind.is_system_macro() => "such a macro has neither number nor page".to_owned(),
        _ if id.page != Page::BASE => "it has no pages".to_owned(),
        (first, last) => format!("its {kind}s are numbered {first} to {last}"),
    };
    let device = device.name;
    LinkError::NoPlace { device, id, reason }
}

/// The object's bytes in the form that the layout stores. What is not in kitc's own form came
/// from the vendor's compiler, and is stored as it is.
fn stored_form<'a>(
    layout: &Layout,
    device: &Device,
    Object { id, bytes }: &'a Object,
    unseen: Option<UnseenForm>,
    obstacles: &mut Obstacles,
) -> Cow<'a, [u8]> {
    let mut needs = |what: String| obstacles.add(Obstacle::Unseen(what));
    if unseen == Some(UnseenForm::Form) && is_own_form(device, id.kind, bytes) {
        needs(format!("how {id} is stored"));
    }
    if matches!(id.kind, Kind::Macro(_)) && has_unseen_picture(layout, device, bytes) {
        needs(format!("how the picture of the #UL in {id} is stored"));
    }
    let is_special = id.kind == Kind::Picture && (unseen.is_some() || layout.picture.is_some());
    let Some(images) = is_special.then(|| picture_images(device, bytes)).flatten() else {
        return bytes.into();
    };
    if images.len() > 1 && unseen.is_some() {
        needs(format!("how {id}, which is two files, is stored"));
    }
    layout.picture.as_ref().map_or(bytes.into(), |picture| {
        let stored = images.iter().map(|own| picture.encode(own, obstacles));
        stored.flatten().collect()
    })
}

/// A picture within a macro stays in kitc's own form, which may not be the display's.
fn has_unseen_picture(layout: &Layout, device: &Device, commands: &[u8]) -> bool {
    let is_in_doubt = || {
        let unseen = layout.kinds.get(&Kind::Picture).and_then(|own| own.unseen);
        !device.takes_inline_pictures()
            || layout.picture.is_some()
            || unseen == Some(UnseenForm::Form)
    };
    let calls = || device.decode_macro(commands).unwrap_or_default();
    layout.is_learnt() && is_in_doubt() && calls().iter().any(|call| call.op() == Op::InlinePicture)
}

/// Finds what the layout leaves unseen of the program as a whole.
pub(crate) fn check_program(layout: &Layout, program: &Program, obstacles: &mut Obstacles) {
    let mut needs = |what: String| obstacles.add(Obstacle::Unseen(what));
    let length = program.title.len();
    if let Some(longest) = layout.longest_title.filter(|&longest| length > longest) {
        needs(Header::unseen_title(longest));
    }
    if let Some(title) = layout.header.title
        && title.pad.is_none()
        && length < title.size
    {
        needs(format!("a title of less than {} characters", title.size));
    }
    for kinds in &layout.alike {
        let content = |&kind: &Kind| -> Vec<_> {
            let own = program.stored().filter(|object| object.id.kind == kind);
            own.map(|object| (object.id.page, object.id.number, &object.bytes))
                .collect()
        };
        let contents: BTreeSet<_> = kinds.iter().map(content).collect();
        if contents.len() > 1 {
            let names: Vec<_> = kinds.iter().map(|kind| format!("{kind}s")).collect();
            needs(format!("which is which among {}", names.join(", ")));
        }
    }
}
