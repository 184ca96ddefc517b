//! Warnings and notes that do not come from the compiler, such as those of the simulator.

use kitc_compile::{Analysis, Code, Diagnostic, Place, Severity, Sources};
use kitc_play::{Limit, Notice};
use kitc_sim::Report;

use super::record::Record;
use super::{MessageFormat, human};
use crate::host::keep::Kept;
use kitc_scenario::{code_of, place_of_command};

/// With the sources that its place lies in, if it has one.
pub struct Warning(Diagnostic, Sources);

impl Warning {
    pub fn new(code: Code, message: impl ToString, hint: Option<&str>) -> Self {
        let mut diagnostic = Diagnostic::new(code, None, message.to_string());
        diagnostic.hints.extend(hint.map(str::to_owned));
        Self(diagnostic, Sources::default())
    }

    /// With the analysis of the source, it points at the command that was running.
    pub fn of_report(report: Report, analysis: Option<&Analysis>) -> Self {
        let within = report.within;
        let mut warning = Self::from(report);
        if let Some((analysis, position)) = analysis.zip(within) {
            (warning.0.place, warning.1) = (
                place_of_command(analysis, position),
                analysis.sources.clone(),
            );
        }
        warning
    }

    pub fn placed(diagnostic: Diagnostic, sources: &Sources) -> Self {
        Self(diagnostic, sources.clone())
    }

    /// Gives it a place if it has none.
    pub fn or_at(mut self, place: Place, sources: &Sources) -> Self {
        if self.0.place.is_none() {
            (self.0.place, self.1) = (Some(place), sources.clone());
        }
        self
    }

    pub fn code(&self) -> Code {
        self.0.code
    }

    pub fn render(&self, severity: Severity, format: MessageFormat, colour: bool) -> String {
        let diagnostic = Diagnostic {
            severity,
            ..self.0.clone()
        };
        let sources = &self.1;
        match format {
            MessageFormat::Short => Record::of(&diagnostic, sources, None).short(),
            MessageFormat::Json => Record::of(&diagnostic, sources, None).json(),
            MessageFormat::Human => human::render(&[diagnostic], sources, colour),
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
        let code = code_of(&report.problem);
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
