//! BDF, the X Window System's bitmap fonts (Adobe's Glyph Bitmap Distribution Format 2.1 and 2.2).

use std::collections::BTreeMap;

use encoding_rs::Encoding;

use super::cell::{Cells, Pitch};
use super::charset::decode_byte;
use super::ink::{Bounds, Ink, PlacedGlyph};
use super::{Font, FontWarning, MAX_GLYPH_SIZE};
use crate::error::excerpt;
use crate::{AssetError, Colours};

const REPAIR: &str = "correct the line, or export the font again";

/// A line: its number, its first word and the rest.
#[derive(Clone, Copy)]
struct BdfLine<'a> {
    number: usize,
    keyword: &'a str,
    values: &'a str,
}

fn lines(text: &str) -> impl Iterator<Item = BdfLine<'_>> {
    (1..)
        .zip(text.lines().map(str::trim))
        .map(|(number, content)| {
            let (keyword, values) = content
                .split_once(char::is_whitespace)
                .unwrap_or((content, ""));
            BdfLine {
                number,
                keyword,
                values,
            }
        })
        .filter(|line| !matches!(line.keyword, "" | "COMMENT"))
}

impl BdfLine<'_> {
    fn error(self, cause: impl Into<String>) -> AssetError {
        AssetError::unsuitable(cause, REPAIR).on_line(self.number)
    }

    fn numbers<const N: usize>(self) -> Result<[i32; N], AssetError> {
        let mut words = self.values.split_whitespace();
        let mut numbers = [0; N];
        for number in &mut numbers {
            *number = words
                .next()
                .and_then(|word| word.parse().ok())
                .ok_or_else(|| {
                    let wanted = if N == 1 {
                        "a whole number".to_owned()
                    } else {
                        format!("{N} whole numbers")
                    };
                    self.error(format!("{} needs {wanted}", self.keyword))
                })?;
        }
        Ok(numbers)
    }

    /// Numbers that are distances in dots.
    fn distances<const N: usize>(self) -> Result<[i32; N], AssetError> {
        let numbers = self.numbers()?;
        match numbers
            .iter()
            .find(|n| n.unsigned_abs() > MAX_GLYPH_SIZE.into())
        {
            Some(far) => Err(AssetError::unsuitable(
                format!(
                    "{} has a distance of {far} dots, and the limit is {MAX_GLYPH_SIZE}",
                    self.keyword
                ),
                "use a smaller font",
            )
            .on_line(self.number)),
            None => Ok(numbers),
        }
    }

    fn bounds(self) -> Result<Bounds, AssetError> {
        let [width, height, left, bottom] = self.distances()?;
        match (u16::try_from(width), u16::try_from(height)) {
            (Ok(width), Ok(height)) => Ok(Bounds::sized(left, bottom, width, height)),
            _ => Err(self.error(format!("{} has a negative size", self.keyword))),
        }
    }
}

/// Whether a text starts like a BDF font, or like glyphs that were cut from one.
pub fn is_bdf(text: &str) -> bool {
    lines(text)
        .next()
        .is_some_and(|line| matches!(line.keyword, "STARTFONT" | "STARTCHAR"))
}

/// What the lines before the glyphs say.
#[derive(Default)]
struct Header {
    bounding_box: Bounds,
    ascent: Option<i32>,
    descent: Option<i32>,
    advance: Option<i32>,
    pixel_size: Option<i32>,
    glyph_count: Option<i32>,
    /// `CHARSET_REGISTRY` and `CHARSET_ENCODING`, in lower case.
    registry: String,
    encoding: String,
}

/// A glyph as the file has it. Of a large font only a few are ever unpacked.
struct PackedGlyph {
    bounds: Bounds,
    bits: Vec<u8>,
    advance: i32,
}

/// A BDF font's glyphs, by display code or by character.
pub(super) struct Bdf<Key> {
    header: Header,
    glyphs: BTreeMap<Key, PackedGlyph>,
}

/// For the `Font` directive. Glyphs keep their codes, and those above 255 are left out. A Unicode
/// font is laid out as Windows-1252, which is what text without a code table is stored in.
pub(super) fn parse(text: &str, warnings: &mut Vec<FontWarning>) -> Result<Font, AssetError> {
    let windows_1252: BTreeMap<i32, u8> = (0..=255)
        .filter_map(|code| Some((decode_byte(encoding_rs::WINDOWS_1252, code)? as i32, code)))
        .collect();
    let code = |header: &Header, number| match header.registry.contains("iso10646") {
        true => windows_1252.get(&number).copied(),
        false => u8::try_from(number).ok(),
    };
    let bdf = Bdf::read(text, code, warnings)?;
    if bdf.glyphs.is_empty() {
        return Err(AssetError::unsuitable(
            "the BDF font has no glyph with a code from 0 to 255",
            "name it in a `TextFont`, which reaches all its characters",
        ));
    }
    let unpacked = bdf
        .glyphs
        .iter()
        .map(|(&code, glyph)| (code, glyph.unpack()));
    let glyphs: BTreeMap<_, _> = unpacked.collect();
    let line = bdf.line().union(Bounds::around(glyphs.values()));
    let by_code = glyphs.iter().map(|(&code, glyph)| (code, glyph));
    Cells::new(glyphs.values(), bdf.pitch()).font(by_code, line, &Colours::Mono)
}

impl Header {
    /// The character that a glyph's number stands for. In an unknown set it is a code point.
    fn character(&self, number: i32) -> Option<char> {
        let number = u32::try_from(number).ok()?;
        let family = self.registry.split('.').next().unwrap_or_default();
        // X11 numbers the East Asian sets by row and cell, which EUC has with the high bits set.
        let (encoding, high_bits) = match family {
            "jisx0208" => (Some(encoding_rs::EUC_JP), 0x8080),
            "gb2312" => (Some(encoding_rs::GBK), 0x8080),
            "ksc5601" => (Some(encoding_rs::EUC_KR), 0x8080),
            "big5" => (Some(encoding_rs::BIG5), 0),
            "tis620" => (Some(encoding_rs::WINDOWS_874), 0),
            "iso10646" => (None, 0),
            _ => {
                let labels = [format!("{family}-{}", self.encoding), self.encoding.clone()];
                let mut known = labels
                    .iter()
                    .filter_map(|l| Encoding::for_label(l.as_bytes()));
                (known.find(|encoding| encoding.is_single_byte()), 0)
            }
        };
        match (encoding, u8::try_from(number), u16::try_from(number)) {
            (Some(encoding), Ok(code), _) => decode_byte(encoding, code),
            (Some(encoding), _, Ok(code)) if !encoding.is_single_byte() => {
                let bytes = (code | high_bits).to_be_bytes();
                let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes)?;
                text.chars().next()
            }
            _ => char::from_u32(number),
        }
    }
}

impl PackedGlyph {
    fn unpack(&self) -> PlacedGlyph {
        let bits_per_row = (self.bounds.width() as usize).next_multiple_of(8);
        PlacedGlyph {
            ink: Ink::from_bits(self.bounds, &self.bits, bits_per_row, 1),
            advance: self.advance,
        }
    }
}

impl Bdf<char> {
    pub fn by_character(text: &str, warnings: &mut Vec<FontWarning>) -> Result<Self, AssetError> {
        Self::read(text, Header::character, warnings)
    }
}

impl<Key: Ord> Bdf<Key> {
    /// Keeps the glyphs whose numbers have a `key`.
    fn read(
        text: &str,
        key: impl Fn(&Header, i32) -> Option<Key>,
        warnings: &mut Vec<FontWarning>,
    ) -> Result<Self, AssetError> {
        let (mut header, mut glyphs) = (Header::default(), BTreeMap::new());
        let (mut count, mut repeated, mut is_ended) = (0, None, false);
        let mut lines = lines(text);
        while !is_ended && let Some(line) = lines.next() {
            match line.keyword {
                "STARTCHAR" => {
                    let (number, glyph) = glyph(line, &mut lines, &header)?;
                    count += 1;
                    match key(&header, number) {
                        Some(key) if glyphs.contains_key(&key) => {
                            repeated.get_or_insert((number, line.number));
                        }
                        Some(key) => drop(glyphs.insert(key, glyph)),
                        None => {}
                    }
                }
                "ENDFONT" => is_ended = true,
                _ => header.read(line)?,
            }
        }
        if let Some((number, line)) = repeated {
            let cause = format!("has a second glyph for code {number}, and the first is used");
            warnings.push(FontWarning::new(cause, "remove one of the two").on_line(line));
        }
        if !is_ended {
            let last = text.lines().count();
            if count == 0 || header.glyph_count.is_some_and(|stated| count < stated) {
                return Err(cut_short(last, "ENDFONT"));
            }
            let remedy = "if no glyph is missing, add ENDFONT as its last line";
            warnings.push(FontWarning::new("ends without ENDFONT", remedy).on_line(last));
        }
        Ok(Self { header, glyphs })
    }

    pub fn has(&self, key: &Key) -> bool {
        self.glyphs.contains_key(key)
    }

    pub fn glyph(&self, key: &Key) -> Option<PlacedGlyph> {
        self.glyphs.get(key).map(PackedGlyph::unpack)
    }

    /// The rows from the font's descent to its ascent.
    pub fn line(&self) -> Bounds {
        let header = &self.header;
        let ascent = header.ascent.unwrap_or(header.bounding_box.top);
        let bottom = header
            .descent
            .map_or(header.bounding_box.bottom, |descent| -descent);
        Bounds::sized(0, bottom, 0, (ascent - bottom).max(0) as u16)
    }

    /// What may be called its size: the one that it states, and the heights of its line and glyphs.
    pub fn sizes(&self) -> Vec<i32> {
        let ink = self.glyphs.values().map(|glyph| glyph.bounds);
        let heights = [self.line(), ink.fold(Bounds::default(), Bounds::union)].map(Bounds::height);
        let sizes = self.header.pixel_size.into_iter().chain(heights);
        sizes.filter(|&size| size > 0).collect()
    }

    pub fn pitch(&self) -> Pitch {
        let advances = || self.glyphs.values().map(|glyph| glyph.advance);
        if advances().min() == advances().max() {
            Pitch::FixedWhole
        } else {
            Pitch::ProportionalWhole
        }
    }

    /// About the memory that it takes.
    pub fn bytes(&self) -> usize {
        let size = |glyph: &PackedGlyph| size_of::<PackedGlyph>() + glyph.bits.len();
        self.glyphs.values().map(size).sum()
    }
}

impl Header {
    fn read(&mut self, line: BdfLine) -> Result<(), AssetError> {
        // A set's name is short, and it is compared for every glyph.
        let name = || {
            line.values
                .trim()
                .trim_matches('"')
                .chars()
                .take(32)
                .collect::<String>()
                .to_ascii_lowercase()
        };
        let number = || line.numbers().ok().map(|[number]| number);
        match line.keyword {
            // FontForge repeats the box as a property, between quotes.
            "FONTBOUNDINGBOX" if line.values.contains('"') => {}
            "FONTBOUNDINGBOX" => self.bounding_box = line.bounds()?,
            "FONT_ASCENT" => self.ascent = Some(line.distances::<1>()?[0]),
            "FONT_DESCENT" => self.descent = Some(line.distances::<1>()?[0]),
            "DWIDTH" => self.advance = Some(line.distances::<1>()?[0]),
            "PIXEL_SIZE" => self.pixel_size = number(),
            "CHARS" => self.glyph_count = number(),
            "CHARSET_REGISTRY" => self.registry = name(),
            "CHARSET_ENCODING" => self.encoding = name(),
            "SIZE" if line.numbers().is_ok_and(|[_, _, _, bits]| bits != 1) => {
                return Err(AssetError::unsuitable(
                    "this BDF font has shades of grey",
                    "export it with one bit per dot",
                )
                .on_line(line.number));
            }
            _ => {}
        }
        Ok(())
    }
}

fn cut_short(line: usize, missing: &str) -> AssetError {
    AssetError::unsuitable(
        format!("the BDF font ends without {missing}"),
        "the file is cut short; get a complete copy",
    )
    .on_line(line)
}

/// Reads a glyph up to its `ENDCHAR`. Gives its number too.
fn glyph<'a>(
    start: BdfLine<'a>,
    lines: &mut impl Iterator<Item = BdfLine<'a>>,
    header: &Header,
) -> Result<(i32, PackedGlyph), AssetError> {
    let mut next = || {
        lines
            .next()
            .ok_or_else(|| cut_short(start.number, "this glyph's ENDCHAR"))
    };
    let (mut encoding, mut bounds, mut advance) = (None, None, header.advance);
    loop {
        let line = next()?;
        match line.keyword {
            "ENCODING" => encoding = Some(line.numbers::<1>()?[0]),
            "DWIDTH" => advance = Some(line.distances::<1>()?[0]),
            "BBX" => bounds = Some(line.bounds()?),
            "BITMAP" => break,
            "ENDCHAR" | "STARTCHAR" => return Err(start.error("this glyph has no BITMAP")),
            _ => {}
        }
    }
    let encoding = encoding.ok_or_else(|| start.error("this glyph has no ENCODING"))?;
    let bounds = bounds.ok_or_else(|| start.error("this glyph has no BBX"))?;

    let stride = (bounds.width() as usize).div_ceil(8);
    let mut bits = Vec::new();
    let mut rows = 0;
    loop {
        let line = next()?;
        if line.keyword == "ENDCHAR" {
            break;
        }
        rows += 1;
        if rows > bounds.height() {
            return Err(line.error(format!(
                "expected ENDCHAR after the {} rows that BBX announces",
                bounds.height()
            )));
        }
        read_row(line, stride, &mut bits)?;
    }
    if rows < bounds.height() && stride > 0 {
        return Err(start.error(format!(
            "this glyph has {rows} rows, and its BBX announces {}",
            bounds.height()
        )));
    }
    let advance = advance.unwrap_or(bounds.right).max(0);
    Ok((
        encoding,
        PackedGlyph {
            bounds,
            bits,
            advance,
        },
    ))
}

/// Some writers pad rows to more bytes than they need.
fn read_row(line: BdfLine, stride: usize, bits: &mut Vec<u8>) -> Result<(), AssetError> {
    let digits = line.keyword;
    if digits.len() < 2 * stride
        || !line.values.is_empty()
        || !digits.bytes().all(|b| b.is_ascii_hexdigit())
    {
        return Err(line.error(format!(
            "expected a row of {} hexadecimal digits, found {}",
            2 * stride,
            excerpt(digits)
        )));
    }
    bits.extend((0..stride).filter_map(|i| u8::from_str_radix(&digits[2 * i..][..2], 16).ok()));
    Ok(())
}
