//! Pictures made of screens: enlarged, gathered on a sheet, or compared.

use std::sync::Arc;

use kitc_assets::font::Font;
use kitc_assets::{Bitmap, Colours, Grid, Rgb565, Size};
use kitc_engine::{Axes, Point, Rect};

use crate::draw::text::{self, Typeface};
use crate::draw::{Brush, Canvas, Paint, Pen, Phase};

const SHEET: Rgb565 = Rgb565::from_rgb([224, 224, 224]);
const DIFFERENT: Rgb565 = Rgb565::from_rgb([255, 0, 0]);
const GAP: usize = 8;
const CAPTION_HEIGHT: usize = 12;

/// The most pixels in a picture that is made here.
pub const MAX_PIXELS: usize = 128 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the picture would be {width}×{height} pixels, which is too large")]
pub struct TooLarge {
    pub width: usize,
    pub height: usize,
}

fn checked_size(width: usize, height: usize) -> Result<Size, TooLarge> {
    match (width.try_into(), height.try_into()) {
        (Ok(across), Ok(down)) if width * height <= MAX_PIXELS => Ok(Size::new(across, down)),
        _ => Err(TooLarge { width, height }),
    }
}

/// Each pixel becomes a square of `factor` pixels a side.
pub fn enlarge(picture: Bitmap, factor: u8) -> Result<Bitmap, TooLarge> {
    if factor <= 1 {
        return Ok(picture);
    }
    let Size { width, height } = picture.size();
    let size = checked_size(
        usize::from(width) * usize::from(factor),
        usize::from(height) * usize::from(factor),
    )?;
    let factor = u16::from(factor);
    let pixels = Grid::from_fn(size, |x, y| {
        picture.pixels.get(x / factor, y / factor).unwrap_or(0)
    });
    Ok(Bitmap { pixels, ..picture })
}

/// The screens in rows, each under its caption, which is cut to the screen's width.
pub fn sheet(screens: &[(String, &Bitmap)]) -> Result<Bitmap, TooLarge> {
    let cell = Size::around(screens.iter().map(|(_, screen)| screen.size()));
    let (across, down) = (
        usize::from(cell.width) + GAP,
        usize::from(cell.height) + CAPTION_HEIGHT + GAP,
    );
    let columns = screens.len().saturating_sub(1).isqrt() + 1;
    let size = checked_size(
        columns * across + GAP,
        screens.len().div_ceil(columns) * down + GAP,
    )?;
    let mut pixels = Grid::filled(size, SHEET.0);
    let font = kitc_library::font(if cell.width < 128 { "4x6" } else { "6x8" }).map(Arc::new);
    for (index, (text, screen)) in screens.iter().enumerate() {
        let (x, y) = (GAP + index % columns * across, GAP + index / columns * down);
        if let Some(font) = &font {
            pixels.paste(x as u16, y as u16, &caption(text, font, cell.width));
        }
        let colours = screen
            .to_rgba()
            .map(|[red, green, blue, _]| Rgb565::from_rgb([red, green, blue]).0);
        pixels.paste(x as u16, (y + CAPTION_HEIGHT) as u16, &colours);
    }
    Ok(direct(pixels))
}

/// The inverse of [`sheet`] and [`enlarge`]: the screens on a sheet, each as large as `cell` times
/// `factor`. `None` if it is no such sheet.
pub fn screens_of(sheet: &Grid<[u8; 4]>, cell: Size, factor: u8) -> Option<Vec<Grid<[u8; 4]>>> {
    let factor = usize::from(factor);
    let (gap, caption) = (GAP * factor, CAPTION_HEIGHT * factor);
    let (width, height) = (
        usize::from(cell.width) * factor,
        usize::from(cell.height) * factor,
    );
    let (across, down) = (width + gap, height + caption + gap);
    let count = |length: u16, pitch: usize| {
        let length = usize::from(length).checked_sub(gap)?;
        length.is_multiple_of(pitch).then_some(length / pitch)
    };
    let (columns, rows) = (
        count(sheet.size().width, across)?,
        count(sheet.size().height, down)?,
    );
    let part = |left: usize, top: usize, height: usize| {
        Grid::from_fn(Size::new(width as u16, height as u16), |x, y| {
            sheet
                .get(left as u16 + x, top as u16 + y)
                .unwrap_or_default()
        })
    };
    let corners = (0..columns * rows)
        .map(|index| (gap + index % columns * across, gap + index / columns * down));
    // The places that are left over in the last row have no caption.
    let has_caption = |&(left, top): &(usize, usize)| {
        let caption = part(left, top, caption);
        caption.values().windows(2).any(|pair| pair[0] != pair[1])
    };
    let screens = corners.filter(has_caption);
    Some(
        screens
            .map(|(left, top)| part(left, top + caption, height))
            .collect(),
    )
}

fn caption(text: &str, font: &Arc<Font>, width: u16) -> Grid<u16> {
    let size = Size::new(width, CAPTION_HEIGHT as u16);
    let mut canvas = Canvas::new(size, false);
    canvas.fill(Rect::sized(size), Brush::colour(SHEET));
    let face = Typeface::plain(
        Arc::clone(font),
        Pen::new(Paint::Set(Rgb565::BLACK), Paint::Keep),
    );
    face.draw_line(
        &mut canvas,
        Axes::default(),
        Point::new(0, 1),
        &text::plain(text.as_bytes()),
    );
    canvas.pixels(Phase::First).map(|colour| colour.0)
}

/// How a picture differs from the one that was expected.
#[derive(Clone, Debug)]
pub struct Difference {
    /// A pixel that only one of the two has counts too.
    pub pixels: usize,
    /// Around all of them.
    pub rect: Rect,
    /// Those pixels in red, on the others in pale grey.
    pub picture: Bitmap,
}

/// `None` if the two are alike in size and in every pixel.
pub fn difference(actual: &Bitmap, expected: &Grid<[u8; 4]>) -> Option<Difference> {
    let actual = actual.to_rgba();
    let (mut pixels, mut around) = (0, None::<Rect>);
    let picture = Grid::from_fn(
        Size::around([actual.size(), expected.size()]),
        |x, y| match (actual.get(x, y), expected.get(x, y)) {
            (None, None) => SHEET.0,
            (Some(colour), other) if other == Some(colour) => {
                let brightness = colour[..3].iter().map(|part| u16::from(*part)).sum::<u16>();
                Rgb565::from_rgb([(170 + brightness / 9) as u8; 3]).0
            }
            _ => {
                let point = Point::new(x.into(), y.into());
                let dot = Rect::between(point, point);
                around = Some(around.map_or(dot, |rect| rect.joined(dot)));
                pixels += 1;
                DIFFERENT.0
            }
        },
    );
    Some(Difference {
        pixels,
        rect: around?,
        picture: direct(picture),
    })
}

pub(crate) fn direct(pixels: Grid<u16>) -> Bitmap {
    Bitmap {
        colours: Colours::Direct { transparent: None },
        pixels,
    }
}
