//! One face of a TrueType or OpenType file: its character map, outlines and bitmap strikes.

use skrifa::instance::{Location, Size};
use skrifa::outline::{DrawSettings, OutlineGlyphCollection};
use skrifa::{FontRef, MetadataProvider, Tag};
use ttf_parser::{GlyphId, PlatformId};

use super::Style;
use super::dropout::DropoutControl;
use super::face::{split_index, style_of};
use super::outline::Outline;
use super::strike::Strikes;
use crate::AssetError;
use crate::font::MAX_GLYPH_SIZE;
use crate::font::charset::decode_byte;
use crate::font::ink::Bounds;

/// Symbol fonts keep their glyphs at this code point plus the code.
pub(in crate::font) const SYMBOL_PAGE: u32 = 0xF000;
/// From this weight on, a face counts as bold.
const SEMI_BOLD: f32 = 600.0;

pub(in crate::font) struct Typeface<'a> {
    pub(super) tables: ttf_parser::Face<'a>,
    pub(super) font: FontRef<'a>,
    pub(super) outlines: OutlineGlyphCollection<'a>,
    pub(super) strikes: Option<Strikes<'a>>,
    /// Where a variable font has the instance and the style that were asked for.
    pub(super) location: Location,
    /// The part of the style that the face lacks.
    pub(super) synthesised: Style,
    pub(super) dropouts: DropoutControl,
    /// Such a font may have a table of outlines, but they are empty.
    pub is_bitmaps_only: bool,
}

impl<'a> Typeface<'a> {
    pub fn open(data: &'a [u8], index: u32, style: Style) -> Result<Self, AssetError> {
        let unreadable = |reason: &dyn std::fmt::Display| {
            if data.starts_with(b"wOF") {
                return AssetError::unsuitable(
                    "this is a WOFF web font",
                    "use the same font as a .ttf or .otf file",
                );
            }
            if data.starts_with(b"STARTFONT") {
                return AssetError::unsuitable(
                    "this is a BDF font, which a WinFont cannot scale",
                    "name it in a `TextFont`, which reaches all its characters",
                );
            }
            AssetError::unsuitable(
                format!("this is not a usable TrueType or OpenType font: {reason}"),
                "name a .ttf, .otf, .ttc or .otb file; FXT and G16 files belong in a `Font` directive",
            )
        };
        let (index, instance) = split_index(index);
        let tables = ttf_parser::Face::parse(data, index).map_err(|e| unreadable(&e))?;
        let font = FontRef::from_index(data, index).map_err(|e| unreadable(&e))?;
        let table = |tag| {
            tables
                .raw_face()
                .table(ttf_parser::Tag::from_bytes(tag))
                .unwrap_or_default()
        };

        let own = style_of(table(b"OS/2"), table(b"head"));
        let axes = font.axes();
        let axis = |tag| axes.get_by_tag(Tag::new(tag));
        let can_be_bold = axis(b"wght").is_some_and(|axis| axis.max_value() >= SEMI_BOLD);
        let can_lean = axis(b"ital").or(axis(b"slnt")).is_some();
        let weight = Tag::new(b"wght");
        let mut settings = vec![(weight, 400.0)];
        if let Some(instance) = instance.and_then(|number| font.named_instances().get(number)) {
            let tags = axes.iter().map(|axis| axis.tag());
            settings = tags.zip(instance.user_coords()).collect();
        }
        let is_bold = |&(tag, value): &(Tag, f32)| tag == weight && value >= SEMI_BOLD;
        if style.bold && !settings.iter().any(is_bold) {
            settings.push((weight, 700.0));
        }
        if style.italic {
            settings.extend([(Tag::new(b"ital"), 1.0), (Tag::new(b"slnt"), -12.0)]);
        }
        let strikes = Strikes::of(&font);
        // Editors give the first three glyphs, which stand for no character, an outline anyway.
        let has_outline = |glyph| tables.glyph_bounding_box(GlyphId(glyph)).is_some();
        let first = if tables.number_of_glyphs() > 3 { 3 } else { 1 };
        Ok(Self {
            is_bitmaps_only: strikes.is_some()
                && !(first..tables.number_of_glyphs()).any(has_outline),
            strikes,
            outlines: font.outline_glyphs(),
            location: axes.location(settings),
            synthesised: Style {
                bold: style.bold && !own.bold && !can_be_bold,
                italic: style.italic && !own.italic && !can_lean,
            },
            dropouts: DropoutControl::of_program(table(b"prep")),
            tables,
            font,
        })
    }

    pub fn is_monospaced(&self) -> bool {
        self.tables.is_monospaced()
    }

    fn character_maps(&self) -> impl Iterator<Item = ttf_parser::cmap::Subtable<'a>> {
        self.tables
            .tables()
            .cmap
            .into_iter()
            .flat_map(|cmap| cmap.subtables)
    }

    pub fn glyph_of(&self, character: char) -> Option<GlyphId> {
        let in_mac_roman = || {
            // Fonts from classic Mac OS have no other map.
            let mut maps = self.character_maps();
            let map = maps
                .next()
                .filter(|map| map.platform_id == PlatformId::Macintosh && map.encoding_id == 0)?;
            maps.next().is_none().then_some(())?;
            let code = (0..=255)
                .find(|&code| decode_byte(encoding_rs::MACINTOSH, code) == Some(character))?;
            map.glyph_index(code.into())
        };
        self.tables
            .glyph_index(character)
            .or_else(in_mac_roman)
            .filter(|glyph| glyph.0 != 0)
    }

    /// The glyph that a symbol font such as Wingdings has for a code, or for a code point in its page.
    pub fn symbol_glyph(&self, number: u32) -> Option<GlyphId> {
        let map = self
            .character_maps()
            .find(|map| map.platform_id == PlatformId::Windows && map.encoding_id == 0)?;
        let in_page = (number <= 0xFF).then_some(SYMBOL_PAGE + number);
        in_page
            .into_iter()
            .chain([number])
            .find_map(|number| map.glyph_index(number).filter(|glyph| glyph.0 != 0))
    }

    /// The lowest and highest point of each glyph's design, in ems. Blank glyphs are left out.
    pub fn design_extents(&self, glyphs: &[GlyphId]) -> Vec<(GlyphId, (f64, f64))> {
        let metrics = self.font.glyph_metrics(Size::unscaled(), &self.location);
        let em = f64::from(self.tables.units_per_em());
        let extent = |&glyph: &GlyphId| {
            let bounds = metrics.bounds(glyph.0.into())?;
            let [low, high] = [bounds.y_min, bounds.y_max].map(|y| f64::from(y) / em);
            (low < high).then_some((glyph, (low, high)))
        };
        glyphs.iter().filter_map(extent).collect()
    }

    /// A glyph's outline in font units.
    pub(super) fn design(&self, glyph: GlyphId) -> Option<Outline> {
        let mut outline = Outline::default();
        let settings = DrawSettings::unhinted(Size::unscaled(), &self.location);
        let design = self.outlines.get(glyph.0.into())?;
        design.draw(settings, &mut outline).ok()?;
        Some(outline)
    }

    /// The em sizes at which the font has bitmaps.
    pub fn strike_sizes(&self) -> Vec<u16> {
        self.strikes.iter().flat_map(Strikes::sizes).collect()
    }

    /// Whether a glyph is a colour picture and has no outline, as emoji are.
    pub fn is_only_in_colour(&self, glyph: GlyphId) -> bool {
        let tables = self.tables.tables();
        let has_image = || self.tables.glyph_raster_image(glyph, u16::MAX).is_some();
        let is_in_colour = self.font.color_glyphs().get(glyph.0.into()).is_some()
            || self.tables.glyph_svg_image(glyph).is_some()
            || ((tables.cbdt.is_some() || tables.sbix.is_some()) && has_image());
        // Apple's emoji have an outline of single points, which only marks their size.
        let encloses = |outline: Outline| outline.contours().iter().any(|one| one.len() > 1);
        is_in_colour && !self.design(glyph).is_some_and(encloses)
    }

    /// The rows from the face's descent to its ascent.
    pub fn line(&self, em: u16) -> Bounds {
        let metrics = self.font.metrics(Size::new(em.into()), &self.location);
        let limit = f32::from(MAX_GLYPH_SIZE);
        let rows = |dots: f32| dots.abs().min(limit).round() as u16;
        let (ascent, descent) = (rows(metrics.ascent), rows(metrics.descent));
        // Some icon fonts stand their em on the baseline, whatever ascent they state.
        let (glyphs, units) = (
            self.tables.global_bounding_box(),
            self.tables.units_per_em(),
        );
        let is_in_em = glyphs.y_min >= 0 && glyphs.y_max.unsigned_abs() <= units;
        if is_in_em && glyphs.y_max > self.tables.ascender() {
            return Bounds::sized(0, 0, 0, em);
        }
        Bounds::sized(0, -i32::from(descent), 0, ascent + descent)
    }
}
