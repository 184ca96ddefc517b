//! A display's pixel memory.

use std::collections::HashMap;
use std::sync::Arc;

use kitc_assets::{Bitmap, Grid, Rgb565, Size};
use kitc_engine::{Angle, Axes, Point, Rect};

use super::letters::DrawnLetter;
use super::origins::{OriginId, Origins, Runs};
use super::{Brush, OFF, Paint};
use crate::Origin;

/// Which of its two pictures a monochrome display shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Phase {
    #[default]
    First,
    Second,
}

/// Drawing takes the coordinates of commands, which turn with the orientation, and is clipped.
#[derive(Clone, Debug)]
pub struct Canvas {
    first: Grid<Rgb565>,
    /// Colour displays do not blink, and have none.
    second: Option<Grid<Rgb565>>,
    axes: Axes,
    bounds: Rect,
    pub clipboard: Option<Snippet>,
    /// Where the last line has ended.
    pub line_end: Point,
    /// Roughly the number of pixels drawn, by which runaway macros are told.
    pub work: u64,
    /// The pixels painted since this was last taken. Unlike `work`, time does not make up for them.
    pub painted: u64,
    /// The command that is drawing, while the display is traced.
    pub origin: Option<Arc<Origin>>,
    origins: Origins<Origin>,
    /// Whether its text is to be read back.
    pub keeps_letters: bool,
    pub letters: Origins<DrawnLetter>,
}

/// A copy of a part of a canvas.
#[derive(Clone, Debug)]
pub struct Snippet {
    pub rect: Rect,
    pixels: Grid<[Rgb565; 2]>,
    origins: Runs<Origin>,
    letters: Runs<DrawnLetter>,
}

impl Canvas {
    /// How far drawing may get ahead of time before it is stopped: 130 of the largest screens.
    pub const MAX_WORK: u64 = 50_000_000;

    pub fn new(size: Size, blinks: bool) -> Self {
        Self {
            first: Grid::filled(size, OFF),
            second: blinks.then(|| Grid::filled(size, OFF)),
            axes: Axes::default(),
            bounds: Rect::sized(size),
            clipboard: None,
            line_end: Point::default(),
            work: 0,
            painted: 0,
            origin: None,
            origins: Origins::NONE,
            keeps_letters: false,
            letters: Origins::NONE,
        }
    }

    pub fn turn(&mut self, angle: Angle) {
        (self.axes, self.bounds) = Axes::filling(Rect::sized(self.first.size()), angle);
    }

    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// The whole canvas, in the panel's coordinates.
    pub fn panel(&self) -> Rect {
        Rect::sized(self.first.size())
    }

    /// The visible part of `rect`, in the panel's coordinates.
    pub fn on_panel(&self, rect: Rect) -> Rect {
        self.axes.outer_rect(rect.within(self.bounds))
    }

    pub fn to_panel(&self, point: Point) -> Point {
        self.axes.outer(self.bounds.nearest(point))
    }

    pub fn to_upright(&self, point: Point) -> Point {
        self.axes.inner(self.panel().nearest(point))
    }

    /// In the panel's coordinates.
    pub fn pixels(&self, phase: Phase) -> &Grid<Rgb565> {
        match (phase, &self.second) {
            (Phase::Second, Some(second)) => second,
            _ => &self.first,
        }
    }

    /// The command that last drew a pixel. A pixel that has been copied keeps its origin.
    pub fn origin_at(&self, point: Point) -> Option<&Arc<Origin>> {
        let index = self.bounds.contains(point).then(|| self.index(point))?;
        self.origins.get(index)
    }

    pub fn is_set(&self, point: Point) -> bool {
        self.bounds.contains(point) && self.first.values()[self.index(point)] != OFF
    }

    pub fn blinks(&self) -> bool {
        self.second
            .as_ref()
            .is_some_and(|second| *second != self.first)
    }

    pub fn is_overloaded(&self) -> bool {
        self.work > Self::MAX_WORK
    }

    /// It works on whole rows of the panel, since most pixels of a screen are filled.
    pub fn fill(&mut self, rect: impl Into<Rect>, brush: Brush) {
        let (rect, origin) = self.start_painting(rect.into());
        let (rect, width) = (self.on_panel(rect), self.panel().width());
        if rect.is_empty() || brush == Brush::KEEP {
            return;
        }
        for y in rect.top..rect.bottom + 1 {
            let row = (y * width + rect.left) as usize..(y * width + rect.right + 1) as usize;
            let second = self.second.as_mut().map(|second| (second, brush.second));
            for (phase, paint) in [(&mut self.first, brush.first)].into_iter().chain(second) {
                for pixel in &mut phase.values_mut()[row.clone()] {
                    *pixel = paint.over(*pixel);
                }
            }
            self.origins.fill(row.clone(), origin);
            if brush.covers() {
                self.letters.fill(row, None);
            }
        }
    }

    /// Counts the work, and gives the visible part with the origin for its pixels.
    fn start_painting(&mut self, rect: Rect) -> (Rect, Option<OriginId>) {
        let rect = rect.within(self.bounds);
        self.work += rect.size().area() as u64 + 4;
        self.painted += rect.size().area() as u64;
        let (origin, count) = (self.origin.as_ref(), self.first.values().len());
        (rect, origin.and_then(|own| self.origins.add(own, count)))
    }

    pub fn paint(&mut self, rect: Rect, mut brush_at: impl FnMut(Point) -> Brush) {
        let (rect, origin) = self.start_painting(rect);
        for y in rect.top..rect.bottom + 1 {
            for x in rect.left..rect.right + 1 {
                let point = Point::new(x, y);
                let (brush, index) = (brush_at(point), self.index(point));
                let pixel = &mut self.first.values_mut()[index];
                *pixel = brush.first.over(*pixel);
                if let Some(second) = &mut self.second {
                    let pixel = &mut second.values_mut()[index];
                    *pixel = brush.second.over(*pixel);
                }
                if !self.origins.is_empty() && brush != Brush::KEEP {
                    self.origins.set(index, origin);
                }
                if !self.letters.is_empty() && brush.covers() {
                    self.letters.set(index, None);
                }
            }
        }
    }

    /// Paints `rect` of `axes`. The brush is asked with the point in those, then on the canvas.
    pub fn paint_in(
        &mut self,
        axes: Axes,
        rect: Rect,
        mut brush_at: impl FnMut(Point, Point) -> Brush,
    ) {
        self.paint(axes.outer_rect(rect), |place| {
            brush_at(axes.inner(place), place)
        });
    }

    /// Notes that these points are the ink of a letter.
    pub fn mark(&mut self, letter: DrawnLetter, ink: impl Iterator<Item = Point>) {
        let id = self.letters.add(&letter.into(), self.first.values().len());
        let bounds = self.bounds;
        for point in ink.filter(|point| bounds.contains(*point)) {
            self.letters.set(self.index(point), id);
        }
    }

    /// Like [`Self::to_panel`], and the point may lie off the canvas.
    pub fn place_on_panel(&self, point: Point) -> Point {
        self.axes.outer(point)
    }

    /// The part of `rect` that is on the canvas.
    pub fn copy(&mut self, rect: Rect) -> Snippet {
        let rect = rect.within(self.bounds);
        self.work += rect.size().area() as u64;
        let pixels = Grid::from_fn(rect.size(), |x, y| {
            let index = self.index(rect.corner().moved(x.into(), y.into()));
            [Phase::First, Phase::Second].map(|phase| self.pixels(phase).values()[index])
        });
        let indices = || rect.points().map(|point| self.index(point));
        Snippet {
            rect,
            pixels,
            origins: self.origins.runs(indices()),
            letters: self.letters.runs(indices()),
        }
    }

    pub fn paste(&mut self, snippet: &Snippet, corner: Point) {
        self.paint(snippet.rect.moved_to(corner), |place| {
            let [first, second] = snippet
                .at(place.moved(-corner.x, -corner.y))
                .map(Paint::Set);
            Brush { first, second }
        });
        if snippet.origins.is_empty() && snippet.letters.is_empty() {
            return;
        }
        let index = |place| self.bounds.contains(place).then(|| self.index(place));
        let indices = Vec::from_iter(snippet.rect.moved_to(corner).points().map(index));
        let (indices, count) = (|| indices.iter().copied(), self.first.values().len());
        self.origins.paste(&snippet.origins, indices(), count);
        let [from, to] = [snippet.rect.corner(), corner].map(|at| self.axes.outer(at));
        let letters = moved(&snippet.letters, to.moved(-from.x, -from.y));
        self.letters.paste(&letters, indices(), count);
    }

    /// Of a point within the bounds.
    fn index(&self, point: Point) -> usize {
        let Point { x, y } = self.axes.outer(point);
        y as usize * usize::from(self.first.size().width) + x as usize
    }
}

/// The pixels that shared a letter share its copy.
fn moved(letters: &Runs<DrawnLetter>, by: Point) -> Runs<DrawnLetter> {
    let mut copies = HashMap::new();
    let mut copy = |letter: &Arc<DrawnLetter>| {
        let corner = letter.corner.moved(by.x, by.y);
        let new = || Arc::new(DrawnLetter { corner, ..**letter });
        Arc::clone(copies.entry(Arc::as_ptr(letter)).or_insert_with(new))
    };
    let runs = letters.iter();
    runs.map(|(letter, length)| (letter.as_ref().map(&mut copy), *length))
        .collect()
}

impl Snippet {
    /// The pixel in both phases, counted from the snippet's own corner.
    pub fn at(&self, point: Point) -> [Rgb565; 2] {
        let pixel = self.pixels.get(point.x as u16, point.y as u16);
        pixel.unwrap_or([OFF; 2])
    }

    pub fn colours(&self) -> Grid<u16> {
        self.pixels.map(|[first, _]| first.0)
    }

    pub fn to_mono(&self) -> Bitmap {
        Bitmap::mono(self.pixels.size(), |x, y| {
            self.at(Point::new(x.into(), y.into()))[0] != OFF
        })
    }
}
