//! Bar graphs.

use kitc_device::{Direction, Family, args};
use kitc_engine::{Angle, Axes, BarStyle, BorderStyle, Level, Mode, Outcome, Point, Rect};

use super::Painter;
use crate::draw::line::{self, PointSize};

#[derive(Clone, Copy, Debug)]
pub struct Bar {
    pub rect: Rect,
    direction: Direction,
    style: BarStyle,
    outlined: bool,
    /// A short mark at the value, instead of a bar up to it.
    is_mark: bool,
    bordered: bool,
}

impl Bar {
    pub fn new(direction: Direction, args: args::Bar, painter: &Painter) -> Self {
        let (flags, mut style) = (args.style.unwrap_or(0), painter.settings.bar);
        let is_mark = flags & 2 != 0;
        match args.pattern {
            Some(width) if is_mark => style.line_width = width.max(1),
            pattern => style.ink.pattern = pattern.or(style.ink.pattern),
        }
        Self {
            rect: args.area.into(),
            direction,
            style,
            outlined: flags & 1 != 0,
            is_mark,
            bordered: flags & 4 != 0 && painter.device.is_colour(),
        }
    }

    /// The room in which the bar grows, along the x axis. It touches its outline: confirmed by the
    /// compiler manual's screens and a screenshot of an eDIP240.
    fn track(self) -> (Axes, Rect) {
        let margin = i32::from(self.outlined);
        let angle = match self.direction {
            Direction::Right => Angle::None,
            Direction::Up => Angle::Quarter,
            Direction::Left => Angle::Half,
            Direction::Down => Angle::ThreeQuarters,
        };
        Axes::filling(self.rect.inset(margin, margin), angle)
    }

    /// The part of the track that is drawn. Inferred: an automatic mark is square.
    fn filled(self, track: Rect, level: Level) -> Rect {
        let (length, breadth) = (track.width(), track.height());
        if !self.is_mark {
            return Rect::at(track.corner(), level.pixels_of(length), breadth);
        }
        let width = match self.style.line_width {
            0 => breadth.min(length / 2).max(1),
            width => width.into(),
        };
        let width = width.min(length);
        let corner = Point::new(level.pixels_of(length - width), 0);
        Rect::at(corner, width, breadth)
    }

    pub fn value_at(self, level: Level, point: Point) -> u8 {
        let (axes, track) = self.track();
        level.value_at(axes.inner(point).x, track.width() - 1)
    }

    pub fn draw(self, painter: &mut Painter, old: Level, new: Level) -> Outcome {
        let ((axes, track), mut style) = (self.track(), self.style);
        let filled = |level| axes.outer_rect(self.filled(track, level));
        if painter.device.family == Family::Kit {
            // It inverts, so that the background comes back as the bar shrinks.
            style.ink.mode = Mode::Invert;
            let fill = painter.fill(style.ink)?;
            for level in [old, new] {
                painter.canvas.paint(filled(level), |place| fill.at(place));
            }
            return Ok(());
        }
        painter.fill_area(self.rect, style.ink.bg);
        if self.outlined {
            let outline = painter.brush(style.outline).into();
            line::outline(painter.canvas, self.rect, PointSize::FINE, &outline);
        }
        if !self.bordered {
            let fill = painter.fill(style.ink)?;
            painter.canvas.paint(filled(new), |place| fill.at(place));
            return Ok(());
        }
        let border = BorderStyle {
            number: style.border,
            // The vendor's arrow borders are stored pointing up, and shown pointing along the bar.
            angle: Angle::from(axes.angle as u8 + 3),
            colours: [style.outline, style.ink.bg, style.ink.fg],
        };
        painter.draw_border(filled(new), border, false)
    }
}
