//! Mistakes that compile, and would otherwise show only on a display.
//!
//! A lint that cannot be sure stays silent. That holds for what errors have left unknown, too.

mod calls;
mod characters;
mod corners;
mod direction;
mod factory;
mod geometry;
mod hardware;
mod keys;
mod labels;
mod lettering;
mod references;
mod smooth;

use std::collections::BTreeSet;

use kitc_device::{Device, Firmware, Kind, ObjectId, Page, Role};

use crate::context::Context;

use crate::encode::signature_hint;
use crate::flow::{Flow, Setting, Settings, is_startup};
use crate::objects::{MacroCommand, Objects};
use crate::{Code, Diagnostic};

/// A command, and what it meets when it runs.
struct Site<'a> {
    command: &'a MacroCommand,
    settings: Settings,
    /// The page of one translation, if the command may run on several.
    language: Option<Page>,
}

impl Site<'_> {
    /// The stored strings that the command's text names.
    fn strings(&self) -> BTreeSet<ObjectId> {
        let text = self.command.text.as_ref().and(self.command.call.data());
        self.settings.strings_in(text.unwrap_or_default())
    }

    /// The end of a message that holds for one translation only.
    fn in_language(&self) -> String {
        self.language
            .filter(|&page| page != Page::BASE)
            .map_or_else(String::new, |page| {
                format!(", with the strings of page {page}")
            })
    }
}

struct Linter<'a> {
    objects: &'a Objects,
    device: &'static Device,
    context: &'a Context,
    /// Whether every font that the source defines has its glyphs.
    has_all_fonts: bool,
}

pub(crate) fn run(objects: &Objects, flow: &Flow, firmware: Option<Firmware>, context: &Context) {
    let device = context.device();
    let mut fonts = objects.stored().filter(|font| font.id.kind == Kind::Font);
    let linter = Linter {
        objects,
        device,
        context,
        has_all_fonts: !objects.losses.has(Kind::Font) && fonts.all(|font| font.font().is_some()),
    };
    let mut graph = calls::CallGraph::default();
    let mut key_events = keys::KeyEvents::default();
    let languages = references::selected_pages(objects);
    let translated = references::translated_pages(objects);
    for (key, definition) in objects.macros() {
        // Where no macro selects a page, the host does, which is after the start.
        let host_selects = languages.is_empty() && !is_startup(definition.id, device);
        let runs_on = |page: &Page| objects.find(definition.id.on(*page)) == Some(key);
        let pages: Vec<_> = translated.iter().copied().filter(runs_on).collect();
        // A column of `Translations` is meant to be shown, even if no macro selects it yet.
        let is_unselected = |page: &Page| !objects.cells.is_empty() && !languages.contains(page);
        let columns: Vec<_> = pages.iter().copied().filter(is_unselected).collect();
        graph.note_faults(key, objects);
        for (command, settings) in flow.commands(key, objects) {
            let site = Site {
                command,
                settings,
                language: None,
            };
            linter.ranges(&site);
            linter.firmware(&site, firmware);
            linter.inline_picture(&site);
            linter.references(&site, &languages);
            if command.is_encoded {
                linter.corners(&site);
                linter.scale_format(&site);
                linter.picture_extent(&site);
                linter.lettering(&site);
                let pages = match settings.page() {
                    _ if settings.is_faulty(Setting::Page) => &[][..],
                    None => &pages,
                    _ if host_selects => &pages,
                    Some(Page::BASE) => &columns,
                    Some(_) => &[],
                };
                linter.translated_lettering(&site, pages);
            }
            graph.add(key, &site, objects);
            linter.note_key_event(&mut key_events, key, &site);
        }
    }
    linter.font_sizes();
    linter.calls(&graph);
    linter.power_on_macro();
    linter.keys(key_events);
    linter.translations();
    linter.direction();
    linter.smooth_colours(flow);
    linter.factory_objects();
}

impl Linter<'_> {
    /// Reports that a text has no room. A translation is at fault in its cell.
    fn report_excess(&self, site: &Site, mut diagnostic: Diagnostic) {
        let strings = site.strings().into_iter();
        let shown = strings.filter_map(|id| site.settings.resolve(id, self.objects));
        let cells = shown.map(|key| &self.objects[key]).filter(|string| {
            let cell = self.objects.cells.get(&string.id);
            cell.is_some_and(|cell| cell.place == string.place)
        });
        if let Some(longest) = cells.max_by_key(|string| string.bytes.len()) {
            diagnostic.place = Some(longest.place);
            diagnostic
                .hints
                .insert(0, "shorten this text, or break it into two lines".into());
            diagnostic = diagnostic.related(site.command.place, "it is shown here");
        }
        self.context.report(diagnostic);
    }

    fn ranges(&self, site: &Site) {
        let call = &site.command.call;
        for excess in call.out_of_range(site.settings.orientation()) {
            if !(0..=excess.param.wire.max()).contains(&excess.value) {
                continue; // Not fitting at all is an error already.
            }
            let place = site.command.value_place(excess.index);
            let diagnostic = if matches!(excess.param.role, Role::X | Role::Y) {
                let message = format!(
                    "`{}` is {}, and the screen has {}",
                    excess.param.name, excess.value, excess.allowed
                );
                Diagnostic::new(Code::OffScreen, place, message)
                    .hint("coordinates count from 0; the display takes the last pixel in its place")
            } else {
                let meaning = excess.param.explanation();
                let meaning =
                    (!meaning.is_empty()).then(|| format!("`{}`: {meaning}", excess.param.name));
                Diagnostic::new(Code::OutOfRange, place, excess.to_string())
                    .hint(signature_hint(call.command))
                    .hint_if(meaning)
            };
            self.context.report(diagnostic);
        }
    }
}
