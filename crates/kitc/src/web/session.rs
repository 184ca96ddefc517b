//! The running display, with all that the page shows beside it.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use kitc_device::ObjectId;
use kitc_link::{EmptyMacros, Image};
use kitc_sim::{DisplayConfig, Report, VirtualDisplay};
use serde::Serialize;

use super::log::Log;
use crate::endpoints::SharedDisplay;
use crate::input::SourceArgs;

/// Names from the source, which an image lacks. The title is here since only a colour display stores it.
#[derive(Default)]
pub struct Labels {
    pub title: Vec<u8>,
    pub names: BTreeMap<ObjectId, String>,
    pub empty_macros: EmptyMacros,
}

/// How the latest build went.
#[derive(Clone, Default, PartialEq, Serialize)]
pub struct Build {
    pub file: String,
    /// As the terminal shows them.
    pub errors: Option<String>,
    /// As `--message-format json` prints them.
    pub warnings: Vec<serde_json::Value>,
}

#[derive(Clone)]
pub struct Session {
    display: SharedDisplay,
    /// To avoid a deadlock, whoever locks both locks the display first.
    notes: Arc<Mutex<Notes>>,
}

#[derive(Default)]
pub(super) struct Notes {
    /// Whether the model is known, from `--device` or from a build that succeeded.
    pub has_model: bool,
    pub build: Build,
    pub connections: Vec<String>,
    pub labels: Labels,
    /// The stored CRC and the length of the image that the labels belong to.
    labelled_image: Option<(u16, usize)>,
    /// Which warnings are wanted, and in which form.
    options: SourceArgs,
    /// Since the last start.
    pub reports: Vec<Report>,
    pub log: Log,
    /// Counts the starts of all the displays that the session has had.
    pub start: u64,
    /// The present display's own count, when it was last looked at.
    seen_starts: u64,
}

impl Session {
    pub fn new(display: SharedDisplay, options: &SourceArgs) -> Self {
        let notes = Notes {
            has_model: options.device.is_some(),
            options: options.clone(),
            ..Notes::default()
        };
        Self {
            display,
            notes: Arc::new(Mutex::new(notes)),
        }
    }

    pub fn has_model(&self) -> bool {
        self.notes().has_model
    }

    pub fn set_connections(&self, ports: Vec<String>) {
        self.notes().connections = ports;
    }

    /// Shows a failed build's errors, and leaves the display running its last image.
    pub fn show_failed(&self, build: Build) {
        self.notes().build = build;
    }

    /// Starts the display with a new image, and exchanges it if the image needs another.
    pub fn load(&self, config: DisplayConfig, image: &Image, labels: Labels, build: Build) {
        self.with(|display, notes| {
            let needs =
                |config: &DisplayConfig| (config.device, config.extended_memory, config.slots);
            if needs(display.config()) != needs(&config) {
                *display = VirtualDisplay::new(config);
            }
            display.load(image);
            (notes.labels, notes.labelled_image) = (labels, Some(fingerprint(image)));
            notes.note_start(display, format!("Loaded {}", build.file));
            (notes.has_model, notes.build) = (true, build);
        });
    }

    /// Keeps time passing for ever, whether or not a page is open.
    pub fn tick(&self) -> ! {
        self.display.tick(|display| self.notes().observe(display))
    }

    pub(super) fn with<T>(&self, work: impl FnOnce(&mut VirtualDisplay, &mut Notes) -> T) -> T {
        self.display.with(|display| {
            let mut notes = self.notes();
            notes.observe(display);
            work(display, &mut notes)
        })
    }

    fn notes(&self) -> MutexGuard<'_, Notes> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Labels {
    /// As much as an image tells.
    pub fn of(image: &Image) -> Self {
        Self {
            title: image
                .program()
                .map(|program| program.title)
                .unwrap_or_default(),
            ..Self::default()
        }
    }
}

impl Notes {
    fn observe(&mut self, display: &mut VirtualDisplay) {
        if self.seen_starts != display.starts() {
            self.note_start(display, "Restarted".to_owned());
        }
        // This is a copy, since only the host may empty the send buffer.
        let sent = display.take_overheard();
        let machine = display.machine_mut();
        self.log.add_sent(machine.device(), &sent, machine.now());
        for report in machine.take_reports() {
            if report.is_call_of(&self.labels.empty_macros) {
                continue;
            }
            // A denied warning is printed as an error, and the display runs on.
            let _ = self.options.warn([report.clone().into()]);
            self.reports.push(report);
        }
    }

    fn note_start(&mut self, display: &VirtualDisplay, cause: String) {
        if self.start > 0 {
            self.log.add_start(cause);
        }
        self.start += 1;
        self.seen_starts = display.starts();
        self.reports.clear();
        let image = display.image();
        // A host may have uploaded another project.
        if image.as_ref().map(fingerprint) != self.labelled_image {
            self.labelled_image = image.as_ref().map(fingerprint);
            self.labels = image.as_ref().map(Labels::of).unwrap_or_default();
        }
    }
}

fn fingerprint(image: &Image) -> (u16, usize) {
    (image.stored_crc(), image.used())
}
