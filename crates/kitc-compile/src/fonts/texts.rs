//! Lists the project's texts, each with the fonts that may show it.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use kitc_device::{Device, ESCAPE, Kind, NEW_LINE, ObjectId, Page};

use super::codes::Character;
use crate::encode::TextKind;
use crate::flow::{Flow, Setting, Settings};
use crate::macro_item::MacroItem;
use crate::objects::Body;
use crate::text::{Piece, Text};
use crate::{DefinitionId, MacroCommand, Objects, Place};

/// Which fonts may show a text.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Selection {
    /// The numbers of those that are selected for it.
    pub numbers: BTreeSet<u8>,
    /// Whether the source leaves the font open somewhere, so that it may be any.
    pub is_open: bool,
    pub pages: Vec<Page>,
}

/// The part of a string, or of a command's text, that one font shows.
pub(super) struct ShownText {
    definition: DefinitionId,
    /// The command's position in its macro.
    item: usize,
    range: Range<usize>,
    pub place: Place,
    pub selection: Selection,
}

impl ShownText {
    pub fn pieces(&self, objects: &Objects) -> Vec<Piece> {
        let definition = &objects[self.definition];
        let of_command = || definition.items().get(self.item)?.command()?.text.as_ref();
        let text = definition.text().or_else(of_command);
        let pieces = text.into_iter().flat_map(Text::iter);
        pieces.take(self.range.end).skip(self.range.start).collect()
    }

    pub fn pieces_mut<'o>(&self, objects: &'o mut Objects) -> &'o mut [Piece] {
        let text = match &mut objects[self.definition].body {
            Body::String(text) => Some(text),
            Body::Macro(items) => match items.get_mut(self.item) {
                Some(MacroItem::Command(command)) => command.text.as_mut(),
                _ => None,
            },
            _ => None,
        };
        text.map_or(&mut [], |text| &mut text.pieces_mut()[self.range.clone()])
    }

    /// Those that need a glyph, which a mark does only behind a backslash.
    pub fn characters(&self, objects: &Objects, device: &Device) -> BTreeSet<Character> {
        let obeyed = device.text_syntax().marks();
        let mut is_escaped = false;
        let mut is_drawn = |piece: &Piece| {
            let mark = piece
                .byte()
                .ok()
                .filter(|code| !is_escaped && obeyed.contains(code));
            is_escaped = mark == Some(ESCAPE);
            mark.is_none()
        };
        let drawn = self.pieces(objects).into_iter().filter(&mut is_drawn);
        drawn.filter_map(Character::of).collect()
    }
}

pub(super) fn list(objects: &Objects, flow: &Flow, device: &Device) -> Vec<ShownText> {
    let pages_of = |key: DefinitionId| -> Vec<Page> {
        let is_in_force = |&page: &Page| objects.find(objects[key].id.on(page)) == Some(key);
        Page::all().filter(is_in_force).collect()
    };
    let mut texts = Vec::new();
    let mut fonts_of_strings: BTreeMap<ObjectId, BTreeSet<Option<u8>>> = BTreeMap::new();
    for (key, definition) in objects.macros() {
        let own_pages = pages_of(key);
        let items = definition.items().iter().enumerate();
        let positions = items.filter_map(|(item, own)| own.command().map(|_| item));
        for (item, (command, settings)) in positions.zip(flow.commands(key, objects)) {
            // Page 0 is also what the flow assumes where only the host selects pages.
            let pages = || match settings.page() {
                Some(page) if page != Page::BASE => vec![page],
                _ if own_pages.is_empty() => Page::all().collect(),
                _ => own_pages.clone(),
            };
            let (parts, strings) = parts(command, &settings, device);
            for (kind, range) in parts {
                let number = settings.get(kind.font_setting());
                for &string in &strings {
                    fonts_of_strings.entry(string).or_default().insert(number);
                }
                texts.push(ShownText {
                    definition: key,
                    item,
                    range,
                    place: command.text_place(),
                    selection: Selection {
                        numbers: number.into_iter().collect(),
                        is_open: number.is_none(),
                        pages: pages(),
                    },
                });
            }
        }
    }
    let is_text_font = |number: u8| {
        let mut fonts = objects.on_any_page(ObjectId::new(Kind::Font, number));
        fonts.any(|key| objects[key].pending_font().is_some())
    };
    for (key, string) in objects.all().filter(|(_, string)| string.is_stored()) {
        let Some(text) = string.text() else { continue };
        let fonts = fonts_of_strings.get(&string.id.on(Page::BASE));
        let known = || fonts.into_iter().flatten().copied();
        texts.push(ShownText {
            definition: key,
            item: 0,
            range: 0..text.iter().count(),
            place: string.place,
            selection: Selection {
                numbers: known().flatten().collect(),
                // A host may show it in any font, unless it is evidently meant for another kind.
                is_open: fonts.is_none() || known().any(|number| number.is_none_or(is_text_font)),
                pages: pages_of(key),
            },
        });
    }
    texts
}

/// What each font shows of a command's text, and the stored strings that follow it.
fn parts(
    command: &MacroCommand,
    settings: &Settings,
    device: &Device,
) -> (Vec<(TextKind, Range<usize>)>, Vec<ObjectId>) {
    let Some((kind, text)) = TextKind::of(&command.call).zip(command.text.as_ref()) else {
        return Default::default();
    };
    let codes = text.rough_bytes();
    let string_code = settings.get(Setting::StringCode).unwrap_or(0);
    let own = kitc_engine::split_at_string_code(&codes, string_code).0;
    let start = kind.lead(own.first().copied()).min(own.len());
    let parts = match kind {
        TextKind::MenuLabel => {
            let label = device.text_syntax().split(own, NEW_LINE).0.len().max(start);
            vec![
                (kind, start..label),
                (TextKind::MenuItems, label..own.len()),
            ]
        }
        _ => vec![(kind, start..own.len())],
    };
    (parts, settings.strings_in(&codes))
}
