//! Keeps the virtual display loaded with the latest good build of a source or an image.

use std::path::{Path, PathBuf};
use std::time::Duration;

use kitc_compile::{LayoutChoice, Severity};
use kitc_link::Image;
use kitc_sim::DisplayConfig;

use super::Args;
use crate::failure::Failure;
use crate::host::terminal;
use crate::host::watch::Watcher;
use crate::input::{bad_image, default_source, is_upload_file, read_upload_file};
use crate::report::{self, MessageFormat};
use crate::web::{Build, Link, Problem, Session, Source};

const PAUSE: Duration = Duration::from_millis(20);

pub struct Follower<'a> {
    args: &'a Args,
    session: &'a Session,
    path: PathBuf,
    is_image: bool,
    watcher: Watcher,
}

impl<'a> Follower<'a> {
    /// Fails only for a file that is not there, which is likelier mistyped than about to appear.
    pub fn start(args: &'a Args, session: &'a Session) -> Result<Self, Failure> {
        let path = default_source(args.input.as_deref())?;
        std::fs::metadata(&path).map_err(|error| Failure::cannot_read(&path, &error))?;
        let mut follower = Self {
            args,
            session,
            is_image: is_upload_file(&path),
            watcher: Watcher::file(&path),
            path,
        };
        follower.load();
        Ok(follower)
    }

    pub fn load_next_change(&mut self) {
        while !self.watcher.has_changed() {
            std::thread::sleep(PAUSE);
        }
        if self.load() && self.args.options.message_format == MessageFormat::Human {
            terminal::eprint(format!("Reloaded {}\n", self.path.display()));
        }
    }

    /// Whether the display has been loaded.
    fn load(&mut self) -> bool {
        let mut build = Build {
            file: self.path.display().to_string(),
            ..Build::default()
        };
        let loaded = if self.is_image {
            self.read_image(&mut build)
        } else {
            self.compile(&mut build)
        };
        let Some((image, source)) = loaded else {
            self.session.show_failed(build);
            return false;
        };
        let usual = DisplayConfig::new(image.device());
        let config = self.args.config(usual, Some(&image));
        self.session
            .load(config, &image, source, self.path.clone(), build);
        true
    }

    fn read_image(&mut self, build: &mut Build) -> Option<(Image, Source)> {
        self.watcher = Watcher::file(&self.path);
        match intact_image(&self.path, &self.args.options.layout_choice()) {
            Ok(image) => {
                let source = Source::of(&image);
                Some((image, source))
            }
            Err(failure) => {
                if let Failure::Error(problem) | Failure::Usage(problem) = &failure {
                    build.errors = Some(report::problem(problem, MessageFormat::Human, false));
                }
                failure.report(self.args.options.message_format);
                None
            }
        }
    }

    fn compile(&mut self, build: &mut Build) -> Option<(Image, Source)> {
        let options = &self.args.options;
        let (analysis, mut outcome);
        (analysis, outcome, self.watcher) = options.analyse_watched(&self.path);
        let all = outcome.diagnostics.clone();
        let warnings = all.iter().filter(|one| one.severity == Severity::Warning);
        build.warnings = warnings
            .map(|warning| Problem::of_diagnostic(warning, &outcome.sources))
            .collect();
        if outcome.compilation.is_none() {
            outcome
                .diagnostics
                .retain(|one| one.severity == Severity::Error);
            let place = outcome.diagnostics.iter().find_map(|error| error.place);
            build.first_error = place.map(|place| Link::to(place, &outcome.sources));
            let errors = report::diagnostics(&outcome, &self.path, MessageFormat::Human, false);
            (build.errors, outcome.diagnostics) = (Some(errors), all);
        }
        let compilation = options.report(&self.path, outcome, true).ok()?.compilation;
        let source = Source::new(analysis, &compilation);
        Some((compilation.image, source))
    }
}

/// With a wrong CRC the display would stay dark, and nothing would say why.
fn intact_image(path: &Path, layout: &LayoutChoice) -> Result<Image, Failure> {
    let image = read_upload_file(path, layout)?.image();
    image
        .and_then(|image| image.check_crc().map(|()| image))
        .map_err(|error| bad_image(path, &error))
}
