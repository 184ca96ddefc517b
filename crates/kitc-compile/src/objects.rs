//! The objects that a project defines.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use kitc_assets::Size;
use kitc_assets::font::{Drawback, Font, FontWarning, Smoothing};
use kitc_device::{Kind, MacroKind, ObjectId, Page};

use crate::fonts::PendingFont;
use crate::macro_item::{MacroCommand, MacroItem};
use crate::text::Text;
use crate::{Place, Placed};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DefinitionId(pub(crate) usize);

pub struct Definition {
    pub id: ObjectId,
    /// The directive.
    pub place: Place,
    /// The constant that gives its number.
    pub name: Option<String>,
    /// As stored. A macro with errors has the bytes of its sound commands.
    pub bytes: Vec<u8>,
    pub(crate) body: Body,
    status: Status,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Stored,
    /// A later definition has the same id.
    Replaced,
    /// A macro whose directive is faulty or missing. Its commands are checked all the same.
    Unnumbered,
}

pub(crate) enum Body {
    Macro(Vec<MacroItem>),
    String(Text),
    Font(Arc<ConvertedFont>),
    /// A `TextFont`, until all texts are read.
    PendingFont(Arc<PendingFont>),
    Picture(Size),
    /// A picture that the vendor's tools made, in a format that kitc cannot read.
    Bh7,
    /// Waiting for conversion, or faulty.
    Missing,
}

pub struct ConvertedFont {
    pub font: Font,
    /// Only a `WinFont` or a `TextFont` knows which characters it holds.
    pub codes: Option<BTreeMap<char, u8>>,
    pub(crate) origin: FontOrigin,
    pub(crate) warnings: Vec<FontWarning>,
    pub(crate) bytes: Vec<u8>,
}

pub(crate) enum FontOrigin {
    File,
    WinFont {
        /// As a `TextFont` would name it, with the quotes.
        face: String,
        em: u16,
        drawback: Option<Drawback>,
    },
    TextFont(Option<Smoothing>),
}

impl ConvertedFont {
    pub(crate) fn new(font: Font, bytes: Vec<u8>) -> Self {
        Self {
            font,
            bytes,
            codes: None,
            origin: FontOrigin::File,
            warnings: Vec::new(),
        }
    }

    /// The decoded glyphs stay in memory, and can be far larger than their stored form.
    pub(crate) fn pixels(&self) -> usize {
        self.font
            .glyphs()
            .map(|(_, glyph)| glyph.size().area())
            .sum()
    }
}

impl Definition {
    pub(crate) fn items(&self) -> &[MacroItem] {
        match &self.body {
            Body::Macro(items) => items,
            _ => &[],
        }
    }

    fn is_empty_macro(&self) -> bool {
        matches!(&self.body, Body::Macro(items) if items.is_empty())
    }

    pub fn commands(&self) -> impl Iterator<Item = &MacroCommand> {
        self.items().iter().filter_map(MacroItem::command)
    }

    pub fn font(&self) -> Option<&ConvertedFont> {
        match &self.body {
            Body::Font(font) => Some(font),
            _ => None,
        }
    }

    pub(crate) fn pending_font(&self) -> Option<&Arc<PendingFont>> {
        match &self.body {
            Body::PendingFont(font) => Some(font),
            _ => None,
        }
    }

    pub(crate) fn text(&self) -> Option<&Text> {
        match &self.body {
            Body::String(text) => Some(text),
            _ => None,
        }
    }

    pub fn is_stored(&self) -> bool {
        self.status == Status::Stored
    }

    /// The size of a picture of any kind.
    pub fn size(&self) -> Option<Size> {
        match self.body {
            Body::Picture(size) => Some(size),
            _ => None,
        }
    }
}

/// What faulty lines may have defined. A check that would count on it stays silent.
#[derive(Default)]
pub(crate) struct Losses {
    /// An include, which may have held anything.
    pub file: bool,
    /// The kinds of which an object's number is not known.
    pub kinds: BTreeSet<Kind>,
    /// A `WinFont` or a `TextFont`, which may have given any character a code.
    pub win_font: bool,
    pub code_table: bool,
}

impl Losses {
    pub fn has(&self, kind: Kind) -> bool {
        self.file || self.kinds.contains(&kind)
    }
}

#[derive(Default)]
pub struct Objects {
    definitions: Vec<Definition>,
    /// For each kind and page, the latest definition of each number. Most commands look one up.
    latest: Vec<Vec<Option<DefinitionId>>>,
    /// The cells of `Translations`, each with what to say if its string stays undefined.
    pub(crate) cells: BTreeMap<ObjectId, Placed<String>>,
    pub(crate) losses: Losses,
}

impl Objects {
    /// Enters an object that has no content yet.
    pub(crate) fn add(&mut self, id: ObjectId, place: Place, name: Option<String>) -> DefinitionId {
        let key = self.push(id, place, Status::Stored);
        self[key].name = name;
        let (table, number) = (table_of(id), usize::from(id.number));
        self.latest
            .resize(self.latest.len().max(table + 1), Vec::new());
        let table = &mut self.latest[table];
        table.resize(table.len().max(number + 1), None);
        if let Some(earlier) = table[number].replace(key) {
            self[earlier].status = Status::Replaced;
        }
        key
    }

    pub(crate) fn add_unnumbered_macro(&mut self, place: Place) -> DefinitionId {
        self.push(
            ObjectId::new(Kind::Macro(MacroKind::Touch), 0),
            place,
            Status::Unnumbered,
        )
    }

    fn push(&mut self, id: ObjectId, place: Place, status: Status) -> DefinitionId {
        let body = match id.kind {
            Kind::Macro(_) => Body::Macro(Vec::new()),
            _ => Body::Missing,
        };
        self.definitions.push(Definition {
            id,
            place,
            name: None,
            bytes: Vec::new(),
            body,
            status,
        });
        DefinitionId(self.definitions.len() - 1)
    }

    /// The definition of exactly this id.
    pub fn get(&self, id: ObjectId) -> Option<DefinitionId> {
        *self.latest.get(table_of(id))?.get(usize::from(id.number))?
    }

    /// The definition that the display uses: that of the id's page, else that of page 0.
    /// An empty macro is not stored, so it hides nothing.
    pub fn find(&self, id: ObjectId) -> Option<DefinitionId> {
        let own = self.get(id);
        own.filter(|&key| !self[key].is_empty_macro())
            .or_else(|| self.get(id.on(Page::BASE)))
            .or(own)
    }

    /// The definitions of this kind and number on all pages.
    pub fn on_any_page(&self, id: ObjectId) -> impl Iterator<Item = DefinitionId> {
        Page::all().filter_map(move |page| self.get(id.on(page)))
    }

    /// In source order, with those that are not stored.
    pub fn all(&self) -> impl Iterator<Item = (DefinitionId, &Definition)> {
        (0..).map(DefinitionId).zip(&self.definitions)
    }

    pub(crate) fn keys(&self) -> impl Iterator<Item = DefinitionId> + use<> {
        (0..self.definitions.len()).map(DefinitionId)
    }

    pub fn stored(&self) -> impl Iterator<Item = &Definition> {
        self.definitions
            .iter()
            .filter(|definition| definition.is_stored())
    }

    /// The macros that may run: all but those that a later one replaces.
    pub(crate) fn macros(&self) -> impl Iterator<Item = (DefinitionId, &Definition)> {
        self.all().filter(|(_, definition)| {
            matches!(definition.body, Body::Macro(_)) && definition.status != Status::Replaced
        })
    }

    pub(crate) fn commands(&self) -> impl Iterator<Item = &MacroCommand> {
        self.macros()
            .flat_map(|(_, definition)| definition.commands())
    }
}

fn table_of(id: ObjectId) -> usize {
    id.kind.index() * usize::from(Page::COUNT) + usize::from(id.page.number())
}

impl std::ops::Index<DefinitionId> for Objects {
    type Output = Definition;

    fn index(&self, key: DefinitionId) -> &Definition {
        &self.definitions[key.0]
    }
}

impl std::ops::IndexMut<DefinitionId> for Objects {
    fn index_mut(&mut self, key: DefinitionId) -> &mut Definition {
        &mut self.definitions[key.0]
    }
}
