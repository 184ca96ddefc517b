//! The third pass: mistakes that compile, and would otherwise show only on a display.
//!
//! A lint that cannot be sure stays silent.

mod calls;
mod characters;
mod factory;
mod geometry;
mod hardware;
mod labels;
mod lettering;
mod references;

use std::collections::BTreeSet;

use kitc_device::{Device, Firmware, Kind, ObjectId, Page, Role, Value};

use crate::diagnostic::Diagnostics;
use crate::draft::{Draft, DraftCommand, Step};
use crate::encode::{signature_hint, split_at_string_code};
use crate::flow::{Flow, Setting, Settings, is_startup};
use crate::{Code, Diagnostic};

/// A command, and what it meets when it runs.
struct Site<'a> {
    command: &'a DraftCommand,
    settings: Settings,
    /// The page of one translation, if the command may run on several.
    language: Option<Page>,
}

impl Site<'_> {
    /// The stored strings that the command's text names.
    fn strings(&self) -> BTreeSet<ObjectId> {
        let text = self
            .command
            .text
            .as_ref()
            .and(self.command.call.values.last());
        let (Some(Value::Bytes(text)), Some(code)) = (text, self.settings.get(Setting::StringCode))
        else {
            return BTreeSet::new();
        };
        let numbers = split_at_string_code(text, code).1.iter();
        numbers
            .map(|&number| ObjectId::new(Kind::String, number))
            .collect()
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
    draft: &'a Draft,
    device: &'static Device,
    diagnostics: &'a mut Diagnostics,
}

pub(crate) fn run(
    draft: &Draft,
    flow: &Flow,
    device: &'static Device,
    firmware: Option<Firmware>,
    diagnostics: &mut Diagnostics,
) {
    // In a project with errors, objects and settings are missing that a lint would count on.
    let is_whole = !diagnostics.has_faults();
    let mut linter = Linter {
        draft,
        device,
        diagnostics,
    };
    let mut graph = calls::CallGraph::default();
    let languages = references::selected_pages(draft);
    let translated = references::translated_pages(draft);
    for (key, definition) in draft.macros() {
        // Where no macro selects a page, the host does, which is after the start.
        let host_selects = languages.is_empty() && !is_startup(definition.id, device);
        let runs_on = |page: &Page| draft.find(definition.id.on(*page)) == Some(key);
        let pages: Vec<_> = translated.iter().copied().filter(runs_on).collect();
        for (step, settings) in definition.steps().iter().zip(flow.settings(key, draft)) {
            let Step::Command(command) = step else {
                continue;
            };
            let site = Site {
                command,
                settings,
                language: None,
            };
            linter.ranges(&site);
            linter.firmware(&site, firmware);
            linter.inline_picture(&site);
            if is_whole {
                linter.references(&site, &languages);
                linter.picture_extent(&site);
                linter.lettering(&site);
                if host_selects || settings.page().is_none() {
                    linter.translated_lettering(&site, &pages);
                }
                graph.add(key, &site, draft);
            }
        }
    }
    linter.font_sizes();
    if is_whole {
        linter.calls(&graph);
        linter.translations();
        linter.factory_objects();
    }
}

impl Linter<'_> {
    fn ranges(&mut self, site: &Site) {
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
            self.diagnostics.push(diagnostic);
        }
    }
}
