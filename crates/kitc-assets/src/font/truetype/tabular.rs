//! Tabular figures: digits of one width, with which a reading stays in place as it changes.

use skrifa::MetadataProvider;
use skrifa::instance::Size;
use ttf_parser::gsub::{SingleSubstitution, SubstitutionSubtable};
use ttf_parser::{GlyphId, Tag};

use super::Typeface;

/// The masters of a variable font round differently, by up to this many font units.
const ROUNDING: f32 = 1.0;

impl Typeface<'_> {
    /// The glyph that the feature `tnum` puts in place of `glyph`, or that glyph itself.
    pub fn tabular(&self, glyph: GlyphId) -> GlyphId {
        let substitute = || {
            let gsub = self.tables.tables().gsub?;
            let mut features = gsub.features.into_iter();
            let feature = features.find(|feature| feature.tag == Tag::from_bytes(b"tnum"))?;
            let indices = feature.lookup_indices.into_iter();
            indices
                .filter_map(|index| gsub.lookups.get(index))
                .flat_map(|lookup| lookup.subtables.into_iter::<SubstitutionSubtable>())
                .find_map(|subtable| single_substitute(&subtable, glyph))
        };
        substitute().unwrap_or(glyph)
    }

    /// Whether the designer gave all these glyphs one width.
    pub fn have_one_width(&self, glyphs: impl IntoIterator<Item = GlyphId>) -> bool {
        let metrics = self.font.glyph_metrics(Size::unscaled(), &self.location);
        let mut widths = glyphs
            .into_iter()
            .filter_map(|glyph| metrics.advance_width(glyph.0.into()));
        let first = widths.next().unwrap_or_default();
        widths.all(|width| (width - first).abs() <= ROUNDING)
    }
}

fn single_substitute(subtable: &SubstitutionSubtable, glyph: GlyphId) -> Option<GlyphId> {
    let SubstitutionSubtable::Single(single) = subtable else {
        return None;
    };
    let index = single.coverage().get(glyph)?;
    match single {
        SingleSubstitution::Format1 { delta, .. } => {
            Some(GlyphId(glyph.0.wrapping_add_signed(*delta)))
        }
        SingleSubstitution::Format2 { substitutes, .. } => substitutes.get(index),
    }
}
