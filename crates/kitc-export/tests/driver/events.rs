//! What the display sends becomes events.

use std::collections::VecDeque;

use fastrand::Rng;
use kitc_sim::Point;

use crate::host::Host;
use crate::project::{EDIP240, KIT, LANGUAGES, PLUG, TFT, in_both};
use crate::wire::{ACK, DC1, DC2, NAK, Wire, packet};

/// A display that has these bytes to send, and puts at most `size` in a packet.
fn sending(bytes: &[u8], size: usize) -> Wire {
    let mut unsent = VecDeque::from(bytes.to_vec());
    Wire::answering(move |request| {
        let count = unsent.len().min(size);
        let reply = match request[2] {
            b'I' => packet(DC2, &[count as u8, 255]),
            _ => packet(DC1, &Vec::from_iter(unsent.drain(..count))),
        };
        [vec![ACK], reply].concat()
    })
}

/// How bytes are cut into events depends on the packets, so neighbours are joined.
fn joined(events: &[String]) -> String {
    let lines = events.join("\n").replace("Bytes(", "Bytes<");
    let lines = Vec::from_iter(lines.lines());
    let runs = lines.chunk_by(|a, b| a.starts_with("Bytes") && b.starts_with("Bytes"));
    let runs = runs.map(|run| run.concat().replace("])Bytes<[", ", "));
    Vec::from_iter(runs).join("\n").replace('<', "(")
}

#[test]
fn responses_are_found_among_other_bytes_however_they_are_cut() {
    let colour: (&[u8], _) = (
        b"a\x1b\x1bA\x01\x1b\x1bA\x02b\x1bB\x02\x01\xC8\x1bF\x02\x02\x03\x1bH\x05\x02\xDF\x01\x0F\x01\
          \x1bP\x01\xFE\x1bM\x01\x04\x1bX\x02\x09\x01\x1bG\x02\x01\x09\x1bY\x02\x03\x01\
          \x1bD\x03\x02\x88\x13\x1bW\x03\x0112\x1bV\x02EA\x1bJ\x01T\x1bI\x01\x07\x1bB\x02",
        "Bytes([97, 27])\nKey(27)\nBytes([27, 65, 2, 98])\nBar { number: 1, value: 200 }\n\
         Instrument { number: 2, value: 3 }\nTouchArea { contact: Drag, x: 479, y: 271 }\n\
         Port(254)\nMatrixKey(4)\nSwitch { code: 9, on: true }\nRadioGroup { group: 1, code: 9 }\n\
         Input { port: 3, value: 1 }\nVoltage { channel: 2, millivolts: 5000 }\n\
         AnalogValue { channel: 1, text: [49, 50] }\nVersion([69, 65])\nProjectName([84])\n\
         Info([7])\nBytes([27, 66, 2])",
    );
    let monochrome: (&[u8], _) = (
        b"\x1bN\x01\x05\x1bT\x00\x1bH\x03\x01\xEF\x7F\x1bUL\x00\x00\x08\x04\x1bA\x01\x01",
        "Menu(5)\nMenuRequest\nTouchArea { contact: Down, x: 239, y: 127 }\n\
         Bytes([27, 85, 76, 0, 0, 8, 4, 27, 65, 1, 1])",
    );
    for (project, (bytes, expected)) in [(&*TFT, colour), (&*EDIP240, monochrome)] {
        for language in LANGUAGES {
            let mut host = Host::new(project, language, Wire::to([]));
            for size in 1..=64 {
                host.wire = sending(bytes, size);
                assert_eq!(joined(&host.events()), expected, "packets of {size}");
            }
        }
    }
}

#[test]
fn touches_on_the_virtual_display_arrive() {
    for (project, language) in [&*EDIP240, &*TFT, &*PLUG].into_iter().flat_map(in_both) {
        let mut host = Host::new(project, language, Wire::to([project.loaded()]));
        host.command("AT", &[0, 0, 30, 20, 10, 11, b'C'.into()], b"Go");
        host.command("AH", &[40, 0, 60, 20], b"");
        host.command("SB", &[], b"hi");
        assert_eq!(host.events(), ["Bytes([104, 105])"]);
        for x in [5, 50] {
            host.wire.display().machine_mut().tap(Point::new(x, 7));
        }
        let area = |contact| format!("TouchArea {{ contact: {contact}, x: 50, y: 7 }}");
        let expected = ["Key(10)", "Key(11)", &area("Down"), &area("Up")];
        assert_eq!(host.events(), expected);
    }
}

#[test]
fn a_bad_line_neither_loses_nor_doubles_an_event() {
    for language in LANGUAGES {
        let mut host = Host::new(&EDIP240, language, Wire::to([EDIP240.loaded()]));
        host.wire.add_faults(1, 0.03);
        let mut events = Vec::new();
        for code in 1..=255 {
            let machine = host.wire.display().machine_mut();
            machine.receive(&[0x1B, b'S', b'B', 4, 0x1B, b'A', 1, code]);
            events.extend(host.events());
        }
        let expected = Vec::from_iter((1..=255).map(|code| format!("Key({code})")));
        assert_eq!(events, expected);
        assert!(host.wire.written.contains(&packet(DC2, b"R")));
    }
}

#[test]
fn the_kits_plain_stream_tells_answers_from_keys() {
    for language in LANGUAGES {
        let mut host = Host::new(&KIT, language, Wire::to([KIT.loaded()]));
        host.command("TH", &[1, 1, 65, 2], b"A");
        host.command("TA", &[1], b"");
        host.wire.display().machine_mut().tap(Point::new(5, 5));
        host.command("TW", &[], b"");
        host.command("S", &[], b"A\0");
        host.command("YR", &[1], b"");
        let expected = "Key(65)\nHeldKey(0)\nBytes([65, 0])\nInput { port: 1, value: 1 }";
        assert_eq!(joined(&host.events()), expected);

        host.command("DL", &[], b"");
        host.command("UH", &[0, 0, 2, 8], b"");
        host.wire.display().machine_mut().tap(Point::new(5, 5));
        let expected = "Bytes([3, 9, 0, 0, 0, 0, 0, 0])\nKey(65)";
        assert_eq!(joined(&host.events()), expected);
    }
}

fn noise(random: &mut Rng, length: usize) -> Vec<u8> {
    let likely = b"\x1b\x1b\x1b\x00\x01\x02\x03\x05\x3D\x3EABHIVWUL\x06\x11\x12\x15";
    let byte = |_| match random.u8(..4) {
        0 => random.u8(..),
        _ => likely[random.usize(..likely.len())],
    };
    (0..length).map(byte).collect()
}

#[test]
fn both_drivers_read_random_responses_alike() {
    for project in [&*EDIP240, &*TFT] {
        let mut hosts = LANGUAGES.map(|language| Host::new(project, language, Wire::to([])));
        for seed in 0..100 {
            let random = &mut Rng::with_seed(seed);
            let (bytes, size) = (noise(random, 400), random.usize(1..=64));
            let [c, rust] = hosts.each_mut().map(|host| {
                host.wire = sending(&bytes, size);
                host.events()
            });
            assert!(!c.is_empty());
            assert_eq!(c, rust, "seed {seed}");
        }
    }
}

#[test]
fn random_bytes_from_the_display_end_every_call_and_verify_nothing() {
    for (project, language) in [&*EDIP240, &*TFT, &*KIT].into_iter().flat_map(in_both) {
        let mut host = Host::new(project, language, Wire::to([]));
        for seed in 0..30 {
            let mut random = Rng::with_seed(seed);
            host.wire = Wire::answering(move |_| {
                let length = random.usize(..256);
                let body = noise(&mut random, length);
                match random.u8(..8) {
                    0 => body,
                    1 => [vec![[ACK, NAK][length % 2]], body].concat(),
                    2..5 => [vec![ACK], packet(DC1, &body)].concat(),
                    _ => [vec![ACK], packet(DC2, &noise(&mut random, 2))].concat(),
                }
            });
            host.restart();
            for _ in 0..20 {
                host.command("ZL", &[0, 0], &[b'x'; 60]);
                host.poll();
            }
            if project.device.packet_size.is_some() {
                assert_ne!(host.is_current(), "true");
                assert_ne!(host.update(), "Ok");
            }
        }
    }
}
