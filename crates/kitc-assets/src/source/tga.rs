//! Truevision TGA, which has no signature and is known by a header that makes sense.

use std::io::Read;

use image::codecs::tga::TgaDecoder;

use super::Source;
use super::generic::{cut_short, decode, u16_at, u32_at};
use crate::{AlphaThreshold, AssetError, Size, limits};

const HEADER: usize = 18;
const DESCRIPTOR: usize = 17;
const MAPPED: u8 = 1;
const TRUE_COLOUR: u8 = 2;
const GREY: u8 = 3;
const RLE: u8 = 8;

struct Header {
    id_length: usize,
    kind: u8,
    rle: u8,
    map_first: usize,
    map_length: u16,
    map_bits: u8,
    width: u16,
    height: u16,
    bits: u8,
    descriptor: u8,
}

impl Header {
    fn read(bytes: &[u8]) -> Option<Self> {
        let fields: &[u8; HEADER] = bytes.first_chunk()?;
        let header = Self {
            id_length: fields[0].into(),
            kind: fields[2] & !RLE,
            rle: fields[2] & RLE,
            map_first: u16_at(fields, 3)?.into(),
            map_length: u16_at(fields, 5)?,
            map_bits: fields[7],
            width: u16_at(fields, 12)?,
            height: u16_at(fields, 14)?,
            bits: fields[16],
            descriptor: fields[DESCRIPTOR],
        };
        let is_colour = |bits| matches!(bits, 15 | 16 | 24 | 32);
        let makes_sense = match (fields[1], header.kind) {
            (1, MAPPED) => is_colour(header.map_bits) && matches!(header.bits, 8 | 16),
            (0 | 1, TRUE_COLOUR) => is_colour(header.bits),
            (0, GREY) => matches!(header.bits, 8 | 16),
            _ => false,
        };
        (makes_sense && header.descriptor < 0x40).then_some(header)
    }
}

pub(super) fn matches(bytes: &[u8]) -> bool {
    Header::read(bytes).is_some()
}

pub(super) fn size(bytes: &[u8]) -> Result<Size, AssetError> {
    let header = Header::read(bytes).ok_or_else(|| cut_short("TGA"))?;
    limits::check_size(header.width.into(), header.height.into())
}

pub(super) fn read(bytes: &[u8]) -> Result<Source, AssetError> {
    let header = Header::read(bytes).ok_or_else(|| cut_short("TGA"))?;
    let (mut source, colour_bits) = if header.kind == MAPPED && header.bits == 8 {
        (read_indexed(bytes, &header)?, header.map_bits)
    } else {
        // Some writers count more bits of alpha than 16 have room for, which the decoder refuses.
        let mut start = bytes[..HEADER].to_vec();
        if header.kind == TRUE_COLOUR && header.bits == 16 {
            start[DESCRIPTOR] &= 0xF0;
        }
        let pixels = decode(
            "TGA",
            TgaDecoder::new(start.as_slice().chain(&bytes[HEADER..])),
        )?;
        (Source::TrueColour(pixels), header.bits)
    };
    if header.descriptor & 0x0F == 0 && denies_alpha(bytes) {
        source.apply_alpha_threshold(AlphaThreshold(0));
    } else if header.descriptor & 0x0F == 0 {
        source.ignore_empty_alpha();
    }
    if header.kind != GREY && colour_bits <= 16 {
        source.snap_to_rgb565();
    }
    Ok(source)
}

/// Whether the extension area of TGA 2.0 says that the fourth channel means nothing.
fn denies_alpha(bytes: &[u8]) -> bool {
    const ATTRIBUTES_TYPE: usize = 494;
    let kind = || {
        let offsets = bytes
            .strip_suffix(b"TRUEVISION-XFILE.\0")?
            .last_chunk::<8>()?;
        let area = u32_at(offsets, 0).filter(|offset| *offset > 0)?;
        bytes.get(area as usize..)?.get(ATTRIBUTES_TYPE)
    };
    kind() == Some(&0)
}

/// The decoder gives colours, not indices. So it gets the colour map as a picture of one row,
/// and the indices as a grey picture.
fn read_indexed(bytes: &[u8], header: &Header) -> Result<Source, AssetError> {
    let map_bytes = usize::from(header.map_length) * usize::from(header.map_bits.div_ceil(8));
    let (map, data) = bytes
        .get(HEADER + header.id_length..)
        .and_then(|body| body.split_at_checked(map_bytes))
        .ok_or_else(|| cut_short("TGA"))?;
    let decode_as = |kind, [width, height]: [u16; 2], bits, descriptor, body: &[u8]| {
        let mut file = vec![0; 12];
        file[2] = kind;
        file.extend([width, height].map(u16::to_le_bytes).as_flattened());
        file.extend([bits, descriptor]);
        file.extend(body);
        decode("TGA", TgaDecoder::new(&file[..]))
    };
    let colours = decode_as(TRUE_COLOUR, [header.map_length, 1], header.map_bits, 0, map)?;
    let size = [header.width, header.height];
    let orientation = header.descriptor & 0x30;
    let greys = decode_as(GREY | header.rle, size, 8, orientation, data)?;
    let mut palette = vec![super::opaque([0; 3]); header.map_first];
    palette.extend(colours.values());
    Source::indexed(greys.map(|grey| grey[0]), palette)
}
