//! `kitc ports`

use crate::failure::Failure;
use crate::host::{port, terminal};

pub fn run() -> Result<(), Failure> {
    let ports = port::serial_ports()?;
    if ports.is_empty() {
        terminal::eprint("No serial port was found. `kitc sim --serial` makes a virtual one.\n");
    }
    ports
        .iter()
        .try_for_each(|port| terminal::print(format!("{port}\n")))
}
