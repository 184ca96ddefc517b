//! What kitc needs from the machine that it runs on.

pub mod cache;
pub mod files;
pub mod folder;
pub mod fonts;
pub mod interrupt;
pub mod port;
pub mod terminal;
pub mod watch;
pub mod world;
