//! How keys and switches look.

use std::sync::Arc;

use kitc_device::{Align, Kind, PRESSED_LABEL};

use super::Machine;
use super::args::Args;
use super::style::{BitmapStyle, BorderStyle, Ink, KeyStyle, Swatch, TextStyle};
use crate::draw::frame::{Frame, Part};
use crate::draw::{Brush, Mode, Pose, text};
use crate::geometry::{Point, Rect};
use crate::report::Outcome;
use crate::store::Images;

impl KeyStyle {
    pub fn set_border(&mut self, args: Args) {
        match args.optional("frame") {
            Some(frame) => self.border.number = frame,
            None => self.border.choose(args),
        }
    }

    pub fn set_border_colours(&mut self, args: Args) {
        Swatch::set_each(&mut self.border.colours, args, &["outer", "inner", "fill"]);
        let pressed = ["pressed_outer", "pressed_inner", "pressed_fill"];
        Swatch::set_each(&mut self.pressed_border_colours, args, &pressed);
    }

    pub fn set_button(&mut self, args: Args) {
        self.button = args.byte("button");
        self.button_pose = Pose {
            zoom: args.zoom(),
            mirror: false,
            angle: args.angle(),
        };
    }

    pub fn set_button_colours(&mut self, args: Args) {
        let names = ["fg", "bg", "pressed_fg", "pressed_bg"];
        Swatch::set_each(self.button_colours.as_flattened_mut(), args, &names);
    }

    pub fn set_label_offset(&mut self, args: Args) {
        let [x, y] = ["offset_x", "offset_y"].map(|name| match args.number(name) % 16 {
            forwards @ ..8 => forwards,
            backwards => 8 - backwards,
        });
        self.label_offset = Point::new(x, y);
    }
}

/// A key keeps the settings that it was defined with.
#[derive(Clone, Debug)]
pub struct Look {
    style: KeyStyle,
    /// In place of a frame or border.
    picture: Option<Arc<Images>>,
    align: Align,
    pub label: Vec<u8>,
}

impl Look {
    pub fn framed(style: KeyStyle, label: &[u8]) -> Self {
        let (align, label) = Align::split_label(label);
        Self {
            style,
            picture: None,
            align,
            label: label.to_vec(),
        }
    }

    /// For the KIT, whose labels are always centred.
    pub fn centred(style: KeyStyle, label: &[u8]) -> Self {
        Self::framed(style, &[b"C", label].concat())
    }

    fn frame(&self) -> Option<Frame> {
        Frame::numbered(self.style.border.number).filter(|_| self.picture.is_none())
    }
}

impl Machine {
    /// Inferred: on a monochrome display a key's picture takes the zoom and angle of pictures.
    pub(super) fn picture_look(&self, args: Args, label: &[u8]) -> Outcome<(Rect, Look)> {
        let mut style = self.style.key;
        let id = match args.optional("picture") {
            Some(number) => {
                style.button_pose = self.style.picture.pose;
                self.id(Kind::Picture, number)
            }
            None => self.id(Kind::Button, style.button),
        };
        let images = self.store.images(id)?;
        let rect = style.button_pose.rect(args.point(), images.first.size());
        Ok((
            rect,
            Look {
                picture: Some(images),
                ..Look::framed(style, label)
            },
        ))
    }

    pub(super) fn draw_key(&mut self, rect: Rect, look: &Look, pressed: bool) -> Outcome {
        let (style, state) = (&look.style, usize::from(pressed));
        if let Some(images) = &look.picture {
            let [fg, bg] = style.button_colours[state];
            let plain = Self::plain_bitmap_style(Ink::new(fg, bg, Mode::Replace));
            let style = BitmapStyle {
                pose: style.button_pose,
                ..plain
            };
            self.draw_bitmap(images.get(state), rect.corner(), style);
        } else if self.device.is_colour() {
            let colours = [style.border.colours, style.pressed_border_colours][state];
            let drawn = self.draw_border(
                rect,
                BorderStyle {
                    colours,
                    ..style.border
                },
                pressed,
            );
            self.note(drawn);
        } else {
            self.draw_frame(rect, style.border.number, Brush::OFF);
        }
        self.draw_label(rect, look, pressed)
    }

    /// Shows a key that is on the screen in its other state. Inferred: a monochrome frame inverts
    /// its middle, which makes it the next frame of the datasheets' picture.
    pub(super) fn change_key(&mut self, rect: Rect, look: &Look, pressed: bool) -> Outcome {
        let is_pair = look
            .picture
            .as_ref()
            .is_some_and(|images| images.second().is_some());
        if self.device.is_colour() || is_pair {
            return self.draw_key(rect, look, pressed);
        }
        match look.frame() {
            Some(frame) => frame.paint(&mut self.canvas, rect, |part, _| {
                if part == Part::Middle {
                    Brush::INVERT
                } else {
                    Brush::KEEP
                }
            }),
            None => self.canvas.fill(rect, Brush::INVERT),
        }
        Ok(())
    }

    fn draw_label(&mut self, rect: Rect, look: &Look, pressed: bool) -> Outcome {
        let mut label = &look.label[..];
        if self.device.is_colour() {
            let (normal, other) = self.device.text_syntax().split(label, PRESSED_LABEL);
            label = other.filter(|_| pressed).unwrap_or(normal);
        }
        if label.is_empty() {
            return Ok(());
        }
        // Inverting suits light and dark keys alike, but needs a key that has just been drawn.
        let has_ground = look.frame().is_some() || look.picture.is_some();
        let mode = if has_ground { Mode::Invert } else { Mode::Set };
        let fg = look.style.label_colours[usize::from(pressed)];
        let style = TextStyle {
            ink: Ink::new(fg, Swatch::TRANSPARENT, mode),
            ..look.style.label
        };
        let font = self.font(style.font)?;

        let mut room = rect;
        if pressed {
            let offset = look.style.label_offset;
            room = room.moved_to(room.corner().moved(offset.x, offset.y));
        }
        let lines = text::parse(label, self.device.text_syntax());
        let align = [look.align, Align::Centre];
        self.typeface(&font, style).draw_within(
            &mut self.canvas,
            (room, style.angle),
            align,
            &lines,
        );
        Ok(())
    }
}
