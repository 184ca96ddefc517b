//! I16: an instrument, which is a dial and one overlay for each position of its needle.
//!
//! The vendor does not document the layout; it is confirmed by its output.

use super::frame::{Frame, FrameEntry, check_length, last_number, read_numbers, write_size};
use super::g16::{LOAD_COMMAND, has_tag};
use super::reader::Reader;
use crate::{AssetError, Bitmap, ColourDepth, Colours, ErrorKind, Grid, Rgb565, Size, limits};

const TAG: &[u8] = b"I16";
const ENTRY_BYTES: usize = 12;
const LENGTH_BYTES: usize = 4;

/// An instrument. Its pixel values are RGB565 colours.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instrument {
    pub size: Size,
    /// Marks the pixels of an overlay that leave the dial visible.
    pub key: Rgb565,
    /// The header's transparency flag, inferred to make `key` transparent in the dial too.
    pub transparent: bool,
    /// The needle's pivot, as x and y.
    pub center: [u16; 2],
    /// In degrees. How a display reads them is unknown.
    pub angles: [i16; 2],
    /// How far the needle reaches either side of the pivot (inferred from the vendor's editor).
    pub reach: [i16; 2],
    /// The dial, then the overlays.
    pub images: Vec<InstrumentImage>,
}

/// An image and its place within the instrument.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InstrumentImage {
    pub x: u16,
    pub y: u16,
    pub frame: Frame,
}

/// An [`InstrumentImage`] as it is stored.
pub(crate) struct PackedImage {
    x: u16,
    y: u16,
    entry: FrameEntry,
    data: Vec<u8>,
}

impl InstrumentImage {
    pub(crate) fn pack(&self) -> PackedImage {
        let mut data = Vec::new();
        PackedImage {
            x: self.x,
            y: self.y,
            entry: self.frame.pack(ColourDepth::Sixteen, &mut data),
            data,
        }
    }
}

impl Instrument {
    /// The stored object within an .I16 file, or within bytes that start with the object itself.
    pub fn object_in(file: &[u8]) -> Option<&[u8]> {
        let after_length = file.get(LENGTH_BYTES..)?;
        [file, after_length]
            .into_iter()
            .find(|bytes| has_tag(bytes, TAG))
    }

    /// The .I16 file for a stored object. It lacks the settings of the vendor's editor.
    pub fn file_of(object: &[u8]) -> Vec<u8> {
        [&(object.len() as u32).to_le_bytes(), object].concat()
    }

    pub fn decode(bytes: &[u8]) -> Result<Self, AssetError> {
        Self::read(bytes).map(|(object, _)| object)
    }

    pub fn measure(bytes: &[u8]) -> Result<usize, AssetError> {
        Self::read(bytes).map(|(_, length)| length)
    }

    pub(crate) fn read(bytes: &[u8]) -> Result<(Self, usize), AssetError> {
        if !has_tag(bytes, TAG) {
            return Err(AssetError::new(
                ErrorKind::UnknownFormat,
                "the data does not start with an I16 header",
                "use an .I16 file",
            ));
        }
        let mut reader = Reader::new("I16", bytes).at(LOAD_COMMAND.len() + TAG.len());
        if reader.u8()? != ColourDepth::Sixteen as u8 {
            return Err(reader.damaged("the bits per pixel are not 16"));
        }
        let transparent = reader.u8()? != 0;
        let key = Rgb565(reader.u16()?);
        let _reserved = reader.u16()?;
        let (first, count) = read_numbers(&mut reader)?;
        if first != 0 {
            return Err(reader.damaged("image 0, the dial, is missing"));
        }
        let size = reader.size()?;
        let center = [reader.u16()?, reader.u16()?];
        let angles = [reader.u16()?, reader.u16()?].map(u16::cast_signed);
        let reach = [reader.u16()?, reader.u16()?].map(u16::cast_signed);
        let entries = (0..count)
            .map(|_| Ok((FrameEntry::read(&mut reader)?, reader.u16()?, reader.u16()?)))
            .collect::<Result<Vec<_>, AssetError>>()?;
        FrameEntry::check_total(entries.iter().map(|(entry, ..)| entry))?;
        if entries[0].0.size != size || size.area() == 0 {
            return Err(reader.damaged("the dial does not fill the instrument"));
        }

        let mut end = reader.position();
        let mut images = Vec::with_capacity(count);
        for (entry, x, y) in entries {
            let frame = entry.decode(&reader, ColourDepth::Sixteen, &mut end)?;
            images.push(InstrumentImage { x, y, frame });
        }
        let object = Self {
            size,
            key,
            transparent,
            center,
            angles,
            reach,
            images,
        };
        Ok((object, end))
    }

    pub fn encode(&self) -> Result<Vec<u8>, AssetError> {
        let packed: Vec<_> = self.images.iter().map(InstrumentImage::pack).collect();
        self.encode_with(&packed)
    }

    /// Encodes with `images` in place of its own, so that they need never be held unpacked.
    pub(crate) fn encode_with(&self, images: &[PackedImage]) -> Result<Vec<u8>, AssetError> {
        let mut out = [LOAD_COMMAND, TAG].concat();
        out.extend([ColourDepth::Sixteen as u8, self.transparent.into()]);
        out.extend(self.key.0.to_le_bytes());
        out.extend([0, 0, 0, last_number(0, images.len())?]);
        write_size(self.size, &mut out);
        out.extend(self.center.map(u16::to_le_bytes).as_flattened());
        out.extend(self.angles.map(i16::to_le_bytes).as_flattened());
        out.extend(self.reach.map(i16::to_le_bytes).as_flattened());

        let mut offset = out.len() + ENTRY_BYTES * images.len();
        for image in images {
            let mut entry = image.entry;
            entry.offset = offset;
            entry.write(&mut out);
            out.extend([image.x, image.y].map(u16::to_le_bytes).as_flattened());
            offset += image.data.len();
        }
        check_length(offset)?;
        out.reserve_exact(offset - out.len());
        for image in images {
            out.extend_from_slice(&image.data);
        }
        Ok(out)
    }

    /// The dial with the overlay `images[index]` on it; for 0, or past the last, the bare dial.
    pub fn compose(&self, index: usize) -> Bitmap {
        let mut pixels = Grid::filled(self.size, self.key.0);
        for image in [0, index].into_iter().filter_map(|n| self.images.get(n)) {
            let rows = pixels.rows_mut().skip(image.y.into());
            for (row, source) in rows.zip(image.frame.pixels.rows()) {
                for (pixel, value) in row.iter_mut().skip(image.x.into()).zip(source) {
                    if *value != self.key.0 {
                        *pixel = *value;
                    }
                }
            }
        }
        let transparent = self.transparent.then_some(self.key);
        Bitmap {
            colours: Colours::Direct { transparent },
            pixels,
        }
    }

    /// [`Instrument::compose`] for every index.
    pub fn positions(&self) -> Result<Vec<Bitmap>, AssetError> {
        self.check_unpacked_size()?;
        Ok((0..self.images.len())
            .map(|index| self.compose(index))
            .collect())
    }

    /// Each image in its place on a transparent picture, as a numbered sequence has it.
    pub fn layers(&self) -> Result<Vec<Bitmap>, AssetError> {
        self.check_unpacked_size()?;
        Ok(self.images.iter().map(|image| self.layer(image)).collect())
    }

    /// Small overlays on a large dial take little room until each is given the dial's size.
    fn check_unpacked_size(&self) -> Result<(), AssetError> {
        let pixels = self.size.area() as u64 * self.images.len() as u64;
        limits::check_total_pixels(pixels, limits::MAX_STORED_PIXELS)
    }

    fn layer(&self, image: &InstrumentImage) -> Bitmap {
        let key = self.key.0;
        let mut own = image.frame.pixels.clone();
        // Pixels that equal the dial's are stored transparent. Where they made up an edge of the
        // image they must be put back, or converting would crop it further.
        if own.bounds(|value| value != key).map(|rect| rect.size) != Some(own.size()) {
            let dial = &self.images[0].frame.pixels;
            own = Grid::from_fn(own.size(), |x, y| {
                let under = || dial.get(x.checked_add(image.x)?, y.checked_add(image.y)?);
                let value = own.get(x, y).filter(|value| *value != key);
                value.or_else(under).unwrap_or(key)
            });
        }
        let mut pixels = Grid::filled(self.size, key);
        pixels.paste(image.x, image.y, &own);
        let transparent = Some(self.key);
        Bitmap {
            colours: Colours::Direct { transparent },
            pixels,
        }
    }
}
