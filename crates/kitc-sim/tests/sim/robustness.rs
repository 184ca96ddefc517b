//! Every command of every display, with any values.

use std::time::Duration;

use fastrand::Rng;
use kitc_device::{
    Call, Command, Device, Kind, MacroKind, Op, Orientation, Param, Role, Value, Wire,
};
use kitc_sim::{Machine, Point, Problem};

use crate::support::{Project, g16, mono};

/// Half the time a documented value, else an edge of what the bytes can hold.
fn number(param: &Param, rng: &mut Rng) -> i32 {
    let most = param.wire.max();
    match (param.role, rng.u8(..6)) {
        (Role::X | Role::Y, 0..=3) => rng.i32(0..40),
        (_, 0..=2) => rng.i32(0..4),
        _ => [0, 1, 2, 127, 128, 254, 255, most][rng.usize(..8)].min(most),
    }
}

fn call(device: &'static Device, command: &'static Command, rng: &mut Rng) -> Call {
    let texts: [&[u8]; 7] = [
        b"",
        b"|",
        b"UC|a|b",
        b"0=0;9=-1.5",
        b"L~@&\\",
        b"\x01\x01\r\n\x0c",
        b"CT~P",
    ];
    let mut value = |param: &Param| match param.wire {
        Wire::Byte | Wire::Word | Wire::Long => Value::Number(number(param, rng)),
        Wire::CountedWords => Value::Numbers(vec![number(param, rng), number(param, rng)]),
        Wire::FixedBytes(count) => Value::Bytes((0..count).map(|_| rng.u8(..)).collect()),
        Wire::Picture(format) => {
            let project = Project::new(device).with_picture(0, &[mono("#.")]);
            format.inline_data(&project.0.objects[1].bytes).into()
        }
        Wire::CountedBytes { .. } => Value::Bytes(vec![1]),
        Wire::Text { .. } | Wire::OpenText => texts[rng.usize(..texts.len())].into(),
    };
    command.call(command.params.iter().map(&mut value))
}

fn project(device: &'static Device, rng: &mut Rng) -> Project {
    let mut project = Project::new(device).with_picture(1, &[mono("#. .#")]);
    if device.is_colour() {
        for other in [
            crate::areas::with_borders(),
            crate::gauges::with_instrument(),
        ] {
            project.0.objects.extend(other.0.objects);
        }
        let frames = g16(1, &[mono("#."), mono(".#"), mono("##")]);
        project = project
            .with(Kind::Animation, 1, frames.clone())
            .with(Kind::Button, 1, frames);
    }
    let commands = device.commands();
    for kind in device.kinds().filter(|kind| matches!(kind, Kind::Macro(_))) {
        for number in 0..3 {
            let mut any = || call(device, &commands[rng.usize(..commands.len())], rng).encode();
            let body = [any(), any(), any()]
                .into_iter()
                .flatten()
                .flatten()
                .collect();
            project = project.with(kind, number, body);
        }
    }
    project
}

fn exercise(machine: &mut Machine, rng: &mut Rng, steps: usize) {
    let device = machine.device();
    for _ in 0..steps {
        let point = [
            Point::new(rng.i32(0..40), rng.i32(0..40)),
            Point::new(i32::MAX, i32::MIN),
        ][rng.usize(..9) / 8];
        match rng.u8(..40) {
            0..=2 => machine.touch_down(point),
            3 => machine.touch_drag(point),
            4..=5 => machine.touch_up(),
            6 => machine.advance(Duration::from_millis(rng.u64(..400))),
            7 => machine.set_inputs(rng.u8(..)),
            8 => machine.set_analog_inputs([rng.u16(..), rng.u16(..3000)]),
            9 => machine.press_matrix_key(rng.u8(..4)),
            10 => machine.run_macro(MacroKind::Normal, rng.u8(..3)),
            11 => {
                _ = (
                    machine.touch_areas(),
                    machine.outputs(),
                    machine.screen_stamp(),
                )
            }
            _ => machine.execute(&call(
                device,
                &device.commands()[rng.usize(..device.commands().len())],
                rng,
            )),
        }
        machine.pull_wake_pin();
        if machine.is_asleep() {
            machine.reset();
        } else if machine.is_busy() {
            machine.stop_macros();
        }
    }
}

#[test]
fn every_command_runs_and_only_the_known_ones_are_unsimulated() {
    let mut rng = Rng::with_seed(1);
    for device in Device::all() {
        let blank = Machine::halted(
            &project(device, &mut rng).0,
            kitc_sim::Identity::new(device),
        );
        for command in device.commands() {
            let mut call = call(device, command, &mut rng);
            for (param, number) in command.params.iter().zip(call.numbers_mut()) {
                let range = param.range(Orientation::Landscape);
                *number = (1..)
                    .take(200_000)
                    .find(|number| range.contains(*number))
                    .unwrap_or(0);
            }
            let mut machine = blank.clone();
            machine.execute(&call);
            let reports = machine.take_reports();
            let unsimulated = reports.iter().any(|report| {
                report.within.is_none() && matches!(report.problem, Problem::Unsimulated(_))
            });
            let known = command.op == Op::CalibrateTouch
                || command.topic == kitc_device::Topic::Keyboard
                || (command.op, device.name) == (Op::Hardcopy, "eDIP320-8");
            assert_eq!(unsimulated, known, "{device}: {call}");
        }
    }
}

/// Set `KITC_SIM_SEEDS` to try more.
#[test]
fn any_commands_and_damage_give_the_same_result_twice() {
    let seeds = std::env::var("KITC_SIM_SEEDS").map_or(1, |seeds| seeds.parse().unwrap());
    let small = Device::all()
        .iter()
        .filter(|device| device.screen.width <= 480);
    for (device, seed) in small.flat_map(|device| (0..seeds).map(move |seed| (device, seed))) {
        let outcome = || {
            let mut rng = Rng::with_seed(seed);
            let mut program = project(device, &mut rng).0;
            for object in program
                .objects
                .iter_mut()
                .filter(|object| !object.bytes.is_empty())
            {
                if rng.u8(..4) == 0 {
                    let index = rng.usize(..object.bytes.len().min(40));
                    object.bytes[index] = rng.u8(..);
                }
            }
            let mut machine = Machine::new(&program);
            exercise(&mut machine, &mut rng, 600);
            (
                machine.upright_screen(),
                machine.take_sent(),
                machine.take_reports(),
            )
        };
        assert!(outcome() == outcome(), "{device}, seed {seed}");
    }
}

#[test]
fn a_new_display_holds_the_standard_objects() {
    fn is_shareable(_: &(impl Clone + Send)) {}
    let mut machine = Machine::blank(&kitc_device::EDIPTFT43);
    is_shareable(&machine);
    machine.receive(b"#TC0,#ZL0,0,Text\r#RM0,20,9,29,5,#RE101,0,#RR0,40,30,70,");
    assert_eq!(machine.take_reports(), []);
    let screen = machine.screen();
    for rows in [0..20, 20..40, 40..71] {
        assert!(
            screen
                .pixels
                .rows()
                .take(rows.end)
                .skip(rows.start)
                .flatten()
                .any(|pixel| *pixel != 0)
        );
    }
}
