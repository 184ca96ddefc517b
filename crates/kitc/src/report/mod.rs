//! Diagnostics as text, for people and for programs.

mod human;
mod record;
#[cfg(feature = "cli")]
mod warning;

use std::path::Path;

use kitc_compile::{Outcome, Severity};
use miette::{GraphicalReportHandler, GraphicalTheme};

#[cfg(feature = "cli")]
pub use self::human::render as with_sources;
use self::record::Record;
#[cfg(feature = "cli")]
pub use self::warning::Warning;
use crate::failure::Problem;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum MessageFormat {
    /// With the lines of source
    #[default]
    Human,
    /// One line each, as editors expect: file:line:column
    Short,
    /// One JSON object a line
    Json,
}

/// Everything that a build of `source` has to say.
pub fn diagnostics(
    outcome: &Outcome,
    source: &Path,
    format: MessageFormat,
    colour: bool,
) -> String {
    let records = outcome
        .diagnostics
        .iter()
        .map(|diagnostic| Record::of(diagnostic, &outcome.sources, Some(source)));
    match format {
        MessageFormat::Short => records.map(|record| record.short()).collect(),
        MessageFormat::Json => records.map(|record| record.json()).collect(),
        MessageFormat::Human => {
            human::render(&outcome.diagnostics, &outcome.sources, colour)
                + &conclusion(outcome, source)
        }
    }
}

fn conclusion(outcome: &Outcome, source: &Path) -> String {
    match outcome
        .diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.severity == Severity::Error)
        .count()
    {
        0 | 1 => String::new(),
        errors => format!("{} has {errors} errors\n", source.display()),
    }
}

pub fn problem(problem: &Problem, format: MessageFormat, colour: bool) -> String {
    let record = Record::of_problem(problem);
    match format {
        MessageFormat::Short => record.short(),
        MessageFormat::Json => record.json(),
        MessageFormat::Human => {
            let theme = if colour {
                GraphicalTheme::unicode()
            } else {
                GraphicalTheme::unicode_nocolor()
            };
            let mut text = String::new();
            let handler = GraphicalReportHandler::new_themed(theme).with_wrap_lines(false);
            handler
                .render_report(&mut text, problem)
                .map_or_else(|_| record.short(), |()| text)
        }
    }
}

/// Control characters from a file must not reach the terminal. Each is replaced by a character of
/// the same length in UTF-8, so that byte offsets into the text stay right.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let is_unsafe = character.is_control() || matches!(character, '\u{2028}' | '\u{2029}');
        shown.push(match character.len_utf8() {
            _ if !is_unsafe || matches!(character, '\n' | '\t') => character,
            1 => '?',
            2 => '¿',
            _ => char::REPLACEMENT_CHARACTER,
        });
    }
    shown
}
