//! Areas whose second corner lies before the first.

use kitc_device::args::Corners;
use kitc_device::{Call, Command, Direction, Op, Param, Role};

use super::{Linter, Site};
use crate::{Code, Diagnostic, Place};

impl Linter<'_> {
    pub(super) fn corners(&self, site: &Site) {
        let Some((first, Corners { x1, y1, x2, y2 }, side)) = site.swapped_corners else {
            return;
        };
        let [x, y] = [2, 3].map(|offset| site.command.value_place(first + offset));
        let place = Place {
            span: x.span.to(y.span),
            ..x
        };
        let message = format!("the second corner {x2},{y2} lies {side} the first, {x1},{y1}");
        let sorted = format!(
            "an area goes from its top left to its bottom right corner: {},{}, {},{}",
            x1.min(x2),
            y1.min(y2),
            x1.max(x2),
            y1.max(y2)
        );
        let sized = format!(
            "if these are a width and a height, give the corner {},{} in their place",
            x1 + x2 - 1,
            y1 + y2 - 1
        );
        let diagnostic = Diagnostic::new(Code::SwappedCorners, place, message)
            .hint(sorted)
            .hint_if((x2 > 0 && y2 > 0).then_some(sized));
        self.context.report(diagnostic);
    }
}

/// The index of the area's first value, the area, and where its second corner lies.
pub(super) type Swapped = (usize, Corners, &'static str);

/// The index of the first value of the command's area.
pub(super) fn find(command: &Command) -> Option<usize> {
    let is_area = |params: &[Param]| {
        let roles = params.iter().map(|param| param.role);
        roles.eq([Role::X, Role::Y, Role::X, Role::Y])
    };
    command.params.windows(4).position(is_area)
}

pub(super) fn swapped(call: &Call, first: usize) -> Option<Swapped> {
    let &[x1, y1, x2, y2] = call.numbers().get(first..first + 4)? else {
        return None;
    };
    // The compiler manual starts an upward bar at its foot. The same is inferred for a leftward one.
    let is_left = x2 < x1 && call.op() != Op::DefineBar(Direction::Left);
    let is_above = y2 < y1 && call.op() != Op::DefineBar(Direction::Up);
    let side = match (is_left, is_above) {
        _ if call.op() == Op::Line => return None,
        (false, false) => return None,
        (true, false) => "left of",
        (false, true) => "above",
        (true, true) => "left of and above",
    };
    Some((first, Corners { x1, y1, x2, y2 }, side))
}
