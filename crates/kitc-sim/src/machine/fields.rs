//! The KIT's touch panel: a fixed grid of 5×3 fields, numbered in reading order.

use kitc_device::Family;

use super::Machine;
use super::args::Args;
use super::key_look::Look;
use super::keys::{Key, Role};
use super::style::TextStyle;
use super::touch::{Area, Purpose};
use crate::draw::Brush;
use crate::draw::line::share;
use crate::geometry::{Angle, Point, Rect};
use crate::report::Outcome;

const COLUMNS: i32 = 5;
const ROWS: i32 = 3;
pub const FIELDS: u8 = 15;
/// The numbered frame that stands for the KIT's, whose look is inferred.
const KEY_FRAME: u8 = 7;

impl Machine {
    /// Inferred: the fields share the screen evenly.
    pub(super) fn field(&self, number: u8) -> Rect {
        let (screen, index) = (self.canvas.bounds(), i32::from(number.clamp(1, FIELDS)) - 1);
        let corner = |column, row| {
            Point::new(
                share(screen.width(), column, COLUMNS),
                share(screen.height(), row, ROWS),
            )
        };
        let (column, row) = (index % COLUMNS, index / COLUMNS);
        Rect::between(
            corner(column, row),
            corner(column + 1, row + 1).moved(-1, -1),
        )
    }

    /// Gives each field its own number as its code, as is inferred to be so after power-on.
    pub(super) fn number_fields(&mut self) {
        if self.device.family != Family::Kit {
            return;
        }
        self.touch.areas.clear();
        for number in 1..=FIELDS {
            let look = self.field_look(0, Angle::None, &[]);
            let added = self.add_field_key(self.field(number), number, look);
            self.note(added);
        }
    }

    pub(super) fn define_field_key(&mut self, args: Args, angle: Angle) -> Outcome {
        let [one, other] = ["field1", "field2"].map(|name| self.field(args.byte(name)));
        let rect = one.joined(other);
        let form = args.byte("form");
        if form != 0 {
            self.canvas.fill(rect, Brush::OFF);
        }
        let label = self.graphic_text(args.bytes("label"));
        let look = self.field_look(if form >= 2 { KEY_FRAME } else { 0 }, angle, &label);
        let drawn = self.draw_key(rect, &look, false);
        self.note(drawn);
        self.add_field_key(rect, args.byte("down"), look)
    }

    fn field_look(&self, frame: u8, angle: Angle, label: &[u8]) -> Look {
        let mut style = self.style.key;
        style.border.number = frame;
        style.label = TextStyle {
            angle,
            ..self.style.text
        };
        Look::centred(style, label)
    }

    /// A key with the code 0 only takes its fields away from the keys that had them.
    fn add_field_key(&mut self, rect: Rect, code: u8, look: Look) -> Outcome {
        let key = Key {
            down: code,
            up: 0,
            role: Role::Momentary,
            look,
            lit: false,
        };
        let purpose = if code == 0 {
            Purpose::Dead
        } else {
            Purpose::Key(key.into())
        };
        // Keys that have lost all their fields to several later ones must not use up the room.
        let fields = (1..=FIELDS)
            .map(|number| self.field(number))
            .filter(|field| !rect.covers(*field));
        let owners: Vec<_> = fields
            .filter_map(|field| self.touch.area_at(field.centre()))
            .collect();
        self.touch.areas.retain(|area| owners.contains(&area.id));
        self.add_area(rect, purpose).map(drop)
    }

    /// Inferred: with no key held, the code is 0.
    pub(super) fn send_held_key(&mut self) {
        if self.touch.enabled {
            self.send(&[self
                .touch
                .held()
                .and_then(Area::key)
                .map_or(0, |key| key.down)]);
        }
    }
}
