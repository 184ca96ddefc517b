//! The ways in which a host program reaches the virtual display of `kitc sim`.

mod connection;
mod serial;
mod settings;
mod shared;
mod tcp;

use std::net::SocketAddr;
use std::time::Duration;

use connection::carry;
pub use settings::LineSettings;
pub use shared::{SharedDisplay, read_memory};

use crate::failure::Failure;
use crate::host::terminal;

/// How long a read waits, and so how late an answer can be that nobody asked for just now.
const TICK: Duration = Duration::from_millis(10);

#[derive(clap::Args)]
#[command(next_help_heading = "Connections")]
pub struct EndpointArgs {
    /// Offer the display on a pseudo-terminal, and print its name
    #[arg(long)]
    serial: bool,
    /// Offer the display over TCP, as a serial server does; port 0 takes a free one
    #[arg(long, value_name = "127.0.0.1:PORT")]
    listen: Option<SocketAddr>,
    /// Pass answers on only this often, as a USB adapter does; FTDI's usual time is 16
    #[arg(long, value_name = "MS", default_value_t = 0)]
    latency: u8,
    #[command(flatten)]
    line: LineSettings,
}

impl EndpointArgs {
    pub fn any(&self) -> bool {
        self.serial || self.listen.is_some()
    }

    /// Fails if the line is to be slow or bad, and there is none.
    pub fn check(&self) -> Result<(), Failure> {
        if self.any() || self.line.is_ideal() {
            return Ok(());
        }
        Err(
            Failure::usage("--baud and the line's faults need a connection")
                .help("add --serial, or --listen 127.0.0.1:0"),
        )
    }

    /// Serves each endpoint on a thread of its own, and prints and returns what to give `--port`.
    pub fn start(&self, display: &SharedDisplay) -> Result<Vec<String>, Failure> {
        display.set_line_settings(self.line);
        let (mut ports, latency) = (Vec::new(), Duration::from_millis(self.latency.into()));
        if self.serial {
            let port = serial::start(display.clone(), latency)?;
            terminal::print(format!("Serial port: {port}\n"))?;
            ports.push(port);
        }
        if let Some(address) = self.listen {
            let port = format!("tcp://{}", tcp::start(address, display.clone(), latency)?);
            terminal::print(format!("Listening: {port}\n"))?;
            ports.push(port);
        }
        Ok(ports)
    }
}
