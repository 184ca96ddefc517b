//! A colour display's custom patterns and borders, drawn as pictures.

use kitc_assets::Pixel;
use kitc_assets::stored::{Border, Pattern};
use kitc_device::{Call, Kind, Op};

use super::pictures::{Layer, Paint};
use super::{Flattener, Outcome};
use crate::command::Values;
use crate::geometry::{Pose, Rect};

const TILE: i32 = 8;

impl Flattener {
    /// Inferred: patterns line up with the screen's corner, and a box has a thin outline in the
    /// pattern's foreground colour.
    pub(super) fn draw_pattern(&mut self, call: &Call) -> Outcome {
        let id = self.id(Kind::Pattern, call.get_byte("pattern"));
        if id.number == 0 || !self.stock.is_custom_tile(id) {
            self.forward(call);
            return Ok(());
        }
        let pattern = self.stock.decode(id, Pattern::decode)?;
        let [fg, bg] = self.setting_values(Op::PatternColours);
        let rect = self.rect_of(call);
        let inside = if call.op() == Op::PatternBox {
            rect.inset(1, 1)
        } else {
            rect
        };
        let layers = self.layers(rect, |place| {
            let (x, y) = ((place.x % TILE) as u16, (place.y % TILE) as u16);
            let value = pattern.bitmap.pixels.get(x, y).unwrap_or(0);
            match pattern.bitmap.colors.pixel(value) {
                _ if !inside.contains(place) => Paint::Swatch(fg),
                Pixel::Transparent(_) => Paint::Keep,
                Pixel::Opaque(colour) if !pattern.is_monochrome() => Paint::Colour(colour),
                _ => Paint::Swatch(if value == 1 { fg } else { bg }),
            }
        });
        self.draw_layers(&layers)
    }

    pub(super) fn draw_border_box(&mut self, call: &Call) -> Outcome {
        let Some((border, pose)) = self.custom_border(Op::BorderStyle)? else {
            self.forward(call);
            return Ok(());
        };
        let colours = self.setting_values(Op::BorderColours);
        let rect = self.rect_of(call);
        let layers = self.border_layers(rect, (&border, pose), colours, false);
        self.draw_layers(&layers)
    }

    /// The border that a setting has chosen, unless the display holds it.
    pub(super) fn custom_border(&mut self, setting: Op) -> Outcome<Option<(Border, Pose)>> {
        if !self.stock.has_custom_border() {
            return Ok(None);
        }
        let [number, angle] = self.setting_values(setting);
        let id = self.id(Kind::Border, number as u8);
        if !self.stock.is_custom_tile(id) {
            return Ok(None);
        }
        Ok(Some((
            self.stock.decode(id, Border::decode)?,
            Pose::turned(angle),
        )))
    }

    pub(super) fn border_layers(
        &mut self,
        rect: Rect,
        (border, pose): (&Border, Pose),
        colours: [i32; 3],
        is_pressed: bool,
    ) -> Vec<Layer> {
        let image = border
            .pressed
            .as_ref()
            .filter(|_| is_pressed)
            .unwrap_or(&border.normal);
        let (width, height) = pose.turn(rect.width(), rect.height());
        let takes_colours = border.is_recolorable();
        self.layers(rect, |place| {
            let (x, y) = pose.source(rect, place);
            let index = image
                .get(Border::tiled(x, width), Border::tiled(y, height))
                .unwrap_or(0);
            match (index, border.colors.pixel(index)) {
                (1..=3, _) if takes_colours => Paint::Swatch(colours[usize::from(index - 1)]),
                (_, Pixel::Opaque(colour)) if !takes_colours => Paint::Colour(colour),
                _ => Paint::Keep,
            }
        })
    }
}
