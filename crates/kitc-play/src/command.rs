//! Reading a command's values, and making new commands.

use std::time::Duration;

use kitc_device::{Call, Device, Op, Value};

use crate::clock::tenths;
use crate::geometry::{Point, Rect};

/// Values by their names in the command tables. The calls here are decoded, so their values fit.
pub trait Values {
    fn get(&self, name: &str) -> i32;

    fn get_byte(&self, name: &str) -> u8 {
        self.get(name) as u8
    }

    fn flag(&self, name: &str) -> bool {
        self.get(name) != 0
    }

    fn point(&self) -> Point {
        Point {
            x: self.get("x"),
            y: self.get("y"),
        }
    }

    fn rect(&self) -> Rect {
        let [x1, y1, x2, y2] = ["x1", "y1", "x2", "y2"].map(|name| self.get(name));
        Rect::new([x1.min(x2), y1.min(y2), x1.max(x2), y1.max(y2)])
    }

    fn zoom(&self) -> [i32; 2] {
        ["zoom_x", "zoom_y"].map(|name| self.get(name).clamp(1, 8))
    }

    fn time(&self) -> Duration {
        tenths(self.get_byte("time"))
    }
}

impl Values for Call {
    fn get(&self, name: &str) -> i32 {
        let number = self.number(name);
        debug_assert!(
            number.is_some(),
            "{} has no `{name}`",
            self.command.signature()
        );
        number.unwrap_or_default()
    }
}

/// The display's command for `op`, if it has one. It takes as many of `numbers` as it has
/// parameters for, and `data` if it ends in text or bytes.
pub fn make(device: &Device, op: Op, numbers: &[i32], data: &[u8]) -> Option<Call> {
    let command = device.command_for(op)?;
    let mut numbers = numbers.iter().copied();
    let values = command
        .params
        .iter()
        .map(|param| match param.wire.is_number() {
            true => numbers.next().map(Value::Number),
            false => Some(data.into()),
        });
    Some(command.call(values.collect::<Option<Vec<_>>>()?))
}

pub fn numbers(call: &Call) -> Vec<i32> {
    let number = |value: &Value| match value {
        Value::Number(number) => Some(*number),
        _ => None,
    };
    call.values.iter().filter_map(number).collect()
}

/// A copy with one value replaced.
pub fn with(call: &Call, name: &str, value: impl Into<Value>) -> Call {
    let mut call = call.clone();
    if let Some(index) = call
        .command
        .params
        .iter()
        .position(|param| param.name == name)
    {
        call.values[index] = value.into();
    }
    call
}

/// Whether the later of two settings or definitions replaces the earlier.
pub fn have_one_subject(one: &Call, other: &Call) -> bool {
    let agree = |name: &&str| one.number(name) == other.number(name);
    one.op() == other.op() && ["channel", "number", "player"].iter().all(agree)
}
