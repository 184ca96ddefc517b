//! `kitc lsp`, as an editor sees it. The tests of `kitc-ide` go through the features themselves.

mod client;
mod encodings;
mod features;
mod neovim;
mod projects;
mod protocol;

const DISPLAY: &str = "eDIP240-7 \"t\"\nPowerOnMacro:\n#DL\n";
