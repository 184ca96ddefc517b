//! A driver in C. Its fixed files are written for a project called `panel`.

mod commands;
mod tables;

use super::{Driver, DriverFile};
use crate::{Language, Sheet};

macro_rules! fixed {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../../driver/c/", $name)))),*]
    };
}

/// Every display gets all of them, so that a build can list them.
const FIXED: [(&str, &str); 13] = fixed![
    "kitc_types.h",
    "panel_addresses.c",
    "panel_display.h",
    "panel_driver.h",
    "panel_events.c",
    "panel_identity.c",
    "panel_internal.h",
    "panel_packets.c",
    "panel_picture.c",
    "panel_queue.c",
    "panel_stream.c",
    "panel_text.c",
    "panel_update.c",
];

impl Driver<'_> {
    /// `prefix` is an identifier, with which the names of files, functions and constants start.
    pub fn in_c(&self, prefix: &str) -> Vec<DriverFile> {
        let lower = format!("{}_", prefix.to_ascii_lowercase());
        let upper = format!("{}_KITC_", prefix.to_ascii_uppercase());
        let renamed = |text: &str| {
            text.replace("panel_", &lower)
                .replace("PANEL_KITC_", &upper)
        };
        let written = [
            ("panel_commands.h", commands::header(&self.functions)),
            ("panel_commands.c", commands::source(&self.functions)),
            ("panel_model.h", tables::model_header(&self.project)),
            ("panel_project.h", tables::header(&self.project)),
            ("panel_project.c", tables::source(&self.project)),
        ];
        let [notice, licence] = self.heading();
        let written = written.iter().map(|(name, text)| (*name, text.as_str()));
        let own = FIXED
            .into_iter()
            .chain(written)
            .map(|(name, text)| DriverFile {
                name: renamed(name),
                text: format!("/* {notice}\n * {licence} */\n\n{}", renamed(text)),
            });
        let sheets = [
            ("panel_constants.h", Sheet::of_source(self.compilation)),
            ("panel_names.h", Sheet::of_library_names(self.compilation)),
        ];
        let sheets = sheets.map(|(name, sheet)| DriverFile {
            name: renamed(name),
            text: sheet.write(Language::CHeader, prefix, self.origin),
        });
        own.chain(sheets).collect()
    }
}

/// A header with its guard.
fn guarded(subject: &str, comment: &str, body: &str) -> String {
    let guard = format!("PANEL_KITC_{subject}_H");
    format!("/* {comment} */\n#ifndef {guard}\n#define {guard}\n{body}\n#endif\n")
}

fn character(code: u8) -> String {
    match code {
        b'\\' | b'\'' => format!("'\\{}'", char::from(code)),
        b' '..=b'~' => format!("'{}'", char::from(code)),
        _ => code.to_string(),
    }
}
