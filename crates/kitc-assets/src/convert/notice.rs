//! What a conversion changed about a picture.

use std::fmt;

use crate::{ColourDepth, Rgb, Size};

/// Displays as a clause that follows the name of [its file](Self::file).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notice {
    Trimmed {
        from: Size,
        to: Size,
    },
    Scaled {
        from: Size,
        to: Size,
    },
    ColoursReduced(ColourDepth),
    TransparencyLost,
    FirstImageOnly,
    SingleImage,
    DelaysChanged,
    ProfileIgnored,
    FlatColourDithered(Rgb),
    HardEdges {
        file: usize,
    },
    ShapeAsInk {
        file: usize,
    },
    Transparent,
    DrawsNothing {
        file: usize,
    },
    TooFaint {
        file: usize,
        alpha: u8,
        is_one_bit: bool,
    },
    TooThin {
        file: usize,
    },
    NeedleInvisible,
    NeedleOffDial,
}

impl Notice {
    /// Whether the user probably wants something else; if not, the options asked for the change.
    pub fn is_warning(self) -> bool {
        matches!(
            self,
            Self::TransparencyLost
                | Self::FirstImageOnly
                | Self::SingleImage
                | Self::DrawsNothing { .. }
                | Self::TooFaint { .. }
                | Self::TooThin { .. }
                | Self::NeedleInvisible
                | Self::NeedleOffDial
        )
    }

    /// Which of the files given it is about, counted from 0.
    pub fn file(self) -> usize {
        match self {
            Self::HardEdges { file }
            | Self::ShapeAsInk { file }
            | Self::DrawsNothing { file }
            | Self::TooFaint { file, .. }
            | Self::TooThin { file } => file,
            Self::NeedleInvisible | Self::NeedleOffDial => 1,
            _ => 0,
        }
    }

    /// What to write in a source to get something else.
    pub fn remedy(self) -> Option<String> {
        const MATTE: &str = "`Matte: $RRGGBB` above this line";
        Some(match self {
            Self::ProfileIgnored => "`DoGamma: 1` above this line converts its colours to sRGB".to_owned(),
            Self::FlatColourDithered(_) => "`Dithering: 0` above this line keeps it flat; a `Matte` does too, and still dithers gradients".to_owned(),
            Self::HardEdges { .. } => format!("{MATTE} blends them onto the colour behind the picture"),
            Self::TooFaint { alpha, is_one_bit, .. } => {
                let threshold = format!("`AlphaThreshold: {}`", alpha.div_ceil(2));
                match is_one_bit {
                    true => format!("{threshold} above this line draws its shape"),
                    false => format!("{MATTE} blends it onto the colour behind it, and {threshold} makes it solid"),
                }
            }
            Self::TooThin { .. } => format!("draw it with thicker lines, or keep them with {MATTE}"),
            Self::NeedleInvisible => "draw it pointing up from the centre of its picture, at the scale of the dial".to_owned(),
            Self::NeedleOffDial => format!("{MATTE} fills the dial there with the colour behind it"),
            _ => return None,
        })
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
            Self::ProfileIgnored => f.write_str("has a colour profile other than sRGB, which is ignored, so its colours shift"),
            Self::FlatColourDithered(colour) => write!(f, "had its flat colour {colour} dithered, so it differs from the same colour set with #FP"),
            Self::HardEdges { .. } => f.write_str("has soft edges, which are stored jagged"),
            Self::ShapeAsInk { .. } => f.write_str("is too light to set any pixel, so its shape is drawn instead"),
            Self::Transparent => f.write_str("is transparent throughout"),
            Self::DrawsNothing { .. } => f.write_str("draws nothing within its bounds, so the stored picture is empty"),
            Self::TooFaint { alpha, .. } => {
                let percent = ((u32::from(*alpha) * 100 + 127) / 255).max(1);
                write!(f, "is at most {percent}% opaque, so the stored picture is empty")
            }
            Self::TooThin { .. } => f.write_str("has only lines that vanish when it is scaled down, so the stored picture is empty"),
            Self::NeedleInvisible => f.write_str("shows on the dial in no position"),
            Self::NeedleOffDial => f.write_str("moves over transparent parts of the dial, where it may leave traces"),
        }
    }
}
