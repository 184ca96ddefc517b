//! The compiler options that steer picture conversion. Values and defaults are documented by the
//! vendor, but for the matte, the options of SVG and the sweep of a gauge, which are kitc's own.

use crate::stored::MonoFormat;
use crate::{AssetError, ErrorKind, Rgb, Size, limits};

/// How a display stores pictures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PictureFormat {
    /// Colour displays.
    G16,
    /// Monochrome, eight pixels of a row in a byte.
    Blh,
    /// Monochrome, eight pixels of a column in a byte.
    Blv,
}

impl PictureFormat {
    /// `None` for the colour format.
    pub fn mono(self) -> Option<MonoFormat> {
        match self {
            Self::G16 => None,
            Self::Blh => Some(MonoFormat::Blh),
            Self::Blv => Some(MonoFormat::Blv),
        }
    }
}

/// The options in force where a picture is defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PictureOptions {
    pub max_size: MaxSize,
    pub max_colour_depth: ColourDepth,
    pub dithering: Dithering,
    pub make_transparent: MakeTransparent,
    pub remove_border: RemoveBorder,
    pub alpha_threshold: AlphaThreshold,
    pub gamma: Gamma,
    pub rle: Rle,
    /// The colour behind the pictures, onto which their soft edges are blended.
    pub matte: Option<Rgb>,
    pub svg: SvgOptions,
}

impl PictureOptions {
    /// The defaults for a display with this screen.
    pub fn new(screen: Size) -> Self {
        Self {
            max_size: MaxSize {
                size: screen,
                proportional: true,
            },
            max_colour_depth: ColourDepth::default(),
            dithering: Dithering::default(),
            make_transparent: MakeTransparent::default(),
            remove_border: RemoveBorder::default(),
            alpha_threshold: AlphaThreshold::default(),
            gamma: Gamma::default(),
            rle: Rle::default(),
            matte: None,
            svg: SvgOptions::default(),
        }
    }

    /// The options that apply to a picture in `format`. One bit has no room for a blended edge.
    pub(crate) fn for_format(mut self, format: PictureFormat) -> Self {
        if format.mono().is_some() {
            self.max_colour_depth = ColourDepth::One;
        }
        self.matte = self
            .matte
            .filter(|_| self.max_colour_depth != ColourDepth::One);
        self
    }

    /// The source lines for the vendor's compiler that turn `current` into these options.
    pub fn directives_from(&self, current: &Self) -> Vec<String> {
        let before = current.directives();
        let mut lines = Vec::from(self.directives());
        lines.retain(|line| !before.contains(line));
        lines
    }

    fn directives(&self) -> [String; 8] {
        let MaxSize { size, proportional } = self.max_size;
        let proportional = u8::from(proportional);
        [
            format!("MaxSize: {},{},{proportional}", size.width, size.height),
            self.max_colour_depth.directive(),
            self.dithering.directive(),
            self.make_transparent.directive(),
            self.remove_border.directive(),
            format!("AlphaThreshold: {}", self.alpha_threshold.0),
            self.gamma.directive(),
            self.rle.directive(),
        ]
    }
}

fn invalid(option: &str, value: i32, choices: &str) -> AssetError {
    AssetError::new(
        ErrorKind::InvalidOption,
        format!("{option} cannot be {value}"),
        format!("use {choices}"),
    )
}

/// `MaxSize`: a picture that is wider or higher is scaled down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MaxSize {
    pub size: Size,
    /// Whether the picture keeps its shape; if not, it gets exactly `size`.
    pub proportional: bool,
}

impl MaxSize {
    pub fn new(width: i32, height: i32, proportional: i32) -> Result<Self, AssetError> {
        let side = |name, value| {
            u16::try_from(value)
                .ok()
                .filter(|side| *side > 0)
                .ok_or_else(|| invalid(name, value, "1 to 65535 pixels"))
        };
        let size = Size::new(
            side("the width of MaxSize", width)?,
            side("the height of MaxSize", height)?,
        );
        match proportional {
            0 | 1 => Ok(Self {
                size,
                proportional: proportional == 1,
            }),
            other => Err(invalid(
                "the third value of MaxSize",
                other,
                "1 (keep the proportions) or 0 (scale to exactly this size)",
            )),
        }
    }
}

/// `SvgSize` and `SvgColor`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SvgOptions {
    /// The box that a drawing is fitted into. A side of 0 sets no bound.
    pub size: Size,
    /// What `currentColor` stands for, and what it does in the second of two files.
    pub colours: [Rgb; 2],
}

impl SvgOptions {
    pub fn set_size(&mut self, width: i32, height: i32) -> Result<(), AssetError> {
        let side = |name, value| {
            let side = u16::try_from(value)
                .ok()
                .filter(|side| *side <= limits::MAX_SIDE);
            side.ok_or_else(|| {
                invalid(
                    name,
                    value,
                    &format!(
                        "1 to {} pixels, or 0 to leave it to the drawing",
                        limits::MAX_SIDE
                    ),
                )
            })
        };
        self.size = Size::new(
            side("the width of SvgSize", width)?,
            side("the height of SvgSize", height)?,
        );
        Ok(())
    }

    /// From the numbers in a source, where -1 stands for the default, black.
    pub fn set_colours(&mut self, values: [i32; 2]) -> Result<(), AssetError> {
        let [first, second] = values.map(|value| Rgb::new("SvgColor", value));
        self.colours = [first?, second?].map(Option::unwrap_or_default);
        Ok(())
    }

    /// The colour for file `index` of an object that has `count`.
    pub fn colour(&self, index: usize, count: usize) -> Rgb {
        self.colours[usize::from(index == 1 && count == 2)]
    }

    /// The size at which a drawing is drawn, before `MaxSize` has its say.
    pub(crate) fn size_of(&self, own: [f32; 2]) -> Size {
        let bounds = [self.size.width, self.size.height].into_iter().zip(own);
        let factors = bounds
            .filter(|(bound, _)| *bound > 0)
            .map(|(bound, own)| f32::from(bound) / own);
        // A drawing's units may be far smaller than pixels.
        let largest = f32::from(limits::MAX_SIDE) / own[0].max(own[1]);
        let factor = factors.reduce(f32::min).unwrap_or(1.0).min(largest);
        let [width, height] = own.map(|side| (side * factor).round().max(1.0) as u16);
        Size::new(width, height)
    }
}

/// Where the needle of a `Gauge` goes, in degrees clockwise from straight up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sweep {
    pub start: i16,
    pub end: i16,
    /// At least 2.
    pub positions: u8,
}

impl Sweep {
    pub fn new(start: i32, end: i32, positions: i32) -> Result<Self, AssetError> {
        let angle = |name, value| match value {
            -720..=720 => Ok(value as i16),
            _ => Err(invalid(
                name,
                value,
                "-720 to 720 degrees, clockwise from straight up",
            )),
        };
        let (start, end) = (
            angle("the start of a gauge", start)?,
            angle("the end of a gauge", end)?,
        );
        if !(1..=360).contains(&start.abs_diff(end)) {
            return Err(AssetError::new(
                ErrorKind::InvalidOption,
                format!("the needle cannot turn by {} degrees", start.abs_diff(end)),
                "put the start and the end 1 to 360 degrees apart, as in -135, 135",
            ));
        }
        match positions {
            2..=255 => Ok(Self {
                start,
                end,
                positions: positions as u8,
            }),
            _ => Err(invalid("the number of positions", positions, "2 to 255")),
        }
    }

    /// The angle of a position, counted from 0.
    pub(crate) fn angle(self, position: u8) -> f64 {
        let turned = f64::from(self.end - self.start) * f64::from(position);
        f64::from(self.start) + turned / f64::from(self.positions.max(2) - 1)
    }
}

/// `AlphaThreshold`: a pixel with less alpha is transparent; 0 ignores the alpha channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AlphaThreshold(pub u8);

impl AlphaThreshold {
    pub fn new(value: i32) -> Result<Self, AssetError> {
        let choices = "0 (ignore the alpha channel) or a level from 1 to 255";
        u8::try_from(value)
            .map(Self)
            .map_err(|_| invalid("AlphaThreshold", value, choices))
    }
}

impl Default for AlphaThreshold {
    fn default() -> Self {
        Self(128)
    }
}

/// An option that is one number out of a list.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident, $directive:literal {
        $($(#[$attribute:meta])* $variant:ident = $value:literal $meaning:literal,)+
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum $name {
            $(#[doc = $meaning] $(#[$attribute])* $variant = $value,)+
        }

        impl $name {
            /// From the number that a source gives.
            pub fn new(value: i32) -> Result<Self, AssetError> {
                match value {
                    $($value => Ok(Self::$variant),)+
                    _ => {
                        let choices = [$(concat!($value, " (", $meaning, ")")),+];
                        Err(invalid($directive, value, &format!("one of {}", choices.join(", "))))
                    }
                }
            }

            fn directive(self) -> String {
                format!("{}: {}", $directive, self as u8)
            }
        }
    };
}

choice! {
    /// Bits per pixel, and the option `MaxColorDepth`.
    ColourDepth, "MaxColorDepth" {
        One = 1 "black and white",
        Four = 4 "16 colours",
        Eight = 8 "256 colours",
        #[default]
        Sixteen = 16 "65536 colours",
    }
}

choice! {
    /// `Dithering`: which sources are dithered when they lose colours.
    Dithering, "Dithering" {
        Off = 0 "never",
        #[default]
        TrueColour = 1 "true-colour pictures",
        Palette = 2 "pictures with a palette",
        All = 3 "both",
    }
}

choice! {
    /// `MakeTransparent`: where to pick the colour that turns transparent.
    MakeTransparent, "MakeTransparent" {
        #[default]
        Off = 0 "off",
        TopLeft = 1 "top left",
        TopCenter = 2 "top centre",
        TopRight = 3 "top right",
        MiddleLeft = 4 "middle left",
        Center = 5 "centre",
        MiddleRight = 6 "middle right",
        BottomLeft = 7 "bottom left",
        BottomCenter = 8 "bottom centre",
        BottomRight = 9 "bottom right",
    }
}

choice! {
    /// `RemoveBorder`: which margin is cut from a single picture.
    RemoveBorder, "RemoveBorder" {
        Off = 0 "off",
        Plain = 1 "a margin of one colour",
        PlainIfTooLarge = 2 "the same, if the picture exceeds MaxSize",
        Transparent = 3 "a transparent margin",
        #[default]
        TransparentIfTooLarge = 4 "the same, if the picture exceeds MaxSize",
    }
}

choice! {
    /// `DoGamma`: what to do with the gamma or the colour profile that a file states.
    Gamma, "DoGamma" {
        #[default]
        Ignore = 0 "ignore a file's gamma and colour profile",
        Apply = 1 "apply them",
    }
}

choice! {
    /// `DoRLE`: whether an image is run-length coded.
    Rle, "DoRLE" {
        Off = 0 "never compress",
        On = 1 "always compress",
        #[default]
        Auto = 2 "compress where it saves memory",
    }
}
