//! What there is to say when a project is played or exported instead of stored.

use kitc_play::{Limit, Notice};

use super::{MessageFormat, warning};
use crate::failure::Problem;
use crate::host::terminal;

pub fn limit(notice: &Notice, format: MessageFormat) -> String {
    let (code, hint) = match notice.limit {
        Limit::CustomFont { .. } => (
            "custom-font",
            Some("choose a standard font, or draw the text as a picture"),
        ),
        Limit::StoredMacros => (
            "stored-macros",
            Some(
                "if a key runs the wrong macro, flash a project that has the standard fonts and no macros",
            ),
        ),
        Limit::BareCodes => ("stored-macros", None),
        _ => ("not-played", None),
    };
    let problem = Problem {
        code,
        message: notice.to_string(),
        hints: Vec::from_iter(hint.map(str::to_owned)),
    };
    warning(&problem, format, terminal::has_colour())
}
