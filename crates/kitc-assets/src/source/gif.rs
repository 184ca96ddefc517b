//! GIF, with each frame drawn over the ones before it as a viewer would.

use std::io::Read;

use gif::{DecodingError, DisposalMethod, MemoryLimit};

use super::generic::{cut_short, damaged};
use super::{Rgba, Source, is_opaque, opaque};
use crate::{AssetError, Grid, Size, limits};

/// Many files end without this byte, and viewers accept them.
const TRAILER: &[u8] = b";";

pub(super) fn matches(bytes: &[u8]) -> bool {
    bytes.starts_with(b"GIF8")
}

/// The size, and the frames' delays in hundredths of a second. Counting stops past the limit.
pub(super) fn scan(bytes: &[u8]) -> Result<(Size, Vec<u16>), AssetError> {
    let (mut decoder, size) = open(bytes, true)?;
    let mut delays = Vec::new();
    let mut pixels = 0;
    while delays.len() <= limits::MAX_ANIMATION_FRAMES {
        let Some(frame) = decoder.read_next_frame().map_err(error)? else {
            break;
        };
        pixels += limits::check_size(frame.width.into(), frame.height.into())?.area() as u64;
        limits::check_total_pixels(pixels, limits::MAX_SOURCE_PIXELS)?;
        delays.push(frame.delay);
    }
    if delays.is_empty() {
        return Err(damaged("GIF", "it holds no image"));
    }
    Ok((size, delays))
}

/// Hands the first `count` frames to `each`.
pub(super) fn read(
    bytes: &[u8],
    count: usize,
    mut each: impl FnMut(Source),
) -> Result<(), AssetError> {
    let (mut decoder, size) = open(bytes, false)?;
    let global_palette = decoder.global_palette().map(<[u8]>::to_vec);
    let mut canvas = Grid::filled(size, Cell::CLEAR);
    let mut clear_index = None;
    for _ in 0..count {
        let frame = decoder.read_next_frame().map_err(error)?;
        let frame = frame.ok_or_else(|| cut_short("GIF"))?;
        let table = frame.palette.as_ref().or(global_palette.as_ref());
        let (colours, _) = table.map_or(&[][..], Vec::as_slice).as_chunks();
        let palette: Vec<_> = colours.iter().copied().map(opaque).collect();
        clear_index = clear_index.or(frame.transparent);

        let before = (frame.dispose == DisposalMethod::Previous).then(|| canvas.clone());
        for (cell, index) in covered(&mut canvas, frame) {
            if Some(index) != frame.transparent {
                let colour = *palette
                    .get(usize::from(index))
                    .ok_or_else(|| AssetError::index_past_palette(index.into(), palette.len()))?;
                *cell = Cell { colour, index };
            }
        }
        each(snapshot(&canvas, palette, clear_index));
        if let Some(before) = before {
            canvas = before;
        } else if frame.dispose == DisposalMethod::Background {
            covered(&mut canvas, frame).for_each(|(cell, _)| *cell = Cell::CLEAR);
        }
    }
    Ok(())
}

fn open(bytes: &[u8], headers_only: bool) -> Result<(gif::Decoder<impl Read>, Size), AssetError> {
    let mut options = gif::DecodeOptions::new();
    options.allow_unknown_blocks(true);
    options.skip_frame_decoding(headers_only);
    if let Ok(limit) = limits::MAX_PIXELS.try_into() {
        options.set_memory_limit(MemoryLimit::Bytes(limit));
    }
    let decoder = options.read_info(bytes.chain(TRAILER)).map_err(error)?;
    let size = limits::check_size(decoder.width().into(), decoder.height().into())?;
    Ok((decoder, size))
}

#[derive(Clone, Copy)]
struct Cell {
    colour: Rgba,
    index: u8,
}

impl Cell {
    const CLEAR: Self = Self {
        colour: [0; 4],
        index: 0,
    };
}

/// The cells under a frame, each with the frame's index there.
fn covered<'a>(
    canvas: &'a mut Grid<Cell>,
    frame: &'a gif::Frame,
) -> impl Iterator<Item = (&'a mut Cell, u8)> {
    let frame_rows = frame.buffer.chunks(usize::from(frame.width).max(1));
    let rows = canvas.rows_mut().skip(frame.top.into()).zip(frame_rows);
    rows.flat_map(|(cells, indices)| {
        let cells = cells.iter_mut().skip(frame.left.into());
        cells.zip(indices.iter().copied())
    })
}

/// The canvas as indices if `palette` explains all of it, else as colours.
fn snapshot(canvas: &Grid<Cell>, mut palette: Vec<Rgba>, clear_index: Option<u8>) -> Source {
    let cells = canvas.values();
    let clear_index = clear_index.filter(|index| usize::from(*index) < palette.len());
    let has_clear_cells = cells.iter().any(|cell| !is_opaque(cell.colour));
    if let (true, Some(index)) = (has_clear_cells, clear_index) {
        palette[usize::from(index)][3] = 0;
    }
    let is_explained = cells.iter().all(|cell| {
        if is_opaque(cell.colour) {
            palette.get(usize::from(cell.index)) == Some(&cell.colour)
        } else {
            clear_index.is_some()
        }
    });
    if !is_explained {
        return Source::Mixed(canvas.map(|cell| cell.colour));
    }
    let indices = canvas.map(|cell| match clear_index {
        Some(index) if !is_opaque(cell.colour) => index,
        _ => cell.index,
    });
    Source::Indexed { indices, palette }
}

fn error(error: DecodingError) -> AssetError {
    match error {
        DecodingError::Io(_) | DecodingError::UnexpectedEof => cut_short("GIF"),
        other => damaged("GIF", other),
    }
}
