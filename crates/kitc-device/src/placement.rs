//! Where a display puts things: coordinates past its edge, and aligned text.
//!
//! No datasheet states these rules. Each says which pictures confirm it; for the families that no
//! picture shows, it is inferred.

use std::borrow::Cow;

use crate::value::List;
use crate::{Align, Call, Orientation, Role};

impl Call {
    /// The command as a display obeys it: a coordinate past the edge counts as the last pixel.
    ///
    /// Confirmed for the far corner of boxes and keys, by the compiler manual's screens and a photo
    /// of an eDIP240. Inferred for all other coordinates.
    pub fn clamped(&self, orientation: Orientation) -> Cow<'_, Self> {
        let mut call = Cow::Borrowed(self);
        for excess in self.out_of_range(orientation) {
            let (Role::X | Role::Y, [pixels]) = (excess.param.role, excess.allowed.spans()) else {
                continue;
            };
            let Call { numbers, list, .. } = call.to_mut();
            let numbers = match (numbers.get_mut(excess.index), list) {
                (Some(number), _) => std::slice::from_mut(number),
                (None, Some(List::Numbers(numbers))) => &mut **numbers,
                _ => continue,
            };
            for number in numbers {
                *number = (*number).min(*pixels.end());
            }
        }
        call
    }
}

impl Align {
    /// The alignment that a label's first letter asks for (documented).
    pub fn from_letter(letter: u8) -> Option<Self> {
        match letter {
            b'L' => Some(Self::Left),
            b'C' => Some(Self::Centre),
            b'R' => Some(Self::Right),
            _ => None,
        }
    }

    /// A key's alignment, and the text that it shows. The compiler manual's screens confirm that a
    /// label without an alignment letter is centred whole.
    pub fn split_label(label: &[u8]) -> (Self, &[u8]) {
        label
            .split_first()
            .and_then(|(&letter, text)| Some((Self::from_letter(letter)?, text)))
            .unwrap_or((Self::Centre, label))
    }

    /// The first pixel of text that is `length` long and aligned with the pixel `anchor`.
    ///
    /// Confirmed by the compiler manual's screens, for upright and turned text: centred text lies
    /// one pixel further on than halving would put it.
    pub fn start_at(self, anchor: i32, length: i32) -> i32 {
        match self {
            Self::Left => anchor,
            Self::Centre => anchor + 1 - length / 2,
            Self::Right => anchor + 1 - length,
        }
    }

    /// The first pixel of text in an area that is `room` long, counted from the area's own first.
    /// The same rule holds across and down, and the text keeps no distance from the edge.
    ///
    /// Confirmed for the labels of keys, by the compiler manual's screens and by pictures of an
    /// eDIP240 and an eDIPTFT70. Inferred for turned labels, odd heights, several lines and `#ZB`.
    pub fn start_within(self, room: i32, length: i32) -> i32 {
        let anchor = match self {
            Self::Left => 0,
            Self::Centre => (room - 1) / 2,
            Self::Right => room - 1,
        };
        self.start_at(anchor, length)
    }
}
