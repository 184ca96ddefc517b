//! What kitc needs from the machine that it runs on.

pub mod fonts;
