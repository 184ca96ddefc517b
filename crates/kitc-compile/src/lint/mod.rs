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

use kitc_device::{Action, Command, Device, Firmware, Kind, ObjectId, Page, Role};

use crate::context::Context;

use crate::encode::signature_hint;
use crate::flow::{Flow, Setting, Settings, is_startup};
use crate::macro_item::MacroCommand;
use crate::objects::{DefinitionId, Objects};
use crate::parallel::{self, DEFINITIONS_PER_JOB};
use crate::text::Text;
use crate::{Code, Diagnostic};

/// A command, and what it meets when it runs.
struct Site<'a> {
    command: &'a MacroCommand,
    action: Option<Action<'a>>,
    swapped_corners: Option<corners::Swapped>,
    /// Whether the datasheet allows all its values.
    is_in_range: bool,
    /// It has no text, or only ASCII that no code table changes.
    is_ascii: bool,
    settings: Settings,
    /// The page of one translation, if the command may run on several.
    language: Option<Page>,
}

impl Site<'_> {
    /// The stored strings that the command's text names.
    fn strings(&self) -> Vec<ObjectId> {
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
    flow: &'a Flow,
    device: &'static Device,
    context: &'a Context,
    /// Whether every font that the source defines has its glyphs.
    has_all_fonts: bool,
    /// For each command of the display.
    subjects: &'a [Subjects],
}

/// What a command's parameters give the checks to look at.
#[derive(Clone, Copy)]
struct Subjects {
    /// The index of the first value of an area.
    corners: Option<usize>,
    names_objects: bool,
}

impl Subjects {
    fn of(command: &Command) -> Self {
        Self {
            corners: corners::find(command),
            names_objects: command.params.iter().any(|param| param.object(1).is_some()),
        }
    }
}

/// What the checks of the whole project need to know of each command.
#[derive(Default)]
struct Gathered {
    graph: calls::CallGraph,
    key_events: keys::KeyEvents,
}

pub(crate) fn run(objects: &Objects, flow: &Flow, firmware: Option<Firmware>, context: &Context) {
    let device = context.device();
    let mut fonts = objects.stored().filter(|font| font.id.kind == Kind::Font);
    let has_all_fonts = !objects.losses.has(Kind::Font) && fonts.all(|font| font.font().is_some());
    let subjects = &Vec::from_iter(device.commands().iter().map(Subjects::of));
    let translated = references::translated_pages(objects);
    let macros: Vec<_> = objects.macros().map(|(key, _)| key).collect();
    let parts = parallel::map(
        macros.chunks(DEFINITIONS_PER_JOB),
        context,
        |macros, context| {
            let linter = Linter::new(objects, flow, context, has_all_fonts, subjects);
            let mut gathered = Gathered::default();
            for &key in *macros {
                linter.commands(key, &translated, firmware, &mut gathered);
            }
            gathered
        },
    );
    let mut whole = Gathered::default();
    for part in parts {
        whole.graph.merge(part.graph);
        whole.key_events.merge(part.key_events);
    }
    Linter::new(objects, flow, context, has_all_fonts, subjects).project(whole);
}

impl<'a> Linter<'a> {
    /// Each thread has its own, since a context cannot be shared.
    fn new(
        objects: &'a Objects,
        flow: &'a Flow,
        context: &'a Context,
        has_all_fonts: bool,
        subjects: &'a [Subjects],
    ) -> Self {
        Self {
            objects,
            flow,
            device: context.device(),
            context,
            has_all_fonts,
            subjects,
        }
    }

    /// The checks that look at one command of a macro at a time.
    fn commands(
        &self,
        key: DefinitionId,
        translated: &BTreeSet<Page>,
        firmware: Option<Firmware>,
        Gathered { graph, key_events }: &mut Gathered,
    ) {
        let selected = &self.flow.selected_pages;
        let (objects, id) = (self.objects, self.objects[key].id);
        // Where no macro selects a page, the host does, which is after the start.
        let host_selects = selected.is_empty() && !is_startup(id, self.device);
        let runs_on = |page: &Page| objects.find(id.on(*page)) == Some(key);
        let pages: Vec<_> = translated.iter().copied().filter(runs_on).collect();
        // A column of `Translations` is meant to be shown, even if no macro selects it yet.
        let is_unselected = |page: &Page| !objects.cells.is_empty() && !selected.contains(page);
        let columns: Vec<_> = pages.iter().copied().filter(is_unselected).collect();
        graph.note_faults(key, objects);
        for (command, settings) in self.flow.commands(key, objects) {
            let Subjects {
                corners,
                names_objects,
            } = self.subjects[command.call.command.index];
            let site = Site {
                command,
                action: command.call.action(),
                swapped_corners: corners.and_then(|first| corners::swapped(&command.call, first)),
                is_in_range: command.call.is_in_range(settings.orientation()),
                is_ascii: command.text.as_ref().is_none_or(Text::is_ascii),
                settings,
                language: None,
            };
            if !site.is_in_range {
                self.ranges(&site);
            }
            self.firmware(&site, firmware);
            self.inline_picture(&site);
            if names_objects || command.text.is_some() {
                self.references(&site, selected);
            }
            if site.command.is_encoded {
                self.corners(&site);
                self.picture_extent(&site);
            }
            if site.command.is_encoded && command.call.data().is_some() {
                self.scale_format(&site);
                self.lettering(&site);
                let pages = match site.settings.page() {
                    _ if site.settings.is_faulty(Setting::Page) => &[][..],
                    None => &pages,
                    _ if host_selects => &pages,
                    Some(Page::BASE) => &columns,
                    Some(_) => &[],
                };
                self.translated_lettering(&site, pages);
            }
            if let Some(text) = command.text.as_ref().filter(|_| !site.is_ascii) {
                self.direction(text, command.text_place());
            }
            graph.add(key, &site, objects);
            self.note_key_event(key_events, &site);
        }
        key_events.end_macro(key, objects[key].items());
    }

    /// The checks that look at the project as a whole.
    fn project(&self, Gathered { graph, key_events }: Gathered) {
        self.font_sizes();
        self.calls(&graph);
        self.power_on_macro();
        self.keys(key_events);
        self.translations();
        for string in self.objects.stored() {
            if let Some(text) = string.text() {
                self.direction(text, string.place);
            }
        }
        self.smooth_colours();
        self.factory_objects();
    }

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
