//! Bar graphs.

use kitc_device::{Direction, Family, Gauge};

use super::Machine;
use super::args::Args;
use super::gauges::{Face, Level};
use super::style::{BarStyle, BorderStyle, Ink};
use crate::draw::Mode;
use crate::draw::line::{self, Nib};
use crate::geometry::{Angle, Axes, Point, Rect};
use crate::report::Outcome;

#[derive(Clone, Copy, Debug)]
pub struct Bar {
    direction: Direction,
    style: BarStyle,
    outlined: bool,
    /// A short mark at the value, instead of a bar up to it.
    is_mark: bool,
    bordered: bool,
}

impl Bar {
    /// The way that the bar can grow along, as x. It touches its outline: confirmed by the compiler
    /// manual's screens and a screenshot of an eDIP240.
    fn track(self, rect: Rect) -> (Axes, Rect) {
        let margin = i32::from(self.outlined);
        let angle = match self.direction {
            Direction::Right => Angle::None,
            Direction::Up => Angle::Quarter,
            Direction::Left => Angle::Half,
            Direction::Down => Angle::ThreeQuarters,
        };
        Axes::filling(rect.inset(margin, margin), angle)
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
        Rect::at(
            Point::new(level.pixels_of(length - width), 0),
            width,
            breadth,
        )
    }

    pub fn value_at(self, rect: Rect, level: Level, point: Point) -> u8 {
        let (axes, track) = self.track(rect);
        level.value_at(axes.inner(point).x, track.width() - 1)
    }
}

impl Machine {
    pub(super) fn define_bar(&mut self, args: Args, direction: Direction) -> Outcome {
        let flags = args.optional("style").unwrap_or(0);
        let mut bar = Bar {
            direction,
            style: self.style.bar,
            outlined: flags & 1 != 0,
            is_mark: flags & 2 != 0,
            bordered: flags & 4 != 0 && self.device.is_colour(),
        };
        match args.optional("pattern") {
            Some(width) if bar.is_mark => bar.style.line_width = width.max(1),
            Some(pattern) => bar.style.ink.pattern = Some(pattern),
            None => {}
        }
        self.define_gauge(args, Gauge::Bar, args.rect(), Face::Bar(bar))
    }

    pub(super) fn draw_bar(&mut self, bar: Bar, rect: Rect, old: Level, new: Level) -> Outcome {
        let (axes, track) = bar.track(rect);
        let filled = |level| axes.outer_rect(bar.filled(track, level));
        let BarStyle {
            ink,
            outline,
            border,
            ..
        } = bar.style;
        if self.device.family == Family::Kit {
            // It inverts, so that the background comes back as the bar shrinks.
            let fill = self.fill(Ink {
                mode: Mode::Invert,
                ..ink
            })?;
            for level in [old, new] {
                self.canvas.paint(filled(level), |place| fill.at(place));
            }
            return Ok(());
        }
        self.canvas.fill(rect, self.style.brush(ink.bg));
        if bar.outlined {
            line::outline(
                &mut self.canvas,
                rect,
                Nib::FINE,
                &self.style.brush(outline).into(),
            );
        }
        if !bar.bordered {
            let fill = self.fill(ink)?;
            self.canvas.paint(filled(new), |place| fill.at(place));
            return Ok(());
        }
        // The vendor's arrow borders are stored pointing up, and shown pointing along the bar.
        let angle = match bar.direction {
            Direction::Up => Angle::None,
            Direction::Left => Angle::Quarter,
            Direction::Down => Angle::Half,
            Direction::Right => Angle::ThreeQuarters,
        };
        let colours = [outline, ink.bg, ink.fg];
        self.draw_border(
            filled(new),
            BorderStyle {
                number: border,
                angle,
                colours,
            },
            false,
        )
    }
}
