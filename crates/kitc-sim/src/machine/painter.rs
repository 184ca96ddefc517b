//! Drawing by the display's settings, with its stored fonts, patterns and borders.

use std::sync::{Arc, LazyLock};

use kitc_assets::Pixel;
use kitc_assets::font::Font;
use kitc_device::{Align, Colour, Device, Family, Kind};
use kitc_engine::{
    Axes, BorderStyle, Engine, Ink, Outcome, PixelColour, Point, Rect, Scale, Settings, Sprite,
    TextStyle, Transparency, border_pixels, pattern_pixel,
};
use kitc_library::TerminalFont;

use crate::draw::frame::Frame;
use crate::draw::text::{self, Typeface};
use crate::draw::{Brush, Canvas, Fill, Paint, Pen};
use crate::report::Reports;

pub fn terminal_font(size: TerminalFont) -> Arc<Font> {
    static FONTS: LazyLock<[Arc<Font>; 2]> = LazyLock::new(|| {
        let sizes = [TerminalFont::Size8x8, TerminalFont::Size8x16];
        sizes.map(|size| kitc_library::terminal_font(size).into())
    });
    Arc::clone(&FONTS[usize::from(matches!(size, TerminalFont::Size8x16))])
}

/// What a part of the display borrows to draw. It reads the engine and cannot change it.
pub struct Painter<'a> {
    pub device: &'static Device,
    pub engine: &'a Engine,
    pub settings: &'a Settings,
    pub canvas: &'a mut Canvas,
    reports: &'a mut Reports,
}

impl<'a> Painter<'a> {
    pub fn new(engine: &'a Engine, canvas: &'a mut Canvas, reports: &'a mut Reports) -> Self {
        Self {
            device: engine.device,
            engine,
            settings: &engine.settings,
            canvas,
            reports,
        }
    }

    /// Reports a failure, so that the rest of a command can go on.
    pub fn note(&mut self, outcome: Outcome) {
        if let Err(problem) = outcome {
            self.reports.add(problem, self.engine.calls.position());
        }
    }

    /// For the colour that a command names. "No change" is the display's foreground.
    pub fn brush(&self, colour: u8) -> Brush {
        match colour {
            Colour::NO_CHANGE => self.brush(self.settings.display.fg),
            _ => brush(self.settings, PixelColour::Palette(colour)),
        }
    }

    pub fn fill_area(&mut self, area: impl Into<Rect>, colour: u8) {
        self.canvas.fill(area, self.brush(colour));
    }

    pub fn erase(&mut self, area: impl Into<Rect>) {
        self.fill_area(area, self.settings.display.bg);
    }

    pub fn paint(&mut self, area: Rect, colour_at: impl Fn(Point) -> PixelColour) {
        self.canvas
            .paint(area, |place| brush(self.settings, colour_at(place)));
    }

    pub fn pen(&self, ink: Ink) -> Pen {
        if self.device.is_colour() {
            return Pen::new(self.brush(ink.fg).first, self.brush(ink.bg).first);
        }
        Pen {
            blink: ink.blink,
            dots: self.engine.store.dots(ink.pattern),
            ..ink.mode.into()
        }
    }

    /// For lines and areas. On a colour display, pattern 0 is solid.
    pub fn fill(&self, ink: Ink) -> Outcome<Fill> {
        let (Some(number @ 1..), true) = (ink.pattern, self.device.is_colour()) else {
            return Ok(self.pen(ink).into());
        };
        let pattern = self
            .engine
            .store
            .pattern(self.engine.id(Kind::Pattern, number))?;
        Ok(Fill::from_fn(|place| {
            brush(self.settings, pattern_pixel(&pattern, ink, place))
        }))
    }

    /// Font 0 of the monochrome displays is their terminal's.
    pub fn font(&self, number: u8) -> Outcome<Arc<Font>> {
        if number == 0 && !matches!(self.device.family, Family::Tft | Family::Kit) {
            return Ok(terminal_font(TerminalFont::Size8x8));
        }
        self.engine.store.font(self.engine.id(Kind::Font, number))
    }

    pub fn typeface(&self, style: TextStyle) -> Outcome<Typeface> {
        Ok(Typeface {
            font: self.font(style.font)?,
            id: Some(self.engine.id(Kind::Font, style.font)),
            layout: style.layout,
            spacing: style.spacing.into(),
            pen: self.pen(style.ink),
        })
    }

    /// Aligns a text within `area`, across and down.
    pub fn draw_text_within(
        &mut self,
        area: Rect,
        style: TextStyle,
        align: [Align; 2],
        text: &[u8],
    ) -> Outcome {
        let (face, lines) = (
            self.typeface(style)?,
            text::parse(text, self.device.text_syntax()),
        );
        face.draw_within(self.canvas, (area, style.angle), align, &lines);
        Ok(())
    }

    /// Draws a user value that ends at `origin`. Inferred: it first clears the room that the values
    /// of the two `extremes` need, so that a short value replaces a long one.
    pub fn draw_user_value(
        &mut self,
        (origin, style, scale): (Point, TextStyle, Scale),
        reading: i32,
        extremes: [i32; 2],
    ) -> Outcome {
        let (face, angle) = (self.typeface(style)?, style.angle);
        let line = |reading| text::plain(&scale.text(reading));
        let width = face
            .width(&line(extremes[0]))
            .max(face.width(&line(extremes[1])));
        let room = Rect::at(Point::new(1 - width, 0), width, face.line_height());
        let axes = Axes { origin, angle };
        self.canvas
            .paint_in(axes, room, |_, place| face.pen.brush(false, place));
        face.draw(self.canvas, axes, Align::Right, &[line(reading)]);
        Ok(())
    }

    pub fn draw_sprite(&mut self, sprite: &Sprite) {
        let (bitmap, style, source) = (&sprite.bitmap, sprite.style, sprite.source());
        let key = match style.transparency {
            Transparency::Nothing => None,
            Transparency::CornerColour => bitmap.pixels.get(0, 0),
            Transparency::AsStored | Transparency::Filled => bitmap.colours.transparent_value(),
        };
        let clear = match style.transparency {
            // Inferred: the background meant is the display's.
            Transparency::Filled => self.brush(self.settings.display.bg),
            _ => Brush::KEEP,
        };
        let pen = self.pen(style.ink);
        self.canvas.paint(sprite.rect(), |place| {
            let (x, y) = source(place);
            let value = bitmap.pixels.get(x, y).unwrap_or(0);
            match bitmap.colours.pixel(value) {
                Pixel::Ink => pen.brush(true, place),
                Pixel::Paper => pen.brush(false, place),
                _ if key == Some(value) => clear,
                Pixel::Opaque(colour) | Pixel::Transparent(colour) => Brush::colour(colour),
            }
        });
    }

    pub fn draw_frame(&mut self, area: Rect, number: u8, background: Brush) {
        if let Some(frame) = Frame::numbered(number) {
            frame.draw(self.canvas, area, background);
        }
    }

    /// Border 0 is none, unless the project stores one.
    pub fn draw_border(&mut self, area: Rect, style: BorderStyle, is_pressed: bool) -> Outcome {
        if style.number != 0 || self.engine.holds(Kind::Border, 0) {
            let border = self
                .engine
                .store
                .border(self.engine.id(Kind::Border, style.number))?;
            self.paint(area, border_pixels(&border, style, area, is_pressed));
        }
        Ok(())
    }
}

fn brush(settings: &Settings, colour: PixelColour) -> Brush {
    let colour = match colour {
        PixelColour::Palette(number) => settings.colour(number),
        PixelColour::Direct(colour) => Some(colour),
    };
    Brush::steady(colour.map_or(Paint::Keep, Paint::Set))
}
