//! Which slot of a .DF directory holds which kind of object.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use kitc_device::{EDIPTFT43, Kind, MacroKind, Page};

use self::Basis::{Confirmed, Inferred, WeaklyInferred};
use crate::layout::{Layout, Place};
use crate::program::Program;

/// How well the slot of a kind is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    /// Vendor files show it.
    Confirmed,
    /// No file shows it, but what is known leaves one likely answer.
    Inferred,
    /// No file shows it, and another answer fits as well.
    WeaklyInferred,
}

impl fmt::Display for Basis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Confirmed => "confirmed",
            Self::Inferred => "inferred",
            Self::WeaklyInferred => "weakly inferred",
        })
    }
}

/// The kinds by their names in `--slots`, and how well the built-in layout's slot is known.
///
/// Vendor files show four slots. The vendor's log lists the kinds in an order that fits those
/// four and so gives three more. It lists strings first and macros last, which leaves two
/// candidates: the built-in layout's, and [`SlotOrder::OTHER_CANDIDATE`].
const SLOTS: [(&str, Kind, Basis); 15] = [
    ("font", Kind::Font, Confirmed),
    ("pattern", Kind::Pattern, Confirmed),
    ("border", Kind::Border, Confirmed),
    ("button", Kind::Button, Inferred),
    ("picture", Kind::Picture, Inferred),
    ("animation", Kind::Animation, Inferred),
    ("instrument", Kind::Instrument, Confirmed),
    ("string", Kind::String, WeaklyInferred),
    ("normal", Kind::Macro(MacroKind::Normal), WeaklyInferred),
    ("touch", Kind::Macro(MacroKind::Touch), WeaklyInferred),
    ("port", Kind::Macro(MacroKind::Port), WeaklyInferred),
    ("bit", Kind::Macro(MacroKind::Bit), WeaklyInferred),
    ("matrix", Kind::Macro(MacroKind::Matrix), WeaklyInferred),
    ("analog", Kind::Macro(MacroKind::Analog), WeaklyInferred),
    ("process", Kind::Macro(MacroKind::Process), WeaklyInferred),
];

/// Rows of [`SLOTS`].
const STRING: usize = 7;
const FIRST_MACRO: usize = 8;

/// One of the 16 slots of the directory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(u8);

impl Slot {
    pub const COUNT: u8 = 16;

    pub fn new(number: u8) -> Option<Self> {
        (number < Self::COUNT).then_some(Self(number))
    }

    /// The slot that an entry of the directory belongs to.
    pub(crate) fn of_entry(index: usize) -> Self {
        Self((index / usize::from(Page::COUNT)) as u8)
    }

    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT).map(Self)
    }

    pub fn number(self) -> u8 {
        self.0
    }
}

impl fmt::Display for Slot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A slot for each kind that a colour display stores.
///
/// As text it names what differs from kitc's own order: `string=15,macros=7`, where `macros=N`
/// puts the seven kinds of macro in a row from slot N, or kind by kind: `touch=8,normal=9`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SlotOrder([u8; SLOTS.len()]);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SlotOrderError {
    #[error("`{0}` is not of the form KIND=SLOT, as in `string=15,macros=7`")]
    Malformed(String),
    #[error("`{0}` is no kind of object; the kinds are {kinds} and macros", kinds = SLOTS.map(|row| row.0).join(", "))]
    UnknownKind(String),
    #[error("`{0}` reaches past the slots, which are 0 to 15")]
    NoSuchSlot(String),
    #[error(
        "slot {slot} is given to both `{first}` and `{second}`; name a free slot for one of them"
    )]
    Shared {
        slot: u8,
        first: &'static str,
        second: &'static str,
    },
}

impl Default for SlotOrder {
    fn default() -> Self {
        let kinds = &Layout::of(&EDIPTFT43).kinds;
        Self(SLOTS.map(
            |(_, kind, _)| match kinds.get(&kind).map(|own| &own.place) {
                Some(&Place::Slot(slot)) => slot as u8,
                _ => 0,
            },
        ))
    }
}

impl SlotOrder {
    /// The other order that fits the vendor's files and log: `string=15,macros=7`.
    pub const OTHER_CANDIDATE: Self = Self([0, 1, 2, 3, 4, 5, 6, 15, 7, 8, 9, 10, 11, 12, 13]);

    /// The kinds that have a slot, in kitc's own order.
    pub fn kinds() -> impl Iterator<Item = Kind> {
        SLOTS.iter().map(|row| row.1)
    }

    /// How well kitc's own slot for this kind is known.
    pub fn basis(kind: Kind) -> Option<Basis> {
        row_of(kind).map(|row| SLOTS[row].2)
    }

    /// kitc's own order, but for the kinds named.
    pub fn with(changes: impl IntoIterator<Item = (Kind, Slot)>) -> Result<Self, SlotOrderError> {
        let mut slots = Self::default().0;
        for (kind, slot) in changes {
            let row = row_of(kind).ok_or_else(|| SlotOrderError::UnknownKind(kind.to_string()))?;
            slots[row] = slot.0;
        }
        for (second, &slot) in slots.iter().enumerate() {
            if let Some(first) = slots[..second].iter().position(|&other| other == slot) {
                let (first, second) = (SLOTS[first].0, SLOTS[second].0);
                return Err(SlotOrderError::Shared {
                    slot,
                    first,
                    second,
                });
            }
        }
        Ok(Self(slots))
    }

    pub fn slot_of(&self, kind: Kind) -> Option<Slot> {
        row_of(kind).map(|row| Slot(self.0[row]))
    }

    pub fn kind_in(&self, slot: Slot) -> Option<Kind> {
        let row = self.0.iter().position(|&number| number == slot.0)?;
        Some(SLOTS[row].1)
    }
}

impl Layout {
    /// Whether a [`SlotOrder`] applies: true for the colour displays' built-in layout.
    pub fn has_slots(&self) -> bool {
        std::ptr::eq(self, &**Self::of(&EDIPTFT43))
    }

    /// The same layout with its kinds in these slots.
    pub fn with_slots(&self, slots: &SlotOrder) -> Self {
        let mut layout = self.clone();
        for (&kind, own) in &mut layout.kinds {
            if let Some(slot) = slots.slot_of(kind) {
                own.place = Place::Slot(slot.0.into());
            }
        }
        layout
    }

    /// The kinds that `program` stores whose slot no vendor file shows.
    pub fn inferred_kinds(&self, program: &Program) -> Vec<Kind> {
        let is_inferred =
            |&kind: &Kind| self.has_slots() && SlotOrder::basis(kind) != Some(Confirmed);
        let stored: BTreeSet<_> = program.stored().map(|object| object.id.kind).collect();
        let is_stored = |kind: &Kind| stored.contains(kind);
        SlotOrder::kinds()
            .filter(is_inferred)
            .filter(is_stored)
            .collect()
    }
}

fn row_of(kind: Kind) -> Option<usize> {
    SLOTS.iter().position(|row| row.1 == kind)
}

impl FromStr for SlotOrder {
    type Err = SlotOrderError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut changes = Vec::new();
        for item in text.split(',') {
            let malformed = || SlotOrderError::Malformed(item.to_owned());
            let (name, number) = item.split_once('=').ok_or_else(malformed)?;
            let first: u32 = number.trim().parse().map_err(|_| malformed())?;
            let name = name.trim().to_ascii_lowercase();
            let rows = match SLOTS.iter().position(|row| row.0 == name) {
                Some(row) => &SLOTS[row..=row],
                None if name == "macros" => &SLOTS[FIRST_MACRO..],
                None => return Err(SlotOrderError::UnknownKind(name)),
            };
            for (row, step) in rows.iter().zip(0..) {
                let slot = u8::try_from(first.saturating_add(step))
                    .ok()
                    .and_then(Slot::new);
                changes.push((
                    row.1,
                    slot.ok_or_else(|| SlotOrderError::NoSuchSlot(item.to_owned()))?,
                ));
            }
        }
        Self::with(changes)
    }
}

impl fmt::Display for SlotOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let macros = &self.0[FIRST_MACRO..];
        let in_a_row = macros.windows(2).all(|pair| pair[1] == pair[0] + 1);
        let named_singly = if in_a_row { FIRST_MACRO } else { SLOTS.len() };
        let mut items: Vec<String> = (0..named_singly)
            .filter(|&row| row == STRING || self.0[row] != Self::default().0[row])
            .map(|row| format!("{}={}", SLOTS[row].0, self.0[row]))
            .collect();
        if in_a_row {
            items.push(format!("macros={}", macros[0]));
        }
        f.write_str(&items.join(","))
    }
}
