//! The virtual display on a pseudo-terminal.

use std::time::Duration;

use super::SharedDisplay;
use crate::error::CliError;
use crate::failure::Failure;

/// Returns the name that a host opens.
#[cfg(unix)]
pub fn start(display: SharedDisplay, latency: Duration) -> Result<String, Failure> {
    use serialport::{SerialPort, TTYPort};

    use super::{TICK, carry};

    let unusable = |error: serialport::Error| no_terminal(&error.to_string());
    let (mut ours, hosts) = TTYPort::pair().map_err(unusable)?;
    ours.set_timeout(TICK).map_err(unusable)?;
    let name = hosts.name().ok_or_else(|| no_terminal("it has no name"))?;
    // The host's end is held open, or the terminal would hang up each time that a host leaves.
    std::thread::spawn(move || {
        loop {
            // A host that is killed leaves the terminal locked. Closing a handle unlocks it.
            drop(hosts.try_clone_native());
            std::thread::sleep(20 * TICK);
        }
    });
    std::thread::spawn(move || {
        // Only Linux shows the host's rate at this end.
        let rate = |ours: &TTYPort| ours.baud_rate().ok().filter(|_| cfg!(target_os = "linux"));
        while carry(&mut ours, &display, latency, rate).is_err() {
            std::thread::sleep(TICK);
        }
    });
    Ok(name)
}

#[cfg(not(unix))]
pub fn start(_display: SharedDisplay, _latency: Duration) -> Result<String, Failure> {
    Err(no_terminal("this system has none"))
}

fn no_terminal(cause: &str) -> Failure {
    CliError::NoPseudoTerminal(cause).into()
}
