//! Drawing keys and switches.

use kitc_device::{Align, Colour};
use kitc_engine::{Ink, KeyLook, Mode, Outcome};

use super::Painter;
use crate::draw::Brush;
use crate::draw::frame::{Frame, Part};

pub fn draw(painter: &mut Painter, look: &KeyLook, is_pressed: bool) -> Outcome {
    let border = look.style.borders[usize::from(is_pressed)];
    if let Some(sprite) = look.sprite(is_pressed) {
        painter.draw_sprite(&sprite);
    } else if painter.device.is_colour() {
        let drawn = painter.draw_border(look.rect, border, is_pressed);
        painter.note(drawn);
    } else {
        painter.draw_frame(look.rect, border.number, Brush::OFF);
    }
    let (label, offset) = look.shown_label(painter.device, is_pressed);
    if label.is_empty() {
        return Ok(());
    }
    let mut style = look.style.label;
    // Inverting suits light and dark keys alike, but needs a key that has just been drawn.
    let has_ground = frame(look).is_some() || look.pictures.is_some();
    style.ink = Ink {
        fg: look.style.label_colours[usize::from(is_pressed)],
        bg: Colour::TRANSPARENT,
        mode: if has_ground { Mode::Invert } else { Mode::Set },
        ..Default::default()
    };
    let room = look
        .rect
        .moved_to(look.rect.corner().moved(offset.x, offset.y));
    painter.draw_text_within(room, style, [look.align, Align::Centre], label)
}

/// Shows a key that is on the screen in its other state. Inferred: a monochrome frame inverts its
/// middle, which makes it the next frame of the datasheets' picture.
pub fn change(painter: &mut Painter, look: &KeyLook, is_pressed: bool) -> Outcome {
    match frame(look) {
        _ if look.has_pressed_look(painter.device) => draw(painter, look, is_pressed)?,
        Some(frame) => frame.paint(painter.canvas, look.rect, |part, _| match part {
            Part::Middle => Brush::INVERT,
            _ => Brush::KEEP,
        }),
        None => painter.canvas.fill(look.rect, Brush::INVERT),
    }
    Ok(())
}

fn frame(look: &KeyLook) -> Option<Frame> {
    Frame::numbered(look.style.borders[0].number).filter(|_| look.pictures.is_none())
}
