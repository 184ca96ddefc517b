//! The session as the page reads it. The types in `page/server.js` are the other side.

use std::collections::BTreeSet;

use kitc_compile::{Diagnostic, Sources};
use kitc_device::{Device, Family, Kind, ObjectId, Op};
use kitc_sim::{Machine, Point, Report, full_scale_millivolts};
use serde::Serialize;

use super::session::Notes;
use super::source::{Link, Source};

/// What changes only with a start, a page or a connection.
#[derive(Serialize)]
pub struct Project {
    /// None until a build has named it.
    device: Option<&'static str>,
    title: String,
    connections: Vec<String>,
    /// Whether the display runs a source, and not only an image.
    has_source: bool,
    has_editor: bool,
    hardware: Hardware,
    pages: u8,
    page: u8,
    used_pages: BTreeSet<u8>,
    macros: Vec<Macro>,
}

/// What a model has besides its screen.
#[derive(Serialize)]
pub struct Hardware {
    pub inputs: u8,
    outputs: u8,
    /// Of the analogue inputs, in mV.
    pub full_scale: Option<u16>,
    analog_output: bool,
    buzzer: bool,
}

#[derive(Serialize)]
struct Macro {
    kind: &'static str,
    noun: &'static str,
    /// A system macro has none.
    number: Option<u8>,
    name: Option<String>,
}

#[derive(Clone, PartialEq, Serialize)]
pub struct Pins {
    inputs: u8,
    analog_inputs: [u16; 2],
    matrix_keys: u8,
    asleep: bool,
    outputs: u8,
    /// The outputs of external shift registers that are high.
    extended: Vec<u8>,
    backlight: u8,
    buzzer: bool,
    /// The frequency in Hz and the duty in percent.
    pwm: Option<(u16, u16)>,
    analog_output: u16,
}

#[derive(Clone, PartialEq, Serialize)]
pub struct Problem {
    pub text: String,
    hints: Vec<String>,
    pub link: Option<Link>,
}

impl Project {
    pub(super) fn of(machine: &Machine, notes: &Notes) -> Self {
        let device = machine.device();
        Self {
            device: notes.has_model.then_some(device.name),
            title: kitc_decompile::readable(&notes.source.title),
            connections: notes.connections.clone(),
            has_source: notes.source.analysis.is_some(),
            has_editor: notes.editor.is_some(),
            hardware: Hardware::of(device),
            pages: device.pages,
            page: machine.page().number(),
            used_pages: machine.objects().map(|id| id.page.number()).collect(),
            macros: macros(machine, notes),
        }
    }
}

/// Those that the display finds on the page that is selected.
fn macros(machine: &Machine, notes: &Notes) -> Vec<Macro> {
    let found: BTreeSet<_> = machine
        .objects()
        .filter(|id| matches!(id.kind, Kind::Macro(_)) && machine.holds(id.kind, id.number))
        .map(|id| ObjectId::new(id.kind, id.number))
        .collect();
    let describe = |id: ObjectId| {
        let name = notes.source.names.object(id.on(machine.page()));
        Macro {
            kind: id.kind.directive(),
            noun: id.kind.noun(),
            number: (!id.kind.is_system_macro()).then_some(id.number),
            name: name.map(str::to_owned),
        }
    };
    found.into_iter().map(describe).collect()
}

impl Hardware {
    pub fn of(device: &Device) -> Self {
        let has = |op| device.command_for(op).is_some();
        Self {
            inputs: if has(Op::ReadPort) { 8 } else { 0 },
            outputs: match device.family {
                _ if !has(Op::WritePort) => 0,
                Family::Edip240 => 7,
                _ => 8,
            },
            full_scale: full_scale_millivolts(device),
            analog_output: has(Op::AnalogOutput),
            buzzer: has(Op::Buzzer),
        }
    }
}

impl Pins {
    pub fn of(machine: &Machine) -> Self {
        let outputs = machine.outputs();
        let is_high = |port: &u8| outputs.extended[usize::from(port / 8)] >> (port % 8) & 1 == 1;
        Self {
            inputs: machine.inputs(),
            analog_inputs: machine.analog_inputs(),
            matrix_keys: machine.matrix_keys(),
            asleep: machine.is_asleep(),
            outputs: outputs.port,
            extended: (0..=u8::MAX).filter(is_high).collect(),
            backlight: outputs.backlight,
            buzzer: outputs.buzzer,
            pwm: outputs.pwm.map(|pwm| {
                let (high, low) = (u16::from(pwm.high), u16::from(pwm.low));
                (pwm.frequency, 100 * high / (high + low).max(1))
            }),
            analog_output: outputs.millivolts,
        }
    }
}

impl Problem {
    pub fn of_report(report: &Report, source: &Source) -> Self {
        let link = report.within.and_then(|at| source.link_to_command(at));
        Self {
            text: match link {
                Some(_) => report.problem.to_string(),
                None => report.to_string(),
            },
            hints: Vec::from_iter(report.problem.remedy().map(str::to_owned)),
            link,
        }
    }

    pub fn of_diagnostic(diagnostic: &Diagnostic, sources: &Sources) -> Self {
        Self {
            text: diagnostic.message.clone(),
            hints: diagnostic.hints.clone(),
            link: diagnostic.place.map(|place| Link::to(place, sources)),
        }
    }
}

/// The left, top, right and bottom of each touch area, on the upright screen.
pub fn touch_areas(machine: &Machine) -> Vec<[i32; 4]> {
    let areas = machine.touch_areas().into_iter().map(|area| {
        let one = machine.to_upright(Point::new(area.rect.left, area.rect.top));
        let other = machine.to_upright(Point::new(area.rect.right, area.rect.bottom));
        [
            one.x.min(other.x),
            one.y.min(other.y),
            one.x.max(other.x),
            one.y.max(other.y),
        ]
    });
    areas.collect()
}
