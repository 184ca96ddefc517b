//! The latest of what the display has sent, for people to read.

use std::collections::VecDeque;
use std::time::Duration;

use kitc_device::{Device, Family, Response, quote};
use serde::Serialize;

const MAX_ENTRIES: usize = 500;
const MAX_BYTES_SHOWN: usize = 64;

#[derive(Clone, Serialize)]
pub struct LogEntry {
    /// Since the display started.
    seconds: f64,
    text: String,
    /// None marks a start.
    hex: Option<String>,
}

#[derive(Default)]
pub struct Log {
    entries: VecDeque<LogEntry>,
    count: usize,
}

impl Log {
    pub fn add_start(&mut self, cause: String) {
        self.add(Duration::ZERO, cause, None);
    }

    pub fn add_sent(&mut self, device: &Device, mut bytes: &[u8], time: Duration) {
        while !bytes.is_empty() {
            let (text, length) = describe_first(device, bytes);
            let (sent, rest) = bytes.split_at(length.clamp(1, bytes.len()));
            self.add(time, text, Some(hex(sent)));
            bytes = rest;
        }
    }

    /// The entries that are still kept, after the first `seen`; and `seen` is brought up to date.
    pub fn take_unseen(&self, seen: &mut usize) -> Vec<LogEntry> {
        let unseen = self.count - std::mem::replace(seen, self.count);
        let first = self.entries.len().saturating_sub(unseen);
        self.entries.range(first..).cloned().collect()
    }

    fn add(&mut self, time: Duration, text: String, hex: Option<String>) {
        if self.entries.len() == MAX_ENTRIES {
            self.entries.pop_front();
        }
        let seconds = time.as_secs_f64();
        self.entries.push_back(LogEntry { seconds, text, hex });
        self.count += 1;
    }
}

/// In the words of `kitc run`. The KIT sends bare bytes, whose meaning only its host knows.
fn describe_first(device: &Device, bytes: &[u8]) -> (String, usize) {
    let response = match (device.family, bytes) {
        (Family::Kit, [code]) => return (format!("code {code}"), 1),
        (Family::Kit, _) => None,
        _ => Response::decode(device, bytes, None),
    };
    match response.unwrap_or_else(|| (Response::Bytes(bytes.to_vec()), bytes.len())) {
        (Response::Bytes(_), length) if length > MAX_BYTES_SHOWN => (
            format!("bytes {} …", quote(&bytes[..MAX_BYTES_SHOWN])),
            length,
        ),
        (response, length) => (response.to_string(), length),
    }
}

fn hex(bytes: &[u8]) -> String {
    let shown = bytes.iter().take(MAX_BYTES_SHOWN);
    let mut words: Vec<_> = shown.map(|byte| format!("{byte:02X}")).collect();
    if bytes.len() > MAX_BYTES_SHOWN {
        words.push(format!("… ({} bytes)", bytes.len()));
    }
    words.join(" ")
}

#[cfg(test)]
mod tests {
    use kitc_device::{EDIP240, KIT129};

    use super::*;

    fn lines(device: &Device, bytes: &[u8]) -> Vec<String> {
        let mut log = Log::default();
        log.add_sent(device, bytes, Duration::ZERO);
        let line = |entry: LogEntry| format!("{}: {}", entry.text, entry.hex.unwrap());
        log.take_unseen(&mut 0).into_iter().map(line).collect()
    }

    #[test]
    fn each_response_is_an_entry() {
        assert_eq!(
            lines(&EDIP240, b"hi\x1bA\x01\x05\x1bB\x02\x01\x3c"),
            [
                "bytes \"hi\": 68 69",
                "touch 5: 1B 41 01 05",
                "bar 1 60: 1B 42 02 01 3C"
            ]
        );
        assert_eq!(lines(&KIT129, b"\x1b"), ["code 27: 1B"]);
        assert!(lines(&EDIP240, b"\x1bB\x02\x01")[0].ends_with(": 1B 42 02 01"));
    }

    #[test]
    fn a_flood_is_cut_short() {
        let long = &lines(&KIT129, &[b'x'; 9000])[0];
        assert!(
            long.len() < 400 && long.ends_with("78 … (9000 bytes)"),
            "{long}"
        );

        let (mut log, mut seen) = (Log::default(), 0);
        log.add_sent(&EDIP240, &b"\x1bA\x01\x05".repeat(2000), Duration::ZERO);
        assert_eq!(log.take_unseen(&mut seen).len(), MAX_ENTRIES);
        log.add_start("again".to_owned());
        let unseen = log.take_unseen(&mut seen);
        assert_eq!((unseen.len(), &*unseen[0].text), (1, "again"));
    }
}
