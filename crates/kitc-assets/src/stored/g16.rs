//! G16: the pictures, buttons, animations and fonts of the colour displays.
//!
//! The layout is documented by the vendor, and confirmed by its output for fonts.

use super::frame::{Frame, FrameEntry, check_length, last_number, read_numbers, write_size};
use super::reader::Reader;
use crate::{AssetError, Bitmap, ColourDepth, Colours, ErrorKind, Rgb565, Size};

/// `ESC U L` with the position 0, 0: every G16 and I16 object is a command that draws it.
pub(super) const LOAD_COMMAND: &[u8] = b"\x1BUL\0\0\0\0";
const TAG: &[u8] = b"G16";
const ENTRY_BYTES: usize = 8;

/// Numbered images that share their colours.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct G16 {
    pub colours: Colours,
    /// The number, or character code, of `images[0]`.
    pub first: u8,
    /// `None` is a code that a font lacks.
    pub images: Vec<Option<Frame>>,
}

impl G16 {
    /// The length of `ESC U L x y`, which a stored object starts with and an inline one lacks.
    pub const COMMAND_BYTES: usize = LOAD_COMMAND.len();

    /// Whether the bytes start like a G16 object.
    pub fn matches(bytes: &[u8]) -> bool {
        has_tag(bytes, TAG)
    }

    pub fn decode(bytes: &[u8]) -> Result<Self, AssetError> {
        Self::read(bytes).map(|(object, _)| object)
    }

    pub fn measure(bytes: &[u8]) -> Result<usize, AssetError> {
        Self::read(bytes).map(|(_, length)| length)
    }

    /// Reads the data of `ESC U L x y`, which starts at `G16`, and gives its length too.
    pub fn decode_inline(data: &[u8]) -> Result<(Self, usize), AssetError> {
        let (object, length) = Self::read(&Self::with_command(data))?;
        Ok((object, length - Self::COMMAND_BYTES))
    }

    /// The stored object for the data of `ESC U L x y`.
    pub(crate) fn with_command(data: &[u8]) -> Vec<u8> {
        [LOAD_COMMAND, data].concat()
    }

    /// The bits per pixel that the header states, which can be more than the colours need.
    pub(crate) fn stored_depth(bytes: &[u8]) -> Option<ColourDepth> {
        let bits = *bytes.get(LOAD_COMMAND.len() + TAG.len())?;
        ColourDepth::new(bits.into()).ok()
    }

    pub(crate) fn read(bytes: &[u8]) -> Result<(Self, usize), AssetError> {
        if !Self::matches(bytes) {
            return Err(AssetError::new(
                ErrorKind::UnknownFormat,
                "the data does not start with a G16 header",
                "use a G16 file",
            ));
        }
        let mut reader = Reader::new("G16", bytes).at(LOAD_COMMAND.len() + TAG.len());
        let depth = ColourDepth::new(reader.u8()?.into())
            .map_err(|_| reader.damaged("the bits per pixel are not 1, 4, 8 or 16"))?;
        let [has_transparency, low, high, _reserved, _size_class] = reader.array()?;
        let (first, count) = read_numbers(&mut reader)?;
        let _largest = reader.size()?;
        let colours = match depth {
            ColourDepth::One => Colours::Mono,
            ColourDepth::Four | ColourDepth::Eight => Colours::Palette {
                colours: reader.palette(high)?,
                transparent: (has_transparency != 0).then_some(low),
            },
            ColourDepth::Sixteen => Colours::Direct {
                transparent: (has_transparency != 0)
                    .then_some(Rgb565(u16::from_le_bytes([low, high]))),
            },
        };
        let entries = (0..count)
            .map(|_| FrameEntry::read(&mut reader))
            .collect::<Result<Vec<_>, _>>()?;
        FrameEntry::check_total(entries.iter())?;

        let mut end = reader.position();
        let mut images = Vec::with_capacity(count);
        for entry in entries {
            let frame = entry.decode(&reader, depth, &mut end)?;
            colours.check(&frame.pixels)?;
            images.push((entry.size.area() > 0).then_some(frame));
        }
        let object = Self {
            colours,
            first,
            images,
        };
        Ok((object, end))
    }

    /// Uses the fewest bits per pixel that the colours allow.
    pub fn encode(&self) -> Result<Vec<u8>, AssetError> {
        let depth = self.colours.depth();
        let (palette, key) = match &self.colours {
            Colours::Mono => (&[][..], [0, 0]),
            Colours::Palette {
                colours,
                transparent,
            } => (
                &colours[..],
                [transparent.unwrap_or(0), colours.len() as u8],
            ),
            Colours::Direct { transparent } => {
                (&[][..], transparent.unwrap_or_default().0.to_le_bytes())
            }
        };
        let has_transparency = self.colours.transparent_value().is_some();
        let last = last_number(self.first, self.images.len())?;

        let mut out = [LOAD_COMMAND, TAG].concat();
        out.extend([depth as u8, has_transparency.into(), key[0], key[1], 0]);
        out.extend([self.size_class(), self.first, last]);
        write_size(self.size(), &mut out);
        out.extend(palette.iter().flat_map(|colour| colour.0.to_le_bytes()));

        let table_place = out.len()..out.len() + ENTRY_BYTES * self.images.len();
        out.resize(table_place.end, 0);
        let mut table = Vec::new();
        for image in &self.images {
            let mut entry = FrameEntry::default();
            if let Some(frame) = image {
                self.colours.check(&frame.pixels)?;
                entry = frame.pack(depth, &mut out);
                check_length(out.len())?;
            }
            entry.write(&mut table);
        }
        out[table_place].copy_from_slice(&table);
        Ok(out)
    }

    /// The greatest width and the greatest height.
    pub fn size(&self) -> Size {
        Size::around(self.frames().map(|frame| frame.pixels.size()))
    }

    /// The image with this number or character code.
    pub fn frame(&self, number: u8) -> Option<&Frame> {
        let index = number.checked_sub(self.first)?;
        self.images.get(usize::from(index))?.as_ref()
    }

    /// The images that are present.
    pub fn frames(&self) -> impl Iterator<Item = &Frame> {
        self.images.iter().flatten()
    }

    /// A copy of each image that is present.
    pub fn bitmaps(&self) -> impl Iterator<Item = Bitmap> {
        self.frames().map(|frame| Bitmap {
            colours: self.colours.clone(),
            pixels: frame.pixels.clone(),
        })
    }

    /// Bit 0: all images have one width. Bit 1: all have one height.
    fn size_class(&self) -> u8 {
        let largest = self.size();
        let sizes = || self.frames().map(|frame| frame.pixels.size());
        u8::from(sizes().all(|size| size.width == largest.width))
            | u8::from(sizes().all(|size| size.height == largest.height)) << 1
    }
}

/// Whether the bytes start with `ESC U L`, any position, and `tag`.
pub(super) fn has_tag(bytes: &[u8], tag: &[u8]) -> bool {
    let after_command = bytes.get(LOAD_COMMAND.len()..).unwrap_or_default();
    bytes.starts_with(&LOAD_COMMAND[..3]) && after_command.starts_with(tag)
}
