//! One row of a display's command table.

use crate::{Call, Evidence, Firmware, Op, Param, Value, action::Optionals, call::join};

/// The chapter of the reference that a command is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    Terminal,
    Screen,
    Text,
    Lines,
    Areas,
    Pictures,
    Animations,
    Clipboard,
    Blinking,
    Bars,
    Instruments,
    Menus,
    Touch,
    Keyboard,
    Macros,
    Backlight,
    Ports,
    Analog,
    System,
}

impl Topic {
    pub fn title(self) -> &'static str {
        match self {
            Self::Terminal => "Terminal",
            Self::Screen => "Whole screen",
            Self::Text => "Text",
            Self::Lines => "Lines and points",
            Self::Areas => "Areas",
            Self::Pictures => "Pictures",
            Self::Animations => "Animations",
            Self::Clipboard => "Clipboard",
            Self::Blinking => "Blinking",
            Self::Bars => "Bar graphs",
            Self::Instruments => "Instruments",
            Self::Menus => "Menus",
            Self::Touch => "Touch",
            Self::Keyboard => "Touch keyboard",
            Self::Macros => "Macros",
            Self::Backlight => "Brightness",
            Self::Ports => "Digital ports",
            Self::Analog => "Analogue channels",
            Self::System => "System",
        }
    }
}

/// A command of one display, with that display's widths and ranges.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Command {
    /// What follows `#` or ESC: one or two characters, upper case.
    pub letters: &'static str,
    pub op: Op,
    pub params: Vec<Param>,
    /// The firmware that introduced it, if not the first.
    pub since: Option<Firmware>,
    pub description: &'static str,
    pub evidence: Evidence,
    pub topic: Topic,
    /// Its place in the display's table.
    pub index: usize,
    pub(crate) optionals: Optionals,
}

impl Command {
    /// How a source writes it: `#GD x1,y1,x2,y2`.
    pub fn signature(&self) -> String {
        let signature = format!("#{} {}", self.letters, join(&self.params, ","));
        signature.trim_end().to_owned()
    }

    /// This command with one value for each parameter.
    pub fn call(&'static self, values: impl IntoIterator<Item = impl Into<Value>>) -> Call {
        let mut call = Call::new(self);
        values.into_iter().for_each(|value| call.push(value.into()));
        call
    }
}
