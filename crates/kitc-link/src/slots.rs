//! Which slot of a .DF directory holds which kind of object.

use std::fmt;
use std::str::FromStr;

use kitc_device::{Kind, MacroKind};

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

/// The slots as kitc fills them. This is the only place that knows their numbers.
///
/// Vendor files show 0, 1, 2 and 6. The vendor's log lists the kinds in an order that fits those
/// four and so gives 3 to 5. It lists strings first and macros last, which leaves two candidates:
/// these, and [`SlotOrder::OTHER_CANDIDATE`].
const SLOTS: [(&str, Kind, u8, Basis); 15] = [
    ("font", Kind::Font, 0, Basis::Confirmed),
    ("pattern", Kind::Pattern, 1, Basis::Confirmed),
    ("border", Kind::Border, 2, Basis::Confirmed),
    ("button", Kind::Button, 3, Basis::Inferred),
    ("picture", Kind::Picture, 4, Basis::Inferred),
    ("animation", Kind::Animation, 5, Basis::Inferred),
    ("instrument", Kind::Instrument, 6, Basis::Confirmed),
    ("string", Kind::String, 7, Basis::WeaklyInferred),
    (
        "normal",
        Kind::Macro(MacroKind::Normal),
        8,
        Basis::WeaklyInferred,
    ),
    (
        "touch",
        Kind::Macro(MacroKind::Touch),
        9,
        Basis::WeaklyInferred,
    ),
    (
        "port",
        Kind::Macro(MacroKind::Port),
        10,
        Basis::WeaklyInferred,
    ),
    (
        "bit",
        Kind::Macro(MacroKind::Bit),
        11,
        Basis::WeaklyInferred,
    ),
    (
        "matrix",
        Kind::Macro(MacroKind::Matrix),
        12,
        Basis::WeaklyInferred,
    ),
    (
        "analog",
        Kind::Macro(MacroKind::Analog),
        13,
        Basis::WeaklyInferred,
    ),
    (
        "process",
        Kind::Macro(MacroKind::Process),
        14,
        Basis::WeaklyInferred,
    ),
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
        Self(SLOTS.map(|(_, _, slot, _)| slot))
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
        row_of(kind).map(|row| SLOTS[row].3)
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
            .filter(|&row| row == STRING || self.0[row] != SLOTS[row].2)
            .map(|row| format!("{}={}", SLOTS[row].0, self.0[row]))
            .collect();
        if in_a_row {
            items.push(format!("macros={}", macros[0]));
        }
        f.write_str(&items.join(","))
    }
}
