//! A display's pixel memory.

use std::sync::Arc;

use kitc_assets::{Bitmap, Grid, Rgb565, Size};
use kitc_engine::{Angle, Axes, Point, Rect};

use super::origins::Origins;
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
    origins: Origins,
}

/// A copy of a part of a canvas.
#[derive(Clone, Debug)]
pub struct Snippet {
    pub rect: Rect,
    pixels: Grid<[Rgb565; 2]>,
    /// In reading order, each with the number of pixels in a row that have it.
    origins: Vec<(Option<Arc<Origin>>, usize)>,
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
            origins: Origins::default(),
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

    pub fn fill(&mut self, rect: impl Into<Rect>, brush: Brush) {
        self.paint(rect.into(), |_| brush);
    }

    pub fn paint(&mut self, rect: Rect, mut brush_at: impl FnMut(Point) -> Brush) {
        let rect = rect.within(self.bounds);
        self.work += rect.size().area() as u64 + 4;
        self.painted += rect.size().area() as u64;
        let count = self.first.values().len();
        let origin = self.origin.as_ref();
        let origin = origin.and_then(|origin| self.origins.add(origin, count));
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

    /// The part of `rect` that is on the canvas.
    pub fn copy(&mut self, rect: Rect) -> Snippet {
        let rect = rect.within(self.bounds);
        self.work += rect.size().area() as u64;
        let pixels = Grid::from_fn(rect.size(), |x, y| {
            let index = self.index(rect.corner().moved(x.into(), y.into()));
            [Phase::First, Phase::Second].map(|phase| self.pixels(phase).values()[index])
        });
        let origins = self
            .origins
            .runs(rect.points().map(|point| self.index(point)));
        Snippet {
            rect,
            pixels,
            origins,
        }
    }

    pub fn paste(&mut self, snippet: &Snippet, corner: Point) {
        self.paint(snippet.rect.moved_to(corner), |place| {
            let [first, second] = snippet
                .at(place.moved(-corner.x, -corner.y))
                .map(Paint::Set);
            Brush { first, second }
        });
        let mut places = snippet.rect.moved_to(corner).points();
        for (origin, length) in &snippet.origins {
            let (origin, count) = (origin.as_ref(), self.first.values().len());
            let origin = origin.and_then(|origin| self.origins.add(origin, count));
            for place in places.by_ref().take(*length) {
                if self.bounds.contains(place) {
                    self.origins.set(self.index(place), origin);
                }
            }
        }
    }

    /// Of a point within the bounds.
    fn index(&self, point: Point) -> usize {
        let Point { x, y } = self.axes.outer(point);
        y as usize * usize::from(self.first.size().width) + x as usize
    }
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
