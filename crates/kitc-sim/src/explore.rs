//! Finding the screens that touches can reach.

use std::collections::{HashSet, VecDeque};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::Duration;

use kitc_assets::Bitmap;

use crate::draw::Phase;
use crate::{Machine, Point, Report, TouchKind};

/// How long a screen is watched for a timed macro that leads on to another.
const LONGEST_WAIT: Duration = Duration::from_secs(30);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// In the coordinates of the screen before it.
    Tap(Point),
    /// Counted from the move before it, so it includes the waits in that move's macros.
    Wait(Duration),
}

/// One screen, and the shortest way to it.
#[derive(Clone, Debug)]
pub struct Found {
    pub screen: Bitmap,
    pub moves: Vec<Move>,
    /// The index of the screen on which the last move was made.
    pub from: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Exploration {
    /// In the order of their distance from the first.
    pub screens: Vec<Found>,
    /// There are more screens than the limit.
    pub cut_short: bool,
    pub reports: Vec<Report>,
}

/// How far to explore, and how to show what is found.
#[derive(Clone, Copy, Debug)]
pub struct Explorer {
    pub max_screens: usize,
    /// Screens and taps turn with the display's orientation.
    pub upright: bool,
}

struct Place {
    machine: Machine,
    moves: Vec<Move>,
    /// When the last move was made.
    moved_at: Duration,
    screen: usize,
}

impl Explorer {
    /// Taps every key, switch and menu item, and waits for timed macros that bring other keys.
    ///
    /// Each different picture is kept. The search goes on only from those whose touch areas or page
    /// are new, so that it tries neither every number on a keypad nor every mix of switches.
    pub fn explore(self, start: &Machine) -> Exploration {
        let mut search = Search {
            explorer: self,
            result: Exploration::default(),
            pictures: Vec::new(),
            layouts: HashSet::new(),
            open: VecDeque::new(),
        };
        let mut machine = start.clone();
        machine.finish();
        search.visit(machine, Vec::new(), start.now(), None);
        while let Some(place) = search.open.pop_front().filter(|_| !search.result.cut_short) {
            search.expand(&place);
        }
        search.result
    }
}

struct Search {
    explorer: Explorer,
    result: Exploration,
    /// The fingerprint of each screen.
    pictures: Vec<u64>,
    layouts: HashSet<u64>,
    open: VecDeque<Place>,
}

impl Search {
    fn expand(&mut self, place: &Place) {
        for (area, point) in place.machine.touch_targets() {
            let taps = match area.kind {
                TouchKind::Key { .. } | TouchKind::MenuKey { .. } | TouchKind::MenuItem { .. } => 1,
                TouchKind::Switch { .. } => 2,
                TouchKind::Gauge { .. } | TouchKind::Drawing | TouchKind::Free => 0,
            };
            let (mut machine, mut moves) = (place.machine.clone(), place.moves.clone());
            let mut from = Some(place.screen);
            for _ in 0..taps {
                moves.push(Move::Tap(if self.explorer.upright {
                    machine.to_upright(point)
                } else {
                    point
                }));
                let tapped_at = machine.now();
                machine.tap(point);
                machine.finish();
                from = self.visit(machine.clone(), moves.clone(), tapped_at, from);
            }
        }
        let mut machine = place.machine.clone();
        if let Some(now) = wait_for_change(&mut machine) {
            let moves = [&place.moves[..], &[Move::Wait(now - place.moved_at)]].concat();
            self.visit(machine, moves, now, Some(place.screen));
        }
    }

    /// Gives the index of the machine's screen.
    fn visit(
        &mut self,
        mut machine: Machine,
        moves: Vec<Move>,
        moved_at: Duration,
        from: Option<usize>,
    ) -> Option<usize> {
        for report in machine.take_reports() {
            if !self.result.reports.contains(&report) {
                self.result.reports.push(report);
            }
        }
        machine.take_sent();
        // Always in one phase, so that blinking does not make two screens of one.
        let mut picture = machine.panel().picture(Phase::First);
        let fingerprint = fingerprint(picture.pixels.values());
        let known = self.pictures.iter().position(|known| *known == fingerprint);
        let screen = known.unwrap_or(self.pictures.len());
        // Many layouts can share one picture; they too must come to an end.
        if screen >= self.explorer.max_screens
            || self.layouts.len() >= 4 * self.explorer.max_screens
        {
            self.result.cut_short = true;
            return None;
        }
        if known.is_none() {
            if self.explorer.upright {
                picture = machine.panel().upright(picture);
            }
            self.pictures.push(fingerprint);
            self.result.screens.push(Found {
                screen: picture,
                moves: moves.clone(),
                from,
            });
        }
        if self.layouts.insert(fingerprint_with_timer(&machine)) {
            self.open.push_back(Place {
                machine,
                moves,
                moved_at,
                screen,
            });
        }
        Some(screen)
    }
}

fn fingerprint(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// A fingerprint of all that decides where a touch leads, apart from the states of switches.
fn layout(machine: &Machine) -> u64 {
    let mut areas = machine.touch_areas();
    for area in &mut areas {
        if let TouchKind::Switch { on, .. } = &mut area.kind {
            *on = false;
        }
        area.shares_label = false;
    }
    // A key that is defined again moves to the end, and is the same key.
    let mut areas: Vec<_> = areas.iter().map(fingerprint).collect();
    areas.sort_unstable();
    fingerprint((areas, &machine.engine().calls.routing))
}

fn fingerprint_with_timer(machine: &Machine) -> u64 {
    fingerprint((layout(machine), machine.engine().timers.next_automatic()))
}

/// Lets timed macros run until the touch areas change or the last has run, and gives the time
/// then. Macros that only go round, as for a clock, lead nowhere.
fn wait_for_change(machine: &mut Machine) -> Option<Duration> {
    let (start, before) = (machine.now(), layout(machine));
    loop {
        let due = machine.next_macro_due()?;
        if due > start + LONGEST_WAIT {
            return None;
        }
        machine.advance(
            due.saturating_sub(machine.now())
                .max(Duration::from_millis(1)),
        );
        if !machine.is_busy() && (layout(machine) != before || machine.next_macro_due().is_none()) {
            return Some(machine.now());
        }
    }
}
