//! Pictures that are part of a command. The display takes a picture's length from its header, so
//! one of another length would swallow commands, or be run as commands. The formats are documented.

use super::error::Outcome;
use super::project::PICTURE_FORMAT;
use super::queue::Head;
use super::{Display, Error, Port};

/// A G16 file starts with a command that draws it at 0,0, and its offsets count from there.
const OWN_COMMAND: usize = 7;
const HEADER: usize = 15;

pub(super) enum PictureFormat {
    /// The width, the height, and then 8 pixels of a row to a byte.
    Blh,
    /// Likewise, with 8 pixels of a column.
    Blv,
    G16,
}

struct Picture<'a> {
    sent: &'a [u8],
    /// The filler that it may need beyond its own length, since filler is not compressed.
    more_filler: u32,
}

impl PictureFormat {
    /// `None` unless `file` is one whole picture.
    fn read(self, file: &[u8]) -> Option<Picture<'_>> {
        let (width, height) = (usize::from(*file.first()?), usize::from(*file.get(1)?));
        let pixels = match self {
            Self::Blh => width.div_ceil(8) * height,
            Self::Blv => width * height.div_ceil(8),
            Self::G16 => return read_g16(file),
        };
        (file.len() == 2 + pixels).then_some(Picture {
            sent: file,
            more_filler: 0,
        })
    }
}

fn read_g16(file: &[u8]) -> Option<Picture<'_>> {
    let sent = file.get(OWN_COMMAND..)?;
    let &[b'G', b'1', b'6', bits, _, _, colours, _, _, first, last, ..] = sent else {
        return None;
    };
    let colours = match (bits, colours) {
        (1 | 16, _) => 0,
        (4 | 8, 0) => 256,
        (4 | 8, _) => usize::from(colours),
        _ => return None,
    };
    let entry: &[u8; 8] = sent.get(HEADER + 2 * colours..)?.first_chunk()?;
    let word = |at: usize| u32::from(u16::from_le_bytes([entry[at], entry[at + 1]]));
    let (row, rows) = ((word(0) * u32::from(bits)).div_ceil(8), word(2));
    if first != last || row == 0 || !(1..=0x3FFF).contains(&rows) {
        return None;
    }
    let start = word(4) | (u32::from(entry[6]) << 16);
    let (end, more_filler) = match (entry[7] & 0x80 != 0, if bits == 16 { 2 } else { 1 }) {
        (false, _) => (start + row * rows, 0),
        (true, unit) => {
            let skip = |at, _| skip_compressed_row(file, at, row / unit, unit);
            ((0..rows).try_fold(start, skip)?, 2 * row * rows)
        }
    };
    (usize::try_from(end) == Ok(file.len())).then_some(Picture { sent, more_filler })
}

/// Where the row that starts at `at` ends. It has `units` items of `unit` bytes.
fn skip_compressed_row(file: &[u8], mut at: u32, mut units: u32, unit: u32) -> Option<u32> {
    while units > 0 {
        let control = *file.get(usize::try_from(at).ok()?)?;
        let count = u32::from(control & 0x7F) + 1;
        at += 1 + unit * if control & 0x80 == 0 { count } else { 1 };
        units = units.checked_sub(count)?;
    }
    Some(at)
}

impl<P: Port> Display<P> {
    pub(super) fn with_picture(&mut self, head: &Head, file: &[u8]) -> Outcome<P> {
        let picture = PICTURE_FORMAT.read(file).ok_or(Error::BadArgument)?;
        self.begin_with(head, picture.sent.len() as u32)?;
        let sent = self.put(picture.sent).and_then(|()| self.end());
        if self.missing > 0 {
            self.missing = self.missing.saturating_add(picture.more_filler);
        }
        sent
    }
}
