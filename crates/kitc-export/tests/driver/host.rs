//! Runs one of the programs in `firmware`, and is the world at the end of its port.
//!
//! A message is a tag, a number, a length and so many bytes. The test sends a call. The program
//! sends `W` for each write and `R` for a read that must ask, and gets the bytes received (`B`) or
//! a failure (`X`). `G` tells progress, and `=` the call's result. The number in the program's
//! messages is the microseconds that have passed on its clock.

use std::io::{BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Duration;

use crate::project::{Language, Project};
use crate::wire::Wire;

const NUMBER_COUNT: usize = 16;
/// A call that takes longer than this on the virtual clock is taken never to end.
const LONGEST_CALL: Duration = Duration::from_secs(3600);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bus {
    Serial,
    Spi,
    I2c,
}

pub struct Host {
    pub wire: Wire,
    /// Of the last update.
    pub progress: Vec<(u32, u32)>,
    pub project: &'static Project,
    bus: Bus,
    child: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl Host {
    pub fn new(project: &'static Project, language: Language, wire: Wire) -> Self {
        println!("{language:?} on the {}", project.device);
        let mut command = Command::new(project.program(language));
        command.env("ASAN_OPTIONS", "detect_leaks=0");
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = piped.spawn().unwrap();
        let mut host = Self {
            wire,
            progress: Vec::new(),
            project,
            bus: Bus::Serial,
            input: child.stdin.take().unwrap(),
            output: BufReader::new(child.stdout.take().unwrap()),
            child,
        };
        host.restart();
        host
    }

    pub fn restart(&mut self) {
        self.restart_on(Bus::Serial, 0);
    }

    pub fn restart_on(&mut self, bus: Bus, clock_hz: u32) {
        self.bus = bus;
        self.wire.writes_left = None;
        self.call(b'N', clock_hz, &[bus as u8]);
    }

    /// The function of the command with these letters. `tail` is its text, list or picture.
    pub fn command(&mut self, letters: &str, numbers: &[u32], tail: &[u8]) -> String {
        let mut commands = self.project.device.commands().iter();
        let index = commands.position(|one| one.letters == letters).unwrap();
        let mut bytes = Vec::from_iter(numbers.iter().copied().flat_map(u32::to_ne_bytes));
        bytes.resize(4 * NUMBER_COUNT, 0);
        bytes.extend(tail);
        let last = self.project.functions[index].parameters.last();
        if last.is_some_and(|last| last.starts_with("const char")) {
            bytes.push(0);
        }
        self.call(b'C', index as u32, &bytes)
    }

    pub fn raw(&mut self, commands: &[u8]) -> String {
        self.call(b'R', 0, commands)
    }

    pub fn flush(&mut self) -> String {
        self.call(b'F', 0, &[])
    }

    /// Flushes, and takes the commands that went out since the last time.
    #[track_caller]
    pub fn sent(&mut self) -> Vec<u8> {
        assert_eq!(self.flush(), "Ok");
        let bytes = match self.project.device.packet_size {
            Some(_) => self.wire.data_packets().concat(),
            None => self.wire.written.concat(),
        };
        self.wire.written.clear();
        bytes
    }

    pub fn poll(&mut self) -> String {
        self.call(b'P', 0, &[])
    }

    /// All events and failures, up to the first poll that finds nothing.
    pub fn events(&mut self) -> Vec<String> {
        let polls = std::iter::repeat_with(|| self.poll()).take(10_000);
        polls.take_while(|event| event != "None").collect()
    }

    pub fn select(&mut self, address: u8) -> String {
        self.call(b'S', address.into(), &[])
    }

    pub fn deselect(&mut self, address: u8) -> String {
        self.call(b'D', address.into(), &[])
    }

    pub fn is_current(&mut self) -> String {
        self.call(b'I', 0, &[])
    }

    pub fn update(&mut self) -> String {
        self.update_from(&self.project.compilation.image.upload_file(), u32::MAX)
    }

    /// The file fails after so many `reads`.
    pub fn update_from(&mut self, file: &[u8], reads: u32) -> String {
        self.progress.clear();
        self.call(b'U', reads, file)
    }

    fn send(&mut self, tag: u8, number: u32, bytes: &[u8]) {
        let head = [number, bytes.len() as u32].map(u32::to_ne_bytes);
        let message = [&[tag], head.as_flattened(), bytes].concat();
        self.input.write_all(&message).unwrap();
    }

    fn read(&mut self, length: u32) -> Vec<u8> {
        let mut bytes = vec![0; length as usize];
        let read = self.output.read_exact(&mut bytes);
        read.expect("the host has crashed");
        bytes
    }

    fn call(&mut self, tag: u8, number: u32, bytes: &[u8]) -> String {
        let long = |bytes: &[u8]| u32::from_ne_bytes(*bytes.first_chunk().unwrap());
        let start = self.wire.now;
        self.send(tag, number, bytes);
        loop {
            let head = self.read(9);
            let bytes = self.read(long(&head[5..]));
            self.wire
                .pass(Duration::from_micros(long(&head[1..]).into()));
            assert!(self.wire.now - start < LONGEST_CALL);
            match head[0] {
                b'=' => return String::from_utf8(bytes).unwrap(),
                b'G' => self.progress.push((long(&bytes), long(&bytes[4..]))),
                b'W' if !self.wire.write(&bytes) => self.send(b'X', 0, &[]),
                tag => {
                    let received = match (self.bus, tag) {
                        (Bus::Serial, _) => self.wire.read_all(),
                        (Bus::Spi, b'R') => vec![self.wire.read_byte().unwrap_or(0xFF)],
                        (Bus::I2c, b'R') => Vec::from_iter(self.wire.read_byte()),
                        _ => Vec::new(),
                    };
                    self.send(b'B', 0, &received);
                }
            }
        }
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
