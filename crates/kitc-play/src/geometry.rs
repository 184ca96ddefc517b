//! Where things lie on the screen.

use kitc_assets::Size;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Point {
    pub x: i32,
    pub y: i32,
}

/// It includes all four edges, as in the displays' commands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rect {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl Rect {
    pub fn new([left, top, right, bottom]: [i32; 4]) -> Self {
        Self {
            left,
            top,
            right,
            bottom,
        }
    }

    pub fn at(Point { x, y }: Point, width: i32, height: i32) -> Self {
        Self::new([x, y, x + width - 1, y + height - 1])
    }

    /// `x1, y1, x2, y2`
    pub fn values(self) -> [i32; 4] {
        [self.left, self.top, self.right, self.bottom]
    }

    pub fn corner(self) -> Point {
        Point {
            x: self.left,
            y: self.top,
        }
    }

    pub fn width(self) -> i32 {
        self.right - self.left + 1
    }

    pub fn height(self) -> i32 {
        self.bottom - self.top + 1
    }

    /// Of a rectangle on the screen.
    pub fn size(self) -> Size {
        Size::new(self.width() as u16, self.height() as u16)
    }

    pub fn inset(self, across: i32, down: i32) -> Self {
        Self::new([
            self.left + across,
            self.top + down,
            self.right - across,
            self.bottom - down,
        ])
    }

    /// What both cover.
    pub fn within(self, other: Self) -> Option<Self> {
        let common = Self {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        };
        (common.width() > 0 && common.height() > 0).then_some(common)
    }

    pub fn covers(self, other: Self) -> bool {
        self.within(other) == Some(other)
    }

    pub fn contains(self, point: Point) -> bool {
        self.covers(Self::at(point, 1, 1))
    }

    /// In reading order.
    pub fn points(self) -> impl Iterator<Item = Point> {
        let row = move |y| (self.left..=self.right).map(move |x| Point { x, y });
        (self.top..=self.bottom).flat_map(row)
    }
}

/// How a picture is enlarged, mirrored and turned. Inferred: in this order, anticlockwise, and with
/// its top left corner at the command's point at every angle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pose {
    /// At least 1 each way.
    pub zoom: [i32; 2],
    pub mirror: bool,
    /// Quarter turns.
    pub angle: i32,
}

impl Pose {
    pub const PLAIN: Self = Self::turned(0);

    pub const fn turned(angle: i32) -> Self {
        Self {
            zoom: [1, 1],
            mirror: false,
            angle,
        }
    }

    /// Swaps a width and a height if it lies on its side.
    pub fn turn(self, width: i32, height: i32) -> (i32, i32) {
        if self.angle % 2 == 0 {
            (width, height)
        } else {
            (height, width)
        }
    }

    pub fn rect(self, corner: Point, size: Size) -> Rect {
        let (width, height) = self.turn(
            i32::from(size.width) * self.zoom[0],
            i32::from(size.height) * self.zoom[1],
        );
        Rect::at(corner, width, height)
    }

    /// Which pixel of a picture that covers `rect` lies at this place.
    pub fn source(self, rect: Rect, place: Point) -> (u16, u16) {
        let (x, y) = match self.angle % 4 {
            1 => (rect.bottom - place.y, place.x - rect.left),
            2 => (rect.right - place.x, rect.bottom - place.y),
            3 => (place.y - rect.top, rect.right - place.x),
            _ => (place.x - rect.left, place.y - rect.top),
        };
        let (width, _) = self.turn(rect.width(), rect.height());
        let x = if self.mirror { width - 1 - x } else { x };
        ((x / self.zoom[0]) as u16, (y / self.zoom[1]) as u16)
    }
}

/// Rectangles that together cover the chosen pixels of `area`, each pixel once: the runs of each
/// row, joined with equal runs below.
pub fn rectangles(area: Rect, is_chosen: impl Fn(Point) -> bool) -> Vec<Rect> {
    let (mut done, mut open) = (Vec::new(), Vec::<Rect>::new());
    for y in area.top..=area.bottom {
        let mut runs: Vec<Rect> = Vec::new();
        let row = (area.left..=area.right).map(|x| Point { x, y });
        for point in row.filter(|point| is_chosen(*point)) {
            match runs.last_mut() {
                Some(run) if run.right + 1 == point.x => run.right = point.x,
                _ => runs.push(Rect::at(point, 1, 1)),
            }
        }
        for above in open {
            match runs.binary_search_by_key(&(above.left, above.right), |run| (run.left, run.right))
            {
                Ok(index) => runs[index].top = above.top,
                Err(_) => done.push(above),
            }
        }
        open = runs;
    }
    done.extend(open);
    done
}

/// `whole * part / parts` to the nearest integer, for a `part` between 0 and `parts`.
pub fn share(whole: i32, part: i32, parts: i32) -> i32 {
    if parts == 0 {
        return 0;
    }
    (f64::from(whole) * f64::from(part) / f64::from(parts)).round() as i32
}
