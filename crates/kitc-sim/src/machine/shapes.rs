//! Lines, areas, frames and borders, the clipboard and blinking areas.

use kitc_device::{Family, Kind};

use super::Machine;
use super::args::Args;
use super::style::{BorderStyle, Ink};
use crate::draw::border::Bordered;
use crate::draw::frame::{Frame, Part};
use crate::draw::line::{self, Nib};
use crate::draw::{Brush, Fill, Mode, Paint, Phase};
use crate::geometry::{Point, Rect};
use crate::report::Outcome;

impl Machine {
    pub(super) fn draw_line(&mut self, ends: [Point; 2]) -> Outcome {
        self.style.line_end = ends[1];
        let (fill, screen) = (self.fill(self.style.line)?, self.canvas.bounds());
        line::line(&mut self.canvas, ends, self.style.nib, &fill, screen);
        Ok(())
    }

    /// `next` gives a point from the one before, the step and the value.
    pub(super) fn draw_graph(
        &mut self,
        args: Args,
        values: &str,
        next: fn(Point, i32, i32) -> Point,
    ) -> Outcome {
        let step = match args.number("step") {
            forwards @ ..128 => forwards,
            backwards => 128 - backwards,
        };
        let reach = Rect::between(Point::new(-0xFFFF, -0xFFFF), Point::new(0xFFFF, 0xFFFF));
        args.numbers(values).iter().try_for_each(|&value| {
            let end = self.style.line_end;
            self.draw_line([end, reach.nearest(next(end, step, value))])
        })
    }

    pub(super) fn draw_rectangle(&mut self, rect: Rect) -> Outcome {
        let fill = self.fill(self.style.line)?;
        line::outline(&mut self.canvas, rect, self.style.nib, &fill);
        Ok(())
    }

    pub(super) fn draw_rounded_rectangle(&mut self, rect: Rect) -> Outcome {
        let line = self.fill(self.style.line)?;
        self.draw_rounded(rect, &line, &Brush::KEEP.into());
        Ok(())
    }

    pub(super) fn draw_rounded_box(&mut self, args: Args) -> Outcome {
        let inside = self.pattern_fill(args, Mode::Replace)?;
        self.draw_rounded(args.rect(), &Brush::ON.into(), &inside);
        Ok(())
    }

    pub(super) fn draw_rounded(&mut self, rect: Rect, line: &Fill, inside: &Fill) {
        Frame::ROUNDED.paint(&mut self.canvas, rect, |part, place| match part {
            Part::Outside => Brush::KEEP,
            Part::Line => line.at(place),
            Part::Gap | Part::Middle => inside.at(place),
        });
    }

    /// Only the KIT's graphics mode applies to areas.
    pub(super) fn draw_pattern_area(&mut self, args: Args) -> Outcome {
        let mode = if self.device.family == Family::Kit {
            self.style.line.mode
        } else {
            Mode::Set
        };
        let fill = self.pattern_fill(args, mode)?;
        self.canvas.paint(args.rect(), |place| fill.at(place));
        Ok(())
    }

    /// Inferred: the outline is one pixel wide, in the pattern's foreground colour.
    pub(super) fn draw_pattern_box(&mut self, args: Args) -> Outcome {
        let outline = self.style.brush(self.style.pattern.fg).into();
        line::outline(&mut self.canvas, args.rect(), Nib::FINE, &outline);
        let fill = self.pattern_fill(args, Mode::Replace)?;
        self.canvas
            .paint(args.rect().inset(1, 1), |place| fill.at(place));
        Ok(())
    }

    fn pattern_fill(&self, args: Args, mode: Mode) -> Outcome<Fill> {
        self.fill(
            Ink {
                mode,
                ..self.style.pattern
            }
            .patterned(args.byte("pattern")),
        )
    }

    pub(super) fn draw_frame(&mut self, rect: Rect, number: u8, background: Brush) {
        if let Some(frame) = Frame::numbered(number) {
            frame.draw(&mut self.canvas, rect, background);
        }
    }

    /// Border 0 is none, unless the project stores one.
    pub(super) fn draw_border(&mut self, rect: Rect, style: BorderStyle, pressed: bool) -> Outcome {
        if style.number == 0 && !self.holds(Kind::Border, 0) {
            return Ok(());
        }
        let border = self.store.border(self.id(Kind::Border, style.number))?;
        let bordered = Bordered {
            border: &border,
            pressed,
            angle: style.angle,
            brushes: style.colours.map(|swatch| self.style.brush(swatch)),
        };
        bordered.draw(&mut self.canvas, rect);
        Ok(())
    }

    /// Without a corner, where it came from.
    pub(super) fn paste_clipboard(&mut self, corner: Option<Point>) {
        if let Some(clipboard) = &self.clipboard {
            self.canvas
                .paste(clipboard, corner.unwrap_or(clipboard.rect.corner()));
        }
    }

    /// Makes one phase of an area a copy of the other.
    pub(super) fn copy_phase(&mut self, rect: Rect, target: Phase, inverted: bool) {
        let area = self.canvas.copy(rect);
        let change = if inverted { Paint::Invert } else { Paint::Keep };
        self.canvas.paint(area.rect, |place| {
            let [first, second] = area.at(place.moved(-area.rect.left, -area.rect.top));
            let source = if target == Phase::First {
                second
            } else {
                first
            };
            only_in(target, Paint::Set(change.over(source)))
        });
    }

    pub(super) fn draw_pattern_in_phase(&mut self, args: Args, target: Phase) {
        let pen = self.pen(Ink::WHITE_ON_BLACK.patterned(args.byte("pattern")));
        self.canvas.paint(args.rect(), |place| {
            only_in(target, pen.brush(true, place).first)
        });
    }
}

fn only_in(phase: Phase, paint: Paint) -> Brush {
    match phase {
        Phase::First => Brush {
            first: paint,
            ..Brush::KEEP
        },
        Phase::Second => Brush {
            second: paint,
            ..Brush::KEEP
        },
    }
}
