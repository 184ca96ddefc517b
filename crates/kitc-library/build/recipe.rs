//! How one font is put together.

use crate::codes::Codes;
use crate::ink::Rows;
use crate::source::{Glyph, Source};

pub struct Recipe {
    pub name: &'static str,
    pub codes: Codes,
    pub height: usize,
    /// Rows below the baseline.
    pub descent: usize,
    /// The cell width of every character that `widths` does not list.
    pub width: usize,
    pub widths: &'static [(usize, &'static str)],
    /// Wins over `widths`, for a font that shares those with another.
    pub changed_widths: &'static [(usize, &'static str)],
    /// Columns of each cell that stay blank, between its neighbours.
    pub gap: usize,
    /// The first that has a character supplies it.
    pub sources: &'static [Source],
}

/// The part of a cell that ink may fill.
#[derive(Clone, Copy)]
pub struct Room {
    pub width: usize,
    pub ascent: usize,
    pub descent: usize,
}

impl Recipe {
    pub fn cell(&self, character: char) -> Option<Rows> {
        let mut widths = self.changed_widths.iter().chain(self.widths);
        let listed = widths.find(|(_, all)| all.contains(character));
        let width = listed.map_or(self.width, |&(width, _)| width);
        if character == ' ' {
            return Some(vec![vec![false; width]; self.height]);
        }
        let room = Room {
            width: width - self.gap,
            ascent: self.height - self.descent,
            descent: self.descent,
        };
        let mut sources = self.sources.iter();
        match sources.find_map(|source| source.glyph(character, room))? {
            Glyph::Cell(cell) => Some(cell),
            Glyph::Loose(mut ink, made_for) => {
                let keeps_place = self.widths.is_empty() && made_for == Some(width);
                if !keeps_place {
                    ink.narrow_to(room.width);
                    ink.left = (width - ink.width()) / 2;
                }
                ink.flatten_to(room.ascent, room.descent);
                Some(ink.placed(ink.left, width, room.ascent, room.descent))
            }
        }
    }
}
