//! What does not work without the display's memory.

use std::collections::HashSet;
use std::fmt;

use kitc_device::{Device, Firmware, Kind, MacroKind, ObjectId, Page};
use kitc_engine::{MAX_TEXT, Problem};

/// Past this many notices, further ones add nothing that a person would read.
const MAX_NOTICES: usize = 200;

pub(crate) type Outcome<T = ()> = Result<T, Limit>;

/// A limit that a project has met. Each is reported once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notice {
    pub limit: Limit,
    /// The macro in which it was first met.
    pub within: Option<ObjectId>,
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.within {
            Some(id) => write!(f, "{id}: {}", self.limit),
            None => self.limit.fmt(f),
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Notices {
    pub new: Vec<Notice>,
    seen: HashSet<Limit>,
}

impl Notices {
    pub fn add(&mut self, limit: Limit, within: Option<ObjectId>) {
        // An export fails for a loop, so that one must never be dropped.
        let has_room = self.seen.len() < MAX_NOTICES || matches!(limit, Limit::Loop(_));
        if has_room && self.seen.insert(limit.clone()) {
            self.new.push(Notice { limit, within });
        }
    }
}

impl From<Problem> for Limit {
    fn from(problem: Problem) -> Self {
        match problem {
            Problem::EndlessMacro(id) => Self::Loop(id),
            Problem::NestingTooDeep(id) => Self::TooDeep(id),
            Problem::MissingObject(id) => Self::Missing(id.on(Page::BASE)),
            Problem::LongText => Self::LongText(MAX_TEXT),
            Problem::Undecodable(_) | Problem::Unsimulated(_) => Self::RawBytes,
            problem => Self::Failed(problem),
        }
    }
}

/// `letters` are those of a command.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum Limit {
    #[error(
        "{font} is a custom font, and a font cannot be sent with the text; the display's own font {stand_in} is used instead"
    )]
    CustomFont { font: ObjectId, stand_in: u8 },
    #[error(
        "fonts that have the measures of a standard font are taken for it, so characters that you changed in them do not show"
    )]
    SimilarFonts,
    #[error(
        "{object} is the project's own, but lines and bar graphs can only use what the display stores; its number {stand_in} is used instead"
    )]
    CustomTile { object: ObjectId, stand_in: u8 },
    #[error("the screen saver can only show a stored picture; it shows the star field instead")]
    SaverPicture,
    #[error("a text with its stored strings is cut after {0} characters")]
    LongText(usize),
    #[error("the project has no {0}, so the command that needs it is left out")]
    Missing(ObjectId),
    #[error("{0}, so it is left out")]
    Failed(Problem),
    #[error(
        "bytes that are no documented command are left out, since they could write the display's memory"
    )]
    RawBytes,
    #[error("#{letters} is left out, since it would store a setting in the display")]
    Persistent { letters: &'static str },
    #[error("#{letters} is left out, since it would cut the connection")]
    Disconnects { letters: &'static str },
    #[error(
        "#{letters} needs firmware {since}, which is newer than the display's, so it is left out"
    )]
    TooNew {
        letters: &'static str,
        since: Firmware,
    },
    #[error("#{letters} reports on what the display stores, not on this project")]
    DescribesMemory { letters: &'static str },
    #[error("the eDIP320's hardcopy is left out, since its format is not documented")]
    UnknownHardcopy,
    #[error(
        "{0} calls itself without end, so it is stopped: at once, or if it waits, by the next input"
    )]
    Loop(ObjectId),
    #[error("the call of {0} is left out, since a display nests only {depth} macros", depth = Device::CALL_DEPTH)]
    TooDeep(ObjectId),
    #[error(
        "instrument {0} has no user value and follows no channel or brightness, since that takes an unused bar graph and an opaque spot of the dial to hide it"
    )]
    NoHelperBar(u8),
    #[error(
        "the project uses so many touch codes that none is left to follow a key's pressed look, so that look is not shown"
    )]
    NoSpareCodes,

    #[error("the project has no {0}, so nothing starts it")]
    NoStart(ObjectId),
    #[error("the {} is never run, since the display does not report that event", Kind::Macro(*.0))]
    UnreportedEvent(MacroKind),
    #[error("the display does not report the release of a key, so {0} runs right after each press")]
    UnreportedRelease(ObjectId),
    #[error(
        "what the display stores stays in force: where it has a macro for a touch code, a menu code or an input, it runs that one and kitc hears nothing"
    )]
    StoredMacros,
    #[error(
        "a KIT sends each key as one bare byte, so whatever its stored macros send is taken for keys too"
    )]
    BareCodes,
    #[error("the display did not answer #{letters}, so the macro goes on without the answer")]
    NoAnswer { letters: &'static str },

    #[error(
        "#{letters} is left out, since it runs stored macros later; the firmware has to send their streams at the right time"
    )]
    Timed { letters: &'static str },
    #[error(
        "#{letters} is left out, since it assigns a stored macro; the firmware has to choose the stream for that event"
    )]
    Assigned { letters: &'static str },
    #[error(
        "#NM becomes #NS; the firmware gets the item's number, and has to send the menu macro's stream"
    )]
    MenuChoice,
    #[error(
        "a stream shows one frame of an animation, counted from its start; only `kitc run` plays it"
    )]
    StillAnimation,
    #[error(
        "a stream draws a key once, so its pressed picture or border does not follow a touch; `kitc run` does that"
    )]
    StillKeys,
    #[error("#{letters} is left out, since only `kitc run` follows an instrument's value")]
    StillInstrument { letters: &'static str },
    #[error(
        "a stream is made for one page and all macros enabled; the firmware has to keep track of what #{letters} changes"
    )]
    Routing { letters: &'static str },
    #[error(
        "the stream is made for `{0}`, but other macros leave that different; repeat the command in this macro"
    )]
    Assumes(String),
}
