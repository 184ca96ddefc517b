//! What kitc needs from the machine that it runs on.

pub mod files;
pub mod fonts;
pub mod terminal;
pub mod world;
