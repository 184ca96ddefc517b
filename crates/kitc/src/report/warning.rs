//! Warnings and notes that concern no line of a source, such as those of the simulator.

use kitc_compile::{Code, Diagnostic, Severity, Sources};
use kitc_play::{Limit, Notice};
use kitc_sim::{Problem, Report};

use super::record::Record;
use super::{MessageFormat, human};
use crate::host::keep::Kept;

pub struct Warning(Diagnostic);

impl Warning {
    pub fn new(code: Code, message: impl ToString, hint: Option<&str>) -> Self {
        let mut diagnostic = Diagnostic::new(code, None, message.to_string());
        diagnostic.hints.extend(hint.map(str::to_owned));
        Self(diagnostic)
    }

    pub fn code(&self) -> Code {
        self.0.code
    }

    pub fn render(self, severity: Severity, format: MessageFormat, colour: bool) -> String {
        let diagnostic = Diagnostic { severity, ..self.0 };
        let sources = Sources::default();
        match format {
            MessageFormat::Short => Record::of(&diagnostic, &sources, None).short(),
            MessageFormat::Json => Record::of(&diagnostic, &sources, None).json(),
            MessageFormat::Human => human::plain(&diagnostic, &sources, colour),
        }
    }
}

impl From<Kept> for Warning {
    fn from(kept: Kept) -> Self {
        Self::new(Code::OutputKept, kept, None)
    }
}

impl From<Report> for Warning {
    fn from(report: Report) -> Self {
        use Problem::*;
        let code = match report.problem {
            EndlessMacro(_) | Overload => Code::SimEndlessMacro,
            NestingTooDeep(_) => Code::SimNesting,
            MissingObject(_) | Undefined(_) => Code::SimUndefined,
            DamagedObject { .. } | DamagedPicture(_) | Undecodable(_) => Code::SimDamaged,
            BadValue { .. } | OutOfRange { .. } => Code::SimBadValue,
            TooManyTouchAreas(_) | SendBufferFull | Asleep => Code::SimDropped,
            Unsimulated(_) | LongText => Code::SimUnsimulated,
        };
        Self::new(code, &report, report.problem.remedy())
    }
}

impl From<&Notice> for Warning {
    fn from(notice: &Notice) -> Self {
        let (code, hint) = match notice.limit {
            Limit::CustomFont { .. } => (
                Code::CustomFont,
                Some("choose a standard font, or draw the text as a picture"),
            ),
            Limit::StoredMacros => (
                Code::StoredMacros,
                Some(
                    "if a key runs the wrong macro, flash a project that has the standard fonts and no macros",
                ),
            ),
            Limit::BareCodes => (Code::StoredMacros, None),
            _ => (Code::NotPlayed, None),
        };
        Self::new(code, notice, hint)
    }
}
