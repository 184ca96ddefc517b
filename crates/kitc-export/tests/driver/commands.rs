//! Each function sends what the compiler makes of the same command.

use std::collections::BTreeMap;

use fastrand::Rng;
use kitc_device::{Command, Device, Kind, MacroKind, ObjectId, Op, Orientation, Role, Topic};

use crate::host::Host;
use crate::project::{self, EDIP240, LANGUAGES, Project, TFT, compile, signatures};
use crate::wire::Wire;

/// One use of a command, for the compiler and for a driver.
struct Case {
    line: String,
    numbers: Vec<u32>,
    tail: Vec<u8>,
}

fn case(command: &Command, random: &mut Rng) -> Case {
    let (mut values, mut numbers, mut tail) = (Vec::new(), Vec::new(), Vec::new());
    for param in &command.params {
        let spans = param.range(Orientation::Landscape).spans();
        let mut pick = |count| {
            let one = |_| random.choice(spans).cloned().map(|span| random.i32(span));
            Vec::from_iter((0..count).filter_map(one))
        };
        let mut text = |written: &str, lead: &[u8], given: &str| {
            numbers.extend(lead.iter().copied().map(u32::from));
            values.push(format!("\"{written}\""));
            tail = given.into();
        };
        use kitc_device::Wire::*;
        let list = match (param.wire, param.role) {
            (Byte | Word | Long, _) => pick(1),
            (FixedBytes(length), _) => pick(length),
            (CountedBytes { .. } | CountedWords, _) => pick(6),
            (wire, role) => {
                match (wire, role) {
                    (Picture(_), _) => values.push("<picture.bmp>".to_owned()),
                    (_, Role::Label) => text("RTür|2", b"R", "Tür\n2"),
                    (_, Role::MenuLabel) => text("ULTür|a|b", b"UL", "Tür\na\nb"),
                    (_, Role::Format) => text("0=0.0;100=9.9", b"", "0=0.0;100=9.9"),
                    _ if command.topic == Topic::Keyboard => text("ab|c", b"", "ab|c"),
                    (_, Role::TerminalText) => text("Tür", b"", "Tür"),
                    _ => text("Tür|5€", b"", "Tür\n5€"),
                }
                continue;
            }
        };
        values.extend(list.iter().map(i32::to_string));
        match param.wire {
            Byte | Word | Long => numbers.push(list[0] as u32),
            CountedWords => tail.extend(list.iter().flat_map(|&one| (one as u16).to_ne_bytes())),
            _ => tail.extend(list.iter().map(|&one| one as u8)),
        }
    }
    let line = format!("#{} {}", command.letters, values.join(","));
    Case {
        line,
        numbers,
        tail,
    }
}

/// The bytes of each line.
fn compiled(device: &'static Device, lines: &[&str]) -> Vec<Vec<u8>> {
    let mut all = Vec::new();
    for lines in lines.chunks(100) {
        let macros = (1..).zip(lines);
        let macros = macros.map(|(number, line)| format!("Macro: {number}\n{line}\n"));
        let program = compile(device, &String::from_iter(macros)).program;
        let id = |number| ObjectId::new(Kind::Macro(MacroKind::Normal), number);
        let bytes = |number| program.get(id(number)).unwrap().bytes.clone();
        all.extend((1..=lines.len() as u8).map(bytes));
    }
    all
}

fn picture_file(device: &'static Device) -> Vec<u8> {
    let bytes = compiled(device, &["#UL 0,0,<picture.bmp>"]).concat();
    let calls = device.decode_macro(&bytes).unwrap();
    device.picture_format.stored_data(calls[0].data().unwrap())
}

fn check(project: &'static Project) {
    let (device, random) = (project.device, &mut Rng::with_seed(1));
    // Several values for each, so that two parameters cannot swap places unnoticed.
    let commands = Vec::from_iter([device.commands(); 4].into_iter().flatten());
    let mut cases = Vec::from_iter(commands.iter().map(|command| case(command, random)));
    for (command, case) in commands.iter().zip(&mut cases) {
        if command.op == Op::InlinePicture {
            case.tail = picture_file(device);
        }
    }
    let expected = compiled(device, &Vec::from_iter(cases.iter().map(|one| &*one.line)));
    for language in LANGUAGES {
        let mut host = Host::new(project, language, Wire::acknowledging());
        for ((command, case), expected) in commands.iter().zip(&cases).zip(&expected) {
            host.restart();
            let result = host.command(command.letters, &case.numbers, &case.tail);
            assert_eq!(result, "Ok", "{}", case.line);
            assert_eq!(host.sent(), *expected, "{}", case.line);
        }
    }
}

#[test]
fn every_function_gives_the_compilers_bytes() {
    project::all().into_iter().for_each(check);
}

#[test]
fn the_tested_displays_have_the_commands_of_all_others() {
    let form = |command: &Command| {
        let wires = Vec::from_iter(command.params.iter().map(|param| param.wire));
        (command.letters, command.op, wires)
    };
    for device in Device::all() {
        let tested = project::all().map(|project| project.device);
        let family = tested.iter().filter(|one| one.family == device.family);
        let tested = Vec::from_iter(family.flat_map(|one| one.commands()).map(form));
        for command in device.commands() {
            assert!(tested.contains(&form(command)), "{device}: {command:?}");
        }
    }
}

/// Firmware depends on these names and types. Lines may be added to the snapshot, and never changed.
#[test]
fn the_functions_keep_their_names_and_types() {
    let mut functions = BTreeMap::<_, Vec<_>>::new();
    for device in Device::all() {
        let signatures = signatures(&compile(device, "Macro: 1\n#DL\n"));
        for (function, command) in signatures.iter().zip(device.commands()) {
            let (name, parameters) = (&function.name, function.parameters.join(", "));
            let families = functions.entry(format!("{name}({parameters}) #{}", command.letters));
            let families = families.or_default();
            if !families.contains(&device.family) {
                families.push(device.family);
            }
        }
    }
    let lines = functions.iter();
    let lines = lines.map(|(function, families)| format!("{function} {families:?}\n"));
    insta::assert_snapshot!(String::from_iter(lines));
}

#[test]
fn a_list_or_picture_of_a_wrong_length_is_not_sent() {
    for (project, language) in [&*EDIP240, &*TFT].into_iter().flat_map(project::in_both) {
        let mut host = Host::new(project, language, Wire::acknowledging());
        let picture = picture_file(project.device);
        for length in (0..40).chain([picture.len() - 1]) {
            let result = host.command("UL", &[0, 0], &picture[..length]);
            assert_eq!(result, "BadArgument");
        }
        let longer = [&picture[..], b"\x1bDL"].concat();
        assert_eq!(host.command("UL", &[0, 0], &longer), "BadArgument");
        assert_eq!(host.command("SB", &[], &[]), "BadArgument");
        assert_eq!(host.command("SB", &[], &[1; 257]), "BadArgument");
        host.flush();
        assert!(host.wire.written.is_empty());
    }
}
