//! What is known about one display model.

use std::{fmt, ops::RangeInclusive};

use crate::{
    Command, Evidence, Kind, MacroKind, ObjectId, Op, Page, PictureFormat, models,
    tables::{Datasheet, Table},
};

/// Displays that share a command set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    /// eDIP128-6 and eDIP160-7.
    Edip128,
    Edip240,
    Edip320,
    /// The colour displays.
    Tft,
    Kit,
    Plug,
}

/// A size in pixels, or for the terminal in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub width: u16,
    pub height: u16,
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

/// How `#DO` has turned the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Orientation {
    Landscape,
    Portrait,
    /// A coordinate is then in range if it fits either orientation.
    Unknown,
}

impl Orientation {
    /// The orientation after `#DO angle`.
    pub fn from_angle(angle: i32) -> Self {
        if angle % 2 == 0 {
            Self::Landscape
        } else {
            Self::Portrait
        }
    }
}

/// The two memory layouts that vendor output shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// The eDIP240-7's: one memory with a fixed directory.
    Eep,
    /// The eDIPTFT43-A's: a system part and a data part.
    Df,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FontFormat {
    Fh7,
    G16,
}

impl fmt::Display for FontFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Fh7 => "FH7",
            Self::G16 => "G16",
        })
    }
}

/// A display model. There is one static of each; see [`Device::all`].
pub struct Device {
    /// As a source names it: `eDIP240-7`.
    pub name: &'static str,
    pub family: Family,
    /// In landscape orientation.
    pub screen: Size,
    /// Columns and lines in the terminal font that is set after power-on.
    pub terminal: Size,
    /// The bytes that a project can take. In the DF layout, this is the size of the data part.
    pub memory: u32,
    /// The most memory that it can have with a further chip soldered on.
    pub extended_memory: Option<u32>,
    pub memory_evidence: Evidence,
    /// Data bytes in a small-protocol packet. The KIT takes a plain stream.
    pub packet_size: Option<u8>,
    /// In ascending order.
    pub baud_rates: &'static [u32],
    /// The kind of its upload file. The layout itself is a file of `kitc-link`.
    pub layout: Layout,
    pub font_format: FontFormat,
    /// The format of stored and inline pictures. See also [`Device::takes_inline_pictures`].
    pub picture_format: PictureFormat,
    /// Whether `Picture` takes a second file, for a pressed key, a mask or blinking.
    pub picture_pairs: bool,
    /// The number of macro pages: 1 or 16.
    pub pages: u8,
    /// The most characters that a text command takes.
    pub text_limit: Option<usize>,
    /// How many touch areas can be defined at a time.
    pub touch_areas: u8,
    /// The text font after power-on.
    pub default_font: u8,
    /// How well its command table is known: documented, or inferred from a related display.
    pub commands_evidence: Evidence,
    pub(crate) datasheet: Datasheet,
    pub(crate) fonts: RangeInclusive<u8>,
    pub(crate) macros: &'static [MacroKind],
    /// The commands whose bytes are seen in output of the vendor's compiler.
    pub(crate) confirmed: &'static str,
}

impl Device {
    /// Macros can call macros down to this depth (documented).
    pub const CALL_DEPTH: usize = 7;

    pub fn all() -> &'static [&'static Self] {
        &models::ALL
    }

    pub fn commands(&self) -> &'static [Command] {
        &Table::of(self).commands
    }

    pub(crate) fn is_confirmed(&self, letters: &str) -> bool {
        self.confirmed.split(' ').any(|seen| seen == letters)
    }

    pub fn is_colour(&self) -> bool {
        self.family == Family::Tft
    }

    /// The font of key labels, menus and user values after power-on (documented).
    pub fn default_label_font(&self) -> u8 {
        if self.is_colour() { 5 } else { 0 }
    }

    /// Bytes of memory, with or without the extension that its datasheet allows.
    pub fn memory_size(&self, extended: bool) -> usize {
        let extended = self.extended_memory.filter(|_| extended);
        extended.unwrap_or(self.memory) as usize
    }

    /// The extension of its upload file, without the dot.
    pub fn extension(&self) -> &'static str {
        match self.layout {
            Layout::Eep => "EEP",
            Layout::Df => "DF",
        }
    }

    /// Whether `#` followed by plain text is a command too.
    pub fn has_ascii_mode(&self) -> bool {
        self.family != Family::Kit
    }

    pub fn can_rotate(&self) -> bool {
        self.command_for(Op::Orientation).is_some()
    }

    /// Whether a real display understands the pictures that we give to `#UL`.
    /// The eDIP320's format, BH7, is unknown.
    pub fn takes_inline_pictures(&self) -> bool {
        self.command_for(Op::InlinePicture)
            .is_some_and(|command| command.evidence != Evidence::Provisional)
    }

    /// The kinds of object that it stores.
    pub fn kinds(&self) -> impl Iterator<Item = Kind> + use<> {
        let assets: &[Kind] = if self.is_colour() {
            &[
                Kind::Font,
                Kind::Pattern,
                Kind::Border,
                Kind::Button,
                Kind::Picture,
                Kind::Animation,
                Kind::Instrument,
                Kind::String,
            ]
        } else {
            &[Kind::Font, Kind::Picture]
        };
        let macros = self.macros.iter().copied().map(Kind::Macro);
        assets.iter().copied().chain(macros)
    }

    pub fn stores(&self, kind: Kind) -> bool {
        self.kinds().any(|stored| stored == kind)
    }

    /// The numbers that objects of this kind can have, if it stores the kind.
    pub fn numbers(&self, kind: Kind) -> Option<RangeInclusive<u8>> {
        self.stores(kind).then(|| match kind {
            Kind::Font => self.fonts.clone(),
            Kind::String => 1..=255,
            _ if kind.is_system_macro() => 0..=0,
            _ => 0..=255,
        })
    }

    /// On how many pages objects of this kind can be. The eDIP320's fonts have none.
    pub fn pages_of(&self, kind: Kind) -> u8 {
        let unpaged = kind.is_system_macro() || (kind == Kind::Font && !self.is_colour());
        if unpaged { 1 } else { self.pages }
    }

    /// Whether the display has a place for this object.
    pub fn can_store(&self, id: ObjectId) -> bool {
        self.numbers(id.kind)
            .is_some_and(|numbers| numbers.contains(&id.number))
            && (id.page == Page::BASE || id.page.number() < self.pages_of(id.kind))
    }

    /// The macro that runs at power-on: on the KIT, normal macro 0.
    pub fn power_on_macro(&self) -> ObjectId {
        match self.family {
            Family::Kit => ObjectId::new(Kind::Macro(MacroKind::Normal), 0),
            _ => ObjectId::system(MacroKind::PowerOn),
        }
    }
}

impl PartialEq for Device {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Device {}

impl fmt::Display for Device {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}

impl fmt::Debug for Device {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
