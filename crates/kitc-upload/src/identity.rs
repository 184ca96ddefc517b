//! What a display says of itself in answer to `ESC S V`, `ESC S I` and `ESC S J` (documented).

use std::ops::Range;

pub use kitc_device::Checksums;
use kitc_device::{Device, Firmware, Info, KIT129, Response};

/// The word by which kitc's virtual display makes itself known.
pub(crate) const VIRTUAL_MARK: &[u8] = b"kitc-virtual";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Identity {
    /// Such as `EA eDIP240-7 V1.2 Rev.B`.
    pub version: String,
    /// `None` for a model that kitc does not know.
    pub device: Option<&'static Device>,
    pub firmware: Option<Firmware>,
    /// It is kitc's virtual display.
    pub is_virtual: bool,
    /// The size of its memory in bytes, if it says.
    pub memory: Option<usize>,
    /// `None` on firmware that does not report them.
    pub checksums: Option<Checksums>,
    /// The title of the stored project, on models that report it.
    pub title: Option<Vec<u8>>,
}

impl Identity {
    pub(crate) fn from_version(text: &[u8]) -> Self {
        let printable = |byte: &u8| {
            if byte.is_ascii_graphic() {
                char::from(*byte)
            } else {
                ' '
            }
        };
        let version = text
            .iter()
            .map(printable)
            .collect::<String>()
            .trim()
            .to_owned();
        let known = Device::from_version(&version);
        Self {
            device: known.map(|(device, _)| device),
            firmware: known.and_then(|(_, firmware)| firmware),
            is_virtual: find(text, VIRTUAL_MARK).is_some(),
            version,
            ..Self::default()
        }
    }

    /// A KIT has no version to tell. It is known by sending back what `ESC S` gives it.
    pub(crate) fn of_kit(is_virtual: bool) -> Self {
        Self {
            version: if is_virtual {
                "KIT129-6 kitc-virtual"
            } else {
                "KIT129-6"
            }
            .to_owned(),
            device: Some(&KIT129),
            is_virtual,
            ..Self::default()
        }
    }

    /// Whether model and firmware have this command. An unknown model is taken to have it.
    pub fn has_command(&self, letters: &str) -> bool {
        self.device.is_none_or(|device| {
            let is_old = |since| self.firmware.is_some_and(|own| own < since);
            device
                .command(letters)
                .is_some_and(|command| !command.since.is_some_and(is_old))
        })
    }

    /// Takes in the answers to `ESC S I` and `ESC S J`, and says whether the first was there.
    pub(crate) fn read_status(&mut self, answers: &[u8]) -> bool {
        let found = Response::find(answers, |response| match response {
            Response::Info(info) => Some(info).filter(Info::is_complete),
            _ => None,
        });
        let (info, place) = found.unzip();
        self.memory = info.as_ref().and_then(Info::memory);
        self.checksums = info.as_ref().and_then(Info::checksums);
        // The title's answer is looked for after that one, whose numbers could look like it.
        let rest = &answers[place.map_or(answers.len(), |place| place.end)..];
        let title = Response::find(rest, |response| match response {
            Response::Title(title) => Some(trim_title(&title).to_vec()),
            _ => None,
        });
        self.title = title.map(|(title, _)| title);
        info.is_some()
    }
}

pub(crate) fn trim_title(title: &[u8]) -> &[u8] {
    let text = title.split(|&byte| byte == 0).next().unwrap_or_default();
    text.trim_ascii_end()
}

/// Where the answer to `ESC S V` stands. Its text always starts with `EA`.
pub(crate) fn find_version(bytes: &[u8]) -> Option<Range<usize>> {
    let found = Response::find(bytes, |response| version_text(response).map(drop));
    found.map(|((), place)| place)
}

/// The text of the version that [`find_version`] has found.
pub(crate) fn body(bytes: &[u8], response: Range<usize>) -> &[u8] {
    let found = Response::find(&bytes[response.clone()], version_text);
    &bytes[response.end - found.map_or(0, |(text, _)| text.len())..response.end]
}

fn version_text(response: Response) -> Option<Vec<u8>> {
    match response {
        Response::Version(text) if text.starts_with(b"EA") => Some(text),
        _ => None,
    }
}

pub(crate) fn find(bytes: &[u8], part: &[u8]) -> Option<Range<usize>> {
    let at = bytes
        .windows(part.len())
        .position(|window| window == part)?;
    Some(at..at + part.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    const INFO: &[u8] = b"\xF0\0\x80\0\x16B++\x11\x11\x11\x11\x20\0\x34\x12\x78\x56\xE3\x3A\x01";

    fn status(count: u8) -> Identity {
        let answers = [b"\x1bA\x01\x07\x1bI", &[count][..], &INFO[..count.into()]].concat();
        let mut identity = Identity::default();
        assert!(identity.read_status(&answers));
        identity
    }

    #[test]
    fn reads_the_long_and_the_short_report() {
        let checksums = Checksums {
            computed: 0x1234,
            stored: 0x5678,
            length: 0x01_3AE3,
        };
        assert_eq!(status(21).checksums, Some(checksums));
        assert_eq!(status(14).checksums, None);
        assert_eq!(status(14).memory, Some(32768));
    }

    #[test]
    fn a_cut_answer_is_no_answer() {
        let answer = [b"\x1bI\x15", INFO].concat();
        for length in 0..answer.len() {
            assert!(!Identity::default().read_status(&answer[..length]));
        }
    }

    #[test]
    fn a_version_is_found_among_other_bytes_and_made_printable() {
        let bytes = b"\x1bV\x01x\x1bV\x19EA eDIP240-7 V1.2\x1bRev.B\0\0more";
        let identity = Identity::from_version(body(bytes, find_version(bytes).unwrap()));
        assert_eq!(identity.version, "EA eDIP240-7 V1.2 Rev.B");
        assert!(identity.has_command("SV") && !identity.has_command("SI") && !identity.is_virtual);
    }
}
