//! The layouts in `layouts/`, and which display has which.

use std::sync::{Arc, OnceLock};

use kitc_device::Device;

use super::model::Layout;
use crate::memory::RawMemory;

const FILES: &[&str] = include!(concat!(env!("OUT_DIR"), "/layouts.rs"));

/// Reading them all would take a fifth of a small build, so each is read when it is needed.
static READ: [OnceLock<Arc<Layout>>; FILES.len()] = [const { OnceLock::new() }; _];

/// The layouts of the files whose text `is_wanted`.
fn read(is_wanted: impl Fn(&str) -> bool) -> impl Iterator<Item = &'static Arc<Layout>> {
    let wanted = FILES
        .iter()
        .zip(&READ)
        .filter(move |(text, _)| is_wanted(text));
    wanted.map(|(text, layout)| {
        layout.get_or_init(|| match toml::from_str(text) {
            Ok(layout) => Arc::new(layout),
            Err(error) => panic!("a file in layouts/ is faulty: {error}"),
        })
    })
}

fn naming(device: &Device) -> impl Iterator<Item = &'static Arc<Layout>> {
    read(|text| text.contains(device.name)).filter(|layout| layout.is_for(device))
}

impl Layout {
    /// Of the built-in layouts that name this display, the one that is known best.
    pub fn of(device: &Device) -> &'static Arc<Self> {
        naming(device)
            .min_by_key(|layout| layout.status(device))
            .unwrap_or_else(|| panic!("no file in layouts/ names the {device}"))
    }

    /// The layout of the display's provisional images, which stay readable once its own is known.
    pub fn provisional(device: &Device) -> Option<&'static Arc<Self>> {
        naming(device).find(|layout| layout.is_provisional())
    }

    pub fn built_in() -> impl Iterator<Item = &'static Arc<Self>> {
        read(|_| true)
    }

    /// Whether the memory has the constants by which this provisional layout marks its images.
    pub(crate) fn is_mark_in(&self, memory: &RawMemory) -> bool {
        self.header.fields.iter().any(|(&at, field)| {
            (field.constant()).is_some_and(|mark| memory.read(at, mark.len()) == mark)
        })
    }

    pub(crate) fn is_built_in(&self) -> bool {
        READ.iter()
            .filter_map(OnceLock::get)
            .any(|own| std::ptr::eq(&**own, self))
    }

    /// `chosen` if it is for this display, else the built-in layout.
    pub fn choose<'a>(chosen: Option<&'a Arc<Self>>, device: &Device) -> &'a Arc<Self> {
        let chosen = chosen.filter(|layout| layout.is_for(device));
        chosen.unwrap_or_else(|| Self::of(device))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// They are not checked again each time that kitc starts.
    #[test]
    fn each_file_passes_the_checks_of_a_users_file() {
        for text in FILES {
            assert_eq!(Layout::parse(text).err(), None);
        }
    }

    #[test]
    fn each_file_spells_its_displays_as_the_models_do() {
        for device in Device::all() {
            let own = Layout::built_in().filter(|layout| layout.is_for(device));
            assert_eq!(naming(device).count(), own.count(), "{device}");
        }
    }
}
