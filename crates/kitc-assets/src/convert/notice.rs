//! What a conversion changed about a picture.

use std::fmt;

use crate::{ColourDepth, Size};

/// Displays as a clause that follows the file's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notice {
    Trimmed { from: Size, to: Size },
    Scaled { from: Size, to: Size },
    ColoursReduced(ColourDepth),
    TransparencyLost,
    FirstImageOnly,
    SingleImage,
    DelaysChanged,
}

impl Notice {
    /// Whether the user probably wants something else; if not, the options asked for the change.
    pub fn is_warning(self) -> bool {
        matches!(
            self,
            Self::TransparencyLost | Self::FirstImageOnly | Self::SingleImage
        )
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Trimmed { from, to } => write!(f, "had its margin cut, from {from} to {to}"),
            Self::Scaled { from, to } => write!(f, "was scaled down from {from} to {to}"),
            Self::ColoursReduced(ColourDepth::One) => {
                f.write_str("had its colours reduced to black and white")
            }
            Self::ColoursReduced(depth) => {
                write!(f, "was reduced to {} colours", 1_u32 << *depth as u8)
            }
            Self::TransparencyLost => {
                f.write_str("lost its transparency, which a black and white picture cannot keep")
            }
            Self::FirstImageOnly => f.write_str("holds several images, and only the first is used"),
            Self::SingleImage => f.write_str("holds only one image, so the animation will not move"),
            Self::DelaysChanged => f.write_str(
                "had its delays rounded: a display counts them in tenths of a second, from 0.1 to 12.7",
            ),
        }
    }
}
