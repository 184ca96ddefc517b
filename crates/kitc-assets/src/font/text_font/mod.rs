//! `TextFont`: a font at an exact em, whose characters and codes are settled after it is defined.

mod regions;
mod source;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::sync::{Mutex, MutexGuard, PoisonError};

use self::source::Source;
pub use self::source::TextFontFile;
use super::cell::Cells;
use super::export::name_part;
use super::glyphs::checked_size;
use super::ink::{Bounds, Ink, PlacedGlyph, SOLID};
use super::{Font, FontWarning, Style};
use crate::{AssetError, Colours, Rgb, Rgb565};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TextFontRequest {
    /// The em, in dots.
    pub size: u32,
    pub style: Style,
    /// Unicode code points.
    pub regions: Vec<RangeInclusive<u32>>,
    pub smoothing: Option<Smoothing>,
}

impl TextFontRequest {
    /// The name, without extension, of the files that the exports write for font `number`.
    pub fn export_stem(&self, number: &str, font_name: &str) -> String {
        format!("Font{number}_{}_{}", name_part(font_name), self.size)
    }
}

/// The colours between which a smooth font's edges are blended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Smoothing {
    pub text: Rgb,
    pub matte: Rgb,
}

impl Smoothing {
    /// Four bits with a transparent colour, as one of the vendor's fonts has.
    fn colours(self) -> Colours {
        let shade = |level| self.text.blend(self.matte, level * (u8::MAX / SOLID));
        let shades = (0..=SOLID).map(|level| Rgb565::from_rgb(shade(level).0));
        Colours::Palette {
            colours: shades.collect(),
            transparent: Some(0),
        }
    }
}

/// A glyph's width never depends on which others the font comes to hold.
pub struct TextFont {
    source: Source,
    em: u16,
    smoothing: Option<Smoothing>,
    cells: Cells,
    /// The rows of the face's line, and of the characters in `selected`.
    line: Bounds,
    selected: BTreeSet<char>,
    replaces_ascii: bool,
    /// Grows as texts ask for characters. `None` is one that the face lacks.
    drawn: Mutex<BTreeMap<char, Option<PlacedGlyph>>>,
    pub warnings: Vec<FontWarning>,
}

impl TextFont {
    pub fn new(file: TextFontFile, request: &TextFontRequest) -> Result<Self, AssetError> {
        let em = checked_size(request.size)?;
        let mut warnings = Vec::new();
        let source = Source::open(file, em, request, &mut warnings)?;
        let face = source.face()?;
        let wanted = regions::select(&request.regions, |c| face.has(c), &mut warnings)?;
        let mut drawn = face.draw(wanted.iter().copied())?;
        regions::check_drawn(&request.regions, &drawn, &mut warnings)?;
        let present = || {
            drawn
                .iter()
                .filter_map(|(&c, glyph)| Some((c, glyph.as_ref()?)))
        };
        let selected = present().map(|(character, _)| character).collect();
        let line = face
            .line()
            .union(Bounds::around(present().map(|(_, glyph)| glyph)));
        let cells = Cells::new(present().map(|(_, glyph)| glyph), face.pitch());

        // All ten count, so that a digit which only a text asks for is as wide as the others.
        let digits = ('0'..='9').filter(|digit| !wanted.contains(digit));
        drawn.extend(face.draw(digits)?);
        if face.has_tabular_digits() {
            let digits = drawn.range_mut('0'..='9');
            cells.even_out(digits.filter_map(|(_, glyph)| glyph.as_mut()).collect());
        }
        drop(face);
        Ok(Self {
            source,
            em,
            smoothing: request.smoothing,
            cells,
            line,
            selected,
            replaces_ascii: regions::replace_ascii(&request.regions),
            drawn: Mutex::new(drawn),
            warnings,
        })
    }

    /// What it holds whatever the texts need: those of ASCII and the regions that the face has.
    pub fn selected(&self) -> &BTreeSet<char> {
        &self.selected
    }

    /// Whether the regions take the place of ASCII.
    pub fn replaces_ascii(&self) -> bool {
        self.replaces_ascii
    }

    pub fn smoothing(&self) -> Option<Smoothing> {
        self.smoothing
    }

    /// About the memory that it takes.
    pub fn bytes(&self) -> usize {
        self.source.bytes() + (self.selected.len() + 32) * usize::from(self.em).pow(2)
    }

    /// Those of `characters` that the face has no glyph for. Any face can show a space.
    pub fn lacking(&self, characters: &BTreeSet<char>) -> Result<BTreeSet<char>, AssetError> {
        let face = self.source.face()?;
        let lacks = |&c: &char| !c.is_whitespace() && !face.can_draw(c);
        Ok(characters.iter().copied().filter(lacks).collect())
    }

    /// The font with these characters at these codes. A box stands for each that the face lacks.
    pub fn font(&self, characters: &BTreeMap<u8, char>) -> Result<Font, AssetError> {
        let drawn = self.with_glyphs_of(characters.values().copied())?;
        let (space, missing) = (self.space(), self.missing_sign());
        let glyphs = characters.iter().map(|(&code, character)| {
            let stand_in = if character.is_whitespace() {
                &space
            } else {
                &missing
            };
            let own = drawn.get(character).and_then(Option::as_ref);
            (code, own.unwrap_or(stand_in))
        });
        let ink = Bounds::around(glyphs.clone().map(|(_, glyph)| glyph));
        let colours = self.smoothing.map_or(Colours::Mono, Smoothing::colours);
        self.cells.font(glyphs, self.line.union(ink), &colours)
    }

    fn with_glyphs_of(
        &self,
        characters: impl Iterator<Item = char>,
    ) -> Result<MutexGuard<'_, BTreeMap<char, Option<PlacedGlyph>>>, AssetError> {
        let mut drawn = self.drawn.lock().unwrap_or_else(PoisonError::into_inner);
        let new: Vec<_> = characters.filter(|c| !drawn.contains_key(c)).collect();
        if !new.is_empty() {
            drawn.extend(self.source.face()?.draw(new)?);
        }
        Ok(drawn)
    }

    fn space(&self) -> PlacedGlyph {
        PlacedGlyph {
            ink: Ink::default(),
            advance: (i32::from(self.em) / 3).max(1),
        }
    }

    /// A face's own sign for a missing character may be blank, and BDF fonts have none.
    fn missing_sign(&self) -> PlacedGlyph {
        let height = (self.line.height() * 3 / 5).max(1);
        let bottom = 0.clamp(
            self.line.bottom,
            self.line.bottom.max(self.line.top - height),
        );
        let width = (height * 2 / 3).max(3);
        let frame = Bounds::sized(1, bottom, width as u16, height as u16);
        let mut ink = Ink::blank(frame);
        for (x, y) in frame.positions() {
            if [frame.left, frame.right - 1].contains(&x) || [bottom, frame.top - 1].contains(&y) {
                ink.set(x, y);
            }
        }
        PlacedGlyph {
            ink,
            advance: width + 2,
        }
    }
}
