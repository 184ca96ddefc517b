//! What each slot of a .DF directory holds, judged by the objects and not by the slot's number.

use std::collections::{BTreeMap, HashMap};
use std::fmt;

use kitc_device::Kind;

use crate::error::{ReadError, damaged};
use crate::image::Image;
use crate::slots::{Slot, SlotOrder};

/// Pixels in one tile of a pattern or border.
const TILE: usize = 64;

/// The stored format that all objects of a slot are in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// Fonts, buttons, pictures or animations: only the number of images hints at which.
    G16 {
        most_images: usize,
    },
    Instruments,
    Patterns,
    Borders,
    Strings,
    /// Told by their table, whose entries have lengths.
    Macros,
    Unknown,
}

impl Content {
    /// Whether objects of this kind look like this.
    pub fn fits(self, kind: Kind) -> bool {
        match self {
            Self::G16 { .. } => matches!(
                kind,
                Kind::Font | Kind::Button | Kind::Picture | Kind::Animation
            ),
            Self::Instruments => kind == Kind::Instrument,
            Self::Patterns => kind == Kind::Pattern,
            Self::Borders => kind == Kind::Border,
            Self::Strings => kind == Kind::String,
            Self::Macros => matches!(kind, Kind::Macro(_)),
            Self::Unknown => !matches!(kind, Kind::Macro(_)),
        }
    }

    fn of(object: &[u8]) -> Self {
        let palette = |count: u8| 2 * if count == 0 { 256 } else { usize::from(count) };
        match *object {
            [0x1B, b'U', b'L', _, _, _, _, b'I', b'1', b'6', ..] => Self::Instruments,
            [
                0x1B,
                b'U',
                b'L',
                _,
                _,
                _,
                _,
                b'G',
                b'1',
                b'6',
                _,
                _,
                _,
                _,
                _,
                _,
                first,
                last,
                ..,
            ] => Self::G16 {
                most_images: (first..=last).len(),
            },
            [colours, 0 | 1, _, ..] if object.len() == 3 + palette(colours) + TILE => {
                Self::Patterns
            }
            [images @ (1 | 2), colours, 0 | 1, _, ..]
                if object.len() == 4 + palette(colours) + usize::from(images) * 9 * TILE =>
            {
                Self::Borders
            }
            [ref text @ .., 0] if !text.contains(&0) => Self::Strings,
            _ => Self::Unknown,
        }
    }

    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::G16 { most_images: a }, Self::G16 { most_images: b }) => Self::G16 {
                most_images: a.max(b),
            },
            _ if self == other => self,
            _ => Self::Unknown,
        }
    }
}

impl fmt::Display for Content {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::G16 { most_images: 1 } => f.write_str("G16, one image each"),
            Self::G16 { most_images } => write!(f, "G16, up to {most_images} images each"),
            Self::Instruments => f.write_str("instruments"),
            Self::Patterns => f.write_str("patterns"),
            Self::Borders => f.write_str("borders"),
            Self::Strings => f.write_str("strings"),
            Self::Macros => f.write_str("macros"),
            Self::Unknown => f.write_str("not recognised"),
        }
    }
}

/// A slot in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SlotSurvey {
    pub slot: Slot,
    pub objects: usize,
    pub content: Content,
}

impl SlotSurvey {
    pub fn agrees_with(&self, slots: &SlotOrder) -> bool {
        slots
            .kind_in(self.slot)
            .is_some_and(|kind| self.content.fits(kind))
    }
}

impl Image {
    /// The slots in use. Empty unless the layout [has slots to settle](crate::Layout::has_slots).
    pub fn survey(&self) -> Result<Vec<SlotSurvey>, ReadError> {
        if !self.layout.has_slots() {
            return Ok(Vec::new());
        }
        let mut entries = self.fixed_entries();
        let mut slot_of_entry = HashMap::new();
        for table in self.tables() {
            let own = self.entries_of_unknown_kind(&table)?;
            slot_of_entry.extend(own.iter().map(|entry| (entry.at, table.slot())));
            entries.extend(own);
        }
        let mut surveys = BTreeMap::new();
        for (at, placed) in self.place_each(entries)? {
            let Some(&slot) = slot_of_entry.get(&at) else {
                continue;
            };
            let content = match placed.id.kind {
                Kind::Macro(_) => Content::Macros,
                _ => Content::of(self.bytes_of(&placed)),
            };
            let survey = surveys.entry(slot).or_insert(SlotSurvey {
                slot,
                objects: 0,
                content,
            });
            survey.objects += 1;
            survey.content = survey.content.and(content);
        }
        Ok(surveys.into_values().collect())
    }

    /// The slot order that the image is read by: the one it was linked with if that is known,
    /// else the likeliest that its content allows. Content cannot tell one kind of macro from
    /// another, so their sequence is always assumed.
    pub fn slots(&self) -> Result<SlotOrder, ReadError> {
        if let Some(slots) = self.slots {
            return Ok(slots);
        }
        let survey = self.survey()?;
        let agrees = |slots: &SlotOrder| survey.iter().all(|used| used.agrees_with(slots));
        [SlotOrder::default(), SlotOrder::OTHER_CANDIDATE]
            .into_iter()
            .find(agrees)
            .or_else(|| order_by_content(&survey))
            .ok_or_else(|| {
                damaged("the directory has more slots of one sort than there are kinds for it")
                    .at_address(self.layout.directory_entry(0))
            })
    }
}

/// Macros get their kinds in sequence; any other slot keeps its usual kind if it can.
fn order_by_content(survey: &[SlotSurvey]) -> Option<SlotOrder> {
    let usual = SlotOrder::default();
    let (kept, moved): (Vec<&SlotSurvey>, Vec<_>) = survey
        .iter()
        .partition(|used| used.content != Content::Macros && used.agrees_with(&usual));
    let mut chosen: BTreeMap<Kind, Slot> = kept
        .iter()
        .filter_map(|used| Some((usual.kind_in(used.slot)?, used.slot)))
        .collect();
    for used in moved {
        let kind = SlotOrder::kinds()
            .find(|kind| !chosen.contains_key(kind) && used.content.fits(*kind))?;
        chosen.insert(kind, used.slot);
    }
    // The kinds that the image lacks need places too: their usual ones first, then any.
    for any_slot in [false, true] {
        for kind in SlotOrder::kinds() {
            let suits = |slot: &Slot| any_slot || usual.slot_of(kind) == Some(*slot);
            let free = Slot::all()
                .filter(suits)
                .find(|slot| !chosen.values().any(|taken| taken == slot));
            if let Some(slot) = free {
                chosen.entry(kind).or_insert(slot);
            }
        }
    }
    SlotOrder::with(chosen).ok()
}
