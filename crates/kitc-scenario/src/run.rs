//! Plays a scenario on the virtual display.

use std::time::Duration;

use kitc_assets::Bitmap;
use kitc_compile::{Analysis, Compilation, Place, Placed, ScriptText};
use kitc_device::{Kind, MacroKind, ObjectId};
use kitc_link::{EmptyMacros, ReadError};
use kitc_sim::{Event, Identity, Machine, Point, Reached, Stimulus, TouchArea};

use crate::expect::{Mismatch, list};
use crate::responses::Responses;
use crate::step::{Input, Step, Target};
use crate::text::is_label;
use crate::{Names, RunWarning, Scenario};

/// How often a wait is interrupted to collect what the display has sent.
const POLL: Duration = Duration::from_secs(1);

/// Compares the screen with the reference picture of that name.
type CheckScreen<'a> = dyn FnMut(&str, &Bitmap) -> Result<(), Mismatch> + 'a;

/// Runs any number of scenarios on one project.
pub struct Runner<'a> {
    pub(crate) analysis: &'a Analysis,
    names: Names,
    empty_macros: EmptyMacros,
    /// It is not switched on yet.
    machine: Machine,
}

pub struct Run {
    /// A scenario ends at the first.
    pub failure: Option<StepFailure>,
    /// Those that no step has expected, each with the step that led to it.
    pub warnings: Vec<Placed<RunWarning>>,
    pub reached: Reached,
}

pub struct StepFailure {
    pub place: Place,
    pub mismatch: Mismatch,
    pub screen: Bitmap,
}

impl<'a> Runner<'a> {
    pub fn new(analysis: &'a Analysis, compilation: &Compilation) -> Result<Self, ReadError> {
        let image = &compilation.image;
        let mut machine = Machine::halted(&image.program()?, Identity::holding(image));
        machine.start_testing();
        Ok(Self {
            analysis,
            names: Names::of(analysis),
            empty_macros: compilation.program.empty_macros(),
            machine,
        })
    }

    pub fn run(&self, scenario: &Scenario, check_screen: &mut CheckScreen) -> Run {
        let mut playback = Playback {
            runner: self,
            check_screen: &mut |name, screen| check_screen(name, screen),
            machine: self.machine.clone(),
            responses: Responses::default(),
            earlier_responses: Responses::default(),
            warnings: Vec::new(),
            earlier_warnings: 0,
            is_after_wait: false,
            is_after_expectation: false,
            is_after_host: false,
        };
        playback.machine.power_on();
        let failure = scenario
            .steps
            .iter()
            .find_map(|&Placed { ref value, place }| {
                let mismatch = playback.take(value, place).err()?;
                let screen = playback.machine.upright_screen();
                Some(StepFailure {
                    place,
                    mismatch,
                    screen,
                })
            });
        if let (None, Some(last)) = (&failure, scenario.steps.last()) {
            playback.finish(last.place);
        }
        Run {
            failure,
            reached: playback.machine.reached().clone(),
            warnings: playback.warnings,
        }
    }
}

pub(crate) struct Playback<'a> {
    pub runner: &'a Runner<'a>,
    pub check_screen: &'a mut CheckScreen<'a>,
    pub machine: Machine,
    pub responses: Responses,
    /// Those of the group before, to explain a failure.
    pub earlier_responses: Responses,
    pub warnings: Vec<Placed<RunWarning>>,
    /// How many of them belong to earlier groups.
    pub earlier_warnings: usize,
    /// Whether time has been set by a wait since the last input.
    is_after_wait: bool,
    is_after_expectation: bool,
    is_after_host: bool,
}

impl Playback<'_> {
    fn take(&mut self, step: &Step, place: Place) -> Result<(), Mismatch> {
        let is_expectation = matches!(step, Step::Expect(_));
        if std::mem::replace(&mut self.is_after_expectation, is_expectation) && !is_expectation {
            self.earlier_responses = std::mem::take(&mut self.responses);
            self.earlier_warnings = self.warnings.len();
        }
        let is_host = matches!(step, Step::Input(Input::Host(_)));
        let follows_host = std::mem::replace(&mut self.is_after_host, is_host) && is_host;
        match step {
            Step::Wait(time) => self.wait(*time, place),
            Step::Expect(expectation) => {
                self.finish(place);
                self.check(expectation)?;
            }
            Step::Input(input) => {
                // A host sends its commands in one go, and the display queues them.
                if !follows_host {
                    self.finish(place);
                }
                self.give(input, place)?;
                self.is_after_wait = false;
                self.collect(place);
            }
        }
        Ok(())
    }

    /// Lets the running macro end, unless a wait has chosen the moment.
    fn finish(&mut self, place: Place) {
        if !self.is_after_wait {
            self.machine.finish();
        }
        self.collect(place);
    }

    fn wait(&mut self, mut time: Duration, place: Place) {
        while !time.is_zero() {
            self.machine.advance(time.min(POLL));
            self.collect(place);
            time = time.saturating_sub(POLL);
        }
        self.is_after_wait = true;
    }

    fn collect(&mut self, place: Place) {
        self.machine.take_sent();
        for (_, event) in self.machine.take_events() {
            match event {
                Event::Sent(response) => self.responses.add(response, &self.runner.names),
                Event::Gap => self.responses.is_incomplete = true,
                _ => {}
            }
        }
        for report in self.machine.take_reports() {
            if !report.is_known_to_compiler(&self.runner.empty_macros) {
                let value = RunWarning::Simulator(report);
                self.warnings.push(Placed { value, place });
            }
        }
    }

    fn give(&mut self, input: &Input, place: Place) -> Result<(), Mismatch> {
        let stimuli = match *input {
            Input::Stimulus(ref stimulus) => {
                vec![stimulus.clone()]
            }
            Input::Host(ref instructions) => {
                let from_host = |instruction| Stimulus::Host(instruction, None);
                instructions.iter().cloned().map(from_host).collect()
            }
            Input::Press(ref target) => vec![self.press(target, place)?],
            Input::Touch(ref target) => vec![self.press(target, place)?, Stimulus::TouchUp],
            Input::Drag(first, ref others) => {
                let mut stimuli = vec![self.press(&Target::Point(first), place)?];
                stimuli.extend(others.iter().copied().map(Stimulus::TouchDrag));
                stimuli.push(Stimulus::TouchUp);
                stimuli
            }
            Input::Pin(pin) => vec![Stimulus::Port(pin.applied_to(self.machine.inputs()))],
            Input::Voltage(index, voltage) => {
                let mut millivolts = self.machine.analog_inputs();
                millivolts[index] = voltage;
                vec![Stimulus::Analog(millivolts)]
            }
        };
        for stimulus in &stimuli {
            match *stimulus {
                Stimulus::Macro(kind, number) => self.check_macro(kind, number)?,
                Stimulus::TouchDrag(point) => self.check_point(point)?,
                _ => {}
            }
            self.machine.apply(stimulus);
        }
        Ok(())
    }

    fn check_macro(&self, kind: MacroKind, number: u8) -> Result<(), Mismatch> {
        let id = ObjectId::new(Kind::Macro(kind), number).on(self.machine.page());
        if self.machine.holds(id.kind, number) || self.runner.empty_macros.contains(id) {
            return Ok(());
        }
        let mismatch = Mismatch::new(format!("the project has no {id}"));
        Err(
            match self.machine.holds(Kind::Macro(MacroKind::Touch), number) {
                true => mismatch.hint(format!("`macro TouchMacro {number}` runs that touch macro")),
                false => mismatch.hint("name a macro that the source defines"),
            },
        )
    }

    fn check_point(&self, point: Point) -> Result<(), Mismatch> {
        let screen = self.machine.upright_bounds();
        if screen.contains(point) {
            return Ok(());
        }
        let (Point { x, y }, size) = (point, screen.size());
        let message = format!("{x},{y} is off the screen, which is {size} pixels");
        Err(Mismatch::new(message).hint("count from 0,0 at the top left"))
    }

    fn press(&mut self, target: &Target, place: Place) -> Result<Stimulus, Mismatch> {
        let point = match target {
            Target::Label(label) => self.find_key(label).or_else(|_| {
                // A macro that is still waiting may define the key.
                self.machine.finish();
                self.find_key(label)
            })?,
            &Target::Point(point) => {
                self.check_point(point)?;
                if !self.machine.is_busy() && !self.machine.answers_at(self.machine.to_panel(point))
                {
                    let value = RunWarning::TouchMissed(point);
                    self.warnings.push(Placed { value, place });
                }
                point
            }
        };
        Ok(Stimulus::TouchDown(point, None))
    }

    fn find_key(&self, label: &ScriptText) -> Result<Point, Mismatch> {
        let (machine, device) = (&self.machine, self.machine.device());
        let keys = machine.touch_targets();
        let matching = keys.iter().filter(|(key, _)| is_label(label, key, device));
        let points: Vec<_> = matching
            .map(|(_, point)| machine.to_upright(*point))
            .collect();
        let label = &label.written;
        match points[..] {
            [only] => Ok(only),
            [] => {
                let labels = keys.iter().map(|(key, _)| key);
                let labels = labels.map(|key: &TouchArea| key.shown_label(device));
                let labels: Vec<_> = labels
                    .filter(|codes| !codes.is_empty())
                    .map(|codes| self.runner.analysis.quote(&codes, None))
                    .collect();
                let message = format!(
                    "expected a key \"{label}\", but the screen has {}",
                    list(&labels, "none with a label")
                );
                Err(Mismatch::new(message).hint("a key without a label takes a point: `60,30`"))
            }
            _ => {
                let points = points.iter().map(|Point { x, y }| format!("`{x},{y}`"));
                let message = format!("several keys have the label \"{label}\"");
                let points = list(&points.collect::<Vec<_>>(), "");
                Err(Mismatch::new(message).hint(format!("name one by its point: {points}")))
            }
        }
    }
}
