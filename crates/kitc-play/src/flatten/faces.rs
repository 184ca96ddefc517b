//! The looks of a key that has a stored picture or a custom border.
//!
//! The display gets a key without a frame, which draws just the label, and kitc draws the rest.
//! Inferred: such a key inverts its whole area on a monochrome display, and redraws only its label
//! on a colour display.

use kitc_assets::Bitmap;
use kitc_device::Lettering::{Label, Text};
use kitc_device::args::{Border, Colours};
use kitc_device::{Action as A, Align, Colour, Op};
use kitc_engine::{KeyLook, Mode, Sprite, border_pixels};

use super::{Sender, pictures};
use crate::notice::Outcome;

pub struct Faces {
    pub look: KeyLook,
    normal: Vec<Sprite>,
    pressed: Vec<Sprite>,
    /// On a colour display, the text settings that match those of the label.
    text_settings: Option<[A<'static>; 4]>,
}

impl Faces {
    /// `None` for a key that the display can draw by itself.
    pub fn of(sender: &mut Sender, look: KeyLook) -> Outcome<Option<Self>> {
        let (style, is_colour) = (look.style, sender.device.is_colour());
        let [normal, pressed] = if look.pictures.is_some() {
            sender.depend_on([Op::ButtonStyle, Op::ButtonColours]);
            sender.depend_on(pictures::POSE.into_iter().filter(|_| !is_colour));
            [false, true].map(|is_pressed| Vec::from_iter(look.sprite(is_pressed)))
        } else if let Some(border) = sender.custom_border(Op::KeyBorder, style.borders[0].number)? {
            sender.depend_on([Op::KeyBorderColours]);
            [0, 1].map(|state| {
                let pixels = border_pixels(&border, style.borders[state], look.rect, state == 1);
                pictures::layers(sender, look.rect, pixels)
            })
        } else {
            return Ok(None);
        };
        let text_settings = (is_colour && !look.label.is_empty()).then(|| {
            let text_settings = sender.text_settings(Label, style.label, Text);
            sender.depend_on([Op::LabelColours, Op::LabelOffset]);
            text_settings
        });
        Ok(Some(Self {
            look,
            normal,
            pressed,
            text_settings,
        }))
    }

    /// Draws the key, and sends the `definition` that makes it one.
    pub fn draw_new(&self, sender: &mut Sender, definition: A) -> Outcome {
        sender.borrow(A::KeyBorder(Some(0), Some(Border::default())));
        if sender.device.is_colour() {
            pictures::draw_all(sender, &self.normal)?;
            sender.send(definition);
            return Ok(());
        }
        // Inverting under the label keeps it readable on light and dark pictures.
        sender.send_area(A::ClearArea, self.look.rect);
        sender.send(definition);
        invert(sender, self.normal[0].clone())
    }

    /// Completes the change that the display has just made to the key.
    pub fn change(&self, sender: &mut Sender, is_pressed: bool) -> Outcome {
        if sender.device.is_colour() || self.look.label.is_empty() {
            pictures::draw_all(
                sender,
                if is_pressed {
                    &self.pressed
                } else {
                    &self.normal
                },
            )?;
            self.draw_label(sender, is_pressed);
            return Ok(());
        }
        // The display has inverted it all. Where both pictures agree, that is undone.
        let (mut sprite, other) = (self.normal[0].clone(), &self.pressed[0].bitmap);
        let agree = |x, y| sprite.bitmap.is_ink(x, y) == other.is_ink(x, y);
        sprite.bitmap = Bitmap::mono(sprite.bitmap.size(), agree).into();
        invert(sender, sprite)
    }

    fn draw_label(&self, sender: &mut Sender, is_pressed: bool) {
        let style = &self.look.style;
        let (text, offset) = self.look.shown_label(sender.device, is_pressed);
        let Some(text_settings) = self.text_settings.filter(|_| !text.is_empty()) else {
            return;
        };
        let (fg, bg) = (
            style.label_colours[usize::from(is_pressed)],
            Colour::TRANSPARENT,
        );
        let colours = A::TextColours(Text, None, Colours { fg, bg });
        for setting in text_settings.into_iter().chain([A::SpaceWidth(0), colours]) {
            sender.borrow(setting);
        }
        // The display centred the first label on the part of the key that it was given.
        let key = sender.visible(self.look.rect);
        let shifted = key.moved_to(key.corner().moved(offset.x, offset.y));
        let shown = sender.visible(shifted);
        // An area that the edge cuts loses as much on its other side, so that its centre stays.
        let turn = |across, down| style.label.angle.turn(across, down);
        let (along, down) = turn(
            shifted.width() - shown.width(),
            shifted.height() - shown.height(),
        );
        let (position, (across, down)) = match self.look.align {
            Align::Left => (4, turn(0, down)),
            Align::Centre => (5, turn(along, down)),
            Align::Right => (6, turn(0, down)),
        };
        let areas = [shifted.inset(across, down).within(shown), shown];
        if let Some(area) = areas.into_iter().find(|area| !area.is_empty()) {
            sender.send(A::TextInArea(area.into(), position, text));
        }
    }
}

fn invert(sender: &mut Sender, mut sprite: Sprite) -> Outcome {
    sprite.style.ink.mode = Mode::Invert;
    pictures::draw(sender, &sprite)
}
