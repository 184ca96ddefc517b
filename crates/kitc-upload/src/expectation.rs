//! What a display should report once it holds a payload, and how much that report proves.

use kitc_link::Memory;

use crate::identity::trim_title;
use crate::{Checksums, Identity, Payload};

/// Which of an image's two CRCs the firmware reports, and what it counts as the length, is not
/// documented. Every reading that fits the vendor's files is accepted.
pub(crate) struct Expectation {
    /// The CRC that the image stores, if that covers all of it. In an unknown layout: its first or
    /// its last two bytes.
    stored: Vec<u16>,
    /// The CRC that the file announces, of all bytes with the stored CRC among them.
    announced: Option<u16>,
    /// Taken over bytes that end in their own CRC, the announced one has only 256 values.
    announced_is_weak: bool,
    lengths: Vec<usize>,
    title: Option<Vec<u8>>,
}

impl Expectation {
    pub fn of(payload: &Payload) -> Self {
        let file = payload.file();
        let blocks = file.map_or(&[][..], |file| file.blocks());
        let data = |block| file.map_or(&[][..], |file| file.data(block));
        let has_system_part = blocks.iter().any(|block| block.memory == Memory::System);
        let (stored, announced) = match payload.image() {
            Some(image) => {
                let stored = image.crc_covers_all().then(|| image.stored_crc());
                (Vec::from_iter(stored), Some(image.stream_crc()))
            }
            None => {
                let first = blocks.first().and_then(|block| data(block).first_chunk());
                let last = blocks.last().and_then(|block| data(block).last_chunk());
                let ends = [first, last].into_iter().flatten();
                let announced = file.and_then(|file| file.announced()).map(|(_, crc)| crc);
                (
                    ends.map(|bytes| u16::from_le_bytes(*bytes)).collect(),
                    announced,
                )
            }
        };
        let written: usize = blocks.iter().map(|block| block.data.len()).sum();
        let end = blocks
            .last()
            .map_or(0, |block| block.address + block.data.len());
        let image = payload.image();
        let title = image.filter(|image| image.layout().header.title.is_some());
        Self {
            stored,
            announced,
            announced_is_weak: image
                .map_or(!has_system_part, |own| own.layout().closing_size() > 0),
            lengths: vec![written, written.saturating_sub(2), payload.size(), end],
            title: title.map(|image| trim_title(image.title()).to_vec()),
        }
    }

    pub fn crc(&self) -> Option<u16> {
        self.stored.first().copied()
    }

    /// Whether computed and stored CRC agree, and are this payload's.
    pub fn is_met_by(&self, found: Checksums) -> bool {
        let is_ours = self.stored.contains(&found.stored) || self.announced == Some(found.stored);
        found.agree() && is_ours
    }

    /// Whether all that the display reports fits. After an upload the CRC is enough; to leave
    /// out an upload it is not, since one edit in 65,536 keeps the CRC.
    pub fn describes(&self, display: &Identity) -> bool {
        let Some(found) = display.checksums.filter(|&found| self.is_met_by(found)) else {
            return false;
        };
        let is_strong = self.stored.contains(&found.stored) || !self.announced_is_weak;
        let titles = self.title.as_ref().zip(display.title.as_ref());
        is_strong
            && self.lengths.contains(&found.length)
            && titles.is_none_or(|(ours, theirs)| ours == theirs)
    }
}
