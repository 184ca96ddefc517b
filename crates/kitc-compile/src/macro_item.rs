//! The lines of a macro.

use kitc_assets::Size;
use kitc_device::{Call, Command};
use kitc_syntax::Span;

use crate::Place;
use crate::text::Text;

pub(crate) enum MacroItem {
    Command(MacroCommand),
    Raw(Vec<u8>),
    /// A line with an error, and its command if that much could be read.
    Faulty(Option<&'static Command>),
}

impl MacroItem {
    pub fn command(&self) -> Option<&MacroCommand> {
        match self {
            Self::Command(command) => Some(command),
            _ => None,
        }
    }
}

pub struct MacroCommand {
    /// Its text is in the display's codes, and is empty until the font is known.
    pub call: Call,
    pub place: Place,
    pub(crate) value_spans: ValueSpans,
    /// Whether its values fit their bytes, so that the call can be encoded.
    pub is_encoded: bool,
    pub(crate) text: Option<Text>,
    /// Of an inline picture.
    pub(crate) picture_size: Option<Size>,
}

impl MacroCommand {
    pub fn value_place(&self, index: usize) -> Place {
        let span = self.value_spans.get(index, self.place.span);
        let span = span.filter(|_| index < self.call.command.params.len());
        Place {
            span: span.unwrap_or(self.place.span),
            ..self.place
        }
    }

    pub fn text_place(&self) -> Place {
        self.value_place(self.call.command.params.len().saturating_sub(1))
    }
}

/// As many values as fit beside a pointer. Few commands have more.
const SHORT_VALUES: usize = 7;

/// Where each value of a command stands. There are too many commands to give each a list.
pub(crate) enum ValueSpans {
    /// Starts and ends, counted from the command's start.
    Short([[u8; 2]; SHORT_VALUES]),
    Long(Box<LongSpans>),
}

pub(crate) struct LongSpans(Vec<Span>);

impl ValueSpans {
    pub fn new(command: Span, values: usize) -> Self {
        if values <= SHORT_VALUES && u8::try_from(command.range().len()).is_ok() {
            Self::Short(Default::default())
        } else {
            Self::Long(LongSpans(vec![command; values]).into())
        }
    }

    /// `value` lies within `command`.
    #[inline]
    pub fn set(&mut self, index: usize, value: Span, command: Span) {
        match self {
            Self::Short(offsets) => {
                offsets[index] =
                    [value.start(), value.end()].map(|at| (at - command.start()) as u8);
            }
            Self::Long(spans) => spans.0[index] = value,
        }
    }

    fn get(&self, index: usize, command: Span) -> Option<Span> {
        match self {
            Self::Short(offsets) => {
                let [start, end] = offsets
                    .get(index)?
                    .map(|at| command.start() + usize::from(at));
                Some(Span::new(start, end))
            }
            Self::Long(spans) => spans.0.get(index).copied(),
        }
    }
}
