//! PNG, of every colour type and depth.

use std::io::Cursor;

use png::{BitDepth, ColorType, DecodingError, Transformations};

use super::channels::{read_channels, widen};
use super::generic::{cut_short, damaged, u32_at};
use super::orientation::Turn;
use super::{Rgba, Source, opaque};
use crate::stored::bit_fields;
use crate::{AssetError, Gamma, Grid, Size, limits};

type Reader<'a> = png::Reader<Cursor<&'a [u8]>>;

/// The gamma that the panels are taken to have.
const DISPLAY_GAMMA: f64 = 2.2;

pub(super) fn matches(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x89PNG")
}

pub(super) fn size(bytes: &[u8]) -> Result<Size, AssetError> {
    let field = |offset| u32_at(bytes, offset).map(u32::swap_bytes);
    let (width, height) = field(16).zip(field(20)).ok_or_else(|| cut_short("PNG"))?;
    if &bytes[12..16] != b"IHDR" {
        return Err(damaged("PNG", "it does not start with its header"));
    }
    limits::check_size(width, height)
}

pub(super) fn read(bytes: &[u8], gamma: Gamma) -> Result<Source, AssetError> {
    let (mut reader, size) = open(bytes)?;
    let mut source = if is_indexed(reader.info()) {
        read_indexed(&mut reader, size)?
    } else {
        let channels = reader.output_color_type().0.samples();
        Source::TrueColour(read_channels(size, channels, |buffer| {
            reader.next_frame(buffer).map(drop).map_err(error)
        })?)
    };
    apply_gamma(&mut source, reader.info(), gamma);
    Ok(source)
}

/// See [`super::SourceFile::read_rows`].
pub(super) fn read_rows(
    bytes: &[u8],
    gamma: Gamma,
    mut each: impl FnMut(&[Rgba]) -> Option<()>,
) -> Option<()> {
    let (mut reader, size) = open(bytes).ok()?;
    let info = reader.info();
    let needs_more = info.interlaced
        || info.animation_control.is_some()
        || gamma_to_apply(info, gamma).is_some();
    if needs_more || is_indexed(info) {
        return None;
    }
    let channels = reader.output_color_type().0.samples();
    let mut colours = vec![[0; 4]; size.width.into()];
    while let Some(row) = reader.next_row().ok()? {
        widen(row.data(), channels, &mut colours);
        each(&colours)?;
    }
    Some(())
}

/// The kind and the data of each chunk that is whole.
pub(super) fn chunks(bytes: &[u8]) -> impl Iterator<Item = (&[u8; 4], &[u8])> {
    let mut rest = bytes.get(8..).unwrap_or_default();
    std::iter::from_fn(move || {
        let length = u32_at(rest, 0)?.swap_bytes() as usize;
        let (kind, after_kind) = rest[4..].split_first_chunk()?;
        let (data, after) = after_kind.split_at_checked(length)?;
        rest = after.get(4..).unwrap_or_default();
        (kind != b"IEND").then_some((kind, data))
    })
}

/// The data of the first chunk of this kind.
pub(super) fn chunk<'a>(bytes: &'a [u8], wanted: &[u8; 4]) -> Option<&'a [u8]> {
    chunks(bytes).find_map(|(kind, data)| (kind == wanted).then_some(data))
}

pub(super) fn turn(bytes: &[u8]) -> Turn {
    let text = |keyword: &[u8]| {
        let mut texts = chunks(bytes).filter(|(kind, _)| matches!(*kind, b"tEXt" | b"iTXt"));
        texts.find_map(|(_, data)| data.strip_prefix(keyword))
    };
    // Before PNG had a chunk for Exif, ImageMagick wrote it in hex after a name and a length.
    let from_hex = text(b"Raw profile type exif\0").map(|text| {
        let digits = text
            .splitn(4, |byte| *byte == b'\n')
            .nth(3)
            .unwrap_or_default();
        let digits: Vec<_> = digits
            .iter()
            .filter_map(|digit| char::from(*digit).to_digit(16))
            .collect();
        Vec::from_iter(
            digits
                .as_chunks()
                .0
                .iter()
                .map(|[high, low]| (high << 4 | low) as u8),
        )
    });
    Turn::stated(
        chunk(bytes, b"eXIf").or(from_hex.as_deref()),
        text(b"XML:com.adobe.xmp\0"),
    )
}

pub(super) fn icc(bytes: &[u8]) -> Option<Vec<u8>> {
    chunk(bytes, b"iCCP")?;
    let mut decoder = decoder(bytes);
    decoder.set_ignore_iccp_chunk(false);
    Some(
        decoder
            .read_info()
            .ok()?
            .info()
            .icc_profile
            .as_ref()?
            .to_vec(),
    )
}

pub(super) fn decoder(bytes: &[u8]) -> png::Decoder<Cursor<&[u8]>> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    decoder
}

fn open(bytes: &[u8]) -> Result<(Reader<'_>, Size), AssetError> {
    let mut decoder = decoder(bytes);
    if !is_indexed(decoder.read_header_info().map_err(error)?) {
        decoder.set_transformations(Transformations::normalize_to_color8());
    }
    let reader = decoder.read_info().map_err(error)?;
    let (width, height) = reader.info().size();
    Ok((reader, limits::check_size(width, height)?))
}

fn is_indexed(info: &png::Info) -> bool {
    match info.color_type {
        ColorType::Indexed => true,
        ColorType::Grayscale => (info.bit_depth as u8) < BitDepth::Eight as u8,
        _ => false,
    }
}

fn gamma_to_apply(info: &png::Info, gamma: Gamma) -> Option<f64> {
    match (gamma, info.srgb, info.gama_chunk) {
        (Gamma::Apply, None, Some(stated)) => Some(stated.into_value().into()),
        _ => None,
    }
}

fn read_indexed(reader: &mut Reader, size: Size) -> Result<Source, AssetError> {
    let mut packed = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame = reader.next_frame(&mut packed).map_err(error)?;
    let mut indices = Grid::filled(size, 0);
    for (row, bytes) in indices
        .rows_mut()
        .zip(packed.chunks(frame.line_size.max(1)))
    {
        if frame.bit_depth == BitDepth::Eight && row.len() == bytes.len() {
            row.copy_from_slice(bytes);
            continue;
        }
        for (index, field) in row.iter_mut().zip(bit_fields(bytes, frame.bit_depth as u8)) {
            *index = field;
        }
    }
    Source::indexed(indices, palette(reader.info()))
}

/// The file's palette, or the levels of a grey picture of fewer than 8 bits.
fn palette(info: &png::Info) -> Vec<Rgba> {
    let transparency = info.trns.as_deref().unwrap_or_default();
    if info.color_type == ColorType::Indexed {
        let (colours, _) = info.palette.as_deref().unwrap_or_default().as_chunks();
        let mut palette: Vec<_> = colours.iter().copied().map(opaque).collect();
        for (colour, alpha) in palette.iter_mut().zip(transparency) {
            colour[3] = *alpha;
        }
        return palette;
    }
    let brightest = (1 << info.bit_depth as u8) - 1;
    (0..=brightest)
        .map(|level| {
            let grey = level * (255 / brightest);
            let is_key = transparency
                .last()
                .is_some_and(|key| key & brightest == level);
            [grey, grey, grey, if is_key { 0 } else { 255 }]
        })
        .collect()
}

pub(super) fn apply_gamma(source: &mut Source, info: &png::Info, gamma: Gamma) {
    let Some(file_gamma) = gamma_to_apply(info, gamma).filter(|stated| *stated > 0.0) else {
        return;
    };
    let exponent = 1.0 / (file_gamma * DISPLAY_GAMMA);
    let levels: [u8; 256] =
        std::array::from_fn(|level| ((level as f64 / 255.0).powf(exponent) * 255.0).round() as u8);
    for colour in source.colours_mut() {
        for channel in &mut colour[..3] {
            *channel = levels[usize::from(*channel)];
        }
    }
}

pub(super) fn error(error: DecodingError) -> AssetError {
    match error {
        DecodingError::IoError(_) => cut_short("PNG"),
        other => damaged("PNG", other),
    }
}
