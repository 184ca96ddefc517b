//! What a display says of itself in answer to `ESC S V`, `ESC S I` and `ESC S J` (documented).

use std::ops::Range;

use kitc_device::{Device, ESC, Firmware, KIT129};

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

/// The state of the memory, as the display reports it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Checksums {
    pub computed: u16,
    pub stored: u16,
    /// Bytes in use.
    pub length: usize,
}

impl Checksums {
    pub fn agree(&self) -> bool {
        self.computed == self.stored
    }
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
        // Screen size, version, touch panel and the firmware's own CRCs come first.
        let info = find_response(answers, b'I', |body| body.len() >= 12);
        let info = info.map(|response| body(answers, response));
        let field = |at: usize| Some(u16::from_le_bytes(*info?.get(at..)?.first_chunk()?));
        self.memory = field(12)
            .filter(|&kb| kb > 0)
            .map(|kb| usize::from(kb) * 1024);
        self.checksums = (|| {
            Some(Checksums {
                computed: field(14)?,
                stored: field(16)?,
                length: usize::from(field(18)?) | usize::from(*info?.get(20)?) << 16,
            })
        })();
        // The title's answer is looked for after that one, whose numbers could look like it.
        let rest = info.and_then(|info| Some(&answers[find(answers, info)?.end..]));
        self.title = rest.and_then(|rest| {
            let title = find_response(rest, b'J', |_| true)?;
            Some(trim_title(body(rest, title)).to_vec())
        });
        info.is_some()
    }
}

pub(crate) fn trim_title(title: &[u8]) -> &[u8] {
    let text = title.split(|&byte| byte == 0).next().unwrap_or_default();
    text.trim_ascii_end()
}

/// Where the answer to `ESC S V` stands. Its text always starts with `EA`.
pub(crate) fn find_version(bytes: &[u8]) -> Option<Range<usize>> {
    find_response(bytes, b'V', |text| text.starts_with(b"EA"))
}

/// What follows `ESC`, the letter and the count of a response.
pub(crate) fn body(bytes: &[u8], response: Range<usize>) -> &[u8] {
    &bytes[response.start + 3..response.end]
}

/// Macros send whatever they like, so a response is searched for, not parsed from the start.
fn find_response(bytes: &[u8], letter: u8, fits: impl Fn(&[u8]) -> bool) -> Option<Range<usize>> {
    (0..bytes.len()).find_map(|at| {
        let [count, rest @ ..] = bytes[at..].strip_prefix(&[ESC, letter])? else {
            return None;
        };
        let count = usize::from(*count);
        fits(rest.get(..count)?).then_some(at..at + 3 + count)
    })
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
