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
    keep_freed_memory();
    let matches = Cli::command().get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    match cli.command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(message_format(&matches)),
    }
}

/// glibc gives memory back to the system after each picture, and fetching it again is slow. It keeps
/// up to twice the largest block freed so far, so freeing one large block now makes it keep more.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(2 << 20)));
}

/// A program that asked for JSON gets every error that way, not only those about a source.
fn message_format(matches: &ArgMatches) -> MessageFormat {
    let chosen = matches
        .subcommand()
        .and_then(|(_, command)| command.try_get_one("message_format").ok()?);
    chosen.copied().unwrap_or_default()
}
