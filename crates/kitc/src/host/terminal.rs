//! Standard output and standard error. `println!` would panic on a closed pipe.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use crate::error::CliError;
use crate::failure::Failure;

/// Prints a result. A reader that has gone, as `head` does, is no failure.
pub fn print(text: impl Display) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match out
        .write_all(text.to_string().as_bytes())
        .and_then(|()| out.flush())
    {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(CliError::FileUnwritable(Path::new("standard output"), &error).into())
        }
        _ => Ok(()),
    }
}

/// Prints a diagnostic or progress. There is nowhere left to report that this failed.
pub fn eprint(text: impl Display) {
    let _ = io::stderr().write_all(text.to_string().as_bytes());
}

/// Whether standard error may be coloured.
pub fn has_colour() -> bool {
    io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

/// A path as a word of a command that the user is to type.
pub fn quoted(path: &std::path::Path) -> String {
    let text = path.display().to_string();
    let is_plain =
        |c: char| c.is_alphanumeric() || "-_.+/:".contains(c) || c == std::path::MAIN_SEPARATOR;
    if text.chars().all(is_plain) {
        text
    } else if cfg!(windows) || !text.contains(['"', '$', '`', '\\', '!']) {
        format!("\"{text}\"")
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
