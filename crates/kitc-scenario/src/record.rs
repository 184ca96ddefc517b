//! Writes what happens to a display as a scenario that does the same at the same times.

use std::time::Duration;

use kitc_device::{Device, Kind, MacroKind, ObjectId, Response, quote};
use kitc_sim::{Event, Instruction, Point, Stimulus, TimedEvent, TouchArea, TouchKind, Wiring};

use crate::parse::MAX_WAIT;
use crate::{MAX_SIZE, Names};

/// Open inputs are high, and no voltage is applied.
const UNWIRED: Wiring = Wiring {
    port: 0xFF,
    millivolts: [0; 2],
};
/// A finger that stays longer is held on purpose.
const LONGEST_TOUCH: Duration = Duration::from_secs(1);

#[derive(Clone)]
pub struct Recorder {
    device: &'static Device,
    /// Each with its time on a clock that no reset sets back.
    notes: Vec<(Duration, Note)>,
    /// The time of the last reset on that clock.
    reset_at: Duration,
    millivolts: [u16; 2],
    /// A bound on the length of the scenario.
    size: usize,
}

#[derive(Clone)]
enum Note {
    Input(String),
    Terminal(Vec<u8>),
    /// With the label that names the key, and whether it is a gauge.
    Down(Point, Option<String>, bool),
    Move(Point),
    Up,
    Sent {
        line: String,
        is_from_finger: bool,
    },
    /// A macro has started while a finger was down.
    Macro,
}

impl Recorder {
    pub fn new(device: &'static Device) -> Self {
        Self {
            device,
            notes: Vec::new(),
            reset_at: Duration::ZERO,
            millivolts: UNWIRED.millivolts,
            size: 0,
        }
    }

    /// Takes every event in turn. Power-on starts the recording afresh.
    pub fn note(&mut self, (time, event): &TimedEvent, names: &Names) {
        let time = self.reset_at + *time;
        match event {
            Event::PowerOn(wiring) => {
                *self = Self::new(self.device);
                if wiring.port != UNWIRED.port {
                    self.stimulus(Duration::ZERO, &Stimulus::Port(wiring.port), names);
                }
                self.stimulus(Duration::ZERO, &Stimulus::Analog(wiring.millivolts), names);
            }
            Event::Stimulus(stimulus) => self.stimulus(time, stimulus, names),
            // Its size is all that a scenario could expect, and that tells nothing.
            Event::Sent(Response::Hardcopy(..)) => {}
            Event::Sent(response) => {
                use Response::{Area, Gauge, Menu, Touch};
                let is_from_finger = matches!(response, Touch(_) | Menu(_) | Gauge(..) | Area(..));
                let line = names.response(response);
                self.add(
                    time,
                    Note::Sent {
                        line,
                        is_from_finger,
                    },
                );
            }
            Event::Macro {
                is_timed: false, ..
            } => {
                if let Some((_, Note::Down(..) | Note::Move(_) | Note::Up)) = self.notes.last() {
                    self.add(time, Note::Macro);
                }
            }
            _ => {}
        }
    }

    fn stimulus(&mut self, time: Duration, stimulus: &Stimulus, names: &Names) {
        let line = match *stimulus {
            Stimulus::Host(Instruction::Call(ref call), _) => {
                format!("host {}", names.whole_call(call))
            }
            Stimulus::Host(Instruction::Terminal(byte), _) => return self.terminal(time, byte),
            Stimulus::Host(Instruction::Invalid(_), _) => return,
            Stimulus::Macro(kind, number) => run_macro(kind, number, names),
            Stimulus::Page(page) => format!("page {page}"),
            Stimulus::TouchDown(point, ref area) => {
                let label = area.as_ref().and_then(|area| self.label(area));
                let kind = area.as_ref().map(|area| area.kind);
                let is_gauge = matches!(kind, Some(TouchKind::Gauge { .. }));
                return self.add(time, Note::Down(point, label, is_gauge));
            }
            Stimulus::TouchDrag(point) => return self.add(time, Note::Move(point)),
            Stimulus::TouchUp => return self.add(time, Note::Up),
            Stimulus::Port(levels) => format!("port %{levels:08b}"),
            Stimulus::Analog(new) => {
                let old = std::mem::replace(&mut self.millivolts, new);
                for index in (0..2).filter(|&index| old[index] != new[index]) {
                    let line = format!("analog {} {}", index + 1, new[index]);
                    self.add(time, Note::Input(line));
                }
                return;
            }
            Stimulus::MatrixKey(key) => format!("matrix {}", key.unwrap_or(0)),
            Stimulus::Reset => {
                self.reset_at = time;
                "reset".to_owned()
            }
            Stimulus::Wake => "wake".to_owned(),
        };
        self.add(time, Note::Input(line));
    }

    fn terminal(&mut self, time: Duration, byte: u8) {
        match self.notes.last_mut() {
            Some((at, Note::Terminal(text))) if *at == time && text.len() < 64 => text.push(byte),
            _ => self.add(time, Note::Terminal(vec![byte])),
        }
    }

    /// Other codes than ASCII would not read as the label does.
    fn label(&self, area: &TouchArea) -> Option<String> {
        let label = area.shown_label(self.device);
        let is_plain = |code: &u8| matches!(code, b' '..=b'~') && *code != b'"';
        let is_usable = !label.is_empty() && !area.shares_label && label.iter().all(is_plain);
        is_usable.then(|| quote(&label))
    }

    fn add(&mut self, time: Duration, note: Note) {
        /// Room for the step's word, a point, and the wait before it.
        const OVERHEAD: usize = 40;
        self.size += OVERHEAD
            + match &note {
                Note::Input(text)
                | Note::Sent { line: text, .. }
                | Note::Down(_, Some(text), _) => text.len(),
                Note::Terminal(_) => 4 * 64,
                _ => 0,
            };
        match self.size < MAX_SIZE {
            true => self.notes.push((time, note)),
            false => self.notes = Vec::new(),
        }
    }

    /// The scenario up to `now` on the display's clock. It ends by expecting the screen to be
    /// `picture`. `None` if it would be longer than a scenario may be.
    pub fn finish(&self, now: Duration, picture: Option<&str>) -> Option<String> {
        let mut writer = Writer::default();
        let mut rest = &self.notes[..];
        while let Some((time, note)) = rest.first() {
            if let Some((length, time, line)) = gesture(rest) {
                writer.input(time, &line);
                rest[..length]
                    .iter()
                    .for_each(|(_, note)| writer.sent(note));
                rest = &rest[length..];
                continue;
            }
            match note {
                Note::Input(line) => writer.input(*time, line),
                Note::Terminal(text) => writer.input(*time, &format!("host {}", quote(text))),
                Note::Down(point, label, _) => {
                    writer.input(*time, &format!("press {}", target(*point, label)));
                }
                Note::Move(point) => {
                    writer.input(*time, &format!("move {}", target(*point, &None)))
                }
                Note::Up => writer.input(*time, "release"),
                Note::Sent { .. } | Note::Macro => writer.sent(note),
            }
            rest = &rest[1..];
        }
        let last = picture.map(|name| format!("expect screen {name}"));
        writer.input(self.reset_at + now, &last.unwrap_or_default());
        let text = format!("{}\n", writer.text.trim_end());
        (self.size.max(text.len()) < MAX_SIZE).then_some(text)
    }
}

fn run_macro(kind: MacroKind, number: u8, names: &Names) -> String {
    let id = ObjectId::new(Kind::Macro(kind), number);
    let name = names.object(id).map_or(number.to_string(), str::to_owned);
    match kind {
        MacroKind::Normal => format!("macro {name}"),
        _ if kind.is_system() => format!("macro {}", id.kind.directive()),
        _ => format!("macro {} {name}", id.kind.directive()),
    }
}

fn target(Point { x, y }: Point, label: &Option<String>) -> String {
    label.clone().unwrap_or_else(|| format!("{x},{y}"))
}

/// Makes one step of the notes from a finger's coming down to its lifting, and gives their number
/// and the step's time. That works if macros started at one moment only, which the step then takes.
fn gesture(notes: &[(Duration, Note)]) -> Option<(usize, Duration, String)> {
    let ((start, Note::Down(first, label, is_gauge)), rest) = notes.split_first()? else {
        return None;
    };
    let is_part =
        |(_, note): &&(_, Note)| matches!(note, Note::Move(_) | Note::Sent { .. } | Note::Macro);
    let during = &rest[..rest.iter().take_while(is_part).count()];
    let (end, Note::Up) = rest.get(during.len())? else {
        return None;
    };
    let with_next = rest.iter().take(during.len() + 2);
    let mut moments =
        with_next.filter_map(|(time, note)| matches!(note, Note::Macro).then_some(*time));
    let time = moments.next().unwrap_or(*start).min(*end);
    // What else is sent meanwhile would change places with the finger's own responses.
    let is_in_the_way = |(at, note): &(Duration, Note)| {
        matches!(
            note,
            Note::Sent {
                is_from_finger: false,
                ..
            }
        ) && *at != *start
    };
    if moments.any(|other| other != time) || during.iter().any(is_in_the_way) {
        return None;
    }
    let moves = during.iter().filter_map(|(_, note)| match note {
        Note::Move(point) => Some(*point),
        _ => None,
    });
    let mut moves: Vec<_> = moves.collect();
    let has_sent = during
        .iter()
        .any(|(_, note)| matches!(note, Note::Sent { .. }));
    if *is_gauge && !has_sent {
        moves.drain(..moves.len().saturating_sub(1));
    }
    let line = match moves.is_empty() {
        true if *end > *start + LONGEST_TOUCH => return None,
        true => format!("touch {}", target(*first, label)),
        false => {
            let points = [first].into_iter().chain(&moves);
            let points: Vec<_> = points.map(|point| target(*point, &None)).collect();
            format!("drag {}", points.join(" "))
        }
    };
    Some((during.len() + 2, time, line))
}

/// Responses are expected after the wait, so that no macro is hurried to its end for them.
#[derive(Default)]
struct Writer {
    text: String,
    milliseconds: u128,
    expectations: String,
    is_after_host: bool,
}

impl Writer {
    fn sent(&mut self, note: &Note) {
        if let Note::Sent { line, .. } = note {
            self.expectations += &format!("expect {line}\n");
        }
    }

    /// A wait stands before each step, even of 0 seconds, or the running macro would end first.
    /// Only a host's commands follow each other without that.
    fn input(&mut self, time: Duration, line: &str) {
        let is_host = line.starts_with("host ");
        let mut pause = time.as_millis().saturating_sub(self.milliseconds);
        self.milliseconds += pause;
        if !(std::mem::replace(&mut self.is_after_host, is_host) && is_host && pause == 0) {
            while pause > MAX_WAIT.as_millis() {
                self.text += &format!("wait {}\n", MAX_WAIT.as_secs());
                pause -= MAX_WAIT.as_millis();
            }
            self.text += &format!("wait {}\n", pause as f64 / 1000.0);
            self.text += &std::mem::take(&mut self.expectations);
        }
        self.text += &format!("{line}\n");
    }
}
