//! The commands that only draw: text, lines, areas, the clipboard and blinking areas.

use kitc_device::args::Corners;
use kitc_device::{Action as A, Align, Family};
use kitc_engine::{Angle, Axes, Ink, Mode, Outcome, Point, Rect};

use super::{Painter, UNKNOWN_COMMAND};
use crate::draw::frame::{Frame, Part};
use crate::draw::line::{self, PointSize};
use crate::draw::{Brush, Canvas, Fill, Paint, Phase, text};

pub fn execute(action: A, painter: &mut Painter) -> Outcome {
    let (settings, screen) = (painter.settings, painter.canvas.bounds());
    let size = PointSize::new(settings.point_size.width, settings.point_size.height);
    let patterned = |mode, number| Ink {
        mode,
        pattern: Some(number),
        ..settings.pattern
    };
    match action {
        A::ClearDisplay => painter.erase(screen),
        A::FillDisplay => painter.fill_area(screen, settings.display.fg),
        A::FillDisplayColour(colour) => painter.fill_area(screen, colour),
        A::InvertDisplay => painter.canvas.fill(screen, Brush::INVERT),

        A::Text(align, at, text) => draw_text(painter, at, settings.text.angle, align, text)?,
        // The KIT's text has its top at the right.
        A::VerticalText(align, at, text) => {
            draw_text(painter, at, Angle::ThreeQuarters, align, text)?
        }
        // The area gets the text's background colour: confirmed by a photo of an eDIPTFT70.
        A::TextInArea(area, position, text) => {
            painter.fill_area(area, settings.text.ink.bg);
            let position = usize::from(position.clamp(1, 9) - 1);
            let aligns = [Align::Left, Align::Centre, Align::Right];
            let align = [aligns[position % 3], aligns[position / 3]];
            painter.draw_text_within(area.into(), settings.text, align, text)?;
        }

        A::MoveTo(to) => painter.canvas.line_end = to,
        A::LineTo(to) => line_to(painter, to, size)?,
        A::Point(at) => {
            painter.canvas.line_end = at;
            line_to(painter, at, size)?;
        }
        A::Line(ends) => {
            painter.canvas.line_end = Point::new(ends.x1, ends.y1);
            line_to(painter, Point::new(ends.x2, ends.y2), size)?;
        }
        A::GraphX(step, values) | A::GraphY(step, values) => {
            let step = if step < 128 {
                step.into()
            } else {
                128 - i32::from(step)
            };
            let reach = Rect::between(Point::new(-0xFFFF, -0xFFFF), Point::new(0xFFFF, 0xFFFF));
            for &value in values {
                let next = match (action, painter.canvas.line_end) {
                    (A::GraphX(..), end) => Point::new(end.x + step, value),
                    (_, end) => Point::new(value, end.y + step),
                };
                line_to(painter, reach.nearest(next), size)?;
            }
        }
        A::Rectangle(area) => {
            let line = painter.fill(settings.line)?;
            line::outline(painter.canvas, area.into(), size, &line);
        }
        A::RoundedRectangle(area) => {
            let line = painter.fill(settings.line)?;
            draw_rounded(painter.canvas, area.into(), &line, &Brush::KEEP.into());
        }

        A::ClearArea(area) => painter.erase(area),
        A::FillArea(area) => painter.fill_area(area, settings.display.fg),
        A::FillAreaColour(area, colour) => painter.fill_area(area, colour),
        A::InvertArea(area) => painter.canvas.fill(area, Brush::INVERT),
        A::CopyArea(area, to) => {
            let copy = painter.canvas.copy(area.into());
            painter.canvas.paste(&copy, Point::new(to.x, to.y));
        }
        // Only the KIT's graphics mode applies to areas.
        A::PatternArea(area, number) => {
            let is_kit = painter.device.family == Family::Kit;
            let mode = if is_kit {
                settings.line.mode
            } else {
                Mode::Set
            };
            let fill = painter.fill(patterned(mode, number))?;
            painter.canvas.paint(area.into(), |place| fill.at(place));
        }
        // Inferred: the outline is one pixel wide, in the pattern's foreground colour.
        A::PatternBox(area, number) => {
            let (area, outline) = (Rect::from(area), painter.brush(settings.pattern.fg));
            line::outline(painter.canvas, area, PointSize::FINE, &outline.into());
            let fill = painter.fill(patterned(Mode::Replace, number))?;
            painter.canvas.paint(area.inset(1, 1), |at| fill.at(at));
        }
        A::RoundedBox(area, number) => {
            let inside = painter.fill(patterned(Mode::Replace, number))?;
            draw_rounded(painter.canvas, area.into(), &Brush::ON.into(), &inside);
        }
        A::Frame(area, number) => painter.draw_frame(area.into(), number, Brush::KEEP),
        A::FrameBox(area, number) => painter.draw_frame(area.into(), number, Brush::OFF),
        A::BorderBox(area) => painter.draw_border(area.into(), settings.border, false)?,

        A::SaveDisplay => painter.canvas.clipboard = Some(painter.canvas.copy(screen)),
        A::SaveArea(area) => painter.canvas.clipboard = Some(painter.canvas.copy(area.into())),
        A::RestoreArea => paste_clipboard(painter.canvas, None),
        A::PasteArea(at) => paste_clipboard(painter.canvas, Some(at)),

        A::BlinkClear(area) => copy_phase(painter, area, Phase::Second, Paint::Keep),
        A::BlinkInvert(area) => copy_phase(painter, area, Phase::Second, Paint::Invert),
        A::ShiftedBlinkClear(area) => copy_phase(painter, area, Phase::First, Paint::Keep),
        A::ShiftedBlinkInvert(area) => copy_phase(painter, area, Phase::First, Paint::Invert),
        A::BlinkPattern(area, number) | A::ShiftedBlinkPattern(area, number) => {
            let is_shifted = matches!(action, A::ShiftedBlinkPattern(..));
            let phase = if is_shifted {
                Phase::First
            } else {
                Phase::Second
            };
            let fill = painter.fill(patterned(Mode::Replace, number))?;
            let brush_at = |place| only_in(phase, fill.at(place).first);
            painter.canvas.paint(area.into(), brush_at);
        }
        _ => return UNKNOWN_COMMAND,
    }
    Ok(())
}

/// Text turns about its point.
fn draw_text(
    painter: &mut Painter,
    origin: Point,
    angle: Angle,
    align: Align,
    text: &[u8],
) -> Outcome {
    let face = painter.typeface(painter.settings.text)?;
    let lines = text::parse(text, painter.device.text_syntax());
    face.draw(painter.canvas, Axes { origin, angle }, align, &lines);
    Ok(())
}

fn line_to(painter: &mut Painter, to: Point, size: PointSize) -> Outcome {
    let from = std::mem::replace(&mut painter.canvas.line_end, to);
    let (fill, screen) = (
        painter.fill(painter.settings.line)?,
        painter.canvas.bounds(),
    );
    line::line(painter.canvas, [from, to], size, &fill, screen);
    Ok(())
}

fn draw_rounded(canvas: &mut Canvas, area: Rect, line: &Fill, inside: &Fill) {
    Frame::ROUNDED.paint(canvas, area, |part, place| match part {
        Part::Outside => Brush::KEEP,
        Part::Line => line.at(place),
        Part::Gap | Part::Middle => inside.at(place),
    });
}

/// Without a corner, it goes back to where it came from.
fn paste_clipboard(canvas: &mut Canvas, corner: Option<Point>) {
    if let Some(clipboard) = canvas.clipboard.clone() {
        canvas.paste(&clipboard, corner.unwrap_or(clipboard.rect.corner()));
    }
}

/// Makes one phase of an area a copy of the other, with a `change`.
fn copy_phase(painter: &mut Painter, area: Corners, target: Phase, change: Paint) {
    let area = painter.canvas.copy(area.into());
    painter.canvas.paint(area.rect, |place| {
        let pixels = area.at(place.moved(-area.rect.left, -area.rect.top));
        let other = pixels[usize::from(target == Phase::First)];
        only_in(target, Paint::Set(change.over(other)))
    });
}

fn only_in(phase: Phase, paint: Paint) -> Brush {
    let (first, second) = match phase {
        Phase::First => (paint, Paint::Keep),
        Phase::Second => (Paint::Keep, paint),
    };
    Brush { first, second }
}
