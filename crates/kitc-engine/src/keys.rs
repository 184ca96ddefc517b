//! The state of a key or a switch, and what it is made of on the screen.

use std::sync::Arc;

use kitc_device::args::Codes;
use kitc_device::{Action as A, Align, Device, Kind, NEW_LINE, PRESSED_LABEL};

use crate::{BitmapStyle, Engine, Images, KeyStyle, Outcome, Point, Rect, Sprite};

#[derive(Clone, Copy, Debug, Default)]
pub struct Key {
    pub codes: Codes,
    pub switch: Option<Switch>,
    /// Whether it is drawn as pressed.
    pub is_lit: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Switch {
    pub on: bool,
    /// 0 is none.
    pub group: u8,
}

impl Key {
    /// The key that a command defines, if it is such a command. Its text must be expanded.
    pub fn defined_by(action: A, engine: &Engine) -> Outcome<Option<(Self, KeyLook)>> {
        let style = engine.settings.key;
        let (codes, look) = match action {
            A::Key(area, codes, label) | A::Switch(area, codes, label) => {
                (codes, KeyLook::framed(style, area.into(), label))
            }
            A::PictureKey(at, picture, codes, label)
            | A::PictureSwitch(at, picture, codes, label) => {
                (codes, KeyLook::pictured(engine, at, picture, label)?)
            }
            // The menu's direction stands before the label, and its items after it.
            A::MenuKey(area, codes, _, text) => {
                let text = text.get(1..).unwrap_or_default();
                let (label, _) = engine.device.text_syntax().split(text, NEW_LINE);
                (codes, KeyLook::framed(style, area.into(), label))
            }
            _ => return Ok(None),
        };
        let group = engine.settings.radio_group;
        let is_switch = matches!(action, A::Switch(..) | A::PictureSwitch(..));
        let key = Self {
            codes,
            switch: is_switch.then_some(Switch { on: false, group }),
            is_lit: false,
        };
        Ok(Some((key, look)))
    }

    pub fn has_code(&self, code: u8) -> bool {
        code == self.codes.down || code == self.codes.up
    }
}

/// A key keeps the settings that it was defined with.
#[derive(Clone, Debug)]
pub struct KeyLook {
    pub rect: Rect,
    pub style: KeyStyle,
    /// In place of a frame or border. A second image is for the pressed key.
    pub pictures: Option<Arc<Images>>,
    pub align: Align,
    pub label: Vec<u8>,
}

impl KeyLook {
    pub fn framed(style: KeyStyle, rect: Rect, label: &[u8]) -> Self {
        let (align, label) = Align::split_label(label);
        Self {
            rect,
            style,
            pictures: None,
            align,
            label: label.to_vec(),
        }
    }

    /// Inferred: on a monochrome display a key's picture takes the zoom and angle of pictures.
    fn pictured(engine: &Engine, at: Point, picture: Option<u8>, label: &[u8]) -> Outcome<Self> {
        let mut style = engine.settings.key;
        let id = match picture {
            Some(number) => {
                style.button_pose = engine.settings.picture.pose;
                engine.id(Kind::Picture, number)
            }
            None => engine.id(Kind::Button, style.button),
        };
        let images = engine.store.images(id)?;
        let rect = style.button_pose.rect(at, images.get(0).size());
        Ok(Self {
            pictures: Some(images),
            ..Self::framed(style, rect, label)
        })
    }

    pub fn sprite(&self, is_pressed: bool) -> Option<Sprite> {
        let style = BitmapStyle {
            pose: self.style.button_pose,
            ink: self.style.button_inks[usize::from(is_pressed)],
            ..BitmapStyle::default()
        };
        let images = self.pictures.as_ref()?;
        Some(images.sprite(is_pressed.into(), self.rect.corner(), style))
    }

    /// Whether a touch changes its picture or border. Other keys are inverted.
    pub fn has_pressed_look(&self, device: &Device) -> bool {
        let second = self.pictures.as_ref().and_then(|images| images.second());
        device.is_colour() || second.is_some()
    }

    /// The text that it shows, and how far that is moved.
    pub fn shown_label(&self, device: &Device, is_pressed: bool) -> (&[u8], Point) {
        match device.text_syntax().split(&self.label, PRESSED_LABEL) {
            _ if !device.is_colour() => (&self.label, Point::default()),
            (normal, pressed) if is_pressed => (pressed.unwrap_or(normal), self.style.label_offset),
            (normal, _) => (normal, Point::default()),
        }
    }
}
