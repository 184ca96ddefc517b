//! Drawing pictures, and sending the screen as one.

use kitc_assets::stored::{Frame, G16};
use kitc_assets::{Bitmap, Colors, Pixel, Rle};
use kitc_device::{ESC, Family, Kind};
use kitc_library::picture_format;

use super::Machine;
use super::args::Args;
use super::style::{BitmapStyle, Ink, Transparency};
use crate::draw::{Blink, Brush, Mode};
use crate::geometry::Point;
use crate::report::{Outcome, Problem};
use crate::store::Images;

impl Machine {
    pub(super) fn draw_stored_picture(&mut self, args: Args) -> Outcome {
        let images = self
            .store
            .images(self.id(Kind::Picture, args.byte("picture")))?;
        self.draw_picture(&images, args.point());
        Ok(())
    }

    pub(super) fn draw_inline_picture(&mut self, args: Args) -> Outcome {
        let format = self.device.picture_format;
        let stored = format.stored_data(args.bytes("file"));
        let images = Images::decode(format, &stored).map_err(Problem::DamagedPicture)?;
        self.canvas.spend(images.pixels() as u64);
        self.draw_picture(&images, args.point());
        Ok(())
    }

    pub(super) fn draw_clipboard(&mut self, corner: Point) {
        if let Some(bitmap) = self.clipboard.as_ref().map(|clipboard| clipboard.to_mono()) {
            self.canvas.spend(bitmap.size().area() as u64);
            self.draw_bitmap(&bitmap, corner, self.style.picture);
        }
    }

    fn draw_picture(&mut self, images: &Images, corner: Point) {
        let mut style = self.style.picture;
        match self.device.family {
            // Inferred: the KIT has no mode for pictures, so they replace what is there.
            Family::Kit => style.ink.mode = Mode::Replace,
            Family::Edip320 => return self.draw_pair(images, corner, style),
            _ => {}
        }
        self.draw_bitmap(&images.first, corner, style);
    }

    /// The eDIP320 shows the second of two pictures in turn with the first for blink attribute 3.
    /// Otherwise it is a mask; inferred: the first is drawn only where the mask is set.
    fn draw_pair(&mut self, images: &Images, corner: Point, mut style: BitmapStyle) {
        let alternates = style.ink.blink == Blink::OffOn;
        if alternates {
            style.ink.blink = Blink::Steady;
        }
        let (first, pen) = (&images.first, self.pen(style.ink));
        style
            .pose
            .draw(&mut self.canvas, corner, first.size(), |x, y, place| {
                let brush = pen.brush(first.is_ink(x, y), place);
                match images.second().map(|second| second.is_ink(x, y)) {
                    Some(is_ink) if alternates => Brush {
                        second: pen.brush(is_ink, place).second,
                        ..brush
                    },
                    Some(false) => Brush::KEEP,
                    _ => brush,
                }
            });
    }

    pub(super) fn draw_bitmap(&mut self, bitmap: &Bitmap, corner: Point, style: BitmapStyle) {
        let pen = self.pen(style.ink);
        let key = match style.transparency {
            Transparency::Nothing => None,
            Transparency::CornerColour => bitmap.pixels.get(0, 0),
            Transparency::AsStored | Transparency::Filled => bitmap.colors.transparent_value(),
        };
        // Inferred: the background meant is the display's.
        let filled = style.transparency == Transparency::Filled;
        let clear = if filled {
            self.style.background()
        } else {
            Brush::KEEP
        };
        style
            .pose
            .draw(&mut self.canvas, corner, bitmap.size(), |x, y, place| {
                let value = bitmap.pixels.get(x, y).unwrap_or(0);
                match bitmap.colors.pixel(value) {
                    Pixel::Ink => pen.brush(true, place),
                    Pixel::Paper => pen.brush(false, place),
                    _ if key == Some(value) => clear,
                    Pixel::Opaque(colour) | Pixel::Transparent(colour) => Brush::colour(colour),
                }
            });
    }

    /// With no settings but these colours.
    pub(super) fn plain_bitmap_style(ink: Ink) -> BitmapStyle {
        BitmapStyle {
            pose: Default::default(),
            ink,
            transparency: Transparency::AsStored,
        }
    }

    pub(super) fn send_hardcopy(&mut self, args: Args) -> Outcome {
        if self.device.family == Family::Edip320 {
            return Err(Problem::Unsimulated(
                "a hardcopy in the undocumented BH7 format",
            ));
        }
        let area = self.canvas.copy(args.rect());
        if area.rect.is_empty() {
            return Err(args.refuse("the area is off the screen"));
        }
        let corner = [area.rect.left, area.rect.top];
        let (mut answer, format) = (vec![ESC, b'U', b'L'], self.device.picture_format);
        if let Some(mono) = picture_format(format).mono() {
            answer.extend(corner.map(|coordinate| coordinate as u8));
            if self.device.family == Family::Kit {
                answer.clear();
            }
            answer.extend(
                mono.encode(&area.to_mono())
                    .map_err(|error| args.refuse(error))?,
            );
        } else {
            let compress = std::mem::take(&mut self.system.compress_hardcopy);
            let picture = G16 {
                colors: Colors::Direct { transparent: None },
                first: 0,
                images: vec![Some(Frame::new(
                    area.colours(),
                    if compress { Rle::On } else { Rle::Off },
                ))],
            };
            answer.extend(
                corner
                    .map(|coordinate| (coordinate as u16).to_le_bytes())
                    .as_flattened(),
            );
            answer
                .extend(format.inline_data(&picture.encode().map_err(|error| args.refuse(error))?));
        }
        self.send(&answer);
        Ok(())
    }
}
