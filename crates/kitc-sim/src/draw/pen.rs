//! What drawing does to a pixel.

use kitc_assets::Rgb565;
use kitc_engine::{Blink, Dots, Mode, Point};

/// A monochrome pixel that is set. With these two values, inverting is the same on all displays.
pub const ON: Rgb565 = Rgb565::WHITE;
pub const OFF: Rgb565 = Rgb565::BLACK;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paint {
    Keep,
    Set(Rgb565),
    Invert,
}

impl Paint {
    pub fn over(self, old: Rgb565) -> Rgb565 {
        match self {
            Self::Keep => old,
            Self::Set(colour) => colour,
            Self::Invert => Rgb565(!old.0),
        }
    }
}

/// The paint for each of the two pictures that a monochrome display shows in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Brush {
    pub first: Paint,
    pub second: Paint,
}

impl Brush {
    pub const KEEP: Self = Self::steady(Paint::Keep);
    pub const INVERT: Self = Self::steady(Paint::Invert);
    pub const ON: Self = Self::colour(ON);
    pub const OFF: Self = Self::colour(OFF);

    pub const fn steady(paint: Paint) -> Self {
        Self {
            first: paint,
            second: paint,
        }
    }

    /// Whether nothing is left of what was there.
    pub fn covers(self) -> bool {
        matches!((self.first, self.second), (Paint::Set(_), Paint::Set(_)))
    }

    pub const fn colour(colour: Rgb565) -> Self {
        Self::steady(Paint::Set(colour))
    }
}

/// Draws two-coloured things: glyphs, monochrome pictures, patterns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pen {
    pub ink: Paint,
    pub paper: Paint,
    pub blink: Blink,
    /// Ink reaches the screen only through these dots.
    pub dots: Dots,
}

impl Pen {
    pub fn new(ink: Paint, paper: Paint) -> Self {
        Self {
            ink,
            paper,
            blink: Blink::Steady,
            dots: Dots::SOLID,
        }
    }

    /// For the pixel at this place on the screen.
    pub fn brush(&self, is_ink: bool, place: Point) -> Brush {
        let (shown, opposite) = if is_ink && self.dots.has(place) {
            (self.ink, self.paper)
        } else {
            (self.paper, self.ink)
        };
        let (first, second) = match self.blink {
            Blink::Steady => (shown, shown),
            Blink::OnOff => (shown, self.paper),
            Blink::Inverse => (shown, opposite),
            Blink::OffOn => (self.paper, shown),
        };
        Brush { first, second }
    }
}

impl From<Mode> for Pen {
    fn from(mode: Mode) -> Self {
        match mode {
            Mode::Set => Self::new(Paint::Set(ON), Paint::Keep),
            Mode::Clear => Self::new(Paint::Set(OFF), Paint::Keep),
            Mode::Invert => Self::new(Paint::Invert, Paint::Keep),
            Mode::Replace => Self::new(Paint::Set(ON), Paint::Set(OFF)),
            Mode::ReplaceInverted => Self::new(Paint::Set(OFF), Paint::Set(ON)),
        }
    }
}

/// What covers an area or a line: a tile of 8×8 brushes.
#[derive(Clone, Debug)]
pub struct Fill([Brush; 64]);

impl Fill {
    pub fn from_fn(mut brush_at: impl FnMut(Point) -> Brush) -> Self {
        Self(std::array::from_fn(|index| {
            brush_at(Point::new(index as i32 % 8, index as i32 / 8))
        }))
    }

    pub fn at(&self, place: Point) -> Brush {
        self.0[((place.y & 7) * 8 + (place.x & 7)) as usize]
    }
}

impl From<Pen> for Fill {
    fn from(pen: Pen) -> Self {
        Self::from_fn(|place| pen.brush(true, place))
    }
}

impl From<Brush> for Fill {
    fn from(brush: Brush) -> Self {
        Self([brush; 64])
    }
}
