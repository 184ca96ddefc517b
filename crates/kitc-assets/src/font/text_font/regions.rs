//! The characters that a `TextFont` holds before any text asks for more.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use crate::AssetError;
use crate::font::FontWarning;
use crate::font::ink::PlacedGlyph;
use crate::font::warning::{code_points, colour_glyphs_error};

const ASCII: RangeInclusive<u32> = 0x20..=0x7E;
/// Codes 32 to 255.
const MOST_CHARACTERS: usize = 224;

/// Regions that name a part of ASCII would be pointless if the font held all of it anyway.
pub(super) fn replace_ascii(regions: &[RangeInclusive<u32>]) -> bool {
    let overlaps = |region: &RangeInclusive<u32>| {
        region.start() <= ASCII.end() && region.end() >= ASCII.start()
    };
    regions.iter().any(overlaps)
}

/// The characters of the regions and of ASCII that the face has. A range may have gaps.
pub(super) fn select(
    regions: &[RangeInclusive<u32>],
    face_has: impl Fn(char) -> bool,
    warnings: &mut Vec<FontWarning>,
) -> Result<BTreeSet<char>, AssetError> {
    if let Some(region) = regions.iter().find(|r| *r.end() > char::MAX.into()) {
        return Err(AssetError::unsuitable(
            format!("${:X} is not a Unicode character", region.end()),
            "use code points up to $10FFFF",
        ));
    }
    let mut sorted = regions.to_vec();
    sorted.extend((!replace_ascii(regions)).then_some(ASCII));
    sorted.sort_by_key(|region| *region.start());
    let mut selected = BTreeSet::new();
    // Each code point is looked up once, however the regions overlap.
    let mut next = *ASCII.start();
    for region in sorted {
        let fresh = (next.max(*region.start())..=*region.end()).filter_map(char::from_u32);
        for character in fresh.filter(|&c| face_has(c)) {
            selected.insert(character);
            if selected.len() > MOST_CHARACTERS {
                return Err(AssetError::unsuitable(
                    format!(
                        "the regions select more than the {MOST_CHARACTERS} characters that a font holds"
                    ),
                    format!(
                        "{} is the first too many: move the rest to a second font, or leave the regions out, since the font takes what the texts need",
                        code_points([character])
                    ),
                ));
            }
        }
        next = next.max(region.end() + 1);
    }
    let numbers: BTreeSet<u32> = selected.iter().map(|&c| c.into()).collect();
    let empty = regions
        .iter()
        .filter(|region| !region.is_empty() && **region != (0x20..=0x20))
        .filter(|&region| numbers.range(region.clone()).next().is_none());
    let starts: Vec<_> = empty.map(|region| *region.start()).collect();
    if !starts.is_empty() {
        warnings.push(FontWarning::new(
            format!("lacks what the regions select at {}", code_points(starts)),
            "leave that out of the regions, or choose another font",
        ));
    }
    Ok(selected)
}

/// A character that the face has and that could not be drawn exists only in colour.
pub(super) fn check_drawn(
    regions: &[RangeInclusive<u32>],
    drawn: &BTreeMap<char, Option<PlacedGlyph>>,
    warnings: &mut Vec<FontWarning>,
) -> Result<(), AssetError> {
    let in_colour = || drawn.iter().filter(|(_, glyph)| glyph.is_none());
    let is_blank = |glyph: &PlacedGlyph| glyph.ink.is_blank();
    if in_colour().next().is_some() && drawn.values().flatten().all(is_blank) {
        return Err(colour_glyphs_error());
    }
    let is_named = |c: &char| regions.iter().any(|r| r.contains(&u32::from(*c)));
    let named: Vec<_> = in_colour().map(|(&c, _)| c).filter(is_named).collect();
    warnings.extend(FontWarning::of_colour_glyphs(&named));
    Ok(())
}
