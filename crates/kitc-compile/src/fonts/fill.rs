//! Fills each `TextFont` with the characters that the project's texts need.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use kitc_device::{Action, Kind, ObjectId};

use super::codes::{self, Character};
use super::texts::{self, Selection, ShownText};
use super::{PendingFont, bad_font};
use crate::context::Context;
use crate::diagnostic::Checked;
use crate::flow::Flow;
use crate::objects::{Body, FontOrigin};
use crate::text::{Piece, Text};
use crate::{Code, DefinitionId, Objects};

/// Stores the fonts, and enters their codes in the texts that they may show.
pub(crate) fn fill_text_fonts(objects: &mut Objects, flow: &Flow, context: &Context) {
    let pending: Vec<_> = objects
        .all()
        .filter_map(|(key, definition)| Some((key, Arc::clone(definition.pending_font()?))))
        .collect();
    if pending.is_empty() {
        return;
    }
    let texts = texts::list(objects, flow, context.device());
    for (key, _) in &pending {
        objects[*key].body = Body::Missing;
    }
    let is_stored = |(key, _): &(DefinitionId, _)| objects[*key].is_stored();
    let fonts: Vec<_> = pending.into_iter().filter(is_stored).collect();
    if fill(&fonts, &texts, objects, context).is_err() {
        objects.losses.win_font = true;
    }
}

/// For a text from outside the project, with a character that had to give up its usual code.
pub(crate) fn use_text_font_codes(text: &mut Text, objects: &Objects) {
    let fonts = objects.stored().filter_map(|font| font.font());
    let text_fonts = fonts.filter(|font| matches!(font.origin, FontOrigin::TextFont(_)));
    let maps: Vec<_> = text_fonts.filter_map(|font| font.codes.as_ref()).collect();
    for piece in text.pieces_mut() {
        if let Piece::Character { written, in_table } = piece {
            let mut codes = maps.iter().filter_map(|codes| codes.get(written).copied());
            let first = codes.next();
            *in_table = in_table.or(first.filter(|&first| codes.all(|code| code == first)));
        }
    }
}

fn fill(
    fonts: &[(DefinitionId, Arc<PendingFont>)],
    texts: &[ShownText],
    objects: &mut Objects,
    context: &Context,
) -> Checked<()> {
    let mut needs = Needs::new(fonts, texts, objects, context)?;
    let taken: Vec<_> = texts.iter().filter(|text| needs.add(text)).collect();
    let mut held = needs.held;
    for characters in held.iter_mut().filter(|characters| characters.is_empty()) {
        characters.insert(Character::SPACE);
    }

    let string_codes = objects
        .commands()
        .filter_map(|command| match command.call.action()? {
            Action::StringCode(code) => Some(code),
            _ => None,
        });
    // A number in a text that happened to be some letter's code would show it without a warning.
    let pieces = taken.iter().flat_map(|text| text.pieces(objects));
    let numbers = pieces.filter_map(|piece| match piece {
        Piece::Byte(code) => Some(code),
        Piece::Character { .. } => None,
    });
    let codes = codes::assign(
        &held,
        &string_codes.collect(),
        &numbers.collect(),
        context.device(),
    )
    .map_err(|overflow| {
        let ((key, font), count) = (&fonts[overflow.font], held[overflow.font].len());
        codes::too_many(&font.name, count, overflow, objects[*key].place, context)
    })?;

    for text in taken {
        codes.apply(text.pieces_mut(objects));
    }
    let mut outcome = Ok(());
    for ((key, font), characters) in fonts.iter().zip(&held) {
        context.diagnostics.unless_stopped()?;
        outcome = outcome.and(font.finish(characters, &codes, context).map(|converted| {
            objects[*key].bytes = converted.bytes.clone();
            objects[*key].body = Body::Font(Arc::new(converted));
        }));
    }
    outcome
}

/// The fonts that a [`Selection`] stands for. `TextFont`s go by their position in the list.
#[derive(Default)]
struct Candidates {
    selected: Vec<usize>,
    possible: Vec<usize>,
    /// Fonts of other kinds.
    others: Vec<DefinitionId>,
}

/// Collects the characters of each font.
struct Needs<'a> {
    fonts: &'a [(DefinitionId, Arc<PendingFont>)],
    objects: &'a Objects,
    context: &'a Context,
    /// For each font, the characters of the project that its face lacks.
    lacking: Vec<BTreeSet<char>>,
    held: Vec<BTreeSet<Character>>,
    candidates: BTreeMap<&'a Selection, Candidates>,
    /// The characters that have been entered for a selection.
    seen: BTreeMap<&'a Selection, BTreeSet<Character>>,
}

impl<'a> Needs<'a> {
    fn new(
        fonts: &'a [(DefinitionId, Arc<PendingFont>)],
        texts: &'a [ShownText],
        objects: &'a Objects,
        context: &'a Context,
    ) -> Checked<Self> {
        let pieces = texts.iter().flat_map(|text| text.pieces(objects));
        let mut all = BTreeSet::new();
        all.extend(pieces.filter_map(|piece| Some(Character::of(piece)?.written)));
        let lacking = fonts.iter().map(|(key, pending)| {
            let lacking = pending.font.lacking(&all);
            lacking.map_err(|error| bad_font(&pending.name, error, objects[*key].place, context))
        });
        let selected = |(_, font): &(_, Arc<PendingFont>)| font.selected.iter().copied().collect();
        let mut candidates = BTreeMap::new();
        for text in texts {
            candidates
                .entry(&text.selection)
                .or_insert_with(|| Candidates::new(&text.selection, fonts, objects));
        }
        Ok(Self {
            fonts,
            objects,
            context,
            lacking: lacking.collect::<Checked<_>>()?,
            held: fonts.iter().map(selected).collect(),
            candidates,
            seen: BTreeMap::new(),
        })
    }

    /// Says whether the text is to have the codes of the `TextFont`s.
    fn add(&mut self, text: &'a ShownText) -> bool {
        let Candidates {
            selected,
            possible,
            others,
        } = &self.candidates[&text.selection];
        let characters = text.characters(self.objects, self.context.device());
        let foreign: Vec<_> = characters.iter().filter(|c| c.byte().is_none()).collect();
        let holds_foreign = |&key: &DefinitionId| {
            let codes = self.objects[key]
                .font()
                .and_then(|font| font.codes.as_ref());
            codes.is_some_and(|codes| foreign.iter().all(|c| codes.contains_key(&c.written)))
        };
        // A text that only a `WinFont` made possible stays that font's, unless the source says more.
        let is_for_win_font = !foreign.is_empty() && others.iter().any(holds_foreign);
        if selected.is_empty() && (possible.is_empty() || is_for_win_font) {
            return false;
        }

        let seen = self.seen.entry(&text.selection).or_default();
        let mut boxes: BTreeMap<usize, String> = BTreeMap::new();
        for character in characters.into_iter().filter(|&own| seen.insert(own)) {
            let has = |font: usize| !self.lacking[font].contains(&character.written);
            let may_take = |&font: &usize| {
                let own = &self.fonts[font].1.font;
                !own.replaces_ascii() || own.selected().contains(&character.written)
            };
            let open: Vec<_> = possible.iter().copied().filter(may_take).collect();
            // Of the fonts that may be meant, those that lack it evidently are not.
            let has_none = selected.is_empty()
                && !open.iter().any(|&font| has(font))
                && (others.is_empty() || character.byte().is_none());
            let open = open.into_iter().filter(|&font| has_none || has(font));
            for font in selected.iter().copied().chain(open) {
                self.held[font].insert(character);
                if !has(font) {
                    boxes.entry(font).or_default().push(character.written);
                }
            }
        }
        for (font, characters) in boxes {
            let (key, pending) = &self.fonts[font];
            let message = format!(
                "\"{}\" lacks {}, so {} has a box there",
                pending.name,
                spelt(&characters),
                self.objects[*key].id
            );
            let hint = "choose a face that has these characters, or select another font here";
            self.context
                .warn(Code::MissingGlyph, text.place, message, hint);
        }
        true
    }
}

impl Candidates {
    fn new(
        selection: &Selection,
        fonts: &[(DefinitionId, Arc<PendingFont>)],
        objects: &Objects,
    ) -> Self {
        let mut candidates = Self::default();
        let stored = objects.all().filter(|(_, font)| font.id.kind == Kind::Font);
        for (key, font) in stored {
            let is_on = |&page| objects.find(ObjectId { page, ..font.id }) == Some(key);
            let is_selected = selection.numbers.contains(&font.id.number);
            if !(is_selected || selection.is_open) || !selection.pages.iter().any(is_on) {
                continue;
            }
            match fonts.binary_search_by_key(&key, |(own, _)| *own) {
                Ok(position) if is_selected => candidates.selected.push(position),
                Ok(position) => candidates.possible.push(position),
                Err(_) => candidates.others.push(key),
            }
        }
        candidates
    }
}

/// The first few, as in "`温` (U+6E29), `度` (U+5EA6)".
fn spelt(characters: &str) -> String {
    const MOST_SHOWN: usize = 4;
    let name = |c: char| format!("`{c}` (U+{:04X})", u32::from(c));
    let shown: Vec<_> = characters.chars().take(MOST_SHOWN).map(name).collect();
    match characters.chars().count() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
