//! Points, rectangles and quarter turns.

use kitc_assets::Size;
use kitc_device::args::Corners;
pub use kitc_device::args::Point;
use kitc_device::{Device, Orientation};

/// A rectangle that includes all four of its edges, as the displays' commands give it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rect {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl From<Corners> for Rect {
    fn from(Corners { x1, y1, x2, y2 }: Corners) -> Self {
        Self::between(Point::new(x1, y1), Point::new(x2, y2))
    }
}

impl From<Rect> for Corners {
    fn from(rect: Rect) -> Self {
        let (x1, y1, x2, y2) = (rect.left, rect.top, rect.right, rect.bottom);
        Self { x1, y1, x2, y2 }
    }
}

impl Rect {
    /// Any two opposite corners, in either order.
    pub fn between(one: Point, other: Point) -> Self {
        Self::at(one, 1, 1).joined(Self::at(other, 1, 1))
    }

    pub fn at(corner: Point, width: i32, height: i32) -> Self {
        Self {
            left: corner.x,
            top: corner.y,
            right: corner.x + width - 1,
            bottom: corner.y + height - 1,
        }
    }

    pub fn sized(size: Size) -> Self {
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

    pub fn size(self) -> Size {
        let side = |length: i32| length.try_into().unwrap_or(u16::MAX);
        Size::new(side(self.width()), side(self.height()))
    }

    pub fn corner(self) -> Point {
        Point::new(self.left, self.top)
    }

    pub fn far_corner(self) -> Point {
        Point::new(self.right, self.bottom)
    }

    pub fn is_empty(self) -> bool {
        self.left > self.right || self.top > self.bottom
    }

    pub fn covers(self, other: Self) -> bool {
        self.contains(other.corner()) && self.contains(other.far_corner())
    }

    pub fn within(self, other: Self) -> Self {
        Self {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        }
    }

    /// The smallest rectangle around both.
    pub fn joined(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    pub fn inset(self, across: i32, down: i32) -> Self {
        let corner = self.corner().moved(across, down);
        Self::at(corner, self.width() - 2 * across, self.height() - 2 * down)
    }

    pub fn moved_to(self, corner: Point) -> Self {
        Self::at(corner, self.width(), self.height())
    }

    /// The point of the rectangle that is nearest to `point`.
    pub fn nearest(self, point: Point) -> Point {
        Point::new(
            point.x.min(self.right).max(self.left),
            point.y.min(self.bottom).max(self.top),
        )
    }

    /// In reading order.
    pub fn points(self) -> impl Iterator<Item = Point> {
        (self.top..=self.bottom)
            .flat_map(move |y| (self.left..=self.right).map(move |x| Point::new(x, y)))
    }
}

/// Quarter turns, anticlockwise. The compiler manual's screens show that direction for text; it is
/// inferred for all else.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Angle {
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
    pub fn orientation(self) -> Orientation {
        Orientation::from_angle(self as i32)
    }

    /// The width and height of something of this size once it is turned.
    pub fn turn(self, width: i32, height: i32) -> (i32, i32) {
        match self {
            Self::None | Self::Half => (width, height),
            Self::Quarter | Self::ThreeQuarters => (height, width),
        }
    }
}

/// The coordinate system of something turned. It is drawn upright in these axes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Axes {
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

/// How a picture is enlarged, mirrored and turned. Inferred: in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pose {
    /// At least 1 each way.
    pub zoom: [u8; 2],
    pub mirror: bool,
    pub angle: Angle,
}

impl Default for Pose {
    fn default() -> Self {
        Self::turned(Angle::None)
    }
}

impl Pose {
    pub fn turned(angle: Angle) -> Self {
        Self {
            zoom: [1, 1],
            mirror: false,
            angle,
        }
    }

    /// What the picture covers. Inferred: `corner` is its top left corner at every angle.
    pub fn rect(self, corner: Point, size: Size) -> Rect {
        let [across, down] = self.zoom.map(i32::from);
        let (width, height) = (i32::from(size.width), i32::from(size.height));
        let (width, height) = self.angle.turn(width * across, height * down);
        Rect::at(corner, width, height)
    }

    /// For a picture that covers `rect`, gives the x and y of its pixel at a place on the screen.
    pub fn source(self, rect: Rect) -> impl Fn(Point) -> (u16, u16) + Copy + use<> {
        let (axes, extent) = Axes::filling(rect, self.angle);
        let [across, down] = self.zoom.map(i32::from);
        move |place| {
            let Point { x, y } = axes.inner(place);
            let x = if self.mirror { extent.right - x } else { x };
            ((x / across) as u16, (y / down) as u16)
        }
    }
}

/// The screen, in the coordinates that commands take once `#DO` has turned it by `angle`.
pub fn screen_rect(device: &Device, angle: Angle) -> Rect {
    let (width, height) = angle.turn(device.screen.width.into(), device.screen.height.into());
    Rect::at(Point::default(), width, height)
}

/// `whole * part / parts` to the nearest integer, halves away from zero; 0 if there are no parts.
pub fn share(whole: i32, part: i32, parts: i32) -> i32 {
    let (product, parts) = (i64::from(whole) * i64::from(part), i64::from(parts));
    if parts == 0 {
        return 0;
    }
    let size = (2 * product.abs() + parts.abs()) / (2 * parts.abs());
    (size * product.signum() * parts.signum()).clamp(i32::MIN.into(), i32::MAX.into()) as i32
}
