//! A driver in Rust: a module, for `mod` or for `include!`.

mod commands;
mod tables;

use super::{Driver, DriverFile};
use crate::{Language, Sheet};

macro_rules! fixed {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../../driver/rust/", $name)))),*]
    };
}

type Files = &'static [(&'static str, &'static str)];

const COMMON: Files = fixed![
    "error.rs",
    "event.rs",
    "picture.rs",
    "port.rs",
    "queue.rs",
    "text.rs"
];
const WITH_PROTOCOL: Files = fixed![
    "mod.rs",
    "addresses.rs",
    "bus.rs",
    "identity.rs",
    "packets.rs",
    "responses.rs",
    "update.rs",
];
const WITHOUT_PROTOCOL: Files = &[
    ("mod.rs", include_str!("../../../driver/rust/mod_kit.rs")),
    ("stream.rs", include_str!("../../../driver/rust/stream.rs")),
];

impl Driver<'_> {
    pub fn in_rust(&self) -> Vec<DriverFile> {
        let fixed = match self.project.protocol {
            Some(_) => WITH_PROTOCOL,
            None => WITHOUT_PROTOCOL,
        };
        let written = [
            ("commands.rs", commands::module(&self.functions)),
            ("project.rs", tables::module(&self.project, &self.functions)),
        ];
        let [notice, licence] = self.heading();
        let written = written.iter().map(|(name, text)| (*name, text.as_str()));
        let own = COMMON.iter().chain(fixed).copied().chain(written);
        let own = own.map(|(name, text)| {
            // Firmware uses only a part of a driver. `include!` takes no such attribute.
            let allowance = match name {
                "mod.rs" => "",
                _ => "#![allow(dead_code)]\n",
            };
            (
                name,
                format!("// {notice}\n// {licence}\n{allowance}\n{text}"),
            )
        });
        let sheets = [
            ("constants.rs", Sheet::of_source(self.compilation)),
            ("names.rs", Sheet::of_byte_names(self.compilation)),
        ];
        let sheets =
            sheets.map(|(name, sheet)| (name, sheet.write(Language::Rust, "", self.origin)));
        let file = |(name, text): (&str, String)| DriverFile {
            name: name.to_owned(),
            text,
        };
        own.chain(sheets).map(file).collect()
    }
}
