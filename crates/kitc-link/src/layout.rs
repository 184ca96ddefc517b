//! The memory layouts as data, and which display has which.
//!
//! To correct a provisional layout from a vendor's file, give the display a [`Layout`] of its own
//! here with the tables or slots found, and without `annex` or `marked`; then change its
//! `layout_evidence`.

use std::ops::RangeInclusive;

use kitc_device::{Device, Kind, MacroKind};

use crate::directory::{DATA_START, Directory, MARK};
use crate::flat::{self, Flat, Table};
use crate::memory::{PROVISIONAL_MARK, RawMemory};
use crate::{Basis, Program, SlotOrder};

/// How one display's memory is arranged.
#[derive(Debug)]
pub struct Layout {
    pub(crate) scheme: Scheme,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Scheme {
    Flat(&'static Flat),
    Directory(&'static Directory),
}

const fn table(offset: usize, kind: Kind, numbers: RangeInclusive<u8>) -> Table {
    Table {
        offset,
        kind,
        numbers,
    }
}

const EDIP240_TABLES: &[Table] = &[
    table(2, Kind::Font, 1..=15),
    table(32, Kind::Picture, 0..=255),
    table(544, Kind::Macro(MacroKind::PowerOn), 0..=0),
    table(548, Kind::Macro(MacroKind::Reset), 0..=0),
    table(552, Kind::Macro(MacroKind::Watchdog), 0..=0),
    table(556, Kind::Macro(MacroKind::BrownOut), 0..=0),
    table(560, Kind::Macro(MacroKind::Normal), 0..=255),
    table(1584, Kind::Macro(MacroKind::Touch), 0..=255),
    table(2608, Kind::Macro(MacroKind::Menu), 0..=255),
];

const TFT_DIRECTORY: Directory = Directory {
    system_macros: &[
        MacroKind::PowerOn,
        MacroKind::Reset,
        MacroKind::Watchdog,
        MacroKind::BrownOut,
    ],
    extra_slots: &[],
    system_apart: true,
    marked: false,
};

/// Confirmed.
static EDIP240: Layout = Layout {
    scheme: Scheme::Flat(&Flat {
        tables: EDIP240_TABLES,
        tables_end: 3632,
        annex: false,
    }),
};

/// Confirmed on the eDIPTFT43-A; one vendor compiler serves all four colour displays.
static TFT: Layout = Layout {
    scheme: Scheme::Directory(&TFT_DIRECTORY),
};

static PROVISIONAL_EEP: Layout = Layout {
    scheme: Scheme::Flat(&Flat {
        tables: EDIP240_TABLES,
        tables_end: 3632,
        annex: true,
    }),
};

static PROVISIONAL_DF: Layout = Layout {
    scheme: Scheme::Directory(&Directory {
        system_macros: &[
            MacroKind::PowerOn,
            MacroKind::Reset,
            MacroKind::Watchdog,
            MacroKind::BrownOut,
            MacroKind::WakeupPin,
            MacroKind::WakeupTouch,
            MacroKind::WakeupI2c,
        ],
        extra_slots: &[(Kind::Macro(MacroKind::Menu), 15)],
        system_apart: false,
        marked: true,
    }),
};

impl Layout {
    pub fn of(device: &Device) -> &'static Self {
        match (device.layout, device.is_provisional()) {
            (kitc_device::Layout::Eep, false) => &EDIP240,
            (kitc_device::Layout::Df, false) => &TFT,
            (kitc_device::Layout::Eep, true) => &PROVISIONAL_EEP,
            (kitc_device::Layout::Df, true) => &PROVISIONAL_DF,
        }
    }

    /// Whether a [`SlotOrder`] applies: true for the colour displays.
    pub fn has_slots(&self) -> bool {
        matches!(self.scheme, Scheme::Directory(directory) if !directory.marked)
    }

    /// An .EEP file only shows the title while it is sent.
    pub fn stores_title(&self) -> bool {
        matches!(self.scheme, Scheme::Directory(_))
    }

    /// The kinds that `program` stores whose slot is only weakly inferred.
    pub fn weak_kinds(&self, program: &Program) -> Vec<Kind> {
        let is_weak = |&kind: &Kind| {
            self.has_slots() && SlotOrder::basis(kind) == Some(Basis::WeaklyInferred)
        };
        let is_stored = |&kind: &Kind| program.stored().any(|object| object.id.kind == kind);
        SlotOrder::kinds()
            .filter(is_weak)
            .filter(is_stored)
            .collect()
    }

    /// The display's memory in bytes, as far as its layout's addresses reach.
    pub fn capacity(device: &Device, extended_memory: bool) -> usize {
        let extended = device.extended_memory.filter(|_| extended_memory);
        let memory = extended.unwrap_or(device.memory) as usize;
        match Self::of(device).scheme {
            Scheme::Flat(_) => memory.min(flat::ADDRESS_SPACE),
            Scheme::Directory(directory) => {
                let system = if directory.system_apart {
                    DATA_START
                } else {
                    0
                };
                system + memory.min(RawMemory::SIZE - DATA_START)
            }
        }
    }
}

/// Whether the memory has the mark where a provisional layout puts it.
pub(crate) fn is_marked(memory: &RawMemory) -> bool {
    let place = |layout: &Layout| match layout.scheme {
        Scheme::Flat(flat) => flat.tables_end,
        Scheme::Directory(_) => MARK,
    };
    let places = [&PROVISIONAL_EEP, &PROVISIONAL_DF].map(place);
    places
        .iter()
        .any(|&at| memory.read(at, PROVISIONAL_MARK.len()) == PROVISIONAL_MARK)
}

/// The upload file's name for a source `stem.kmc`: `stem.DF`, or `stem.provisional.DF`.
pub fn file_name(device: &Device, stem: &str) -> String {
    let mark = if device.is_provisional() {
        ".provisional"
    } else {
        ""
    };
    format!("{stem}{mark}.{}", device.extension())
}
