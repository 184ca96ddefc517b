//! The settings that drawing commands use, with their values after power-on.

use kitc_assets::font::TextLayout;
use kitc_assets::{Pixel, Rgb565};
use kitc_device::{Artwork, Colour, DEFAULT_COLOURS, Device, Family, Gauge, Kind, Lettering};

use super::Machine;
use super::args::Args;
use crate::draw::line::Nib;
use crate::draw::{Blink, Brush, Dots, Fill, Mode, Paint, Pen, Pose};
use crate::geometry::{Angle, Point};
use crate::report::Outcome;

/// An entry of the colour displays' palette, looked up when something is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Swatch(u8);

impl Swatch {
    pub const TRANSPARENT: Self = Self(Colour::TRANSPARENT);
    pub const BLACK: Self = Self(1);
    const BLUE: Self = Self(2);
    const YELLOW: Self = Self(7);
    pub const WHITE: Self = Self(8);

    pub fn set(&mut self, args: Args, name: &str) {
        let number = args.byte(name);
        if number != Colour::NO_CHANGE {
            self.0 = number;
        }
    }

    pub fn set_each(swatches: &mut [Self], args: Args, names: &[&str]) {
        for (swatch, name) in swatches.iter_mut().zip(names) {
            swatch.set(args, name);
        }
    }
}

/// The colours of something on a colour display, and its mode and pattern on a monochrome one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ink {
    pub fg: Swatch,
    pub bg: Swatch,
    pub mode: Mode,
    pub blink: Blink,
    /// `None` is solid.
    pub pattern: Option<u8>,
}

impl Ink {
    pub const WHITE_ON_BLACK: Self = Self::new(Swatch::WHITE, Swatch::BLACK, Mode::Replace);

    pub const fn new(fg: Swatch, bg: Swatch, mode: Mode) -> Self {
        Self {
            fg,
            bg,
            mode,
            blink: Blink::Steady,
            pattern: None,
        }
    }

    pub fn set_colours(&mut self, args: Args) {
        self.fg.set(args, "fg");
        self.bg.set(args, "bg");
    }

    pub fn patterned(self, pattern: u8) -> Self {
        Self {
            pattern: Some(pattern),
            ..self
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct TextStyle {
    pub font: u8,
    pub layout: TextLayout,
    pub spacing: u8,
    pub angle: Angle,
    pub ink: Ink,
}

impl TextStyle {
    pub fn set_font(&mut self, args: Args) {
        self.font = args.byte("font");
        if args.optional("zoom_x").is_some() {
            self.set_zoom(args);
        }
    }

    pub fn set_zoom(&mut self, args: Args) {
        [self.layout.zoom_x, self.layout.zoom_y] = args.zoom();
    }

    pub fn set_padding(&mut self, args: Args) {
        self.layout.extra_width = args.byte("pad_x");
        self.layout.extra_height = args.byte("pad_y");
    }
}

/// What is transparent in a colour picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transparency {
    Nothing,
    CornerColour,
    AsStored,
    /// What is stored as transparent gets the background colour.
    Filled,
}

impl From<u8> for Transparency {
    fn from(number: u8) -> Self {
        match number {
            0 => Self::Nothing,
            1 => Self::CornerColour,
            3 => Self::Filled,
            _ => Self::AsStored,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct BitmapStyle {
    pub pose: Pose,
    pub ink: Ink,
    pub transparency: Transparency,
}

/// A stored border with the colours that it takes if it has four.
#[derive(Clone, Copy, Debug)]
pub struct BorderStyle {
    pub number: u8,
    pub angle: Angle,
    pub colours: [Swatch; 3],
}

impl BorderStyle {
    pub fn choose(&mut self, args: Args) {
        (self.number, self.angle) = (args.byte("border"), args.angle());
    }
}

#[derive(Clone, Copy, Debug)]
pub struct BarStyle {
    pub ink: Ink,
    pub outline: Swatch,
    pub border: u8,
    pub line_width: u8,
}

/// How keys and switches look. Of each pair, the second is for a key that is pressed.
#[derive(Clone, Copy, Debug)]
pub struct KeyStyle {
    /// A frame on the monochrome displays.
    pub border: BorderStyle,
    pub pressed_border_colours: [Swatch; 3],
    pub button: u8,
    pub button_pose: Pose,
    pub button_colours: [[Swatch; 2]; 2],
    pub label: TextStyle,
    pub label_colours: [Swatch; 2],
    pub label_offset: Point,
}

#[derive(Clone, Debug)]
pub struct Style {
    palette: [Rgb565; Colour::LAST as usize],
    pub display: Ink,
    pub text: TextStyle,
    pub menu: TextStyle,
    pub bar_value: TextStyle,
    pub instrument_value: TextStyle,
    /// For the two inputs and the output.
    pub analog_values: [TextStyle; 3],
    pub string_code: u8,
    pub line: Ink,
    pub nib: Nib,
    pub line_end: Point,
    pub pattern: Ink,
    pub border: BorderStyle,
    pub picture: BitmapStyle,
    pub animation: BitmapStyle,
    pub bar: BarStyle,
    pub key: KeyStyle,
}

impl Style {
    /// The datasheets' "after reset" columns. Inferred: palette entries 17 to 32 are black.
    pub fn new(device: &Device) -> Self {
        let [black, white] = [Swatch::BLACK, Swatch::WHITE];
        let mut palette = [Rgb565::BLACK; _];
        for (entry, colour) in palette.iter_mut().zip(DEFAULT_COLOURS) {
            *entry = Rgb565::from_rgb(colour.rgb);
        }
        let widget_text = TextStyle {
            font: device.default_label_font(),
            layout: TextLayout::default(),
            spacing: 0,
            angle: Angle::None,
            ink: Ink::WHITE_ON_BLACK,
        };
        let text_mode = if device.family == Family::Kit {
            Mode::Set
        } else {
            Mode::Replace
        };
        let bitmap = BitmapStyle {
            pose: Pose::default(),
            ink: Ink::new(black, white, Mode::Replace),
            transparency: Transparency::AsStored,
        };
        let border = |fill| BorderStyle {
            number: 1,
            angle: Angle::None,
            colours: [white, black, fill],
        };
        Self {
            palette,
            display: Ink::WHITE_ON_BLACK,
            text: TextStyle {
                font: device.default_font,
                ink: Ink::new(white, Swatch::TRANSPARENT, text_mode),
                ..widget_text
            },
            menu: widget_text,
            bar_value: widget_text,
            instrument_value: widget_text,
            analog_values: [widget_text; 3],
            string_code: 0,
            line: Ink::new(white, black, Mode::Set),
            nib: Nib::FINE,
            line_end: Point::default(),
            pattern: Ink::WHITE_ON_BLACK,
            border: border(black),
            picture: bitmap,
            animation: bitmap,
            bar: BarStyle {
                ink: Ink::WHITE_ON_BLACK,
                outline: white,
                border: 1,
                line_width: 0,
            },
            key: KeyStyle {
                border: border(Swatch::BLUE),
                pressed_border_colours: [white, black, Swatch::YELLOW],
                button: 1,
                button_pose: Pose::default(),
                button_colours: [[white, black]; 2],
                label: widget_text,
                label_colours: [white, black],
                label_offset: Point::default(),
            },
        }
    }

    pub fn lettering(&mut self, lettering: Lettering, args: Args) -> &mut TextStyle {
        match lettering {
            Lettering::Text => &mut self.text,
            Lettering::Label => &mut self.key.label,
            Lettering::Menu => &mut self.menu,
            Lettering::Gauge(Gauge::Bar) => &mut self.bar_value,
            Lettering::Gauge(Gauge::Instrument) => &mut self.instrument_value,
            Lettering::Analog => &mut self.analog_values[super::analog::channel(args)],
        }
    }

    pub fn bitmap(&mut self, bitmap: Artwork) -> &mut BitmapStyle {
        match bitmap {
            Artwork::Picture => &mut self.picture,
            Artwork::Animation => &mut self.animation,
        }
    }

    pub fn define_colour(&mut self, args: Args) {
        let index = usize::from(args.byte("colour")).wrapping_sub(1);
        if let Some(entry) = self.palette.get_mut(index) {
            *entry = Rgb565::from_rgb(["red", "green", "blue"].map(|name| args.byte(name)));
        }
    }

    fn paint(&self, Swatch(number): Swatch) -> Paint {
        let colour = self.palette.get(usize::from(number).wrapping_sub(1));
        colour.map_or(Paint::Keep, |colour| Paint::Set(*colour))
    }

    pub fn brush(&self, swatch: Swatch) -> Brush {
        Brush::steady(self.paint(swatch))
    }

    /// The colour that a command names itself; "no change" is the display's foreground.
    pub fn named_brush(&self, args: Args) -> Brush {
        let mut swatch = self.display.fg;
        swatch.set(args, "colour");
        self.brush(swatch)
    }

    /// On a monochrome display, which cannot change its colours, these set and clear.
    pub fn foreground(&self) -> Brush {
        self.brush(self.display.fg)
    }

    pub fn background(&self) -> Brush {
        self.brush(self.display.bg)
    }
}

impl Machine {
    pub(super) fn pen(&self, ink: Ink) -> Pen {
        if self.device.is_colour() {
            return Pen::new(self.style.paint(ink.fg), self.style.paint(ink.bg));
        }
        Pen {
            blink: ink.blink,
            dots: ink
                .pattern
                .map_or(Dots::SOLID, |number| self.store.dots(number)),
            ..ink.mode.into()
        }
    }

    /// For lines and areas. On a colour display, pattern 0 is solid.
    pub(super) fn fill(&self, ink: Ink) -> Outcome<Fill> {
        let pen = self.pen(ink);
        let Some(number) = ink
            .pattern
            .filter(|number| self.device.is_colour() && *number != 0)
        else {
            return Ok(pen.into());
        };
        let pattern = self.store.pattern(self.id(Kind::Pattern, number))?;
        Ok(Fill::from_fn(|place| {
            let value = pattern
                .bitmap
                .pixels
                .get(place.x as u16, place.y as u16)
                .unwrap_or(0);
            match pattern.bitmap.colors.pixel(value) {
                Pixel::Opaque(_) if pattern.is_monochrome() => pen.brush(value == 1, place),
                pixel => pen.brush_for(pixel, Brush::KEEP, place),
            }
        }))
    }
}
