//! The layouts in `layouts/`, and which display has which.

use std::sync::{Arc, LazyLock};

use kitc_device::Device;

use super::model::Layout;
use crate::memory::RawMemory;

const FILES: &[&str] = include!(concat!(env!("OUT_DIR"), "/layouts.rs"));

static BUILT_IN: LazyLock<Vec<Arc<Layout>>> = LazyLock::new(|| {
    let read = |text: &&str| match Layout::parse_with_status(text) {
        Ok(layout) => Arc::new(layout),
        Err(error) => panic!("a file in layouts/ is faulty: {error}"),
    };
    FILES.iter().map(read).collect()
});

impl Layout {
    /// Of the built-in layouts that name this display, the one that is known best.
    pub fn of(device: &Device) -> &'static Arc<Self> {
        let own = BUILT_IN.iter().filter(|layout| layout.is_for(device));
        own.min_by_key(|layout| layout.status(device))
            .unwrap_or_else(|| panic!("no file in layouts/ names the {device}"))
    }

    /// The layout of the display's provisional images, which stay readable once its own is known.
    pub fn provisional(device: &Device) -> Option<&'static Arc<Self>> {
        Self::built_in().find(|layout| layout.is_provisional() && layout.is_for(device))
    }

    pub fn built_in() -> impl Iterator<Item = &'static Arc<Self>> {
        BUILT_IN.iter()
    }

    /// Whether the memory has the constants by which this provisional layout marks its images.
    pub(crate) fn is_mark_in(&self, memory: &RawMemory) -> bool {
        self.header.fields.iter().any(|(&at, field)| {
            (field.constant()).is_some_and(|mark| memory.read(at, mark.len()) == mark)
        })
    }

    pub(crate) fn is_built_in(&self) -> bool {
        Self::built_in().any(|own| std::ptr::eq(&**own, self))
    }

    /// `chosen` if it is for this display, else the built-in layout.
    pub fn choose<'a>(chosen: Option<&'a Arc<Self>>, device: &Device) -> &'a Arc<Self> {
        let chosen = chosen.filter(|layout| layout.is_for(device));
        chosen.unwrap_or_else(|| Self::of(device))
    }
}
