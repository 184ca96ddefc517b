//! The objects of a project as the first pass leaves them.

use std::collections::{BTreeMap, HashMap};

use kitc_assets::Size;
use kitc_assets::font::Font;
use kitc_device::{Call, Kind, ObjectId, Page};
use kitc_syntax::Span;

use crate::Place;
use crate::export::MacroExport;
use crate::text::Text;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DefinitionId(usize);

pub(crate) struct Definition {
    pub id: ObjectId,
    pub place: Place,
    /// The constant that gives its number.
    pub name: Option<String>,
    pub body: Body,
    /// As stored. Macros and strings get theirs in the second pass.
    pub bytes: Vec<u8>,
}

pub(crate) enum Body {
    Macro {
        steps: Vec<Step>,
        export: Option<MacroExport>,
    },
    String(Text),
    Font(DraftFont),
    Picture(Size),
    /// Waiting for conversion, or faulty.
    Missing,
}

pub(crate) struct DraftFont {
    pub font: Font,
    /// Only a `WinFont` knows which characters it holds.
    pub codes: Option<BTreeMap<char, u8>>,
}

pub(crate) enum Step {
    Command(DraftCommand),
    Raw(Vec<u8>),
}

pub(crate) struct DraftCommand {
    /// Until the second pass, its last value is empty if there is a `text`.
    pub call: Call,
    pub text: Option<Text>,
    pub place: Place,
    /// One for each parameter.
    pub value_spans: Vec<Span>,
    /// Of an inline picture.
    pub picture_size: Option<Size>,
}

impl DraftCommand {
    pub fn value_place(&self, index: usize) -> Place {
        Place {
            span: self
                .value_spans
                .get(index)
                .copied()
                .unwrap_or(self.place.span),
            ..self.place
        }
    }

    pub fn text_place(&self) -> Place {
        self.value_place(self.value_spans.len().saturating_sub(1))
    }
}

impl Definition {
    pub fn steps(&self) -> &[Step] {
        match &self.body {
            Body::Macro { steps, .. } => steps,
            _ => &[],
        }
    }

    fn is_empty_macro(&self) -> bool {
        matches!(&self.body, Body::Macro { steps, .. } if steps.is_empty())
    }

    pub fn commands(&self) -> impl Iterator<Item = &DraftCommand> {
        self.steps().iter().filter_map(|step| match step {
            Step::Command(command) => Some(command),
            Step::Raw(_) => None,
        })
    }

    pub fn font(&self) -> Option<&DraftFont> {
        match &self.body {
            Body::Font(font) => Some(font),
            _ => None,
        }
    }

    pub fn size(&self) -> Option<Size> {
        match self.body {
            Body::Picture(size) => Some(size),
            _ => None,
        }
    }
}

#[derive(Default)]
pub(crate) struct Draft {
    definitions: Vec<Definition>,
    latest: HashMap<ObjectId, DefinitionId>,
}

impl Draft {
    pub fn add(&mut self, definition: Definition) -> DefinitionId {
        let key = DefinitionId(self.definitions.len());
        self.latest.insert(definition.id, key);
        self.definitions.push(definition);
        key
    }

    /// The definition of exactly this id.
    pub fn get(&self, id: ObjectId) -> Option<DefinitionId> {
        self.latest.get(&id).copied()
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

    /// In source order, with those that a later one replaces.
    pub fn all(&self) -> impl Iterator<Item = (DefinitionId, &Definition)> {
        self.definitions
            .iter()
            .enumerate()
            .map(|(at, definition)| (DefinitionId(at), definition))
    }

    /// In source order, without those that a later one replaces.
    pub fn stored(&self) -> impl Iterator<Item = (DefinitionId, &Definition)> {
        self.all()
            .filter(|(key, definition)| self.get(definition.id) == Some(*key))
    }

    pub fn macros(&self) -> impl Iterator<Item = (DefinitionId, &Definition)> {
        self.stored()
            .filter(|(_, definition)| matches!(definition.id.kind, Kind::Macro(_)))
    }

    pub fn into_definitions(self) -> Vec<Definition> {
        self.definitions
    }
}

impl std::ops::Index<DefinitionId> for Draft {
    type Output = Definition;

    fn index(&self, key: DefinitionId) -> &Definition {
        &self.definitions[key.0]
    }
}

impl std::ops::IndexMut<DefinitionId> for Draft {
    fn index_mut(&mut self, key: DefinitionId) -> &mut Definition {
        &mut self.definitions[key.0]
    }
}
