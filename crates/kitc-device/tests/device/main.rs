mod actions;
mod calls;
mod datasheets;
mod decoding;
mod names;
mod placement;
mod properties;
mod reference;
mod responses;
mod shapes;
mod tables;

use kitc_device::{Call, Device, Value};

/// The bytes of `"1B 44 4C"`.
fn hex(text: &str) -> Vec<u8> {
    let byte = |digits| u8::from_str_radix(digits, 16).expect("two hex digits");
    text.split_whitespace().map(byte).collect()
}

/// A call with these numbers, and then perhaps one more value.
fn call(device: &Device, letters: &str, numbers: &[i32], last: Option<Value>) -> Call {
    let command = device.command(letters).expect("a command of this display");
    command.call(numbers.iter().copied().map(Value::Number).chain(last))
}

fn source(calls: &[Call]) -> String {
    let lines: Vec<_> = calls.iter().map(Call::to_string).collect();
    lines.join(" ")
}
