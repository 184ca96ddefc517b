//! The running display, with all that the page shows beside it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use kitc_link::Image;
use kitc_sim::{DisplayConfig, Journal, Replay, VirtualDisplay};
use serde::Serialize;

use super::describe;
use super::editor::Editor;
use super::source::{Link, Source};
use super::timeline::{Category, Row, Timeline};
use super::view::Problem;
use crate::endpoints::SharedDisplay;
use crate::input::SourceArgs;
use crate::report::Warning;

/// How the latest build went.
#[derive(Clone, Default, PartialEq, Serialize)]
pub struct Build {
    pub file: String,
    /// As the terminal shows them.
    pub errors: Option<String>,
    pub first_error: Option<Link>,
    pub warnings: Vec<Problem>,
}

#[derive(Clone)]
pub struct Session {
    pub(super) display: SharedDisplay,
    /// To avoid a deadlock, whoever locks both locks the display first.
    notes: Arc<Mutex<Notes>>,
}

pub(super) struct Notes {
    /// Whether the model is known, from `--device` or from a build that succeeded.
    pub has_model: bool,
    pub build: Build,
    pub connections: Vec<String>,
    pub editor: Option<Editor>,
    /// The file that is followed.
    pub path: Option<PathBuf>,
    pub source: Arc<Source>,
    /// The stored CRC and the length of the image that `source` belongs to.
    source_image: Option<(u16, usize)>,
    /// Which warnings are wanted, and in which form.
    options: SourceArgs,
    /// The simulator's, since the last start.
    pub warnings: Vec<Problem>,
    pub timeline: Timeline,
    pub journal: Journal,
    /// Counts the starts and reloads of all the displays that the session has had.
    pub start: u64,
    /// The present display's own count, when it was last looked at.
    seen_starts: u64,
}

impl Session {
    pub fn new(display: SharedDisplay, options: &SourceArgs, editor: Option<Editor>) -> Self {
        let notes = Notes {
            has_model: options.device.is_some(),
            build: Build::default(),
            connections: Vec::new(),
            editor,
            path: None,
            source: Arc::default(),
            source_image: None,
            options: options.clone(),
            warnings: Vec::new(),
            timeline: Timeline::default(),
            journal: Journal::new(display.with(|display| display.machine().wiring())),
            start: 0,
            seen_starts: 0,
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

    /// Gives the display a new image, and exchanges it if the image needs another. As long as
    /// the model stays, so does the user's place.
    pub fn load(
        &self,
        config: DisplayConfig,
        image: &Image,
        source: Source,
        path: PathBuf,
        build: Build,
    ) {
        self.with(|display, notes| {
            let keeps_place = notes.path.is_some() && display.config().device == config.device;
            let needs =
                |config: &DisplayConfig| (config.device, config.extended_memory, config.slots);
            if needs(display.config()) != needs(&config) {
                *display = VirtualDisplay::new(config);
            }
            if keeps_place {
                let replay = display.reload(image, &mut notes.journal);
                let text = format!("Reloaded {}{}", build.file, outcome_of(replay));
                let row = Row::new(Category::Start, text);
                notes.timeline.add(display.machine().now(), row);
            } else {
                display.load(image);
            }
            (notes.source, notes.source_image) = (source.into(), Some(fingerprint(image)));
            notes.note_start(display);
            (notes.has_model, notes.path, notes.build) = (true, Some(path), build);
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

    pub(super) fn notes(&self) -> MutexGuard<'_, Notes> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Notes {
    /// That of the file that is followed, or else the current one.
    pub fn folder(&self) -> &Path {
        let folder = self.path.as_deref().and_then(Path::parent);
        folder.unwrap_or(Path::new(""))
    }

    /// Whether the build that runs has read this file, or the latest has found fault with it.
    pub fn is_project_file(&self, path: &str) -> bool {
        let inputs = self.source.analysis.iter().flat_map(|it| &it.inputs);
        let mut inputs = inputs.flat_map(std::path::absolute);
        let warnings = self.build.warnings.iter().flat_map(|it| &it.link);
        let mut links = warnings.chain(&self.build.first_error);
        inputs.any(|input| input == Path::new(path))
            || links.any(|link| link.path.as_deref() == Some(path))
    }

    fn observe(&mut self, display: &mut VirtualDisplay) {
        if self.seen_starts != display.starts() {
            self.note_start(display);
        }
        let machine = display.machine_mut();
        let events = machine.take_events();
        events.iter().for_each(|event| self.journal.note(event));
        for (time, row) in describe::rows(&events, machine.device(), &self.source) {
            self.timeline.add(time, row);
        }
        for report in machine.take_reports() {
            if self.source.explains(&report) {
                continue;
            }
            self.warnings
                .push(Problem::of_report(&report, &self.source));
            // A denied warning is printed as an error, and the display runs on.
            let warning = Warning::of_report(report, self.source.analysis.as_ref());
            let _ = self.options.warn([warning]);
        }
    }

    fn note_start(&mut self, display: &VirtualDisplay) {
        self.start += 1;
        self.seen_starts = display.starts();
        self.warnings.clear();
        let image = display.image();
        // A host may have uploaded another project.
        if image.as_ref().map(fingerprint) != self.source_image {
            self.source_image = image.as_ref().map(fingerprint);
            self.source = image.as_ref().map(Source::of).unwrap_or_default().into();
        }
    }
}

fn outcome_of(replay: Replay) -> &'static str {
    match replay {
        Replay::Whole => "",
        Replay::Partial => ": the inputs drew too much to replay them all",
        Replay::Overfull => " from power-on: there were too many inputs to replay",
    }
}

fn fingerprint(image: &Image) -> (u16, usize) {
    (image.stored_crc(), image.used())
}
