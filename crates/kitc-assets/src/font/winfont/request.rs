//! The values of a `WinFont` directive.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::RangeInclusive;

use crate::AssetError;
use crate::font::charset::Charset;
use crate::font::{Style, export};

/// What the numbers in a request's regions mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Script {
    /// Codes of this character set, which the glyphs keep.
    Charset(Charset),
    /// Unicode code points. The glyphs get consecutive codes, in the order written.
    Unicode { first_code: u8 },
}

impl TryFrom<i32> for Script {
    type Error = AssetError;

    fn try_from(script: i32) -> Result<Self, AssetError> {
        let found = match u8::try_from(script.unsigned_abs()) {
            Ok(first_code) if script < 0 => Some(Self::Unicode { first_code }),
            Ok(number) => Charset::all()
                .find(|c| c.number() == number)
                .map(Self::Charset),
            Err(_) => None,
        };
        found.ok_or_else(|| {
            let known: Vec<_> = Charset::all().map(|c| format!("{} {}", c.number(), c.name())).collect();
            AssetError::unsuitable(
                format!("there is no script {script}"),
                format!(
                    "use -1 to -255 for Unicode (-32 gives the first glyph code 32), or a character set: {}",
                    known.join(", ")
                ),
            )
        })
    }
}

impl Script {
    /// The number that selects `character` in a region.
    pub fn number_of(self, character: char) -> Option<u32> {
        match self {
            Self::Charset(charset) => (0..=u8::MAX)
                .find(|&code| charset.character(code) == Some(character))
                .map(u32::from),
            Self::Unicode { .. } => Some(character.into()),
        }
    }
}

/// The name that the vendor's log and file names use. `UNICODE` is inferred.
impl fmt::Display for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Charset(charset) => charset.name(),
            Self::Unicode { .. } => "UNICODE",
        })
    }
}

/// 0 as regular is documented; 1 bold, 2 italic and 3 both are inferred.
impl TryFrom<i32> for Style {
    type Error = AssetError;

    fn try_from(style: i32) -> Result<Self, AssetError> {
        match style {
            0..=3 => Ok(Self {
                bold: style & 1 != 0,
                italic: style & 2 != 0,
            }),
            _ => Err(AssetError::unsuitable(
                format!("there is no style {style}"),
                "use 0 for regular, 1 for bold, 2 for italic or 3 for both",
            )),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct WinFontRequest {
    pub script: Script,
    pub style: Style,
    pub regions: Vec<RangeInclusive<u32>>,
    /// The height of the stored glyphs, in dots.
    pub size: u32,
}

/// One glyph to store.
pub(super) struct SelectedGlyph {
    pub code: u8,
    /// The number as written in the regions, by which a symbol font is indexed.
    pub number: u32,
    /// `None` at a gap in a character set.
    pub character: Option<char>,
}

impl WinFontRequest {
    /// The name, without extension, of the files that `ExportOverview` and `ExportWinFont` write
    /// for font `number`: `Font9_Arial_ANSI_N_32-127_48`. The manual shows only the style `N`.
    pub fn export_stem(&self, number: &str, font_name: &str) -> String {
        let style = match (self.style.bold, self.style.italic) {
            (false, false) => "N",
            (true, false) => "B",
            (false, true) => "I",
            (true, true) => "BI",
        };
        let codes: BTreeSet<u8> = self.glyphs().iter().flatten().map(|g| g.code).collect();
        format!(
            "Font{number}_{}_{}_{style}_{}-{}_{}",
            export::name_part(font_name),
            self.script,
            codes.first().unwrap_or(&0),
            codes.last().unwrap_or(&0),
            self.size
        )
    }

    /// The glyphs that the regions select, each once.
    pub(super) fn glyphs(&self) -> Result<Vec<SelectedGlyph>, AssetError> {
        if self.regions.is_empty() {
            return Err(AssetError::unsuitable(
                "no characters are selected",
                "add a region, such as 32-127",
            ));
        }
        if let Some(region) = self.regions.iter().find(|region| region.is_empty()) {
            let (from, to) = (region.start(), region.end());
            return Err(AssetError::unsuitable(
                format!("the region {from}-{to} runs backwards"),
                format!("write {to}-{from}"),
            ));
        }
        let mut seen = BTreeSet::new();
        let numbers = self
            .regions
            .iter()
            .cloned()
            .flatten()
            .filter(|&n| seen.insert(n));
        numbers
            .enumerate()
            .map(|(position, number)| match self.script {
                Script::Charset(charset) => in_charset(charset, number),
                Script::Unicode { first_code } => in_unicode(first_code, position, number),
            })
            .collect()
    }
}

fn in_charset(charset: Charset, number: u32) -> Result<SelectedGlyph, AssetError> {
    let code = u8::try_from(number).map_err(|_| {
        AssetError::unsuitable(
            format!("the character set {} has no code {number}: it ends at 255", charset.name()),
            "to select Unicode code points, give a negative script: with -32 the glyphs get codes from 32",
        )
    })?;
    Ok(SelectedGlyph {
        code,
        number,
        character: charset.character(code),
    })
}

fn in_unicode(first_code: u8, position: usize, number: u32) -> Result<SelectedGlyph, AssetError> {
    let code = u8::try_from(usize::from(first_code) + position).map_err(|_| {
        AssetError::unsuitable(
            format!(
                "the regions hold more than the {position} characters that fit into codes {first_code} to 255"
            ),
            format!("U+{number:04X} is the first that does not fit: select fewer, or move the rest to a second font"),
        )
    })?;
    let character = char::from_u32(number).ok_or_else(|| {
        AssetError::unsuitable(
            format!("${number:X} is not a Unicode character"),
            "use code points up to $10FFFF, leaving out $D800-$DFFF",
        )
    })?;
    Ok(SelectedGlyph {
        code,
        number,
        character: Some(character),
    })
}
