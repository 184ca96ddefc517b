//! The host's side of the protocol: it connects to a virtual display and flashes it, over a line
//! that loses, damages and forges what the input says.

use std::collections::VecDeque;
use std::io;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use kitc_device::{Device, EDIP240, EDIPTFT32, KIT129, PLUGL128};
use kitc_sim::{DisplayConfig, VirtualDisplay};
use kitc_upload::{
    Address, Clock, ConnectOptions, Connection, Error, FlashOptions, Medium, NoCache, Outcome,
    Payload, Transport, flash,
};

use crate::fixtures;
use crate::script::{ACK, DC1, DC2, Script, packet};

/// One of each kind of protocol and upload file.
const DEVICES: [&Device; 4] = [&EDIP240, &EDIPTFT32, &KIT129, &PLUGL128];
/// On the virtual clock. A host that has not given up by then never will.
const PATIENCE: Duration = Duration::from_secs(3600);

/// The input is a display, options, and faults, each after a number of sound exchanges.
pub fn check(input: &[u8]) {
    let mut script = Script::new(input);
    let device = DEVICES[script.index(DEVICES.len())];
    let [plain, unexpected, addressed, ..] = script.flags();
    let config = DisplayConfig {
        protocol: !plain,
        ..DisplayConfig::new(device)
    };
    let bench = Arc::new(Mutex::new(Bench {
        display: VirtualDisplay::new(config),
        sound_exchanges: script.byte(),
        script,
        to_host: VecDeque::new(),
        is_faulty: false,
        has_forged: false,
    }));
    let options = ConnectOptions {
        device: (!unexpected).then_some(device),
        address: addressed.then_some(Address(config.address)),
        ..ConnectOptions::default()
    };
    let image = fixtures::small_image(device);
    let line = Wire {
        bench: bench.clone(),
        now: Duration::ZERO,
    };
    let outcome = connect_and_flash(line, options, &Payload::of_image(&image).unwrap());

    let bench = bench.lock().unwrap();
    let memory = bench.display.memory();
    let mut regions = image.regions().into_iter();
    let holds = regions.all(|part| memory.read(part.address, part.bytes.len()) == part.bytes);
    let has_packets = !plain && device.packet_size.is_some();
    match outcome {
        _ if !bench.is_faulty && has_packets => assert!(holds && outcome.is_ok(), "{outcome:?}"),
        Ok(Outcome::Verified | Outcome::AlreadyHeld) => assert!(holds || bench.has_forged),
        Ok(Outcome::Sent(_)) => assert!(holds || bench.is_faulty),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

fn connect_and_flash(
    line: Wire,
    options: ConnectOptions,
    payload: &Payload,
) -> Result<Outcome, Error> {
    let mut connection = Connection::open(Box::new(line), options)?;
    let options = FlashOptions::default();
    let report = flash(&mut connection, payload, options, &mut NoCache, &mut |_| {});
    connection.close();
    Ok(report?.outcome)
}

struct Bench {
    display: VirtualDisplay,
    script: Script,
    sound_exchanges: u8,
    to_host: VecDeque<u8>,
    is_faulty: bool,
    /// The host was told a lie that no checksum shows.
    has_forged: bool,
}

impl Bench {
    fn exchange(&mut self, mut sent: Vec<u8>) {
        let script = &mut self.script;
        if self.sound_exchanges > 0 || script.rest().is_empty() {
            self.sound_exchanges = self.sound_exchanges.saturating_sub(1);
            return self.display.receive(&sent);
        }
        self.to_host.extend(self.display.take_output());
        let fault = script.index(8);
        match fault {
            0 => sent.truncate(script.byte().into()),
            1 => damage(&mut sent, script),
            _ => {}
        }
        self.display.receive(&sent);
        let mut answer = self.display.take_output();
        match (fault, &answer[..]) {
            (2, _) => answer.truncate(script.byte().into()),
            (3, _) => damage(&mut answer, script),
            (4, _) => answer = script.chunk(),
            (5, _) => answer = acknowledged(DC1, &script.chunk()),
            (6, _) => answer = acknowledged(DC2, &script.chunk()),
            (7, [ACK, start, _, body @ .., _]) => {
                let mut body = body.to_vec();
                damage(&mut body, script);
                answer = acknowledged(*start, &body);
            }
            _ => {}
        }
        self.to_host.extend(answer);
        self.is_faulty = true;
        self.has_forged |= fault >= 4;
        self.sound_exchanges = script.byte();
    }
}

fn damage(bytes: &mut [u8], script: &mut Script) {
    let (at, bits) = (script.index(bytes.len()), script.byte());
    if let Some(byte) = bytes.get_mut(at) {
        *byte ^= bits;
    }
}

fn acknowledged(start: u8, body: &[u8]) -> Vec<u8> {
    [vec![ACK], packet(start, body)].concat()
}

struct Wire {
    bench: Arc<Mutex<Bench>>,
    now: Duration,
}

impl Wire {
    fn next_byte(&mut self) -> Option<u8> {
        let bench = &mut *self.bench.lock().unwrap();
        bench.to_host.extend(bench.display.take_output());
        bench.to_host.pop_front()
    }
}

impl Clock for Wire {
    fn now(&self) -> Duration {
        self.now
    }

    fn sleep(&mut self, time: Duration) {
        self.now += time;
        assert!(self.now < PATIENCE);
        self.bench.lock().unwrap().display.advance(time);
    }
}

impl Transport for Wire {
    fn medium(&self) -> Medium {
        Medium::Serial
    }

    fn clock(&mut self) -> &mut dyn Clock {
        self
    }

    fn write(&mut self, bytes: &[u8], _timeout: Duration) -> io::Result<usize> {
        self.sleep(Duration::from_micros(100) * bytes.len() as u32);
        self.bench.lock().unwrap().exchange(bytes.to_vec());
        Ok(bytes.len())
    }

    fn read(&mut self, timeout: Duration) -> io::Result<Option<u8>> {
        let deadline = self.now + timeout;
        loop {
            let byte = self.next_byte();
            if byte.is_some() || self.now >= deadline {
                return Ok(byte);
            }
            self.sleep((deadline - self.now).min(Duration::from_millis(100)));
        }
    }
}

pub fn seeds() -> Vec<Vec<u8>> {
    let mut seeds = Vec::new();
    for device in 0..DEVICES.len() as u8 {
        seeds.push(vec![device, 0]);
        seeds.extend((0..8).map(|fault| vec![device, 0, 3 * fault, fault, 1, 1]));
        let version = b"\x1bV\x17EA eDIP240-7 V1.2 Rev.B";
        seeds.push([&[device, 0, 3, 5, version.len() as u8][..], version].concat());
    }
    seeds
}
