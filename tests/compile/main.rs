//! The compiler, driven through a world in memory.

#![allow(clippy::unwrap_used)]

mod analysis;
mod cases;
mod drawings;
mod files;
mod format;
mod grammar;
mod limits;
mod manual;
mod pictures;
mod project;
mod reference;
mod scripts;
mod side_files;
mod text_fonts;
mod translations;
mod win_fonts;
