//! The command line as a whole.

use std::process::ExitCode;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser};

use crate::commands::Command;
use crate::report::MessageFormat;

/// Compiler, flasher and simulator for ELECTRONIC ASSEMBLY's intelligent displays
#[derive(Parser)]
#[command(name = "kitc", version)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

pub fn run() -> ExitCode {
    let matches = Cli::command().get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    match cli.command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(message_format(&matches)),
    }
}

/// A program that asked for JSON gets every error that way, not only those about a source.
fn message_format(matches: &ArgMatches) -> MessageFormat {
    let chosen = matches
        .subcommand()
        .and_then(|(_, command)| command.try_get_one("message_format").ok()?);
    chosen.copied().unwrap_or_default()
}
