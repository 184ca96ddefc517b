//! The text commands.

use std::sync::Arc;

use kitc_assets::font::Font;
use kitc_device::{Align, Family, Kind};
use kitc_library::TerminalFont;

use super::Machine;
use super::args::Args;
use super::style::TextStyle;
use crate::draw::text::{self, Line, Typeface};
use crate::geometry::{Angle, Axes, Point, Rect};
use crate::report::{Outcome, Problem};
use crate::scale::Scale;
use crate::store;

/// More than any screen can show; it keeps all sums of widths within 32 bits.
const MAX_TEXT: usize = 20_000;

impl Machine {
    /// Font 0 of the monochrome displays is their terminal's.
    pub(super) fn font(&self, number: u8) -> Outcome<Arc<Font>> {
        match self.device.family {
            Family::Tft | Family::Kit => {}
            _ if number == 0 => return Ok(store::terminal_font(TerminalFont::Size8x8)),
            _ => {}
        }
        self.store.font(self.id(Kind::Font, number))
    }

    pub(super) fn typeface<'a>(&self, font: &'a Font, style: TextStyle) -> Typeface<'a> {
        Typeface {
            font,
            layout: style.layout,
            spacing: style.spacing.into(),
            pen: self.pen(style.ink),
        }
    }

    /// Replaces all that follows the string code by the stored strings that it names.
    pub(super) fn expand(&mut self, text: &[u8]) -> Vec<u8> {
        let code = self.style.string_code;
        let mut parts = text.splitn(2, |byte| code != 0 && *byte == code);
        let mut expanded = parts.next().unwrap_or_default().to_vec();
        for &number in parts.next().unwrap_or_default() {
            let string = self.store.string(self.id(Kind::String, number));
            if let Some(string) = self.note(string).filter(|_| expanded.len() <= MAX_TEXT) {
                expanded.extend_from_slice(&string);
            }
        }
        self.canvas.spend(16 * (text.len() + expanded.len()) as u64);
        if expanded.len() > MAX_TEXT {
            self.report(Problem::Unsimulated(
                "text past its first 20,000 characters",
            ));
            expanded.truncate(MAX_TEXT);
        }
        expanded
    }

    /// The text of a graphics command, which CR and LF end as NUL does, but for the KIT's.
    pub(super) fn graphic_text(&mut self, text: &[u8]) -> Vec<u8> {
        let mut text = self.expand(text);
        let end = text.iter().position(|code| matches!(code, b'\r' | b'\n'));
        if let Some(end) = end.filter(|_| self.device.family != Family::Kit) {
            text.truncate(end);
        }
        text
    }

    pub(super) fn lines(&mut self, text: &[u8]) -> Vec<Line> {
        text::parse(&self.graphic_text(text), self.device.text_syntax())
    }

    /// Text turns about its point.
    pub(super) fn draw_text(&mut self, args: Args, align: Align, angle: Angle) -> Outcome {
        let (lines, style) = (self.lines(args.bytes("text")), self.style.text);
        let font = self.font(style.font)?;
        let axes = Axes {
            origin: args.point(),
            angle,
        };
        self.typeface(&font, style)
            .draw(&mut self.canvas, axes, align, &lines);
        Ok(())
    }

    /// The area gets the text's background colour, not the display's: confirmed by a photo of an
    /// eDIPTFT70.
    pub(super) fn draw_text_in_area(&mut self, args: Args) -> Outcome {
        let (lines, style) = (self.lines(args.bytes("text")), self.style.text);
        self.canvas
            .fill(args.rect(), self.style.brush(style.ink.bg));
        let font = self.font(style.font)?;
        let position = usize::from(args.byte("position").clamp(1, 9) - 1);
        let align = [position % 3, position / 3]
            .map(|index| [Align::Left, Align::Centre, Align::Right][index]);
        let area = (args.rect(), style.angle);
        self.typeface(&font, style)
            .draw_within(&mut self.canvas, area, align, &lines);
        Ok(())
    }

    /// Draws a user value that ends at `end`. Inferred: it first clears the room that the values of
    /// the two `extremes` need, so that a short value replaces a long one.
    pub(super) fn draw_user_value(
        &mut self,
        (end, style): (Point, TextStyle),
        scale: Scale,
        reading: i32,
        extremes: [i32; 2],
    ) -> Outcome {
        let font = self.font(style.font)?;
        let face = self.typeface(&font, style);
        let line = |reading| text::plain(&scale.text(reading));
        let widest = extremes.map(|reading| face.width(&line(reading)));
        let room = widest[0].max(widest[1]);
        let axes = Axes {
            origin: end,
            angle: style.angle,
        };
        let room = Rect::at(Point::new(1 - room, 0), room, face.line_height());
        self.canvas
            .paint_in(axes, room, |_, place| face.pen.brush(false, place));
        face.draw(&mut self.canvas, axes, Align::Right, &[line(reading)]);
        Ok(())
    }
}
