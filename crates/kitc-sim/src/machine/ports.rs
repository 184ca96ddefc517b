//! Digital inputs and outputs, and the key matrix.

use kitc_device::args::{PortValue, Pwm};
use kitc_device::{Action as A, Device, Family, Response};
use kitc_engine::{FIELDS, Outcome, Settings};

use super::UNKNOWN_COMMAND;
use super::system::SendBuffer;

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
    /// A pulse train whose high and low times relate as `high` to `low`.
    pub pwm: Option<Pwm>,
    /// The PLUG's analogue output.
    pub millivolts: u16,
}

#[derive(Clone, Debug, Default)]
pub struct Ports {
    /// The levels that are applied to the inputs. They outlast a restart.
    pub pins: u8,
    pub outputs: u8,
    pub extended: [u8; 32],
    pub pwm: Option<Pwm>,
    pub matrix_keys: u8,
    /// The lines that have been taken from the inputs. Inferred: they read as 0.
    output_lines: u8,
}

impl Ports {
    /// Open inputs and open-drain outputs are pulled up.
    pub fn new(device: &Device) -> Self {
        let (outputs, matrix_keys) = match device.family {
            Family::Edip240 => (0x7F, 0),
            Family::Edip320 => (0xFF, 0),
            Family::Kit => (0, FIELDS),
            _ => (0, 0),
        };
        Self {
            pins: 0xFF,
            outputs,
            matrix_keys,
            ..Self::default()
        }
    }

    pub fn execute(&mut self, action: A, settings: &Settings, sent: &mut SendBuffer) -> Outcome {
        match action {
            A::WritePort(PortValue { port, value }) => match port {
                0 => self.outputs = value,
                1..=8 => change_bit(&mut self.outputs, port - 1, value),
                _ => {}
            },
            A::ReadPort(port) => {
                let all = self.read(self.pins, settings);
                let bit = |bit: u8| all.unbounded_shr(bit.into()) & 1;
                let value = port.checked_sub(1).map_or(all, bit);
                sent.send(Response::Input(PortValue { port, value }))?;
            }
            A::OutputCount(count) => self.output_lines = highest_bits(count),
            A::OutputMask(mask) => self.output_lines = mask,
            A::ExtendedOutputs(outputs) => {
                for port in outputs.from..=outputs.to {
                    let byte = &mut self.extended[usize::from(port / 8)];
                    change_bit(byte, port % 8, outputs.action);
                }
            }
            // With no outputs, each key joins an input to ground.
            A::MatrixKeyboard(matrix) => {
                self.matrix_keys = matrix.inputs.min(8) * matrix.outputs.clamp(1, 8);
                self.output_lines = highest_bits(matrix.inputs);
            }
            A::Pwm(pwm) => self.pwm = Some(pwm),
            _ => return UNKNOWN_COMMAND,
        }
        Ok(())
    }

    /// What the display reads for these levels at its pins.
    pub fn read(&self, pins: u8, settings: &Settings) -> u8 {
        (if settings.inverts_port { !pins } else { pins }) & !self.output_lines
    }
}

/// 0 clears, 1 sets and 2 inverts.
fn change_bit(byte: &mut u8, bit: u8, action: u8) {
    match action {
        0 => *byte &= !(1 << bit),
        2 => *byte ^= 1 << bit,
        _ => *byte |= 1 << bit,
    }
}

fn highest_bits(count: u8) -> u8 {
    !u8::MAX.unbounded_shr(count.into())
}
