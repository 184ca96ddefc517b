//! How text, pictures, borders, bar graphs and keys are drawn. Colours are numbers of the palette.

use kitc_assets::font::TextLayout;
use kitc_device::Colour;
use kitc_device::args::{Colours, Zoom};

use crate::{Angle, Point, Pose};

/// How monochrome drawing combines with the screen, numbered as in commands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    Set = 1,
    Clear,
    Invert,
    #[default]
    Replace,
    ReplaceInverted,
}

impl From<u8> for Mode {
    fn from(number: u8) -> Self {
        match number {
            2 => Self::Clear,
            3 => Self::Invert,
            4 => Self::Replace,
            5 => Self::ReplaceInverted,
            _ => Self::Set,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Blink {
    #[default]
    Steady,
    OnOff,
    Inverse,
    /// For a picture pair on the eDIP320, this shows the two in turn.
    OffOn,
}

impl From<u8> for Blink {
    fn from(number: u8) -> Self {
        match number {
            1 => Self::OnOff,
            2 => Self::Inverse,
            3 => Self::OffOn,
            _ => Self::Steady,
        }
    }
}

/// What is transparent in a colour picture, numbered as in commands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Transparency {
    Nothing,
    CornerColour,
    #[default]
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

/// The colours of something on a colour display, and its mode and pattern on a monochrome one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ink {
    pub fg: u8,
    pub bg: u8,
    pub mode: Mode,
    pub blink: Blink,
    /// `None` is solid.
    pub pattern: Option<u8>,
}

impl Ink {
    pub(crate) fn set_colours(&mut self, new: Colours) {
        recolour([&mut self.fg, &mut self.bg], [new.fg, new.bg]);
    }
}

/// Sets each colour, unless the command says "no change".
pub(crate) fn recolour<const N: usize>(colours: [&mut u8; N], new: [u8; N]) {
    for (colour, new) in colours.into_iter().zip(new) {
        if new != Colour::NO_CHANGE {
            *colour = new;
        }
    }
}

pub(crate) fn zoom_factors(zoom: Zoom) -> [u8; 2] {
    [zoom.x, zoom.y].map(|factor| factor.clamp(1, 8))
}

#[derive(Clone, Copy, Debug, Default)]
pub struct TextStyle {
    pub font: u8,
    pub layout: TextLayout,
    /// Pixels between lines.
    pub spacing: u8,
    pub angle: Angle,
    pub ink: Ink,
}

impl TextStyle {
    pub(crate) fn set_zoom(&mut self, zoom: Zoom) {
        [self.layout.zoom_x, self.layout.zoom_y] = zoom_factors(zoom);
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct BitmapStyle {
    pub pose: Pose,
    pub ink: Ink,
    pub transparency: Transparency,
}

/// A stored border, or on a monochrome display a built-in frame.
#[derive(Clone, Copy, Debug, Default)]
pub struct BorderStyle {
    pub number: u8,
    pub angle: Angle,
    /// For a border of four colours: the outer frame, the inner frame and the filling.
    pub colours: [u8; 3],
}

#[derive(Clone, Copy, Debug, Default)]
pub struct BarStyle {
    pub ink: Ink,
    pub outline: u8,
    pub border: u8,
    pub line_width: u8,
}

/// Of each pair, the second is for a key that is pressed.
#[derive(Clone, Copy, Debug, Default)]
pub struct KeyStyle {
    pub borders: [BorderStyle; 2],
    pub button: u8,
    pub button_pose: Pose,
    pub button_inks: [Ink; 2],
    pub label: TextStyle,
    pub label_colours: [u8; 2],
    /// How far the label of a pressed key moves.
    pub label_offset: Point,
}
