//! Digital inputs and outputs, and the key matrix.

use std::collections::HashMap;

use kitc_device::{Device, Family, Kind, MacroKind, Op};

use super::Machine;
use super::args::Args;
use super::fields::FIELDS;
use super::macros::Job;
use super::touch::Contact;
use crate::report::{Outcome, Problem};

/// All that a display drives besides its pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outputs {
    /// Output 1 is the lowest bit.
    pub port: u8,
    /// The outputs of external shift registers, from the lowest bit of the first byte.
    pub extended: [u8; 32],
    pub buzzer: bool,
    /// In percent; 0 is off.
    pub backlight: u8,
    pub pwm: Option<Pwm>,
    /// The PLUG's analogue output.
    pub millivolts: u16,
}

/// A pulse train whose high and low times relate as `high` to `low`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pwm {
    pub hertz: u16,
    pub high: u8,
    pub low: u8,
}

#[derive(Clone, Debug)]
pub struct Ports {
    pub inverted: bool,
    /// The lines that have been taken from the inputs. Inferred: they read as 0.
    pub output_lines: u8,
    scans: bool,
    outputs: u8,
    extended: [u8; 32],
    pwm: Option<Pwm>,
    matrix_keys: u8,
    /// Where an edge or a key has been given another macro than that of its own number.
    assigned: HashMap<(MacroKind, u8), u8>,
}

/// 0 clears, 1 sets and 2 inverts.
fn change_bit(byte: &mut u8, bit: u8, action: u8) {
    match action {
        0 => *byte &= !(1 << bit),
        2 => *byte ^= 1 << bit,
        _ => *byte |= 1 << bit,
    }
}

fn lowest_bits(count: u8) -> u8 {
    ((1_u16 << count.min(8)) - 1) as u8
}

impl Ports {
    pub fn new(device: &Device) -> Self {
        // The open-drain outputs are pulled up.
        let outputs = match device.family {
            Family::Edip240 => 0x7F,
            Family::Edip320 => 0xFF,
            _ => 0,
        };
        Self {
            inverted: false,
            output_lines: 0,
            scans: device.command_for(Op::PortScan).is_some(),
            outputs,
            extended: [0; 32],
            pwm: None,
            matrix_keys: 0,
            assigned: HashMap::new(),
        }
    }

    pub fn write(&mut self, args: Args) {
        match args.byte("port") {
            0 => self.outputs = args.byte("value"),
            port @ 1..=8 => change_bit(&mut self.outputs, port - 1, args.byte("value")),
            _ => {}
        }
    }

    pub fn write_extended(&mut self, args: Args) {
        for port in args.byte("from")..=args.byte("to") {
            change_bit(
                &mut self.extended[usize::from(port / 8)],
                port % 8,
                args.byte("action"),
            );
        }
    }

    pub fn take_outputs_from_top(&mut self, count: u8) {
        self.output_lines = lowest_bits(count).reverse_bits();
    }

    /// With no outputs, each key joins an input to ground.
    pub fn define_matrix(&mut self, args: Args) {
        let (inputs, outputs) = (args.byte("inputs").min(8), args.byte("outputs").min(8));
        self.matrix_keys = inputs * outputs.max(1);
        self.take_outputs_from_top(inputs);
    }

    /// Bit macros 1 to 8 are for falling edges, and 9 to 16 for rising ones.
    pub fn assign_bit_macro(&mut self, args: Args) {
        let edge = args
            .byte("input")
            .saturating_add(if args.flag("edge") { 8 } else { 0 });
        self.assigned
            .insert((MacroKind::Bit, edge), args.byte("macro"));
    }

    pub fn assign_matrix_macro(&mut self, args: Args) {
        self.assigned
            .insert((MacroKind::Matrix, args.byte("key")), args.byte("macro"));
    }

    pub fn set_pwm(&mut self, args: Args) {
        let hertz = args.number("frequency") as u16;
        self.pwm = Some(Pwm {
            hertz,
            high: args.byte("high"),
            low: args.byte("low"),
        });
    }

    fn read(&self, pins: u8) -> u8 {
        (if self.inverted { !pins } else { pins }) & !self.output_lines
    }
}

impl Machine {
    /// The levels at the digital inputs, input 1 in the lowest bit. Open inputs are high.
    pub fn inputs(&self) -> u8 {
        self.lasting.inputs
    }

    pub fn set_inputs(&mut self, levels: u8) {
        let old = std::mem::replace(&mut self.lasting.inputs, levels);
        if old != levels {
            self.submit([Job::Inputs(old, levels)]);
        }
    }

    /// How many keys the key matrix has, as `#YM` has defined it. The KIT's always has 15.
    pub fn matrix_keys(&self) -> u8 {
        if self.device.family == Family::Kit {
            FIELDS
        } else {
            self.ports.matrix_keys
        }
    }

    /// Keys are numbered from 1.
    pub fn press_matrix_key(&mut self, key: u8) {
        self.submit([Job::MatrixKey(Some(key))]);
    }

    pub fn release_matrix_key(&mut self) {
        self.submit([Job::MatrixKey(None)]);
    }

    pub fn outputs(&self) -> Outputs {
        let percent =
            u16::from(self.light.percent(self.now)) * u16::from(self.saver.percent(self.now));
        Outputs {
            port: self.ports.outputs,
            extended: self.ports.extended,
            buzzer: self.system.buzzer.is_on(self.now),
            backlight: if self.system.darkens_light() {
                0
            } else {
                (percent / 100).min(150) as u8
            },
            pwm: self.ports.pwm,
            millivolts: self.analog.output.millivolts(self.now),
        }
    }

    pub(super) fn send_port(&mut self, port: u8) {
        let all = self.ports.read(self.lasting.inputs);
        let value = port
            .checked_sub(1)
            .map_or(all, |bit| all.unbounded_shr(bit.into()) & 1);
        if self.device.family == Family::Kit {
            self.send(&[value]);
        } else {
            self.respond(b'Y', &[port, value]);
        }
    }

    pub(super) fn set_port_scan(&mut self, on: bool) {
        self.ports.scans = on;
        self.run_kit_port_macro();
    }

    /// The KIT runs the port macro for its inputs as soon as it starts to watch them.
    pub(super) fn run_kit_port_macro(&mut self) {
        if self.device.family == Family::Kit && self.ports.scans {
            self.start_if_stored(
                Kind::Macro(MacroKind::Port),
                self.ports.read(self.lasting.inputs),
            );
        }
    }

    /// Bit macros run first, then the port macro. Without any, all but the KIT send the inputs.
    pub(super) fn handle_inputs(&mut self, old: u8, new: u8) {
        let (old, new) = (self.ports.read(old), self.ports.read(new));
        if !self.ports.scans || old == new {
            return;
        }
        let mut handled = false;
        for bit in (0..8).filter(|bit| (old ^ new) >> bit & 1 == 1) {
            handled |= self.start_assigned(MacroKind::Bit, 1 + bit + 8 * (new >> bit & 1));
        }
        handled |= self.start_for_user(MacroKind::Port, new);
        if !handled && self.device.family != Family::Kit {
            self.respond(b'P', &[new]);
        }
    }

    pub(super) fn handle_matrix_key(&mut self, key: Option<u8>) -> Outcome {
        if let Some(key) = key.filter(|key| !(1..=self.matrix_keys()).contains(key)) {
            return Err(Problem::undefined("matrix key", key));
        }
        // The KIT's keys take the place of its touch fields.
        if self.device.family == Family::Kit {
            let press = |key| Contact::Down(self.field(key).centre());
            return self.handle_touch(key.map_or(Contact::Up, press));
        }
        let handled =
            self.matrix_keys() > 0 && self.start_assigned(MacroKind::Matrix, key.unwrap_or(0));
        if let Some(key) = key.filter(|_| !handled) {
            self.respond(b'M', &[key]);
        }
        Ok(())
    }

    fn start_assigned(&mut self, kind: MacroKind, event: u8) -> bool {
        self.start_for_user(
            kind,
            *self.ports.assigned.get(&(kind, event)).unwrap_or(&event),
        )
    }
}
