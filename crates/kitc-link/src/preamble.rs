//! What the preamble of an upload file says about the file.

use kitc_device::Device;

use crate::layout::{Layout, Part, Quantity, Template};

const BEFORE_MODEL: &str = "program ";
const PROVISIONAL_SUFFIX: &str = " PROVISIONAL";
/// A title in a stream is looked for up to this length.
const LONGEST_TITLE: usize = 1024;
/// No model's name is longer; the limit keeps other files' text out of messages.
const LONGEST_MODEL: usize = 40;
/// The colour displays' preamble announces the system part and where the data part starts, too.
const DATA_ADDRESS: u16 = 0x8000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Preamble {
    pub model: Option<String>,
    pub provisional: bool,
    pub title: Vec<u8>,
    /// The image's length and CRC, and the offset at which they stand.
    pub announced: Option<(usize, u16, usize)>,
}

impl Preamble {
    /// Reads a preamble that is exactly the layout's for this display.
    pub fn in_layout(preamble: &[u8], layout: &Layout, device: &Device) -> Option<Self> {
        let parts = &layout.stream.preamble.0;
        let mut halves = parts.splitn(2, |part| *part == Part::Title);
        let before = Template(halves.next()?.to_vec());
        let after = halves.next().map(|parts| Template(parts.to_vec()));
        let first = before.read(preamble, device.name).ok()?;
        let start = first.length;
        // The title has no end mark, so it ends where the rest fits.
        let longest = after.as_ref().map_or(0, |_| LONGEST_TITLE);
        let after = after.unwrap_or_default();
        let (end, second) = (start..=preamble.len().min(start + longest)).find_map(|end| {
            let found = after.read(&preamble[end..], device.name).ok()?;
            (end + found.length == preamble.len()).then_some((end, found))
        })?;
        let find = |quantity| {
            let later = second.find(quantity).map(|(value, at)| (value, end + at));
            later.or(first.find(quantity))
        };
        let announced = find(Quantity::Length).zip(find(Quantity::StreamCrc));
        Some(Self {
            model: Some(device.name.to_owned()),
            provisional: layout.is_provisional(),
            title: preamble[start..end].to_vec(),
            announced: announced.map(|((length, at), (crc, _))| (length, crc as u16, at)),
        })
    }

    /// Reads what the known preambles have in common, since a vendor's file may differ in the rest.
    pub fn read(preamble: &[u8]) -> Self {
        let Some((model, title_line)) = model_line(preamble) else {
            return Self::default();
        };
        let text = &preamble[title_line..];
        if let Some(model) = model.strip_suffix(PROVISIONAL_SUFFIX) {
            return Self {
                model: Some(model.to_owned()),
                provisional: true,
                title: text.strip_suffix(b"\r\n").unwrap_or(text).to_vec(),
                announced: None,
            };
        }
        // The title has no end mark and may hold anything, so work back from what follows it.
        let announced = last_announcement(text);
        let text = &text[..announced.map_or(text.len(), |(_, _, at)| at)];
        let title = match (text.strip_prefix(b"\n"), text.strip_prefix(b"\x1BZT")) {
            (Some(text), _) => match last_announcement(text) {
                Some((_, DATA_ADDRESS, at)) => &text[..at],
                _ => text,
            },
            (_, title) => title.unwrap_or_default(),
        };
        Self {
            model: Some(model.to_owned()),
            provisional: false,
            title: title.to_vec(),
            announced: announced.map(|(length, crc, at)| (length, crc, title_line + at)),
        }
    }
}

/// The words after `program`, and the offset of the next line.
fn model_line(preamble: &[u8]) -> Option<(&str, usize)> {
    let mut windows = preamble.windows(BEFORE_MODEL.len());
    let start = windows.position(|window| window == BEFORE_MODEL.as_bytes())? + BEFORE_MODEL.len();
    let mut ends = preamble[start..].windows(2).take(LONGEST_MODEL);
    let end = start + ends.position(|window| window == b"\r\n")?;
    let model = str::from_utf8(&preamble[start..end]).ok()?;
    let is_plain = model
        .bytes()
        .all(|byte| byte == b' ' || byte.is_ascii_graphic());
    is_plain.then_some((model, end + 2))
}

/// The numbers and the offset of the last `#TP<decimal>,$<hex>;`.
fn last_announcement(text: &[u8]) -> Option<(usize, u16, usize)> {
    let at = text.windows(3).rposition(|window| window == b"#TP")?;
    let numbers = text[at + 3..].split(|&byte| byte == b';').next()?;
    let (length, crc) = str::from_utf8(numbers).ok()?.split_once(",$")?;
    Some((length.parse().ok()?, u16::from_str_radix(crc, 16).ok()?, at))
}
