//! A stream of commands, through the decoder and into the simulator.

use std::cell::OnceCell;
use std::time::Duration;

use kitc_device::{Device, Item, Kind, Orientation, Value, Wire};
use kitc_link::Program;
use kitc_sim::{Identity, Machine, Point};

use crate::fixtures;
use crate::script::{Script, device_byte};

/// The input is a display, a point to touch, and the stream.
pub fn check(input: &[u8]) {
    let mut script = Script::new(input);
    let device = script.device();
    let point = Point::new(script.byte().into(), script.byte().into());
    assert_decodes(device, script.rest());

    let mut machine = machine(device);
    machine.receive(script.rest());
    machine.touch_down(point);
    machine.touch_drag(Point::new(point.y, point.x));
    machine.touch_up();
    machine.advance(Duration::from_millis(300));
    let (shown, panel) = (machine.screen().size(), device.screen);
    assert_eq!((shown.width, shown.height), (panel.width, panel.height));
}

fn assert_decodes(device: &Device, mut rest: &[u8]) {
    if let Ok(calls) = device.decode_macro(rest) {
        let encoded = calls.iter().flat_map(|call| call.encode().unwrap());
        assert_eq!(encoded.collect::<Vec<_>>(), rest);
    }
    while let Some(decoded) = device.decode(rest) {
        assert!((1..=rest.len()).contains(&decoded.length));
        if let Item::Call(call) = decoded.item {
            // Only a text without an end may be acted on before all of it has arrived.
            let is_open = call.args().any(|(param, _)| param.wire == Wire::OpenText);
            assert!(is_open || device.decode(&rest[..decoded.length - 1]).is_none());
            assert_eq!(device.decode_macro(&call.encode().unwrap()), Ok(vec![call]));
        }
        rest = &rest[decoded.length..];
    }
}

/// A halted display, with an example's objects if there is one for it.
fn machine(device: &'static Device) -> Machine {
    thread_local! {
        static MADE: Vec<OnceCell<Machine>> = vec![OnceCell::new(); Device::all().len()];
    }
    let make = || {
        let example = fixtures::PROGRAMS.iter().find(|own| own.device == device);
        let blank = Program::new(device);
        Machine::halted(example.unwrap_or(&blank), Identity::new(device))
    };
    MADE.with(|made| {
        let cell = &made[usize::from(device_byte(device))];
        cell.get_or_init(make).clone()
    })
}

/// The examples' macros, and every command with small values that its datasheet allows.
pub fn seeds() -> Vec<Vec<u8>> {
    let mut seeds = Vec::new();
    for program in fixtures::PROGRAMS.iter() {
        let start = [device_byte(program.device), 20, 20];
        let macros = program.stored();
        let macros = macros.filter(|object| matches!(object.id.kind, Kind::Macro(_)));
        seeds.extend(macros.map(|object| [&start[..], &object.bytes].concat()));
        for commands in program.device.commands().chunks(6) {
            let calls = commands
                .iter()
                .map(|command| command.call(command.params.iter().zip(0..).map(value)));
            let stream = calls.filter_map(|call| call.encode().ok()).flatten();
            seeds.push(start.into_iter().chain(stream).collect());
        }
        seeds.push([&start[..], b"#GD0,0,$20,9,#ZL1,2,Text\r#TP5,$AB;"].concat());
    }
    seeds
}

fn value((param, position): (&kitc_device::Param, i32)) -> Value {
    match param.wire {
        Wire::Byte | Wire::Word | Wire::Long => {
            let range = param.range(Orientation::Landscape);
            let mut small = (1 + 12 * position..256).chain(1..256);
            Value::Number(small.find(|number| range.contains(*number)).unwrap_or(0))
        }
        Wire::CountedWords => Value::Numbers(vec![1, 2]),
        Wire::FixedBytes(count) => Value::Bytes(vec![1; count]),
        _ => Value::Bytes(b"UC|0=0;9=1.5".into()),
    }
}
