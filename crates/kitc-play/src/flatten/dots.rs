//! Pictures as filled areas, for the eDIP320: the format of its inline pictures is not documented.

use kitc_assets::Bitmap;
use kitc_device::{self as device, Op};

use super::Flattener;
use super::pictures::Look;
use crate::geometry::{Point, Rect, rectangles};
use crate::settings::{MODE_CLEAR, MODE_INVERT, MODE_REPLACE, MODE_REPLACE_INVERTED};

const BLINK_ON_OFF: i32 = 1;
const BLINK_INVERSE: i32 = 2;
const BLINK_PAIR: i32 = 3;

impl Flattener {
    /// With the project's picture settings. Unless the two blink in turn, the second picture of a
    /// pair is a mask; inferred: the first is drawn only where the mask is set.
    pub(super) fn draw_dots_as_set(
        &mut self,
        corner: Point,
        first: &Bitmap,
        second: Option<&Bitmap>,
    ) {
        let pose = self.pose(device::Artwork::Picture);
        let [mode] = self.setting_values(Op::PictureMode);
        let [blink] = self.setting_values(Op::PictureBlink);
        let [pattern] = self.setting_values(Op::PicturePattern);
        let rows = kitc_library::fill_pattern(self.device, pattern as u8).unwrap_or([0xFF; 8]);

        let rect = pose.rect(corner, first.size());
        let is_set = |bitmap: &Bitmap, place| {
            let (x, y) = pose.source(rect, place);
            bitmap.is_ink(x, y)
        };
        let is_ink = |bitmap, place: Point| {
            is_set(bitmap, place) && rows[(place.y & 7) as usize] << (place.x & 7) & 0x80 != 0
        };
        let mask = second.filter(|_| blink != BLINK_PAIR);
        let is_drawn = |place| mask.is_none_or(|mask| is_set(mask, place));
        self.draw_in_mode(rect, mode, |place| {
            is_drawn(place).then(|| is_ink(first, place))
        });

        // A pixel can only be made to alternate with its inverse: right unless it lies over others.
        let blinks = |place| match (blink, second) {
            (BLINK_ON_OFF, _) => is_drawn(place) && is_ink(first, place),
            (BLINK_INVERSE, _) => is_drawn(place),
            (BLINK_PAIR, Some(second)) => is_ink(first, place) != is_ink(second, place),
            _ => false,
        };
        self.send_areas(Op::BlinkInvert, rect, blinks);
    }

    pub(super) fn draw_dots(&mut self, corner: Point, bitmap: &Bitmap, look: Look) {
        let rect = look.pose.rect(corner, bitmap.size());
        self.draw_in_mode(rect, look.mode, |place| {
            let (x, y) = look.pose.source(rect, place);
            Some(bitmap.is_ink(x, y))
        });
    }

    /// `is_ink` is `None` for a pixel that stays as it is.
    fn draw_in_mode(&mut self, rect: Rect, mode: i32, is_ink: impl Fn(Point) -> Option<bool>) {
        let (paper, ink) = match mode {
            MODE_CLEAR => (None, Op::ClearArea),
            MODE_INVERT => (None, Op::InvertArea),
            MODE_REPLACE => (Some(Op::ClearArea), Op::FillArea),
            MODE_REPLACE_INVERTED => (Some(Op::FillArea), Op::ClearArea),
            _ => (None, Op::FillArea),
        };
        if let Some(paper) = paper {
            self.send_areas(paper, rect, |place| is_ink(place).is_some());
        }
        self.send_areas(ink, rect, |place| is_ink(place) == Some(true));
    }

    fn send_areas(&mut self, op: Op, rect: Rect, is_chosen: impl Fn(Point) -> bool) {
        if let Some(area) = self.visible(rect) {
            for part in rectangles(area, is_chosen) {
                self.send(op, &part.values());
            }
        }
    }
}
