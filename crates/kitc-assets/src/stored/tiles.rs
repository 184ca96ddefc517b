//! Patterns and borders: a palette, and tiles of 8×8 indices.
//!
//! The vendor does not document the layout; it is confirmed by its output. A count of 0 for
//! 256 colours is inferred from G16.

use super::reader::Reader;
use crate::grid::Rect;
use crate::{AssetError, Bitmap, Colours, Grid, Size};

const TILE: Size = Size::new(8, 8);

/// A fill pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// Decoding gives a palette; monochrome is stored as the palette white, black.
    pub bitmap: Bitmap,
}

impl Pattern {
    pub const SIZE: Size = TILE;

    pub fn decode(bytes: &[u8]) -> Result<Self, AssetError> {
        Self::read(&mut Reader::new("pattern", bytes))
    }

    pub fn measure(bytes: &[u8]) -> Result<usize, AssetError> {
        let mut reader = Reader::new("pattern", bytes);
        Self::read(&mut reader).map(|_| reader.position())
    }

    pub fn encode(&self) -> Result<Vec<u8>, AssetError> {
        check_size("pattern", self.bitmap.size(), Self::SIZE)?;
        let mut out = Vec::new();
        write_images(&self.bitmap.colours, [&self.bitmap.pixels], &mut out)?;
        Ok(out)
    }

    /// Whether it has two colours, which the display is inferred to replace by those of the command.
    pub fn is_monochrome(&self) -> bool {
        self.bitmap
            .colours
            .palette()
            .is_some_and(|palette| palette.len() == 2)
    }

    fn read(reader: &mut Reader) -> Result<Self, AssetError> {
        let colours = read_colours(reader)?;
        let pixels = read_image(reader, Self::SIZE, &colours)?;
        Ok(Self {
            bitmap: Bitmap { colours, pixels },
        })
    }
}

/// A frame for a box of any size. It has 3×3 tiles, and all but the corners repeat.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Border {
    /// Decoding gives a palette.
    pub colours: Colours,
    /// 24×24 indices, with the tiles in their places.
    pub normal: Grid<u16>,
    /// The look of a pressed key, if it has its own.
    pub pressed: Option<Grid<u16>>,
}

impl Border {
    pub const SIZE: Size = Size::new(24, 24);

    pub fn decode(bytes: &[u8]) -> Result<Self, AssetError> {
        Self::read(&mut Reader::new("border", bytes))
    }

    pub fn measure(bytes: &[u8]) -> Result<usize, AssetError> {
        let mut reader = Reader::new("border", bytes);
        Self::read(&mut reader).map(|_| reader.position())
    }

    pub fn encode(&self) -> Result<Vec<u8>, AssetError> {
        for image in self.images() {
            check_size("border", image.size(), Self::SIZE)?;
        }
        let mut out = vec![self.images().count() as u8];
        write_images(&self.colours, self.images(), &mut out)?;
        Ok(out)
    }

    /// Whether it has four colours. Inferred from the vendor's standard borders: the display then
    /// leaves index 0 undrawn, whatever the transparency flag says, and paints 1, 2 and 3 in the
    /// command's outer frame, inner frame and fill colours.
    pub fn is_recolourable(&self) -> bool {
        self.colours
            .palette()
            .is_some_and(|palette| palette.len() == 4)
    }

    /// Which of its 24 rows or columns shows at a position along a box of this length. Inferred: in
    /// a small box the corners share the room.
    pub fn tiled(position: u16, length: i32) -> u16 {
        let tile = i32::from(TILE.width);
        let (position, from_end) = (i32::from(position), length - i32::from(position));
        let source = if position < tile.min(length / 2) {
            position
        } else if from_end <= tile {
            3 * tile - from_end
        } else {
            tile + position % tile
        };
        source as u16
    }

    /// A copy of the normal image, then of the pressed one.
    pub fn bitmaps(&self) -> impl Iterator<Item = Bitmap> {
        self.images().map(|pixels| Bitmap {
            colours: self.colours.clone(),
            pixels: pixels.clone(),
        })
    }

    fn images(&self) -> impl Iterator<Item = &Grid<u16>> {
        std::iter::once(&self.normal).chain(&self.pressed)
    }

    fn read(reader: &mut Reader) -> Result<Self, AssetError> {
        let count = reader.u8()?;
        if !matches!(count, 1 | 2) {
            return Err(reader.damaged("the number of images is not 1 or 2"));
        }
        let colours = read_colours(reader)?;
        let mut next = || read_image(reader, Self::SIZE, &colours);
        let normal = next()?;
        let pressed = (count == 2).then(next).transpose()?;
        Ok(Self {
            colours,
            normal,
            pressed,
        })
    }
}

pub(crate) fn check_size(kind: &str, size: Size, wanted: Size) -> Result<(), AssetError> {
    if size == wanted {
        return Ok(());
    }
    Err(AssetError::unsuitable(
        format!("the picture is {size}, and a {kind} must be {wanted}"),
        format!("crop or scale it to exactly {wanted} pixels"),
    ))
}

/// The tiles of an image in reading order.
fn tiles(image: Size) -> impl Iterator<Item = Rect> {
    let starts = |length| (0..length).step_by(TILE.width.into());
    starts(image.height)
        .flat_map(move |y| starts(image.width).map(move |x| Rect { x, y, size: TILE }))
}

fn read_colours(reader: &mut Reader) -> Result<Colours, AssetError> {
    let [count, has_transparency, index] = reader.array()?;
    if has_transparency > 1 {
        return Err(reader.damaged("the transparency flag is not 0 or 1"));
    }
    Ok(Colours::Palette {
        colours: reader.palette(count)?,
        transparent: (has_transparency == 1).then_some(index),
    })
}

fn read_image(reader: &mut Reader, size: Size, colours: &Colours) -> Result<Grid<u16>, AssetError> {
    let mut image = Grid::filled(size, 0);
    for Rect { x, y, size } in tiles(size) {
        let indices = reader.take(size.area())?;
        let tile = Grid::from_fn(size, |x, y| indices[usize::from(y * size.width + x)].into());
        image.paste(x, y, &tile);
    }
    colours.check(&image)?;
    Ok(image)
}

fn write_images<'a>(
    colours: &Colours,
    images: impl IntoIterator<Item = &'a Grid<u16>>,
    out: &mut Vec<u8>,
) -> Result<(), AssetError> {
    let palette = colours.palette().ok_or_else(|| {
        AssetError::unsuitable(
            "patterns and borders are stored with a palette",
            "use at most 256 colours",
        )
    })?;
    let transparent = colours.transparent_value();
    out.extend([
        palette.len() as u8,
        transparent.is_some().into(),
        transparent.unwrap_or(0) as u8,
    ]);
    out.extend(palette.iter().flat_map(|colour| colour.0.to_le_bytes()));
    for image in images {
        colours.check(image)?;
        for tile in tiles(image.size()) {
            out.extend(image.crop(tile).values().iter().map(|index| *index as u8));
        }
    }
    Ok(())
}
