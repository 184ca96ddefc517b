//! Animated PNG, with each frame drawn over the ones before it as a viewer would.

use png::{BlendOp, DisposeOp, Transformations};

use super::alpha::over;
use super::channels::read_channels;
use super::generic::damaged;
use super::png::{apply_gamma, chunks, decoder, error};
use super::{Rgba, Source};
use crate::{AssetError, Gamma, Grid, limits};

/// The frames' delays in hundredths of a second; none for a still. Counting stops past the limit.
pub(super) fn delays(bytes: &[u8]) -> Vec<u16> {
    let mut header = chunks(bytes).take_while(|(kind, _)| *kind != b"IDAT");
    let is_animated = header.any(|(kind, _)| kind == b"acTL");
    let frames = chunks(bytes).filter(|(kind, _)| is_animated && *kind == b"fcTL");
    let delay = |(_, data): (_, &[u8])| {
        let field = |at| {
            Some(u32::from(u16::from_be_bytes(
                *data.get(at..)?.first_chunk()?,
            )))
        };
        let per_second = field(22).filter(|parts| *parts > 0).unwrap_or(100);
        let hundredths = (field(20).unwrap_or(0) * 100 + per_second / 2) / per_second;
        hundredths.try_into().unwrap_or(u16::MAX)
    };
    frames
        .map(delay)
        .take(limits::MAX_ANIMATION_FRAMES + 1)
        .collect()
}

/// Hands the first `count` frames to `each`.
pub(super) fn read(
    bytes: &[u8],
    count: usize,
    gamma: Gamma,
    mut each: impl FnMut(Source),
) -> Result<(), AssetError> {
    let mut decoder = decoder(bytes);
    decoder.set_transformations(Transformations::normalize_to_color8());
    let mut reader = decoder.read_info().map_err(error)?;
    let (width, height) = reader.info().size();
    let mut canvas = Grid::filled(limits::check_size(width, height)?, [0; 4]);
    let channels = reader.output_color_type().0.samples();
    let mut buffer = vec![0; canvas.size().area() * channels];
    // The still that older viewers show may be no part of the animation.
    if reader.info().frame_control.is_none() {
        reader.next_frame(&mut buffer).map_err(error)?;
    }
    for _ in 0..count {
        let frame = reader.next_frame(&mut buffer).map_err(error)?;
        let control = reader.info().frame_control;
        let control = control.ok_or_else(|| damaged("PNG", "a frame has no place"))?;
        let size = limits::check_size(frame.width, frame.height)?;
        let pixels = read_channels(size, channels, |samples| {
            samples.copy_from_slice(&buffer[..samples.len()]);
            Ok(())
        })?;
        // The decoder has made sure that the frame lies within the picture.
        let (x, y) = (control.x_offset as u16, control.y_offset as u16);
        let before = (control.dispose_op == DisposeOp::Previous).then(|| canvas.clone());
        match control.blend_op {
            BlendOp::Source => canvas.paste(x, y, &pixels),
            BlendOp::Over => draw_over(&mut canvas, x, y, &pixels),
        }
        let mut source = Source::TrueColour(canvas.clone());
        apply_gamma(&mut source, reader.info(), gamma);
        each(source);
        if let Some(before) = before {
            canvas = before;
        } else if control.dispose_op == DisposeOp::Background {
            canvas.paste(x, y, &Grid::filled(size, [0; 4]));
        }
    }
    Ok(())
}

fn draw_over(canvas: &mut Grid<Rgba>, x: u16, y: u16, frame: &Grid<Rgba>) {
    for (row, colours) in canvas.rows_mut().skip(y.into()).zip(frame.rows()) {
        for (pixel, colour) in row.iter_mut().skip(x.into()).zip(colours) {
            *pixel = over(*colour, *pixel);
        }
    }
}
