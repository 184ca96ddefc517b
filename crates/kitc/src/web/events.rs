//! Tells one open page whatever has changed, as server-sent events.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use kitc_device::Page;
use kitc_sim::{Machine, ScreenStamp};
use serde::Serialize;

use super::session::{Build, Notes, Session};
use super::timeline::TimedRow;
use super::view::{self, Pins, Problem, Project};
use crate::endpoints::LineSettings;

const FRAME: Duration = Duration::from_millis(25);
/// A closed page is noticed only when a write to it fails, so there is one at least this often.
const HEARTBEAT: Duration = Duration::from_secs(1);

/// A part that has not changed is null.
#[derive(Serialize)]
struct Update {
    project: Option<Project>,
    build: Option<Build>,
    pins: Option<Pins>,
    areas: Option<Vec<[i32; 4]>>,
    reports: Option<Vec<Problem>>,
    line: Option<LineSettings>,
    timeline: Vec<TimedRow>,
    screen_changed: bool,
}

/// What the page was last sent.
#[derive(Default)]
struct LastSent {
    project: Option<(u64, Page, usize)>,
    build: Option<Build>,
    pins: Option<Pins>,
    areas: Option<Vec<[i32; 4]>>,
    reports: Option<(u64, usize)>,
    line: Option<LineSettings>,
    timeline: u64,
    screen: Option<(u64, ScreenStamp)>,
}

/// Nothing is locked during a write, so a page that does not read holds up only itself.
pub fn stream(session: &Session, page: &mut dyn Write) -> io::Result<()> {
    page.write_all(b"retry: 500\n\n")?;
    let mut sent = LastSent::default();
    let mut last_write = Instant::now();
    loop {
        let line = session.display.line_settings();
        let update = session.with(|display, notes| sent.update(display.machine(), notes, line));
        if !update.is_empty() || last_write.elapsed() > HEARTBEAT {
            page.write_all(format!("data: {}\n\n", serde_json::to_string(&update)?).as_bytes())?;
            last_write = Instant::now();
        }
        std::thread::sleep(FRAME);
    }
}

impl LastSent {
    fn update(&mut self, machine: &Machine, notes: &Notes, line: LineSettings) -> Update {
        let project = (notes.start, machine.page(), notes.connections.len());
        Update {
            project: if_changed(&mut self.project, &project).map(|_| Project::of(machine, notes)),
            build: if_changed(&mut self.build, &notes.build),
            pins: if_changed(&mut self.pins, &Pins::of(machine)),
            areas: if_changed(&mut self.areas, &view::touch_areas(machine)),
            reports: if_changed(&mut self.reports, &(notes.start, notes.warnings.len()))
                .map(|_| notes.warnings.clone()),
            line: if_changed(&mut self.line, &line),
            timeline: notes.timeline.take_unseen(&mut self.timeline),
            screen_changed: if_changed(&mut self.screen, &(notes.start, machine.screen_stamp()))
                .is_some(),
        }
    }
}

impl Update {
    fn is_empty(&self) -> bool {
        self.project.is_none()
            && self.build.is_none()
            && self.pins.is_none()
            && self.areas.is_none()
            && self.reports.is_none()
            && self.line.is_none()
            && self.timeline.is_empty()
            && !self.screen_changed
    }
}

/// Gives `now` if it differs from what was last sent, and remembers it.
fn if_changed<T: Clone + PartialEq>(sent: &mut Option<T>, now: &T) -> Option<T> {
    (sent.as_ref() != Some(now)).then(|| sent.insert(now.clone()).clone())
}
