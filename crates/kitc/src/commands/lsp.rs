//! `kitc lsp`

use crate::failure::Failure;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Changes nothing; some editors always pass it
    #[arg(long, hide = true)]
    stdio: bool,
}

pub fn run(_: &Args) -> Result<(), Failure> {
    crate::lsp::serve()
}
