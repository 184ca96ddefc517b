//! Which of a project's fonts, patterns and borders a new display holds anyway.

use std::collections::{BTreeMap, BTreeSet};

use kitc_assets::font::Font;
use kitc_device::{Kind, ObjectId};
use kitc_engine::Store;

use crate::Limit;

pub struct StandIns {
    /// For each font, the display's font that stands for it, and what is lost by that.
    pub fonts: BTreeMap<ObjectId, (u8, Option<Limit>)>,
    /// The patterns and borders that differ from the standard ones of their numbers.
    pub custom_tiles: BTreeSet<ObjectId>,
    /// What a new display holds.
    pub factory: Store,
}

impl StandIns {
    pub fn new(store: &Store) -> Self {
        let factory = Store::factory(store.device);
        let factory_fonts = kitc_library::factory_fonts(store.device);
        let fonts = store.ids().filter(|id| id.kind == Kind::Font);
        let fonts = fonts.map(|id| match store.font(id) {
            Ok(font) => (id, match_font(id, &font, &factory_fonts)),
            Err(problem) => (id, (1, Some(problem.into()))),
        });
        let is_custom = |&id: &ObjectId| match id.kind {
            Kind::Pattern => store.pattern(id) != factory.pattern(id),
            Kind::Border => store.border(id) != factory.border(id),
            _ => false,
        };
        Self {
            fonts: fonts.collect(),
            custom_tiles: store.ids().filter(is_custom).collect(),
            factory,
        }
    }
}

/// The built-in library's fonts have the measures of the vendor's but not their shapes, so equal
/// measures are all that shows a font from the vendor's files to be a standard one.
fn match_font(id: ObjectId, own: &Font, factory: &[(u8, Font)]) -> (u8, Option<Limit>) {
    let find = |is_like: &dyn Fn(&Font) -> bool| {
        let alike = factory.iter().filter(|(_, font)| is_like(font));
        alike
            .map(|(number, _)| *number)
            .min_by_key(|number| *number != id.number)
    };
    if let Some(number) = find(&|font| {
        own.glyphs()
            .all(|(code, glyph)| font.glyph(code) == Some(glyph))
    }) {
        return (number, None);
    }
    let has_measures = |font: &Font| {
        let pairs = own
            .glyphs()
            .filter_map(|(code, glyph)| Some((glyph, font.glyph(code)?)));
        let equal: Vec<_> = pairs
            .map(|(own, other)| own.size() == other.size())
            .collect();
        !equal.contains(&false) && 2 * equal.len() > own.glyphs().count()
    };
    if let Some(number) = find(&has_measures).filter(|_| !own.is_colour()) {
        return (number, Some(Limit::SimilarFonts));
    }
    // The tallest that is no taller keeps text inside the room that was made for it.
    let has_letters = |font: &Font| font.glyph(b'A').is_some();
    let stand_in = factory
        .iter()
        .filter(|(_, font)| {
            font.height() <= own.height() && (has_letters(font) || !has_letters(own))
        })
        .max_by_key(|(_, font)| (font.height(), font.max_width() <= own.max_width()))
        .map_or(1, |(number, _)| *number);
    (stand_in, Some(Limit::CustomFont { font: id, stand_in }))
}
