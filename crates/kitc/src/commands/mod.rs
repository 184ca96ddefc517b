//! One module for each subcommand.

mod build;
mod check;
mod completions;
mod devices;
mod new;

use crate::failure::Failure;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Start a project for a display
    New(new::Args),
    /// Compile a project to its .DF or .EEP upload file
    Build(build::Args),
    /// Check a project without writing any file
    Check(check::Args),
    /// List the displays, or show the limits and commands of one
    Devices(devices::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

impl Command {
    pub fn run(self) -> Result<(), Failure> {
        match self {
            Self::New(args) => new::run(&args),
            Self::Build(args) => build::run(&args),
            Self::Check(args) => check::run(&args),
            Self::Devices(args) => devices::run(&args),
            Self::Completions(args) => completions::run(&args),
        }
    }
}
