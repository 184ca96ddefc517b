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

use kitc_device::{Action, Device, Firmware, Kind, ObjectId, Page, Role};
use rayon::prelude::*;

use crate::context::Context;

use crate::encode::signature_hint;
use crate::flow::{Flow, Setting, Settings, is_startup};
use crate::objects::{DefinitionId, MacroCommand, Objects};
use crate::{Code, Diagnostic, Options};

/// A thread takes this many macros at a time.
const MACROS_PER_JOB: usize = 128;

/// A command, and what it meets when it runs.
struct Site<'a> {
    command: &'a MacroCommand,
    action: Option<Action<'a>>,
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
    flow: &'a Flow,
    device: &'static Device,
    /// Takes this thread's reports.
    context: &'a Context,
    has_errors: bool,
    /// Whether every font that the source defines has its glyphs.
    has_all_fonts: bool,
}

/// Runs on all cores. The reports come in the same order however many there are.
pub(crate) fn run(objects: &Objects, flow: &Flow, options: &Options, context: &Context) {
    let device = context.device();
    let mut fonts = objects.stored().filter(|font| font.id.kind == Kind::Font);
    let has_all_fonts = !objects.losses.has(Kind::Font) && fonts.all(|font| font.font().is_some());
    let has_errors = context.diagnostics.earlier_error().is_some();
    let job = |check: &dyn Fn(&Linter)| {
        let context = &Context::new(options);
        context.device.set(Some(device));
        check(&Linter {
            has_errors,
            objects,
            flow,
            device,
            context,
            has_all_fonts,
        });
        context.diagnostics.take()
    };
    let check_commands = || {
        let selected = references::selected_pages(objects);
        let translated = references::translated_pages(objects);
        let macros: Vec<_> = objects.macros().map(|(key, _)| key).collect();
        let reports = macros.par_chunks(MACROS_PER_JOB).flat_map_iter(|macros| {
            job(&|linter| {
                for &key in macros {
                    linter.commands(key, &selected, &translated, options.firmware);
                }
            })
        });
        reports.collect::<Vec<_>>()
    };
    let (of_commands, of_project) = rayon::join(check_commands, || job(&|linter| linter.project()));
    for diagnostic in of_commands.into_iter().chain(of_project) {
        context.report(diagnostic);
    }
}

impl Linter<'_> {
    fn sites(&self, key: DefinitionId) -> impl Iterator<Item = Site<'_>> {
        let commands = self.flow.commands(key, self.objects);
        commands.map(|(command, settings)| Site {
            command,
            action: command.call.action(),
            settings,
            language: None,
        })
    }

    /// The checks that look at one command of a macro at a time.
    fn commands(
        &self,
        key: DefinitionId,
        selected: &BTreeSet<Page>,
        translated: &BTreeSet<Page>,
        firmware: Option<Firmware>,
    ) {
        let (objects, id) = (self.objects, self.objects[key].id);
        // Where no macro selects a page, the host does, which is after the start.
        let host_selects = selected.is_empty() && !is_startup(id, self.device);
        let runs_on = |page: &Page| objects.find(id.on(*page)) == Some(key);
        let pages: Vec<_> = translated.iter().copied().filter(runs_on).collect();
        // A column of `Translations` is meant to be shown, even if no macro selects it yet.
        let is_unselected = |page: &Page| !objects.cells.is_empty() && !selected.contains(page);
        let columns: Vec<_> = pages.iter().copied().filter(is_unselected).collect();
        for site in self.sites(key) {
            self.ranges(&site);
            self.firmware(&site, firmware);
            self.inline_picture(&site);
            self.references(&site, selected);
            if site.command.is_encoded {
                self.corners(&site);
                self.scale_format(&site);
                self.picture_extent(&site);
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
        }
    }

    /// The checks that look at the project as a whole.
    fn project(&self) {
        let mut graph = calls::CallGraph::default();
        let mut key_events = keys::KeyEvents::default();
        for (key, _) in self.objects.macros() {
            graph.note_faults(key, self.objects);
            for site in self.sites(key) {
                graph.add(key, &site, self.objects);
                self.note_key_event(&mut key_events, key, &site);
            }
        }
        self.font_sizes();
        self.calls(&graph);
        self.power_on_macro();
        self.keys(key_events);
        self.translations();
        self.direction();
        self.smooth_colours(self.flow);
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
