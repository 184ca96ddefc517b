//! What a display's memory can hold, and how one stored object is named.

use std::fmt;

/// The event that starts a macro.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum MacroKind {
    Normal,
    Touch,
    Menu,
    Port,
    Bit,
    Matrix,
    Analog,
    Process,
    PowerOn,
    Reset,
    Watchdog,
    BrownOut,
    WakeupPin,
    WakeupTouch,
    WakeupI2c,
}

impl MacroKind {
    pub const ALL: [Self; 15] = [
        Self::Normal,
        Self::Touch,
        Self::Menu,
        Self::Port,
        Self::Bit,
        Self::Matrix,
        Self::Analog,
        Self::Process,
        Self::PowerOn,
        Self::Reset,
        Self::Watchdog,
        Self::BrownOut,
        Self::WakeupPin,
        Self::WakeupTouch,
        Self::WakeupI2c,
    ];

    /// A system macro exists once: it has neither number nor page.
    pub fn is_system(self) -> bool {
        self >= Self::PowerOn
    }
}

/// The kind of a stored object. Each kind has its own numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Font,
    Pattern,
    Border,
    Button,
    Picture,
    Animation,
    Instrument,
    String,
    Macro(MacroKind),
}

impl Kind {
    /// Counts the kinds from 0, for a table that has a place for each.
    #[inline]
    pub fn index(self) -> usize {
        match self {
            Self::Font => 0,
            Self::Pattern => 1,
            Self::Border => 2,
            Self::Button => 3,
            Self::Picture => 4,
            Self::Animation => 5,
            Self::Instrument => 6,
            Self::String => 7,
            Self::Macro(kind) => 8 + kind as usize,
        }
    }

    pub fn is_system_macro(self) -> bool {
        matches!(self, Self::Macro(kind) if kind.is_system())
    }

    /// The directive that defines such an object in a source.
    pub fn directive(self) -> &'static str {
        self.names().0
    }

    /// The kind in a sentence: "touch macro".
    pub fn noun(self) -> &'static str {
        self.names().1
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Font => ("Font", "font"),
            Self::Pattern => ("Pattern", "pattern"),
            Self::Border => ("Border", "border"),
            Self::Button => ("Button", "button"),
            Self::Picture => ("Picture", "picture"),
            Self::Animation => ("Animation", "animation"),
            Self::Instrument => ("Instrument", "instrument"),
            Self::String => ("String", "string"),
            Self::Macro(kind) => match kind {
                MacroKind::Normal => ("Macro", "macro"),
                MacroKind::Touch => ("TouchMacro", "touch macro"),
                MacroKind::Menu => ("MenuMacro", "menu macro"),
                MacroKind::Port => ("PortMacro", "port macro"),
                MacroKind::Bit => ("BitMacro", "bit macro"),
                MacroKind::Matrix => ("MatrixMacro", "matrix macro"),
                MacroKind::Analog => ("AnalogMacro", "analog macro"),
                MacroKind::Process => ("ProcessMacro", "process macro"),
                MacroKind::PowerOn => ("PowerOnMacro", "power-on macro"),
                MacroKind::Reset => ("ResetMacro", "reset macro"),
                MacroKind::Watchdog => ("WatchdogMacro", "watchdog macro"),
                MacroKind::BrownOut => ("BrownOutMacro", "brown-out macro"),
                MacroKind::WakeupPin => ("WakeupPinMacro", "pin wake-up macro"),
                MacroKind::WakeupTouch => ("WakeupTouchMacro", "touch wake-up macro"),
                MacroKind::WakeupI2c => ("WakeupI2CMacro", "I2C wake-up macro"),
            },
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.noun())
    }
}

/// One of up to 16 sets of objects. An object that a page lacks is taken from page 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Page(u8);

impl Page {
    pub const BASE: Self = Self(0);
    pub const COUNT: u8 = 16;

    pub fn new(number: u8) -> Option<Self> {
        (number < Self::COUNT).then_some(Self(number))
    }

    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT).map(Self)
    }

    pub fn number(self) -> u8 {
        self.0
    }
}

impl fmt::Display for Page {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Names one stored object. A system macro has number 0 on page 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ObjectId {
    pub kind: Kind,
    pub number: u8,
    pub page: Page,
}

impl ObjectId {
    /// The object of this number on page 0.
    pub fn new(kind: Kind, number: u8) -> Self {
        Self {
            kind,
            number,
            page: Page::BASE,
        }
    }

    pub fn system(kind: MacroKind) -> Self {
        Self::new(Kind::Macro(kind), 0)
    }

    pub fn on(self, page: Page) -> Self {
        Self { page, ..self }
    }
}

impl fmt::Display for ObjectId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind.fmt(f)?;
        if !self.kind.is_system_macro() {
            write!(f, " {}", self.number)?;
        }
        if self.page != Page::BASE {
            write!(f, "[{}]", self.page)?;
        }
        Ok(())
    }
}
