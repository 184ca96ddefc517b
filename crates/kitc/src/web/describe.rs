//! The display's events, and the origin of a pixel, in words.

use std::time::Duration;

use kitc_device::{Device, Family, Kind, ObjectId, Response};
use kitc_sim::{Event, Fault, Instruction, Origin, Point, Rect, Sender, Stimulus, TimedEvent};
use serde::Serialize;

use super::source::{Link, Source};
use super::timeline::{Category, Row};
use super::view::Problem;
use kitc_scenario::quote_start;

const MAX_BYTES_SHOWN: usize = 32;
const MAX_LETTERS_SHOWN: usize = 200;

/// The command that drew a pixel.
#[derive(Serialize)]
pub struct PixelOrigin {
    command: String,
    /// The macro, or the host.
    sender: String,
    link: Option<Link>,
    packet: Option<u64>,
    /// The left, top, right and bottom of all that is still to be seen of its drawing.
    extent: [i32; 4],
}

impl PixelOrigin {
    pub fn of(origin: &Origin, extent: Rect, source: &Source) -> Self {
        let mut pixel = Self {
            command: instruction(&origin.instruction, source),
            sender: String::new(),
            link: None,
            packet: None,
            extent: [extent.left, extent.top, extent.right, extent.bottom],
        };
        match origin.sender {
            Sender::Macro(position) => {
                if let Some(text) = source.text_of_command(position) {
                    pixel.command = text.chars().take(MAX_LETTERS_SHOWN).collect();
                }
                pixel.sender = source.describe(position.id);
                pixel.link = source.link_to_command(position);
            }
            Sender::Host(packet) => {
                pixel.sender = format!("the host at {:.2} s", origin.time.as_secs_f64());
                pixel.packet = packet.map(|packet| packet.0);
            }
        }
        pixel
    }
}

pub fn rows(events: &[TimedEvent], device: &Device, source: &Source) -> Vec<(Duration, Row)> {
    let letter = |(_, event): &TimedEvent| match event {
        Event::Stimulus(Stimulus::Host(Instruction::Terminal(byte), packet)) => {
            Some((*byte, *packet))
        }
        _ => None,
    };
    let is_one_text = |one: &TimedEvent, other: &TimedEvent| matches!((letter(one), letter(other)), (Some((_, one)), Some((_, other))) if one == other);
    let mut rows = Vec::new();
    for run in events.chunk_by(is_one_text) {
        let (time, event) = &run[0];
        let mut row = row(event, device, source);
        let text: Vec<_> = run
            .iter()
            .filter_map(letter)
            .map(|(byte, _)| byte)
            .collect();
        if let Some(row) = row.as_mut().filter(|_| !text.is_empty()) {
            (row.text, row.detail) = (quote_start(&text), hex(&text));
        }
        rows.extend(row.map(|row| (*time, row)));
    }
    rows
}

fn row(event: &Event, device: &Device, source: &Source) -> Option<Row> {
    let problem = |text: &dyn ToString, bytes: &[u8]| {
        Row::new(Category::Problem, text.to_string()).detail(hex(bytes))
    };
    Some(match *event {
        Event::PowerOn(_) => Row::new(Category::Start, "Switched on"),
        Event::Stimulus(ref done) => stimulus(done, source)?,
        Event::Macro {
            id,
            depth,
            is_timed,
        } => {
            let category = match is_timed {
                true => Category::Timer,
                false => Category::Macro,
            };
            Row {
                indent: depth.saturating_sub(1),
                link: source.link_to_object(id),
                ..Row::new(category, source.describe(id))
            }
        }
        Event::Sent(ref response) => {
            let text = match response {
                Response::Bytes(bytes) => format!("bytes {}", quote_start(bytes)),
                _ => source.names.response(response),
            };
            Row::new(Category::Sent, text).detail(hex(&response.encode(device)))
        }
        Event::Request(ref bytes) => {
            Row::new(Category::Host, request(bytes, device)).detail(hex(bytes))
        }
        Event::Written { address, length } => {
            let text = format!("upload: {length} bytes to ${address:04X}");
            Row::new(Category::Host, text)
        }
        Event::Report(ref report) if source.explains(report) => return None,
        Event::Report(ref report) => {
            let Problem { text, link, .. } = Problem::of_report(report, source);
            Row {
                link,
                ..problem(&text, &[])
            }
        }
        Event::Refused(refusal, ref bytes) => problem(&refusal, bytes),
        Event::Fault(kind, ref bytes) => problem(&fault(kind), bytes),
        Event::Gap => problem(&"more has happened at once than can be listed", &[]),
    })
}

/// The moves of a finger would bury all else, and are left out.
fn stimulus(stimulus: &Stimulus, source: &Source) -> Option<Row> {
    let input = |text: &str| Row::new(Category::Input, text);
    Some(match stimulus {
        Stimulus::Host(sent, packet) => {
            let bytes = match sent {
                Instruction::Call(call) => call.encode().unwrap_or_default(),
                _ => Vec::new(),
            };
            Row {
                packet: packet.map(|packet| packet.0),
                ..Row::new(Category::Host, instruction(sent, source)).detail(hex(&bytes))
            }
        }
        Stimulus::Macro(kind, number) => {
            let id = ObjectId::new(Kind::Macro(*kind), *number);
            input(&format!("run {}", source.describe(id)))
        }
        Stimulus::Page(page) => input(&format!("page {page}")),
        Stimulus::TouchDown(Point { x, y }, area) => {
            input(&format!("press {x},{y}")).detail(match area {
                None => "no touch area".to_owned(),
                Some(area) if area.label.is_empty() => String::new(),
                Some(area) => quote_start(&area.label),
            })
        }
        Stimulus::TouchDrag(_) => return None,
        Stimulus::TouchUp => input("release"),
        Stimulus::Port(levels) => input(&format!("port {levels}")).detail(format!("%{levels:08b}")),
        Stimulus::Analog([one, two]) => input(&format!("AIN1 {one} mV, AIN2 {two} mV")),
        Stimulus::MatrixKey(Some(key)) => input(&format!("press matrix {key}")),
        Stimulus::MatrixKey(None) => input("release matrix"),
        Stimulus::Reset => Row::new(Category::Start, "Reset"),
        Stimulus::Wake => input("wake"),
    })
}

fn instruction(instruction: &Instruction, source: &Source) -> String {
    match instruction {
        Instruction::Call(call) => source.names.call(call),
        Instruction::Terminal(byte) => quote_start(&[*byte]),
        Instruction::Invalid(problem) => problem.to_string(),
    }
}

fn request(bytes: &[u8], device: &Device) -> String {
    match *bytes {
        [b'A', b'S', address, ..] => format!("select address {address}"),
        [b'A', b'D', address, ..] => format!("deselect address {address}"),
        [b'R', ..] => "repeat the last answer".to_owned(),
        [b'P', ..] => "ask for the protocol's settings".to_owned(),
        [b'D', size, time, ..] => {
            let time = 10 * u16::from(time);
            format!("set packets to {size} bytes and the timeout to {time} ms")
        }
        [b'B', ..] if device.family == Family::Plug => "restart".to_owned(),
        _ => format!("request {}", quote_start(bytes)),
    }
}

fn fault(fault: Fault) -> &'static str {
    match fault {
        Fault::LosePacket => "the line loses what the host has sent",
        Fault::DamageByte => "the line damages what the host has sent",
        Fault::LoseAnswer => "the line loses the answer to this packet",
        Fault::DamageAnswer => "the line damages the answer to this packet",
        _ => "the line disturbs this packet",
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
    use kitc_device::EDIP240;
    use kitc_sim::Machine;

    use super::*;

    fn lines(stream: &[u8]) -> Vec<String> {
        let mut machine = Machine::blank(&EDIP240);
        machine.receive(b"\x1bTA");
        machine.start_tracing();
        machine.receive(stream);
        let rows = rows(&machine.take_events(), &EDIP240, &Source::default());
        let line = |(_, row): (_, Row)| format!("{}: {}", row.text, row.detail);
        rows.into_iter().map(line).collect()
    }

    #[test]
    fn a_text_is_one_row() {
        assert_eq!(
            lines(b"hi\r\x1bSB\x02ok!"),
            [
                "\"hi\",13: 68 69 0D",
                "#SB \"ok\": 1B 53 42 02 6F 6B",
                "\"!\": 21",
                "bytes \"ok\": 6F 6B"
            ]
        );
    }

    #[test]
    fn a_flood_is_cut_short() {
        let text = [b'x'; 9000];
        for stream in [&text[..], &[b"\x1bZT", &text[..], b"\0"].concat()] {
            let long = &lines(stream)[0];
            assert!(long.len() < 300 && long.contains("78 … (900"), "{long}");
        }
    }
}
