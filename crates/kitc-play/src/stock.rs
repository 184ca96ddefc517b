//! What a project stores, and how much of that a new display holds anyway.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use kitc_assets::font::Font;
use kitc_assets::stored::{Border, Pattern};
use kitc_assets::{AssetError, PictureOptions, Size, convert};
use kitc_device::{Call, Device, Item, Kind, ObjectId, Page};
use kitc_library::DefaultObject;
use kitc_link::{EmptyMacros, Program};

use crate::Limit;

/// A piece of a macro.
#[derive(Clone)]
pub enum Step {
    Call(Call),
    Terminal(u8),
    /// An upload command, or bytes that are no command.
    Forbidden,
}

pub struct Stock {
    pub device: &'static Device,
    pub title: Vec<u8>,
    assets: BTreeMap<ObjectId, Vec<u8>>,
    macros: BTreeMap<ObjectId, Rc<[Step]>>,
    empty_macros: EmptyMacros,
    /// For each font, the display's font that stands for it, and what is lost by that.
    fonts: BTreeMap<ObjectId, (u8, Option<Limit>)>,
    /// The patterns and borders that differ from the standard ones of their numbers.
    custom_tiles: BTreeSet<ObjectId>,
    standard: Vec<DefaultObject>,
}

impl Stock {
    pub fn of(program: &Program) -> Self {
        let device = program.device;
        let mut stock = Self {
            device,
            title: program.title.clone(),
            assets: BTreeMap::new(),
            macros: BTreeMap::new(),
            empty_macros: program.empty_macros(),
            fonts: BTreeMap::new(),
            custom_tiles: BTreeSet::new(),
            standard: kitc_library::defaults(device),
        };
        let factory_fonts = kitc_library::factory_fonts(device);
        for object in program.stored() {
            let (id, bytes) = (object.id, &object.bytes);
            match id.kind {
                Kind::Macro(_) => _ = stock.macros.insert(id, steps_of(device, bytes).into()),
                Kind::Font => {
                    _ = stock
                        .fonts
                        .insert(id, match_font(id, bytes, &factory_fonts))
                }
                Kind::Pattern | Kind::Border if stock.is_standard_tile(id, bytes) => {}
                Kind::Pattern | Kind::Border => _ = stock.custom_tiles.insert(id),
                Kind::Button
                | Kind::Picture
                | Kind::Animation
                | Kind::Instrument
                | Kind::String => {}
            }
            stock.assets.insert(id, bytes.clone());
        }
        stock
    }

    pub fn ids(&self) -> impl Iterator<Item = ObjectId> {
        self.assets.keys().copied()
    }

    /// The object that a display would use: the page's own, else that of page 0.
    pub fn resolve(&self, id: ObjectId) -> Option<ObjectId> {
        [id, id.on(Page::BASE)]
            .into_iter()
            .find(|id| self.assets.contains_key(id))
    }

    pub fn bytes(&self, wanted: ObjectId) -> Result<&[u8], Limit> {
        let id = self.resolve(wanted).ok_or(missing(wanted))?;
        Ok(&self.assets[&id])
    }

    pub fn decode<T>(
        &self,
        id: ObjectId,
        decode: impl FnOnce(&[u8]) -> Result<T, AssetError>,
    ) -> Result<T, Limit> {
        decode(self.bytes(id)?).map_err(|error| Limit::Damaged {
            id,
            cause: error.cause,
        })
    }

    pub fn steps(&self, wanted: ObjectId) -> Result<(ObjectId, Rc<[Step]>), Limit> {
        let found = self
            .resolve(wanted)
            .and_then(|id| self.macros.get_key_value(&id));
        match found {
            Some((id, steps)) => Ok((*id, Rc::clone(steps))),
            None if self.empty_macros.contains(wanted) => Ok((wanted, Rc::default())),
            None => Err(missing(wanted)),
        }
    }

    /// Every command of every macro.
    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.macros
            .values()
            .flat_map(|steps| steps.iter())
            .filter_map(|step| match step {
                Step::Call(call) => Some(call),
                Step::Terminal(_) | Step::Forbidden => None,
            })
    }

    pub fn has_any(&self, kind: Kind) -> bool {
        self.ids().any(|id| id.kind == kind)
    }

    /// `None` for a font that the project does not store.
    pub fn font(&self, id: ObjectId) -> Option<&(u8, Option<Limit>)> {
        self.fonts.get(&self.resolve(id)?)
    }

    pub fn is_custom_tile(&self, id: ObjectId) -> bool {
        self.resolve(id)
            .is_some_and(|id| self.custom_tiles.contains(&id))
    }

    pub fn has_custom_border(&self) -> bool {
        self.custom_tiles.iter().any(|id| id.kind == Kind::Border)
    }

    /// What a new display holds under this kind and number.
    pub fn standard(&self, id: ObjectId) -> Option<&DefaultObject> {
        self.standard
            .iter()
            .find(|object| (object.kind, object.number) == (id.kind, id.number))
    }

    fn is_standard_tile(&self, id: ObjectId, bytes: &[u8]) -> bool {
        let Some(object) = self.standard(id) else {
            return false;
        };
        let read = |name| Some((name, kitc_library::file(self.device, name)?));
        let contents: Vec<_> = object
            .files
            .iter()
            .map(String::as_str)
            .filter_map(read)
            .collect();
        let files = contents
            .iter()
            .map(|(name, bytes)| convert::Input { name, bytes });
        let files: Vec<_> = files.collect();
        let screen = self.device.screen;
        let options = PictureOptions::new(Size::new(screen.width, screen.height));
        if id.kind == Kind::Pattern {
            let standard = convert::pattern(&files, &options);
            standard.is_ok_and(|standard| {
                Pattern::decode(&standard.bytes).ok() == Pattern::decode(bytes).ok()
            })
        } else {
            let standard = convert::border(&files, &options);
            standard.is_ok_and(|standard| {
                Border::decode(&standard.bytes).ok() == Border::decode(bytes).ok()
            })
        }
    }
}

fn missing(id: ObjectId) -> Limit {
    Limit::Missing(id.on(Page::BASE))
}

fn steps_of(device: &Device, mut bytes: &[u8]) -> Vec<Step> {
    if let Ok(calls) = device.decode_macro(bytes) {
        return calls.into_iter().map(Step::Call).collect();
    }
    // Inferred: a display makes of anything else what it would if a host had sent it.
    let mut steps = Vec::new();
    while let Some(decoded) = device.decode(bytes) {
        steps.push(match decoded.item {
            Item::Call(call) => Step::Call(call),
            Item::Terminal(byte) => Step::Terminal(byte),
            Item::Upload(_) | Item::Unknown => Step::Forbidden,
        });
        bytes = &bytes[decoded.length..];
    }
    if !bytes.is_empty() {
        steps.push(Step::Forbidden);
    }
    steps
}

/// The built-in library's fonts have the measures of the vendor's but not their shapes, so equal
/// measures are all that shows a font from the vendor's files to be a standard one.
fn match_font(id: ObjectId, bytes: &[u8], factory: &[(u8, Font)]) -> (u8, Option<Limit>) {
    let own = match Font::decode(bytes) {
        Ok(font) => font,
        Err(error) => {
            return (
                1,
                Some(Limit::Damaged {
                    id,
                    cause: error.cause,
                }),
            );
        }
    };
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
            font.height() <= own.height() && (has_letters(font) || !has_letters(&own))
        })
        .max_by_key(|(_, font)| (font.height(), font.max_width() <= own.max_width()))
        .map_or(1, |(number, _)| *number);
    (stand_in, Some(Limit::CustomFont { font: id, stand_in }))
}
