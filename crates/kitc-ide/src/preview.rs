//! Draws a stored object from its stored bytes, for editors with and without pictures.

use kitc_assets::{Bitmap, Colours, Grid, Rgb565, Size};
use kitc_compile::Definition;
use kitc_device::{Device, Kind};
use kitc_engine::{Images, Store};
use kitc_link::{Object, Program};

/// A pale grey, on which both white and black pixels show.
const BACKGROUND: [u8; 3] = [216, 224, 232];
/// How many images of an animation or an instrument are shown.
const FRAMES: usize = 3;
const PNG_ROOM: Size = Size::new(560, 272);
/// In Base64 this stays below the 100,000 characters at which VS Code cuts a hover off.
const PNG_BYTES: usize = 60_000;
/// 76 columns and 24 lines.
const BRAILLE_ROOM: Size = Size::new(152, 96);

/// Images to be shown side by side, in as many rows as there is room for.
#[derive(Debug)]
pub struct Preview(Vec<Bitmap>);

impl Preview {
    /// Also gives the object's size in words. None for what has no pixels.
    pub(crate) fn of(device: &'static Device, object: &Definition) -> Option<(Self, String)> {
        let (id, bytes) = (object.id, object.bytes.clone());
        let store = Store::of(&Program {
            objects: vec![Object { id, bytes }],
            ..Program::new(device)
        });
        let (images, count, noun): (Vec<_>, _, _) = match id.kind {
            Kind::String | Kind::Macro(_) => return None,
            Kind::Font => {
                let font = store.font(id).ok()?;
                let (first, last) = font.codes().into_inner();
                let size = format!("{} pixels high, codes {first} to {last}", font.height());
                // Where there is no room for all, digits and letters say more than signs.
                let (signs, rest): (Vec<_>, Vec<_>) =
                    font.glyphs().partition(|&(code, _)| code < b'0');
                let glyphs = rest
                    .into_iter()
                    .chain(signs)
                    .map(|(_, glyph)| glyph.clone());
                return Some((Self(glyphs.collect()), size));
            }
            Kind::Pattern => (vec![store.pattern(id).ok()?.bitmap.clone()], 1, ""),
            Kind::Border => (store.border(id).ok()?.bitmaps().collect(), 1, ""),
            Kind::Instrument => {
                let instrument = store.instrument(id).ok()?;
                let count = instrument.images.len().saturating_sub(1);
                let positions = spread(count).map(|index| instrument.compose(index + 1));
                (positions.collect(), count, "positions")
            }
            Kind::Button | Kind::Picture | Kind::Animation => {
                let images = store.images(id).ok()?;
                let count = images.all().len();
                let chosen = spread(count).map(|index| Bitmap::clone(images.get(index)));
                (chosen.collect(), count, "images")
            }
        };
        let mut size = format!("{} pixels", images.first()?.size());
        if count > 1 {
            size += &format!(", {count} {noun}");
        }
        Some((Self(images), size))
    }

    /// The picture of `#UL`.
    pub(crate) fn inline(device: &Device, data: &[u8]) -> Option<(Self, String)> {
        let image = Bitmap::clone(Images::inline(device, data).ok()?.get(0));
        let size = format!("{} pixels", image.size());
        Some((Self(vec![image]), size))
    }

    /// Small images are doubled, and large ones are reduced until the file is small enough.
    pub fn to_png(&self) -> Option<Vec<u8>> {
        let is_small = self.largest().area() * self.0.len() * 8 < PNG_ROOM.area()
            && self
                .largest()
                .fits_in(Size::new(PNG_ROOM.width / 4, PNG_ROOM.height / 4));
        let zoom = if is_small { 2 } else { 1 };
        let rooms = (zoom..=16).map(|n| Size::new(PNG_ROOM.width / n, PNG_ROOM.height / n));
        let files = rooms.filter_map(|room| {
            let sheet = self.sheet(room);
            let size = Size::new(sheet.size().width * zoom, sheet.size().height * zoom);
            let pixels = Grid::from_fn(size, |x, y| {
                let pixel = sheet.get(x / zoom, y / zoom).flatten();
                Rgb565::from_rgb(pixel.unwrap_or(BACKGROUND)).0
            });
            let colours = Colours::Direct { transparent: None };
            Bitmap { colours, pixels }.to_png().ok()
        });
        files.into_iter().find(|file| file.len() <= PNG_BYTES)
    }

    /// Lines of Braille patterns, with a dot for each pixel of ink. In a colour picture the dots are
    /// the dark pixels or the light ones, whichever are fewer.
    pub fn to_braille(&self) -> String {
        const DOTS: [(u16, u16); 8] = [
            (0, 0),
            (0, 1),
            (0, 2),
            (1, 0),
            (1, 1),
            (1, 2),
            (0, 3),
            (1, 3),
        ];
        let light = |[red, green, blue]: [u8; 3]| {
            3 * u16::from(red) + 6 * u16::from(green) + u16::from(blue)
        };
        let sheet = self.sheet(BRAILLE_ROOM).map(|pixel| pixel.map(light));
        let shades = || sheet.values().iter().flatten().copied();
        let middle = shades()
            .min()
            .unwrap_or(0)
            .midpoint(shades().max().unwrap_or(0));
        let dark = shades().filter(|&shade| shade <= middle).count();
        let dots_are_light = (1..dark).contains(&(shades().count() - dark));
        let is_mono = self.0.iter().all(|image| image.colours == Colours::Mono);
        let is_dot = |shade: u16| match is_mono {
            true => shade == 0,
            false => (shade > middle) == dots_are_light,
        };
        let Size { width, height } = sheet.size();
        let cell = |left: u16, top: u16| {
            let is_set =
                |&(x, y): &(u16, u16)| sheet.get(left + x, top + y).flatten().is_some_and(is_dot);
            let bits = DOTS.iter().rev();
            let bits = bits.fold(0, |bits, dot| bits << 1 | u32::from(is_set(dot)));
            char::from_u32(0x2800 + bits).unwrap_or(' ')
        };
        let row = |top| (0..width).step_by(2).map(|left| cell(left, top)).collect();
        let rows: Vec<String> = (0..height).step_by(4).map(row).collect();
        rows.join("\n")
    }

    fn largest(&self) -> Size {
        Size::around(self.0.iter().map(Bitmap::size))
    }

    /// The images that fit, reduced if the largest does not. A transparent pixel is None.
    fn sheet(&self, room: Size) -> Grid<Option<[u8; 3]>> {
        const GAP: u16 = 2;
        let largest = self.largest();
        let across = largest.width.div_ceil(room.width);
        let step = across.max(largest.height.div_ceil(room.height)).max(1);
        let row_height = largest.height.div_ceil(step);
        let mut sheet = Grid::filled(room, None);
        let (mut left, mut top, mut right, mut bottom) = (0, 0, 1, 1);
        for image in &self.0 {
            let Size { width, height } = image.size();
            let size = Size::new(width.div_ceil(step), height.div_ceil(step));
            if left + size.width > room.width {
                (left, top) = (0, top + row_height + GAP);
            }
            if top + row_height > room.height {
                break;
            }
            let reduced = Grid::from_fn(size, |x, y| {
                let [red, green, blue, alpha] = image.pixel(x * step, y * step)?.to_rgba();
                (alpha > 0).then_some([red, green, blue])
            });
            sheet.paste(left, top, &reduced);
            (right, bottom) = (right.max(left + size.width), bottom.max(top + row_height));
            left += size.width + GAP;
        }
        Grid::from_fn(Size::new(right, bottom), |x, y| sheet.get(x, y).flatten())
    }
}

/// A few of `count` indices, evenly from the first to the last.
fn spread(count: usize) -> impl Iterator<Item = usize> {
    let shown = count.min(FRAMES);
    (0..shown).map(move |index| index * (count - 1) / (shown - 1).max(1))
}
