//! Bytes with fields in them, as in `#TP{length},${stream-crc:hex};{1B}BA{01}{step:u8}`.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer};

use super::candidates::{Candidates, Obstacle, Obstacles, parsed, words};
use crate::memory::{fits, number, push};

/// No template is longer, which also bounds the time that matching one takes.
const LONGEST: usize = 4096;

words! {
    /// A number that depends on the project.
    Quantity {
        Length = "length",
        SystemLength = "system-length",
        DataLength = "data-length",
        BodyLength = "body-length",
        End = "end",
        LastByte = "end-1",
        LastWord = "end-2",
        StreamCrc = "stream-crc",
        StoredCrc = "stored-crc",
        Steps = "steps",
        Blocks = "blocks",
        Columns = "columns",
        Lines = "lines",
        Right = "right",
        Step = "step",
        Address = "address",
        Size = "size",
        Width = "width",
        Height = "height",
        LastColumn = "width-1",
        LastRow = "height-1",
        RowLength = "row-length",
        PixelsLength = "pixels-length",
        PictureLength = "picture-length",
    }
}

impl Quantity {
    /// What a header can hold.
    pub const OF_MEMORY: &[Self] = Self::between(Self::Length, Self::LastWord);
    /// What a preamble or an ending can hold.
    pub const OF_STREAM: &[Self] = Self::between(Self::Length, Self::Right);
    pub const OF_PICTURE: &[Self] = Self::between(Self::Width, Self::PictureLength);

    const fn between(first: Self, last: Self) -> &'static [Self] {
        let up_to_last = Self::ALL.split_at(last as usize + 1).0;
        up_to_last.split_at(first as usize).1
    }
}

/// What a field may hold. A constant stands only as a rival of a quantity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Quantity(Quantity),
    Constant(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Decimal,
    /// Upper case, with at least four digits.
    Hex,
    /// Little-endian, in this many bytes.
    Binary(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    pub meaning: Candidates<Meaning>,
    pub notation: Notation,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    Bytes(Vec<u8>),
    Field(Field),
    Title,
    Model,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Template(pub Vec<Part>);

/// What a template's `{model}` and `{title}` stand for.
#[derive(Clone, Copy, Default)]
pub(crate) struct Texts<'a> {
    pub model: &'a str,
    pub title: &'a [u8],
}

/// How some bytes start, judged by a template.
#[derive(Debug, Default)]
pub(crate) struct Match {
    pub length: usize,
    /// The settled fields: each one's quantity, value and offset.
    pub values: Vec<(Quantity, usize, usize)>,
}

impl Match {
    /// The value and offset of the last field that holds this quantity.
    pub fn find(&self, wanted: Quantity) -> Option<(usize, usize)> {
        let found = self.values.iter().rfind(|value| value.0 == wanted)?;
        Some((found.1, found.2))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mismatch {
    /// The bytes may yet match, once more have arrived.
    Incomplete,
    Invalid,
}

impl Notation {
    /// A number too large for its bytes loses its high ones.
    pub fn write(self, value: usize, out: &mut Vec<u8>) {
        match self {
            Self::Decimal => out.extend(value.to_string().bytes()),
            Self::Hex => out.extend(format!("{value:04X}").bytes()),
            Self::Binary(width) => push(out, width, value),
        }
    }

    /// The value at the start of `bytes`, and how many it takes.
    pub fn read(self, bytes: &[u8]) -> Result<(usize, usize), Mismatch> {
        let radix = match self {
            Self::Binary(width) => {
                return Ok((number(bytes, 0, width).ok_or(Mismatch::Incomplete)?, width));
            }
            _ if bytes.is_empty() => return Err(Mismatch::Incomplete),
            Self::Decimal => 10,
            Self::Hex => 16,
        };
        let digits = bytes.iter().take(8);
        let digits = digits.map_while(|&byte| char::from(byte).to_digit(radix));
        let (value, count) = digits.fold((0, 0), |(value, count), digit| {
            (value * radix + digit, count + 1)
        });
        (count > 0)
            .then_some((value as usize, count))
            .ok_or(Mismatch::Invalid)
    }
}

impl Field {
    pub fn of(quantity: Quantity, notation: Notation) -> Self {
        Self {
            meaning: Meaning::Quantity(quantity).into(),
            notation,
        }
    }

    pub fn quantities(&self) -> impl Iterator<Item = Quantity> {
        self.meaning.all().iter().filter_map(|&own| match own {
            Meaning::Quantity(quantity) => Some(quantity),
            Meaning::Constant(_) => None,
        })
    }
}

impl Template {
    /// Appends a part, and joins bytes to the bytes before them.
    pub fn push(&mut self, part: Part) {
        match (self.0.last_mut(), part) {
            (_, Part::Bytes(more)) if more.is_empty() => {}
            (Some(Part::Bytes(bytes)), Part::Bytes(more)) => bytes.extend(more),
            (_, part) => self.0.push(part),
        }
    }

    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.0.iter().filter_map(|part| match part {
            Part::Field(field) => Some(field),
            _ => None,
        })
    }

    /// Its length in bytes, if that is the same for every project.
    pub fn size(&self) -> Option<usize> {
        let size = |part: &Part| match part {
            Part::Bytes(bytes) => Some(bytes.len()),
            Part::Field(Field {
                notation: Notation::Binary(width),
                ..
            }) => Some(*width),
            _ => None,
        };
        self.0.iter().map(size).sum()
    }

    /// Its bytes, if it has nothing else.
    pub fn constant(&self) -> Option<&[u8]> {
        match &self.0[..] {
            [] => Some(&[]),
            [Part::Bytes(bytes)] => Some(bytes),
            _ => None,
        }
    }

    pub(crate) fn write(
        &self,
        texts: Texts,
        value_of: &dyn Fn(Quantity) -> usize,
        obstacles: &mut Obstacles,
    ) -> Vec<u8> {
        let mut out = Vec::new();
        for part in &self.0 {
            match part {
                Part::Bytes(bytes) => out.extend(bytes),
                Part::Model => out.extend(texts.model.bytes()),
                // The display reads the title as terminal text, where an ESC would start a command.
                Part::Title => out.extend(texts.title.iter().map(|&byte| byte.max(b' '))),
                Part::Field(field) => {
                    let what = format_args!("what the field {field} holds");
                    let value = obstacles.settle(what, &field.meaning, |&meaning| match meaning {
                        Meaning::Quantity(quantity) => value_of(quantity),
                        Meaning::Constant(value) => value,
                    });
                    if matches!(field.notation, Notation::Binary(width) if !fits(value, width)) {
                        let why = format!("the field {field} cannot hold {value}");
                        obstacles.add(Obstacle::DoesNotFit(why));
                    }
                    field.notation.write(value, &mut out);
                }
            }
        }
        out
    }

    /// Matches the start of `bytes`. A title is taken to be empty.
    pub(crate) fn read(&self, bytes: &[u8], model: &str) -> Result<Match, Mismatch> {
        let mut found = Match::default();
        for part in &self.0 {
            let rest = &bytes[found.length..];
            found.length += match part {
                Part::Bytes(own) => prefix(own, rest)?,
                Part::Model => prefix(model.as_bytes(), rest)?,
                Part::Title => 0,
                Part::Field(field) => {
                    let (value, length) = field.notation.read(rest)?;
                    if let Some(&Meaning::Quantity(quantity)) = field.meaning.settled() {
                        found.values.push((quantity, value, found.length));
                    }
                    length
                }
            };
        }
        Ok(found)
    }
}

/// The length of `own`, if `bytes` start with it.
pub(crate) fn prefix(own: &[u8], bytes: &[u8]) -> Result<usize, Mismatch> {
    if bytes.starts_with(own) {
        Ok(own.len())
    } else if own.starts_with(bytes) {
        Err(Mismatch::Incomplete)
    } else {
        Err(Mismatch::Invalid)
    }
}

impl FromIterator<Part> for Template {
    fn from_iter<I: IntoIterator<Item = Part>>(parts: I) -> Self {
        let mut template = Self::default();
        parts.into_iter().for_each(|part| template.push(part));
        template
    }
}

impl From<&[u8]> for Template {
    fn from(bytes: &[u8]) -> Self {
        [Part::Bytes(bytes.to_vec())].into_iter().collect()
    }
}

impl FromStr for Template {
    type Err = String;

    fn from_str(mut text: &str) -> Result<Self, String> {
        if text.len() > LONGEST {
            return Err(format!("this has more than {LONGEST} characters"));
        }
        if let Some(other) = text.chars().find(|letter| !(' '..='~').contains(letter)) {
            return Err(format!(
                "write {other:?} as hex digits in braces, as in {{1B}}"
            ));
        }
        let mut template = Self::default();
        while let Some((plain, rest)) = text.split_once('{') {
            let (inside, rest) = rest.split_once('}').ok_or("a { has no }")?;
            template.push(Part::Bytes(plain.into()));
            template.push(in_braces(inside)?);
            text = rest;
        }
        template.push(Part::Bytes(text.into()));
        Ok(template)
    }
}

fn in_braces(text: &str) -> Result<Part, String> {
    let byte = |pair: &[u8]| match Notation::Hex.read(pair) {
        Ok((value, 2)) => Some(value as u8),
        _ => None,
    };
    if let Some(bytes) = text.as_bytes().chunks(2).map(byte).collect() {
        return Ok(Part::Bytes(bytes));
    }
    let (names, notation) = match text.split_once(':') {
        None if text == "title" => return Ok(Part::Title),
        None if text == "model" => return Ok(Part::Model),
        None => (text, Notation::Decimal),
        Some((names, "hex")) => (names, Notation::Hex),
        Some((names, "u8")) => (names, Notation::Binary(1)),
        Some((names, "u16")) => (names, Notation::Binary(2)),
        Some((names, "u24")) => (names, Notation::Binary(3)),
        Some((names, "u32")) => (names, Notation::Binary(4)),
        Some((_, other)) => return Err(format!("{other:?} is none of hex, u8, u16, u24, u32")),
    };
    let meaning = |name: &str| match name.parse::<u32>() {
        Ok(value) => Ok(Meaning::Constant(value as usize)),
        Err(_) => name.parse().map(Meaning::Quantity),
    };
    let meanings: Vec<_> = names.split('|').map(meaning).collect::<Result<_, _>>()?;
    let meaning = Candidates::of(meanings).ok_or("a field has too many candidates")?;
    let field = Field { meaning, notation };
    if field.quantities().next().is_none() {
        return Err(format!(
            "{{{text}}} is neither a field nor pairs of hex digits"
        ));
    }
    Ok(Part::Field(field))
}

impl<'de> Deserialize<'de> for Template {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        parsed(deserializer)
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |meaning: &Meaning| match meaning {
            Meaning::Quantity(quantity) => quantity.to_string(),
            Meaning::Constant(value) => value.to_string(),
        };
        let names: Vec<_> = self.meaning.all().iter().map(name).collect();
        let names = names.join("|");
        match self.notation {
            Notation::Decimal => write!(f, "{{{names}}}"),
            Notation::Hex => write!(f, "{{{names}:hex}}"),
            Notation::Binary(width) => write!(f, "{{{names}:u{}}}", 8 * width),
        }
    }
}

/// The text never has a `'`, so it can stand in a TOML literal string.
impl fmt::Display for Template {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_plain = |byte: &u8| (b' '..=b'~').contains(byte) && !b"{}'".contains(byte);
        for part in &self.0 {
            match part {
                Part::Field(field) => field.fmt(f)?,
                Part::Title => f.write_str("{title}")?,
                Part::Model => f.write_str("{model}")?,
                Part::Bytes(bytes) => {
                    for run in bytes.chunk_by(|a, b| is_plain(a) == is_plain(b)) {
                        if is_plain(&run[0]) {
                            f.write_str(&String::from_utf8_lossy(run))?;
                        } else {
                            let digits = run.iter().map(|byte| format!("{byte:02X}"));
                            write!(f, "{{{}}}", digits.collect::<String>())?;
                        }
                    }
                }
            }
        }
        Ok(())
    }
}
