//! What kitc needs from the machine that it runs on.

#[cfg(feature = "cli")]
pub mod cache;
#[cfg(feature = "cli")]
pub mod console;
pub mod files;
pub mod folder;
pub mod fonts;
#[cfg(feature = "cli")]
pub mod interrupt;
pub mod keep;
#[cfg(feature = "cli")]
pub mod port;
pub mod terminal;
pub mod watch;
pub mod world;
