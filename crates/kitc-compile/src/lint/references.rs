//! Objects that commands use and the project lacks.

use std::collections::{BTreeMap, BTreeSet};

use kitc_device::{Kind, ObjectId, Op, Page};

use super::{Linter, Site};
use crate::flow::Setting;
use crate::objects::Objects;
use crate::{Code, Diagnostic, Place};

/// The pages that have strings.
pub(super) fn translated_pages(objects: &Objects) -> BTreeSet<Page> {
    let ids = objects.stored().map(|definition| definition.id);
    ids.filter(|id| id.kind == Kind::String)
        .map(|id| id.page)
        .collect()
}

impl Linter<'_> {
    pub(super) fn references(&self, site: &Site, selected_pages: &BTreeSet<Page>) {
        let command = site.command;
        let is_missing = |id: &ObjectId| match site.settings.page() {
            _ if self.objects.losses.has(id.kind) => false,
            Some(page) => self.objects.find(id.on(page)).is_none(),
            None if site.settings.is_faulty(Setting::Page) => {
                self.objects.on_any_page(*id).next().is_none()
            }
            None if selected_pages.is_empty() => self.objects.get(*id).is_none(),
            None => selected_pages
                .iter()
                .any(|&page| self.objects.find(id.on(page)).is_none()),
        };
        // These give an event a macro's number; an unused number is the way to switch one off.
        let assigns = matches!(
            command.call.op(),
            Op::AssignBitMacro | Op::AssignMatrixMacro | Op::AssignAnalogMacro
        );
        let mut places = Vec::new();
        let objects = command.call.objects().into_iter();
        for id in objects.filter(|id| !assigns && is_missing(id)) {
            let index = (command.call.number_args())
                .position(|(param, number)| param.object(number) == Some(id));
            // The middle of a range has no value of its own, and gets one warning.
            let place = index.map_or(command.place, |index| command.value_place(index));
            if places.iter().all(|(_, known)| *known != place) {
                places.push((id, place));
            }
        }
        let strings = site.strings().into_iter().filter(is_missing);
        places.extend(strings.map(|id| (id, command.text_place())));
        for (id, place) in places {
            self.missing(id, place, site);
        }
    }

    fn missing(&self, id: ObjectId, place: Place, site: &Site) {
        let pages: Vec<_> = self
            .objects
            .on_any_page(id)
            .map(|key| self.objects[key].id.page.to_string())
            .collect();
        let (directive, number) = (id.kind.directive(), id.number);
        let diagnostic = match id.kind {
            _ if !pages.is_empty() => {
                let here = site.settings.page().filter(|page| *page != Page::BASE);
                let lacking = here.map_or("not on page 0".to_owned(), |page| {
                    format!("neither on page {page} nor on page 0")
                });
                let message = format!(
                    "{id} is defined on page {}, and {lacking}",
                    pages.join(", ")
                );
                Diagnostic::new(Code::UndefinedReference, place, message)
                    .hint("define it on page 0 too: every page falls back to that")
            }
            Kind::Font | Kind::Pattern | Kind::Border => {
                let include = format!("default_{}.kmi", id.kind.noun());
                let message = format!(
                    "the project does not store {id}, and flashing removes the factory one"
                );
                let mut usual = kitc_library::defaults(self.device).into_iter();
                let usual = usual.find(|usual| (usual.kind, usual.number) == (id.kind, number));
                let file = usual.map(|usual| usual.files.join(">, <"));
                let hint = format!(
                    "add `{directive}: {number}, <{}>`, or `Include <{include}>` for all the usual ones",
                    file.as_deref().unwrap_or("file")
                );
                Diagnostic::new(Code::NotStored, place, message).hint(hint)
            }
            _ => {
                let hint = format!("define it with `{directive}: {number}`, or correct the number");
                Diagnostic::new(
                    Code::UndefinedReference,
                    place,
                    format!("{id} is not defined"),
                )
                .hint(self.other_macro_kind(id).unwrap_or(hint))
            }
        };
        self.context.report(diagnostic);
    }

    /// Each kind of macro has its own numbers and its own command, which is easy to mix up.
    fn other_macro_kind(&self, id: ObjectId) -> Option<String> {
        let is_macro = matches!(id.kind, Kind::Macro(_));
        self.device.kinds().filter(|_| is_macro).find_map(|kind| {
            let Kind::Macro(other) = kind else {
                return None;
            };
            let command = self.device.command_for(Op::RunMacro(other))?;
            let other = self.objects[self.objects.get(ObjectId { kind, ..id })?].id;
            Some(format!(
                "there is a {other}, which #{} runs",
                command.letters
            ))
        })
    }

    pub(super) fn translations(&self) {
        if self.objects.losses.has(Kind::String) {
            return;
        }
        for (&id, cell) in &self.objects.cells {
            if self.objects.get(id).is_none() {
                let hint = match id.page {
                    Page::BASE => "fill in this cell; the other languages fall back to it",
                    _ => "fill in this cell; until then the display shows the text of page 0",
                };
                self.context
                    .warn(Code::MissingTranslation, cell.place, &cell.value, hint);
            }
        }
        let strings = self
            .objects
            .stored()
            .filter(|string| string.id.kind == Kind::String);
        let languages = translated_pages(self.objects);
        let mut first_of_number = BTreeMap::new();
        for string in strings {
            first_of_number.entry(string.id.number).or_insert(string);
        }
        for (number, string) in first_of_number {
            let lacking = languages.iter().filter(|&&page| {
                let id = string.id.on(page);
                self.objects.get(id).is_none() && !self.objects.cells.contains_key(&id)
            });
            let lacking: Vec<_> = lacking.map(Page::to_string).collect();
            if let Some(page) = lacking.first() {
                let message = format!(
                    "string {number} is missing on page {}, where other strings are translated",
                    lacking.join(", ")
                );
                let hint = format!(
                    "add `String: {number}[{page}], \"...\"`; a page without it shows the one of page 0"
                );
                self.context
                    .warn(Code::MissingTranslation, string.place, message, hint);
            }
        }
    }
}
