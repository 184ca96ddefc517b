//! Drawing pictures, and sending the screen as one.

use kitc_assets::Rle;
use kitc_device::{Action as A, Call, Family, Kind, Response};
use kitc_engine::{Blink, Images, Outcome, Point, Problem, Rect, Sprite};
use kitc_library::encode_pictures;

use super::system::SendBuffer;
use super::{Painter, UNKNOWN_COMMAND};
use crate::draw::Brush;
use crate::picture::direct;

pub fn execute(action: A, call: &Call, painter: &mut Painter, sent: &mut SendBuffer) -> Outcome {
    let engine = painter.engine;
    match action {
        A::Picture(at, number) => {
            let images = engine.store.images(engine.id(Kind::Picture, number))?;
            draw(painter, &images, at);
        }
        A::InlinePicture(at, data) => {
            let images = Images::inline(painter.device, data)?;
            painter.canvas.work += images.pixels() as u64;
            draw(painter, &images, at);
        }
        A::ClipboardPicture(corner) => {
            if let Some(clipboard) = &painter.canvas.clipboard {
                let (bitmap, style) = (clipboard.to_mono().into(), engine.settings.picture);
                painter.canvas.work += clipboard.rect.size().area() as u64;
                painter.draw_sprite(&Sprite {
                    bitmap,
                    corner,
                    style,
                });
            }
        }
        A::CompressHardcopy => sent.compresses_hardcopy = true,
        A::Hardcopy(area) => send_hardcopy(area.into(), call, painter, sent)?,
        _ => return UNKNOWN_COMMAND,
    }
    Ok(())
}

/// The eDIP320 shows the second of two pictures in turn with the first for blink attribute 3.
/// Otherwise it is a mask. Inferred: the first is drawn only where the mask is set.
fn draw(painter: &mut Painter, images: &Images, corner: Point) {
    let mut sprite = images.sprite(0, corner, painter.settings.picture);
    if painter.device.family != Family::Edip320 {
        return painter.draw_sprite(&sprite);
    }
    let alternates = sprite.style.ink.blink == Blink::OffOn;
    if alternates {
        sprite.style.ink.blink = Blink::Steady;
    }
    let (pen, source) = (painter.pen(sprite.style.ink), sprite.source());
    painter.canvas.paint(sprite.rect(), |place| {
        let (x, y) = source(place);
        let mut brush = pen.brush(sprite.bitmap.is_ink(x, y), place);
        match images.second().map(|second| second.is_ink(x, y)) {
            Some(is_ink) if alternates => brush.second = pen.brush(is_ink, place).second,
            Some(false) => brush = Brush::KEEP,
            _ => {}
        }
        brush
    });
}

fn send_hardcopy(area: Rect, call: &Call, painter: &mut Painter, sent: &mut SendBuffer) -> Outcome {
    if painter.device.family == Family::Edip320 {
        return Err(Problem::Unsimulated(
            "a hardcopy in the undocumented BH7 format",
        ));
    }
    let (area, format) = (painter.canvas.copy(area), painter.device.picture_format);
    let compresses = std::mem::take(&mut sent.compresses_hardcopy);
    let rle = if compresses { Rle::On } else { Rle::Off };
    let bitmap = match painter.device.is_colour() {
        true => direct(area.colours()),
        false => area.to_mono(),
    };
    let stored = encode_pictures(format, &[bitmap], rle);
    let stored = stored.map_err(|error| Problem::bad_value(call, error))?;
    painter.canvas.work += stored.len() as u64;
    sent.send(Response::Hardcopy(
        area.rect.corner(),
        format.inline_data(&stored).to_vec(),
    ))
}
