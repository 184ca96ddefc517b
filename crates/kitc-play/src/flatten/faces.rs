//! The looks of a key that has a stored picture or a custom border.
//!
//! The display gets a key without a frame, which draws just the label, and kitc draws the rest.
//! Inferred: such a key inverts its whole area on a monochrome display, and redraws only its label
//! on a colour display.

use kitc_assets::Bitmap;
use kitc_device::{self as device, Align, Call, Kind, Lettering, Op, PRESSED_LABEL};

use super::pictures::{Layer, Look};
use super::{Flattener, Outcome};
use crate::command::{Values, numbers};
use crate::geometry::{Point, Pose, Rect};
use crate::settings::MODE_INVERT;

pub struct Faces {
    pub rect: Rect,
    normal: Vec<Layer>,
    /// `None` where the display's own inverting is all there is to it.
    pressed: Option<Vec<Layer>>,
    label: Label,
}

/// A label, with the settings that its key was defined under.
struct Label {
    text: Vec<u8>,
    align: Align,
    /// The text settings that match those of labels.
    settings: Vec<(Op, Vec<i32>)>,
    angle: i32,
    colours: [i32; 2],
    pressed_offset: [i32; 2],
}

impl Faces {
    pub fn has_pressed_look(&self) -> bool {
        self.pressed.is_some()
    }
}

impl Flattener {
    /// `None` for a key that the display can draw by itself.
    pub(super) fn faces(&mut self, call: &Call, label: &[u8]) -> Outcome<Option<Faces>> {
        let (rect, normal, pressed) = if matches!(call.op(), Op::PictureKey | Op::PictureSwitch) {
            self.picture_faces(call)?
        } else if let Some((border, pose)) = self.custom_border(Op::KeyBorder)? {
            let [a, b, c, d, e, f] = self.setting_values(Op::KeyBorderColours);
            let rect = self.rect_of(call);
            let normal = self.border_layers(rect, (&border, pose), [a, b, c], false);
            (
                rect,
                normal,
                Some(self.border_layers(rect, (&border, pose), [d, e, f], true)),
            )
        } else {
            return Ok(None);
        };
        let label = self.label(label);
        Ok(Some(Faces {
            rect,
            normal,
            pressed,
            label,
        }))
    }

    /// Inferred: on a monochrome display a key's picture takes the zoom and angle of pictures.
    fn picture_faces(&mut self, call: &Call) -> Outcome<(Rect, Vec<Layer>, Option<Vec<Layer>>)> {
        let (id, pose) = match self.setting(Op::ButtonStyle) {
            Some(style) => {
                let pose = Pose {
                    zoom: style.zoom(),
                    ..Pose::turned(style.get("angle"))
                };
                (self.id(Kind::Button, style.get_byte("button")), pose)
            }
            None => (
                self.id(Kind::Picture, call.get_byte("picture")),
                self.pose(device::Artwork::Picture),
            ),
        };
        let (first, second) = self.images(id)?;
        let second = second.or_else(|| self.device.is_colour().then(|| first.clone()));
        let [fg, bg, pressed_fg, pressed_bg] = self.setting_values(Op::ButtonColours);
        let corner = self.point_of(call);
        let face = |bitmap, colours| {
            vec![Layer {
                corner,
                bitmap,
                look: Look {
                    pose,
                    colours,
                    ..Look::PLAIN
                },
            }]
        };
        Ok((
            pose.rect(corner, first.size()),
            face(first, [fg, bg]),
            second.map(|second| face(second, [pressed_fg, pressed_bg])),
        ))
    }

    fn label(&mut self, text: &[u8]) -> Label {
        let (align, text) = Align::split_label(text);
        let mut label = Label {
            text: text.to_vec(),
            align,
            settings: Vec::new(),
            angle: 0,
            colours: [0; 2],
            pressed_offset: [0; 2],
        };
        if self.device.is_colour() && !text.is_empty() {
            label.settings = self.lettering_as(Lettering::Label, Lettering::Text);
            [label.angle] = self.setting_values(Op::Angle(Lettering::Label));
            label.colours = self.setting_values(Op::LabelColours);
            let signed = |offset: i32| {
                if offset % 16 < 8 {
                    offset % 16
                } else {
                    8 - offset % 16
                }
            };
            label.pressed_offset = self.setting_values(Op::LabelOffset).map(signed);
        }
        label
    }

    /// The settings that make one kind of text look as the project has set another.
    pub(super) fn lettering_as(
        &mut self,
        source: Lettering,
        target: Lettering,
    ) -> Vec<(Op, Vec<i32>)> {
        let [font] = self.setting_values(Op::Font(source));
        let font = self.stand_in(Op::Font(source), Kind::Font, font as u8);
        let mut settings = vec![(Op::Font(target), vec![font.into()])];
        for op in [Op::Zoom, Op::Padding, Op::Angle, Op::TextColours] {
            settings.extend(
                self.setting(op(source))
                    .map(|call| (op(target), numbers(&call))),
            );
        }
        settings
    }

    /// Draws a key, and has `define` send the command that makes it one.
    pub(super) fn draw_new_key(
        &mut self,
        faces: &Faces,
        define: impl FnOnce(&mut Self),
    ) -> Outcome {
        self.borrow(Op::KeyBorder, &[0, 0]);
        if self.device.is_colour() {
            self.draw_layers(&faces.normal)?;
            define(self);
            return Ok(());
        }
        // Inverting under the label keeps it readable on light and dark pictures.
        self.send_area(Op::ClearArea, faces.rect);
        define(self);
        faces
            .normal
            .iter()
            .try_for_each(|layer| self.invert(layer, &layer.bitmap))
    }

    /// Completes the change that the display has just made to a key.
    pub(super) fn change_face(&mut self, faces: &Faces, is_pressed: bool) -> Outcome {
        let Some(pressed) = &faces.pressed else {
            return Ok(());
        };
        if self.device.is_colour() || faces.label.text.is_empty() {
            self.draw_layers(if is_pressed { pressed } else { &faces.normal })?;
            self.draw_label(faces, is_pressed);
            return Ok(());
        }
        // The display has inverted it all; where both pictures agree, that is undone.
        faces
            .normal
            .iter()
            .zip(pressed)
            .try_for_each(|(one, other)| {
                let agree = |x, y| one.bitmap.is_ink(x, y) == other.bitmap.is_ink(x, y);
                self.invert(one, &Bitmap::mono(one.bitmap.size(), agree))
            })
    }

    fn invert(&mut self, place: &Layer, bitmap: &Bitmap) -> Outcome {
        self.draw_picture(
            place.corner,
            bitmap,
            Look {
                mode: MODE_INVERT,
                ..place.look
            },
        )
    }

    fn draw_label(&mut self, Faces { rect, label, .. }: &Faces, is_pressed: bool) {
        let (normal, pressed) = self.device.text_syntax().split(&label.text, PRESSED_LABEL);
        let text = pressed.filter(|_| is_pressed).unwrap_or(normal);
        if text.is_empty() {
            return;
        }
        for (op, values) in &label.settings {
            self.borrow(*op, values);
        }
        self.borrow(Op::SpaceWidth, &[0]);
        self.borrow(
            Op::TextColours(Lettering::Text),
            &[label.colours[usize::from(is_pressed)], 0],
        );
        let [right, lower] = if is_pressed {
            label.pressed_offset
        } else {
            [0, 0]
        };
        // The display centred the first label on the part of the key that it was given.
        let Some(key) = self.visible(*rect) else {
            return;
        };
        let (x, y) = (key.left + right, key.top + lower);
        let shifted = Rect::at(Point { x, y }, key.width(), key.height());
        let Some(shown) = self.visible(shifted) else {
            return;
        };
        // An area that the edge cuts loses as much on its other side, so that its centre stays.
        let cut = (
            shifted.width() - shown.width(),
            shifted.height() - shown.height(),
        );
        let (along, down) = Pose::turned(label.angle).turn(cut.0, cut.1);
        let (position, along) = match label.align {
            Align::Left => (4, 0),
            Align::Centre => (5, along),
            Align::Right => (6, 0),
        };
        let (across, down) = Pose::turned(label.angle).turn(along, down);
        let area = shifted.inset(across, down).within(shown).unwrap_or(shown);
        let values = [&area.values()[..], &[position]].concat();
        self.send_with(Op::TextInArea, &values, text);
    }
}
