//! The displays' colour.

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
