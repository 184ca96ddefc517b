//! One module for each subcommand.

mod build;
mod check;
mod completions;
mod convert;
mod decompile;
mod devices;
mod diff;
mod export;
mod flash;
mod fmt;
mod inspect;
mod learn;
mod lsp;
mod new;
mod ports;
mod preview;
mod probe;
mod run;
mod sim;
mod test;

use crate::failure::Failure;

#[derive(clap::Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Start a project for a display
    New(new::Args),
    /// Compile a project to its .DF or .EEP upload file
    Build(build::Args),
    /// Check a project without writing any file
    Check(check::Args),
    /// Indent and space sources in one style
    Fmt(fmt::Args),
    /// Show what an upload file holds
    Inspect(inspect::Args),
    /// Show how two upload files or sources differ; exit status 1 if they do
    Diff(diff::Args),
    /// Turn an upload file back into a project that builds to the same bytes
    Decompile(decompile::Args),
    /// Work out a display's memory layout from a source and the file that the vendor's compiler made of it
    Learn(learn::Args),
    /// Write constants, macro numbers, command streams or the upload file as C or Rust, for the host's firmware
    Export(export::Args),
    /// Draw the screen of a project or an image as a PNG file
    Preview(preview::Args),
    /// Run the scenarios in tests/ on a virtual display
    Test(test::Args),
    /// Write a project or an upload file to a display, and verify it
    Flash(flash::Args),
    /// Play a project on a display without writing its memory
    Run(run::Args),
    /// List this computer's serial ports
    Ports(ports::Args),
    /// Find out which directory slots a real eDIPTFT uses; replaces what it stores
    Probe(probe::Args),
    /// Run a virtual display: in a browser, following your edits, and for a host program
    Sim(sim::Args),
    /// List the displays, or show the limits and commands of one
    Devices(devices::Args),
    /// Convert one picture, instrument or font, to a display format or from one
    Convert(convert::Args),
    /// Serve an editor as its language server, on standard input and output
    Lsp(lsp::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

impl Command {
    pub fn run(self) -> Result<(), Failure> {
        match self {
            Self::New(args) => new::run(&args),
            Self::Build(args) => build::run(&args),
            Self::Check(args) => check::run(&args),
            Self::Fmt(args) => fmt::run(&args),
            Self::Inspect(args) => inspect::run(&args),
            Self::Diff(args) => diff::run(&args),
            Self::Decompile(args) => decompile::run(&args),
            Self::Learn(args) => learn::run(&args),
            Self::Export(args) => export::run(&args),
            Self::Preview(args) => preview::run(&args),
            Self::Test(args) => test::run(&args),
            Self::Flash(args) => flash::run(&args),
            Self::Run(args) => run::run(&args),
            Self::Ports(args) => ports::run(&args),
            Self::Probe(args) => probe::run(&args),
            Self::Sim(args) => sim::run(&args),
            Self::Devices(args) => devices::run(&args),
            Self::Convert(args) => convert::run(&args),
            Self::Lsp(args) => lsp::run(&args),
            Self::Completions(args) => completions::run(&args),
        }
    }
}
