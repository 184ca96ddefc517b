//! The list of objects after the header of a provisional .EEP image. It is kitc's own.
//!
//! A u16 count comes first. An entry is a byte each for kind, number and page, then an address
//! and a length.

use kitc_device::{ObjectId, Page};

use crate::layout::{Layout, all_kinds};

pub(crate) const COUNT_SIZE: usize = 2;
pub(crate) const ID_SIZE: usize = 3;

pub(crate) fn entry_size(layout: &Layout) -> usize {
    ID_SIZE + layout.entry_size(true)
}

pub(crate) fn encode(id: ObjectId) -> [u8; ID_SIZE] {
    let code = all_kinds().take_while(|&kind| kind != id.kind).count();
    [code as u8, id.number, id.page.number()]
}

pub(crate) fn decode(bytes: &[u8]) -> Option<ObjectId> {
    let &[code, number, page] = bytes.first_chunk()?;
    Some(ObjectId::new(all_kinds().nth(code.into())?, number).on(Page::new(page)?))
}
