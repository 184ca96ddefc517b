//! What a layout says of the start of the memory: fields, tables and the directory.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use kitc_device::{Device, Kind, Page};
use serde::{Deserialize, Deserializer};

use super::candidates::{Candidates, Parsed, parsed, words};
use super::template::Template;

#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Header {
    /// The directory's tables follow, and then the objects of the first memory.
    pub size: usize,
    /// The size may include padding before the first object, so it is unseen without one.
    #[serde(default)]
    pub padded: bool,
    pub title: Option<Title>,
    #[serde(default)]
    pub crcs: Vec<Crc>,
    /// Lengths and constants, by their addresses.
    #[serde(default, deserialize_with = "by_address")]
    pub fields: BTreeMap<usize, Template>,
    /// A list of the objects that no table has a place for follows. This is kitc's own.
    #[serde(default)]
    pub annex: bool,
}

impl Header {
    pub(crate) const UNSEEN_SIZE: &str = "the size of a header that no object follows";

    /// What is unseen if no title is longer than this.
    pub(crate) fn unseen_title(longest: usize) -> String {
        match longest {
            0 => "the place of a title".to_owned(),
            _ => format!("a title of more than {longest} characters"),
        }
    }
}

fn by_address<'de, D: Deserializer<'de>>(from: D) -> Result<BTreeMap<usize, Template>, D::Error> {
    let fields = BTreeMap::<Parsed<usize>, Template>::deserialize(from)?;
    Ok(fields.into_iter().map(|(at, own)| (at.0, own)).collect())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Title {
    pub at: usize,
    pub size: usize,
    /// What follows a shorter title, if that was seen.
    pub pad: Option<u8>,
}

/// A CRC-16/XMODEM of a range of the image, without its own two bytes.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Crc {
    #[serde(deserialize_with = "parsed")]
    pub at: CrcPlace,
    #[serde(default)]
    pub over: Coverage,
    /// The address in the header at which the range starts.
    #[serde(default)]
    pub from: Candidates<usize>,
}

impl Crc {
    pub const SIZE: usize = 2;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CrcPlace {
    Header(usize),
    /// After the objects of the last memory.
    End,
}

impl FromStr for CrcPlace {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "end" => Ok(Self::End),
            _ => (text.parse().map(Self::Header)).map_err(|_| "give an address, or \"end\""),
        }
    }
}

impl fmt::Display for CrcPlace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Header(at) => at.fmt(f),
            Self::End => f.write_str("end"),
        }
    }
}

words! {
    #[derive(Default)]
    Coverage {
        #[default]
        All = "all",
        System = "system",
        Data = "data",
    }
}

/// Entries of a first number, a last number and the address of a table.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Directory {
    pub at: usize,
    pub entries: usize,
    /// An entry without a table, if one was seen.
    pub empty: Option<Template>,
    /// Entries from one slot to the next.
    pub slot_step: usize,
    /// Entries from one page of a slot to the next.
    #[serde(default)]
    pub page_step: usize,
    /// How many pages are known, from page 0.
    pub pages: u8,
    #[serde(default)]
    pub table_order: Candidates<TableOrder>,
}

impl Directory {
    pub fn index(&self, slot: usize, page: Page) -> usize {
        slot * self.slot_step + usize::from(page.number()) * self.page_step
    }

    /// The pages of this kind that have an entry.
    pub fn pages_of(&self, device: &Device, kind: Kind) -> impl Iterator<Item = Page> + use<> {
        Page::all().take(self.pages.min(device.pages_of(kind)).into())
    }
}

words! {
    #[derive(Default)]
    TableOrder {
        #[default]
        Slot = "slot, page",
        Page = "page, slot",
    }
}

impl TableOrder {
    pub fn key(self, slot: usize, page: Page) -> (usize, usize) {
        match self {
            Self::Slot => (slot, page.number().into()),
            Self::Page => (page.number().into(), slot),
        }
    }
}

/// Where the entries of one kind of object are, and what they are like.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "KindKeys")]
pub struct KindLayout {
    pub place: Place,
    /// A length follows each address.
    pub lengths: bool,
    /// Of two memories, the objects lie in the first.
    pub system: bool,
    pub unseen: Option<UnseenForm>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Place {
    /// A fixed table in the header, for page 0.
    Table {
        at: usize,
        numbers: RangeInclusive<u8>,
    },
    Slot(usize),
}

words! {
    /// What is not known of how a kind's objects are stored.
    UnseenForm {
        /// Only objects that the vendor's compiler made can be stored.
        Form = "form",
        /// A picture that is given as two files.
        Pairs = "pairs",
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct KindKeys {
    table: Option<usize>,
    numbers: Option<[u8; 2]>,
    slot: Option<usize>,
    #[serde(default)]
    lengths: bool,
    #[serde(default)]
    system: bool,
    unseen: Option<UnseenForm>,
}

impl TryFrom<KindKeys> for KindLayout {
    type Error = &'static str;

    fn try_from(keys: KindKeys) -> Result<Self, Self::Error> {
        let place = match (keys.table, keys.numbers, keys.slot) {
            (Some(at), numbers, None) => {
                let [first, last] = numbers.unwrap_or_default();
                if first > last {
                    return Err("`numbers` are the first and the last, in that order");
                }
                let numbers = first..=last;
                Place::Table { at, numbers }
            }
            (None, None, Some(slot)) => Place::Slot(slot),
            _ => return Err("give a kind either `table` with its `numbers`, or `slot`"),
        };
        Ok(Self {
            place,
            lengths: keys.lengths,
            system: keys.system,
            unseen: keys.unseen,
        })
    }
}
