//! The virtual display's side of the protocol, under a host that may send anything.

use std::time::Duration;

use kitc_device::Device;
use kitc_sim::{DisplayConfig, VirtualDisplay};

use crate::fixtures;
use crate::script::{ACK, DC1, DC2, NAK, Script, device_byte, packet};

/// Longer than any timeout that a host can set.
const SILENCE: Duration = Duration::from_millis(2560);

/// The input is a display, its straps, and steps: data, a request, bare bytes or a pause.
pub fn check(input: &[u8]) {
    let mut script = Script::new(input);
    let device = script.device();
    let [plain, write_protected, extended_memory, slow, ..] = script.flags();
    let mut display = VirtualDisplay::new(DisplayConfig {
        protocol: !plain,
        write_protected,
        extended_memory,
        write_time: Duration::from_millis(if slow { 50 } else { 0 }),
        ..DisplayConfig::new(device)
    });
    let has_packets = !plain && device.packet_size.is_some();
    while !script.rest().is_empty() {
        match script.index(4) {
            0 if has_packets => display.receive(&packet(DC1, &script.chunk())),
            1 => display.receive(&packet(DC2, &script.chunk())),
            2 => display.advance(Duration::from_millis(script.byte().into()) * 4),
            _ => display.receive(&script.chunk()),
        }
        let output = display.take_output();
        assert!(!has_packets || is_well_formed(&output), "{output:02X?}");
    }
    assert!(!write_protected || display.dump().is_empty());

    if has_packets {
        display.advance(SILENCE);
        let mut damaged = packet(DC1, b"\x1bDL");
        damaged[3] ^= 1;
        display.receive(&damaged);
        assert!(matches!(display.take_output()[..], [] | [NAK]));
    }
}

/// Nothing but ACK, NAK, and whole packets that follow an ACK.
fn is_well_formed(mut output: &[u8]) -> bool {
    loop {
        output = match *output {
            [] => return true,
            [ACK, start @ (DC1 | DC2), length, ref rest @ ..] => {
                let body = &rest[..rest.len().min(length.into())];
                match output[1..].strip_prefix(&packet(start, body)[..]) {
                    Some(rest) => rest,
                    None => return false,
                }
            }
            [ACK | NAK, ref rest @ ..] => rest,
            _ => return false,
        };
    }
}

pub fn seeds() -> Vec<Vec<u8>> {
    let step = |kind: u8, bytes: &[u8]| [&[kind, bytes.len() as u8], bytes].concat();
    let pause = vec![2, 255];
    let requests = "S I P R D\x08\x10 AD\x07 AS\x07 G\x01 C\x0F T\0\0 B\0".split(' ');
    let requests: Vec<_> = requests.flat_map(|body| step(1, body.as_bytes())).collect();
    let mut seeds = Vec::new();
    for &device in Device::all() {
        let start = [vec![device_byte(device), 0], pause.clone()].concat();
        let questions = step(0, b"\x1bSV\x1bSI\x1bSJ\x1bKA\x03\x1bX\x02");
        seeds.push([&start[..], &questions, &requests].concat());
        let file = fixtures::small_image(device).upload_file();
        let upload = file.chunks(60).flat_map(|chunk| match chunk {
            _ if chunk.windows(3).any(|bytes| bytes.starts_with(b"\x1bX")) => {
                [step(0, chunk), pause.clone()].concat()
            }
            _ => step(0, chunk),
        });
        seeds.push([start, upload.collect(), pause.clone(), questions].concat());
    }
    seeds
}
