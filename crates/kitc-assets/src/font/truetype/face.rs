//! The names and style of the faces in a font file, from a few small reads.

use std::collections::BTreeMap;
use std::io::{self, Read, Seek, SeekFrom};

use skrifa::Tag;
use skrifa::raw::tables::fvar::Fvar;
use skrifa::raw::{FontData, FontRead};
use ttf_parser::{PlatformId, name_id};

/// More than any real collection holds.
const MAX_FACES: u32 = 256;
/// Name strings lie within two 16-bit offsets and one 16-bit length of the table's start.
const MAX_NAME_TABLE: u32 = 3 << 16;
/// Covers the weight, width and style fields of `OS/2` and `head`.
const STYLE_FIELDS: u32 = 64;

/// The largest real families have some hundred named instances.
const MAX_INSTANCES: usize = 1024;
const MAX_VARIATIONS_TABLE: u32 = 1 << 17;
const INSTANCE_SHIFT: u32 = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Style {
    pub bold: bool,
    pub italic: bool,
}

/// A font name without what people write differently: case, spaces, hyphens and underscores.
pub fn name_key(name: &str) -> String {
    name.chars()
        .filter(|c| !c.is_whitespace() && !matches!(c, '-' | '_'))
        .flat_map(char::to_lowercase)
        .collect()
}

/// The kinds of name that a face has. A match on an earlier kind is the better one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum NameKind {
    /// The name in Windows' font list, shared by up to four styles.
    Family,
    /// The name of this face alone: "DejaVu Sans Bold".
    Face,
    /// The name shared by all weights and widths.
    Typographic,
}

/// One face of a font file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Face {
    /// Its position in a collection, otherwise 0. As in FreeType, the high 16 bits hold the number
    /// of a variable font's named instance, counted from 1.
    pub index: u32,
    /// In every language that the font gives.
    pub(super) names: Vec<(NameKind, String)>,
    pub(super) style: Style,
    /// 400 is regular and 700 bold.
    pub(super) weight: u16,
    /// 5 is normal.
    pub(super) width: u16,
}

impl Face {
    /// The faces of a TrueType or OpenType font or collection; none if it is something else.
    pub fn read_all(file: &mut (impl Read + Seek)) -> Vec<Self> {
        let offsets = directory_offsets(file).unwrap_or_default();
        (0..)
            .zip(offsets)
            .flat_map(|(index, offset)| Self::read(file, index, offset).unwrap_or_default())
            .collect()
    }

    /// A face, and then its named instances.
    fn read(file: &mut (impl Read + Seek), index: u32, offset: u32) -> io::Result<Vec<Self>> {
        let header = read_at(file, offset.into(), 12)?;
        if !matches!(&header[..4], b"\0\x01\0\0" | b"OTTO" | b"true") {
            return Err(io::ErrorKind::InvalidData.into());
        }
        let count = u16_at(&header, 4).unwrap_or(0);
        let directory = read_at(file, u64::from(offset) + 12, u32::from(count) * 16)?;
        let mut table = |tag: &[u8], limit: u32| match directory
            .chunks_exact(16)
            .find(|r| r.starts_with(tag))
        {
            Some(record) => read_at(
                file,
                u32_at(record, 8).into(),
                u32_at(record, 12).min(limit),
            ),
            None => Ok(Vec::new()),
        };
        let os2 = table(b"OS/2", STYLE_FIELDS)?;
        let head = if os2.len() < STYLE_FIELDS as usize {
            table(b"head", STYLE_FIELDS)?
        } else {
            Vec::new()
        };
        let name_table = table(b"name", MAX_NAME_TABLE)?;
        let mut face = Self {
            index,
            names: names(&name_table),
            style: style_of(&os2, &head),
            weight: u16_at(&os2, 4).unwrap_or(400),
            width: u16_at(&os2, 6).unwrap_or(5),
        };
        let variations = table(b"fvar", MAX_VARIATIONS_TABLE).unwrap_or_default();
        let instances = face.instances(&variations, &name_table).unwrap_or_default();
        // A variable font is named after its default instance, which need not be the regular one.
        face.names.retain(|(_, name)| {
            let key = name_key(name);
            instances.iter().all(|one| one.goes_by(&key).is_none())
        });
        Ok([vec![face], instances].concat())
    }

    /// Each goes by the family's name and its own, as in "Inter SemiBold".
    fn instances(&self, variations: &[u8], name_table: &[u8]) -> Option<Vec<Self>> {
        let variations = Fvar::read(FontData::new(variations)).ok()?;
        let mut axes = variations.axes().ok()?.iter();
        let weight_axis = axes.position(|axis| axis.axis_tag() == Tag::new(b"wght"));
        let mut by_id = BTreeMap::new();
        for (id, name) in name_records(name_table, |_| true) {
            by_id.entry(id).or_insert(name);
        }
        let family = by_id
            .get(&name_id::TYPOGRAPHIC_FAMILY)
            .or(by_id.get(&name_id::FAMILY))?;
        let records = variations.instances().ok()?;
        let numbered = (1_u32..).zip(records.iter().take(MAX_INSTANCES));
        let instances = numbered.filter_map(|(number, record)| {
            let record = record.ok()?;
            let own = by_id.get(&record.subfamily_name_id.to_u16())?;
            let weight = weight_axis.and_then(|axis| record.coordinates.get(axis));
            Some(Self {
                index: number << INSTANCE_SHIFT | self.index,
                names: vec![(NameKind::Face, format!("{family} {own}"))],
                weight: weight.map_or(self.weight, |weight| weight.get().to_i32() as u16),
                ..*self
            })
        });
        Some(instances.collect())
    }

    /// Orders faces by how well they serve for `style`. A missing bold or italic can be
    /// synthesised, and a real italic is worth more than a real bold; neither can be taken away.
    pub(super) fn distance(&self, style: Style) -> (u8, u16, u16) {
        let cost = |own: bool, wanted: bool, lacking: u8| match (own, wanted) {
            (true, false) => 4,
            (false, true) => lacking,
            _ => 0,
        };
        (
            cost(self.style.bold, style.bold, 1) + cost(self.style.italic, style.italic, 2),
            self.width.abs_diff(5),
            self.weight.abs_diff(if style.bold { 700 } else { 400 }),
        )
    }

    pub(super) fn goes_by(&self, key: &str) -> Option<NameKind> {
        let found = self.names.iter().find(|(_, name)| name_key(name) == key);
        found.map(|&(kind, _)| kind)
    }

    /// Whether this is the family's face for just this style, so that no other can serve better.
    pub fn is_exactly(&self, family: &str, style: Style) -> bool {
        self.distance(style) == (0, 0, 0)
            && self.goes_by(&name_key(family)) == Some(NameKind::Family)
    }

    /// The face of one file that serves best for `style`.
    pub fn best_for(faces: &[Self], style: Style) -> Option<&Self> {
        let whole = faces
            .iter()
            .filter(|face| split_index(face.index).1.is_none());
        whole.min_by_key(|face| face.distance(style))
    }
}

/// A face's position in its file, and that of the named instance in its `fvar` table.
pub(super) fn split_index(index: u32) -> (u32, Option<usize>) {
    let instance = (index >> INSTANCE_SHIFT) as usize;
    (index % (1 << INSTANCE_SHIFT), instance.checked_sub(1))
}

/// The style that a face declares, from the start of its `OS/2` table or else its `head` table.
pub(super) fn style_of(os2: &[u8], head: &[u8]) -> Style {
    let flags = |bits: u16, bold: u16, italic: u16| Style {
        bold: bits & bold != 0,
        italic: bits & italic != 0,
    };
    match u16_at(os2, 62) {
        Some(selection) => flags(selection, 0x20, 0x201),
        None => flags(u16_at(head, 44).unwrap_or(0), 1, 2),
    }
}

fn directory_offsets(file: &mut (impl Read + Seek)) -> io::Result<Vec<u32>> {
    let header = read_at(file, 0, 12)?;
    if !header.starts_with(b"ttcf") {
        return Ok(vec![0]);
    }
    let offsets = read_at(file, 12, u32_at(&header, 8).min(MAX_FACES) * 4)?;
    Ok(offsets
        .chunks_exact(4)
        .map(|bytes| u32_at(bytes, 0))
        .collect())
}

fn names(table: &[u8]) -> Vec<(NameKind, String)> {
    let kind = |id| match id {
        name_id::FAMILY => Some(NameKind::Family),
        name_id::FULL_NAME | name_id::POST_SCRIPT_NAME => Some(NameKind::Face),
        name_id::TYPOGRAPHIC_FAMILY => Some(NameKind::Typographic),
        _ => None,
    };
    let mut names: Vec<_> = name_records(table, |id| kind(id).is_some())
        .filter_map(|(id, name)| Some((kind(id)?, name)))
        .collect();
    names.sort();
    names.dedup();
    names
}

/// The names that are `wanted`, with their ids. Those in English come first.
fn name_records(table: &[u8], wanted: impl Fn(u16) -> bool) -> impl Iterator<Item = (u16, String)> {
    const US_ENGLISH: u16 = 0x409;
    let table = ttf_parser::name::Table::parse(table).unwrap_or_default();
    let all = table.names.into_iter();
    let mut records: Vec<_> = all.filter(|record| wanted(record.name_id)).collect();
    records.sort_by_key(|record| record.language_id != US_ENGLISH);
    records.into_iter().filter_map(|record| {
        let encoding = match (record.platform_id, record.encoding_id) {
            (PlatformId::Unicode | PlatformId::Windows, _) => encoding_rs::UTF_16BE,
            (PlatformId::Macintosh, 0) => encoding_rs::MACINTOSH,
            _ => return None,
        };
        // No real name is this long, and thousands of records could share one huge string.
        let bytes = record.name.get(..256).unwrap_or(record.name);
        let name = encoding.decode_without_bom_handling(bytes).0;
        Some((record.name_id, name.replace(char::is_control, "")))
    })
}

fn read_at(file: &mut (impl Read + Seek), offset: u64, length: u32) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; length as usize];
    file.seek(SeekFrom::Start(offset))?;
    file.read_exact(&mut bytes)?;
    Ok(bytes)
}

fn u16_at(bytes: &[u8], offset: usize) -> Option<u16> {
    Some(u16::from_be_bytes(*bytes.get(offset..)?.first_chunk()?))
}

fn u32_at(bytes: &[u8], offset: usize) -> u32 {
    let word = bytes.get(offset..).and_then(|rest| rest.first_chunk());
    word.map_or(0, |&word| u32::from_be_bytes(word))
}
