//! The displays' colour, and the one that a source writes.

use std::fmt;

use crate::{AssetError, ErrorKind};

/// A colour of 24 bits. It displays as a source writes it: `$RRGGBB`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    pub const BLACK: Self = Self([0; 3]);

    /// From the number that a source gives for `option`; -1 stands for none.
    pub fn new(option: &str, value: i32) -> Result<Option<Self>, AssetError> {
        match value.to_be_bytes() {
            [0, colour @ ..] => Ok(Some(Self(colour))),
            _ if value == -1 => Ok(None),
            _ => Err(AssetError::new(
                ErrorKind::InvalidOption,
                format!("{option} cannot be {value}"),
                "use a colour from $000000 to $FFFFFF, or -1 to switch it off",
            )),
        }
    }

    /// This colour with an opacity of `alpha`, seen in front of `under`.
    pub fn blend(self, under: Self, alpha: u8) -> Self {
        let alpha = u32::from(alpha);
        Self(std::array::from_fn(|n| {
            ((u32::from(self.0[n]) * alpha + u32::from(under.0[n]) * (255 - alpha) + 127) / 255)
                as u8
        }))
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "${red:02X}{green:02X}{blue:02X}")
    }
}

/// A colour as the displays store it: five bits of red, six of green, five of blue.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Rgb565(pub u16);

impl Rgb565 {
    pub const BLACK: Self = Self(0);
    pub const WHITE: Self = Self(0xFFFF);

    /// Drops the low bits, as the vendor's compiler does (confirmed on instruments).
    pub const fn from_rgb([red, green, blue]: [u8; 3]) -> Self {
        Self((red as u16 >> 3) << 11 | (green as u16 >> 2) << 5 | blue as u16 >> 3)
    }

    /// Repeats the high bits in the low ones, so that white is white and `from_rgb` undoes it.
    pub const fn to_rgb(self) -> [u8; 3] {
        let red = (self.0 >> 11) as u8;
        let green = (self.0 >> 5) as u8 & 0x3F;
        let blue = self.0 as u8 & 0x1F;
        [
            red << 3 | red >> 2,
            green << 2 | green >> 4,
            blue << 3 | blue >> 2,
        ]
    }
}
