//! The directives, in all their spellings.

use std::fmt;

use kitc_device::{Kind, MacroKind};
use kitc_syntax::fold_name;

pub struct Directive {
    pub name: &'static str,
    /// As a source writes them: `<file>` in angle brackets, and a text in quotes.
    pub parameters: &'static [&'static str],
    pub description: &'static str,
    pub(crate) keyword: Keyword,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keyword {
    Include,
    Path,
    Destination,
    CodeTable,
    Simulation,
    Transfer(TransferKeyword),
    Macro(MacroKind),
    RawBytes,
    String,
    Font,
    WinFont,
    TextFont,
    SmoothText,
    Translations,
    Picture(Kind),
    Gauge,
    PictureOption(PictureOption),
    Compress,
    ExportMacro,
    ExportOverview,
    ExportWinFont,
    LogFontWidth,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TransferKeyword {
    Com,
    Usb,
    AutoScan,
    Rs485Address,
    Verify,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PictureOption {
    MaxSize,
    MaxColourDepth,
    Dithering,
    MakeTransparent,
    RemoveBorder,
    AlphaThreshold,
    DoGamma,
    DoRle,
    Matte,
    SvgSize,
    SvgColour,
}

macro_rules! directives {
    ($($name:literal $parameters:tt $keyword:expr, $description:literal;)*) => {
        pub static DIRECTIVES: &[Directive] = {
            use {Keyword::*, MacroKind as M, self::PictureOption as Pic, TransferKeyword as Via};
            &[$(Directive { name: $name, parameters: &$parameters, description: $description, keyword: $keyword },)*]
        };
    };
}

directives! {
    "Include" ["<file>"] Include, "Reads the file here. An open macro goes on in it, and after it.";
    "Path" ["<folder>"] Path, "Looks for files in this folder first, up to the next `Path` or the end of this file.";
    "Destination" ["<file>"] Destination, "Names the upload file, unless `-o` does.";
    "CodeTable" ["number"] CodeTable, "Selects code table 1 to 255, or none with 0.";
    "Simulation" [] Simulation, "Makes the build mention `kitc sim`.";
    "COMx" ["baud"] Transfer(Via::Com), "Flashes through this serial port, such as `COM3`, at this rate.";
    "USB" ["baud", "\"adapter\""] Transfer(Via::Usb), "Flashes through the USB adapter of this name, at this rate.";
    "AutoScan" ["0 or 1"] Transfer(Via::AutoScan), "Says whether flashing searches for the baud rate of the display.";
    "RS485Adr" ["address"] Transfer(Via::Rs485Address), "Flashes the display that has this address on an RS-485 bus.";
    "Verify" [] Transfer(Via::Verify), "Changes nothing, since kitc always verifies.";
    "RawBytes" ["data..."] RawBytes, "Adds bytes to the open macro without checking them. The vendor's compiler lacks it.";
    "Macro" ["number[page]"] Macro(M::Normal), "Starts a macro that `#MN` runs.";
    "TouchMacro" ["number[page]"] Macro(M::Touch), "Starts a macro that a touch key with this code runs.";
    "MenuMacro" ["number[page]"] Macro(M::Menu), "Starts a macro that a menu item with this code runs.";
    "PortMacro" ["number[page]"] Macro(M::Port), "Starts a macro that runs when the input port takes this value.";
    "BitMacro" ["number[page]"] Macro(M::Bit), "Starts a macro that an edge on one input runs.";
    "MatrixMacro" ["number[page]"] Macro(M::Matrix), "Starts a macro that a key of a matrix keyboard runs.";
    "AnalogMacro" ["number[page]"] Macro(M::Analog), "Starts a macro that a change on an analogue input runs.";
    "ProcessMacro" ["number[page]"] Macro(M::Process), "Starts a macro that a process runs again and again.";
    "PowerOnMacro" [] Macro(M::PowerOn), "Starts the macro that runs at power-on.";
    "ResetMacro" [] Macro(M::Reset), "Starts the macro that runs after an external reset.";
    "WatchdogMacro" [] Macro(M::Watchdog), "Starts the macro that runs after a watchdog reset.";
    "BrownOutMacro" [] Macro(M::BrownOut), "Starts the macro that runs after a drop of the supply voltage.";
    "WakeupPinMacro" [] Macro(M::WakeupPin), "Starts the macro that runs when the wake-up pin ends power-down.";
    "WakeupTouchMacro" [] Macro(M::WakeupTouch), "Starts the macro that runs when a touch ends power-down.";
    "WakeupI2CMacro" [] Macro(M::WakeupI2c), "Starts the macro that runs when the I2C bus ends power-down.";
    "String" ["number[page]", "\"text\""] String, "Stores a text that other texts can name by its number.";
    "Translations" ["<file>", "\"column\"..."] Translations, "Stores the strings of a CSV file, each language on its page. The columns are optional.";
    "Font" ["number[page]", "<file>"] Font, "Stores a font from an FXT, BDF, G16 or FH7 file.";
    "WinFont" ["number[page]", "\"name\"", "script", "style", "regions", "size"] WinFont, "Stores a font that is drawn from a TrueType or OpenType face.";
    "TextFont" ["number[page]", "\"name\"", "size", "regions"] TextFont, "Stores a font with ASCII and all characters that the texts need. The size is its em, and the regions are optional.";
    "SmoothText" ["$RRGGBB"] SmoothText, "Antialiases each `TextFont` below it in this colour, onto the `Matte`. -1 switches it off.";
    "Pattern" ["number[page]", "<file>"] Picture(Kind::Pattern), "Stores a fill pattern.";
    "Border" ["number[page]", "<file>", "<pressed file>"] Picture(Kind::Border), "Stores a border for boxes and keys. The second file is optional.";
    "Button" ["number[page]", "<file>", "<pressed file>"] Picture(Kind::Button), "Stores the picture of a touch key. The second file is optional.";
    "Picture" ["number[page]", "<file>"] Picture(Kind::Picture), "Stores a picture.";
    "Animation" ["number[page]", "<file>", "..."] Picture(Kind::Animation), "Stores an animation, from one file or from a file for each frame.";
    "Instrument" ["number[page]", "<file>"] Picture(Kind::Instrument), "Stores a pointer instrument.";
    "Gauge" ["number[page]", "<dial>", "<needle>", "start", "end", "positions", "\"labels\"", "steps"] Gauge, "Stores an instrument whose needle turns from start to end, in degrees clockwise. Labels and steps are optional.";
    "MaxSize" ["width", "height", "proportional"] PictureOption(Pic::MaxSize), "Scales larger pictures down to this size.";
    "MaxColorDepth" ["bits"] PictureOption(Pic::MaxColourDepth), "Stores pictures with at most this many bits for a pixel.";
    "Dithering" ["0..3"] PictureOption(Pic::Dithering), "Says which pictures are dithered when their colours are reduced.";
    "MakeTransparent" ["0..9"] PictureOption(Pic::MakeTransparent), "Says which colour of a picture becomes transparent.";
    "RemoveBorder" ["0..4"] PictureOption(Pic::RemoveBorder), "Says which plain margin is cut off a picture.";
    "AlphaThreshold" ["0..255"] PictureOption(Pic::AlphaThreshold), "Sets the opacity that divides transparent pixels from solid ones.";
    "DoGamma" ["0 or 1"] PictureOption(Pic::DoGamma), "Says whether the gamma and the colour profile of a file are applied.";
    "DoRLE" ["0..2"] PictureOption(Pic::DoRle), "Says when pictures and fonts are run-length encoded.";
    "Matte" ["$RRGGBB"] PictureOption(Pic::Matte), "Blends the soft edges of the pictures and fonts below it onto this colour. -1 switches it off.";
    "SvgSize" ["width", "height"] PictureOption(Pic::SvgSize), "Draws SVG files as large as fits this size. 0 leaves a side to the drawing.";
    "SvgColor" ["$RRGGBB", "second $RRGGBB"] PictureOption(Pic::SvgColour), "Sets `currentColor` in SVG files. The second is optional, and is for a pressed look or a needle.";
    "Compress" ["0 or 1"] Compress, "Asks for compressed animations. kitc stores full frames and warns.";
    "ExportMacro" ["0..3", "\"C type\"", "<file>"] ExportMacro, "Writes each macro as a C array (1), as bytes (2) or as both (3).";
    "ExportOverview" ["0..3"] ExportOverview, "Writes a BMP sheet of each font (1), each animation (2) or both (3).";
    "ExportWinFont" ["0 or 1"] ExportWinFont, "Writes each `WinFont` and one-bit `TextFont` as an FXT file.";
    "LogFontWidth" ["columns"] LogFontWidth, "Writes the character widths of each font to the source's `.log` file.";
}

const GERMAN_KINDS: [(&str, MacroKind); 4] = [
    ("menue", MacroKind::Menu),
    ("menü", MacroKind::Menu),
    ("analoge", MacroKind::Analog),
    ("prozess", MacroKind::Process),
];

impl Directive {
    /// The directive that a line's first word stands for, in any spelling that is accepted.
    pub fn named(word: &str) -> Option<&'static Self> {
        Self::spelt(word).map(|(directive, _)| directive)
    }

    /// Also says whether the word is misspelt.
    pub(crate) fn spelt(word: &str) -> Option<(&'static Self, bool)> {
        let with = |keyword| DIRECTIVES.iter().find(|own| own.keyword == keyword);
        let com = Keyword::Transfer(TransferKeyword::Com);
        let exact = match com_port(word) {
            Some(_) => with(com),
            None => DIRECTIVES
                .iter()
                .find(|own| own.name.eq_ignore_ascii_case(word) && own.keyword != com),
        };
        exact.map(|directive| (directive, false)).or_else(|| {
            let (slips, kind) = macro_kind(&fold_name(word))?;
            Some((with(Keyword::Macro(kind))?, slips > 0))
        })
    }

    /// The parameters that cannot be left out.
    pub fn due_parameters(&self) -> &'static [&'static str] {
        let optional = match self.keyword {
            Keyword::Gauge | Keyword::ExportMacro => 2,
            Keyword::Picture(Kind::Border | Kind::Button | Kind::Animation)
            | Keyword::PictureOption(PictureOption::SvgColour)
            | Keyword::TextFont
            | Keyword::Translations => 1,
            _ => 0,
        };
        &self.parameters[..self.parameters.len() - optional]
    }

    /// Whether it adds to the open macro, as a command does.
    pub fn is_part_of_macro(&self) -> bool {
        self.keyword == Keyword::RawBytes
    }

    /// The kind of object that it defines.
    pub fn defines(&self) -> Option<Kind> {
        match self.keyword {
            Keyword::Macro(kind) => Some(Kind::Macro(kind)),
            Keyword::String => Some(Kind::String),
            Keyword::Font | Keyword::WinFont | Keyword::TextFont => Some(Kind::Font),
            Keyword::Picture(kind) => Some(kind),
            Keyword::Gauge => Some(Kind::Instrument),
            _ => None,
        }
    }
}

impl fmt::Display for Directive {
    /// The signature: `Font: number[page], <file>`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let separator = match self.parameters.first() {
            Some(first) if first.starts_with('<') => " ",
            Some(_) => ": ",
            None if self.defines().is_some() => ":",
            None => "",
        };
        write!(f, "{}{separator}{}", self.name, self.parameters.join(", "))
    }
}

/// The 3 of `COM3`.
pub(crate) fn com_port(word: &str) -> Option<u16> {
    let (start, number) = word.split_at_checked(3)?;
    number
        .parse()
        .ok()
        .filter(|_| start.eq_ignore_ascii_case("com"))
}

/// Reads a kind and then `Macro` or `Makro`, and counts the typing slips. That the vendor lets the
/// second part be misspelt is confirmed for `TouchMarco`.
fn macro_kind(word: &str) -> Option<(usize, MacroKind)> {
    let english = MacroKind::ALL.map(|kind| {
        (
            Kind::Macro(kind).directive().trim_end_matches("Macro"),
            kind,
        )
    });
    let readings = english
        .iter()
        .chain(&GERMAN_KINDS)
        .filter_map(|&(prefix, kind)| {
            let (start, rest) = word.split_at_checked(prefix.len())?;
            let slips = |right| strsim::osa_distance(rest, right);
            let allowed = if prefix.is_empty() { 1 } else { 2 };
            (start.eq_ignore_ascii_case(prefix) && rest.len() < 8)
                .then(|| (slips("macro").min(slips("makro")), kind))
                .filter(|&(slips, _)| slips <= allowed)
        });
    readings.min()
}
