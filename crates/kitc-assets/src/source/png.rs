//! PNG, of every colour type and depth.

use std::io::Cursor;

use png::{BitDepth, ColorType, DecodingError, Transformations};

use super::channels::{read_channels, widen};
use super::generic::{cut_short, damaged, u32_at};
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
    if let Some(stated) = gamma_to_apply(reader.info(), gamma) {
        apply_gamma(&mut source, stated);
    }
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
    let needs_more = info.interlaced || info.is_animated() || gamma_to_apply(info, gamma).is_some();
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

fn open(bytes: &[u8]) -> Result<(Reader<'_>, Size), AssetError> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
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
            let is_key = transparency.last() == Some(&level);
            [grey, grey, grey, if is_key { 0 } else { 255 }]
        })
        .collect()
}

fn apply_gamma(source: &mut Source, file_gamma: f64) {
    if file_gamma <= 0.0 {
        return;
    }
    let exponent = 1.0 / (file_gamma * DISPLAY_GAMMA);
    let levels: [u8; 256] =
        std::array::from_fn(|level| ((level as f64 / 255.0).powf(exponent) * 255.0).round() as u8);
    for colour in source.colours_mut() {
        for channel in &mut colour[..3] {
            *channel = levels[usize::from(*channel)];
        }
    }
}

fn error(error: DecodingError) -> AssetError {
    match error {
        DecodingError::IoError(_) => cut_short("PNG"),
        other => damaged("PNG", other),
    }
}
