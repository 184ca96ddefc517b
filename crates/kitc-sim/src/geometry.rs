//! Points, rectangles and quarter turns.

use kitc_assets::Size;

/// A pixel's position, from the top left corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Point {
    pub x: i32,
    pub y: i32,
}

impl Point {
    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    pub(crate) const fn moved(self, right: i32, down: i32) -> Self {
        Self::new(self.x + right, self.y + down)
    }
}

/// A rectangle that includes all four of its edges, as the displays' commands give it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rect {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl Rect {
    /// Any two opposite corners, in either order.
    pub(crate) fn between(one: Point, other: Point) -> Self {
        Self {
            left: one.x.min(other.x),
            top: one.y.min(other.y),
            right: one.x.max(other.x),
            bottom: one.y.max(other.y),
        }
    }

    pub(crate) fn at(corner: Point, width: i32, height: i32) -> Self {
        Self {
            left: corner.x,
            top: corner.y,
            right: corner.x + width - 1,
            bottom: corner.y + height - 1,
        }
    }

    pub(crate) fn sized(size: Size) -> Self {
        Self::at(Point::default(), size.width.into(), size.height.into())
    }

    pub fn width(self) -> i32 {
        (self.right - self.left + 1).max(0)
    }

    pub fn height(self) -> i32 {
        (self.bottom - self.top + 1).max(0)
    }

    pub fn centre(self) -> Point {
        Point::new(
            self.left.midpoint(self.right),
            self.top.midpoint(self.bottom),
        )
    }

    pub fn contains(self, point: Point) -> bool {
        (self.left..=self.right).contains(&point.x) && (self.top..=self.bottom).contains(&point.y)
    }

    pub(crate) fn size(self) -> Size {
        let side = |length: i32| length.try_into().unwrap_or(u16::MAX);
        Size::new(side(self.width()), side(self.height()))
    }

    pub(crate) fn corner(self) -> Point {
        Point::new(self.left, self.top)
    }

    pub(crate) fn far_corner(self) -> Point {
        Point::new(self.right, self.bottom)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.left > self.right || self.top > self.bottom
    }

    pub(crate) fn covers(self, other: Self) -> bool {
        self.contains(other.corner()) && self.contains(other.far_corner())
    }

    pub(crate) fn within(self, other: Self) -> Self {
        Self {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        }
    }

    /// The smallest rectangle around both.
    pub(crate) fn joined(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    pub(crate) fn inset(self, across: i32, down: i32) -> Self {
        Self {
            left: self.left + across,
            top: self.top + down,
            right: self.right - across,
            bottom: self.bottom - down,
        }
    }

    pub(crate) fn moved_to(self, corner: Point) -> Self {
        Self::at(corner, self.width(), self.height())
    }

    /// The point of the rectangle that is nearest to `point`.
    pub(crate) fn nearest(self, point: Point) -> Point {
        Point::new(
            point.x.min(self.right).max(self.left),
            point.y.min(self.bottom).max(self.top),
        )
    }

    /// In reading order.
    pub(crate) fn points(self) -> impl Iterator<Item = Point> {
        (self.top..=self.bottom)
            .flat_map(move |y| (self.left..=self.right).map(move |x| Point::new(x, y)))
    }
}

/// Quarter turns, anticlockwise. The compiler manual's screens show that direction for text; it is
/// inferred for all else.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Angle {
    #[default]
    None,
    Quarter,
    Half,
    ThreeQuarters,
}

impl From<u8> for Angle {
    fn from(turns: u8) -> Self {
        [Self::None, Self::Quarter, Self::Half, Self::ThreeQuarters][usize::from(turns % 4)]
    }
}

impl Angle {
    /// The width and height of something of this size once it is turned.
    pub fn turn(self, width: i32, height: i32) -> (i32, i32) {
        match self {
            Self::None | Self::Half => (width, height),
            Self::Quarter | Self::ThreeQuarters => (height, width),
        }
    }
}

/// Where something's own coordinates lie: whatever can be turned is drawn upright in these.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Axes {
    pub origin: Point,
    pub angle: Angle,
}

impl Axes {
    /// The axes of something turned that fills `rect`, and its extent in them.
    pub fn filling(rect: Rect, angle: Angle) -> (Self, Rect) {
        let origin = match angle {
            Angle::None => rect.corner(),
            Angle::Quarter => Point::new(rect.left, rect.bottom),
            Angle::Half => rect.far_corner(),
            Angle::ThreeQuarters => Point::new(rect.right, rect.top),
        };
        let (width, height) = angle.turn(rect.width(), rect.height());
        let extent = Rect::at(Point::default(), width, height);
        (Self { origin, angle }, extent)
    }

    pub fn outer(self, Point { x, y }: Point) -> Point {
        match self.angle {
            Angle::None => self.origin.moved(x, y),
            Angle::Quarter => self.origin.moved(y, -x),
            Angle::Half => self.origin.moved(-x, -y),
            Angle::ThreeQuarters => self.origin.moved(-y, x),
        }
    }

    /// The inverse of [`Self::outer`].
    pub fn inner(self, point: Point) -> Point {
        let (x, y) = (point.x - self.origin.x, point.y - self.origin.y);
        match self.angle {
            Angle::None => Point::new(x, y),
            Angle::Quarter => Point::new(-y, x),
            Angle::Half => Point::new(-x, -y),
            Angle::ThreeQuarters => Point::new(y, -x),
        }
    }

    pub fn outer_rect(self, rect: Rect) -> Rect {
        if rect.is_empty() {
            return rect;
        }
        Rect::between(self.outer(rect.corner()), self.outer(rect.far_corner()))
    }
}
