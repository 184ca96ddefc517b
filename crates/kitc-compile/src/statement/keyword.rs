//! The directives, in all their spellings.

use kitc_device::{Kind, MacroKind};
use kitc_syntax::fold_name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keyword {
    Include,
    Path,
    Destination,
    CodeTable,
    Simulation,
    Transfer(TransferKeyword),
    Macro {
        kind: MacroKind,
        misspelt: bool,
    },
    /// kitc's own: bytes for a macro that are no known command.
    RawBytes,
    String,
    Font,
    WinFont,
    Picture(Kind),
    PictureOption(PictureOption),
    Compress,
    ExportMacro,
    ExportOverview,
    ExportWinFont,
    LogFontWidth,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TransferKeyword {
    Com(u16),
    Usb,
    AutoScan,
    Rs485Address,
    Verify,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PictureOption {
    MaxSize,
    MaxColorDepth,
    Dithering,
    MakeTransparent,
    RemoveBorder,
    AlphaThreshold,
    DoGamma,
    DoRle,
}

/// Name, the values that follow it, and meaning. Macros and `COMx` are told by their form.
const DIRECTIVES: &[(&str, &str, Keyword)] = {
    use Keyword::*;
    use {self::PictureOption as Pic, TransferKeyword as Via};
    &[
        ("Include", " <file>", Include),
        ("Path", " <folder>", Path),
        ("Destination", " <file>", Destination),
        ("CodeTable", ": number", CodeTable),
        ("Simulation", "", Simulation),
        ("USB", ": baud, \"adapter\"", Transfer(Via::Usb)),
        ("AutoScan", ": 0 or 1", Transfer(Via::AutoScan)),
        ("RS485Adr", ": address", Transfer(Via::Rs485Address)),
        ("Verify", "", Transfer(Via::Verify)),
        ("RawBytes", ": data...", RawBytes),
        ("String", ": number[page], \"text\"", String),
        ("Font", ": number[page], <file>", Font),
        (
            "WinFont",
            ": number[page], \"name\", script, style, regions, size",
            WinFont,
        ),
        ("Pattern", ": number[page], <file>", Picture(Kind::Pattern)),
        (
            "Border",
            ": number[page], <file>, <pressed file>",
            Picture(Kind::Border),
        ),
        (
            "Button",
            ": number[page], <file>, <pressed file>",
            Picture(Kind::Button),
        ),
        ("Picture", ": number[page], <file>", Picture(Kind::Picture)),
        (
            "Animation",
            ": number[page], <file>, ...",
            Picture(Kind::Animation),
        ),
        (
            "Instrument",
            ": number[page], <file>",
            Picture(Kind::Instrument),
        ),
        (
            "MaxSize",
            ": width, height, proportional",
            PictureOption(Pic::MaxSize),
        ),
        ("MaxColorDepth", ": bits", PictureOption(Pic::MaxColorDepth)),
        ("Dithering", ": 0..3", PictureOption(Pic::Dithering)),
        (
            "MakeTransparent",
            ": 0..9",
            PictureOption(Pic::MakeTransparent),
        ),
        ("RemoveBorder", ": 0..4", PictureOption(Pic::RemoveBorder)),
        (
            "AlphaThreshold",
            ": 0..255",
            PictureOption(Pic::AlphaThreshold),
        ),
        ("DoGamma", ": 0 or 1", PictureOption(Pic::DoGamma)),
        ("DoRLE", ": 0..2", PictureOption(Pic::DoRle)),
        ("Compress", ": 0 or 1", Compress),
        ("ExportMacro", ": 0..3, \"C type\", <file>", ExportMacro),
        ("ExportOverview", ": 0..3", ExportOverview),
        ("ExportWinFont", ": 0 or 1", ExportWinFont),
        ("LogFontWidth", ": columns", LogFontWidth),
    ]
};

const GERMAN_KINDS: [(&str, MacroKind); 4] = [
    ("menue", MacroKind::Menu),
    ("menü", MacroKind::Menu),
    ("analoge", MacroKind::Analog),
    ("prozess", MacroKind::Process),
];

impl Keyword {
    pub fn of(word: &str) -> Option<Self> {
        if let Some((.., keyword)) = DIRECTIVES
            .iter()
            .find(|(name, ..)| name.eq_ignore_ascii_case(word))
        {
            return Some(*keyword);
        }
        let word = fold_name(word);
        match word
            .strip_prefix("com")
            .and_then(|number| number.parse().ok())
        {
            Some(number) => Some(Self::Transfer(TransferKeyword::Com(number))),
            None => Self::of_macro(&word),
        }
    }

    /// A kind, then `Macro` or `Makro`. That the vendor lets the second part be misspelt is
    /// confirmed for `TouchMarco`.
    fn of_macro(word: &str) -> Option<Self> {
        let english = MacroKind::ALL.map(|kind| {
            (
                Kind::Macro(kind).directive().trim_end_matches("Macro"),
                kind,
            )
        });
        let (slips, kind) = english
            .iter()
            .chain(&GERMAN_KINDS)
            .filter_map(|&(prefix, kind)| {
                let (start, rest) = word.split_at_checked(prefix.len())?;
                let slips = |right| strsim::osa_distance(rest, right);
                let allowed = if prefix.is_empty() { 1 } else { 2 };
                (start.eq_ignore_ascii_case(prefix) && rest.len() < 8)
                    .then(|| (slips("macro").min(slips("makro")), kind))
                    .filter(|&(slips, _)| slips <= allowed)
            })
            .min()?;
        Some(Self::Macro {
            kind,
            misspelt: slips > 0,
        })
    }

    pub fn signature(self) -> String {
        match self {
            Self::Macro { kind, .. } if kind.is_system() => {
                format!("{}:", Kind::Macro(kind).directive())
            }
            Self::Macro { kind, .. } => format!("{}: number[page]", Kind::Macro(kind).directive()),
            Self::Transfer(TransferKeyword::Com(number)) => format!("COM{number}: baud"),
            _ => {
                let rows = DIRECTIVES.iter().filter(|(.., keyword)| *keyword == self);
                rows.flat_map(|&(name, values, _)| [name, values]).collect()
            }
        }
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        let macros = MacroKind::ALL.map(|kind| Kind::Macro(kind).directive());
        DIRECTIVES.iter().map(|(name, ..)| *name).chain(macros)
    }
}
