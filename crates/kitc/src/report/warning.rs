//! Warnings and notes that concern no line of a source, such as those of the simulator.

use kitc_compile::{Code, Diagnostic, Severity, Sources};
use kitc_play::{Limit, Notice};
use kitc_sim::{Problem, Report};

use super::record::Record;
use super::{MessageFormat, human};
use crate::host::keep::Kept;

pub struct Warning {
    pub code: Code,
    pub message: String,
    pub hint: Option<&'static str>,
}

impl Warning {
    pub fn render(self, severity: Severity, format: MessageFormat, colour: bool) -> String {
        let hints = self.hint.into_iter().map(str::to_owned).collect();
        let diagnostic = Diagnostic {
            severity,
            hints,
            ..Diagnostic::new(self.code, None, self.message)
        };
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
        Self {
            code: Code::OutputKept,
            message: kept.to_string(),
            hint: None,
        }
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
            Unsimulated(_) => Code::SimUnsimulated,
        };
        Self {
            code,
            message: report.to_string(),
            hint: report.problem.remedy(),
        }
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
        Self {
            code,
            message: notice.to_string(),
            hint,
        }
    }
}
