//! Reading a command's values by the names in the command tables.

use kitc_device::Call;

use crate::geometry::{Angle, Point, Rect};
use crate::report::Problem;

/// A call whose values fit its parameters, since it was decoded or has been encoded.
#[derive(Clone, Copy)]
pub struct Args<'a>(pub &'a Call);

impl<'a> Args<'a> {
    pub fn number(self, name: &str) -> i32 {
        self.expected(name, self.0.number(name))
    }

    pub fn byte(self, name: &str) -> u8 {
        self.number(name) as u8
    }

    /// For a parameter that only some displays have.
    pub fn optional(self, name: &str) -> Option<u8> {
        self.0.byte(name)
    }

    pub fn bytes(self, name: &str) -> &'a [u8] {
        self.expected(name, self.0.bytes(name))
    }

    pub fn numbers(self, name: &str) -> &'a [i32] {
        self.expected(name, self.0.numbers(name))
    }

    pub fn flag(self, name: &str) -> bool {
        self.number(name) != 0
    }

    pub fn on(self) -> bool {
        self.flag("on")
    }

    pub fn point(self) -> Point {
        self.point_named("x", "y")
    }

    pub fn point_named(self, x: &str, y: &str) -> Point {
        Point::new(self.number(x), self.number(y))
    }

    pub fn ends(self) -> [Point; 2] {
        [self.point_named("x1", "y1"), self.point_named("x2", "y2")]
    }

    pub fn rect(self) -> Rect {
        let [one, other] = self.ends();
        Rect::between(one, other)
    }

    pub fn angle(self) -> Angle {
        self.byte("angle").into()
    }

    pub fn zoom(self) -> [u8; 2] {
        ["zoom_x", "zoom_y"].map(|name| self.byte(name).clamp(1, 8))
    }

    pub fn refuse(self, cause: impl ToString) -> Problem {
        Problem::BadValue {
            letters: self.0.command.letters,
            cause: cause.to_string(),
        }
    }

    /// A wrong name is a fault of the simulator, which the test that runs every command finds.
    fn expected<T: Default>(self, name: &str, value: Option<T>) -> T {
        debug_assert!(
            value.is_some(),
            "{} has no `{name}`",
            self.0.command.signature()
        );
        value.unwrap_or_default()
    }
}
